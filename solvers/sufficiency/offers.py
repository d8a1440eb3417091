"""What each resource brings to the tests: its schedule, the range of its bid, and how far it can ramp."""

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats, Ints
from solvers.network.system import sum_by
from solvers.real_time.blocks import Blocks
from solvers.real_time.day import Day

_MINUTES: Floats = np.array([0.0, 15.0, 30.0, 45.0, 60.0])  # From the middle of the last quarter before the hour.


class Offers:
    """By unit, in the last quarter before an hour and in its four. Results are for those four.

    `most_mw` is each unit's forecast or derate, or NaN. `blocks` are the hour's HASP schedules, if they have been
    published. `rows` chooses units, and may repeat one to try it at several forecasts.
    """

    def __init__(
        self, day: Day, steps: Ints, most_mw: Floats, blocks: Blocks | None = None, rows: Ints | None = None
    ) -> None:
        arrays, hours, quarters = day.arrays, day.hours(steps), day.quarters(steps)
        rows = np.arange(len(day.hourly.units)) if rows is None else rows
        self._day, self._rows, self._blocks = day, rows, blocks
        self._fixed = day.fixed_schedules(steps)[rows]
        planned, online = day.plans(steps)
        self._online = online[rows]
        self._is_ver = arrays.is_ver[rows, np.newaxis]
        self._start_up = day.start_up_minutes[rows, np.newaxis]
        shortest_run = arrays.min_up_minutes[rows, np.newaxis] + self._start_up
        self._may_run = self._online | (shortest_run <= day.settings.real_time.long_start_minutes)

        lower, upper = arrays.lower_mw[:, hours], arrays.upper_mw[:, hours]
        self._least = np.minimum(arrays.over_modes(np.minimum, lower)[rows], 0.0)
        self._most = np.fmin(arrays.over_modes(np.maximum, upper)[rows], most_mw)
        offered = arrays.available[:, hours] | ~arrays.committable[arrays.mode_unit, np.newaxis]
        bid_from, bid_to = (np.clip(end[:, hours], lower, upper) for end in (arrays.bid_from_mw, arrays.bid_to_mw))
        floor = arrays.over_modes(np.minimum, np.where(offered, bid_from, np.inf))[rows]
        top = arrays.over_modes(np.maximum, np.where(offered, bid_to, -np.inf))[rows]
        self._bids = np.isfinite(top)
        self._floor, self._top = np.fmin(floor, most_mw), np.fmin(top, most_mw)
        # An hourly resource follows its schedule, and so does any other in an hour for which it has no bid.
        self._is_flexible = (day.dispatch_minutes[rows, np.newaxis] != 60) & ~arrays.silent[:, hours][rows]

        planned = np.where(np.isnan(self._fixed), np.nan_to_num(planned[rows]), self._fixed)
        forecast = np.nan_to_num(most_mw)
        self._scheduled = np.where(self._is_ver & np.isnan(day.base_mw[:, quarters][rows]), forecast, planned)
        # Solar and wind that bid, or have no schedule, run at their forecasts.
        is_unscheduled = np.isnan(day.base_mw[rows]).all(axis=1, keepdims=True)
        self._at_forecast = self._is_ver & (is_unscheduled | self._top.any(axis=1, keepdims=True))
        self._expected = np.where(self._at_forecast, forecast, planned)

    @property
    def scheduled_mw(self) -> Floats:
        if self._blocks is None:
            return self._scheduled[:, 1:]
        keeps_its_plan = np.isnan(self._blocks.mw) | ~np.isnan(self._fixed[:, 1:])
        return np.where(keeps_its_plan, self._scheduled[:, 1:], self._blocks.mw)

    def bid_range_mw(self, direction: Direction) -> Floats:
        """From the schedule to the end of the bid on that side. A derate or a forecast short of it counts against it."""
        scheduled = self.scheduled_mw
        held = np.where(self._at_forecast, self._expected[:, 1:], scheduled)
        has_range = self._is_flexible & self._bids & (self._top > self._floor)
        if direction is Direction.UP:
            top = np.where(self._is_ver, self._top[:, 1:], np.maximum(self._top[:, 1:], held))
            end = np.where((has_range & self._may_run)[:, 1:], top, held)
        else:
            end = np.where((has_range & self._online)[:, 1:], np.minimum(self._floor[:, 1:], held), held)
        end = np.clip(end, self._least[:, 1:], self._most[:, 1:])
        return direction.sign * np.where(np.isnan(self._fixed[:, 1:]), end - scheduled, 0.0)

    def ramp_mw(self, direction: Direction) -> Floats:
        """How far it can move from its schedule before the hour, ramping on from the middle of that interval."""
        planned, is_fixed = self._expected, ~np.isnan(self._fixed)
        moves = self._is_flexible & (self._top > self._floor).any(axis=1, keepdims=True)
        if self._blocks is not None:
            ends = (self._top if direction is Direction.UP else self._floor)[:, 0]
            has_room = (moves & self._online & self._bids)[:, 0]
            room = np.where(has_room, direction.sign * (ends - planned[:, 0]), 0.0).clip(min=0.0)
            planned = np.where(is_fixed, self._fixed, _after_hasp(self._day, planned, self._blocks, direction, room))
        # One that follows its schedule does so only as far as a derate lets it.
        planned = np.where(moves | is_fixed, planned, np.clip(planned, self._least, self._most))
        reach = self._highest(planned) if direction is Direction.UP else self._lowest(planned)
        reach = np.where(is_fixed, self._fixed, np.where(moves, reach, planned))
        return direction.sign * (reach[:, 1:] - planned[:, :1])

    def _reach(self, direction: Direction, mw: Floats, minutes: Floats) -> Floats:
        return self._day.arrays.reach(direction, self._rows, mw, direction.sign * minutes)

    def _lowest(self, planned: Floats) -> Floats:
        start = planned[:, :1]
        lowest = np.maximum(self._floor, self._reach(Direction.DOWN, start, _MINUTES))
        return np.where(self._online & self._bids, lowest, np.minimum(planned, start))

    def _highest(self, planned: Floats) -> Floats:
        is_running = self._online[:, :1]
        running = np.where(is_running | self._online, _MINUTES, _MINUTES - self._start_up)
        base = np.where(is_running, planned[:, :1], np.where(self._bids, np.maximum(self._floor, 0.0), 0.0))
        highest = np.minimum(self._top, self._reach(Direction.UP, base, running))
        # A unit that starts is within its start-up limit in its first quarter hour, and ramps on from there.
        first = running[:, 1:].min(axis=1, keepdims=True, where=running[:, 1:] >= 0, initial=_MINUTES[-1])
        limit = np.maximum(self._day.arrays.start_up_limit_mw[self._rows, np.newaxis], base)
        highest = np.where(is_running, highest, np.fmin(highest, self._reach(Direction.UP, limit, running - first)))
        return np.where(self._bids & self._may_run & (running >= 0), highest, planned)


def _after_hasp(day: Day, planned: Floats, blocks: Blocks, direction: Direction, room: Floats) -> Floats:
    """The plans, with HASP's schedules in place of the hourly blocks' own.

    Where HASP had taken supply away before the hour, the BAA's other resources have made that up, and so have used some
    of their `room` upward, each in proportion to it. Downward it is the same with supply that HASP had added.
    """
    baa, count = day.hourly.unit_baa, len(day.members)
    unchanged = planned[:, 0] + blocks.mw[:, 0] - planned[:, 1]  # With no hour before, as much was changed in that.
    scheduled = np.column_stack([np.where(np.isnan(blocks.before_mw), unchanged, blocks.before_mw), blocks.mw])
    found = np.where(np.isnan(scheduled), planned, scheduled)
    taken, all_room = sum_by(baa, count, np.column_stack([direction.sign * (planned - found)[:, 0], room])).T
    used = np.divide(taken, all_room, out=np.zeros(count), where=all_room > 0).clip(0.0, 1.0)
    found[:, 0] += direction.sign * used[baa] * room
    return found
