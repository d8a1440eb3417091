"""Small costs that break ties between equally good solutions.

They only guide the solver to a basis. Schedules and prices come from a later solve without them.
"""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.market.basis import AT_LOWER, AT_UPPER, BASIC, Basis, ranks, scattered
from solvers.market.program import Matrices, Program

_NUDGE = 1e-3  # $/MWh at most.
# $/MWh. Each variable gets between one and two times these.
_JITTER = 1e-4
_ANCHOR = 0.03


def nudges(program: Program, problem: Matrices, is_large: bool) -> Floats:
    """A different tiny cost on each variable that has none.

    An award that is bid at $0 can go to many units at the same cost, so each solve would move it behind another line, which
    would then need a flow limit. These costs prefer the same units every time. In a large program every other cost is
    perturbed a little too, or degeneracy would stall the solver.
    """
    keys, is_bounded = program.keys()[0], np.isfinite(problem.lower)
    costs = _NUDGE * ((problem.cost == 0) & is_bounded) * ranks(keys)
    return costs + _JITTER * is_bounded * (1 + scattered(keys)) if is_large else costs


def anchors(program: Program, basis: Basis) -> Floats:
    """A cost on moving away from each bound at which `basis` has a column or a row.

    Batteries can swap their hours of charging at no cost, so after a small change the solver may reschedule them all, in
    many thousands of pivots. With these costs it takes the optimum that is nearest to the last one.
    """
    problem, (columns, rows) = program.matrices(), program.keys()
    by_column = _away(basis.columns.at(columns, AT_LOWER), problem.lower, problem.upper, columns)
    by_row = _away(basis.rows.at(rows, BASIC), problem.row_lower, problem.row_upper, rows)
    costs: Floats = by_column + by_row @ problem.matrix
    return costs


def _away(statuses: Ints, lower: Floats, upper: Floats, keys: Ints) -> Floats:
    sign = 1.0 * ((statuses == AT_LOWER) & np.isfinite(lower)) - ((statuses == AT_UPPER) & np.isfinite(upper))
    return _ANCHOR * sign * (lower < upper) * (1 + scattered(keys))
