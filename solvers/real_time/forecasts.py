"""What a run knows of the future: its own forecasts, and past them the day-ahead shape moved by the last error."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Bools, Floats, Ints

LOOK_BACK = 24  # Five-minute steps that the series start before the trade date, for the first sufficiency tests.


@dataclass(frozen=True)
class Forecasts:
    """Series (rows) by five-minute step, which counts from the start of the trade date. NaN is unknown."""

    shape: Floats
    runs: dict[str, Floats]
    ceiling: Floats  # For each series.
    weather_driven: Bools  # An error in these shrinks with the shape, so that solar still ends at dusk.
    shape_by_hour: Floats | None = None  # Another shape, whose mean in each hour is that hour's day-ahead forecast.

    def for_hourly_blocks(self) -> "Forecasts":
        """`shape` is smooth, so it spreads a step over the hours on both sides. A block must meet its own hour's."""
        return self if self.shape_by_hour is None else replace(self, shape=self.shape_by_hour)

    def planned(self, steps: Ints, length: int) -> Floats:
        """The day-ahead shape over the intervals of `length` steps that start at `steps`."""
        return self.shape[:, LOOK_BACK + steps[:, np.newaxis] + np.arange(length)].mean(axis=-1)

    def seen(self, run: str, step: int) -> Floats:
        return self.runs[run][:, LOOK_BACK + step] if run in self.runs else np.full(len(self.shape), np.nan)

    def projected(self, known: Floats, planned_then: Floats, planned: Floats) -> Floats:
        """`planned`, corrected by how far `known` was from its own plan. With no plan, `known` persists."""
        known, then = known[:, np.newaxis], planned_then[:, np.newaxis]
        fading = np.divide(
            planned, then, out=np.ones_like(planned), where=self.weather_driven[:, np.newaxis] & (then > 0)
        )
        moved = planned + (known - then) * np.minimum(fading, 1.0)
        found = np.where(np.isnan(known), planned, np.where(np.isnan(moved), known, moved))
        return np.clip(found, 0.0, self.ceiling[:, np.newaxis])

    def as_of(self, step: int, steps: Ints, length: int) -> Floats:
        """The forecast for `steps` from the last binding RTD interval that had ended at `step`."""
        last = self.planned(np.array([step - 1]), 1)[:, 0]
        return self.projected(self.seen("rtd_binding", step - 1), last, self.planned(steps, length))

    def horizon(
        self, steps: Ints, length: int, runs: tuple[str, ...], last_rtd: int | None = None, last_fmm: int | None = None
    ) -> Floats:
        """A run's forecast, where its first intervals come from `runs` in turn.

        Where those have none, it follows from the latest that the run knows: that of the RTD run for the step
        `last_rtd`, and then those of the FMM run for `last_fmm`. If the day before has none, this day's first stands in.
        """
        last_rtd = int(steps[0]) - 1 if last_rtd is None else last_rtd
        if last_rtd < 0 and np.isnan(self.seen("rtd_binding", last_rtd)).all():
            last_rtd = 0
        planned, found = self.planned(steps, length), self.as_of(last_rtd + 1, steps, length)
        for run, step in () if last_fmm is None else (("fmm_binding", last_fmm), ("fmm_advisory", last_fmm + 3)):
            known, then = self.seen(run, step), self.planned(np.array([step]), 3)[:, 0]
            found = np.where(np.isnan(known)[:, np.newaxis], found, self.projected(known, then, planned))
        for position, run in enumerate(runs):
            known = self.seen(run, int(steps[position]))
            onward = self.projected(known, planned[:, position], planned[:, position:])
            onward[:, 0] = np.clip(known, 0.0, self.ceiling)
            found[:, position:] = np.where(np.isnan(known)[:, np.newaxis], found[:, position:], onward)
        return found
