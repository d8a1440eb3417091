"""From a formulation to its schedule: the relaxation, the search for a commitment, and the dispatch with that fixed."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from solvers.arrays import Floats
from solvers.market import backend, choices, decomposition, stages
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.basis import Basis
from solvers.market.commit import Target, commit, confirmed
from solvers.market.formulation import Formulation
from solvers.market.large_search import LargeSearch
from solvers.market.program import Matrices
from solvers.market.refining import add_limits, dispatched, refine, with_limits
from solvers.market.simplex import Simplex

_NO_GAP = 1e-3  # $/h. Two solves of one commitment may differ by this.


@dataclass(frozen=True)
class Schedule:
    """`problem` has the commitment fixed, and `simplex` is at its optimum.

    `gap` and `scale`, the bid cost of supply, are in $/h.
    """

    simplex: Simplex
    problem: Matrices
    solved: Solved
    gap: float
    scale: float
    stopped_by: str


def schedule(f: Formulation, guess: Floats, start: Basis | None) -> Schedule:
    """`guess` is a commitment to try first, with NaN where there is none."""
    if not f.is_large:
        return _searched_in_full(f, Simplex(f.program, start, f.effort), guess, -np.inf)
    effort = f.effort
    with effort.phase("relaxation"):
        simplex, relaxed, held = _large_relaxation(f, start)
    with effort.phase("search"):
        search = LargeSearch(f, simplex, relaxed, target := _target(f, relaxed), held)
        problem, best = search.run(guess)
    met = target.is_met(best.objective - search.bound - _NO_GAP, effort)
    if met or effort.limit_reached or backend.root_work(problem) > effort.work_left:
        return _ended(f, simplex, problem, best, search.bound, target, cut_short=not met)
    choices.require_whole(f, relaxed.values)
    guess = np.where(f.program.integer & ~choices.columns(f), f.program.padded(best.values), np.nan)
    return _searched_in_full(f, simplex, guess, search.bound)


def _large_relaxation(f: Formulation, start: Basis | None) -> tuple[Simplex, Solved, Floats | None]:
    """The last are the integers that it held, if it was solved by prices."""
    if start is None and decomposition.suits(f):
        with suppress(InfeasibleError):  # The plain solve gives the verdict.
            if found := decomposition.relaxation(f, partial(_bid_cost, f)):
                return decomposition.Presolving(f.program, None, f.effort), found.solved, found.held
    return *stages.relaxation(f, start), None


def _searched_in_full(f: Formulation, simplex: Simplex, guess: Floats, bound: float) -> Schedule:
    effort = f.effort
    while True:
        with effort.phase("relaxation"):
            with_limits(f, simplex.solve_nudged, add=refine)
            relaxed = with_limits(f, simplex.solve, add=refine)
        problem, target = f.program.matrices(), _target(f, relaxed)
        if not problem.integer.any():
            return _ended(f, simplex, problem, relaxed, relaxed.objective, target, cut_short=False)
        with effort.phase("search"):
            guess = np.pad(guess, (0, problem.cost.size - guess.size), constant_values=np.nan)
            hinted = np.where(np.isnan(guess), f.program.hints(), guess)
            quick = confirmed(problem, simplex, relaxed, target.wanted, hinted)
            committed = quick or commit(problem, simplex, relaxed, target, effort, guess, bound)
            # Constraints are only ever added, so the bound still holds when more are.
            guess, bound = np.where(problem.integer, committed.values, np.nan), committed.bound
            problem = backend.fixing(problem, problem.integer, committed.values)
            solved = simplex.solve(problem)
            is_changed = choices.require_whole(f, solved.values) | add_limits(f, solved.values)
            if is_changed or choices.any_whole(f):
                problem, solved = dispatched(f, simplex, solved)
        if not is_changed or target.is_met(solved.objective - bound, effort):
            return _ended(f, simplex, problem, solved, bound, target, committed.timed_out)


def _bid_cost(f: Formulation, solved: Solved) -> float:
    """A gap is a share of the bid cost of supply. The value of demand and penalties would dwarf it."""
    return max(sum(float(np.maximum(cost.value(solved.values), 0.0).sum()) for cost in f.costs.values()), 1.0)


def _target(f: Formulation, relaxed: Solved) -> Target:
    rules = f.case.rules
    f.effort.scale = scale = _bid_cost(f, relaxed)
    of_day = rules.gap_of_day * (scale + rules.earlier_bid_cost_usd / f.case.hours)
    return Target(rules.gap * scale, max(rules.gap * scale, of_day))


def _ended(
    f: Formulation, simplex: Simplex, problem: Matrices, solved: Solved, bound: float, target: Target, cut_short: bool
) -> Schedule:
    f.effort.gap = gap = max(solved.objective - bound, 0.0)
    stopped_by = "gap"
    if cut_short and gap > target.accepted:
        stopped_by = "time_limit" if f.effort.time_limit_seconds else "work_limit"
    elif target.may_settle and gap > target.wanted + _NO_GAP:
        stopped_by = "day_gap"
    return Schedule(simplex, problem, solved, gap, f.effort.scale, stopped_by)
