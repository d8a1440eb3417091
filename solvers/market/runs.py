"""A named run of the engine, with the mitigation pass before it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from solvers.arrays import Bools
from solvers.market.case import Case
from solvers.market.clearing import Start, clear
from solvers.market.formulation import Family
from solvers.market.mitigation import Assessment, Mitigation, assess, mitigate
from solvers.market.solution import Solution
from solvers.market.solver import Solver


@dataclass(frozen=True)
class Run:
    name: str
    case: Case
    solution: Solution
    assessments: list[Assessment] = field(default_factory=list)
    mitigations: list[Mitigation] = field(default_factory=list)
    seconds: dict[str, float] = field(default_factory=dict)  # By phase. A pass that had nothing new to solve has none.


def with_mitigation(
    name: str,
    case: Case,
    market: Sequence[Family],
    products: tuple[str, ...],
    threshold: float,
    within: Bools | bool = True,
    start: Start | None = None,
    solver: Solver | None = None,
) -> list[Run]:
    """The mitigation pass, if there are `products` to mitigate, and then the run itself."""
    solution = clear(case, market, start, f"{name}_mpm" if products else name, solver)
    if not products:
        return [Run(name, case, solution, seconds=solution.statistics.seconds)]
    assessments = assess(case, solution, ramp_limited=case.rules.minutes < 60)
    mitigated, changes = mitigate(case, solution, assessments, products, threshold, within)
    first = Run(f"{name}_mpm", case, solution, assessments, changes, solution.statistics.seconds)
    if changes:  # Otherwise the second pass is the same problem, with the same answer.
        around = start.injections_mw if start and start.injections_mw is not None else solution.injections_mw
        again = Start(solution.full_limits, around, solution.dispatch.mode, solution.basis)
        if solution.power_flows:
            again = replace(again, corrections=solution.dispatch.corrections, loss_point=solution.loss_point)
        solution = clear(mitigated, market, again, name, solver)
    return [first, Run(name, mitigated, solution, seconds=solution.statistics.seconds if changes else {})]
