"""Judging demand, solar and wind against their own recent days.

A forecast is judged by its own run alone, so a verdict on it never rests on what was realised afterwards. A realised
value is also compared with its forecast.
"""

from collections.abc import Collection, Iterator
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from flexramp.plausibility import measures
from flexramp.plausibility.checks import NEAR, Check, Floats, Judge, directly, findings_of
from flexramp.plausibility.series import LOOK_BACK_DAYS, Series
from flexramp.storage.base import Readable
from flexramp.tables.findings import HISTORY_FINDINGS
from flexramp.tables.forecasts import FORECASTS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import RUN_MINUTES

_VALUE = "{value_mw:,.0f} MW"
_USUAL = _VALUE + ", where recent days ran from {low_mw:,.0f} to {high_mw:,.0f}"
_FORECAST = _VALUE + ", against a forecast of {forecast_mw:,.0f}"
CHECKS = (
    Check("spike", "impossible", "size_mw", 1e6, "no value is above 1,000,000 MW", _VALUE + ", more than any BAA has"),
    Check("spike", "impossible", "over_ceiling", 1, "no value is several times the usual high", _USUAL),
    Check("zero", "impossible", "no_demand", 0, "a demand that is never near zero is above zero", _USUAL),
    Check("dip", "impossible", "under_low", 10, "a demand that is never near zero is above a tenth of its usual low", _USUAL),
    Check("mismatch", "impossible", "factor_apart", 8, "demand is within a factor of 8 of its forecast", _FORECAST),
    Check("zero", "suspect", "expected_share", 0.5, "no fuel is zero when half its usual high is due", _USUAL),
    Check("sign", "suspect", "negative_share", 0.25, "no fuel is below minus a quarter of its usual high", _USUAL),
    Check(
        "spike",
        "suspect",
        "usual_steps",
        4,
        "no value is 4 of the usual largest steps from its neighbours",
        _VALUE + ", between neighbours of about {neighbours_mw:,.0f}",
    ),
    Check(
        "frozen",
        "suspect",
        "frozen_hours",
        5.99,
        "a series that usually moves does so within 6 hours",
        _VALUE + " for {frozen_hours:g} hours on end",
    ),
    Check("shift", "suspect", "shift_behind", 1, "no day fits its forecast far better an hour earlier",
          "the day runs an hour behind its forecast"),
    Check("shift", "suspect", "shift_ahead", 1, "no day fits its forecast far better an hour later",
          "the day runs an hour ahead of its forecast"),
    Check("shift", "suspect", "daylight_hours_off", 0.75, "a solar forecast's daylight is within 45 minutes of usual",
          "the day's daylight is {daylight_hours_off:.1f} hours from that of recent days"),
    Check("mismatch", "suspect", "usual_errors", 8, "no error is 8 times the usual largest of a day", _FORECAST),
    Check("level", "suspect", "off_level", 1, "no value is far outside the usual range", _USUAL),
    Check("stray", "suspect", "is_stray", 0, "a fuel has a day of values where demand has several",
          _VALUE + ", where there is almost none of this fuel; so few values do not make the BAA report it"),
)  # fmt: skip

_FORECAST_OF = {"actual": "dam", "fmm_binding": "dam", "rtd_binding": "rtd_advisory"}
_FUELS = ("solar_mw", "wind_mw")
_CONTEXT = ("value_mw", "low_mw", "high_mw", "neighbours_mw", "forecast_mw")
_LIMITS = {check.measure: check.limit for check in CHECKS}
_ROWS_AT_ONCE = 2_000_000  # Bounds the memory of a long range.
_MICROSECONDS = 60_000_000  # In a minute.


def first_day_read(day: date) -> date:
    """The earliest trade date whose rows bear on the findings of `day`."""
    return day - timedelta(LOOK_BACK_DAYS)


def findings(
    store: Readable,
    days: Collection[date],
    judge: Judge = directly,
    *,
    leave_out_suspects: bool = False,
    baas: pa.Array | None = None,
) -> pa.Table:
    """In the forecasts of some trade dates; of `baas` alone, if they are given."""
    measured: list[dict[str, np.ndarray]] = []
    for group in _close_together(store, sorted(days)):
        dates = trade_calendar.days(first_day_read(group[0]), group[-1])
        rows = store.read(FORECASTS, *dates)
        if baas is not None:
            rows = rows.filter(pc.is_in(rows["baa"], baas))
        measured += _measured(rows, dates, set(group))
    if not measured:
        return HISTORY_FINDINGS.empty
    frame = pd.DataFrame({name: np.concatenate([part[name] for part in measured]) for name in measured[0]})
    frame = frame.assign(table_name=FORECASTS.name, interval_start=pd.to_datetime(frame["minute"], unit="m", utc=True))
    return findings_of("plausible_history", CHECKS, frame, judge, leave_out_suspects)


