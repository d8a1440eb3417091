"""The calibrated method: a centre and a spread that follow the forecasts, and a shape learnt out of sample.

The net demand error at percentile p is `centre(x) + spread(x)² z(p)`. Both are ridge regressions on the features x,
fitted for each hour on all hours' samples, with the nearest hours and days counting most. z is the distribution of
residuals from fits that left the residual's own week out, so it holds the regressions' own error too. The
method's result is a blend of this with the bounded mosaic.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from flexramp.vocabulary.terms import CALIBRATED_MOSAIC_SHARE
from solvers.arrays import Floats, Ints

FEATURES = ("constant", "demand", "solar", "wind", "low_net_demand", "wind_squared", "solar_squared")
HOURS = 24
MOSAIC_SHARE = CALIBRATED_MOSAIC_SHARE


@dataclass(frozen=True)
class Tuning:
    """Chosen on CISO's day-ahead errors from March 2022 to February 2023, and on a month each of two test systems."""

    centre_hours: float = 1.0  # The standard deviation of the weights of neighbouring hours.
    spread_hours: float = 0.6
    shape_hours: float = 1.5
    centre_ridge: float = 8.0  # In samples of an hourly series, at a feature's standard deviation.
    spread_ridge: float = 15.0
    half_life_days: float = 25.0
    shape_half_life_days: float = 60.0
    least_weight: float = 0.25
    year_earlier_weight: float = 0.45
    season_half_life_days: float = 60.0
    least_spread: float = 0.3  # As a share of the hour's mean.


@dataclass(frozen=True)
class Calibration:
    """One hour's model. Forecasts are held within those that the window saw, so that nothing is extrapolated."""

    lowest_mw: Floats  # Demand, solar and wind.
    highest_mw: Floats
    low_net_demand_mw: float
    centre: Floats  # By feature.
    spread: Floats
    least_spread: float
    shape: Floats  # By percentile of the grid.

    def share_of_mosaic(self) -> float:
        return MOSAIC_SHARE

    def centre_and_scale(self, forecasts_mw: Floats) -> tuple[Floats, Floats]:
        """In MW, for each row of demand, solar and wind."""
        x = _features(np.clip(forecasts_mw, self.lowest_mw, self.highest_mw), self.low_net_demand_mw)
        return x @ self.centre, np.maximum(x @ self.spread, self.least_spread) ** 2

    def quantiles(self, forecasts_mw: Floats) -> Floats:
        """The net demand error at each percentile (rows) for each row of demand, solar and wind (columns)."""
        centre, scale = self.centre_and_scale(forecasts_mw)
        return centre + np.outer(self.shape, scale)


@dataclass(frozen=True)
class Regressions:
    """Every hour's centre and spread, and what a fit without each sample's week expects of that sample."""

    lowest_mw: Floats
    highest_mw: Floats
    low_net_demand_mw: float
    centre: Floats  # By hour and feature.
    spread: Floats
    least_spread: Floats  # By hour.
    weights: Floats  # By sample.
    expected_mw: Floats
    scale_mw: Floats

    def calibration(self, hour: int, shape: Floats) -> Calibration:
        """`hour` counts from zero."""
        fitted = self.centre[hour], self.spread[hour], float(self.least_spread[hour])
        return Calibration(self.lowest_mw, self.highest_mw, self.low_net_demand_mw, *fitted, shape)


def _features(forecasts_mw: Floats, low_net_demand_mw: float) -> Floats:
    """Renewables are curtailed when net demand is low, and each is least sure in the middle of its range."""
    demand, solar, wind = forecasts_mw.T
    low = np.maximum(low_net_demand_mw - (demand - solar - wind), 0.0)
    return np.array([np.ones_like(demand), demand, solar, wind, low, wind**2, solar**2]).T  # Quick to sum by column.


def fit(
    forecasts_mw: Floats,
    errors_mw: Floats,
    hour_ending: Ints,
    age_days: Ints,
    grid: Floats,
    tuning: Tuning | None = None,
) -> dict[int, Calibration]:
    """A model for each hour ending that has samples. `age_days` is how long before the trade date each one was."""
    tuning, hour = tuning or Tuning(), hour_ending - 1
    fitted = regress(forecasts_mw, errors_mw, hour, age_days, tuning)
    z = (errors_mw - fitted.expected_mw) / fitted.scale_mw
    weights = day_weights(age_days, tuning.shape_half_life_days, tuning)
    return {
        h + 1: fitted.calibration(h, shape) for h, shape in shapes(z, weights, hour, tuning.shape_hours, grid).items()
    }


