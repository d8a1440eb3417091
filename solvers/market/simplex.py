"""Linear solves by HiGHS's own Python package, each from the basis of the one before.

A run solves one program many times, with a few more rows or other bounds. OR-Tools loads and solves it afresh each
time, so it is kept for the mixed-integer search, in `backend`.
"""

from dataclasses import replace
from typing import Any

import highspy
import numpy as np

from solvers import interruptible
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.basis import AT_LOWER, AT_UPPER, BASIC, Basis, Statuses, ranks
from solvers.market.program import Matrices, Program

_STATUSES = np.array([highspy.HighsBasisStatus(status) for status in (AT_LOWER, BASIC, AT_UPPER)], object)
_PRIMAL_IF_FEASIBLE, _DEVEX = 0, 1
_MANY_ROWS = 50_000  # Past this, new rows cost seconds in steepest-edge weights, however few pivots follow.
_NUDGE = 1e-3  # $/MWh at most.


class Simplex:
    """Solves the linear relaxations of one program, which may gain rows and columns and change its costs and bounds.

    A new column must appear only in new rows. `start` is from a similar program.
    """

    def __init__(self, program: Program, start: Basis | None = None) -> None:
        self._highs: Any = highspy.Highs()  # Its type stubs lack some of its methods.
        self._program, self._start = program, start
        self._loaded: Matrices | None = None
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("simplex_strategy", _PRIMAL_IF_FEASIBLE)
        # Exact steepest-edge weights repay their cost only on a commitment's relaxation that starts from nothing.
        if start or not program.integer.any():
            self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)

    def solve(self, problem: Matrices, retry: bool = True) -> Solved:
        """Without `retry`, a problem that may well be infeasible is not solved again from nothing to make sure."""
        highs = self._highs
        self._load(problem)
        if self._start:
            basis = highspy.HighsBasis()  # HiGHS mends one that is singular, or has too many or too few members.
            columns, rows = self._program.keys()
            basis.col_status = _STATUSES[self._start.columns.at(columns, AT_LOWER)].tolist()
            basis.row_status = _STATUSES[self._start.rows.at(rows, BASIC)].tolist()
            highs.setBasis(basis)
            self._start = None
        interruptible.run(highs)
        if retry and highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:  # The basis may be to blame.
            highs.clearSolver()
            interruptible.run(highs)
        if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise InfeasibleError(highs.modelStatusToString(status).lower())
        if problem.row_lower.size > _MANY_ROWS:
            highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        solution, objective = highs.getSolution(), highs.getObjectiveValue()
        return Solved(np.array(solution.col_value), np.array(solution.row_dual), objective, objective)

    def solve_nudged(self, problem: Matrices) -> Solved:
        """With a small cost, different for each, on what is free.

        Free awards have countless optimal placings, and each solve would move them behind another line. This
        prefers the same ones every time. It finds a basis; values and prices must come from a plain solve.
        """
        free = (problem.cost == 0) & np.isfinite(problem.lower)
        return self.solve(replace(problem, cost=problem.cost + _NUDGE * free * ranks(self._program.keys()[0])))

    def basis(self, solved: Solved) -> Basis:
        """That of the latest solve."""
        problem, basic = self._loaded, self._highs.getBasicVariables()[1]
        assert problem is not None
        columns, rows = (
            np.where(upper - value < value - lower, AT_UPPER, AT_LOWER)
            for value, lower, upper in (
                (solved.values, problem.lower, problem.upper),
                (problem.matrix @ solved.values, problem.row_lower, problem.row_upper),
            )
        )
        columns[basic[basic >= 0]] = rows[-1 - basic[basic < 0]] = BASIC
        column_keys, row_keys = self._program.keys()
        return Basis(Statuses.of(column_keys, columns), Statuses.of(row_keys, rows))

    def _load(self, problem: Matrices) -> None:
        highs, old, rows, columns = self._highs, self._loaded, 0, 0
        cost, lower, upper = problem.cost, problem.lower, problem.upper
        least, most = problem.row_lower, problem.row_upper
        if old is not None:
            rows, columns = old.matrix.shape
            if (changed := np.flatnonzero(old.cost != cost[:columns])).size:
                highs.changeColsCost(changed.size, changed, cost[changed])
            if (changed := np.flatnonzero((old.lower != lower[:columns]) | (old.upper != upper[:columns]))).size:
                highs.changeColsBounds(changed.size, changed, lower[changed], upper[changed])
            if (changed := np.flatnonzero((old.row_lower != least[:rows]) | (old.row_upper != most[:rows]))).size:
                highs.changeRowsBounds(changed.size, changed, least[changed], most[changed])
        if count := cost.size - columns:
            starts = np.zeros(count, np.int32)
            highs.addCols(count, cost[columns:], lower[columns:], upper[columns:], 0, starts, starts[:0], cost[:0])
        if count := least.size - rows:
            new, limits = problem.matrix[rows:], (least[rows:], most[rows:])
            if highs.addRows(count, *limits, new.nnz, new.indptr, new.indices, new.data) == highspy.HighsStatus.kError:
                raise InfeasibleError("a limit or a coefficient is out of range")
        self._loaded = problem
