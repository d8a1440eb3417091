"""Rounding a relaxation step by step, with a warm linear solve after each."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market import backend
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.program import TOLERANCE, Matrices
from solvers.market.simplex import Simplex

_CAREFUL_ONE_IN, _QUICK_ONE_IN = 8, 2
_MOST_REPAIRS, _REPAIR_INTERVALS, _WORTH_REPAIR = 4, 2, 5


def dive(problem: Matrices, simplex: Simplex, dear: float) -> Solved:
    """Early steps may leave a later one only a penalty. So it is done again around the interval that came out dearest.

    Rounding up tends to leave too much output, so a repair rounds down. Minimum times may tie the interval to ones that
    are held, so each further try at it reaches twice as far.
    """
    relaxed, *rest = steps(problem, simplex, dear)
    best, intervals = (rest or [relaxed])[-1], simplex.column_intervals
    reach = np.full(intervals.max() + 1, _REPAIR_INTERVALS)
    for _ in range(_MOST_REPAIRS):
        excess = np.bincount(intervals, problem.cost * (best.values - relaxed.values))
        if excess.max() <= _WORTH_REPAIR * dear:
            break
        dearest = excess.argmax()
        held = problem.integer & (np.abs(intervals - dearest) > reach[dearest])
        reach[dearest] *= 2
        with suppress(InfeasibleError):
            *_, again = steps(backend.fixing(problem, held, best.values), simplex, dear, downward=True)
            best = again if again.objective < best.objective else best
    return best


def steps(
    problem: Matrices,
    simplex: Simplex,
    dear: float,
    on: Bools | None = None,
    nudged: bool = False,
    downward: bool = False,
) -> Iterator[Solved]:
    """Round up the integers that are nearest to it, a few at a time, and let the rest adjust. The last step is whole.

    If a step is infeasible or adds more than `dear`, half as many are tried, and at last one is rounded down. The
    cheapest is taken. `downward` is the same with up and down exchanged.

    Given `on`, the columns that say whether a unit is online, it is quick instead. It rounds half of those at a time
    and holds the ones that have reached 1. Left free, each would give way by a fraction to the unit just rounded up.
    """

    def solve(part: Matrices, roughly: bool = True) -> Solved:
        solved = simplex.solve(simplex.nudged(part) if nudged else part, retry=False, roughly=roughly)
        if simplex.is_rough and is_whole(solved.values)[problem.integer].all():
            return solve(part, roughly=False)
        return replace(solved, objective=float(problem.cost @ solved.values)) if nudged else solved

    one_in, on = (_CAREFUL_ONE_IN, np.zeros_like(problem.integer)) if on is None else (_QUICK_ONE_IN, on)
    towards, away = (np.floor, np.ceil) if downward else (np.ceil, np.floor)
    solved, columns = solve(problem), np.arange(problem.cost.size)
    yield solved
    while (unsettled := problem.integer & ~is_whole(solved.values)).any():
        nearest = np.flatnonzero(unsettled & on if (unsettled & on).any() else unsettled)
        nearest = nearest[np.argsort(solved.values[nearest] * (1 if downward else -1), kind="stable")]
        held = backend.fixing(problem, on & problem.integer & (solved.values > 1 - TOLERANCE), solved.values)
        most, tried = max(nearest.size // one_in, 1), list[tuple[Solved, Matrices]]()
        for count, rounding in [*((most >> halved, towards) for halved in range(most.bit_length())), (1, away)]:
            with suppress(InfeasibleError):
                fixed = backend.fixing(held, np.isin(columns, nearest[:count]), rounding(solved.values))
                tried.append((solve(fixed), fixed))
                if tried[-1][0].objective - solved.objective <= dear:
                    break
        if not tried:
            raise InfeasibleError("no rounding is feasible")
        solved, problem = min(tried, key=lambda step: step[0].objective)
        yield solved


def is_whole(values: Floats) -> Bools:
    return np.abs(values - np.rint(values)) < TOLERANCE
