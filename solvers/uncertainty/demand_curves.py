"""The zero percentile and both kinds of demand curve, from quantiles with a row for each interval."""

import numpy as np

from flexramp.settings import UncertaintySettings
from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats, Ints, rises
from solvers.uncertainty.requirement import sizing_percentile

Curve = tuple[Floats, Floats]  # Where each segment ends (positive MW, rising) and its price (positive, never rising).
_NARROWEST_MW = 1e-6


def zero_percentiles(grid: Floats, quantiles: Floats) -> Floats:
    """Where each row's quantile changes sign, searching outward from the median: FRPRE-BRQ086 to 088.

    Separately fitted quantiles can cross zero more than once. The search goes first the way that
    leads towards zero (down from a positive median), then the other way.
    """
    middle, rows = grid.size // 2, np.arange(len(quantiles))
    signs = np.sign(quantiles)
    median_sign = signs[:, middle]
    differs = signs != median_sign[:, np.newaxis]
    below, above = differs[:, middle::-1], differs[:, middle:]  # Both run outward.
    is_below, is_above = below.any(axis=1), above.any(axis=1)
    go_down = is_below & ((median_sign > 0) | ~is_above)
    left = np.where(go_down, middle - below.argmax(axis=1), middle + above.argmax(axis=1) - 1)
    crosses = is_below | is_above
    share = quantiles[rows, left] / np.where(crosses, quantiles[rows, left] - quantiles[rows, left + 1], 1.0)
    crossing = grid[left] + share * (grid[left + 1] - grid[left])
    nearest = grid[np.abs(quantiles).argmin(axis=1)]
    return np.where(median_sign == 0, grid[middle], np.where(crosses, crossing, nearest))


def zero_percentile(grid: Floats, quantiles: Floats) -> float:
    """For one interval."""
    return float(zero_percentiles(grid, quantiles[np.newaxis])[0])


def demand_curves(
    grid: Floats, quantiles: Floats, zeros: Floats, direction: Direction, settings: UncertaintySettings
) -> list[Curve]:
    """A curve for each row of `quantiles`, from its zero percentile."""
    up, zero = direction is Direction.UP, zeros[:, np.newaxis]
    end, count = sizing_percentile(direction, settings), settings.curve_segments
    if settings.curve == "percentile_steps":
        points = _percentile_steps(grid, zero, end, count)
        percentiles, errors = grid[points], quantiles[np.arange(len(quantiles))[:, np.newaxis], points]
        probabilities = np.abs(rises(percentiles, zero)).round(12)
    else:  # DAME-BRQ-02320: equal steps, each priced at the chance that the error passes its start.
        edges = np.array([np.linspace(start, end, count + 1) for start in zeros])
        percentiles, probabilities = edges[:, 1:], 1 - edges[:, :-1] if up else edges[:, :-1]
        errors = np.array([np.interp(own, grid, row) for own, row in zip(percentiles, quantiles, strict=True)])
    cost, cap = (
        (settings.price_ceiling, settings.price_cap_up) if up else (-settings.price_floor, settings.price_cap_down)
    )
    # A segment that spans no percentiles has no quantity of its own. It goes first, and is dropped as empty.
    spans = direction.sign * rises(percentiles, zero) > 1e-12
    in_order = np.arange(len(spans))[:, np.newaxis], spans.argsort(axis=1, kind="stable")
    return _monotone(np.where(spans, direction.sign * errors, 0.0), np.minimum(probabilities * cost, cap)[in_order])


def demand_curve(
    grid: Floats, quantiles: Floats, zero: float, direction: Direction, settings: UncertaintySettings
) -> Curve:
    """For one interval."""
    return demand_curves(grid, quantiles[np.newaxis], np.array([zero]), direction, settings)[0]


def _percentile_steps(grid: Floats, zero: Floats, end: float, count: int) -> Ints:
    """FRPRE-BRQ089 to 094: steps of n, n - 1, ... 1 times delta. Gives the grid point nearest the end of each."""
    delta = 2 * (end - zero) / (count * (count + 1))
    exact = zero + delta * np.arange(count, 0, -1).cumsum()
    above = np.minimum(grid.searchsorted(exact), grid.size - 1)
    below = np.maximum(above - 1, 0)
    return np.where(np.abs(exact - grid[below]) <= np.abs(exact - grid[above]), below, above)


def _monotone(quantities: Floats, prices: Floats) -> list[Curve]:
    quantities = np.sort(np.maximum(quantities, 0.0))
    filled = rises(quantities) > _NARROWEST_MW
    prices = np.minimum.accumulate(np.where(filled, prices, np.inf), axis=1)
    return [(mw[kept], price[kept]) for mw, price, kept in zip(quantities, prices, filled, strict=True)]


def monotone(quantities: Floats, prices: Floats) -> Curve:
    """Sort the quantities, drop empty segments, and let no price rise: FRPDY-BRQ070 to 073."""
    return _monotone(quantities[np.newaxis], prices[np.newaxis])[0]
