"""Who decides each unit's commitment: which earlier orders a run must follow, and which it may give itself."""

import numpy as np

from solvers.arrays import Bools, Ints
from solvers.market.case import OFF, Unit
from solvers.market.horizon import changed, unit_at
from solvers.market.runs import Run
from solvers.real_time import commitments, expected
from solvers.real_time.day import Day
from solvers.real_time.kinds import HASP, STUC, RunKind
from solvers.real_time.state import Carried

_QUARTERS_IN_RTD = 4  # Those that every RTD run sees the start of.


class Orders:
    """RTD follows the FMM. The FMM commits fast units and follows STUC for the rest, as HASP does."""

    def __init__(self, day: Day, market: RunKind, steps: Ints, carried: Carried, fmm: Run | None) -> None:
        self.day, self.steps, self.carried = day, steps, carried
        self.hours, self.quarter = day.hours(steps), steps // 3 - steps[0] // 3
        self.lead_minutes = day.settings.real_time.fmm_lead_minutes
        self.starts_fast: Bools = day.start_up_minutes <= commitments.FAST_START_MINUTES
        # A day's first HASP cannot follow the last STUC, which did not know that day's commitments.
        self.commits_slow_units = market is STUC or (market is HASP and steps[0] == 0)
        self.in_rtd = self._ordered_by(fmm) if fmm else None  # Each unit's mode by interval.

    def _ordered_by(self, fmm: Run) -> Ints:
        """Past the FMM's horizon STUC's plan holds. A unit that has tripped stays off until an FMM run starts it again."""
        carried, last = self.carried, fmm.case.intervals - 1
        mode = fmm.solution.dispatch.mode[:, np.minimum(self.quarter, last)]
        if self.quarter[-1] > last:
            planned = carried.plan[:, self.quarter[-1]]
            for row in np.flatnonzero((planned != mode[:, -1]) & ~self.starts_fast).tolist():
                unit = changed(unit_at(self.day.hourly.units[row], self.hours), initial=carried.state(row))
                in_time = commitments.quarters_to_leave(unit, planned.item(row)) <= self.quarter[-1]
                if in_time and (mode.item(row, -1), planned.item(row)) in unit.transitions:
                    mode[row, self.quarter > last] = planned[row]
        within_the_quarter = (carried.mode == OFF) & ~np.isnan(carried.output_mw) & (self.steps[0] % 3 > 0)
        tripped = expected.has_tripped(carried, fmm) | within_the_quarter
        return np.where(tripped[:, np.newaxis] & np.logical_and.accumulate(mode != OFF, axis=1), OFF, mode)

    def committed(self, row: int, unit: Unit, base: Ints, has_a_choice: bool) -> Unit:
        """The unit as a run other than RTD may commit it. `base` is its day-ahead or base mode by interval."""
        if not has_a_choice:
            return commitments.following(unit, np.where(unit.must_run & (base == OFF), 0, base))
        day, plan = self.day, self.carried.plan[row, self.quarter]
        outputs = self.carried.lowest_mw.item(row), self.carried.highest_mw.item(row)
        # RTD gets a fast unit ready only for what lies within its own horizon.
        prepared = plan[:_QUARTERS_IN_RTD] if self.starts_fast[row] else plan
        earliest = commitments.earliest_changes(unit, outputs, prepared)
        if not (self.starts_fast[row] or self.commits_slow_units):
            plan = commitments.delayed(unit, commitments.until_an_outage(unit, plan), earliest)
            return commitments.following(unit, plan)

        start_up, if_ordered_now = self._start_up_minutes(row, unit)
        notice = max(if_ordered_now - self.lead_minutes, 0.0)
        unit = commitments.with_transition_notice(unit, (plan, base), if_ordered_now, self.lead_minutes)
        if self.starts_fast[row]:
            return commitments.free(unit, base, plan, notice, earliest)
        unit = changed(unit, min_down_minutes=max(unit.min_down_minutes, start_up))  # A start-up follows the stop.
        if self._lost_its_commitment(row, unit, plan):
            base = np.where((15 * self.quarter < notice) & (plan == OFF) & (self.quarter < self.quarter[-1]), OFF, base)
        if unit.initial and unit.initial.mode != OFF:
            # Stopping now would leave it resting when its next day-ahead commitment begins. A run sees that
            # for itself where the commitment is within its horizon.
            later = np.flatnonzero(day.base_mode[row, self.hours[0] :] != OFF)
            if later.size and self.hours[0] + later[0] > self.hours[-1] and later[0] * 60 < unit.min_down_minutes + 60:
                unit = changed(unit, must_run=unit.must_run | (self.hours < self.hours[0] + later[0]))
        is_long = start_up + unit.min_up_minutes > day.settings.real_time.long_start_minutes
        return commitments.free(unit, base, plan, np.inf if is_long else notice, earliest)

    def _start_up_minutes(self, row: int, unit: Unit) -> tuple[float, float]:
        """Of its hottest start, and of one that this run orders."""
        if len(unit.start_up_times) < 2:
            return self.day.start_up_minutes[row], self.day.start_up_minutes[row]
        off_for = np.inf
        if state := unit.initial:
            off_for = max(state.minutes_on_or_off - self.lead_minutes, 0.0) if state.mode == OFF else 0.0
        return unit.start_up_minutes(0.0), unit.start_up_minutes(off_for)

    def _lost_its_commitment(self, row: int, unit: Unit, plan: Ints) -> bool:
        """It is off in the middle of a day-ahead commitment, as after an outage, so the order for that is spent."""
        hour = self.hours.item(0)
        is_off = unit.initial is not None and unit.initial.mode == OFF and plan[0] == OFF
        return bool(is_off and hour > 0 and (self.day.base_mode[row, hour - 1 : hour + 1] != OFF).all())
