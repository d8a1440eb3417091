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

_ROUNDED_ONE_IN = 8
_DEAR_STEP = 0.002  # Of the objective.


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
    problem: Matrices,
    simplex: Simplex,
    relaxed: Solved,
    allowed_gap: float,
    deadline: float,
    guess: Floats,
    bound: float,
) -> Solved:
    """A solution within `allowed_gap` $/h of the optimum, or the best found by the deadline.

    `guess` has the values of an earlier, similar solution, and NaN where there is none; `bound` is a
    cost that is known to be unbeatable. Each of these is tried until one is provably good enough:

    1. The guess.
    2. A small problem that holds every commitment which is whole in the relaxation and agrees with the guess.
    3. The full problem, starting from the best so far.

    A search that is cut short may have found little or nothing, so the relaxation is then rounded too.
    """
    whole = _whole(relaxed)
    if whole[problem.integer].all():
        return replace(relaxed, bound=relaxed.objective)
    bound, best = max(bound, relaxed.objective), None
    guessed = problem.integer & ~np.isnan(guess)
    attempts = [(guessed, guess)] if guessed.any() else []
    attempts += [(problem.integer & whole & ~(np.abs(guess - relaxed.values) > 0.5), relaxed.values)]
    attempts += [(np.zeros_like(whole), relaxed.values)]
    for held, values in attempts:
        if (seconds := deadline - time.monotonic()) <= 0:
            break
        with suppress(InfeasibleError):  # A guess may be infeasible, and time may run out before any solution.
            is_full = not held.any()
            start = best.values if best and is_full else None
            found = backend.solve(
                backend.fixing(problem, held, values), allowed_gap / (1 if is_full else 2), seconds, start
            )
            best = found if best is None or found.objective < best.objective else best
            bound = max(bound, found.bound) if is_full else bound
        if best and best.objective - bound <= allowed_gap * (1 + 1e-9):
            return replace(best, bound=bound, timed_out=False)
    if timed_out := time.monotonic() >= deadline:
        starts = [backend.fixing(problem, guessed, guess), problem] if guessed.any() else [problem]
        for start_from in starts:
            with suppress(InfeasibleError):
                found = _rounded(start_from, simplex)
                best = found if best is None or found.objective < best.objective else best
                break
    if best is None:  # Go on to the first solution, or to the proof that there is none.
        best = backend.solve(problem, np.inf)
    return replace(best, bound=bound, timed_out=timed_out and best.objective - bound > allowed_gap)


def _rounded(problem: Matrices, simplex: Simplex) -> Solved:
    """Round up the integers that are nearest to it, a few at a time, and let the rest adjust.

    If that is infeasible or dear, half as many are tried, and at last one is rounded down. The cheapest step is taken.
    """
    solved, columns = simplex.solve(problem, retry=False), np.arange(problem.cost.size)
    while (unsettled := np.flatnonzero(problem.integer & ~_whole(solved))).size:
        nearest = unsettled[np.argsort(-solved.values[unsettled], kind="stable")]
        most, tried = max(nearest.size // _ROUNDED_ONE_IN, 1), list[tuple[Solved, Matrices]]()
        for count, rounding in [*((most >> halved, np.ceil) for halved in range(most.bit_length())), (1, np.floor)]:
            with suppress(InfeasibleError):
                fixed = backend.fixing(problem, np.isin(columns, nearest[:count]), rounding(solved.values))
                tried.append((simplex.solve(fixed, retry=False), fixed))
                if tried[-1][0].objective - solved.objective <= _DEAR_STEP * abs(solved.objective):
                    break
        if not tried:
            raise InfeasibleError("no rounding is feasible")
        solved, problem = min(tried, key=lambda step: step[0].objective)
    return solved


def _whole(solved: Solved) -> Bools:
    return np.abs(solved.values - np.rint(solved.values)) < TOLERANCE
