"""The day-ahead passes: IFM-MPM, IFM, RUC-MPM and RUC."""

from flexramp.settings import Settings
from solvers.market import markets
from solvers.market.case import Case, Penalty
from solvers.market.reliability import Outlook, reliability_case
from solvers.market.runs import Run, with_mitigation

_RUC_SHORTFALL_MARGIN = 100.0  # Above the RCU cap, and so above every proxy bid.


def day_ahead(case: Case, outlook: Outlook | None, settings: Settings) -> list[Run]:
    """RUC runs if there is an outlook."""
    options, bids = settings.day_ahead, settings.bids
    products = ("energy",) * options.mitigate_energy + ("iru",) * (options.mitigate_iru and bool(case.uncertainty))
    runs = with_mitigation("ifm", case, markets.IFM, products, bids.mitigation_threshold)
    if outlook is not None:
        cap = bids.reliability_capacity_cap
        shortfall = Penalty(cap + _RUC_SHORTFALL_MARGIN, cap)
        ruc = reliability_case(
            runs[-1].case, runs[-1].solution.dispatch, outlook, shortfall, (bids.energy_floor, bids.energy_cap)
        )
        # DAME-BRQ-05030: only the trade date's bids are mitigated.
        runs += with_mitigation(
            "ruc", ruc, markets.RUC, ("rcu",) * options.mitigate_rcu, bids.mitigation_threshold, outlook.day == 0
        )
    return runs
