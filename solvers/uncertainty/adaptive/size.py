"""The size: the mean absolute residual that the latest residuals and the forecast foretell."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats
from solvers.uncertainty.adaptive.model import LEVELS, excess_demand
from solvers.uncertainty.adaptive.recent import Memory
from solvers.uncertainty.adaptive.tuning import Tuning
from solvers.uncertainty.adaptive.window import LEAST_MW, Window
from solvers.uncertainty.calibrated import HOURS, nearness

_SAME_HOUR = Memory(10, 1)
_FORECASTS = Memory(4, 0)
_VOLATILITY = Memory(3, np.inf)  # Over all hours.


class Levels(NamedTuple):
    demand_mw: Floats  # By hour and level.
    size_mw: Floats  # The mean absolute residual of the samples near it.
    samples_mw: Floats  # At each sample's own demand, from the other weeks.


class Size(NamedTuple):
    """The trade date's values are by hour."""

    coefficients: Floats  # By SIZE_TERMS.
    levels: Levels
    base_demand_mw: Floats
    recent_net_demand_mw: Floats
    samples_mw: Floats  # Each sample's own.


def fit_size(window: Window, corrections_mw: Floats, tuning: Tuning) -> Size:
    """A weighted mean of six estimates, widened or narrowed by how it did on the last few days."""
    recent = window.recent
    missed = np.abs(window.errors_mw - window.steady.expected_mw - corrections_mw)
    lately = recent.recall(missed, _SAME_HOUR).otherwise(window.hourly_means(missed, 1))
    net = recent.recall(window.net_demand_mw, _FORECASTS)
    recent_net = np.where(net.trust > 1e-6, net.mean, window.hourly_means(window.net_demand_mw, 0.4))
    levels, base = _by_level(window, missed), _base_demand(window)
    weighted_terms = (
        (tuning.recent_weight, recent.by_sample(lately)),
        (tuning.scale_weight, window.steady.scale_mw),
        (tuning.level_weight, levels.samples_mw),
        (tuning.excess_demand_weight, excess_demand(window.demand_mw, base[window.hour])),
        (tuning.change_weight, np.abs(window.net_demand_mw - recent.by_sample(recent_net))),
        (tuning.correction_weight, np.abs(corrections_mw)),
    )
    weights, terms = map(np.array, zip(*weighted_terms, strict=True))
    # Each term is scaled to the window's mean residual. One that is all but zero there says nothing, and is left out.
    means, usual = np.array([window.mean(term) for term in terms]), window.mean(missed)
    weights = np.where(means > 0.01 * usual, weights, 0.0)
    weights = usual * weights / np.maximum(weights.sum() * means, LEAST_MW)
    sizes = np.maximum(weights @ terms, LEAST_MW)

    volatility = np.maximum(recent.recall(missed / sizes, _VOLATILITY).otherwise(1.0), 0.1) ** tuning.volatility_power
    coefficients = np.outer(volatility[-1], weights)
    coefficients[:, 0] *= lately[-1]  # It does not depend on the forecast, so it is the constant.
    return Size(coefficients, levels, base, recent_net[-1], sizes * recent.by_sample(volatility))


def _base_demand(window: Window) -> Floats:
    """By hour, the demand that one day in twenty is below."""
    present = window.recent.present
    ordered = np.sort(np.where(present > 0, window.recent.by_cell(window.demand_mw), np.inf), axis=0)
    return np.nan_to_num(ordered[(present.sum(axis=0) / 20).astype(int), np.arange(HOURS)], posinf=0.0)


def _by_level(window: Window, missed_mw: Floats) -> Levels:
    """Errors grow in heat and in cold, which a line through demand cannot follow. So this is a kernel mean."""
    recent, hour, demand, weights = window.recent, window.hour, window.demand_mw, window.steady.weights
    totals = np.maximum(np.bincount(hour, weights, HOURS), LEAST_MW)
    mean = np.bincount(hour, weights * demand, HOURS) / totals
    deviation = np.sqrt(np.bincount(hour, weights * (demand - mean[hour]) ** 2, HOURS) / totals)
    deviation = np.maximum(deviation, 1e-4 * np.abs(mean) + LEAST_MW)
    level = np.clip((demand - mean[hour]) / deviation[hour], LEVELS[0], LEVELS[-1])

    near = nearness(1.0)
    smoothed = recent.by_sample(recent.by_cell(missed_mw) @ near / np.maximum(recent.present @ near, LEAST_MW))
    # Every sample counts a little at every level, so that a level that no day came near gets the hour's mean.
    kernel = weights * (np.exp(-0.5 * (level - LEVELS[:, np.newaxis]) ** 2) + 0.005)
    weeks = np.flatnonzero(np.bincount(window.age_days // 7))
    week = np.searchsorted(weeks, window.age_days // 7)
    cell = week * HOURS + hour
    sums = np.array([np.bincount(cell, row, weeks.size * HOURS) for row in (*(kernel * smoothed), *kernel)])
    sums = sums.reshape(2, LEVELS.size, weeks.size, HOURS)
    whole = sums.sum(axis=2, keepdims=True)
    others = whole - (1 - 1e-6) * sums  # An hour that only one week has falls back on that week.
    sizes, left_out = (numerator / np.maximum(denominator, 1e-30) for numerator, denominator in (whole, others))

    below = np.minimum((level - LEVELS[0]).astype(int), LEVELS.size - 2)
    above = level - LEVELS[below]
    own = (1 - above) * left_out[below, week, hour] + above * left_out[below + 1, week, hour]
    return Levels(mean[:, np.newaxis] + np.outer(deviation, LEVELS), sizes[:, 0].T, own)
