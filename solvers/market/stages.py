"""A large relaxation, reached through an easier one.

With the hours apart a pivot is cheap, so that is where most flow limits are found. It gives only a basis and limits,
and the program itself is solved from those. So it cannot change the optimum.

Most inequalities never bind, and each makes every pivot dearer. So they wait until a solution breaks them.
"""

import numpy as np

from solvers.arrays import Bools
from solvers.market.backend import Solved
from solvers.market.basis import BASIC, Basis, intervals_of
from solvers.market.formulation import Formulation
from solvers.market.program import TOLERANCE
from solvers.market.refining import add_limits, settled, taken_as_secure
from solvers.market.simplex import Simplex

_LITTLE = 1e-5  # Of the objective.


def hours_apart(f: Formulation, little: float = _LITTLE) -> tuple[Solved, Basis]:
    """It ends after a round of limits that adds only a `little`. AC flows are first linearised here, where that is cheap."""
    simplex, before = Simplex(f.program, None, f.effort, is_large=True), -np.inf
    simplex.leave_out(f.program.rows_named("flow_"), ignored=spans_intervals(f))
    while True:
        solved = simplex.solve_nudged(f.program.matrices())
        basis = simplex.basis(solved)
        waiting = f.when_first_secure
        change = taken_as_secure if solved.objective - before <= little * abs(solved.objective) else add_limits
        if not change(f, solved.values):
            return solved, basis
        before = solved.objective if f.when_first_secure is waiting else -np.inf


def relaxation(f: Formulation, start: Basis | None) -> tuple[Simplex, Solved]:
    """With every flow limit that it needs. The easier one is no help after a similar run's basis, or with no network."""
    if not f.case.system.monitored.names:
        simplex = Simplex(f.program, start, f.effort)
        return simplex, simplex.solve(f.program.matrices())
    apart = None
    if start is None:
        apart, start = hours_apart(f)
    simplex = resumed(f, start, apart)
    simplex.last_pivots = 0.0 if apart is None else np.inf  # Joining the hours is a long run.
    return simplex, settled(f, simplex, f.program.matrices)


def resumed(f: Formulation, start: Basis, apart: Solved | None = None) -> Simplex:
    """The inequalities that do not bind in `start` wait, unless the solution with the hours `apart` breaks them."""
    problem = f.program.matrices()
    waiting = (problem.row_lower < problem.row_upper) & (start.rows.at(f.program.keys()[1], BASIC) == BASIC)
    if apart is not None:
        activity = problem.matrix @ f.program.padded(apart.values)
        waiting &= (activity > problem.row_lower - TOLERANCE) & (activity < problem.row_upper + TOLERANCE)
    simplex = Simplex(f.program, start, f.effort, is_large=True)
    simplex.leave_out(waiting)
    simplex.anchor(start)
    return simplex


def spans_intervals(f: Formulation) -> Bools:
    matrix = f.program.matrices().matrix
    times, filled = intervals_of(f.program.keys()[0])[matrix.indices], np.diff(matrix.indptr) > 0
    spans, firsts = np.zeros(filled.size, bool), matrix.indptr[:-1][filled]
    spans[filled] = np.maximum.reduceat(times, firsts) > np.minimum.reduceat(times, firsts)
    return spans
