"""A window's samples without their spikes, and the calibrated regressions on them."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.uncertainty import calibrated
from solvers.uncertainty.adaptive.recent import Recent

LEAST_MW = 1e-9  # Keeps a division defined where errors never vary.
STEADY = calibrated.Tuning()


class Window:
    """Arrays are by sample. `hour` counts from zero."""

    def __init__(self, forecasts_mw: Floats, errors_mw: Floats, hour: Ints, age_days: Ints, lag_days: int) -> None:
        self.hour, self.age_days, self.recent = hour, age_days, Recent(hour, age_days, lag_days)
        self.demand_mw, self.net_demand_mw = forecasts_mw[:, 0], calibrated.net_demand(forecasts_mw)
        self.errors_mw = without_spikes(errors_mw, self.recent)
        self.was_cut = self.errors_mw != errors_mw
        self.steady = calibrated.regress(forecasts_mw, self.errors_mw, hour, age_days, STEADY)
        self._shares = self.steady.weights / self.steady.weights.sum()

    def mean(self, values: Floats) -> float:
        """With recent days counting most."""
        return float(self._shares @ values)

    def hourly_means(self, values: Floats, hours: float) -> Floats:
        return calibrated.hourly_means(values, self.steady.weights, self.hour, hours)


def without_spikes(errors_mw: Floats, recent: Recent) -> Floats:
    """Of the 2% of errors furthest from the median, each is cut back to 1.5 times the larger of the hours beside it.

    So a spike is cut, and a storm or a change of level is not.
    """
    median = calibrated.percentile(errors_mw, 0.5)
    distance = np.abs(errors_mw - median)
    cells = recent.by_cell(distance)
    beside = recent.by_sample(np.maximum(np.roll(cells, 1, axis=1), np.roll(cells, -1, axis=1)))
    limit = np.maximum(calibrated.percentile(distance, 0.98), 1.5 * beside)
    return np.clip(errors_mw, median - limit, median + limit)
