"""Searching for a commitment, cheapest means first."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Floats
from solvers.market import backend
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.diving import dive, is_whole
from solvers.market.effort import Effort
from solvers.market.program import Matrices
from solvers.market.simplex import Simplex

_DEAR_STEP = 0.002  # Of the objective.
CHEAP_WORK = 10.0


@dataclass(frozen=True)
class Target:
    """Gaps in $/h. The search aims at `wanted`. Once that has taken more than a little work, `accepted` will do."""

    wanted: float
    accepted: float

    @property
    def may_settle(self) -> bool:
        return self.accepted > self.wanted

    def is_met(self, gap: float, effort: Effort) -> bool:
        return gap <= (self.accepted if effort.search_work >= CHEAP_WORK else self.wanted) * (1 + 1e-9)


def confirmed(problem: Matrices, simplex: Simplex, relaxed: Solved, allowed_gap: float, guess: Floats) -> Solved | None:
    """The guess, if it settles the other integers too and is within the gap. It mostly does, and needs no search."""
    guessed = problem.integer & ~np.isnan(guess)
    if not guessed.any() or is_whole(relaxed.values)[problem.integer].all():
        return None
    with suppress(InfeasibleError):
        found = simplex.solve(backend.fixing(problem, guessed, guess))
        if is_whole(found.values)[problem.integer].all() and found.objective - relaxed.objective <= allowed_gap:
            return replace(found, bound=relaxed.objective)
    return None


def commit(
    problem: Matrices, simplex: Simplex, relaxed: Solved, target: Target, effort: Effort, guess: Floats, bound: float
) -> Solved:
    """A solution that meets the target, or the best found within the limit.

    `guess` has the values of an earlier, similar solution, and NaN where there is none; `bound` is a
    cost that is known to be unbeatable. Each of these is tried until one is provably good enough:

    1. The guess.
    2. A small problem that holds every commitment which is whole in the relaxation and agrees with the guess.
    3. The full problem, starting from the best so far.

    A search that is cut short may have found little or nothing, so the relaxation is then rounded too.
    """
    whole = is_whole(relaxed.values)
    if whole[problem.integer].all():
        return replace(relaxed, bound=relaxed.objective)
    bound, best = max(bound, relaxed.objective), None
    guessed, none = problem.integer & ~np.isnan(guess), np.zeros_like(whole)
    agreed = problem.integer & whole & ~(np.abs(guess - relaxed.values) > 0.5)
    attempts = [(guessed, guess, False)] if guessed.any() else []
    attempts += [(agreed, relaxed.values, False), (none, relaxed.values, False)]
    attempts += [(none, relaxed.values, True)] * target.may_settle
    for held, values, settling in attempts:
        is_full, work = not held.any(), effort.work_left
        if target.may_settle and not settling:
            work = min(work, CHEAP_WORK - effort.search_work)
        if effort.limit_reached or (work <= 0 and is_full):
            continue
        gap = (target.accepted if settling or work <= 0 else target.wanted) / (1 if is_full else 2)
        nodes = backend.nodes_within(problem, work) if np.isfinite(work) else None
        effort.searches_all, start = is_full, best.values if best and is_full else None
        with suppress(InfeasibleError):  # A guess may be infeasible, and the limit may come before any solution.
            found = backend.solve(backend.fixing(problem, held, values), gap, effort.seconds_left, start, nodes, effort)
            best = found if best is None or found.objective < best.objective else best
            bound = max(bound, found.bound) if is_full else bound
            effort.gap = best.objective - bound
            if is_full and not found.timed_out:
                return replace(best, bound=bound, timed_out=False)
            if is_full and target.may_settle:
                effort.spend(max(CHEAP_WORK - effort.search_work, 0.0))
        if best and target.is_met(best.objective - bound, effort):
            return replace(best, bound=bound, timed_out=False)
    for start_from in [backend.fixing(problem, guessed, guess), problem] if guessed.any() else [problem]:
        with suppress(InfeasibleError):
            found = dive(start_from, simplex, _DEAR_STEP * abs(relaxed.objective))
            best = found if best is None or found.objective < best.objective else best
            break
    if best is None:  # Go on to the first solution, or to the proof that there is none.
        best = backend.solve(problem, np.inf, effort.seconds_to_finish, effort=effort)
    return replace(best, bound=bound, timed_out=best.objective - bound > target.accepted)
