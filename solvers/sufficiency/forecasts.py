"""The forecasts that a test rests on."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.real_time.day import Day, Expected
from solvers.real_time.forecasts import LOOK_BACK, Forecasts

PROJECTED, DAY_AHEAD = "projected", "day_ahead"
_INTRADAY = ("fmm_advisory", "hasp", "fmm_binding", "rtd_advisory", "rtd_binding")  # The first that exists is used.


@dataclass(frozen=True)
class Known:
    """For the last quarter before an hour, and its four.

    An hourly forecast is spread over the quarters in two ways. The ramp test takes the smooth one, as the markets do.
    That shaves a peak, so the balancing and capacity tests take the one that keeps each hour's mean.
    """

    now: int  # The five-minute step at which the test is run.
    steps: Ints
    smooth: Expected
    by_hour: Expected
    # By BAA.
    in_real_time: Bools  # It has what a real-time market's test would know.
    run: np.ndarray  # Of its demand: an intraday run, PROJECTED or DAY_AHEAD.


def _times(hour: int, minutes_before: int) -> tuple[int, Ints]:
    return 12 * hour - minutes_before // 5, 12 * hour + np.arange(-3, 12, 3)


def at_the_time(day: Day, hour: int, minutes_before: int) -> Known:
    """The day-ahead shape, moved by the error of the last binding RTD interval that had ended."""
    (now, steps), count = _times(hour, minutes_before), len(day.members)
    smooth, by_hour = (day.outlook(_as_of(day, each, now, steps), steps) for each in _both_shapes(day))
    return Known(now, steps, smooth, by_hour, np.ones(count, bool), _shape_or_projection(day, now))


def best_there_is(day: Day, hour: int, minutes_before: int) -> Known:
    """As `at_the_time`, for a BAA that has a day-ahead forecast and whose binding ones have begun.

    Any other takes an intraday run that it has, or else its day-ahead forecast. Solar and wind
    with no forecast at all are taken at their schedules.
    """
    (now, steps), count, forecasts = _times(hour, minutes_before), len(day.members), day.forecasts
    has_begun = ~np.isnan(forecasts.seen("rtd_binding", now - 1)[:count])
    if now <= 0:  # The day before need not be there.
        has_begun |= ~np.isnan(forecasts.seen("rtd_binding", 0)[:count])
    in_real_time = has_begun & ~np.isnan(forecasts.planned(steps, 3)[:count]).any(axis=1)
    intraday, run = _intraday(day, steps)
    intraday[in_real_time[np.r_[np.tile(np.arange(count), 3), day.hourly.unit_baa[day.forecast_units]]]] = np.nan
    scheduled = np.full(intraday.shape, np.nan)
    scheduled[3 * count :] = np.nan_to_num(day.plans(steps)[0][day.forecast_units])
    scheduled[~forecasts.weather_driven] = np.nan

    def outlook(forecasts: Forecasts) -> Expected:
        series = np.where(np.isnan(intraday), _as_of(day, forecasts, now, steps), intraday)
        is_level = np.isnan(series[:, 0]) & (forecasts.weather_driven | (np.arange(len(series)) < count))
        series[is_level, 0] = series[is_level, 1]  # With nothing for the quarter before, the hour starts level.
        return day.outlook(np.where(np.isnan(series), scheduled, series), steps)

    run = np.where(in_real_time | (run == ""), _shape_or_projection(day, now), run)
    smooth, by_hour = map(outlook, _both_shapes(day))
    return Known(now, steps, smooth, by_hour, in_real_time, run)


def has_intraday_demand(day: Day, hour: int) -> Bools:
    """By BAA: one run gives all four quarters."""
    found: Bools = _intraday(day, _times(hour, 0)[1])[1] != ""
    return found


def _both_shapes(day: Day) -> tuple[Forecasts, Forecasts]:
    return day.forecasts, day.forecasts.for_hourly_blocks()


def _shape_or_projection(day: Day, now: int) -> np.ndarray:
    seen = day.forecasts.seen("rtd_binding", now - 1)[: len(day.members)]
    return np.where(np.isnan(seen), DAY_AHEAD, PROJECTED).astype(object)


def _as_of(day: Day, forecasts: Forecasts, now: int, steps: Ints) -> Floats:
    """A test before midnight may know nothing of demand, solar or wind. It then takes the day's first binding values."""
    known = forecasts.as_of(now, steps, 3)
    is_derate = ~forecasts.weather_driven & (np.arange(len(known)) >= len(day.members))
    first = np.where(is_derate | (now > 0), np.nan, forecasts.seen("rtd_binding", 0))
    return np.where(np.isnan(known), first[:, np.newaxis], known)


def _intraday(day: Day, steps: Ints) -> tuple[Floats, np.ndarray]:
    """Each series by quarter, or NaN; and by BAA, the run of its demand, which must give the whole hour."""
    count, runs = len(day.members), day.forecasts.runs
    found, chosen = np.full((len(day.forecasts.shape), steps.size), np.nan), np.full(count, "", object)
    for run in (run for run in _INTRADAY if run in runs):
        values = runs[run][:, LOOK_BACK + steps[:, np.newaxis] + np.arange(3)].mean(axis=-1)
        is_whole = ~np.isnan(values[:count, 1:]).any(axis=1)
        values[:count][~is_whole, 1:] = np.nan
        chosen[is_whole & (chosen == "")] = run
        found = np.where(np.isnan(found), values, found)
    found[:count][chosen == "", 0] = np.nan  # A change of run at the hour would pass for a change in demand.
    return found, chosen
