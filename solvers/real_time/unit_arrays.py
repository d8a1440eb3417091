"""A day's units as arrays, so that what each run asks of all of them is worked out at once."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market import ramp_curve
from solvers.market.case import Case, Mode


class UnitArrays:
    def __init__(self, hourly: Case) -> None:
        units = hourly.units
        modes = [mode for unit in units for mode in unit.modes]

        def by_hour(value: Callable[[Mode], Any], kind: type = float) -> np.ndarray:
            found: np.ndarray = np.empty((len(modes), hourly.intervals), kind)
            for position, mode in enumerate(modes):
                found[position] = value(mode)
            return found

        # By mode.
        self.mode_unit: Ints = np.repeat(np.arange(len(units)), [len(unit.modes) for unit in units])
        self.first_mode: Ints = np.searchsorted(self.mode_unit, np.arange(len(units)))  # By unit.
        self.mode_number: Ints = np.arange(len(modes)) - self.first_mode[self.mode_unit]
        # By mode and hour.
        self.lower_mw, self.upper_mw = by_hour(lambda mode: mode.lower_mw), by_hour(lambda mode: mode.upper_mw)
        self.bid_from_mw = by_hour(lambda mode: mode.breaks[..., 0])
        self.bid_to_mw = by_hour(lambda mode: mode.breaks[..., -1])
        self.available: Bools = by_hour(lambda mode: mode.available, bool)
        self.priced: Bools = by_hour(lambda mode: mode.prices.any(axis=-1), bool)
        # By unit and hour: it has no energy bid and no self-schedule.
        self.silent: Bools = ~self.over_modes(np.maximum, by_hour(lambda mode: mode.breaks.any(axis=-1), bool))
        # By unit.
        self.kind = np.array([unit.kind for unit in units])
        self.is_ver: Bools = np.isin(self.kind, ["solar", "wind"])
        self.committable: Bools = np.array([unit.committable for unit in units], bool)
        self.min_up_minutes = np.array([unit.min_up_minutes for unit in units], float)
        self.pumping_weights = np.array([min(mode.energy_weight for mode in unit.modes) for unit in units])
        self.start_up_limit_mw = np.array([unit.start_up_limit_mw for unit in units], float)  # NaN for none.
        self.shut_down_limit_mw = np.array([unit.shut_down_limit_mw for unit in units], float)

        self._ramps = {side: [unit.ramp_in(side) for unit in units] for side in Direction}
        self._first_rate = {side: np.array([ramp[0][1] for ramp in self._ramps[side]]) for side in Direction}
        self._segmented = {side: np.array([len(ramp) > 1 for ramp in self._ramps[side]]) for side in Direction}
        lowest = self.over_modes(np.minimum, self.lower_mw).min(axis=1)
        highest = self.over_modes(np.maximum, self.upper_mw).max(axis=1)
        crossing = [
            [
                ramp_curve.minutes_to(ramp, high) - ramp_curve.minutes_to(ramp, low)
                for ramp, low, high in zip(ramps, lowest, highest, strict=True)
            ]
            for ramps in self._ramps.values()
        ]
        self.crossing_minutes: Floats = np.max(crossing, axis=0)  # Across its widest range, the slower way.

    def over_modes(self, extreme: np.ufunc, by_mode: np.ndarray) -> np.ndarray:
        """The least or greatest among each unit's modes."""
        return by_mode if len(by_mode) == self.first_mode.size else extreme.reduceat(by_mode, self.first_mode)

    def reach(self, rates: Direction, rows: Ints, mw: ArrayLike, minutes: ArrayLike) -> Floats:
        """`ramp_curve.reach` at a direction's rates, with a row for each unit in `rows`. Negative minutes go down."""
        found: Floats = np.add(mw, np.multiply(minutes, self._first_rate[rates][rows, np.newaxis]))
        if (segmented := np.flatnonzero(self._segmented[rates][rows])).size:
            start, time = np.broadcast_to(mw, found.shape), np.broadcast_to(minutes, found.shape)
            for row in segmented:
                found[row] = ramp_curve.reach(self._ramps[rates][rows[row]], start[row], time[row])
        return found
