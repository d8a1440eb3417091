"""The parameters of the markets."""

from datetime import date
from typing import Any, Literal, Self

from pydantic import model_validator

from flexramp.settings.section import Section, setting

_WORK = "takes its best commitment so far. A unit is about a second, but is counted and not timed"
_TIME_LIMIT = "If not 0, a limit on the clock in place of that. Results then depend on how busy the machine is"


def _lead(default: float, description: str) -> Any:
    return setting(default, description, ge=0, le=110)  # Runs read two hours of the day before.


class NetworkSettings(Section):
    """What holds in every market."""

    host_baa: str = setting("CISO", "The ISO's own BAA, for the rules that name it")
    losses: bool = setting(True, "Whether branch resistances cause losses. Without them flows are DC")
    power_flow: Literal["ac", "dc"] = setting("ac", "ac or dc. A network with no AC data has DC flows either way")
    ac_tolerance: float = setting(
        0.0025, "A dispatch and its AC flow agree within this share of each limit, and of the losses", gt=0, le=0.01
    )
    ac_loss_factor_tolerance: float = setting(0.001, "A marginal loss that is this close is not updated", gt=0, le=1)
    ac_loss_factor_limit: float = setting(
        0.004,
        "If a priced marginal loss is further from the dispatch's own, rounds under move limits follow",
        gt=0,
        le=1,
    )
    ac_move_rounds: int = setting(16, "Most rounds under move limits; 0 for none", ge=0, le=100)
    ac_rounds: int = setting(12, "Most AC flows of a run's dispatch before it is published as it is", ge=1, le=100)
    ac_critical_loading: float = setting(
        0.85, "A contingency that loads a limit to this share has an AC flow of its own", ge=0, le=0.99
    )
    ac_contingency_budget: int = setting(5000, "The most such contingencies in a run, times the buses", ge=0)
    ac_detailed_buses: int = setting(
        1000, "With more buses, only base voltages and branches at the critical loading are published", ge=0
    )
    transfer_cost: float = setting(0.0001, "$/MWh on each transfer, which stops them circling", ge=0)


class BidSettings(Section):
    """Bid validation, default bids and mitigation."""

    energy_cap: float = setting(1000.0, "Highest energy bid, $/MWh", gt=0)
    energy_floor: float = setting(-150.0, "Lowest energy bid, $/MWh", le=0)
    imbalance_reserve_cap: float = setting(55.0, "Highest IRU or IRD bid, $/MWh", ge=0)
    imbalance_reserve_floor: float = setting(0.0, "Lowest IRU or IRD bid, $/MWh", ge=0)
    reliability_capacity_cap: float = setting(250.0, "Highest RCU or RCD bid, $/MWh", ge=0)
    ancillary_service_cap: float = setting(250.0, "Highest ancillary service bid, $/MWh", ge=0)
    imbalance_reserve_minutes: float = setting(30.0, "Minutes of ramp that certify IRU and IRD", gt=0, le=60)
    default_availability_bid: float = setting(55.0, "The calculated default bid for IR and RC, $/MWh", ge=0)
    negotiated_bids_from: date = setting(date(2027, 11, 1), "First trade date on which negotiated default bids apply")
    default_energy_bid_scalar: float = setting(1.1, "Default energy bid over variable cost and charges", ge=1)
    mitigation_threshold: float = setting(0.02, "Non-competitive congestion that triggers mitigation, $/MWh", ge=0)
    tag_tolerance_mw: float = setting(0.5, "By how much an e-tag may fall short of a schedule and its awards", ge=0)
    mitigate_host_for_imports: bool = setting(
        False, "Whether a non-competitive import limit mitigates the host's suppliers, as it does another BAA's"
    )

    @model_validator(mode="after")
    def _agree(self) -> Self:
        if self.imbalance_reserve_floor > self.imbalance_reserve_cap:
            raise ValueError("imbalance_reserve_floor is above imbalance_reserve_cap")
        return self


def _share(default: float, description: str) -> Any:
    return setting(default, description, ge=0, le=1)


class DayAheadSettings(Section):
    """The four passes of the day-ahead market."""

    imbalance_reserves: bool = setting(True, "Whether the IFM buys IRU and IRD")
    demand_curves: bool = setting(True, "Whether IRU and IRD may go unbought at their curves' prices")
    diversity_benefit: bool = setting(True, "Whether each BAA's requirement is scaled by the area's over their sum")
    area_reserve: bool = setting(
        True, "Whether that benefit needs transfer capacity held for it, and the area must meet its own requirement"
    )
    deployment_scenarios: bool = setting(True, "Whether the network must be able to deliver IRU and IRD")
    deployment_factor_up: float = _share(1.0, "Share of IRU that flows in its scenario. CAISO proposed 0.45 in 2026")
    deployment_factor_down: float = _share(1.0, "Share of IRD that flows in its scenario. CAISO proposed 0.45 in 2026")
    granularity_factor: float = setting(2.0, "MW of hourly ramp that a MW of IRU or IRD takes", ge=0)
    regulation_ramp_share: float = _share(1.0, "MW of ramp that a MW of regulation takes")
    reserve_ramp_share: float = _share(0.0, "MW of ramp that a MW of spinning or non-spinning reserve takes")
    attenuation: float = _share(
        0.85, "Share of a storage award that moves its envelope, where none was ingested. CAISO proposed 0.45 in 2026"
    )
    start_notice_minutes: float = setting(
        0.0, "How long before midnight a start or a transition can be ordered; 660 is from 13:00", ge=0
    )
    mitigate_energy: bool = setting(True, "Whether IFM-MPM mitigates energy bids")
    mitigate_iru: bool = setting(True, "Whether IFM-MPM mitigates IRU bids")
    reliability_capacity: bool = setting(True, "Whether RUC runs")
    mitigate_rcu: bool = setting(True, "Whether RUC-MPM runs")
    ruc_hours: Literal[24, 48, 72] = setting(24, "RUC's horizon: 24, 48 or 72")
    gap: float = setting(0.005, "Commitment stops this close to the least cost, as a share of bid cost", ge=0, le=1)
    ruc_gap_of_day: float = _share(
        0.0025, "Where RUC's own gap is dear to close, it stops this close, as a share of the day's whole bid cost"
    )
    work_limit: float = setting(300.0, f"After this much search a pass {_WORK}", gt=0)
    time_limit_seconds: float = setting(0.0, _TIME_LIMIT, ge=0)


