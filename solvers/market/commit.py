"""Searching for a commitment, cheapest means first."""

import time
from dataclasses import replace

import numpy as np

from solvers.arrays import Floats
from solvers.market import backend
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.program import TOLERANCE, Matrices


def commit(problem: Matrices, relaxed: Solved, allowed_gap: float, deadline: float, earlier: Floats | None) -> Solved:
    """A solution within `allowed_gap` $/h of the optimum, or the best found by the deadline.

    Most commitments are already whole in the relaxation. Holding those leaves a small problem, whose
    answer is often provably good enough. Only otherwise is the full problem searched, starting from it.
    `earlier` is a commitment to a slightly different problem; where it disagrees, the unit is left free.
    """
    whole = np.abs(relaxed.values - np.rint(relaxed.values)) < TOLERANCE
    if whole[problem.integer].all():
        return replace(relaxed, bound=relaxed.objective)
    held = problem.integer & whole
    if earlier is not None:
        held[: earlier.size] &= np.abs(earlier - relaxed.values[: earlier.size]) < 0.5
    try:
        near = backend.solve(backend.fixing(problem, held, relaxed.values), allowed_gap / 4, _left(deadline))
    except InfeasibleError:
        return _first_found(problem, allowed_gap, deadline)
    near = replace(near, bound=relaxed.objective)
    if near.objective - near.bound <= allowed_gap:
        return replace(near, timed_out=False)
    try:
        full = backend.solve(problem, allowed_gap, _left(deadline), near.values)
    except InfeasibleError:  # Time ran out before the solver had even taken in the start.
        return replace(near, timed_out=True)
    best = full if full.objective <= near.objective else near
    return replace(best, bound=max(full.bound, near.bound), timed_out=full.timed_out)


def _first_found(problem: Matrices, allowed_gap: float, deadline: float) -> Solved:
    """The full search. With nothing found by the deadline, it goes on to the first solution."""
    try:
        return backend.solve(problem, allowed_gap, _left(deadline))
    except InfeasibleError:
        return replace(backend.solve(problem, np.inf), timed_out=True)


def _left(deadline: float) -> float:
    return max(deadline - time.monotonic(), 1e-3)