def _close_together(store: Readable, days: list[date]) -> Iterator[list[date]]:
    group, rows = list[date](), 0
    for day in days:
        if group and (first_day_read(day) > group[-1] or rows >= _ROWS_AT_ONCE):
            yield group
            group, rows = [], 0
        group.append(day)
        rows += found.rows if (found := store.provenance(FORECASTS, day)) else 0
    if group:
        yield group


def _measured(rows: pa.Table, dates: list[date], wanted: set[date]) -> Iterator[dict[str, np.ndarray]]:
    """The values of the wanted dates that come near a limit, with their measures."""
    starts = np.array([trade_calendar.day_start(day).timestamp() // 60 for day in dates], np.int64)
    is_wanted = np.array([day in wanted for day in dates])[:, np.newaxis]
    for baa, runs in _series_by_baa(rows, dates[0], starts):
        for (run, column), found in _measures_of_baa(runs, starts):
            values = found["value_mw"]
            near = np.zeros(values.shape, bool)
            for name in found.keys() & _LIMITS:
                near |= found[name] > NEAR * _LIMITS[name]
            day, place = np.nonzero(near & is_wanted & ~np.isnan(values))
            if len(day):
                grids = {name: found.get(name, np.nan) for name in (*_CONTEXT, *_LIMITS)}
                yield {
                    "trade_date": np.array(dates)[day],
                    "minute": starts[day] + place * RUN_MINUTES[run],
                    "subject": np.full(len(day), baa, object),
                    "series": np.full(len(day), f"{run} {column}", object),
                    **{name: np.broadcast_to(grid, values.shape)[day, place] for name, grid in grids.items()},
                }


def _series_by_baa(
    rows: pa.Table, first: date, starts: np.ndarray
) -> Iterator[tuple[str, dict[str, dict[str, Series]]]]:
    """Each BAA's series, by run and column. `starts` are the days' first minutes."""
    day = rows["trade_date"].cast(pa.int32()).to_numpy() - (first - date(1970, 1, 1)).days
    minute = rows["interval_start"].cast(pa.int64()).to_numpy() // _MICROSECONDS - starts[day]
    columns = {name: rows[name].to_numpy() for name in ("demand_mw", *_FUELS)}
    numbered = rows.select(["baa", "run"]).append_column("row", pa.arange(0, len(rows)))
    groups = numbered.group_by(["baa", "run"], use_threads=False).aggregate([("row", "list")])
    for baa in groups["baa"].unique().to_pylist():
        runs: dict[str, dict[str, Series]] = {}
        own = groups.filter(pc.equal(groups["baa"], baa))
        for run, listed in zip(own["run"].to_pylist(), own["row_list"], strict=True):
            chosen, length = listed.values.to_numpy(), RUN_MINUTES[run]
            runs[run] = {}
            for name, values in columns.items():
                if not np.isnan(values[chosen]).all():
                    grid = np.full((len(starts), 25 * 60 // length), np.nan)
                    grid[day[chosen], minute[chosen] // length] = values[chosen]
                    runs[run][name] = Series(grid, length)
        yield baa, runs


def _measures_of_baa(
    runs: dict[str, dict[str, Series]], starts: np.ndarray
) -> Iterator[tuple[tuple[str, str], dict[str, Floats]]]:
    possible: dict[tuple[str, str], Series] = {}
    for run in sorted(runs, key=lambda run: run in _FORECAST_OF):  # The forecasts first.
        demand = runs[run].get("demand_mw")
        for column, series in runs[run].items():
            found = measures.of_fuel(series, demand) if column in _FUELS else measures.of_demand(series)
            if forecast := possible.get((_FORECAST_OF.get(run, ""), column)):
                found = measures.unless_foreseen(found, series, forecast)
            sound = Series(np.where(_is_impossible(found), np.nan, series.values), series.minutes)
            possible[run, column] = sound
            found |= measures.of_movement(series, sound, found["high_mw"])
            if forecast:
                found |= measures.against_forecast(column, series, runs[_FORECAST_OF[run]][column], sound, forecast)
            elif column == "solar_mw" and run not in _FORECAST_OF:
                found |= measures.of_daylight(series, starts)
            yield (run, column), found


def _is_impossible(found: dict[str, Floats]) -> np.ndarray:
    beyond = np.zeros(found["value_mw"].shape, bool)
    for check in CHECKS:
        if check.severity == "impossible" and check.measure in found:
            beyond |= found[check.measure] > check.limit
    return beyond
