"""Forecasts and uncertainty models, as the real-time runs take them."""

from datetime import date

import numpy as np
import pandas as pd

from flexramp.settings import UncertaintySettings
from flexramp.tables.grids import grid_of, ver_output
from flexramp.tables.samples import FORECAST_ERRORS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import RUN_MINUTES
from solvers.arrays import Floats, Ints
from solvers.frames.market.references import Frames
from solvers.frames.uncertainty.calibrations import ages
from solvers.frames.uncertainty.models import ModelKey
from solvers.real_time.forecasts import LOOK_BACK, Forecasts
from solvers.real_time.models import History, Models
from solvers.uncertainty.mosaic import COMPONENTS, Model

_INTRADAY = ("hasp", "fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding")
HOURS_AHEAD = 8  # Past the end of the trade date: more than the longest STUC.


def timeline(day: date) -> pd.DatetimeIndex:
    steps = trade_calendar.intervals(day, 5)
    return pd.date_range(
        steps[0] - pd.Timedelta(minutes=5 * LOOK_BACK),
        periods=LOOK_BACK + len(steps) + 12 * HOURS_AHEAD,
        freq="5min",
        unit="us",
    )


def build_forecasts(frames: Frames, baas: list[str], resources: pd.DataFrame, day: date) -> tuple[Forecasts, Ints]:
    """With the positions in `resources` of those that have a series: solar, wind and any with intraday limits."""
    steps, totals, own = timeline(day), frames["forecasts"], frames["resource_forecasts"]
    is_ver = resources["resource_type"].isin(["solar", "wind"])
    rows = np.flatnonzero(is_ver | resources["resource"].isin(own["resource"][own["run"].isin(_INTRADAY)]))
    units, weights = resources.iloc[rows], np.repeat(resources[["pmax_mw"]].to_numpy()[rows], len(steps), axis=1)

    def of_run(run: str, weights: Floats) -> Floats:
        def stepped(table: pd.DataFrame, by: str, names: list[str], column: str) -> Floats:
            length = RUN_MINUTES[run] // 5
            grid = grid_of(table[table["run"] == run], by, names, column, steps[::length])
            return np.repeat(_through_the_hour(grid) if run == "hasp" else grid, length, axis=1)

        by_baa = {name: stepped(totals, "baa", baas, f"{name}_mw") for name in COMPONENTS}
        by_fuel = {fuel: by_baa[fuel] for fuel in ("solar", "wind")}
        return np.vstack(
            [
                *by_baa.values(),
                ver_output(units, stepped(own, "resource", list(units["resource"]), "max_mw"), by_fuel, weights),
            ]
        )

    hourly = of_run("dam", weights)
    # A resource with no intraday forecast of its own shares its BAA's as it did the day-ahead one.
    weights = np.nan_to_num(hourly[3 * len(baas) :]) + 1e-6 * weights
    shape, by_hour = np.full((2, *hourly.shape), np.nan)
    for row, values in enumerate(hourly[:, ::12]):
        if (known := np.flatnonzero(~np.isnan(values))).size:
            shape[row] = np.interp(np.arange(len(steps)), 12 * known + 5.5, values[known])
            by_hour[row] = sloped(np.interp(np.arange(values.size), known, values[known]))
    weather = np.r_[np.zeros(len(baas), bool), np.ones(2 * len(baas), bool), is_ver.to_numpy()[rows]]
    is_derate = ~weather & (np.arange(len(weather)) >= 3 * len(baas))
    shape[is_derate] = by_hour[is_derate] = np.nan  # A derate holds as last reported.
    ceiling = np.r_[np.full(3 * len(baas), np.inf), units["pmax_mw"]]
    return Forecasts(shape, {run: of_run(run, weights) for run in _INTRADAY}, ceiling, weather, by_hour), rows


def sloped(hourly: Floats) -> Floats:
    """By five minutes, with each hour's mean kept. An hour slopes as the lesser of the changes into and out of it.

    At a peak, a trough or a step it is flat.
    """
    into, out_of = np.diff(hourly, prepend=hourly[0]), np.diff(hourly, append=hourly[-1])
    slope = np.median([into, out_of, np.zeros_like(into)], axis=0)
    return (hourly[:, np.newaxis] + np.outer(slope, (np.arange(12) - 5.5) / 12)).ravel()


def _through_the_hour(by_quarter: Floats) -> Floats:
    """A forecast that is given for an hour's first quarter alone is the hour's, as OASIS publishes HASP's."""
    by_hour = by_quarter.reshape(len(by_quarter), by_quarter.shape[1] // 4, 4)
    is_hourly = np.isnan(by_hour[..., 1:]).all(axis=-1, keepdims=True)
    return np.where(is_hourly, by_hour[..., :1], by_hour).reshape(by_quarter.shape)


def build_models(
    frames: Frames, baas: list[str], day: date, settings: UncertaintySettings, fitted: dict[ModelKey, Model]
) -> Models:
    """`frames` has the forecast errors of the trade date's window."""
    errors = frames.get("forecast_errors", FORECAST_ERRORS.empty.to_pandas())  # A window may have no days.
    errors = errors.rename(columns={"trade_date": "history_date"})
    errors = errors[errors["baa"].isin(baas)].merge(frames["capacity_factors"], on=["market", "baa", "history_date"])
    status = frames["requirement_status"]
    for fuel in ("solar", "wind"):  # A stray value on any date leaves a fuel's stored errors empty, and not zero.
        without = status["baa"][status["zero_fuels"].str.contains(fuel, na=False)]
        errors.loc[errors["baa"].isin(without), [f"{fuel}_mw", f"{fuel}_error_mw"]] = 0.0
    thresholds = frames["requirement_thresholds"].itertuples()
    return Models(
        baas=baas,
        settings=settings,
        stored={key[:3]: model for key, model in fitted.items()},
        histories={
            market: _history(errors[errors["market"] == market], baas, count, day)
            for market, count in (("rtd", 1), ("fmm", 3))
        },
        thresholds={(row.market, row.baa, row.direction): (row.min_mw, row.max_mw) for row in thresholds},
    )


def _history(rows: pd.DataFrame, baas: list[str], realised: int, day: date) -> History:
    interval, starts = pd.factorize(rows["interval_start"], sort=True)
    baa = pd.Index(baas).get_indexer(rows["baa"])
    within = ((rows["realised_start"] - rows["interval_start"]) // pd.Timedelta(minutes=5)).to_numpy(int)
    factors = rows.assign(demand_factor=1.0)[[f"{name}_factor" for name in COMPONENTS]].to_numpy(float)
    forecasts, errors = (
        np.full((len(baas), len(starts), 3), np.nan),
        np.full((len(baas), len(starts), realised, 3), np.nan),
    )
    forecasts[baa, interval] = rows[[f"{name}_mw" for name in COMPONENTS]].to_numpy(float) * factors
    errors[baa, interval, within] = rows[[f"{name}_error_mw" for name in COMPONENTS]].to_numpy(float) * factors
    hour_ending = np.zeros(len(starts), int)
    hour_ending[interval] = rows["hour_ending"]
    return History(hour_ending, forecasts, errors, ages(pd.Series(starts), day))
