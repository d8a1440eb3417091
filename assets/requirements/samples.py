"""Forecast errors, windows and adjusted samples, built by dbt."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import date, timedelta
from functools import partial

import pyarrow as pa

from assets.dbt import database
from assets.steps import Day, Step, Workspace
from flexramp.lineage import Span
from flexramp.schema import Table
from flexramp.settings import Settings
from flexramp.tables import samples
from flexramp.tables.forecasts import BAAS, FORECASTS, HOLIDAYS, REPORTED_SERIES, THRESHOLDS, VER_CAPACITY
from flexramp.terms import MARKETS, Market

_REFERENCE = (REPORTED_SERIES, VER_CAPACITY, BAAS, HOLIDAYS, THRESHOLDS)
_DAYS_READ_AT_ONCE = 5
_HISTORY_READ_AT_ONCE = 30
_TABLES = (
    samples.FORECAST_ERRORS,
    samples.RETENTION_WINDOW,
    samples.AREA_MEMBERS,
    samples.CAPACITY_FACTORS,
    samples.ADJUSTED_SAMPLES,
    samples.REALISED_SAMPLES,
    samples.REQUIREMENT_FORECASTS,
    samples.REQUIREMENT_THRESHOLDS,
    samples.REQUIREMENT_STATUS,
)


def _reach_days(market: Market, settings: Settings) -> int:
    """How far before the trade date the market's window can start."""
    product = settings.of_product(market.product)
    if product.sampling == "rolling":
        return market.lag_days + product.retention_days - 1
    return max(market.lag_days + product.days_backward - 1, 366)


def _forecast_span(settings: Settings, first: date, last: date) -> Span:
    """From the start of the longest window to D+3."""
    reach = max(_reach_days(market, settings) for market in MARKETS.values())
    return Span(FORECASTS, first - timedelta(reach), last + timedelta(2))


def _forecast_dates(workspace: Workspace, dates: list[date]) -> list[str]:
    return _forecast_span(workspace.settings, dates[0], dates[-1]).among(workspace.store.partitions(FORECASTS))


def parameters(settings: Settings, dates: list[date]) -> dict[str, pa.Table]:
    markets = [
        asdict(market)
        | settings.of_product(market.product).model_dump()
        | {"market": market.name, "reach_days": _reach_days(market, settings)}
        for market in MARKETS.values()
    ]
    return {"trade_dates": pa.table({"trade_date": dates}), "markets": pa.Table.from_pylist(markets)}


def _inputs(workspace: Workspace, table: Table, day: date) -> list[Span]:
    if table is samples.FORECAST_ERRORS:
        return [Span(FORECASTS, day), Span(REPORTED_SERIES)]
    return [_forecast_span(workspace.settings, day, day), *map(Span, _REFERENCE)]


def _build(workspace: Workspace, dates: list[date], tables: tuple[Table, ...] = _TABLES) -> Iterator[Day]:
    sources = {FORECASTS: set(_forecast_dates(workspace, dates))} | dict.fromkeys(_REFERENCE)
    with database.build(workspace.home, tables, sources, parameters(workspace.settings, dates)) as built:
        if samples.FORECAST_ERRORS in tables:
            windows = built.dates(samples.RETENTION_WINDOW, "history_date")
            history = [day for day in windows if day not in dates and str(day) in (sources[FORECASTS] or ())]
            yield from built.days([samples.FORECAST_ERRORS], history, _HISTORY_READ_AT_ONCE)
        yield from built.days(tables, dates[:-_DAYS_READ_AT_ONCE], _DAYS_READ_AT_ONCE)
        last = list(built.days(tables, dates[-_DAYS_READ_AT_ONCE:], _DAYS_READ_AT_ONCE))
    yield from last  # The database's memory is free again before these are validated.


# A window reads the errors of up to a year of other days. This step brings those up to date itself,
# so that no backfill can fit a model to whichever days happened to be materialised.
SAMPLES = Step(
    "samples",
    _TABLES,
    inputs=_inputs,
    sections=lambda table: () if table is samples.FORECAST_ERRORS else ("ramp", "reserve"),
    build=_build,
    history=lambda workspace, dates: [
        (samples.FORECAST_ERRORS, date.fromisoformat(key)) for key in _forecast_dates(workspace, dates)
    ],
)


def only(*tables: Table) -> Step:
    """The step for some of its tables, other than the forecast errors."""
    return replace(SAMPLES, tables=tables, build=partial(_build, tables=tables), history=lambda workspace, dates: ())
