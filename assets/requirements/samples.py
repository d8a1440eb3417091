"""Forecast errors, windows and adjusted samples, built by dbt."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import date, timedelta
from functools import partial

import pyarrow as pa

from assets.dbt import database
from assets.steps import Built, Step, View, Workspace
from flexramp.settings import Settings
from flexramp.storage.spans import Condition, Span
from flexramp.tables import samples
from flexramp.tables.forecasts import BAAS, FORECASTS, HOLIDAYS, REPORTED_SERIES, THRESHOLDS, VER_CAPACITY
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import DamagedError
from flexramp.vocabulary.terms import MARKETS, Market

_REFERENCE = (REPORTED_SERIES, VER_CAPACITY, BAAS, HOLIDAYS, THRESHOLDS)
_KNOWN_EARLY = Condition.among("run", "2da", "3da", "7da")  # What D+2 and D+3 have when D+1 is due.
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


def _history(settings: Settings, first: date, last: date) -> Span:
    """From the start of the longest window."""
    reach = max(_reach_days(market, settings) for market in MARKETS.values())
    return Span(FORECASTS, first - timedelta(reach), last)


def _history_dates(workspace: Workspace, dates: list[date]) -> list[tuple[Table, date]]:
    keys = _history(workspace.settings, dates[0], dates[-1]).among(workspace.store.partitions(FORECASTS))
    return [(samples.FORECAST_ERRORS, date.fromisoformat(key)) for key in keys]


def _lacking_history(workspace: Workspace, dates: list[date]) -> Iterator[date]:
    """A pass group's model would be fitted to fewer days, with nothing to show for it."""
    store = workspace.store
    absent = set(store.partitions(FORECASTS)) - set(store.partitions(samples.FORECAST_ERRORS))
    for day in dates:
        with suppress(DamagedError):  # Such a window is built again anyway.
            window = store.read(samples.RETENTION_WINDOW, day)["history_date"].cast(pa.string()).to_pylist()
            if absent.intersection(window):
                yield day


def parameters(settings: Settings, dates: list[date]) -> dict[str, pa.Table]:
    markets = [
        asdict(market)
        | dict(settings.of_product(market.product))
        | {"market": market.name, "reach_days": _reach_days(market, settings)}
        for market in MARKETS.values()
    ]
    return {"trade_dates": pa.table({"trade_date": dates}), "markets": pa.Table.from_pylist(markets)}


def _inputs(workspace: Workspace, table: Table, day: date) -> list[Span]:
    if table is samples.FORECAST_ERRORS:
        return [Span(FORECASTS, day), Span(REPORTED_SERIES)]
    advisory = Span(FORECASTS, day + timedelta(1), day + timedelta(2), where=(_KNOWN_EARLY,))
    return [_history(workspace.settings, day, day), advisory, *(Span.on(table, day) for table in _REFERENCE)]


def _build(view: View, dates: list[date], tables: tuple[Table, ...] = _TABLES) -> Iterator[Built]:
    sources = {table: view.store.partitions(table) for table in (FORECASTS, *_REFERENCE)}
    with database.build_from(view, tables, sources, parameters(view.settings, dates)) as built:
        if samples.FORECAST_ERRORS in tables:
            windows = built.dates(samples.RETENTION_WINDOW, "history_date")
            history = [day for day in windows if day not in dates and str(day) in sources[FORECASTS]]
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
    history=_history_dates,
    lacking_history=_lacking_history,
)


def _nothing(workspace: Workspace, dates: list[date]) -> tuple[()]:
    return ()


def only(*tables: Table) -> Step:
    """The step for some of its tables, other than the forecast errors."""
    return replace(
        SAMPLES, tables=tables, build=partial(_build, tables=tables), history=_nothing, lacking_history=_nothing
    )
