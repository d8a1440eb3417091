"""Fitting every hour's adaptive model to a window."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.uncertainty import calibrated
from solvers.uncertainty.adaptive.correction import fit_correction
from solvers.uncertainty.adaptive.model import Adaptation, between
from solvers.uncertainty.adaptive.shape import fit_shapes
from solvers.uncertainty.adaptive.size import fit_size
from solvers.uncertainty.adaptive.tuning import Tuning
from solvers.uncertainty.adaptive.window import LEAST_MW, Window

_LOSS_RATIOS = (0.975, 1.035)  # At which the steadiness is 0, and 1.


def fit(
    forecasts_mw: Floats,
    errors_mw: Floats,
    hour_ending: Ints,
    age_days: Ints,
    grid: Floats,
    lag_days: int,
    tuning: Tuning | None = None,
) -> dict[int, Adaptation]:
    """A model for each hour ending that has samples.

    `age_days` is how long before the trade date each sample was, and `lag_days` the age of the newest day that is known
    when the market's requirement is due. Nothing is carried from one trade date to the next.
    """
    tuning, hour = tuning or Tuning(), hour_ending - 1
    window = Window(forecasts_mw, errors_mw, hour, age_days, lag_days)
    correction = fit_correction(window, tuning)
    size = fit_size(window, correction.samples_mw, tuning)
    steadiness = _steadiness(window, correction.samples_mw, size.samples_mw)

    residuals = errors_mw - window.steady.expected_mw - (1 - steadiness) * correction.samples_mw
    z = residuals / between(size.samples_mw, window.steady.scale_mw, steadiness)
    return {
        h + 1: Adaptation(
            **vars(window.steady.calibration(h, shape)),
            steadiness=steadiness,
            mosaic_share=between(tuning.mosaic_share, calibrated.MOSAIC_SHARE, steadiness),
            correction=correction.coefficients[h],
            size=size.coefficients[h],
            level_demand_mw=size.levels.demand_mw[h],
            level_size_mw=size.levels.size_mw[h],
            base_demand_mw=float(size.base_demand_mw[h]),
            recent_net_demand_mw=float(size.recent_net_demand_mw[h]),
        )
        for h, shape in fit_shapes(window, z, steadiness, grid, tuning).items()
    }


def _steadiness(window: Window, corrections_mw: Floats, sizes_mw: Floats) -> float:
    """From the window's loss with the correction and the size, over its loss with the calibrated regressions alone."""

    def loss(residuals: Floats, scales: Floats) -> float:
        """The pinball loss of the band that holds 80% of them. That of the tails would be too noisy to judge by."""
        missed = np.abs(residuals)
        band = calibrated.percentile(missed / scales, 0.8) * scales
        return window.mean(band + np.maximum(missed - band, 0.0) / 0.2) + LEAST_MW

    residuals = window.errors_mw - window.steady.expected_mw
    ratio = loss(residuals - corrections_mw, sizes_mw) / loss(residuals, window.steady.scale_mw)
    return float(np.interp(ratio, _LOSS_RATIOS, (0.0, 1.0)))
