"""The mixed-integer search, through OR-Tools' MathOpt. Prices come from `simplex`, which says why."""

import re
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial

import numpy as np
from ortools.math_opt import model_parameters_pb2, model_pb2, parameters_pb2, result_pb2

from flexramp.vocabulary.errors import FlexrampError
from solvers.arrays import Bools, Floats
from solvers.market import searcher
from solvers.market.effort import Effort
from solvers.market.program import Matrices

_TYPES = {
    "highs": parameters_pb2.SOLVER_TYPE_HIGHS,
    "scip": parameters_pb2.SOLVER_TYPE_GSCIP,
    "gurobi": parameters_pb2.SOLVER_TYPE_GUROBI,
    "xpress": parameters_pb2.SOLVER_TYPE_XPRESS,
}
_NO_SOLUTION = {result_pb2.TERMINATION_REASON_INFEASIBLE, result_pb2.TERMINATION_REASON_INFEASIBLE_OR_UNBOUNDED}
_STRICT_TOLERANCE = 1e-9  # HiGHS's own is 1e-6.
# Every solver's log has lines with its best solution and its bound, in either order, and then the gap.
_PROGRESS = re.compile(r".*[\s|](-?\d[\d.e+-]*)[\s|]+(-?\d[\d.e+-]*)[\s|]+(?:[\d.]+%|Large)")
# For each entry of the matrix, with a row counted as fifteen.
_LOADING_WORK, _PIVOT_WORK, _NODE_WORK, _ROOT_WORK = 1e-6, 5e-9, 3e-7, 4e-5
_MOST_NODES = 2**31 - 1
_FEW_NODES = 100  # A restart runs the heuristics again, which takes far longer than so few nodes.
# With few integers, plain branching finishes in half the time that these take to set up.
_FEW_INTEGERS = 400
_SKIPPED_WHEN_FEW = (
    "mip_allow_restart",
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_root_reduced_cost",
)


@dataclass(frozen=True)
class Solved:
    """`bound` is the least that any solution could cost."""

    values: Floats
    duals: Floats
    objective: float
    bound: float
    timed_out: bool = False


class InfeasibleError(FlexrampError):
    def __init__(self, verdict: str) -> None:
        super().__init__(f"the market has no solution (the solver says: {verdict})")
        self.is_proved = verdict == "infeasible"


def fixing(problem: Matrices, where: Bools, values: Floats) -> Matrices:
    """`problem` with the columns `where` fixed at their `values`, rounded to whole numbers."""
    whole = np.clip(np.rint(values), problem.lower, problem.upper)
    lower, upper = np.where(where, whole, problem.lower), np.where(where, whole, problem.upper)
    return replace(problem, lower=lower, upper=upper, integer=problem.integer & ~where)


def root_work(problem: Matrices) -> float:
    """Roughly the work at the root node of a large program's search. A limit on nodes cannot cut that short."""
    return _ROOT_WORK * _entries(problem)


def nodes_within(problem: Matrices, work: float) -> int:
    return int(np.clip(work / (_NODE_WORK * _entries(problem)), 1, _MOST_NODES))


def _entries(problem: Matrices) -> int:
    return int(max(problem.matrix.nnz + 15 * problem.row_lower.size, 1))


def solve(
    problem: Matrices,
    absolute_gap: float = 0.0,
    seconds: float | None = None,
    hint: Floats | None = None,
    nodes: int | None = None,
    effort: Effort | None = None,
    *,
    is_trial: bool = False,
) -> Solved:
    """The optimum, with no duals; or the best solution found in `seconds`, or in that many `nodes` of the search.

    HiGHS can call a feasible program infeasible where a bound is near its tolerance. So that verdict is checked, without
    presolve and at a stricter tolerance. A trial is spared the check: it is one of several, and often truly infeasible.
    """
    effort = effort or Effort()
    name = effort.solver.name
    parameters, extras = parameters_pb2.SolveParametersProto(), model_parameters_pb2.ModelSolveParametersProto()
    extras.reduced_costs_filter.filter_by_ids = extras.dual_values_filter.filter_by_ids = True
    if problem.integer.any():
        parameters.relative_gap_tolerance, parameters.absolute_gap_tolerance = 0.0, absolute_gap
        if name == "highs" and problem.integer.sum() <= _FEW_INTEGERS:
            parameters.highs.bool_options.update(dict.fromkeys(_SKIPPED_WHEN_FEW, False))
            parameters.highs.int_options["mip_pscost_minreliable"] = 0
        if seconds is not None and np.isfinite(seconds):
            parameters.time_limit.FromTimedelta(timedelta(seconds=seconds))
        if nodes is not None:
            parameters.node_limit = nodes
            if name == "highs" and nodes <= _FEW_NODES:
                parameters.highs.bool_options["mip_allow_restart"] = False
        if hint is not None:
            start = extras.solution_hints.add().variable_values
            start.ids.extend(range(hint.size))
            start.values.extend(np.clip(hint, problem.lower, problem.upper).tolist())
    result = _result(problem, parameters, extras, effort)
    if name == "highs" and not is_trial and result.termination.reason in _NO_SOLUTION:
        parameters.presolve = parameters_pb2.EMPHASIS_OFF
        parameters.highs.double_options["mip_feasibility_tolerance"] = _STRICT_TOLERANCE
        result = _result(problem, parameters, extras, effort)
    reason = result.termination.reason
    if reason not in {result_pb2.TERMINATION_REASON_OPTIMAL, result_pb2.TERMINATION_REASON_FEASIBLE}:
        words = result_pb2.TerminationReasonProto.Name(reason).removeprefix("TERMINATION_REASON_").lower()
        raise InfeasibleError(words.replace("_", " "))
    best = result.solutions[0]
    return Solved(
        np.array(best.primal_solution.variable_values.values)[: problem.cost.size],
        np.zeros(0),
        best.primal_solution.objective_value,
        result.termination.objective_bounds.dual_bound,
        reason == result_pb2.TERMINATION_REASON_FEASIBLE,
    )


