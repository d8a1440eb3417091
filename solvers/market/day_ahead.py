"""The day-ahead passes: IFM-MPM, IFM, RUC-MPM and RUC."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from flexramp.settings import Settings
from solvers.arrays import Bools
from solvers.market import markets
from solvers.market.case import Case, Penalty
from solvers.market.clearing import Start, clear
from solvers.market.formulation import Family
from solvers.market.mitigation import Assessment, Mitigation, assess, mitigate
from solvers.market.reliability import Outlook, reliability_case
from solvers.market.solution import Solution

_RUC_SHORTFALL_MARGIN = 100.0  # Above the RCU cap, and so above every proxy bid.


@dataclass(frozen=True)
class Run:
    name: str
    case: Case
    solution: Solution
    assessments: list[Assessment] = field(default_factory=list)
    mitigations: list[Mitigation] = field(default_factory=list)


def day_ahead(case: Case, outlook: Outlook | None, settings: Settings) -> list[Run]:
    """RUC runs if there is an outlook."""
    options, bids = settings.day_ahead, settings.bids
    products = ("energy",) * options.mitigate_energy + ("iru",) * (options.mitigate_iru and bool(case.uncertainty))
    runs = _with_mitigation("ifm", case, markets.IFM, products, bids.mitigation_threshold)
    if outlook is not None:
        cap = bids.reliability_capacity_cap
        shortfall = Penalty(cap + _RUC_SHORTFALL_MARGIN, cap)
        ruc = reliability_case(
            runs[-1].case, runs[-1].solution.dispatch, outlook, shortfall, (bids.energy_floor, bids.energy_cap)
        )
        # DAME-BRQ-05030: only the trade date's bids are mitigated.
        runs += _with_mitigation(
            "ruc", ruc, markets.RUC, ("rcu",) * options.mitigate_rcu, bids.mitigation_threshold, outlook.day == 0
        )
    return runs


def _with_mitigation(
    name: str,
    case: Case,
    market: Sequence[Family],
    products: tuple[str, ...],
    threshold: float,
    within: Bools | bool = True,
) -> list[Run]:
    solution = clear(case, market)
    if not products:
        return [Run(name, case, solution)]
    assessments = assess(case, solution)
    mitigated, changes = mitigate(case, solution, assessments, products, threshold, within)
    first = Run(f"{name}_mpm", case, solution, assessments, changes)
    if changes:  # Otherwise the second pass is the same problem, with the same answer.
        start = Start(
            {binding.limit for binding in solution.binding_flows}, solution.injections_mw, solution.dispatch.mode
        )
        solution = clear(mitigated, market, start)
    return [first, Run(name, mitigated, solution)]
