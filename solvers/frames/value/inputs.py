"""What one valuation needs on one trade date, cut from the rows of a whole range."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from flexramp.tables.bids import SERVICES
from flexramp.tables.published import MARKET_RUN_MINUTES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import counted, pacific
from solvers.arrays import Floats
from solvers.frames.market.references import Frames

Row = dict[str, Any]
_ON_SALE = {"ifm": (*SERVICES, "iru", "ird"), "fmm": (*SERVICES, "fru", "frd"), "rtd": ("fru", "frd")}
# The forecasts that limit a resource in each run, of which the first that has a value holds.
_FORECASTS = {"ifm": ("dam",), "fmm": ("fmm_binding", "dam"), "rtd": ("rtd_binding", "fmm_binding", "dam")}
_MINUTES = MARKET_RUN_MINUTES | {"dam": 60, "fmm_binding": 15, "rtd_binding": 5}


class LeftOutError(FlexrampError):
    """Why a day cannot be valued."""


class Series:
    """Values by run and name. `rows` has run, name, interval_start and value."""

    def __init__(self, rows: pd.DataFrame) -> None:
        seconds = pd.DatetimeIndex(rows["interval_start"]).as_unit("s").asi8
        values, self._series = rows["value"].to_numpy(float), {}
        for key, own in rows.groupby(["run", "name"]).indices.items():
            in_order = own[np.argsort(seconds[own])]
            self._series[key] = seconds[in_order], values[in_order]

    def on(self, day: date, run: str, name: str) -> Floats:
        """A value for each of the run's intervals; NaN where there is none."""
        start, end = (int(trade_calendar.day_start(each).timestamp()) for each in (day, day + timedelta(1)))
        step = 60 * _MINUTES[run]
        found = np.full((end - start) // step, np.nan)
        if (run, name) in self._series:
            seconds, values = self._series[run, name]
            inside = slice(*np.searchsorted(seconds, [start, end]))
            found[(seconds[inside] - start) // step] = values[inside]
        return found


@dataclass(frozen=True)
class ResourceTables:
    """One resource's rows for a range of trade dates."""

    registered: Mapping[date, Row]  # With what the Master File derives, and its certified IRU and IRD.
    standing: Frames  # Its configurations, transitions, ramp segments, start-up costs, energy limits and the like.
    limits: Series
    prices: Mapping[str, Series]  # By source.
    priced_at: Mapping[tuple[str, date, str], Sequence[str]]  # By source, trade date and market run.
    bids: Mapping[tuple[date, str], pd.DataFrame]  # By trade date and market, dam or rtm.

    @cached_property
    def standing_rows(self) -> tuple[str, list[Row]]:
        """A digest of those that hold on every date, and the energy limits, which do not."""
        rows = {name: frame.to_dict("records") for name, frame in self.standing.items()}
        energy_limits = rows.pop("energy_limits")
        return _digest(rows), energy_limits


@dataclass(frozen=True)
class RunInputs:
    name: str
    prices: dict[str, Floats]  # What it is paid. A capacity product is here only if some interval has a price.
    expected: dict[str, Floats]  # What the strategy goes by.
    least_mw: Floats
    most_mw: Floats
    bids: pd.DataFrame | None  # Hourly; None if the strategy needs none.


@dataclass(frozen=True)
class DayInputs:
    day: date
    request: Row
    resource: Row
    standing: Frames
    runs: list[RunInputs]
    priced_at: str
    shape_digest: str  # Of all but the prices' values: days that share it share a program.
    end_of_hour_mwh: tuple[Floats, Floats] | None = None  # Storage's bids for its least and most charge, by hour.

    @property
    def digest(self) -> str:
        prices = [series for run in self.runs for own in (run.prices, run.expected) for series in own.values()]
        return _digest(self.shape_digest, self.priced_at, *prices)


def day_inputs(tables: ResourceTables, request: Row, day: date) -> DayInputs:
    """Raises LeftOutError."""
    if (resource := tables.registered.get(day)) is None:
        raise LeftOutError("it is not among the resources")
    runs = [_run_inputs(tables, resource, request, day, run) for run in request["market_runs"].split("+")]
    if request["strategy"] == "bids" and not any(_has_energy_bid(run.bids) for run in runs):
        raise LeftOutError("it has no valid energy bid or self-schedule")
    unchanging, energy_limits = tables.standing_rows
    parts: list[Any] = [unchanging, [row for row in energy_limits if row["effective_date"] <= day], resource, request]
    for run in runs:
        parts += [run.least_mw, run.most_mw, list(run.prices), *map(np.isnan, run.prices.values())]
        if run.bids is not None:
            since_midnight = run.bids["interval_start"] - trade_calendar.day_start(day)
            parts.append(run.bids.assign(interval_start=since_midnight).to_csv(index=False))
    least, most = (tables.limits.on(day, "dam", f"{end}_end_of_hour_mwh") for end in ("min", "max"))
    end_of_hour = (least, most) if request["strategy"] == "bids" and not np.isnan([least, most]).all() else None
    parts += end_of_hour or ()
    nodes = {node for run in runs for node in tables.priced_at[request["price_source"], day, run.name]}
    return DayInputs(
        day, request, resource, tables.standing, runs, ", ".join(sorted(nodes)), _digest(*parts), end_of_hour
    )


def _has_energy_bid(bids: pd.DataFrame | None) -> bool:
    return bids is not None and bool(bids["product"].isin(["energy", "self_schedule"]).any())


def _run_inputs(tables: ResourceTables, resource: Row, request: Row, day: date, run: str) -> RunInputs:
    series, allowed = tables.prices[request["price_source"]], request["products"].split()
    products = ["energy", *(product for product in _ON_SALE[run] if product in allowed)]
    prices = expected = {product: series.on(day, run, product) for product in products}
    _require(prices["energy"], day, run, f"{run} energy price")
    if request["strategy"] == "previous-day":
        before = day - timedelta(1)
        _require(series.on(before, run, "energy"), before, run, f"{run} energy price", " on the day before")
        same_time = _same_clock_time(before, day, run)
        expected = {product: series.on(before, run, product)[same_time] for product in products}
    known = {product: ~np.isnan(prices[product] + expected[product]) for product in products}
    prices, expected = (
        {product: np.where(known[product], own[product], np.nan) for product in products if known[product].any()}
        for own in (prices, expected)
    )
    least, most = (_limit(tables.limits, day, run, name) for name in ("min_mw", "max_mw"))
    if resource["resource_type"] in {"solar", "wind"}:
        _require(most, day, run, f"{_FORECASTS[run][0]} row in resource_forecasts")
    bids = None
    if request["strategy"] == "bids":
        bids = tables.bids.get((day, "dam" if run == "ifm" else "rtm"))
    return RunInputs(run, prices, expected, least, most, bids)


def _require(values: Floats, day: date, run: str, what: str, when: str = "") -> None:
    missing = np.flatnonzero(np.isnan(values))
    if missing.size == values.size:
        raise LeftOutError(f"no {what}{when}")
    if missing.size:
        first = trade_calendar.day_start(day) + timedelta(minutes=_MINUTES[run] * int(missing[0]))
        raise LeftOutError(f"no {what}{when} in {counted(missing.size, 'interval')}, the first at {pacific(first)}")


def _same_clock_time(before: date, day: date, run: str) -> np.ndarray:
    """For each interval of `day`, that of `before` at the same time by the clock; for a skipped hour, the one before."""
    per_hour = 60 // _MINUTES[run]
    then, now = hours_ending(before), hours_ending(day)
    hours = np.searchsorted(then, now, side="right") - 1
    return (hours[:, np.newaxis] * per_hour + np.arange(per_hour)).ravel()


def hours_ending(day: date) -> list[int]:
    starts = map(trade_calendar.hour_start, trade_calendar.hour_keys(day))
    return [start.astimezone(trade_calendar.PACIFIC).hour + 1 for start in starts]


def _limit(limits: Series, day: date, run: str, name: str) -> Floats:
    """Each forecast has both limits or none, so the two come from the same one."""
    found = np.full(limits.on(day, run, name).size, np.nan)
    for forecast in reversed(_FORECASTS[run]):
        own, most = (
            limits.on(day, forecast, each).repeat(_MINUTES[forecast] // _MINUTES[run]) for each in (name, "max_mw")
        )
        found = np.where(np.isnan(most), found, own)
    return found


def _digest(*parts: Any) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode())
    return digest.hexdigest()[:32]
