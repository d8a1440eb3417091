"""What goes wrong at a seam, where a day that started from a warm-up is joined to the stored day before.

The day kept every limit that followed from the warm-up's final state. Each check is made again from the stored day's,
and only what is worse from there is reported. So a stop that an outage forced is not blamed on the seam.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from flexramp.settings import Settings
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import Direction
from solvers.frames.market import network
from solvers.frames.market.references import Frames
from solvers.frames.market.units import UnitBuilder, registered, starting_from
from solvers.market.case import OFF, State, Unit
from solvers.market.ramp_curve import reach

_CHECKS = ("min_up_short_minutes", "min_down_short_minutes", "ramp_excess_mw", "start_short_minutes")
_DECIMALS = 4  # Stored outputs are rounded, so a unit that ramps at full speed may seem a trace too fast.


def units_of(frames: Frames, day: date, settings: Settings) -> dict[str, Unit]:
    """As they are registered, with no bids or derates."""
    system, starts = network.build_system(frames), trade_calendar.intervals(day, 60)
    builder, unlimited = UnitBuilder(frames, system, settings, starts), np.full(len(starts), np.nan)
    return {row.resource: builder.unit(row, unlimited, unlimited) for row in registered(frames, system).itertuples()}


def compare(
    units: Mapping[str, Unit],
    warm_up: pd.DataFrame,
    schedule: pd.DataFrame,
    day: date,
    minutes: int,
    notice_minutes: float | None = None,
) -> Iterator[dict[str, Any]]:
    """A row of `seams` for each resource that both the warm-up and the stored day before have.

    `schedule` has one market run's stored commitments, from before the seam and after, in intervals of `minutes`.
    Start-up and transition times are judged if there is a `notice_minutes`, as the day-ahead market has.
    """
    midnight, step = trade_calendar.day_start(day), pd.Timedelta(minutes=minutes)
    stored = {row.resource: row for row in schedule[schedule["interval_start"] == midnight - step].itertuples()}
    later = schedule[schedule["interval_start"] >= midnight].sort_values("interval_start")
    afterwards = {name: list(rows.itertuples()) for name, rows in later.groupby("resource")}
    for warm in warm_up.sort_values("resource").itertuples():
        if (real := stored.get(warm.resource)) is None:
            continue
        joined, cleared = (
            _judged(units.get(warm.resource), before, afterwards.get(warm.resource, []), minutes, notice_minutes)
            for before in (real, warm)
        )
        yield {
            "trade_date": day,
            "market_run": warm.market_run,
            "resource": warm.resource,
            "warm_up_days": warm.warm_up_days,
            "warm_up_online": warm.online,
            "stored_online": real.online,
            "commitment_differs": _commitment(warm) != _commitment(real),
            "warm_up_mw": warm.output_mw,
            "stored_mw": real.output_mw,
            "warm_up_charge_mwh": warm.state_of_charge_mwh,
            "stored_charge_mwh": real.state_of_charge_mwh,
            **{check: round(max(joined[check] - cleared[check], 0.0), _DECIMALS) for check in _CHECKS},
            "uncounted_start_up_cost_usd": joined["start_up_cost_usd"] - cleared["start_up_cost_usd"],
        }


def _commitment(row: Any) -> tuple[bool, str]:
    return bool(row.online), row.configuration if pd.notna(row.configuration) else ""


def _judged(unit: Unit | None, before: Any, after: list[Any], minutes: int, notice: float | None) -> dict[str, float]:
    """The rows of `after` as if they followed `before`. A unit that has been registered anew is not judged."""
    found = dict.fromkeys((*_CHECKS, "start_up_cost_usd"), 0.0)
    if unit is None or not after:
        return found
    then, now = starting_from(unit, before).initial, starting_from(unit, after[0]).initial
    if then is None or now is None:
        return found
    if unit.committable:
        for is_online, lasted in _spells_at_midnight(then, [bool(row.online) for row in after], minutes):
            check, least = (_CHECKS[0], unit.min_up_minutes) if is_online else (_CHECKS[1], unit.min_down_minutes)
            found[check] = max(least - lasted, 0.0)
        if notice is not None:
            found["start_short_minutes"] = _start_short(unit, then, after, minutes, notice)
    found["ramp_excess_mw"] = _ramp_excess(unit, then, now, minutes)
    found["start_up_cost_usd"] = _transition_cost(unit, then, now)
    return found


def _spells_at_midnight(then: State, online: list[bool], minutes: int) -> list[tuple[bool, float]]:
    """Each spell on or off that midnight falls within, ends or begins, with its length. One that goes on is left out."""
    spells = [(is_online, float(minutes * len(list(alike)))) for is_online, alike in groupby(online)]
    was_online = then.mode != OFF
    if spells[0][0] == was_online:
        return [(was_online, then.minutes_on_or_off + spells[0][1])] if len(spells) > 1 else []
    return [(was_online, then.minutes_on_or_off), *spells[:-1][:1]]


def _start_short(unit: Unit, then: State, after: list[Any], minutes: int, notice: float) -> float:
    """The worse of the day's first start and its first transition. A time of one interval or less delays nothing."""
    short: dict[bool, float] = {}  # By whether it is a start.
    mode, could_order, off_for = then.mode, -min(notice, then.minutes_in_mode), 0.0
    if mode == OFF:
        if np.any(unit.must_run):  # It needs no order, so its start-up may have begun as it stopped.
            could_order = -then.minutes_on_or_off
        else:
            could_order, off_for = -min(notice, then.minutes_on_or_off), max(then.minutes_on_or_off - notice, 0.0)
    for position, row in enumerate(after):
        if (now := starting_from(unit, row).initial) is None:
            break
        if now.mode == mode:
            continue
        if now.mode != OFF:
            is_start = mode == OFF
            needed = unit.start_up_minutes(off_for) if is_start else unit.transition_minutes.get((mode, now.mode), 0.0)
            short.setdefault(is_start, could_order + needed - position * minutes if needed > minutes else 0.0)
        mode, could_order, off_for = now.mode, position * minutes, 0.0
    return max([0.0, *short.values()])


