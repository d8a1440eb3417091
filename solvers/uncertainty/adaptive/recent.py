"""What was lately seen at each hour: means over the days that were known when a day's requirement was due."""

from functools import cache
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.uncertainty.calibrated import HOURS, nearness

_DOUBT = 0.05  # In days of data. A mean that rests on no more is trusted by half.
_LAST_HOURS_HALF_LIFE = 3


class Memory(NamedTuple):
    """How the weight of a past value falls with its age, and with its distance round the clock."""

    half_life_days: float
    hours: float | None  # The standard deviation of the weights of neighbouring hours. None: the day's last hours.


class Recollection(NamedTuple):
    """By day and hour. The last row is the trade date's."""

    mean: Floats
    trust: Floats  # Near 1 after days with data, and falling to 0 as the last of them recedes.

    def otherwise(self, usual: Floats | float) -> Floats:
        """The mean as far as it is trusted, and `usual` for the rest."""
        return self.trust * self.mean + (1 - self.trust) * usual


class Recent:
    """A window's samples in cells, by day (newest first) and hour. A day knows those at least `lag_days` older."""

    def __init__(self, hour: Ints, age_days: Ints, lag_days: int) -> None:
        ages = np.flatnonzero(np.bincount(age_days))
        self.days, self._cell = ages.size, np.searchsorted(ages, age_days) * HOURS + hour
        counts = np.bincount(self._cell, minlength=self.days * HOURS)
        self.share = 1 / counts[self._cell]  # Of its cell, by sample.
        self.present = (counts > 0).reshape(self.days, HOURS).astype(float)
        self._steps = np.diff(ages)
        due = np.r_[ages, 0] + lag_days  # The least age that each day knows.
        newest = np.searchsorted(ages, due)
        self._staleness = np.r_[ages, np.inf][newest] - due  # Of the newest day that it knows.
        self._newest = np.minimum(newest, self.days - 1)

    def by_cell(self, values: Floats) -> Floats:
        """The mean of each cell's samples, or zero where it has none."""
        means = np.bincount(self._cell, values * self.share, self.days * HOURS)
        return np.asarray(means, float).reshape(self.days, HOURS)

    def by_sample(self, cells: Floats) -> Floats:
        return cells.take(self._cell)

    def recall(self, values: Floats, memory: Memory) -> Recollection:
        """`values` are by sample."""
        from scipy.linalg.lapack import dtbtrs  # Only a fit needs it, and it is slow to import.

        # A day's running sum is its own value plus the day before's sum, decayed: a system with two diagonals.
        diagonals = np.ones((2, self.days))
        diagonals[0, 1:] = -(0.5 ** (self._steps / memory.half_life_days))
        running, _ = dtbtrs(diagonals, np.hstack([self.by_cell(values), self.present]), diag="U")
        known = running[self._newest] * 0.5 ** (self._staleness[:, np.newaxis] / memory.half_life_days)
        across = _hour_weights(memory.hours)
        sums, weights = known[:, :HOURS] @ across, known[:, HOURS:] @ across
        return Recollection(sums / np.maximum(weights, 1e-30), weights / (weights + _DOUBT))


@cache
def _hour_weights(hours: float | None) -> Floats:
    """A column for each hour, which adds up to one."""
    if hours is None:
        weights = np.outer(0.5 ** (np.arange(HOURS)[::-1] / _LAST_HOURS_HALF_LIFE), np.ones(HOURS))
    else:
        weights = nearness(hours) if hours else np.eye(HOURS)
    shares: Floats = weights / weights.sum(axis=0)
    return shares
