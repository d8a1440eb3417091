"""The stored forecast errors of a trade date's windows, as each BAA's histories."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from flexramp.tables.grids import grid_of
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import MARKETS
from solvers.arrays import Floats
from solvers.frames.market.references import Frames
from solvers.frames.real_time.forecasts import sloped
from solvers.frames.sufficiency.day import OwnDay
from solvers.sufficiency.chances import ErrorHistory
from solvers.sufficiency.forecasts import PROJECTED
from solvers.uncertainty.mosaic import COMPONENTS

# For the run that a test rests on: the market and basis of the errors that describe it, the best first.
_ERRORS_OF = {
    "dam": (("dam", "binding"), ("dam", "actual")),
    PROJECTED: (("dam", "binding"), ("dam", "actual")),
    "fmm_advisory": (("fmm", "binding"),),
}
_MARGIN = pd.Timedelta(hours=3)  # Before the first hour, for what its tests look back to.


def _realised_run(market: str, basis: str) -> str:
    return MARKETS[market].realised_run(basis)


@dataclass(frozen=True)
class _Series:
    history: ErrorHistory
    components: tuple[str, ...]  # Those that have errors.


class Histories:
    """`frames` has the forecast errors of the windows, which end before the trade date."""

    def __init__(self, frames: Frames, own: OwnDay) -> None:
        self._frames, self._own = frames, own
        self._rows = frames["forecast_errors"].groupby(["baa", "market", "basis"]).indices
        self._series: dict[tuple[str, str, str], _Series] = {}

    def samples(self, baa: int, run: str, hour_ending: int, seen: int) -> tuple[Floats | None, str]:
        """With what they are, in words, or why there are none. A projection has `seen` that quarter of the hour."""
        if run not in _ERRORS_OF:
            return None, f"no history is kept of the errors of {run} forecasts"
        name, least, most = self._own.baas[baa], self._own.day.settings.sufficiency.min_history_days, 0
        forecast = "dam" if run == PROJECTED else run
        for source in (source for source in _ERRORS_OF[run] if (name, *source) in self._rows):
            if (name, *source) not in self._series:
                self._series[name, *source] = self._read(baa, *source)
            series = self._series[name, *source]
            found = series.history.samples(hour_ending, seen if run == PROJECTED else None)
            if len(found) >= least:
                errors = f"{_realised_run(*source)} less {forecast}, for {', '.join(series.components)}"
                return found, f"{len(found)} days of {errors}" + (", since the last known" if run == PROJECTED else "")
            most = max(most, len(found))
        if most:
            return None, f"fewer than {least} past days have errors of {forecast} forecasts for this hour"
        realised = " or ".join(_realised_run(*source) for source in _ERRORS_OF[run])
        return None, f"no error history: it needs past {forecast} forecasts, and {realised} values"

    def _read(self, baa: int, market: str, basis: str) -> _Series:
        name, day, frames = self._own.baas[baa], self._own.day, self._frames
        rows = frames["forecast_errors"].iloc[self._rows[name, market, basis]]
        window = frames["retention_window"].query("market == @market")["history_date"]
        rows = rows[rows["trade_date"].isin(window)]
        if rows.empty:
            return _Series(ErrorHistory(np.zeros((2, len(COMPONENTS), 0)), {}), ())
        factors = frames["capacity_factors"].query("market == @market and baa == @name").set_index("history_date")
        ends = rows["interval_start"].min().floor("h") - _MARGIN, rows["interval_start"].max().floor("h") + _MARGIN
        quarters = pd.date_range(*ends, freq="15min", inclusive="left", unit="us")
        mw, used = np.zeros((2, len(COMPONENTS), len(quarters))), []
        for position, series in enumerate(COMPONENTS):
            errors = rows[f"{series}_error_mw"]
            is_fuel = series != "demand"
            if is_fuel and not (
                errors.fillna(0).any() and (day.arrays.kind[day.hourly.unit_baa == baa] == series).any()
            ):
                continue
            factor = rows["trade_date"].map(factors[f"{series}_factor"]).fillna(1.0).astype(float) if is_fuel else 1.0
            scaled = rows.assign(forecast=rows[f"{series}_mw"] * factor, error=errors * factor)
            mw[:, position] = _by_quarter(scaled, quarters, market, basis)
            used.append(series)
        local = quarters.tz_convert(trade_calendar.ZONE)
        starts = pd.DataFrame({"day": local.date, "hour": local.hour + 1})[12::4].drop_duplicates()
        hour_starts = {int(hour): each.index.to_numpy() for hour, each in starts.groupby("hour")}
        return _Series(ErrorHistory(mw, hour_starts), tuple(used))


def _by_quarter(rows: pd.DataFrame, quarters: pd.DatetimeIndex, market: str, basis: str) -> Floats:
    """The errors of a forecast that is spread over the quarters smoothly, and of one that keeps each hour's mean."""

    def along(rows: pd.DataFrame, column: str, starts: pd.DatetimeIndex) -> Floats:
        return grid_of(rows.assign(one=""), "one", [""], column, starts)[0]

    if market == "fmm":
        mean = rows.groupby("interval_start", as_index=False)["error"].mean()
        return np.tile(along(mean, "error", quarters), (2, 1))
    if basis == "actual":  # It says nothing of the quarters, so they move together.
        hourly = along(rows, "error", quarters[::4])
        return np.array([_spread(hourly)[0], np.repeat(hourly, 4)])
    forecast = along(rows, "forecast", quarters[::4])
    errors = along(rows.assign(interval_start=rows["realised_start"]), "error", quarters)
    return np.asarray(np.repeat(forecast, 4) + errors - _spread(forecast))


def _spread(hourly: Floats) -> Floats:
    """By quarter, in the two ways that `build_forecasts` does it. An hour with no value stays without."""
    known, steps = np.flatnonzero(~np.isnan(hourly)), np.arange(12 * hourly.size)
    if not known.size:
        return np.full((2, 4 * hourly.size), np.nan)
    smooth = np.interp(steps, 12 * known + 5.5, hourly[known])
    by_hour = sloped(np.interp(np.arange(hourly.size), known, hourly[known]))
    return np.where(np.isnan(hourly).repeat(4), np.nan, np.array([smooth, by_hour]).reshape(2, -1, 3).mean(axis=-1))
