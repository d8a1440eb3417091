"""From a model and a forecast to a bounded requirement and its allocation factors."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from flexramp.settings import UncertaintySettings
from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats
from solvers.uncertainty.mosaic import Model, position
from solvers.uncertainty.published import PublishedModel

Bounds = tuple[Floats | float, Floats | float]


@dataclass(frozen=True)
class Requirement:
    """One value per forecast. MW are positive in the requirement's own direction."""

    requirement_mw: Floats
    unbounded_mw: Floats
    bound_by: NDArray[np.str_]
    demand_factor: Floats
    solar_factor: Floats
    wind_factor: Floats


def sizing_percentile(direction: Direction, settings: UncertaintySettings) -> float:
    return settings.high_percentile if direction is Direction.UP else settings.low_percentile


def requirement(
    model: Model,
    forecasts: dict[str, Floats],
    direction: Direction,
    thresholds: tuple[float, float],
    settings: UncertaintySettings,
) -> Requirement:
    """FRPDY-BRQ004 and 005; DAME-BRQ-04150. `thresholds` are the least and the greatest MW."""
    row = position(model.grid, sizing_percentile(direction, settings))
    unbounded = direction.sign * model.quantiles(forecasts)[row]
    if isinstance(model, PublishedModel):
        histogram, thresholds = model.bounds[direction].histogram, model.bounds[direction].thresholds(thresholds)
    else:
        histogram = histogram_bounds(model, settings)
    bounded, bound_by = bound(unbounded, direction, histogram, thresholds)
    demand, solar, wind = allocation_factors(np.array([errors[row] for errors in model.components(forecasts)]))
    return Requirement(bounded, unbounded, bound_by, demand, solar, wind)


def histogram_bounds(model: Model, settings: UncertaintySettings) -> tuple[float, float]:
    """They guard against a quadratic that extrapolates. A calibrated model has bounded its mosaic part already."""
    if model.calibration:
        return -np.inf, np.inf
    low, high = model.histogram(
        "net_demand", np.array([settings.low_threshold_percentile, settings.high_threshold_percentile])
    )
    return float(low), float(high)


def bound(
    unbounded: Floats,
    direction: Direction,
    histogram: Bounds,
    thresholds: Bounds,
) -> tuple[Floats, NDArray[np.str_]]:
    """max(least, inner, min(outer, value, greatest)): FRPDY-BRQ006, 018, 023 and DAME-BRQ-04160.

    Upward, the outer bound is the high threshold histogram and the inner one the low. Downward
    they swap and change sign.
    """
    sides = [(direction.sign * histogram[0], "histogram_low"), (direction.sign * histogram[1], "histogram_high")]
    (inner, inner_name), (outer, outer_name) = sides[:: direction.sign]
    cap, cap_name = np.minimum(outer, thresholds[1]), np.where(outer <= thresholds[1], outer_name, "max_threshold")
    floor, floor_name = np.maximum(inner, thresholds[0]), np.where(inner > thresholds[0], inner_name, "min_threshold")
    bounded = np.maximum(floor, np.minimum(cap, unbounded)) + 0.0  # Adding zero turns -0.0 into 0.0.
    return bounded, np.where(bounded == unbounded, "none", np.where(bounded == floor, floor_name, cap_name))


def allocation_factors(errors: Floats) -> Floats:
    """Each row's share of the column's absolute errors: FRPDY-BRQ037 to 043, DAME-BRQ-04180, 04190.

    The first row is demand, which takes all where every error is zero.
    """
    sizes = np.abs(errors)
    sizes[0, ~sizes.any(axis=0)] = 1.0
    shares: Floats = sizes / sizes.sum(axis=0)
    return shares
