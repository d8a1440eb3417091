"""Exact quadratic quantile regression by a simplex walk, compiled with numba.

An optimal parabola passes through three sample points with distinct x: the basis. A pivot frees
one of the three and slides the parabola to the point where the loss stops falling. The optimum at
one percentile is a few pivots from the next one's, so a whole grid costs little more than one fit.

Ties would let such a walk cycle. It therefore runs on y plus a tiny fixed jitter, under which
every pivot lowers the loss. Whether a basis has feasible duals does not depend on y, so the
duality gap on the true y certifies the result, and the coefficients come from the true y.
"""

import numpy as np
from numba import njit

from solvers.arrays import Floats, Ints

# Sums may be reordered so that the passes over the sample vectorise.
_compiled = njit(cache=True, nogil=True, error_model="numpy", fastmath={"reassoc", "nsz"})
_strict = njit(cache=True, nogil=True, error_model="numpy")

# Jitter sizes relative to max|y|, in the order tried. The small one closes a gap that the first
# left open; the large ones outweigh rounding error where the x are nearly equal.
_JITTERS = (1e-10, 1e-13, 1e-8, 1e-6)
_GAP_TOLERANCE = 1e-11
_DUAL_TOLERANCE = 1e-10
_BLOCK = 256


@_strict
def _newton_form(x: Floats, y: Floats, basis: Ints) -> tuple[float, float, float]:
    """Divided differences of the parabola through the basis."""
    i, j, k = basis[0], basis[1], basis[2]
    slope = (y[j] - y[i]) / (x[j] - x[i])
    curvature = ((y[k] - y[j]) / (x[k] - x[j]) - slope) / (x[k] - x[i])
    return y[i], slope, curvature


@_strict
def _residuals(x: Floats, y: Floats, basis: Ints, out: Floats) -> None:
    level, slope, curvature = _newton_form(x, y, basis)
    x0, x1 = x[basis[0]], x[basis[1]]
    for i in range(x.size):
        out[i] = (y[i] - level) - (x[i] - x0) * (slope + curvature * (x[i] - x1))
    for j in range(3):
        out[basis[j]] = 0.0


@_compiled
def _steepest_edge(x: Floats, r: Floats, basis: Ints, p: float) -> tuple[int, float, float]:
    """The basis slot to free, the way to move there, and how fast the loss then falls."""
    x0, x1, x2 = x[basis[0]], x[basis[1]], x[basis[2]]
    s0 = s1 = s2 = 0.0
    for i in range(x.size):
        weight = p - 1.0 if r[i] < 0.0 else p
        d0, d1, d2 = x[i] - x0, x[i] - x1, x[i] - x2
        s0 += weight * d1 * d2
        s1 += weight * d0 * d2
        s2 += weight * d0 * d1
    pulls = (s0 / ((x0 - x1) * (x0 - x2)), s1 / ((x1 - x0) * (x1 - x2)), s2 / ((x2 - x0) * (x2 - x1)))
    slot, way, rate = -1, 0.0, _DUAL_TOLERANCE
    for j in range(3):
        # The sum counts the basis point itself as lying above, so the optimum is 0 <= pull <= 1.
        if pulls[j] - 1.0 > rate:
            slot, way, rate = j, 1.0, pulls[j] - 1.0
        elif -pulls[j] > rate:
            slot, way, rate = j, -1.0, -pulls[j]
    return slot, way, rate


