"""A named run of the engine, with the mitigation pass before it."""

import logging
import time
from collections.abc import Sequence
from dataclasses import dataclass, field

from solvers.arrays import Bools
from solvers.market.case import Case
from solvers.market.clearing import Start, clear
from solvers.market.formulation import Family
from solvers.market.mitigation import Assessment, Mitigation, assess, mitigate
from solvers.market.solution import Solution

log = logging.getLogger("flexramp")
_SLOW_SECONDS = 20


@dataclass(frozen=True)
class Run:
    name: str
    case: Case
    solution: Solution
    assessments: list[Assessment] = field(default_factory=list)
    mitigations: list[Mitigation] = field(default_factory=list)


def with_mitigation(
    name: str,
    case: Case,
    market: Sequence[Family],
    products: tuple[str, ...],
    threshold: float,
    within: Bools | bool = True,
    start: Start | None = None,
) -> list[Run]:
    """The mitigation pass, if there are `products` to mitigate, and then the run itself."""
    solution = _cleared(f"{name}_mpm" if products else name, case, market, start)
    if not products:
        return [Run(name, case, solution)]
    assessments = assess(case, solution, ramp_limited=case.rules.minutes < 60)
    mitigated, changes = mitigate(case, solution, assessments, products, threshold, within)
    first = Run(f"{name}_mpm", case, solution, assessments, changes)
    if changes:  # Otherwise the second pass is the same problem, with the same answer.
        around = start.injections_mw if start and start.injections_mw is not None else solution.injections_mw
        again = Start(solution.full_limits, around, solution.dispatch.mode, solution.basis)
        solution = _cleared(name, mitigated, market, again)
    return [first, Run(name, mitigated, solution)]


def _cleared(name: str, case: Case, market: Sequence[Family], start: Start | None) -> Solution:
    """Steps report progress by the day or hour, which on a large market is too seldom."""
    started = time.monotonic()
    solution = clear(case, market, start)
    if (seconds := time.monotonic() - started) > _SLOW_SECONDS:
        log.info("%s: cleared in %.0f s", name, seconds)
    return solution
