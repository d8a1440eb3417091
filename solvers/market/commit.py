"""Searching for a commitment, cheapest means first."""

import time
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market import backend
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.program import TOLERANCE, Matrices
from solvers.market.simplex import Simplex


def confirmed(problem: Matrices, simplex: Simplex, relaxed: Solved, allowed_gap: float, guess: Floats) -> Solved | None:
    """The guess, if it settles the other integers too and is within the gap. It mostly does, and needs no search."""
    guessed = problem.integer & ~np.isnan(guess)
    if not guessed.any() or _whole(relaxed)[problem.integer].all():
        return None
    with suppress(InfeasibleError):
        found = simplex.solve(backend.fixing(problem, guessed, guess))
        if _whole(found)[problem.integer].all() and found.objective - relaxed.objective <= allowed_gap:
            return replace(found, bound=relaxed.objective)
    return None


def commit(
    problem: Matrices, relaxed: Solved, allowed_gap: float, deadline: float, guess: Floats, bound: float
) -> Solved:
    """A solution within `allowed_gap` $/h of the optimum, or the best found by the deadline.

    `guess` has the values of an earlier, similar solution, and NaN where there is none; `bound` is a
    cost that is known to be unbeatable. Each of these is tried until one is provably good enough:

    1. The guess.
    2. A small problem that holds every commitment which is whole in the relaxation and agrees with the guess.
    3. The full problem, starting from the best so far.
    """
    whole = _whole(relaxed)
    if whole[problem.integer].all():
        return replace(relaxed, bound=relaxed.objective)
    bound, best = max(bound, relaxed.objective), None
    guessed = problem.integer & ~np.isnan(guess)
    attempts = [(guessed, guess)] if guessed.any() else []
    attempts += [(problem.integer & whole & ~(np.abs(guess - relaxed.values) > 0.5), relaxed.values)]
    attempts += [(np.zeros_like(whole), relaxed.values)]
    timed_out = False
    for held, values in attempts:
        with suppress(InfeasibleError):  # A guess may be infeasible, and time may run out before any solution.
            is_full, seconds = not held.any(), max(deadline - time.monotonic(), 1e-3)
            start = best.values if best and is_full else None
            found = backend.solve(
                backend.fixing(problem, held, values), allowed_gap / (1 if is_full else 2), seconds, start
            )
            best = found if best is None or found.objective < best.objective else best
            bound = max(bound, found.bound) if is_full else bound
        if best and best.objective - bound <= allowed_gap * (1 + 1e-9):
            break
        timed_out = time.monotonic() >= deadline
    if best is None:  # With nothing by the deadline, go on to the first solution.
        best = backend.solve(problem, np.inf)
    return replace(best, bound=bound, timed_out=timed_out and best.objective - bound > allowed_gap)


def _whole(solved: Solved) -> Bools:
    return np.abs(solved.values - np.rint(solved.values)) < TOLERANCE