@_strict
def _entering_point(x: Floats, r: Floats, basis: Ints, slot: int, way: float, rate: float, nearness: Floats) -> int:
    """Cross points in the order that the moving parabola meets them, until the loss turns."""
    xa, xb, xj = x[basis[(slot + 1) % 3]], x[basis[(slot + 2) % 3]], x[basis[slot]]
    scale = way / ((xj - xa) * (xj - xb))
    for i in range(x.size):
        # A zero residual counts as above the parabola, as it does in _steepest_edge.
        value = scale * (x[i] - xa) * (x[i] - xb) / (r[i] + 1e-200)
        nearness[i] = value if value > 0.0 else 0.0
    nearness[basis[slot]] = 0.0
    # Non-negative floats order like their bits. With the index packed into the low bits, the
    # search for the nearest point is one integer maximum, which vectorises.
    bits = nearness.view(np.int64)
    mask = 1
    while mask < x.size:
        mask = 2 * mask + 1
    # A larger sample has more points to cross, so each block keeps its nearest, or the time would grow as the square.
    nearest = np.empty((x.size - 1) // _BLOCK + 1, np.int64)
    for block in range(nearest.size):
        nearest[block] = _nearest_in(bits, mask, block)
    entering = -1
    while rate > 0.0:
        best = 0
        for block in range(nearest.size):
            best = max(best, nearest[block])
        if best <= mask:
            break
        entering = best & mask
        rate -= abs(scale * (x[entering] - xa) * (x[entering] - xb))
        nearness[entering] = 0.0
        nearest[entering // _BLOCK] = _nearest_in(bits, mask, entering // _BLOCK)
    return entering


@_strict
def _nearest_in(bits: Ints, mask: int, block: int) -> int:
    first, best = block * _BLOCK, 0
    own = bits[first : first + _BLOCK]
    for i in range(own.size):
        best = max(best, (own[i] & ~mask) | (first + i))
    return best


@_compiled
def _gap_and_loss(r: Floats, jittered_r: Floats, p: float) -> tuple[float, float]:
    gap = loss = 0.0
    for i in range(r.size):
        gap += abs(r[i]) if (r[i] < 0.0) != (jittered_r[i] < 0.0) else 0.0
        loss += r[i] * (p - 1.0 if r[i] < 0.0 else p)
    return gap, loss


@_strict
def _descend(x: Floats, y: Floats, basis: Ints, p: float, r: Floats, scratch: Floats) -> bool:
    """Pivot `basis` to the optimum, leaving its residuals in `r`. False if rounding prevents it."""
    for _ in range(200 + x.size):
        _residuals(x, y, basis, r)
        slot, way, rate = _steepest_edge(x, r, basis, p)
        if slot < 0:
            return True
        entering = _entering_point(x, r, basis, slot, way, rate, scratch)
        if entering < 0:
            return False
        basis[slot] = entering
    return False


@_strict
def _start(x: Floats, basis: Ints) -> bool:
    """Pick the two ends and the point nearest their middle. False without three distinct x."""
    low, high = np.argmin(x), np.argmax(x)
    middle, widest = -1, 0.0
    for i in range(x.size):
        room = min(x[i] - x[low], x[high] - x[i])
        if room > widest:
            middle, widest = i, room
    basis[0], basis[1], basis[2] = low, high, middle
    return middle >= 0


@_strict
def _is_basis(x: Floats, basis: Ints) -> bool:
    x0, x1, x2 = x[basis[0]], x[basis[1]], x[basis[2]]
    return bool(basis[2] >= 0 and x0 != x1 and x1 != x2 and x0 != x2)


@_strict
def walk(xs: Floats, y: Floats, percentiles: Floats, jitter: Floats, out: Floats) -> int:
    """Fill `out[g]` with the optimal (a, b, c) at each percentile.

    `xs` has one row for all percentiles, or one for each. Where a row has fewer than three
    distinct values, `out` is left as it is. Returns the index of a percentile at which no optimum
    was reached, or -1.
    """
    size = max(y.max(), -y.min(), 1e-100)
    ys = np.empty((len(_JITTERS), y.size))
    for attempt in range(len(_JITTERS)):
        for i in range(y.size):
            ys[attempt, i] = y[i] + _JITTERS[attempt] * size * jitter[i]
    r, scratch = np.empty(y.size), np.empty(y.size)
    basis, best = np.full(3, -1, np.int64), np.empty(3, np.int64)
    for g in range(percentiles.size):
        x, p = xs[g % xs.shape[0]], percentiles[g]
        if not _is_basis(x, basis) and not _start(x, basis):
            continue
        best_loss = np.inf
        for attempt in range(len(_JITTERS)):
            if not _descend(x, ys[attempt], basis, p, r, scratch):
                _start(x, basis)
                continue
            _residuals(x, y, basis, scratch)
            gap, loss = _gap_and_loss(scratch, r, p)
            if loss < best_loss:
                best_loss = loss
                best[0], best[1], best[2] = basis[0], basis[1], basis[2]
            if gap <= _GAP_TOLERANCE * loss + 1e-16 * size * y.size:
                break
        if best_loss == np.inf:
            return g
        level, slope, curvature = _newton_form(x, y, best)
        x0, x1 = x[best[0]], x[best[1]]
        out[g, 0] = curvature
        out[g, 1] = slope - curvature * (x0 + x1)
        out[g, 2] = level - slope * x0 + curvature * x0 * x1
    return -1
