"""The zero percentile and both kinds of demand curve, for one interval's quantiles."""

import numpy as np

from flexramp.settings import UncertaintySettings
from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats, rises
from solvers.uncertainty.requirement import sizing_percentile

_NARROWEST_MW = 1e-6


def zero_percentile(grid: Floats, quantiles: Floats) -> float:
    """Where the quantile changes sign, searching outward from the median: FRPRE-BRQ086 to 088.

    Separately fitted quantiles can cross zero more than once. The search goes first the way that
    leads towards zero (down from a positive median), then the other way.
    """
    middle = grid.size // 2
    signs = np.sign(quantiles)
    if signs[middle] == 0:
        return float(grid[middle])
    others = np.flatnonzero(signs != signs[middle])
    if others.size == 0:
        return float(grid[np.argmin(np.abs(quantiles))])
    below, above = others[others < middle], others[others > middle]
    go_down = below.size > 0 and (signs[middle] > 0 or above.size == 0)
    left = below[-1] if go_down else above[0] - 1
    share = quantiles[left] / (quantiles[left] - quantiles[left + 1])
    return float(grid[left] + share * (grid[left + 1] - grid[left]))


def demand_curve(
    grid: Floats, quantiles: Floats, zero: float, direction: Direction, settings: UncertaintySettings
) -> tuple[Floats, Floats]:
    """Where each segment ends (positive MW, rising) and its price (positive, never rising)."""
    up = direction is Direction.UP
    end, count = sizing_percentile(direction, settings), settings.curve_segments
    if settings.curve == "percentile_steps":
        percentiles, probabilities = _percentile_steps(grid, zero, end, count)
    else:
        percentiles, probabilities = _tail_probability(zero, end, count, direction)
    cost, cap = (
        (settings.price_ceiling, settings.price_cap_up) if up else (-settings.price_floor, settings.price_cap_down)
    )
    quantities = direction.sign * np.interp(percentiles, grid, quantiles)
    # A segment that spans no percentiles has no quantity of its own.
    spans = direction.sign * rises(percentiles, zero) > 1e-12
    return monotone(quantities[spans], np.minimum(probabilities * cost, cap)[spans])


def _percentile_steps(grid: Floats, zero: float, end: float, count: int) -> tuple[Floats, Floats]:
    """FRPRE-BRQ089 to 094: steps of n, n - 1, ... 1 times delta, each moved to the nearest grid point."""
    delta = 2 * (end - zero) / (count * (count + 1))
    exact = zero + delta * np.arange(count, 0, -1).cumsum()
    snapped = grid[np.abs(exact[:, np.newaxis] - grid).argmin(axis=1)]
    return snapped, np.abs(rises(snapped, zero)).round(12)


def _tail_probability(zero: float, end: float, count: int, direction: Direction) -> tuple[Floats, Floats]:
    """DAME-BRQ-02320: equal steps, each priced at the chance that the error passes its start."""
    edges = np.linspace(zero, end, count + 1)
    return edges[1:], 1 - edges[:-1] if direction is Direction.UP else edges[:-1]


def monotone(quantities: Floats, prices: Floats) -> tuple[Floats, Floats]:
    """Sort the quantities, drop empty segments, and let no price rise: FRPDY-BRQ070 to 073."""
    quantities = np.sort(np.maximum(quantities, 0.0))
    filled = rises(quantities) > _NARROWEST_MW
    return quantities[filled], np.minimum.accumulate(prices[filled])
