"""One series as a grid of days by intervals, and what is usual for it.

What is usual on a day comes from the days before it, so no later day changes a verdict. Each day is first reduced to
one number, and a quantile is taken of those: neither a few wild values nor a few wild days move it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flexramp.plausibility.checks import Floats

LOOK_BACK_DAYS = 27
_FEWEST_DAYS = 3  # With fewer before it, a day is judged against itself.
_FEWEST_HOURS = 6  # A day with fewer says nothing of what is usual.


def quantile(values: Floats, share: float, fewest: int = 1) -> Floats:
    """Of each row's known values, rounded towards the median; NaN for a row with fewer than `fewest`."""
    counts = np.count_nonzero(~np.isnan(values), axis=1)
    place = (np.floor if share >= 0.5 else np.ceil)(share * np.maximum(counts - 1, 0)).astype(int)
    return np.where(counts >= fewest, np.sort(values, axis=1)[np.arange(len(values)), place], np.nan)


def days_before(daily: Floats) -> Floats:
    """For each day, a row of the days before it."""
    padded = np.concatenate([np.full(LOOK_BACK_DAYS, np.nan), daily])
    return padded[np.arange(len(daily))[:, np.newaxis] + np.arange(LOOK_BACK_DAYS)]


def lately(daily: Floats, share: float = 0.5, fewest: int = _FEWEST_DAYS) -> Floats:
    """A quantile of the days before each day, as a column. NaN where they are too few."""
    return quantile(days_before(daily), share, fewest)[:, np.newaxis]


def usual(daily: Floats, share: float = 0.5) -> Floats:
    """The same, or else the day's own."""
    past = lately(daily, share)
    return np.where(np.isnan(past), daily[:, np.newaxis], past)


def moved(values: Floats, by: int) -> Floats:
    """Each day's values `by` intervals later."""
    result = np.full_like(values, np.nan)
    if by > 0:
        result[:, by:] = values[:, :-by]
    else:
        result[:, :by] = values[:, -by:]
    return result


def ratio(values: Floats, scale: Floats) -> Floats:
    """NaN unless the scale is above zero."""
    return values / np.where(scale > 0, scale, np.nan)


@dataclass(frozen=True)
class Series:
    values: Floats  # A row for each trade date, wide enough for 25 hours. NaN where there is no value.
    minutes: int

    @property
    def per_hour(self) -> int:
        return 60 // self.minutes

    def largest(self, values: Floats) -> Floats:
        """Of each day."""
        return np.where(self.hours >= _FEWEST_HOURS, np.fmax.reduce(values, axis=1), np.nan)

    @cached_property
    def highs(self) -> Floats:
        """Of each day, but for its highest tenth."""
        return quantile(self.values, 0.9, _FEWEST_HOURS * self.per_hour)

    @cached_property
    def lows(self) -> Floats:
        return quantile(self.values, 0.1, _FEWEST_HOURS * self.per_hour)

    @cached_property
    def hours(self) -> Floats:
        """How many hours of values each day has."""
        return np.count_nonzero(~np.isnan(self.values), axis=1) / self.per_hour

    def at(self, minutes: int) -> Floats:
        """On another grid: repeated, or averaged over each longer interval that is complete."""
        if minutes <= self.minutes:
            return np.repeat(self.values, self.minutes // minutes, axis=1)
        means: Floats = self.values.reshape(len(self.values), -1, minutes // self.minutes).mean(axis=2)
        return means

    def among_neighbours(self) -> Floats:
        """The median of each value and the two on either side. One that is missing is taken from the other side."""
        pairs = []
        for distance in (1, 2):
            before, after = moved(self.values, distance), moved(self.values, -distance)
            pairs.append((np.fmin(before, after), np.fmax(before, after)))
        (low, high), (far_low, far_high) = pairs
        inner = np.maximum(low, far_low), np.minimum(high, far_high)  # The middle two of the four.
        return np.clip(self.values, np.minimum(*inner), np.maximum(*inner))

    def hours_unchanged(self) -> tuple[Floats, Floats]:
        """How long each value's stretch of equal values lasts: within its day, and counting the day before."""
        values, (days, width) = self.values, self.values.shape
        stretch = np.cumsum(values != moved(values, 1)).reshape(days, width)  # Each day starts a new one.
        within = np.where(np.isnan(values), np.nan, np.bincount(stretch.ravel())[stretch] / self.per_hour)
        last = np.arange(days), width - 1 - np.argmax(~np.isnan(values[:, ::-1]), axis=1)
        carried = np.r_[0, np.where(values[last][:-1] == values[1:, 0], within[last][:-1], 0)]
        return within, within + np.where(stretch == stretch[:, :1], carried[:, np.newaxis], 0)