class PenaltySettings(Section):
    """$/MWh for relaxing a constraint. The scheduling penalty decides what gives way first, and the pricing one is
    the price that results. Cut self-schedules are priced at the energy cap or floor, and RUC's two at the RCU cap."""

    balance: float = setting(6500.0, "Power balance, scheduling; its pricing penalty is the energy cap", gt=0)
    transmission: float = setting(5000.0, "Flow, intertie and gas limits, scheduling; priced at the energy cap", gt=0)
    ancillary_service: float = setting(2500.0, "Ancillary service shortfall, scheduling", gt=0)
    ancillary_service_pricing: float = setting(500.0, "Ancillary service shortfall, pricing", gt=0)
    self_scheduled_demand: float = setting(1800.0, "Cutting self-scheduled load or a priority (PT) export", gt=0)
    state_of_charge: float = setting(
        1600.0, "Missing the charge that storage must have, scheduling; priced at the energy cap", gt=0
    )
    ruc_shortfall: float = setting(1600.0, "RUC's power balance, scheduling", gt=0)
    ruc_transmission: float = setting(1250.0, "Flow, intertie and gas limits in RUC, scheduling", gt=0)
    imbalance_reserve: float = setting(1300.0, "IRU or IRD shortfall with no demand curve, scheduling", gt=0)
    imbalance_reserve_pricing: float = setting(247.0, "IRU or IRD shortfall with no demand curve, pricing", gt=0)
    low_priority_export: float = setting(1150.0, "Cutting a self-scheduled low-priority (LPT) export", gt=0)
    self_scheduled_supply: float = setting(400.0, "Cutting self-scheduled supply", gt=0)

    @model_validator(mode="after")
    def _agree(self) -> Self:
        if self.imbalance_reserve <= self.low_priority_export:  # DAME-BRQ-04130
            raise ValueError("imbalance_reserve must be above low_priority_export")
        return self


class RealTimeSettings(Section):
    """HASP, STUC, FMM and RTD. They share the day-ahead market's ramp shares for ancillary services."""

    flexible_ramp: bool = setting(True, "Whether the runs buy FRU and FRD")
    deployment_scenarios: bool = setting(True, "Whether the network must be able to deliver FRU and FRD")
    mitigation: bool = setting(True, "Whether HASP, the FMM and RTD mitigate energy bids")
    stuc_intervals: int = setting(20, "Fifteen-minute intervals in STUC", ge=8, le=24)
    long_start_minutes: float = setting(
        255.0, "Start-up plus minimum up time past which only the day ahead starts a unit", ge=0
    )
    hold_charge: bool = setting(True, "Whether storage keeps the charge and the room that its day-ahead awards need")
    test_tolerance_mw: float = setting(1.0, "The sufficiency test's tolerance, if more than the share", ge=0)
    test_tolerance_share: float = _share(0.01, "Its tolerance as a share of the BAA's requirement")
    ghg_baas: list[str] = setting(
        ["BANC", "CISO", "LADWP", "TIDC"], "Regulated BAAs, where the baas table does not say"
    )
    ghg_component_inside_from: date = setting(
        date(2026, 5, 1), "First trade date whose greenhouse gas component is positive inside the regulated area"
    )
    meter_seed: int = setting(0, "Seed of the simulated meters", ge=0)
    meter_deviation: float = _share(0.01, "Standard deviation of a simulated meter, as a share of dispatch")
    gap: float = setting(0.01, "Commitment stops this close to the least cost, as a share of bid cost", ge=0, le=1)
    work_limit: float = setting(60.0, f"After this much search a run {_WORK}", gt=0)
    time_limit_seconds: float = setting(0.0, _TIME_LIMIT, ge=0)
    bid_close_minutes: float = _lead(75.0, "An hour's real-time bids close this long before it")
    hasp_lead_minutes: float = _lead(67.5, "HASP starts this long before its hour")
    hasp_published_minutes: float = _lead(45.0, "HASP is published this long before its hour")
    fmm_lead_minutes: float = _lead(37.5, "An FMM run, and STUC, start this long before their first interval")
    rtd_lead_minutes: float = _lead(7.5, "An RTD run starts this long before its binding interval")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for later, earlier in (
            ("rtd_lead_minutes", "fmm_lead_minutes"),
            ("fmm_lead_minutes", "hasp_lead_minutes"),
            ("hasp_published_minutes", "hasp_lead_minutes"),
            ("hasp_lead_minutes", "bid_close_minutes"),
        ):
            if getattr(self, later) > getattr(self, earlier):
                raise ValueError(f"{later} must be at most {earlier}")
        if self.hasp_lead_minutes > self.fmm_lead_minutes + 60:
            raise ValueError("hasp_lead_minutes must be at most 60 more than fmm_lead_minutes: HASP follows a STUC run")
        return self
