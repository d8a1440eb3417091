"""A large relaxation, reached through easier ones that each start from the basis of the one before.

1. With the hours apart a pivot is cheap, so that is where most flow limits are found.
2. The rows that carry stored energy from hour to hour come back.
3. Then those of commitment and ramp.

In the last two a flow row has only its larger shift factors, and the rest of the flow stays as it last was. All three
give only a basis and limits. The program itself is solved last, so none of this can change its optimum.
"""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy import sparse

from solvers.arrays import Bools, Floats
from solvers.market.backend import Solved
from solvers.market.basis import BASIC, Basis, intervals_of
from solvers.market.formulation import Formulation
from solvers.market.program import TOLERANCE, Matrices
from solvers.market.refining import add_limits, with_limits
from solvers.market.simplex import Simplex

_ENERGY_ROWS = ("state_of_charge", "charge_", "daily_energy")
_SMALL_FACTOR = 0.01
_SETTLED = 1e-5  # Of the objective. A stage ends after a round of limits that adds less.


def hours_apart(f: Formulation, settled: float = _SETTLED) -> tuple[Solved, Basis]:
    return _stage(f, None, _spans_intervals(f), None, settled)


def relaxation(f: Formulation, start: Basis | None) -> tuple[Simplex, Solved]:
    """With every flow limit that it needs. Stages are no help after a similar run's basis, or with no network."""
    if not f.case.system.monitored.names:
        simplex = Simplex(f.program, start, f.effort)
        return simplex, simplex.solve(f.program.matrices())
    if start is None:
        solved, start = hours_apart(f)
        spanning = _spans_intervals(f)
        energy = spanning & f.program.rows_named(*_ENERGY_ROWS)
        for ignored in (spanning & ~energy, energy & False) if energy.any() else (energy,):
            solved, start = _stage(f, start, ignored, solved.values, _SETTLED)
    simplex = _from_basis(f, start)
    with_limits(f, simplex.solve_nudged)
    return simplex, with_limits(f, simplex.solve)


def _from_basis(
    f: Formulation, start: Basis | None, ignored: Bools | None = None, last: Floats | None = None
) -> Simplex:
    """Most inequalities never bind, and each makes every pivot dearer. So they wait until a solution breaks them.

    That is not so for those that bind in the basis, or that the `last` solution breaks already.
    """
    simplex, waiting = Simplex(f.program, start, f.effort, is_large=True), f.program.rows_named("flow_")
    if start:
        problem = f.program.matrices()
        waiting = (problem.row_lower < problem.row_upper) & (start.rows.at(f.program.keys()[1], BASIC) == BASIC)
        if last is not None:
            activity = problem.matrix @ f.program.padded(last)
            waiting &= (activity > problem.row_lower - TOLERANCE) & (activity < problem.row_upper + TOLERANCE)
    simplex.leave_out(waiting, ignored)
    return simplex


def _stage(
    f: Formulation, start: Basis | None, ignored: Bools, last: Floats | None, settled: float
) -> tuple[Solved, Basis]:
    simplex, before = _from_basis(f, start, ignored, last), -np.inf
    problem = f.program.matrices if last is None else partial(_thinned, f, last)
    while True:
        solved = simplex.solve_nudged(problem())
        if solved.objective - before <= settled * abs(solved.objective):
            return solved, simplex.basis(solved)
        basis, before = simplex.basis(solved), solved.objective
        if not add_limits(f, solved.values):
            return solved, basis


def _thinned(f: Formulation, values: Floats) -> Matrices:
    problem = f.program.matrices()
    full = problem.matrix
    small = np.repeat(f.program.rows_named("flow_"), np.diff(full.indptr)) & (np.abs(full.data) < _SMALL_FACTOR)
    dropped, kept = (
        sparse.csr_array((full.data * which, full.indices, full.indptr), full.shape, copy=True)
        for which in (small, ~small)
    )
    kept.eliminate_zeros()
    held = dropped @ f.program.padded(values)
    return replace(problem, matrix=kept, row_lower=problem.row_lower - held, row_upper=problem.row_upper - held)


def _spans_intervals(f: Formulation) -> Bools:
    matrix = f.program.matrices().matrix
    times, filled = intervals_of(f.program.keys()[0])[matrix.indices], np.diff(matrix.indptr) > 0
    spans, firsts = np.zeros(filled.size, bool), matrix.indptr[:-1][filled]
    spans[filled] = np.maximum.reduceat(times, firsts) > np.minimum.reduceat(times, firsts)
    return spans
