"""The shape: the percentiles of z, a residual over the size that was foretold for it."""

import numpy as np

from solvers.arrays import Floats
from solvers.uncertainty import calibrated
from solvers.uncertainty.adaptive.model import between
from solvers.uncertainty.adaptive.tuning import Tuning
from solvers.uncertainty.adaptive.window import STEADY, Window

_SHAPE_HOURS = 3.0  # At a steadiness of 0.
_LEAST_SPIKE = 5.0  # As a z.
# Spikes come and go with a fault, so old ones count for less than other old errors do.
_SPIKE_DAYS = calibrated.Tuning(half_life_days=15, least_weight=0.05, year_earlier_weight=0.15)


def fit_shapes(window: Window, z: Floats, steadiness: float, grid: Floats, tuning: Tuning) -> dict[int, Floats]:
    """For each hour that has samples. `z` is of the errors as they were, spikes and all: they too must be covered."""
    weights = calibrated.day_weights(window.age_days, STEADY.shape_half_life_days, STEADY) * window.recent.share
    by_hour = calibrated.shapes(z, weights, window.hour, between(_SHAPE_HOURS, STEADY.shape_hours, steadiness), grid)
    hours, own = list(by_hour), np.array(list(by_hour.values()))
    # A window's tails are a few days' weather, or a few days' bad data. Across BAAs they are close to Student's t.
    usual = students_t(grid)
    followed = between(np.clip(own, usual - 1, usual + 1), usual, tuning.usual_shape_share)
    followed = np.maximum(followed, _recurring_spikes(window, z, 1 - grid)[hours])
    followed = np.minimum(followed, -_recurring_spikes(window, -z, grid)[hours])
    return dict(zip(hours, between(followed, own, steadiness), strict=True))


def students_t(grid: Floats) -> Floats:
    """With four degrees of freedom. Its mean size is then one, as z's is, and its percentiles have a closed form."""
    root = np.sqrt(4 * grid * (1 - grid))
    t: Floats = 2 * np.sign(grid - 0.5) * np.sqrt(np.maximum(np.cos(np.arccos(root) / 3) / root - 1, 0.0))
    return t


def _recurring_spikes(window: Window, z: Floats, chances: Floats) -> Floats:
    """By hour, the z that upward spikes alone reach with each chance. Minus infinity where they are rarer than that."""
    spikes = np.flatnonzero(window.was_cut & (z > _LEAST_SPIKE))
    spikes = spikes[np.argsort(-z[spikes], kind="stable")]
    weights = calibrated.day_weights(window.age_days, _SPIKE_DAYS.half_life_days, _SPIKE_DAYS) * window.recent.share
    near = calibrated.nearness(1.0)
    totals = near @ np.bincount(window.hour, weights, calibrated.HOURS)
    reached = np.cumsum(near[:, window.hour[spikes]] * weights[spikes], axis=1) / totals[:, np.newaxis]
    found: Floats = np.r_[z[spikes], -np.inf][(reached[:, :, np.newaxis] < chances).sum(axis=1)]
    return found
