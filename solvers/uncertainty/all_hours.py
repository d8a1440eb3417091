"""The mosaic models of all a BAA's hours at once, for a back-test's tens of thousands of them.

They are those of `mosaic.fit`, to the last digit. On a few percentiles, its many small array operations take several
times as long as its regressions, so here each is done once for all the hours.
"""

from dataclasses import dataclass

import numpy as np

from flexramp.settings import UncertaintySettings
from flexramp.vocabulary.terms import Engine
from solvers.arrays import Floats, Ints
from solvers.uncertainty.mosaic import COMPONENTS, HISTOGRAM_SERIES, position, rounded, varies
from solvers.uncertainty.regression import fit_groups


@dataclass(frozen=True)
class Models:
    """As `mosaic.Model`, with a last axis for the hour. `hours` gives each forecast's place on that axis."""

    grid: Floats
    histogram_percentiles: Floats
    histograms: dict[str, Floats]  # By percentile and hour.
    polynomials: dict[str, Floats]  # By coefficient, percentile and hour.

    def histogram(self, series: str, percentiles: Floats) -> Floats:
        return self.histograms[series][position(self.histogram_percentiles, percentiles)]

    def _polynomial(self, series: str, x: Floats, hours: Ints) -> Floats:
        a, b, c = self.polynomials[series].take(hours, axis=-1)
        values: Floats = (a * x + b) * x + c
        return values

    def mosaic_term(self, forecasts: dict[str, Floats], hours: Ints) -> Floats:
        demand, solar, wind = (self._polynomial(series, forecasts[series], hours) for series in COMPONENTS)
        held = {series: self.histogram(series, self.grid) for series in HISTOGRAM_SERIES}
        diversity = held["net_demand"] - (held["demand"] - held["solar"][::-1] - held["wind"][::-1])
        term: Floats = demand - solar[::-1] - wind[::-1] + diversity.take(hours, axis=-1)
        return term

    def quantiles(self, forecasts: dict[str, Floats], hours: Ints) -> Floats:
        return self._polynomial("mosaic", self.mosaic_term(forecasts, hours), hours)


def fit(
    forecasts: dict[str, Floats], errors: dict[str, Floats], sizes: Ints, settings: UncertaintySettings, grid: Floats
) -> Models:
    """The samples come hour by hour, and `sizes` says how many each hour has."""
    percentiles = np.union1d(grid, [settings.low_threshold_percentile, settings.high_threshold_percentile])
    histograms = {series: _percentiles(errors[series], sizes, percentiles) for series in HISTOGRAM_SERIES}
    models = Models(grid, percentiles, histograms, {})
    for series in COMPONENTS:
        models.polynomials[series] = _regress(
            forecasts[series], errors[series], sizes, grid, models.histogram(series, grid), settings.engine
        )
    term = models.mosaic_term(forecasts, np.repeat(np.arange(sizes.size), sizes))
    models.polynomials["mosaic"] = _regress(
        term, errors["net_demand"], sizes, grid, models.histogram("net_demand", grid), settings.engine
    )
    return models


def _regress(x: Floats, y: Floats, sizes: Ints, grid: Floats, histogram: Floats, engine: Engine) -> Floats:
    """A regressor with a single value gets the histogram as its constant."""
    x, firsts = rounded(x), np.cumsum(sizes) - sizes
    wanted = varies(np.minimum.reduceat(x, firsts, axis=1), np.maximum.reduceat(x, firsts, axis=1))
    wanted = np.broadcast_to(wanted, histogram.shape)
    constant = np.stack([np.zeros_like(histogram), np.zeros_like(histogram), histogram])
    return np.where(wanted, fit_groups(x, y, sizes, grid, wanted.T, engine).T, constant)


def _percentiles(values: Floats, sizes: Ints, percentiles: Floats) -> Floats:
    """By percentile and hour, with linear interpolation."""
    ordered = np.full((sizes.size, sizes.max()), np.inf)
    ordered[np.arange(sizes.max()) < sizes[:, np.newaxis]] = values
    ordered.sort()
    place, hours = np.outer(percentiles, sizes - 1), np.arange(sizes.size)
    below = place.astype(int)
    low, high = ordered[hours, below], ordered[hours, np.minimum(below + 1, sizes - 1)]
    found: Floats = (high - low) * (place - below) + low
    return found
