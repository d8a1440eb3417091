"""The pricing run. Only its duals count, so the room that it adds reaches no schedule."""

from dataclasses import replace

import numpy as np

from solvers.arrays import Bools
from solvers.market.backend import Solved
from solvers.market.formulation import Formulation
from solvers.market.program import TOLERANCE, Matrices
from solvers.market.simplex import Simplex

_TIE_BREAK_MW = 1e-5
_AT_LIMIT_MW = 1e-3


def priced(f: Formulation, simplex: Simplex, problem: Matrices, scheduled: Solved) -> Solved:
    """The pricing run's solution, from which the duals are read.

    Through a small shift factor, a little room can move many MW, as far as a limit that the schedule does not reach.
    Such a limit must have no price, so it is removed and the run is solved again.
    """
    program, repriced = f.program, f.program.relaxed_columns(scheduled.values)
    is_published, activity = program.published_rows(), problem.matrix @ scheduled.values
    clear_below = is_published & (activity > problem.row_lower + _AT_LIMIT_MW)
    clear_above = is_published & (activity < problem.row_upper - _AT_LIMIT_MW)
    lifted = np.zeros_like(is_published)
    while True:
        pricing = program.for_pricing(problem, scheduled.values, repriced)
        pricing = _without(pricing, lifted & clear_below, lifted & clear_above)
        solved = simplex.solve(pricing) if repriced.any() or lifted.any() else scheduled
        solved = _base_scenario_first(f, simplex, pricing, solved)
        more = program.outpriced_columns(problem, solved.duals) & ~repriced
        unreached = (clear_below & (solved.duals > TOLERANCE)) | (clear_above & (solved.duals < -TOLERANCE))
        if not more.any() and not (unreached & ~lifted).any():
            return solved
        repriced, lifted = repriced | more, lifted | unreached


def _without(problem: Matrices, lower: Bools, upper: Bools) -> Matrices:
    return replace(
        problem,
        row_lower=np.where(lower, -np.inf, problem.row_lower),
        row_upper=np.where(upper, np.inf, problem.row_upper),
    )


def _base_scenario_first(f: Formulation, simplex: Simplex, problem: Matrices, solved: Solved) -> Solved:
    """Where a limit binds both as scheduled and as deployed, many splits of its shadow price are optimal.

    This takes the one that leaves least to the rows that yield, so that they price only what they cause.
    The basis found with a little more room in them stays optimal once the room is taken away.
    """
    room = _TIE_BREAK_MW * f.program.rows_of(block for block in f.program.blocks if block.yields)
    if not solved.duals[room > 0].any():
        return solved
    simplex.solve(replace(problem, row_lower=problem.row_lower - room, row_upper=problem.row_upper + room))
    return simplex.solve(problem)