def _ramp_excess(unit: Unit, then: State, now: State, minutes: int) -> float:
    if then.mode == OFF and now.mode != OFF:
        return _above_its_limit(unit, now, Direction.UP, unit.start_up_limit_mw, minutes)
    if then.mode != OFF and now.mode == OFF:
        return _above_its_limit(unit, then, Direction.DOWN, unit.shut_down_limit_mw, minutes)
    if then.mode != now.mode or now.mode == OFF:  # A transition crosses the gap between two configurations at once.
        return 0.0
    highest = float(reach(unit.ramp_in(Direction.UP), then.output_mw, minutes))
    lowest = float(reach(unit.ramp_in(Direction.DOWN), then.output_mw, -minutes))
    return max(now.output_mw - highest, lowest - now.output_mw, 0.0)


def _above_its_limit(unit: Unit, online: State, direction: Direction, limit_mw: float | None, minutes: int) -> float:
    """In its first or last interval online. With a registered limit it has that interval's ramp, and else half of it."""
    least, ramp = float(np.min(unit.modes[online.mode].lower_mw)), unit.ramp_in(direction)
    if limit_mw is None:
        most = float(reach(ramp, least, minutes / 2))
    else:
        most = min(max(limit_mw, least), float(reach(ramp, least, minutes)))
    return max(online.output_mw - most, 0.0)


def _transition_cost(unit: Unit, then: State, now: State) -> float:
    cost = unit.transitions.get((then.mode, now.mode), 0.0)
    if then.mode == OFF and now.mode != OFF:
        cost += max((usd for off_for, usd in unit.cooling_costs if then.minutes_on_or_off >= off_for), default=0.0)
    return float(cost)
