"""The uncertainty models that real-time runs evaluate: each BAA's, the area's, and each pass group's."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from flexramp.settings import UncertaintySettings
from flexramp.vocabulary.terms import MARKETS
from solvers.arrays import Floats, Ints
from solvers.uncertainty import methods, mosaic
from solvers.uncertainty.calibrated import Calibration
from solvers.uncertainty.mosaic import COMPONENTS, Model

AREA = "EIM_AREA"


@dataclass(frozen=True)
class History:
    """One market's window, adjusted to the trade date's capacity. NaN is missing."""

    hour_ending: Ints  # By past interval.
    forecasts: Floats  # By BAA, past interval and component.
    errors: Floats  # By BAA, past interval, realised interval and component.
    age_days: Ints | None = None  # By past interval. The mosaic does not need it.

    def samples(self, members: tuple[int, ...], intervals: Ints) -> tuple[Ints, Floats, Floats]:
        """The members' summed samples: each one's interval, its forecasts, and their errors and net demand's."""
        rows = np.ix_(np.array(members), intervals)
        forecasts, errors = self.forecasts[rows].sum(axis=0), self.errors[rows].sum(axis=0)
        complete = ~np.isnan(errors).any(axis=(1, 2))
        errors = np.concatenate([errors[complete], errors[complete] @ np.array([[1.0], [-1.0], [-1.0]])], axis=-1)
        extremes = [errors.max(axis=1), errors.min(axis=1)] if errors.shape[1] > 1 else [errors[:, 0]]
        kept = np.tile(np.flatnonzero(complete), len(extremes))
        return intervals[kept], forecasts[kept], np.concatenate(extremes)


@dataclass
class Models:
    baas: list[str]
    settings: UncertaintySettings
    stored: dict[tuple[str, str, int], Model]  # By market, BAA or area, and hour ending.
    histories: dict[str, History]
    thresholds: dict[tuple[str, str, str], tuple[float, float]]  # By market, BAA or area, and direction.
    groups: dict[tuple[str, tuple[int, ...], int], Model | None] = field(default_factory=dict)
    calibrations: dict[tuple[str, tuple[int, ...]], Mapping[int, Calibration]] = field(default_factory=dict)

    def group(self, market: str, members: tuple[int, ...], hour_ending: int) -> Model | None:
        """FRPRE-BRQ075 to 082. A membership is fitted once for each hour; None if it has too few samples."""
        key = (market, members, hour_ending)
        if key not in self.groups:
            self.groups[key] = self._fit(market, members, hour_ending)
        return self.groups[key]

    def _fit(self, market: str, members: tuple[int, ...], hour_ending: int) -> Model | None:
        history = self.histories[market]
        _, x, y = history.samples(members, np.flatnonzero(history.hour_ending == hour_ending))
        if len(y) < self.settings.min_samples:
            return None
        model = mosaic.fit(
            dict(zip(COMPONENTS, x.T, strict=True)),
            dict(zip((*COMPONENTS, "net_demand"), y.T, strict=True)),
            self.settings,
        )
        if self.settings.method == "mosaic":
            return model
        if (market, members) not in self.calibrations:  # One fit gives every hour's.
            assert history.age_days is not None
            rows, x, y = history.samples(members, np.arange(history.hour_ending.size))
            hours, ages = history.hour_ending[rows], history.age_days[rows]
            self.calibrations[market, members] = methods.fit(
                self.settings.method, x, y[:, -1], hours, ages, model.grid, MARKETS[market].lag_days
            )
        return replace(model, calibration=self.calibrations[market, members][hour_ending])
