"""Linear solves by HiGHS's own Python package, each from the basis of the one before.

A run solves one program many times, with a few more rows or other bounds. OR-Tools loads and solves it afresh each
time, so it is kept for the mixed-integer search, in `backend`.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import highspy
import numpy as np

from solvers import interruptible
from solvers.arrays import Bools, Floats, Ints
from solvers.market import ties
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.basis import AT_LOWER, AT_UPPER, BASIC, Basis, Statuses, intervals_of, timeless
from solvers.market.effort import Effort
from solvers.market.program import Matrices, Program

_STATUSES = np.array([highspy.HighsBasisStatus(status) for status in (AT_LOWER, BASIC, AT_UPPER)], object)
_PRIMAL_IF_FEASIBLE, _DUAL = 0, 1
_DEVEX, _STEEPEST_EDGE = 1, 2
_BY_LARGEST_ENTRY = 4  # With the default scaling, a long solve over many flow rows loses its accuracy and stalls.
_MANY_ROWS = 15_000  # Above this, a warm start chooses between Devex and steepest-edge pricing.
_ROWS_PER_DEVEX_PIVOT = 15  # Setting up steepest-edge weights takes about as long as one Devex pivot per so many rows.
_STRATEGY, _WEIGHTS = "simplex_strategy", "simplex_dual_edge_weight_strategy"
_PERTURBATION = "dual_simplex_cost_perturbation_multiplier"
_SHORT_ROW = 50  # A row with fewer entries is cheap enough to add before it is broken.
_ROUNDS_BY_ELEMENT = 3  # See `Simplex._broken`.
_FEASIBLE = 1e-7  # HiGHS's own tolerance.
_WORK_PER_ENTRY = 1e-9  # Units of work in a pivot, for each entry of the matrix.
_LOADING_PIVOTS = 100  # What a solve costs before its first pivot.


class Simplex:
    """Solves the linear relaxations of one program, which may gain rows and columns and change its costs and bounds.

    Its rows may be revised too, but a new column must appear only in new rows. `start` is from a similar program.
    """

    def __init__(
        self, program: Program, start: Basis | None = None, effort: Effort | None = None, is_large: bool = False
    ) -> None:
        self._highs: Any = highspy.Highs()  # Its type stubs lack some of its methods.
        self._program, self._start, self._effort = program, start, effort or Effort()
        self._loaded: Matrices | None = None
        self._rows = np.zeros(0, int)  # The program's rows that HiGHS has, in HiGHS's order.
        self._due = np.zeros(0, int)  # The waiting rows to add before the next solve.
        self._has_steepest_edges, self._rounds = False, 0
        self.last_pivots = 0.0
        self._anchors: Floats | None = None
        # By row: HiGHS does not have it; and it is to be added once a solution breaks it.
        self._absent = self._waiting = np.zeros(0, bool)
        self._highs.setOptionValue("log_to_console", False)
        self._highs.setOptionValue("output_flag", bool(write := self._effort.write_log))
        if write:
            self._highs.cbLogging.subscribe(lambda event: write(event.message))
        self._highs.setOptionValue(_STRATEGY, _PRIMAL_IF_FEASIBLE)
        self._is_large = is_large
        if is_large:
            # HiGHS would perturb the costs anew in each run, and take thousands of pivots to undo it. See `ties`.
            self._highs.setOptionValue(_PERTURBATION, 0.0)
            self._highs.setOptionValue("simplex_scale_strategy", _BY_LARGEST_ENTRY)
        # Exact steepest-edge weights repay their cost only on a long solve from nothing.
        if start or not program.integer.any():
            self._highs.setOptionValue(_WEIGHTS, _DEVEX)

    def _use_plain_dual_pivots(self) -> None:
        for option, value in (("presolve", "off"), (_STRATEGY, _DUAL), (_WEIGHTS, _DEVEX), (_PERTURBATION, 0.0)):
            self._highs.setOptionValue(option, value)

    def leave_out(self, waiting: Bools, ignored: Bools | None = None) -> None:
        """Call this before the first solve. A `waiting` row is added once a solution breaks it, and an `ignored` one never."""
        never = np.zeros_like(waiting) if ignored is None else np.pad(ignored, (0, waiting.size - ignored.size))
        self._waiting, self._absent = waiting & ~never, waiting | never

    def solve(self, problem: Matrices, retry: bool = True, roughly: bool = False) -> Solved:
        """The optimum of `problem` with its integers relaxed. Raises `InfeasibleError` if there is none.

        With `retry`, a solve that fails is repeated with no starting basis, in case the basis was at fault. With
        `roughly`, the solution may break waiting rows: `is_rough` then says so, and the next solve includes them.
        """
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
            self._due = self._broken(problem, values)
            if roughly or not self.is_rough:
                break
            self._add_rows(problem, self._due)
        duals, objective = np.zeros(problem.row_lower.size), highs.getObjectiveValue()
        duals[self._rows] = solution.row_dual
        return Solved(values, duals, objective, objective)

    @property
    def is_rough(self) -> bool:
        """Whether the latest solution breaks a waiting row."""
        return bool(self._due.size)

    @property
    def column_intervals(self) -> Ints:
        return intervals_of(self._program.keys()[0])

    def _run(self, retry: bool) -> None:
        highs = self._highs
        may_be_long = self._rows.size > _MANY_ROWS and not self._has_steepest_edges and highs.getBasis().valid
        status = self._status_of_a_long_run() if may_be_long else self._status_of_a_run()
        if retry and status != highspy.HighsModelStatus.kOptimal:  # The basis may be to blame.
            highs.clearSolver()
            status = self._status_of_a_run()
        if status != highspy.HighsModelStatus.kOptimal:
            raise InfeasibleError(highs.modelStatusToString(status).lower())

    def _status_of_a_long_run(self) -> highspy.HighsModelStatus:
        """Solve a large program from a basis, choosing between two pricing rules.

        Steepest edge needs far fewer pivots than Devex, but after new rows it must set up its weights, which takes
        seconds. So unless the last solve was long, Devex is tried first, for about as long as that set-up would take.
        """
        highs, most = self._highs, self._rows.size // _ROWS_PER_DEVEX_PIVOT
        if self.last_pivots <= most:
            self._weigh_by(_DEVEX)
            highs.setOptionValue("simplex_iteration_limit", most)
            try:
                status = self._status_of_a_run()
            finally:
                highs.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
            if status != highspy.HighsModelStatus.kIterationLimit:
                return status
        self._weigh_by(_STEEPEST_EDGE)
        self._has_steepest_edges = True
        return self._status_of_a_run()

    def _weigh_by(self, strategy: int) -> None:
        """Change the pricing rule. HiGHS reads that option only after it is cleared, so the basis is put back afterwards."""
        highs = self._highs
        if highs.getOptionValue(_WEIGHTS)[1] != strategy:
            basis = highs.getBasis()
            highs.setOptionValue(_WEIGHTS, strategy)
            highs.clearSolver()
            highs.setBasis(basis)

    def _status_of_a_run(self) -> highspy.HighsModelStatus:
        highs, effort = self._highs, self._effort
        if effort.time_limit_seconds:  # HiGHS's clock adds up all of its runs.
            highs.setOptionValue("time_limit", highs.getRunTime() + max(effort.seconds_to_finish, 0.0))
        interruptible.run(highs, lambda: effort.report(f"solving a linear program of {self._rows.size:,} rows"))
        self.last_pivots = max(highs.getInfoValue("simplex_iteration_count")[1], 0)
        effort.spend(_WORK_PER_ENTRY * (highs.getNumNz() + 10 * self._rows.size) * self._pivots_spent())
        status: highspy.HighsModelStatus = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kTimeLimit:
            raise effort.out_of_time()
        return status

    def _pivots_spent(self) -> float:
        """What the last run cost, in pivots on the whole program."""
        return self.last_pivots + _LOADING_PIVOTS

    def _broken(self, problem: Matrices, values: Floats) -> Ints:
        """The waiting rows to add: those that a solution breaks, and short related ones that the next would likely break.

        In the first few rounds, related rows are the same element's in other intervals. Later they are the whole block.
        """
        waiting = np.flatnonzero(self._waiting & self._absent[: self._waiting.size])
        if not waiting.size:
            return waiting
        activity = (problem.matrix @ values)[waiting]
        excess = np.maximum(activity - problem.row_upper[waiting], problem.row_lower[waiting] - activity)
        if not (broken := excess > _FEASIBLE).any():
            return waiting[broken]
        self._rounds += 1
        by_element = self._rounds <= _ROUNDS_BY_ELEMENT
        kinds = (timeless(self._program.keys()[1]) if by_element else self._program.block_of_rows())[waiting]
        is_short = np.diff(problem.matrix.indptr)[waiting] < _SHORT_ROW
        return waiting[broken | (is_short & np.isin(kinds, kinds[broken]))]

    def solve_nudged(self, problem: Matrices, roughly: bool = False) -> Solved:
        return self.solve(self.nudged(problem), roughly=roughly)

    def nudged(self, problem: Matrices) -> Matrices:
        """`problem` with the tie-breaking costs of `ties`: its nudges, or its anchors once `anchor` has been called."""
        if self._anchors is None:
            return replace(problem, cost=problem.cost + ties.nudges(self._program, problem, self._is_large))
        return replace(problem, cost=problem.cost + self._program.padded(self._anchors))

    def anchor(self, basis: Basis) -> None:
        """Make later nudged solves stay near this basis."""
        self._anchors = ties.anchors(self._program, basis)

    def basis(self, solved: Solved) -> Basis:
        """The basis of the latest solve, whose solution `solved` must be."""
        problem, basic = self._loaded, self._highs.getBasicVariables()[1]
        assert problem is not None
        columns, rows = (
            np.where(upper - value < value - lower, AT_UPPER, AT_LOWER)
            for value, lower, upper in (
                (solved.values, problem.lower, problem.upper),
                (problem.matrix @ solved.values, problem.row_lower, problem.row_upper),
            )
        )
        # HiGHS lists a basic column by its index, and a basic row as -1 - its index. A row that it lacks does not bind.
        basic_columns, basic_rows = basic[basic >= 0], self._rows[-1 - basic[basic < 0]]
        columns[basic_columns] = BASIC
        rows[basic_rows] = BASIC
        rows[self._absent] = BASIC
        column_keys, row_keys = self._program.keys()
        return Basis(Statuses.of(column_keys, columns), Statuses.of(row_keys, rows))

    def tableau_weights(self, columns: Ints) -> Iterator[tuple[int, Floats]]:
        """For each of these columns that is basic: its row of the basis inverse, as a weight on each of the program's rows."""
        assert self._loaded is not None
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return
        places = {column: place for place, column in enumerate(self._highs.getBasicVariables()[1].tolist())}
        for column in columns.tolist():
            if column in places:
                weights = np.zeros(self._loaded.row_lower.size)
                weights[self._rows] = self._highs.getBasisInverseRow(places[column])[1]
                yield column, weights

    def _load(self, problem: Matrices) -> None:
        """Pass HiGHS only what differs from the problem that it has, so that it keeps its basis."""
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
            if old.revision != problem.revision:
                self._change_coefficients(old, problem)
        if count := cost.size - columns:
            starts = np.zeros(count, np.int32)
            highs.addCols(count, cost[columns:], lower[columns:], upper[columns:], 0, starts, starts[:0], cost[:0])
        if count := problem.row_lower.size - rows:
            self._absent = np.pad(self._absent, (0, rows + count - self._absent.size))
            self._add_rows(problem, rows + np.flatnonzero(~self._absent[rows:]))
        if self.is_rough:
            self._add_rows(problem, self._due)
        self._loaded = problem

    def _change_coefficients(self, old: Matrices, problem: Matrices) -> None:
        new = problem.matrix[self._rows][:, : old.cost.size]
        rows, columns = (new != old.matrix[self._rows]).nonzero()
        if rows.size:
            for entry in zip(rows.tolist(), columns.tolist(), new[rows, columns].tolist(), strict=True):
                self._highs.changeCoeff(*entry)
            self._has_steepest_edges = False

    def _add_rows(self, problem: Matrices, rows: Ints) -> None:
        new, limits = problem.matrix[rows], (problem.row_lower[rows], problem.row_upper[rows])
        status = self._highs.addRows(rows.size, *limits, new.nnz, new.indptr, new.indices, new.data)
        if status == highspy.HighsStatus.kError:
            raise InfeasibleError("a limit or a coefficient is out of range")
        self._rows, self._absent[rows] = np.r_[self._rows, rows], False
        self._due, self._has_steepest_edges = np.setdiff1d(self._due, rows), False
