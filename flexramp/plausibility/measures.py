"""The measures that `history.CHECKS` limit, each a grid of days by intervals or a column of days."""

import numpy as np

from flexramp.plausibility.checks import Floats
from flexramp.plausibility.series import Series, days_before, lately, moved, quantile, ratio, usual

Measures = dict[str, Floats]

_LEAST_SCALE = 0.03  # Of the usual high. A series that is smooth or well forecast may still move this far.
_DAYS_FOR_A_LEVEL = 14  # Fewer may all be calm, or mild.
_WHOLE_DAY_HOURS = 23  # As in int_reported_fuels.
_OF_THE_LEVEL = ("over_ceiling", "under_low", "off_level")


def of_demand(series: Series) -> Measures:
    """Its ceiling is four times the usual high, or six times that of a day that is judged against itself.

    It is off its level above 1.6 times the high of the highest days, or below 0.4 of the usual low.
    """
    values, high, low = series.values, usual(series.highs), usual(series.lows)
    floor = np.where(low > 0.1 * high, low, np.nan)  # Rooftop solar may take a small BAA's demand to zero and below.
    return {
        "value_mw": values,
        "high_mw": high,
        "low_mw": low,
        "size_mw": np.abs(values),
        "over_ceiling": ratio(np.abs(values), np.where(np.isnan(lately(series.highs)), 6, 4) * high),
        "no_demand": ((values <= 0) & (floor > 0)).astype(float),
        "under_low": ratio(floor, values),
        "off_level": np.fmax(ratio(values, 1.6 * lately(series.highs, 0.9)), ratio(0.4 * floor, values)),
    }


def of_fuel(series: Series, demand: Series | None) -> Measures:
    """A new plant can multiply a small fleet, so its ceiling is both five times its high and half the BAA's demand.

    With no demand to go by, it is twenty times its high. It is off its level above twice its high.
    """
    values, high = series.values, usual(series.highs, 0.9)
    load = usual(demand.highs) if demand else np.full_like(high, np.nan)
    found = {
        "value_mw": values,
        "high_mw": high,
        "low_mw": usual(series.lows),
        "size_mw": np.abs(values),
        "over_ceiling": ratio(np.abs(values), np.where(load > 0, np.fmax(5 * high, 0.5 * load), 20 * high)),
        "off_level": ratio(values, 2 * lately(series.highs, 0.9, _DAYS_FOR_A_LEVEL)),
        "negative_share": ratio(-values, np.fmax(high, 0.01 * load)),
    }
    if demand:
        own, of_load = (np.nansum(days_before(each.hours), axis=1) + each.hours for each in (series, demand))
        found["is_stray"] = ((own < _WHOLE_DAY_HOURS) & (of_load >= 48)).astype(float)[:, np.newaxis]
    return found


def unless_foreseen(found: Measures, realised: Series, forecast: Series) -> Measures:
    """A level is no fault if it is within a quarter of a forecast that is itself possible."""
    expected = forecast.at(realised.minutes)
    foreseen = np.abs(realised.values - expected) <= 0.25 * np.abs(expected)
    return found | {name: np.where(foreseen, np.nan, found[name]) for name in _OF_THE_LEVEL if name in found}


def of_movement(series: Series, possible: Series, high: Floats) -> Measures:
    """`possible` is the series without its impossible values, which must not make their neighbours suspect."""
    values, neighbours = series.values, possible.among_neighbours()
    steps = np.abs(values - moved(values, 1))
    usual_step = np.maximum(lately(series.largest(steps), 0.75), _LEAST_SCALE * high)
    found = {"neighbours_mw": neighbours, "usual_steps": ratio(np.abs(values - neighbours), usual_step)}
    if ((steps == 0) & (values > 0)).any():  # Most series never repeat a value, and stretches take time to find.
        within, unchanged = series.hours_unchanged()
        longest = series.largest(np.where(values > 0.1 * series.highs[:, np.newaxis], within, 0))
        found["frozen_hours"] = np.where((lately(longest, 0.75) <= 3) & (values > 0.1 * high), unchanged, np.nan)
    return found


def against_forecast(
    column: str, realised: Series, forecast: Series, possible: Series, possible_forecast: Series
) -> Measures:
    """What is usual comes from the series as they are, and what is judged from their possible values."""
    values, expected, high = possible.values, possible_forecast.at(realised.minutes), usual(realised.highs, 0.9)
    largest = realised.largest(np.abs(realised.values - forecast.at(realised.minutes)))
    error = np.maximum(lately(largest, 0.75), _LEAST_SCALE * high)
    found = {"forecast_mw": expected, "usual_errors": ratio(np.abs(values - expected), error)}
    if column == "demand_mw":
        steady = expected > 0.3 * usual(forecast.highs)
        apart = np.fmax(ratio(values, expected), expected / np.maximum(values, 1e-9))
        found["factor_apart"] = np.where(steady, apart, np.nan)
    else:
        found["expected_share"] = np.where(values == 0, ratio(expected, high), np.nan)
    return found | (_of_shift(realised.at(60), forecast.at(60)) if column != "wind_mw" else {})


def _of_shift(realised: Floats, forecast: Floats) -> Measures:
    """How many times better a day's hourly changes match the forecast's once they are moved by an hour."""
    changes, expected = realised - moved(realised, 1), forecast - moved(forecast, 1)
    misses = np.abs(changes - np.stack([expected, moved(expected, 1), moved(expected, -1)]))
    known = ~np.isnan(misses).any(axis=0)
    on_time, behind, ahead = np.where(known, misses, 0).sum(axis=2)
    least = np.where(known.sum(axis=1) >= 16, 0.02 * np.nansum(np.abs(expected), axis=1), np.nan)
    return {
        "shift_behind": _evidence(ratio(on_time, np.maximum(behind, least))),
        "shift_ahead": _evidence(ratio(on_time, np.maximum(ahead, least))),
    }


def _evidence(better: Floats) -> Floats:
    """Above 1 for a day that matches 2.5 times better, or 1.1 times where the median of five days to it is 1.3."""
    five_days = quantile(np.column_stack([days_before(better)[:, -4:], better]), 0.5, 3)
    evidence: Floats = np.fmax(better / 2.5, np.minimum(better / 1.1, five_days / 1.3))
    return evidence[:, np.newaxis]


def of_daylight(solar: Series, starts: np.ndarray) -> Measures:
    """The middle of daylight moves by minutes in a month. Capping output at a fifth of its high removes clouds."""
    lit = np.clip(np.nan_to_num(ratio(solar.values, 0.2 * solar.highs[:, np.newaxis])), 0, 1)
    hours = (starts % 1440 / 60)[:, np.newaxis] + np.arange(lit.shape[1]) / solar.per_hour  # In UTC.
    length = lit.sum(axis=1)
    has_a_night = (solar.hours >= 23) & (length / solar.per_hour < 18)
    middle = np.where(has_a_night, ratio((lit * hours).sum(axis=1), length), np.nan)
    expected = lately(middle)
    is_steady = quantile(np.abs(days_before(middle) - expected), 0.5)[:, np.newaxis] < 0.2
    return {"daylight_hours_off": np.where(is_steady, np.abs(middle[:, np.newaxis] - expected), np.nan)}
