"""The passes over a window's samples that take most of a calibrated fit, compiled with numba."""

import numpy as np
from numba import njit

from solvers.arrays import Floats, Ints

_compiled = njit(cache=True, nogil=True, error_model="numpy")


@_compiled
def products_by_cell(left: Floats, right: Floats, cell: Ints, cells: int) -> Floats:
    """For each cell, the sum over its samples of the outer product of their rows in `left` and `right`."""
    sums = np.zeros((cells, left.shape[1], right.shape[1]))
    for sample in range(cell.size):
        for i in range(left.shape[1]):
            for j in range(right.shape[1]):
                sums[cell[sample], i, j] += left[sample, i] * right[sample, j]
    return sums


@_compiled
def weighted_quantiles(ordered: Floats, weights: Floats, hour: Ints, nearness: Floats, grid: Floats) -> Floats:
    """By hour and percentile. A value weighs its own weight times its hour's nearness, and stands at the middle of that.

    Between values it is linear, and beyond the first or the last it is that value.
    """
    hours = len(nearness)
    totals, middles = np.zeros(hours), np.empty((ordered.size, hours))
    for sample in range(ordered.size):
        near, own = nearness[hour[sample]], weights[sample]
        for h in range(hours):
            totals[h] += near[h] * own
            middles[sample, h] = totals[h] - near[h] * own / 2
    found = np.empty((hours, grid.size))
    for h in range(hours):
        for g in range(grid.size):
            wanted = grid[g] * totals[h]
            below, above = -1, ordered.size
            while above - below > 1:
                halfway = (below + above) // 2
                below, above = (halfway, above) if middles[halfway, h] <= wanted else (below, halfway)
            if below < 0 or above == ordered.size:
                found[h, g] = ordered[max(below, 0)]
            else:
                slope = (ordered[above] - ordered[below]) / (middles[above, h] - middles[below, h])
                found[h, g] = slope * (wanted - middles[below, h]) + ordered[below]
    return found
