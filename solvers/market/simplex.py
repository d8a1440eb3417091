"""Linear solves by HiGHS's own Python package, each from the basis of the one before.

A run solves one program many times, with a few more rows or other bounds. OR-Tools loads and solves it afresh each
time, so it is kept for the mixed-integer search, in `backend`.
"""

from dataclasses import replace
from typing import Any

import highspy
import numpy as np

from solvers import interruptible
from solvers.arrays import Bools, Floats, Ints
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.basis import AT_LOWER, AT_UPPER, BASIC, Basis, Statuses, ranks
from solvers.market.effort import Effort
from solvers.market.program import Matrices, Program

_STATUSES = np.array([highspy.HighsBasisStatus(status) for status in (AT_LOWER, BASIC, AT_UPPER)], object)
_PRIMAL_IF_FEASIBLE, _DEVEX = 0, 1
_BY_LARGEST_ENTRY = 4  # With the default scaling, a long solve over many flow rows loses its accuracy and stalls.
_MANY_ROWS = 15_000  # Past this, new rows cost seconds in steepest-edge weights, however few pivots follow.
_NUDGE = 1e-3  # $/MWh at most.
_FEASIBLE = 1e-7  # HiGHS's own tolerance.
_WORK_PER_ENTRY, _LOADING_PIVOTS = 1e-9, 100


class Simplex:
    """Solves the linear relaxations of one program, which may gain rows and columns and change its costs and bounds.

    A new column must appear only in new rows. `start` is from a similar program.
    """

    def __init__(
        self, program: Program, start: Basis | None = None, effort: Effort | None = None, is_large: bool = False
    ) -> None:
        self._highs: Any = highspy.Highs()  # Its type stubs lack some of its methods.
        self._program, self._start, self._effort = program, start, effort or Effort()
        self._loaded: Matrices | None = None
        self._rows = np.zeros(0, int)  # Those that HiGHS has, in its order.
        self._absent = self._waiting = np.zeros(0, bool)
        self._highs.setOptionValue("log_to_console", False)
        self._highs.setOptionValue("output_flag", bool(write := self._effort.write_log))
        if write:
            self._highs.cbLogging.subscribe(lambda event: write(event.message))
        self._highs.setOptionValue("simplex_strategy", _PRIMAL_IF_FEASIBLE)
        if is_large:
            self._highs.setOptionValue("simplex_scale_strategy", _BY_LARGEST_ENTRY)
        # Exact steepest-edge weights repay their cost only on a long solve from nothing.
        if start or not program.integer.any():
            self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)

    def leave_out(self, waiting: Bools, ignored: Bools | None = None) -> None:
        """Before the first solve. HiGHS gets a `waiting` row once a solution breaks it, and an `ignored` one never."""
        never = np.zeros_like(waiting) if ignored is None else np.pad(ignored, (0, waiting.size - ignored.size))
        self._waiting, self._absent = waiting & ~never, waiting | never

    def solve(self, problem: Matrices, retry: bool = True) -> Solved:
        """Without `retry`, a problem that may well be infeasible is not solved again from nothing to make sure."""
        highs = self._highs
        self._load(problem)
        if self._start:
            basis = highspy.HighsBasis()  # HiGHS mends one that is singular, or has too many or too few members.
            columns, rows = self._program.keys()
            basis.col_status = _STATUSES[self._start.columns.at(columns, AT_LOWER)].tolist()
            basis.row_status = _STATUSES[self._start.rows.at(rows[self._rows], BASIC)].tolist()
            highs.setBasis(basis)
            self._start = None
        while True:
            self._run(retry)
            solution = highs.getSolution()
            values = np.array(solution.col_value)
            if not (broken := self._broken(problem, values)).size:
                break
            self._add_rows(problem, broken)
        duals, objective = np.zeros(problem.row_lower.size), highs.getObjectiveValue()
        duals[self._rows] = solution.row_dual
        return Solved(values, duals, objective, objective)

    def _run(self, retry: bool) -> None:
        highs = self._highs
        status = self._status_of_a_run()
        if retry and status != highspy.HighsModelStatus.kOptimal:  # The basis may be to blame.
            highs.clearSolver()
            status = self._status_of_a_run()
        if status != highspy.HighsModelStatus.kOptimal:
            raise InfeasibleError(highs.modelStatusToString(status).lower())
        if self._rows.size > _MANY_ROWS:
            highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)

    def _status_of_a_run(self) -> highspy.HighsModelStatus:
        highs, effort = self._highs, self._effort
        if effort.time_limit_seconds:  # Its clock adds up all of its runs.
            highs.setOptionValue("time_limit", highs.getRunTime() + max(effort.seconds_to_finish, 0.0))
        interruptible.run(highs, lambda: effort.report(f"solving a linear program of {self._rows.size:,} rows"))
        pivots, entries = highs.getInfoValue("simplex_iteration_count")[1], highs.getNumNz() + 10 * self._rows.size
        effort.spend(_WORK_PER_ENTRY * entries * (max(pivots, 0) + _LOADING_PIVOTS))
        status: highspy.HighsModelStatus = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kTimeLimit:
            raise effort.out_of_time()
        return status

    def _broken(self, problem: Matrices, values: Floats) -> Ints:
        waiting = np.flatnonzero(self._waiting & self._absent[: self._waiting.size])
        if not waiting.size:
            return waiting
        activity = (problem.matrix @ values)[waiting]
        excess = np.maximum(activity - problem.row_upper[waiting], problem.row_lower[waiting] - activity)
        return waiting[excess > _FEASIBLE]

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
        columns[basic[basic >= 0]] = rows[self._rows[-1 - basic[basic < 0]]] = rows[self._absent] = BASIC
        column_keys, row_keys = self._program.keys()
        return Basis(Statuses.of(column_keys, columns), Statuses.of(row_keys, rows))

    def _load(self, problem: Matrices) -> None:
        highs, old, rows, columns = self._highs, self._loaded, 0, 0
        cost, lower, upper = problem.cost, problem.lower, problem.upper
        if old is not None:
            rows, columns = old.matrix.shape
            if (changed := np.flatnonzero(old.cost != cost[:columns])).size:
                highs.changeColsCost(changed.size, changed, cost[changed])
            if (changed := np.flatnonzero((old.lower != lower[:columns]) | (old.upper != upper[:columns]))).size:
                highs.changeColsBounds(changed.size, changed, lower[changed], upper[changed])
            least, most = problem.row_lower[self._rows], problem.row_upper[self._rows]
            moved = (old.row_lower[self._rows] != least) | (old.row_upper[self._rows] != most)
            if (changed := np.flatnonzero(moved)).size:
                highs.changeRowsBounds(changed.size, changed, least[changed], most[changed])
        if count := cost.size - columns:
            starts = np.zeros(count, np.int32)
            highs.addCols(count, cost[columns:], lower[columns:], upper[columns:], 0, starts, starts[:0], cost[:0])
        if count := problem.row_lower.size - rows:
            self._absent = np.pad(self._absent, (0, rows + count - self._absent.size))
            self._add_rows(problem, rows + np.flatnonzero(~self._absent[rows:]))
        self._loaded = problem

    def _add_rows(self, problem: Matrices, rows: Ints) -> None:
        new, limits = problem.matrix[rows], (problem.row_lower[rows], problem.row_upper[rows])
        status = self._highs.addRows(rows.size, *limits, new.nnz, new.indptr, new.indices, new.data)
        if status == highspy.HighsStatus.kError:
            raise InfeasibleError("a limit or a coefficient is out of range")
        self._rows, self._absent[rows] = np.r_[self._rows, rows], False
