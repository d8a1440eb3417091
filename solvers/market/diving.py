"""Diving: rounding a relaxation a few integers at a time, with a warm-started linear solve after each step."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market import backend
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.program import TOLERANCE, Matrices
from solvers.market.simplex import Simplex

# A step rounds one in so many of the fractional integers.
_CAREFUL_ONE_IN = 8
_QUICK_ONE_IN = 2
_MOST_REPAIRS = 4
_REPAIR_INTERVALS = 2  # The first repair of an interval frees this many on either side of it.
_WORTH_REPAIR = 5  # An interval is repaired if it costs this many times `dear` more than in the relaxation.


def dive(problem: Matrices, simplex: Simplex, dear: float) -> Solved:
    """A dive, and then repairs of its worst intervals. `dear` is as in `steps`.

    Early roundings may leave a later interval feasible only at a penalty. A repair frees the integers around the
    interval whose cost is furthest above the relaxation's, and dives again. It rounds down, since rounding up tends to
    commit too much. Minimum times may tie that interval to ones that are still fixed, so each further repair of it frees
    a window twice as wide.
    """
    solutions = list(steps(problem, simplex, dear))
    relaxed, incumbent, intervals = solutions[0], solutions[-1], simplex.column_intervals
    window = np.full(intervals.max() + 1, _REPAIR_INTERVALS)
    for _ in range(_MOST_REPAIRS):
        excess = np.bincount(intervals, problem.cost * (incumbent.values - relaxed.values))
        if excess.max() <= _WORTH_REPAIR * dear:
            break
        worst = excess.argmax()
        outside = problem.integer & (np.abs(intervals - worst) > window[worst])
        window[worst] *= 2
        with suppress(InfeasibleError):
            *_, repaired = steps(backend.fixing(problem, outside, incumbent.values), simplex, dear, downward=True)
            if repaired.objective < incumbent.objective:
                incumbent = repaired
    return incumbent


def steps(
    problem: Matrices,
    simplex: Simplex,
    dear: float,
    on: Bools | None = None,
    nudged: bool = False,
    downward: bool = False,
) -> Iterator[Solved]:
    """The relaxation, and then the solution after each step of a dive. The last one is whole.

    A step rounds up the eighth of the fractional integers that are nearest to 1, and solves again. If that is infeasible
    or adds more than `dear` $/h, half as many are tried, and so on down to one, which is finally rounded down instead.
    The cheapest of those tried is kept. `downward` exchanges up and down, and `nudged` adds the costs of `ties`.

    With `on`, the columns that say whether a unit is online, the dive is a quick one. It rounds those columns first,
    half of them at a time, and fixes any that have reached 1. Left free, they would turn fractional again to make room
    for the units that were just rounded up.
    """

    def solve(part: Matrices, roughly: bool = True) -> Solved:
        solved = simplex.solve(simplex.nudged(part) if nudged else part, retry=False, roughly=roughly)
        if simplex.is_rough and is_whole(solved.values)[problem.integer].all():
            return solve(part, roughly=False)
        return replace(solved, objective=float(problem.cost @ solved.values)) if nudged else solved

    one_in = _CAREFUL_ONE_IN if on is None else _QUICK_ONE_IN
    if on is None:
        on = np.zeros_like(problem.integer)
    towards, away = (np.floor, np.ceil) if downward else (np.ceil, np.floor)
    solved, columns = solve(problem), np.arange(problem.cost.size)
    yield solved
    while (fractional := problem.integer & ~is_whole(solved.values)).any():
        candidates = np.flatnonzero(fractional & on if (fractional & on).any() else fractional)
        nearest_first = candidates[np.argsort(solved.values[candidates] * (1 if downward else -1), kind="stable")]
        held = backend.fixing(problem, on & problem.integer & (solved.values > 1 - TOLERANCE), solved.values)
        most = max(nearest_first.size // one_in, 1)
        roundings = [(most // 2**halvings, towards) for halvings in range(most.bit_length())]  # most, most / 2, ... 1
        roundings.append((1, away))
        tried: list[tuple[Solved, Matrices]] = []
        for count, rounding in roundings:
            with suppress(InfeasibleError):
                fixed = backend.fixing(held, np.isin(columns, nearest_first[:count]), rounding(solved.values))
                rounded = solve(fixed)
                tried.append((rounded, fixed))
                if rounded.objective - solved.objective <= dear:
                    break
        if not tried:
            raise InfeasibleError("no rounding is feasible")
        solved, problem = min(tried, key=lambda step: step[0].objective)
        yield solved


def is_whole(values: Floats) -> Bools:
    return np.abs(values - np.rint(values)) < TOLERANCE
