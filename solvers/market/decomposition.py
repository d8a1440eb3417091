"""Lagrangian relaxation, for a very large program with no network.

Only a few rows join its units, such as the power balance, yet they make every pivot slow. So two much easier programs
are solved in turn:

1. The joining rows are replaced by prices, and each unit takes its most profitable schedule. That gives a lower bound.
2. The commitments on which the last few such solutions agree are fixed, and the joining rows are restored. Presolve
   leaves little of this program, and its duals are the new prices.

The second may break a joining row at the best price so far plus a margin, which keeps the prices from oscillating. The
rounds end when it breaks none and its cost is close to the bound.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

import highspy
import numpy as np
from scipy import sparse

from solvers.arrays import Floats, Ints
from solvers.market import backend, stages
from solvers.market.backend import Solved
from solvers.market.diving import is_whole
from solvers.market.formulation import Formulation
from solvers.market.program import TOLERANCE, Matrices
from solvers.market.simplex import Simplex

MANY_ROWS = 100_000
_MOST_ROUNDS = 30
_ANSWERS_KEPT = 3  # A commitment is fixed where this many Lagrangian solutions in a row agree on it.
_FIRST_MARGIN, _LEAST_MARGIN = 0.3, 1e-3  # Of the median price, and in $/MWh.
_NARROWER, _WIDER = 0.6, 4.0  # What a round may multiply the margin by.
_NEAR = 0.005  # Of the bid cost of supply. Within this of the bound, a margin that is still in use is too narrow.
_SHARE_OF_GAP, _LEAST_GAP = 0.1, 1e-8
_MOSTLY_HELD = 0.25
_PRESOLVE_PIVOTS = 300  # A presolve takes about as long as these.


@dataclass(frozen=True)
class Relaxation:
    """`solved` is optimal with the integers `held`, which has NaN for the rest. Its bound holds without that."""

    solved: Solved
    held: Floats


class Presolving(Simplex):
    """A solver that presolves from scratch when most commitments have just been fixed, which beats a warm start then."""

    _share_left = 1.0  # Of the program, by the latest solve's presolve. The share of free integers stands for it.

    def solve(self, problem: Matrices, retry: bool = True, roughly: bool = False) -> Solved:
        integers, old = np.flatnonzero(self._program.integer), self._loaded
        free = problem.integer.sum() / integers.size
        is_held_anew = old is None or bool(
            ((old.lower[integers] != problem.lower[integers]) | (old.upper[integers] != problem.upper[integers])).any()
        )
        self._share_left = free if is_held_anew and free < _MOSTLY_HELD else 1.0
        if self._share_left < 1:
            self._highs.clearSolver()
        return super().solve(problem, retry, roughly)

    def _pivots_spent(self) -> float:
        if self._share_left < 1:
            return self._share_left * self.last_pivots + _PRESOLVE_PIVOTS
        return super()._pivots_spent()


class _Separate(Simplex):
    """A solver for the program without the rows `left_out`. That splits into small parts, where plain dual pivots are best."""

    def __init__(self, f: Formulation, left_out: Ints) -> None:
        super().__init__(f.program, None, f.effort)
        self._use_plain_dual_pivots()
        ignored = np.isin(np.arange(f.program.size[0]), left_out)
        self.leave_out(np.zeros_like(ignored), ignored)

    def _status_of_a_long_run(self) -> highspy.HighsModelStatus:
        return self._status_of_a_run()


def suits(f: Formulation) -> bool:
    return f.program.size[0] > MANY_ROWS and not f.case.system.monitored.names and bool(f.program.integer.any())


def relaxation(f: Formulation, bid_cost: Callable[[Solved], float]) -> Relaxation | None:
    """None if the prices do not settle. `bid_cost` gives what a solution's gap is a share of."""
    problem = f.program.matrices()
    joining = np.flatnonzero(f.program.published_rows())
    prices = _Separate(f, np.flatnonzero(stages.spans_intervals(f))).solve(problem).duals[joining]
    margin = max(_FIRST_MARGIN * float(np.median(np.abs(prices[prices != 0]))) if prices.any() else 0.0, _LEAST_MARGIN)
    apart, together = _Separate(f, joining), Presolving(f.program, None, f.effort)
    best = _answer(apart, problem, joining, prices)
    answers, values = deque([best.values], _ANSWERS_KEPT), best.values
    for _ in range(_MOST_ROUNDS):
        agreed = (np.abs(np.array([*answers, best.values]) - values) < TOLERANCE).all(axis=0)
        held = problem.integer & is_whole(values) & agreed
        solved = together.solve(_yielding(backend.fixing(problem, held, values), joining, best.duals, margin))
        values, yielded = np.split(solved.values, [values.size])
        answer = _answer(apart, problem, joining, solved.duals[joining])
        answers.append(answer.values)
        is_better, yields = answer.bound > best.bound, yielded.max() > TOLERANCE
        best = answer if is_better else best
        solved = replace(solved, values=values, bound=min(best.bound, solved.objective))
        gap = (solved.objective - solved.bound) / bid_cost(solved)
        f.effort.log(f"-- by prices: {gap:.3%} above the bound, yielding {yielded.sum():.0f} MW\n")
        if not yields and gap <= max(_SHARE_OF_GAP * f.case.rules.gap, _LEAST_GAP):
            return Relaxation(solved, np.where(held, values, np.nan))
        if yields and gap < _NEAR:
            margin *= _WIDER
        elif not is_better:
            margin *= _NARROWER
    return None


def _answer(apart: Simplex, problem: Matrices, joining: Ints, prices: Floats) -> Solved:
    """The Lagrangian solution and bound at these prices of the `joining` rows. Its `duals` are those prices."""
    limits = np.where(prices > 0, problem.row_lower[joining], problem.row_upper[joining])
    prices, limits = (np.where(np.isfinite(limits), each, 0.0) for each in (prices, limits))
    solved = apart.solve(replace(problem, cost=problem.cost - prices @ problem.matrix[joining]))
    bound = solved.objective + float(prices @ limits)
    return Solved(solved.values, prices, bound, bound)


def _yielding(problem: Matrices, joining: Ints, prices: Floats, margin: float) -> Matrices:
    """With two more columns for each `joining` row, which hold its price within `margin` of the one given."""
    count = 2 * joining.size
    entries = np.repeat([1.0, -1.0], joining.size), (np.tile(joining, 2), np.arange(count))
    return replace(
        problem,
        cost=np.r_[problem.cost, margin + prices, margin - prices],
        lower=np.r_[problem.lower, np.zeros(count)],
        upper=np.r_[problem.upper, np.full(count, np.inf)],
        integer=np.r_[problem.integer, np.zeros(count, bool)],
        matrix=sparse.hstack([problem.matrix, sparse.csr_array(entries, (problem.row_lower.size, count))], "csr"),
    )
