"""The flexible ramp sufficiency test (FRPDY-BRQ007 to 009), from base schedules and bids."""

from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import OFF
from solvers.network.system import sum_by
from solvers.real_time.blocks import Blocks
from solvers.real_time.day import Day, Expected
from solvers.real_time.requirements import Sizer

MINUTES_BEFORE = (75, 55, 40)


@dataclass(frozen=True)
class Result:
    """By BAA and quarter of the hour."""

    demand_change_mw: Floats
    uncertainty_mw: Floats
    need_mw: Floats
    capability_mw: Floats
    passed: Bools
    supplied: Bools


def need(change: Floats, own: Floats, area: Floats, spare_transfer: Floats, credit: Floats) -> Floats:
    """The change in demand, plus uncertainty less the diversity benefit and the credit, as far as transfers allow."""
    total = own.sum(axis=0)
    diverse = own * np.divide(area, total, out=np.ones_like(total), where=total > 0)
    return change + np.maximum(own - spare_transfer, diverse - credit)


def sufficiency_test(day: Day, hour: int, minutes_before: int, blocks: Blocks | None = None) -> dict[Direction, Result]:
    """`blocks` are the hour's HASP schedules, if they have been published."""
    steps = 12 * hour + np.arange(-3, 12, 3)  # The last interval before the hour, then its four.
    outlook = day.outlook(_forecast(day, 12 * hour - minutes_before // 5, steps), steps)
    options, results = day.settings.real_time, {}
    scheduled = day.scheduled_transfers(steps)
    allowed = day.overrides.within_transfer_limits(scheduled, steps)
    lower, upper = day.transfer_limits(steps[1:])
    movable = np.array([kind != "base" for kind in day.transfer_types]).reshape(-1, 1)
    sends, receives = np.maximum(day.exports, 0), np.maximum(-day.exports, 0)
    forward, backward = (upper - scheduled[:, 1:]) * movable, (scheduled[:, 1:] - lower) * movable
    for direction in Direction:
        sign, sizer = direction.sign, Sizer(day, "fmm", direction, outlook, steps, np.arange(1, 5))
        own = np.array([sizer.own(baa).mw * member for baa, member in enumerate(day.members)])
        change = sign * (outlook.by_baa["demand"][:, 1:] - outlook.by_baa["demand"][:, :1])
        spare = receives @ forward + sends @ backward if sign > 0 else sends @ forward + receives @ backward
        credit = np.maximum(sign * day.exports @ allowed[:, :1], 0.0)
        needed = need(change, own, sizer.area().mw, spare, credit)
        able = sum_by(day.hourly.unit_baa, len(day.members), _capability(day, outlook, steps, direction, blocks))
        # A base transfer counts as an hourly import does.
        able -= sign * day.exports @ (allowed[:, 1:] - allowed[:, :1])
        tolerance = np.maximum(options.test_tolerance_mw, options.test_tolerance_share * own)
        given = (
            day.supplied_results[direction][:, day.quarters(steps[1:])] if hour < day.hourly.intervals else np.nan * own
        )
        passed = np.where(np.isnan(given), able >= needed - tolerance, given > 0)
        results[direction] = Result(change, own, needed, able, passed, ~np.isnan(given))
    return results


def _forecast(day: Day, now: int, steps: Ints) -> Floats:
    """A test before midnight may know nothing of demand, solar or wind. It then takes the day's first binding values."""
    forecasts = day.forecasts
    known = forecasts.as_of(now, steps, 3)
    is_derate = ~forecasts.weather_driven & (np.arange(len(known)) >= len(day.members))
    first = np.where(is_derate | (now > 0), np.nan, forecasts.seen("rtd_binding", 0))
    return np.where(np.isnan(known), first[:, np.newaxis], known)


def _capability(day: Day, outlook: Expected, steps: Ints, direction: Direction, blocks: Blocks | None) -> Floats:
    """How far each unit can move from its schedule before the hour, ramping on from the middle of that interval."""
    arrays, hours, minutes = day.arrays, day.hours(steps), 15.0 * np.arange(5)
    rows, fixed, most = np.arange(len(day.hourly.units)), day.fixed_schedules(steps), outlook.most_mw
    online = (day.base_mode[:, hours] != OFF) | ~arrays.committable[:, np.newaxis]
    planned = np.where(np.isnan(fixed), np.nan_to_num(day.planned_mw[:, day.quarters(steps)]), fixed)
    offered = arrays.available[:, hours] | ~arrays.committable[arrays.mode_unit, np.newaxis]
    bid_from, bid_to = (
        np.clip(end[:, hours], arrays.lower_mw[:, hours], arrays.upper_mw[:, hours])
        for end in (arrays.bid_from_mw, arrays.bid_to_mw)
    )
    floor = arrays.over_modes(np.minimum, np.where(offered, bid_from, np.inf))
    top = arrays.over_modes(np.maximum, np.where(offered, bid_to, -np.inf))
    bids, floor, top = np.isfinite(top), np.fmin(floor, most), np.fmin(top, most)
    # Solar and wind run at their forecasts, whatever they were scheduled.
    at_forecast = arrays.is_ver & (np.isnan(day.base_mw).all(axis=1) | top.any(axis=1))
    planned = np.where(at_forecast[:, np.newaxis], np.nan_to_num(most), planned)
    moves = (day.dispatch_minutes != 60) & (top > floor).any(axis=1)
    if blocks is not None:
        ends = (top if direction is Direction.UP else floor)[:, 0]
        room = np.where(moves & (online & bids)[:, 0], direction.sign * (ends - planned[:, 0]), 0.0).clip(min=0.0)
        planned = np.where(np.isnan(fixed), _after_hasp(day, planned, blocks, direction, room), fixed)
    start = planned[:, :1]
    if direction is Direction.DOWN:
        lowest = np.maximum(floor, arrays.reach(direction, rows, start, -minutes))
        reach = np.where(online & bids, lowest, np.minimum(planned, start))
    else:
        start_up, is_running = day.start_up_minutes[:, np.newaxis], online[:, :1]
        running = np.where(is_running | online, minutes, minutes - start_up)
        base = np.where(is_running, start, np.where(bids, np.maximum(floor, 0.0), 0.0))
        highest = np.minimum(top, arrays.reach(direction, rows, base, running))
        # A unit that starts is within its start-up limit in its first quarter hour, and ramps on from there.
        first = running[:, 1:].min(axis=1, keepdims=True, where=running[:, 1:] >= 0, initial=minutes[-1])
        limit = np.maximum(arrays.start_up_limit_mw[:, np.newaxis], base)
        highest = np.where(is_running, highest, np.fmin(highest, arrays.reach(direction, rows, limit, running - first)))
        is_short = arrays.min_up_minutes[:, np.newaxis] + start_up <= day.settings.real_time.long_start_minutes
        reach = np.where(bids & (online | is_short) & (running >= 0), highest, planned)
    reach = np.where(np.isnan(fixed), np.where(moves[:, np.newaxis], reach, planned), fixed)
    return direction.sign * (reach[:, 1:] - start)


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