def regress(forecasts_mw: Floats, errors_mw: Floats, hour: Ints, age_days: Ints, tuning: Tuning) -> Regressions:
    """`hour` counts from zero."""
    net = net_demand(forecasts_mw)
    low_net_demand = percentile(net, 0.25)
    features = _features(forecasts_mw, low_net_demand)
    basis = _standardising(features, net.std())
    weights = day_weights(age_days, tuning.half_life_days, tuning)
    # The samples of one hour of one day err together, so between them they count as one.
    weights /= np.bincount(age_days * HOURS + hour)[age_days * HOURS + hour]
    regression = _Regression(features @ basis, weights, hour, age_days // 7)

    centre, expected = regression.fit(errors_mw, tuning.centre_hours, tuning.centre_ridge)
    # The root of a residual's size is nearly symmetric, so that one storm does not set the spread.
    roots = np.sqrt(np.abs(errors_mw - expected))
    spread, expected_roots = regression.fit(roots, tuning.spread_hours, tuning.spread_ridge)
    least = np.maximum(tuning.least_spread * hourly_means(roots, weights, hour, tuning.spread_hours), 1e-6)
    by_series = np.ascontiguousarray(forecasts_mw.T)
    return Regressions(
        by_series.min(axis=1),
        by_series.max(axis=1),
        low_net_demand,
        centre @ basis.T,
        spread @ basis.T,
        least,
        weights,
        expected,
        np.maximum(expected_roots, least[hour]) ** 2,
    )


def shapes(z: Floats, weights: Floats, hour: Ints, hours: float, grid: Floats) -> dict[int, Floats]:
    """For each hour that has samples, the percentiles of z over it and the hours beside it."""
    from solvers.uncertainty.sums import weighted_quantiles

    order = np.argsort(z)
    if not np.diff(z[order]).all():  # The quick sort may order ties differently on another processor.
        order = np.argsort(z, kind="stable")
    found = weighted_quantiles(z[order], weights[order], hour[order], nearness(hours), np.array(grid, float))
    return {h: found[h] for h in np.flatnonzero(np.bincount(hour)).tolist()}


def net_demand(forecasts_mw: Floats) -> Floats:
    return forecasts_mw @ np.array([1.0, -1.0, -1.0])


def percentile(values: Floats, p: float) -> float:
    """With linear interpolation, as `np.quantile` gives it in several times as long."""
    below, share = divmod(p * (values.size - 1), 1)
    pair = np.sort(values)[int(below) : int(below) + 2]
    return float(pair[0] + share * (pair[-1] - pair[0]))


def hourly_means(values: Floats, weights: Floats, hour: Ints, hours: float) -> Floats:
    """Each hour's weighted mean, over it and the hours beside it."""
    near = nearness(hours)
    return near @ np.bincount(hour, weights * values, HOURS) / (near @ np.bincount(hour, weights, HOURS))


def _standardising(features: Floats, net_demand_deviation: float) -> Floats:
    """The matrix that centres and scales the features, so that one ridge suits them all. A constant one is dropped."""
    deviation = features.std(axis=0)
    deviation[4] = net_demand_deviation / 2  # It is mostly zero, and its own deviation would magnify a few samples.
    deviation[[5, 6]] = deviation[[3, 2]] ** 2 * [1.0, 0.5]
    varies = deviation > 1e-6 * np.maximum(np.abs(features).max(axis=0), 1.0)
    basis = np.eye(len(FEATURES))
    basis[[3, 2], [5, 6]] = -2 * features[:, [3, 2]].mean(axis=0)  # Squares are taken about the mean.
    basis *= np.divide(1.0, deviation, out=np.zeros_like(deviation), where=varies)
    basis[0] = -(features @ basis).mean(axis=0)
    basis[0, 0] = 1.0
    return basis[:, np.r_[True, varies[1:]]]


def day_weights(age_days: Ints, half_life_days: float, tuning: Tuning) -> Floats:
    """Recent days count most, and then those near the same date a year earlier."""
    ages = np.arange(age_days.max() + 1)
    recent = tuning.least_weight + (1 - tuning.least_weight) * 0.5 ** (ages / half_life_days)
    same_season = tuning.year_earlier_weight * 0.5 ** (np.abs(ages - 365) / tuning.season_half_life_days)
    return np.maximum(recent, same_season)[age_days]


@lru_cache(32)
def nearness(hours: float) -> Floats:
    """How much each hour of the clock counts towards each other, for a standard deviation of `hours`."""
    apart = np.abs(np.subtract.outer(np.arange(HOURS), np.arange(HOURS)))
    return np.exp(-0.5 * (np.minimum(apart, HOURS - apart) / hours) ** 2)


class _Regression:
    """Weighted ridge regressions for every hour at once, from sums that are kept by week and hour."""

    def __init__(self, x: Floats, weights: Floats, hour: Ints, week: Ints) -> None:
        self.x, self.hour = x, hour
        weeks, self.week = np.unique(week, return_inverse=True)
        self.weeks = weeks.size
        self.cell, self.weighted = self.week * HOURS + hour, np.ascontiguousarray(x * weights[:, np.newaxis])
        self.squares = self._sums(x)

    def _sums(self, y: Floats) -> Floats:
        """By week and hour, of each weighted feature times each column of y."""
        from solvers.uncertainty.sums import products_by_cell

        sums = products_by_cell(self.weighted, np.array(y, float, order="C"), self.cell, self.weeks * HOURS)
        return sums.reshape(self.weeks, HOURS, *sums.shape[1:])

    def fit(self, y: Floats, hours: float, ridge: float) -> tuple[Floats, Floats]:
        """Each hour's coefficients, and what a fit without each sample's week expects of that sample."""
        near, penalty = nearness(hours), np.diag(np.r_[1e-9, np.full(self.x.shape[1] - 1, ridge)])
        squares = (near @ self.squares.reshape(self.weeks, HOURS, -1)).reshape(self.squares.shape)
        products = near @ self._sums(y[:, np.newaxis])[..., 0]
        whole = np.linalg.solve(squares.sum(axis=0) + penalty, products.sum(axis=0)[..., np.newaxis])[..., 0]
        if self.weeks == 1:
            return whole, (self.x * whole[self.hour]).sum(axis=1)
        others = np.linalg.solve(
            squares.sum(axis=0) - squares + penalty, (products.sum(axis=0) - products)[..., np.newaxis]
        )
        return whole, (self.x * others[self.week, self.hour, :, 0]).sum(axis=1)
