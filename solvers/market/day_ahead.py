"""The day-ahead passes: IFM-MPM, IFM, RUC-MPM and RUC."""

from dataclasses import replace

from flexramp.settings import Settings
from solvers.market import markets
from solvers.market.case import Case, Penalty
from solvers.market.reliability import Outlook, reliability_case
from solvers.market.runs import Run, with_mitigation
from solvers.market.solver import Solver


def day_ahead(case: Case, outlook: Outlook | None, settings: Settings, solver: Solver | None = None) -> list[Run]:
    """RUC runs if there is an outlook."""
    options, bids = settings.day_ahead, settings.bids
    mitigated = []
    if options.mitigate_energy:
        mitigated.append("energy")
    if options.mitigate_iru and case.uncertainty:
        mitigated.append("iru")
    runs = with_mitigation("ifm", case, markets.IFM, tuple(mitigated), bids.mitigation_threshold, solver=solver)
    if outlook is not None:
        cap = bids.reliability_capacity_cap
        shortfall, limits = (
            Penalty(x, cap) for x in (settings.penalties.ruc_shortfall, settings.penalties.ruc_transmission)
        )
        ifm, energy_bid_range = runs[-1], (bids.energy_floor, bids.energy_cap)
        ruc = reliability_case(ifm.case, ifm.solution.dispatch, outlook, shortfall, energy_bid_range, limits)
        spent = ifm.solution.statistics.bid_cost_usd
        ruc = replace(ruc, rules=replace(ruc.rules, gap_of_day=options.ruc_gap_of_day, earlier_bid_cost_usd=spent))
        # DAME-BRQ-05030: only the trade date's bids are mitigated.
        runs += with_mitigation(
            "ruc",
            ruc,
            markets.RUC,
            ("rcu",) if options.mitigate_rcu else (),
            bids.mitigation_threshold,
            outlook.day == 0,
            solver=solver,
        )
    return runs
