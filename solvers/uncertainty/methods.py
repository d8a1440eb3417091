"""This project's own methods, by the name that the settings give them."""

from collections.abc import Mapping

from solvers.arrays import Floats, Ints
from solvers.uncertainty import calibrated
from solvers.uncertainty.adaptive import fitting
from solvers.uncertainty.calibrated import Calibration


def fit(
    method: str, forecasts_mw: Floats, errors_mw: Floats, hour_ending: Ints, age_days: Ints, grid: Floats, lag_days: int
) -> Mapping[int, Calibration]:
    """For each hour ending that has samples, the model that `calibrated` or `adaptive` blends with the mosaic."""
    if method == "adaptive":
        return fitting.fit(forecasts_mw, errors_mw, hour_ending, age_days, grid, lag_days)
    return calibrated.fit(forecasts_mw, errors_mw, hour_ending, age_days, grid)
