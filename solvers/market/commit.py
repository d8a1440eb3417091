"""The search for a small program's commitment: the quickest ways first, and full branch and bound last."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market import backend
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.diving import dive, is_whole
from solvers.market.effort import Effort
from solvers.market.program import Matrices
from solvers.market.simplex import Simplex

_DEAR_STEP = 0.002  # Of the objective. A dive's step that adds more than this is tried again with fewer roundings.
CHEAP_WORK = 10.0  # The units of work that a search spends on its `wanted` gap before it accepts a wider one.


@dataclass(frozen=True)
class Target:
    """Gaps in $/h. The search aims at `wanted`. After `CHEAP_WORK` units of work, `accepted` is enough."""

    wanted: float
    accepted: float

    @property
    def may_settle(self) -> bool:
        return self.accepted > self.wanted

    def is_met(self, gap: float, effort: Effort) -> bool:
        return gap <= (self.accepted if effort.search_work >= CHEAP_WORK else self.wanted) * (1 + 1e-9)


@dataclass(frozen=True)
class _Attempt:
    """One branch-and-bound search, with the integers `fixed` at their `values`."""

    fixed: Bools
    values: Floats
    settles: bool = False  # It aims at the accepted gap, with all the work that is left.


def confirmed(problem: Matrices, simplex: Simplex, relaxed: Solved, allowed_gap: float, guess: Floats) -> Solved | None:
    """The solution with the guess fixed, if its other integers come out whole and it is within the gap; otherwise None.

    This takes one linear solve and mostly succeeds, so that no search is needed.
    """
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
    """A solution that meets the target, or else the incumbent when the limit is reached.

    `guess` has the values of an earlier, similar solution, and NaN where there is none. `bound` is a known lower bound
    on the cost. The searches of `_attempts` are run in turn until the incumbent is within the gap. A search that is cut
    short may have found a poor incumbent or none, so a dive is then tried too.
    """
    if is_whole(relaxed.values)[problem.integer].all():
        return replace(relaxed, bound=relaxed.objective)
    bound = max(bound, relaxed.objective)
    incumbent: Solved | None = None
    for attempt in _attempts(problem, relaxed, target, guess):
        is_full = not attempt.fixed.any()  # Only a search of the full problem proves a bound.
        work = effort.work_left
        if target.may_settle and not attempt.settles:
            work = min(work, CHEAP_WORK - effort.search_work)
        if effort.limit_reached or (work <= 0 and is_full):
            continue
        gap = target.accepted if attempt.settles or work <= 0 else target.wanted
        if not is_full:
            gap /= 2  # Its own optimum may lie above the full problem's, which uses up part of the gap.
        nodes = backend.nodes_within(problem, work) if np.isfinite(work) else None
        start = incumbent.values if incumbent and is_full else None
        effort.searches_all = is_full
        with suppress(InfeasibleError):  # A guess may be infeasible, and the limit may come before any solution.
            restricted = backend.fixing(problem, attempt.fixed, attempt.values)
            found = backend.solve(restricted, gap, effort.seconds_left, start, nodes, effort, is_trial=not is_full)
            incumbent = _cheaper(incumbent, found)
            if is_full:
                bound = max(bound, found.bound)
            effort.gap = incumbent.objective - bound
            if is_full and not found.timed_out:
                return replace(incumbent, bound=bound, timed_out=False)
            if is_full and target.may_settle:  # It ran out of cheap work, so the accepted gap applies from here on.
                effort.spend(max(CHEAP_WORK - effort.search_work, 0.0))
        if incumbent and target.is_met(incumbent.objective - bound, effort):
            return replace(incumbent, bound=bound, timed_out=False)
    if dived := _dived(problem, simplex, relaxed, guess):
        incumbent = _cheaper(incumbent, dived)
    if incumbent is None:  # Go on to the first solution, or to the proof that there is none.
        incumbent = backend.solve(problem, np.inf, effort.seconds_to_finish, effort=effort)
    return replace(incumbent, bound=bound, timed_out=incumbent.objective - bound > target.accepted)


def _attempts(problem: Matrices, relaxed: Solved, target: Target, guess: Floats) -> list[_Attempt]:
    """The searches to try, from the quickest to the slowest:

    1. With the guess fixed, if there is one.
    2. With every integer fixed that is whole in the relaxation and does not contradict the guess.
    3. The full problem.
    4. The full problem again, for the accepted gap, if that is wider than the wanted one.
    """
    guessed = problem.integer & ~np.isnan(guess)
    contradicted = np.abs(guess - relaxed.values) > 0.5  # False where there is no guess.
    agreed = problem.integer & is_whole(relaxed.values) & ~contradicted
    nothing = np.zeros_like(agreed)
    attempts = []
    if guessed.any():
        attempts.append(_Attempt(guessed, guess))
    attempts.append(_Attempt(agreed, relaxed.values))
    attempts.append(_Attempt(nothing, relaxed.values))
    if target.may_settle:
        attempts.append(_Attempt(nothing, relaxed.values, settles=True))
    return attempts


def _dived(problem: Matrices, simplex: Simplex, relaxed: Solved, guess: Floats) -> Solved | None:
    """A dive with the guess fixed, or failing that with nothing fixed. None if that is infeasible too."""
    guessed = problem.integer & ~np.isnan(guess)
    starts = []
    if guessed.any():
        starts.append(backend.fixing(problem, guessed, guess))
    starts.append(problem)
    for start in starts:
        with suppress(InfeasibleError):
            return dive(start, simplex, _DEAR_STEP * abs(relaxed.objective))
    return None


def _cheaper(incumbent: Solved | None, found: Solved) -> Solved:
    return found if incumbent is None or found.objective < incumbent.objective else incumbent
