"""Small costs that break a program's ties. They only guide the solver to a basis: values and prices come from a plain solve."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.market.basis import AT_LOWER, AT_UPPER, BASIC, Basis, ranks, scattered
from solvers.market.program import Matrices, Program

_NUDGE = 1e-3  # $/MWh at most.
_JITTER, _ANCHOR = 1e-4, 0.03  # $/MWh, and at most twice that.


def nudges(program: Program, problem: Matrices, is_large: bool) -> Floats:
    """A cost, different for each, on what is free.

    Free awards have countless optimal placings, and each solve would move them behind another line. This prefers the
    same ones every time. In a large program every cost also moves a little, or the solver would stall.
    """
    keys, is_bounded = program.keys()[0], np.isfinite(problem.lower)
    costs = _NUDGE * ((problem.cost == 0) & is_bounded) * ranks(keys)
    return costs + _JITTER * is_bounded * (1 + scattered(keys)) if is_large else costs


def anchors(program: Program, basis: Basis) -> Floats:
    """A cost on leaving each bound at which `basis` has a column or a row.

    Batteries can trade places in time at no cost, so a small change sets them all moving, for many thousands of pivots.
    With these costs the solver takes the nearest solution.
    """
    problem, (columns, rows) = program.matrices(), program.keys()
    by_column = _away(basis.columns.at(columns, AT_LOWER), problem.lower, problem.upper, columns)
    by_row = _away(basis.rows.at(rows, BASIC), problem.row_lower, problem.row_upper, rows)
    costs: Floats = by_column + by_row @ problem.matrix
    return costs


def _away(statuses: Ints, lower: Floats, upper: Floats, keys: Ints) -> Floats:
    sign = 1.0 * ((statuses == AT_LOWER) & np.isfinite(lower)) - ((statuses == AT_UPPER) & np.isfinite(upper))
    return _ANCHOR * sign * (lower < upper) * (1 + scattered(keys))
