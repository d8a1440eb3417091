"""The relaxation of a large program, solved in two stages.

The first stage leaves out the rows that join intervals. Its pivots are cheap, so that is where most flow limits are
found. It passes on only a basis and those limits, from which the second stage solves the whole relaxation. So the
first cannot change the optimum.

Most inequalities never bind, and each one slows every pivot. So they are lazy: the solver is given one only when a
solution breaks it. Until then the row is said to be *waiting*.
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
    """The first stage. It ends once a round of new flow limits raises the cost by no more than the share `little`.

    AC flows are first linearised here, where solving again is cheap.
    """
    simplex, before = Simplex(f.program, None, f.effort, is_large=True), -np.inf
    simplex.leave_out(f.program.rows_named("flow_"), ignored=spans_intervals(f))
    while True:
        solved = simplex.solve_nudged(f.program.matrices())
        basis = simplex.basis(solved)
        waiting = f.when_first_secure
        has_converged = solved.objective - before <= little * abs(solved.objective)
        is_changed = taken_as_secure(f, solved.values) if has_converged else add_limits(f, solved.values)
        if not is_changed:
            return solved, basis
        # After a new linearisation, the next cost cannot be compared with this one.
        before = solved.objective if f.when_first_secure is waiting else -np.inf


def relaxation(f: Formulation, start: Basis | None) -> tuple[Simplex, Solved]:
    """The relaxation with every flow limit that it needs.

    The first stage is skipped if there is a similar run's basis to `start` from, or no network.
    """
    if not f.case.system.monitored.names:
        simplex = Simplex(f.program, start, f.effort)
        return simplex, simplex.solve(f.program.matrices())
    apart = None
    if start is None:
        apart, start = hours_apart(f)
    simplex = resumed(f, start, apart)
    simplex.last_pivots = 0.0 if apart is None else np.inf  # Adding the rows that join intervals takes many pivots.
    return simplex, settled(f, simplex, f.program.matrices)


def resumed(f: Formulation, start: Basis, apart: Solved | None = None) -> Simplex:
    """A solver that starts from the basis `start`, in which the inequalities that do not bind are left waiting.

    Those that the first stage's solution, `apart`, breaks or reaches are loaded at once.
    """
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
    """By row: whether it has variables of more than one interval."""
    matrix = f.program.matrices().matrix
    times, filled = intervals_of(f.program.keys()[0])[matrix.indices], np.diff(matrix.indptr) > 0
    spans, firsts = np.zeros(filled.size, bool), matrix.indptr[:-1][filled]
    spans[filled] = np.maximum.reduceat(times, firsts) > np.minimum.reduceat(times, firsts)
    return spans