def _result(
    problem: Matrices,
    parameters: parameters_pb2.SolveParametersProto,
    extras: model_parameters_pb2.ModelSolveParametersProto,
    effort: Effort,
) -> result_pb2.SolveResultProto:
    """One search, whose work is charged to `effort`."""
    name = effort.solver.name
    try:
        result = _searched(_model(problem), parameters, extras, effort)
    except searcher.SearchError as error:
        hint_of_cause = "" if name in {"highs", "scip"} else "; solver.name needs it to be installed and licensed"
        raise FlexrampError(f"the solver {name} failed: {error}{hint_of_cause}") from error
    steps = max(_PIVOT_WORK * result.solve_stats.simplex_iterations, _NODE_WORK * result.solve_stats.node_count)
    effort.spend(_entries(problem) * (_LOADING_WORK + steps))
    return result


def _searched(
    model: model_pb2.ModelProto,
    parameters: parameters_pb2.SolveParametersProto,
    extras: model_parameters_pb2.ModelSolveParametersProto,
    effort: Effort,
) -> result_pb2.SolveResultProto:
    """HiGHS can give a dual ray beside a linear program's optimum, which MathOpt refuses.

    It gives none for a mixed-integer program, so that one is solved again with one more column: an integer fixed at zero.
    """
    search = partial(searcher.search, model, parameters, extras, _TYPES[effort.solver.name], partial(_follow, effort))
    try:
        return search()
    except searcher.SearchError as error:
        if "feasible solution and dual ray" not in str(error):
            raise
    variables = model.variables
    variables.ids.append(len(variables.ids))
    variables.lower_bounds.append(0.0)
    variables.upper_bounds.append(0.0)
    variables.integers.append(True)
    return search()


def _follow(effort: Effort, lines: list[str]) -> None:
    for line in lines:
        effort.log(line + "\n")
        if effort.searches_all and "inf" not in line.lower() and (found := _PROGRESS.match(line)):
            effort.gap = min(effort.gap, abs(float(found[1]) - float(found[2])))
    effort.report("searching")


def _model(problem: Matrices) -> model_pb2.ModelProto:
    model = model_pb2.ModelProto()
    variables, rows, terms = model.variables, model.linear_constraints, model.linear_constraint_matrix
    variables.ids.extend(range(problem.cost.size))
    variables.lower_bounds.extend(problem.lower.tolist())
    variables.upper_bounds.extend(problem.upper.tolist())
    variables.integers.extend(problem.integer.tolist())
    costed = np.flatnonzero(problem.cost)
    model.objective.linear_coefficients.ids.extend(costed.tolist())
    model.objective.linear_coefficients.values.extend(problem.cost[costed].tolist())
    rows.ids.extend(range(problem.row_lower.size))
    rows.lower_bounds.extend(problem.row_lower.tolist())
    rows.upper_bounds.extend(problem.row_upper.tolist())
    problem.matrix.sum_duplicates()
    entries = problem.matrix.tocoo()
    kept = np.abs(entries.data) > 1e-9  # HiGHS would drop the rest with a warning.
    terms.row_ids.extend(entries.row[kept].tolist())
    terms.column_ids.extend(entries.col[kept].tolist())
    terms.coefficients.extend(entries.data[kept].tolist())
    return model
