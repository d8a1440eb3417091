"""One small linear program for each resource, all written together. It maximises what they earn."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from solvers import interruptible
from solvers.arrays import Bools, Floats, Ints

Terms = list[tuple[Ints, ArrayLike]]  # Variables by unit and interval, each with its weights.
# Past its nodes a search takes the best schedule so far, so an amount that is explained may be understated.
_OPTIONS = {
    "output_flag": False,
    "mip_max_nodes": 200,
    "mip_rel_gap": 1e-6,
    "mip_heuristic_run_feasibility_jump": False,
}


class Separable:
    """Each variable has an `actual` value. Limits widen to admit those, so a run's relaxations carry over."""

    def __init__(self, units: int) -> None:
        self.units, self.size = units, 0
        self._variables: list[np.ndarray] = []
        self._rows: list[tuple[Ints, Ints, Floats, Floats, Floats]] = []
        self._row_count = 0

    def variable(
        self, actual: Floats, lower: ArrayLike, upper: ArrayLike, margin: ArrayLike = 0.0, binary: bool = False
    ) -> Ints:
        """The first axis is the unit. `margin` is what it earns for each one of these."""
        unit = np.arange(self.units).reshape(-1, *[1] * (actual.ndim - 1))
        parts = np.broadcast_arrays(actual, np.minimum(lower, actual), np.maximum(upper, actual), margin, binary, unit)
        self._variables.append(np.array(parts, float).reshape(len(parts), -1))
        self.size += actual.size
        return np.arange(self.size - actual.size, self.size).reshape(actual.shape)

    def limit(
        self, terms: Terms, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf, where: ArrayLike = True
    ) -> None:
        if not terms:
            return
        shape = terms[0][0].shape
        kept = np.broadcast_to(np.logical_and(where, np.isfinite(lower) | np.isfinite(upper)), shape)
        if count := int(kept.sum()):
            columns = np.concatenate([variables[kept] for variables, _ in terms])
            weights = np.concatenate([np.broadcast_to(weight, shape)[kept] for _, weight in terms])
            rows = np.tile(np.arange(self._row_count, self._row_count + count), len(terms))
            self._rows.append((rows, columns, weights, *(np.broadcast_to(x, shape)[kept] for x in (lower, upper))))
            self._row_count += count

    def columns(self) -> Floats:
        """The actual value, bounds, margin, whether it is binary, and unit of each variable."""
        self._variables = [np.hstack(self._variables)]
        return self._variables[0]

    def gains(self, values: Floats) -> Floats:
        """By unit, over the actual values."""
        actual, _, _, margin, _, unit = self.columns()
        return np.bincount(unit.astype(int), margin * (values - actual), self.units).astype(float)

    def best_unlimited(self) -> Floats:
        """Each variable at its better bound, which no schedule within the limits can beat."""
        actual, lower, upper, margin, _, _ = self.columns()
        return np.where(margin > 0, upper, np.where(margin < 0, lower, actual))

    @cached_property
    def _matrix(self) -> sparse.csc_array:
        rows, columns, weights = (np.concatenate([block[part] for block in self._rows]) for part in range(3))
        matrix = sparse.csc_array((weights, (rows, columns)), (self._row_count, self.size))
        matrix.eliminate_zeros()
        return matrix

    @cached_property
    def _room(self) -> tuple[Floats, Floats]:
        """How far each row may move from where the actual values put it."""
        activity = self._matrix @ self.columns()[0]
        lower, upper = (np.concatenate([block[part] for block in self._rows]) for part in (3, 4))
        return np.minimum(lower - activity, 0.0), np.maximum(upper - activity, 0.0)

    def best(self, units: Bools, held: Sequence[Ints] = (), whole: bool = False) -> Floats:
        """The best values for some units, with the `held` variables at their actual ones. Call it after the last limit."""
        actual, lower, upper, margin, binary, unit = self.columns()
        free = units[unit.astype(int)] & (upper > lower)
        for variables in held:
            free[variables] = False
        values = actual.copy()
        if not free.any():
            return values
        matrix = self._matrix[:, np.flatnonzero(free)]
        highs: Any = highspy.Highs()  # Its type stubs lack some of its methods.
        for option, value in _OPTIONS.items():
            highs.setOptionValue(option, value)
        # The variables are the moves from the actual values.
        costs, least, most = -margin[free], (lower - actual)[free], (upper - actual)[free]
        highs.addRows(self._row_count, *self._room, 0, np.zeros(self._row_count, np.int32), [], [])
        highs.addCols(costs.size, costs, least, most, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
        if whole and (binaries := np.flatnonzero(binary[free])).size:
            highs.changeColsIntegrality(binaries.size, binaries, np.ones(binaries.size, np.uint8))
            highs.setSolution(costs.size, np.arange(costs.size), np.zeros(costs.size))
        interruptible.run(highs)
        if not highs.getSolution().value_valid:
            # Making no move is always feasible, but presolve can say otherwise where a bound is near its tolerance.
            highs.setOptionValue("presolve", "off")
            interruptible.run(highs)
        solution = highs.getSolution()
        values[free] += solution.col_value if solution.value_valid else np.nan
        return values
