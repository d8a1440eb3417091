"""Names for the array types that the solvers exchange, and a helper for short ones."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Complexes = NDArray[np.complex128]


def rises(values: Floats, first: Floats | float = 0.0) -> Floats:
    """Each value less the one before it on the last axis, from `first`. On a short array, `np.diff` is ten times as slow."""
    steps = values - first
    steps[..., 1:] = values[..., 1:] - values[..., :-1]
    return steps
