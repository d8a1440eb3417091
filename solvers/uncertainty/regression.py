"""Quadratic quantile regression over a grid of percentiles, by either engine."""

import warnings
from functools import lru_cache

import numpy as np

from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.terms import Engine
from solvers.arrays import Bools, Floats, Ints


def fit_quantiles(x: Floats, y: Floats, percentiles: Floats, engine: Engine = "simplex") -> Floats:
    """One row (a, b, c) per percentile, minimising the pinball loss of y - (a x² + b x + c).

    `x` is one regressor for every percentile, or has a row for each. A regressor with two distinct
    values gets a line, and one with a single value a constant.
    """
    xs = np.ascontiguousarray(np.atleast_2d(x), dtype=np.float64)
    y = np.array(y, dtype=np.float64)
    percentiles = np.array(percentiles, dtype=np.float64)
    if y.size == 0 or xs.shape not in {(1, y.size), (percentiles.size, y.size)}:
        raise ValueError(f"a regressor of shape {xs.shape} does not fit {y.size} samples")
    if not (np.isfinite(xs).all() and np.isfinite(y).all()):
        raise ValueError("the samples must be finite")
    if not ((percentiles > 0) & (percentiles < 1)).all():
        raise ValueError("the percentiles must lie between 0 and 1")

    coefficients = np.full((percentiles.size, 3), np.nan)
    (_by_simplex if engine == "simplex" else _by_statsmodels)(xs, y, percentiles, coefficients)
    unfitted = np.flatnonzero(np.isnan(coefficients[:, 0]))
    if len(xs) == 1 and unfitted.size:
        return _through_group_quantiles(xs[0], y, percentiles)
    for g in unfitted:
        coefficients[g] = _through_group_quantiles(xs[g], y, percentiles[g : g + 1])
    return coefficients


def fit_groups(xs: Floats, y: Floats, sizes: Ints, percentiles: Floats, wanted: Bools, engine: Engine) -> Floats:
    """`fit_quantiles` on each stretch of `sizes` samples. By stretch, percentile and coefficient; NaN if not `wanted`."""
    coefficients, ends = np.full((*wanted.shape, 3), np.nan), np.cumsum(sizes).tolist()
    stretches = [slice(end - size, end) for end, size in zip(ends, sizes.tolist(), strict=True)]
    if engine == "simplex" and np.isfinite(xs).all() and np.isfinite(y).all():
        from solvers.uncertainty.simplex import walk

        y, percentiles = np.array(y, dtype=np.float64), np.array(percentiles, dtype=np.float64)
        for group in np.flatnonzero(wanted.all(axis=1)).tolist():
            own = y[stretches[group]]
            walk(xs[:, stretches[group]].copy(), own, percentiles, _jitter(own.size), coefficients[group])
    # What the kernel has left: too few distinct values, a failure to report, or only some of the percentiles.
    for group in np.flatnonzero((wanted & np.isnan(coefficients[..., 0])).any(axis=1)).tolist():
        x, chosen = xs[:, stretches[group]], wanted[group]
        x = x if len(x) == 1 else x[chosen]
        coefficients[group, chosen] = fit_quantiles(x, y[stretches[group]], percentiles[chosen], engine)
    return coefficients


def evaluate(coefficients: Floats, x: Floats) -> Floats:
    """Each percentile's polynomial at `x`: one row per percentile, one column per point."""
    a, b, c = coefficients.T[:, :, np.newaxis]
    values: Floats = np.multiply(a, x, dtype=float)  # (a x + b) x + c, with no other array of this size.
    values += b
    values *= x
    values += c
    return values


@lru_cache(maxsize=64)
def _jitter(size: int) -> Floats:
    """Irregular values that are still at least 0.5 / size apart, so duplicates never tie."""
    rng = np.random.default_rng(0)
    return (rng.permutation(size) + 0.5 * rng.random(size)) / size


def _by_simplex(xs: Floats, y: Floats, percentiles: Floats, out: Floats) -> None:
    from solvers.uncertainty.simplex import walk

    failed = walk(np.require(xs, requirements="W"), y, percentiles, _jitter(y.size), out)
    if failed >= 0:
        raise FlexrampError(
            f"the quantile regression found no optimum at percentile {percentiles[failed]:g}: "
            "the forecasts are too nearly equal to fit a curve through"
        )


def _by_statsmodels(xs: Floats, y: Floats, percentiles: Floats, out: Floats) -> None:
    from statsmodels.regression.quantile_regression import QuantReg

    for g, p in enumerate(percentiles):
        x = xs[g % len(xs)]
        if np.unique(x).size < 3:
            continue
        # Its iteration stops short of the optimum unless the regressor is standardised.
        mean, spread = x.mean(), x.std()
        z = (x - mean) / spread
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            a, b, c = QuantReg(y, np.vander(z, 3)).fit(q=p).params
        a, b = a / spread**2, b / spread
        out[g] = a, b - 2 * a * mean, c - b * mean + a * mean**2


def _through_group_quantiles(x: Floats, y: Floats, percentiles: Floats) -> Floats:
    """With one or two distinct x, the optimum passes through the quantile of y at each."""
    low, high = x.min(), x.max()
    at_low, at_high = (np.quantile(y[x == v], percentiles, method="inverted_cdf") for v in (low, high))
    slope = (at_high - at_low) / (high - low) if high > low else np.zeros_like(at_low)
    return np.column_stack([np.zeros_like(slope), slope, at_low - slope * low])
