"""Whether one method's score really differs from another's, and whether a regression's terms are needed."""

import warnings
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgesv

from solvers.arrays import Floats

BLOCK_DAYS = 7  # Errors run in spells of weather, so days are resampled a week at a time.
_FEWEST_BLOCKS = 4
_RESAMPLES = 2000
# Of the reweighted least squares, on standardised values. The first two are statsmodels' own.
_MOST_ITERATIONS = 1000
_LEAST_RESIDUAL = 1e-6
_TOLERANCE = 1e-5
_LEAST_SCALE = 1e-4  # A column scaled by less would spoil the inverse that gives the p-values.


def resampled_days(days: int, seed: int = 0) -> Floats:
    """How often each day (columns) is drawn in each circular block resample (rows); no rows for too few days."""
    if days < _FEWEST_BLOCKS * BLOCK_DAYS:
        return np.zeros((0, days))
    starts = np.random.default_rng(seed).integers(days, size=(_RESAMPLES, -(-days // BLOCK_DAYS), 1))
    drawn = ((starts + np.arange(BLOCK_DAYS)) % days).reshape(_RESAMPLES, -1)[:, :days]
    cells = drawn + days * np.arange(_RESAMPLES)[:, np.newaxis]
    return np.bincount(cells.ravel(), minlength=_RESAMPLES * days).reshape(_RESAMPLES, days).astype(float)


def ratio_interval(numerators: Floats, denominators: Floats, draws: Floats) -> tuple[float, float, float]:
    """The ratio of two daily series' totals, and its 95% interval. NaN where there is none."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.r_[numerators.sum(), draws @ numerators] / np.r_[denominators.sum(), draws @ denominators]
    ratios[~np.isfinite(ratios)] = np.nan
    known = ratios[1:][~np.isnan(ratios[1:])]
    low, high = np.quantile(known, [0.025, 0.975]) if known.size else (np.nan, np.nan)
    return float(ratios[0]), float(low), float(high)


class Diagnostics(NamedTuple):
    pseudo_r_squared: float
    linear_p_value: float
    quadratic_p_value: float


def diagnose(x: Floats, y: Floats, percentile: float) -> Diagnostics:
    """Of the quadratic quantile regression of y on x."""
    from statsmodels.regression.quantile_regression import QuantReg

    if np.unique(x.round(3)).size < 3 or y.std() == 0:
        return Diagnostics(0.0, np.nan, np.nan)
    # Its iteration stops short of the optimum unless both are standardised.
    x, y = ((values - values.mean()) / values.std() for values in (x, y))
    powers = np.vander(x, 3)
    coefficients = _reweighted_least_squares(powers, y, percentile)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if np.abs(coefficients).min() > _LEAST_SCALE:
            # It takes no start, but with no iterations its coefficients are ones. Scaling a column changes no statistic.
            fitted = QuantReg(y, powers * coefficients, hasconst=True).fit(q=percentile, max_iter=0)
        else:
            fitted = QuantReg(y, powers).fit(q=percentile, p_tol=_TOLERANCE)
        quadratic, linear, _ = fitted.pvalues
        return Diagnostics(float(np.nan_to_num(fitted.prsquared)), float(linear), float(quadratic))


def _reweighted_least_squares(powers: Floats, y: Floats, percentile: float) -> Floats:
    """The coefficients at which statsmodels' iteration ends, in a fraction of its time. NaN if a step is singular.

    The exact optimum would not do: its three zero residuals have no sign, and the p-values depend on the signs.
    """
    regressors = np.ascontiguousarray(powers.T)
    with_y = np.column_stack([powers, y])
    coefficients, weighted = np.ones(3), regressors
    for _ in range(_MOST_ITERATIONS):
        sums, previous = weighted @ with_y, coefficients
        _, _, coefficients, singular = dgesv(sums[:, :3], sums[:, 3])
        if singular:
            return np.full(3, np.nan)
        if max(map(abs, (coefficients - previous).tolist())) <= _TOLERANCE:
            break
        residuals = y - coefficients @ regressors
        slopes = np.where(residuals < 0, percentile, 1 - percentile)
        weighted = regressors * (1 / (slopes * np.maximum(np.abs(residuals), _LEAST_RESIDUAL)))
    return coefficients
