"""Gomory's mixed-integer cuts: inequalities that every whole solution keeps, and a relaxation's solution breaks.

Any weighted sum of the rows is an equation among the columns and the rows' own values. Measure each of those from its
nearer bound, as t >= 0, and divide by the coefficient of one integer x:

    x + Σ a t = b

With f0 the fraction of b, and f that of each a, x can be whole only if

    Σ g t >= 1,  where g = min(f / f0, (1 - f) / (1 - f0)) for an integer t, and max(a / f0, -a / (1 - f0)) for any other.

The weights that the simplex gives for x leave only terms whose t is 0, so its solution breaks this by 1. The cut holds
whatever the weights are, so an inaccurate basis can make it useless but not wrong.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from solvers.arrays import Floats
from solvers.market.program import Matrices

LEAST_FRACTION = 0.02  # Nearer to a whole number, the division by f0 magnifies rounding errors.
_FARTHEST = 1e5  # How far a column with no bound is taken to move at most. It bears only on coefficients near zero.
_NO_WEIGHT = 1e-11
_LEAST_COEFFICIENT, _GREATEST_COEFFICIENT = 1e-8, 1e5
_GIVEN_UP = 0.05  # Of the 1 by which the solution breaks a cut, to be rid of its smallest terms.


@dataclass(frozen=True)
class Cut:
    """coefficients · columns >= least."""

    coefficients: sparse.csr_array
    least: float


class Cutter:
    """Makes the cuts of one solution. Its arrays have the columns first, and then the rows' values."""

    def __init__(self, problem: Matrices, values: Floats) -> None:
        self._matrix, self._values = problem.matrix, values
        at = np.r_[values, problem.matrix @ values]
        lower, upper = np.r_[problem.lower, problem.row_lower], np.r_[problem.upper, problem.row_upper]
        self._lower = np.where(np.isfinite(lower), lower, at - _FARTHEST)
        self._upper = np.where(np.isfinite(upper), upper, at + _FARTHEST)
        is_high = self._upper - at < at - self._lower
        self._bound, self._sign = np.where(is_high, self._upper, self._lower), np.where(is_high, -1.0, 1.0)
        self._is_integer = np.pad(problem.integer, (0, problem.row_lower.size)) & (self._bound == np.rint(self._bound))

    def cut(self, column: int, weights: Floats) -> Cut | None:
        """The cut for an integer `column`, from the rows' `weights`. None if it would be unsafe or of no use."""
        rows, columns = np.flatnonzero(np.abs(weights) > _NO_WEIGHT), self._values.size
        summed, equation = self._matrix[rows], np.zeros(self._bound.size)
        equation[:columns], equation[columns + rows] = weights[rows] @ summed, -weights[rows]
        if equation[column] == 0:
            return None
        equation /= equation[column]
        equation[column] = 0.0
        f0 = -float(equation @ self._bound) % 1
        if min(f0, 1 - f0) < LEAST_FRACTION:
            return None
        terms = np.flatnonzero((equation != 0) & (self._lower < self._upper))
        a = equation[terms] * self._sign[terms]
        f = a % 1
        g = np.where(self._is_integer[terms], np.minimum(f / f0, (1 - f) / (1 - f0)), np.maximum(a / f0, -a / (1 - f0)))
        signed = np.zeros_like(equation)
        signed[terms] = g * self._sign[terms]
        return self._thinned(signed[:columns] + signed[columns + rows] @ summed, 1 + float(signed @ self._bound))

    def _thinned(self, coefficients: Floats, least: float) -> Cut | None:
        """Each of the smallest terms is taken at its greatest, and moved to the other side."""
        used = np.flatnonzero(coefficients)
        ends = coefficients[used] * self._lower[used], coefficients[used] * self._upper[used]
        swings = np.abs(ends[1] - ends[0])
        order = np.argsort(swings, kind="stable")
        dropped = np.abs(coefficients[used]) < _LEAST_COEFFICIENT
        dropped[order[np.cumsum(swings[order]) < _GIVEN_UP]] = True
        least -= float(np.maximum(*ends)[dropped].sum())
        kept = used[~dropped]
        is_broken = coefficients[kept] @ self._values[kept] < least - _GIVEN_UP
        if not kept.size or not is_broken or np.abs(coefficients[kept]).max() > _GREATEST_COEFFICIENT:
            return None
        return Cut(sparse.csr_array((coefficients[kept], kept, [0, kept.size]), (1, coefficients.size)), least)


def with_cuts(problem: Matrices, cuts: list[Cut]) -> Matrices:
    return replace(
        problem,
        matrix=sparse.vstack([problem.matrix, *(cut.coefficients for cut in cuts)], "csr"),
        row_lower=np.r_[problem.row_lower, [cut.least for cut in cuts]],
        row_upper=np.r_[problem.row_upper, np.full(len(cuts), np.inf)],
    )
