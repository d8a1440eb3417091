"""What a trade date's tests lack, left out or had to rest on, in words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import counted, some
from solvers.arrays import Bools
from solvers.frames.market.references import Frames
from solvers.frames.sufficiency.day import OwnDay
from solvers.network.system import Notice
from solvers.real_time.forecasts import LOOK_BACK

_NAMED = 5


def notices(frames: Frames, own: OwnDay, ramp_tests: pd.DataFrame) -> Iterator[Notice]:
    day = own.day
    for baa, name in enumerate(own.baas):
        if own.has_schedules[baa].any() or (own.has_demand[baa].any() and (day.hourly.unit_baa == baa).any()):
            yield from _untested(own, baa)
        if own.tested[baa].any():
            yield from _first_hours(own, baa)
            yield from _of_resources(own, baa)
            yield from _of_uncertainty(frames, name, ramp_tests[ramp_tests["baa"] == name])
    refused = frames["real_time_bid_changes"].query("action == 'refused' and product != 'ghg'")
    for (resource, rule), rows in refused.groupby(["resource", "rule"]):
        hours = counted(rows["interval_start"].nunique(), "hour")
        yield Notice("bid_refused", resource, f"{resource}'s bid is refused in {hours}, and gives no range: {rule}")
    if not own.has_network:
        yield Notice("no_network", "buses", "There is no network, so there is no feasibility test")
    elif day.hourly.system.dc_lines and frames["day_ahead_transfer_schedules"].empty:
        yield Notice("dc_lines", "dc_lines", "No market has scheduled the DC lines, so the power flow has them at zero")
    yield from day.hourly.system.notices if own.has_network else ()


def _untested(own: OwnDay, baa: int) -> Iterator[Notice]:
    for lacking, what in (
        (~own.has_schedules[baa], "base schedules"),
        (own.has_schedules[baa] & ~own.has_demand[baa], "demand forecast"),
    ):
        if lacking.any():
            detail = f"{own.baas[baa]} is not tested {_hours(own, lacking)}, where it has no {what}"
            yield Notice("not_tested", own.baas[baa], detail)


def _first_hours(own: OwnDay, baa: int) -> Iterator[Notice]:
    before = own.day.planned_before_mw
    had_schedules = before is not None and not np.isnan(before[own.day.hourly.unit_baa == baa]).all()
    if (first := own.tested[baa] & ~np.r_[had_schedules, own.has_schedules[baa, :-1]]).any():
        hours = _hours(own, first)
        detail = (
            f"{own.baas[baa]}'s ramp test {hours} starts from that hour's schedules, since the hour before has none"
        )
        yield Notice("no_hour_before", own.baas[baa], detail)


def _hours(own: OwnDay, chosen: Bools) -> str:
    starts = trade_calendar.intervals(own.trade_date, 60).tz_convert(trade_calendar.ZONE)
    clock = [*starts.strftime("%H:%M"), "24:00"]
    edges = np.flatnonzero(np.diff(np.r_[False, chosen, False])).reshape(-1, 2)
    return some((f"from {clock[first]} to {clock[end]}" for first, end in edges), _NAMED)


def _of_resources(own: OwnDay, baa: int) -> Iterator[Notice]:
    day, name, hours = own.day, own.baas[baa], own.tested[baa]
    arrays, names, inside = day.arrays, np.array(list(day.hourly.unit_index)), day.hourly.unit_baa == baa
    lacks_schedule = np.isnan(day.base_mw[:, hours.repeat(4)]).any(axis=1) & inside & ~arrays.is_ver
    if lacks_schedule.any():
        listed = some(names[lacks_schedule], _NAMED)
        yield Notice(
            "no_schedule", name, f"{name} has no base schedule for {listed} in some or all hours: it is taken as 0"
        )
    if arrays.silent[inside][:, hours].all():
        yield Notice("no_bids", name, f"{name} has no energy bids, so it has no bid range and follows its schedules")
    forecasts, steps = day.forecasts, LOOK_BACK + np.flatnonzero(hours.repeat(12))
    is_known = np.any([~np.isnan(run[:, steps]) for run in (forecasts.shape, *forecasts.runs.values())], axis=0)
    lacks_forecast = np.zeros(len(names), bool)
    lacks_forecast[day.forecast_units] = ~is_known[3 * len(own.baas) :].all(axis=1)
    if (lacks_forecast := lacks_forecast & inside & arrays.is_ver).any():
        listed = some(names[lacks_forecast], _NAMED)
        yield Notice(
            "no_ver_forecast", name, f"{name} has no forecast for {listed}: the base schedule stands in for it"
        )


def _of_uncertainty(frames: Frames, baa: str, tests: pd.DataFrame) -> Iterator[Notice]:
    if len(lacking := tests[tests["uncertainty_mw"].isna()]):
        status = frames["requirement_status"].query("market == 'fmm' and baa == @baa")["reason"].dropna()
        reason = f" ({status.iloc[0]})" if len(status) else ""
        detail = (
            f"{baa} has no uncertainty requirement in {counted(lacking['interval_start'].nunique(), 'interval')}{reason}. "
            "Its ramp test can fail there but not pass, and its margin is what is left for uncertainty. Rows for "
            "fru and frd in reserve_requirements can supply one"
        )
        yield Notice("no_uncertainty", baa, detail)
