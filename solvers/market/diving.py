"""Rounding a relaxation step by step, with a warm linear solve after each."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market import backend
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.program import TOLERANCE, Matrices
from solvers.market.simplex import Simplex

_CAREFUL_ONE_IN, _QUICK_ONE_IN = 8, 2


def dive(problem: Matrices, simplex: Simplex, dear: float) -> Solved:
    *_, last = steps(problem, simplex, dear)
    return last


def steps(problem: Matrices, simplex: Simplex, dear: float, on: Bools | None = None) -> Iterator[Solved]:
    """Round up the integers that are nearest to it, a few at a time, and let the rest adjust. The last step is whole.

    If a step is infeasible or adds more than `dear`, half as many are tried, and at last one is rounded down. The
    cheapest is taken.

    Given `on`, the columns that say whether a unit is online, it is quick instead. It rounds half of those at a time
    and holds the ones that have reached 1. Left free, each would give way by a fraction to the unit just rounded up.
    """
    one_in, on = (_CAREFUL_ONE_IN, np.zeros_like(problem.integer)) if on is None else (_QUICK_ONE_IN, on)
    solved, columns = simplex.solve(problem, retry=False), np.arange(problem.cost.size)
    yield solved
    while (unsettled := problem.integer & ~is_whole(solved.values)).any():
        nearest = np.flatnonzero(unsettled & on if (unsettled & on).any() else unsettled)
        nearest = nearest[np.argsort(-solved.values[nearest], kind="stable")]
        held = backend.fixing(problem, on & problem.integer & (solved.values > 1 - TOLERANCE), solved.values)
        most, tried = max(nearest.size // one_in, 1), list[tuple[Solved, Matrices]]()
        for count, rounding in [*((most >> halved, np.ceil) for halved in range(most.bit_length())), (1, np.floor)]:
            with suppress(InfeasibleError):
                fixed = backend.fixing(held, np.isin(columns, nearest[:count]), rounding(solved.values))
                tried.append((simplex.solve(fixed, retry=False), fixed))
                if tried[-1][0].objective - solved.objective <= dear:
                    break
        if not tried:
            raise InfeasibleError("no rounding is feasible")
        solved, problem = min(tried, key=lambda step: step[0].objective)
        yield solved


def is_whole(values: Floats) -> Bools:
    return np.abs(values - np.rint(values)) < TOLERANCE
