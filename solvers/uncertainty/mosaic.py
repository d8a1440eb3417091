"""One hour's uncertainty model: histograms and polynomials over the percentile grid."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flexramp.settings import UncertaintySettings
from flexramp.vocabulary.terms import Engine
from solvers.arrays import Bools, Floats
from solvers.uncertainty.calibrated import Calibration
from solvers.uncertainty.regression import evaluate, fit_quantiles

COMPONENTS = ("demand", "solar", "wind")
HISTOGRAM_SERIES = ("demand", "net_demand", "solar", "wind")
POLYNOMIAL_SERIES = ("demand", "mosaic", "solar", "wind")

# Regressor values that differ only by rounding error must count as one, or a curve gets fitted
# through the error. They are rounded to about a watt, and a spread below a part in 100,000 is none.
_STEPS_PER_MW = 2.0**20
_LEAST_SPREAD = 1e-5


@dataclass(frozen=True)
class Model:
    """`histograms` run over `histogram_percentiles`; `polynomials` have an (a, b, c) per grid point."""

    grid: Floats
    histogram_percentiles: Floats
    histograms: dict[str, Floats]
    polynomials: dict[str, Floats]
    calibration: Calibration | None = None  # Only where the calibrated or the adaptive method is selected.

    def histogram(self, series: str, percentile: Floats | float) -> Floats:
        return self.histograms[series][position(self.histogram_percentiles, percentile)]

    def components(self, forecasts: dict[str, Floats]) -> tuple[Floats, Floats, Floats]:
        """D_p(d), S_(1-p)(s) and W_(1-p)(w), with a row per percentile p and a column per forecast.

        Net demand is high when solar and wind are low. The grid is symmetric, so 1 - p is the grid reversed.
        """
        demand, solar, wind = (evaluate(self.polynomials[name], forecasts[name]) for name in COMPONENTS)
        return demand, solar[::-1], wind[::-1]

    @cached_property
    def _diversity(self) -> Floats:
        p, complement = self.grid, self.grid[::-1]
        return self.histogram("net_demand", p) - (
            self.histogram("demand", p) - self.histogram("solar", complement) - self.histogram("wind", complement)
        )

    def mosaic_term(self, forecasts: dict[str, Floats]) -> Floats:
        """m of FRPDY-BRQ004 and DAME-BRQ-02110."""
        term, solar, wind = self.components(forecasts)
        term -= solar  # In place, since a fit has a column for each of its samples.
        term -= wind
        term += self._diversity[:, np.newaxis]
        return term

    def quantiles(self, forecasts: dict[str, Floats]) -> Floats:
        """The net demand error at each percentile (rows) for each forecast (columns): FRPRE-BRQ086."""
        mosaic = evaluate(self.polynomials["mosaic"], self.mosaic_term(forecasts))
        if self.calibration is None:
            return mosaic
        own = self.calibration.quantiles(np.column_stack([forecasts[name] for name in COMPONENTS]))
        return blended(own, mosaic, *self.histograms["net_demand"][[0, -1]], share=self.calibration.share_of_mosaic())


def blended(own: Floats, mosaic: Floats, low: Floats | float, high: Floats | float, *, share: Floats | float) -> Floats:
    """A method's result, from its own quantiles and a share of the mosaic's within its histogram bounds."""
    return own + share * (np.clip(mosaic, low, high) - own)


def position(percentiles: Floats, percentile: Floats | float) -> np.ndarray:
    """Where `percentile`, which must be one of them, stands among the sorted `percentiles`."""
    return np.asarray(np.searchsorted(percentiles, np.subtract(percentile, 1e-8)))


def fit(
    forecasts: dict[str, Floats], errors: dict[str, Floats], settings: UncertaintySettings, grid: Floats | None = None
) -> Model:
    """FRPRE-BRQ033 to 072 and DAME-BRQ-02090 to 02130, for one hour's samples.

    `forecasts` holds the regressors of COMPONENTS; `errors` holds their errors and net demand's.
    `grid`, which must be symmetric, replaces that of the settings.
    """
    grid = np.array(settings.grid) if grid is None else grid
    percentiles = np.union1d(grid, [settings.low_threshold_percentile, settings.high_threshold_percentile])
    histograms = {series: _percentiles(errors[series], percentiles) for series in HISTOGRAM_SERIES}
    model = Model(grid, percentiles, histograms, {})
    for series in COMPONENTS:
        model.polynomials[series] = _regress(
            forecasts[series], errors[series], grid, model.histogram(series, grid), settings.engine
        )
    model.polynomials["mosaic"] = _regress(
        model.mosaic_term(forecasts), errors["net_demand"], grid, model.histogram("net_demand", grid), settings.engine
    )
    return model


def _regress(x: Floats, y: Floats, grid: Floats, histogram: Floats, engine: Engine) -> Floats:
    """A regressor with a single value gets the histogram as its constant."""
    x = rounded(x)
    fitted = np.broadcast_to(varies(x.min(axis=1), x.max(axis=1)), grid.shape)
    coefficients = np.column_stack([np.zeros((grid.size, 2)), histogram])
    if fitted.any():
        coefficients[fitted] = fit_quantiles(x if fitted.all() else x[fitted], y, grid[fitted], engine)
    return coefficients


def rounded(regressor: Floats) -> Floats:
    """With one row, or a row for each percentile."""
    return np.rint(np.atleast_2d(regressor) * _STEPS_PER_MW) / _STEPS_PER_MW


def varies(least: Floats, greatest: Floats) -> Bools:
    return greatest - least > _LEAST_SPREAD * np.maximum(np.abs(greatest), 1.0)


def _percentiles(values: Floats, percentiles: Floats) -> Floats:
    """With linear interpolation, as `np.quantile` gives them in several times as long."""
    found: Floats = np.interp(percentiles * (values.size - 1), np.arange(values.size), np.sort(values))
    return found
