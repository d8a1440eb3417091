"""The uncertainty models that real-time runs evaluate: each BAA's, the area's, and each pass group's."""

from dataclasses import dataclass, field

import numpy as np

from flexramp.settings import UncertaintySettings
from solvers.arrays import Floats, Ints
from solvers.uncertainty import mosaic
from solvers.uncertainty.mosaic import COMPONENTS, Model

AREA = "EIM_AREA"


@dataclass(frozen=True)
class History:
    """One market's window, adjusted to the trade date's capacity. NaN is missing."""

    hour_ending: Ints  # By past interval.
    forecasts: Floats  # By BAA, past interval and component.
    errors: Floats  # By BAA, past interval, realised interval and component.


@dataclass
class Models:
    baas: list[str]
    settings: UncertaintySettings
    stored: dict[tuple[str, str, int], Model]  # By market, BAA or area, and hour ending.
    histories: dict[str, History]
    thresholds: dict[tuple[str, str, str], tuple[float, float]]  # By market, BAA or area, and direction.
    groups: dict[tuple[str, tuple[int, ...], int], Model | None] = field(default_factory=dict)

    def group(self, market: str, members: tuple[int, ...], hour_ending: int) -> Model | None:
        """FRPRE-BRQ075 to 082. A membership is fitted once for each hour; None if it has too few samples."""
        key = (market, members, hour_ending)
        if key not in self.groups:
            self.groups[key] = self._fit(self.histories[market], list(members), hour_ending)
        return self.groups[key]

    def _fit(self, history: History, members: list[int], hour_ending: int) -> Model | None:
        rows = np.ix_(np.array(members), np.flatnonzero(history.hour_ending == hour_ending))
        forecasts, errors = history.forecasts[rows].sum(axis=0), history.errors[rows].sum(axis=0)
        complete = ~np.isnan(errors).any(axis=(1, 2))
        forecasts, errors = forecasts[complete], errors[complete]
        errors = np.concatenate([errors, errors @ np.array([[1.0], [-1.0], [-1.0]])], axis=-1)
        extremes = [errors.max(axis=1), errors.min(axis=1)] if errors.shape[1] > 1 else [errors[:, 0]]
        x, y = np.concatenate([forecasts] * len(extremes)), np.concatenate(extremes)
        if len(y) < self.settings.min_samples:
            return None
        return mosaic.fit(
            dict(zip(COMPONENTS, x.T, strict=True)),
            dict(zip((*COMPONENTS, "net_demand"), y.T, strict=True)),
            self.settings,
        )
