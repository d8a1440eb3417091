"""The flexible ramp sufficiency test (FRPDY-BRQ007 to 009), from base schedules and bids."""

from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market import ramp_curve
from solvers.market.case import OFF
from solvers.market.horizon import at
from solvers.network.system import sum_by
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


def sufficiency_test(day: Day, hour: int, minutes_before: int) -> dict[Direction, Result]:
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
        able = sum_by(day.hourly.unit_baa, len(day.members), _capability(day, outlook, steps, direction))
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


def _capability(day: Day, outlook: Expected, steps: Ints, direction: Direction) -> Floats:
    """How far each unit can move from its schedule before the hour, ramping on from the middle of that interval."""
    hours, minutes, sign = day.hours(steps), 15.0 * np.arange(5), direction.sign
    found, fixed = np.zeros((len(day.hourly.units), 4)), day.fixed_schedules(steps)
    for row, unit in enumerate(day.hourly.units):
        online = (day.base_mode[row, hours] != OFF) | (not unit.committable)
        planned = np.nan_to_num(day.planned_mw[row, day.quarters(steps)])
        planned = np.where(np.isnan(fixed[row]), planned, fixed[row])
        ends = [
            np.clip(at(m.breaks, hours, 2)[..., [0, -1]].T, at(m.lower_mw, hours), at(m.upper_mw, hours))
            for m in unit.modes
        ]
        offered = [np.broadcast_to(at(m.available, hours), 5) | (not unit.committable) for m in unit.modes]
        floor = np.min(
            [np.where(ok, np.broadcast_to(end[0], 5), np.inf) for end, ok in zip(ends, offered, strict=True)], axis=0
        )
        top = np.max(
            [np.where(ok, np.broadcast_to(end[1], 5), -np.inf) for end, ok in zip(ends, offered, strict=True)], axis=0
        )
        bids, floor, top = np.isfinite(top), np.fmin(floor, outlook.most_mw[row]), np.fmin(top, outlook.most_mw[row])
        if unit.kind in {"solar", "wind"}:  # It runs at its forecast, whatever it was scheduled.
            planned = np.nan_to_num(outlook.most_mw[row]) if np.isnan(day.base_mw[row]).all() or top.any() else planned
        start = planned[0]
        if day.dispatch_minutes[row] == 60 or not (top > floor).any():
            reach = planned
        elif direction is Direction.DOWN:
            lowest = np.maximum(floor, ramp_curve.reach(unit.ramp, start, -minutes))
            reach = np.where(online & bids, lowest, np.minimum(planned, start))
        else:
            running = minutes if online[0] else np.where(online, minutes, minutes - day.start_up_minutes[row])
            base = start if online[0] else np.where(bids, np.maximum(floor, 0.0), 0.0)
            stays = online | (
                unit.min_up_minutes + day.start_up_minutes[row] <= day.settings.real_time.long_start_minutes
            )
            highest = np.minimum(top, ramp_curve.reach(unit.ramp, base, running))
            reach = np.where(bids & stays & (running >= 0), highest, planned)
        found[row] = sign * (np.where(np.isnan(fixed[row]), reach, fixed[row])[1:] - start)
    return found
