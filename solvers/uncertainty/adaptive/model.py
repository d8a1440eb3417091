"""One hour's adaptive model.

The net demand error at percentile p is

    centre + (1 - s) bias + (s scale + (1 - s) width) shape(p)

`centre` and `scale` are the calibrated regressions. `bias` is the correction that the latest errors and the forecast's
change foretell, and `width` is the size of residual that they and the level of demand foretell. s is the
steadiness. The method's result is a blend of this with the bounded mosaic.
"""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from solvers.arrays import Floats
from solvers.uncertainty.calibrated import Calibration, net_demand

CORRECTION_TERMS = ("constant", "centre", "net_demand")
SIZE_TERMS = ("constant", "scale", "level", "excess_demand", "change", "correction")
LEVELS = np.arange(-3.0, 4.0)  # Of demand, in standard deviations from the hour's mean.

_Value = TypeVar("_Value", float, Floats)


@dataclass(frozen=True)
class Adaptation(Calibration):
    """The latest known errors are in its coefficients, so it needs only the forecast that is being sized."""

    steadiness: float  # 0 where following the latest errors paid in the window, and 1 where it did not.
    mosaic_share: float
    correction: Floats  # By CORRECTION_TERMS.
    size: Floats  # By SIZE_TERMS.
    level_demand_mw: Floats  # By LEVELS.
    level_size_mw: Floats
    base_demand_mw: float
    recent_net_demand_mw: float

    def share_of_mosaic(self) -> float:
        return self.mosaic_share

    def centre_and_scale(self, forecasts_mw: Floats) -> tuple[Floats, Floats]:
        centre, scale = super().centre_and_scale(forecasts_mw)
        bias, width = self.bias_and_width(forecasts_mw, centre, scale)
        return centre + (1 - self.steadiness) * bias, between(width, scale, self.steadiness)

    def bias_and_width(self, forecasts_mw: Floats, centre: Floats, scale: Floats) -> tuple[Floats, Floats]:
        """The correction and the size at the forecasts, in MW. `centre` and `scale` are the calibrated ones there."""
        # A record forecast is a reason for a wider band, so the window's range is stretched by half of itself each way.
        margin = (self.highest_mw - self.lowest_mw) / 2
        held = np.clip(forecasts_mw, self.lowest_mw - margin, self.highest_mw + margin)
        demand, net, ones = held[:, 0], net_demand(held), np.ones_like(centre)
        bias = self.correction @ np.array([ones, centre, net])
        level = np.interp(demand, self.level_demand_mw, self.level_size_mw)
        excess, change = excess_demand(demand, self.base_demand_mw), np.abs(net - self.recent_net_demand_mw)
        return bias, self.size @ np.array([ones, scale, level, excess, change, np.abs(bias)])


def between(start: _Value, end: _Value, share: float) -> _Value:
    return (1 - share) * start + share * end


def excess_demand(demand_mw: Floats, base_mw: Floats | float) -> Floats:
    """Demand above that of a mild day follows the weather, and is the least sure. A tenth of the base counts too."""
    return np.maximum(demand_mw - base_mw, 0.0) + 0.1 * np.abs(base_mw)
