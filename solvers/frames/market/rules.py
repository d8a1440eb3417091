"""The settings as the engine's parameters."""

from flexramp.settings import Settings
from flexramp.settings.markets import NetworkSettings
from solvers.market.case import Penalty, PowerFlowRules, Rules
from solvers.network.system import System


def hourly_rules(settings: Settings, system: System) -> Rules:
    """The day-ahead market's. Real-time runs change the interval, the shares and the search."""
    options, penalties, cap = settings.day_ahead, settings.penalties, settings.bids.energy_cap
    shares = dict.fromkeys(("reg_up", "reg_down"), options.regulation_ramp_share)
    shares |= dict.fromkeys(("spin", "non_spin"), options.reserve_ramp_share)
    host = [position for position, baa in enumerate(system.baas) if baa == settings.network.host_baa]
    power_flow = _power_flow(settings.network) if system.ac else None
    return Rules(
        minutes=60,
        balance=Penalty(penalties.balance, cap),
        transmission=Penalty(penalties.transmission, cap),
        ancillary_service=Penalty(penalties.ancillary_service, penalties.ancillary_service_pricing),
        ramp_shares=shares | dict.fromkeys(("iru", "ird"), options.granularity_factor),
        sustain_hours=dict.fromkeys((*shares, "iru", "ird", "rcu", "rcd"), 1.0),
        transfer_cost=settings.network.transfer_cost,
        losses=settings.network.losses and bool(power_flow or system.grid.resistance.any()),
        power_flow=power_flow,
        gap=options.gap,
        time_limit_seconds=options.time_limit_seconds,
        work_limit=options.work_limit,
        competitive_baas=() if settings.bids.mitigate_host_for_imports else tuple(host),
    )


def _power_flow(network: NetworkSettings) -> PowerFlowRules | None:
    """An AC flow always has losses, so a market without them is DC."""
    if network.power_flow == "dc" or not network.losses:
        return None
    return PowerFlowRules(
        tolerance=network.ac_tolerance,
        loss_factor_tolerance=network.ac_loss_factor_tolerance,
        most_rounds=network.ac_rounds,
        critical_loading=network.ac_critical_loading,
        contingency_budget=network.ac_contingency_budget,
        detailed_buses=network.ac_detailed_buses,
        loss_factor_limit=network.ac_loss_factor_limit,
        move_rounds=network.ac_move_rounds,
    )
