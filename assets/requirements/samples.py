"""Forecast errors, windows and adjusted samples, built by dbt from the forecasts that can be true."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import asdict, replace
from datetime import date, timedelta
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from assets.dbt import database
from assets.requirements import findings
from assets.steps import Built, Step, View, Workspace
from flexramp.plausibility.history import first_day_read
from flexramp.settings import Settings
from flexramp.storage.spans import Span
from flexramp.tables import published_requirements, samples
from flexramp.tables.findings import HISTORY_FINDINGS, OUTLOOK_FINDINGS
from flexramp.tables.forecasts import BAAS, FORECASTS, HOLIDAYS, REPORTED_SERIES, THRESHOLDS, VER_CAPACITY
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import DamagedError
from flexramp.vocabulary.terms import EARLY_RUNS, MARKETS, RAMP_RUNS, RUN_MINUTES, Market

_REFERENCE = (VER_CAPACITY, BAAS, HOLIDAYS, THRESHOLDS)
_DAYS_READ_AT_ONCE = 5
_HISTORY_READ_AT_ONCE = 30
_OF_ONE_DAY = (samples.FORECAST_ERRORS, *findings.TABLES)  # Not of a window.
MODELLED = (
    samples.FORECAST_ERRORS,
    samples.RETENTION_WINDOW,
    samples.AREA_MEMBERS,
    samples.CAPACITY_FACTORS,
    samples.ADJUSTED_SAMPLES,
    samples.REALISED_SAMPLES,
    samples.REQUIREMENT_FORECASTS,
    samples.REQUIREMENT_THRESHOLDS,
    samples.STAND_IN_MODELS,
    samples.REQUIREMENT_STATUS,
)
_OF_PUBLISHED_MODELS = (samples.STAND_IN_MODELS, samples.REQUIREMENT_STATUS)


def _reach_days(market: Market, settings: Settings) -> int:
    """How far before the trade date the market's window can start."""
    product = settings.of_product(market.product)
    if product.sampling == "rolling":
        return market.lag_days + product.retention_days - 1
    return max(market.lag_days + product.days_backward - 1, 366)


def _history_start(settings: Settings, day: date) -> date:
    """Of the longest window."""
    return day - timedelta(max(_reach_days(market, settings) for market in MARKETS.values()))


def _days_read(view: View, dates: list[date], table: Table) -> list[date]:
    """The dates that have forecasts, or a partition of `table` from forecasts since withdrawn."""
    stored = sorted({*view.store.partitions(FORECASTS), *view.store.partitions(table)})
    if table is OUTLOOK_FINDINGS:
        spans = [Span(FORECASTS, *findings.outlook_days(day)) for day in dates]
    else:
        spans = [Span(FORECASTS, _history_start(view.settings, day), day) for day in dates]
    return sorted(map(date.fromisoformat, {key for span in spans for key in span.among(stored)}))


def _history_dates(
    workspace: Workspace, dates: list[date], tables: tuple[Table, ...] = _OF_ONE_DAY
) -> list[tuple[Table, date]]:
    return [(table, day) for table in tables for day in _days_read(workspace, dates, table)]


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
    return {
        "trade_dates": pa.table({"trade_date": dates}),
        "markets": pa.Table.from_pylist(markets),
        "usable_runs": _usable_runs(),
    }


def _usable_runs() -> pa.Table:
    """By market and days ahead, where the trade date is 1. The least `preference` is the best."""
    orders = {("dam", 1): ("dam",), **{("dam", 1 + later): runs for later, runs in EARLY_RUNS.items()}}
    orders |= {(market, 1): runs for market, runs in RAMP_RUNS.items()}
    return pa.Table.from_pylist(
        [
            {
                "market": market,
                "days_ahead": days_ahead,
                "interval_minutes": RUN_MINUTES[MARKETS[market].forecast_run],
                "run": run,
                "run_minutes": RUN_MINUTES[run],
                "preference": preference,
            }
            for (market, days_ahead), runs in orders.items()
            for preference, run in enumerate(runs)
        ]
    )


def input_findings(view: View, dates: list[date]) -> pa.Table:
    outlook = (later for day in dates for later in findings.outlook_days(day))
    return findings.judged(view, (*_days_read(view, dates, FORECASTS), *outlook))


def _inputs(workspace: Workspace, table: Table, day: date) -> list[Span]:
    if table in findings.TABLES:
        return findings.inputs(table, day)
    if table is samples.FORECAST_ERRORS:
        return [*findings.inputs(HISTORY_FINDINGS, day), Span(REPORTED_SERIES)]
    history = Span(FORECASTS, first_day_read(_history_start(workspace.settings, day)), day)
    outlook = Span(FORECASTS, *findings.outlook_days(day), where=(findings.KNOWN_EARLY,))
    reference = (*_REFERENCE, REPORTED_SERIES) if table is samples.REQUIREMENT_STATUS else _REFERENCE
    published = _published_models(workspace.settings, day) if table in _OF_PUBLISHED_MODELS else []
    return [history, outlook, *(Span.on(source, day) for source in reference), *published]


def _published_models(settings: Settings, day: date) -> list[Span]:
    oldest = day - timedelta(max(settings.ramp.published_model_days, settings.reserve.published_model_days))
    return [Span(table, oldest, day) for table in published_requirements.MODELS]


def _sections(table: Table) -> tuple[str, ...]:
    return (findings.SETTING,) if table in _OF_ONE_DAY else ("ramp", "reserve", findings.SETTING)


def _build(view: View, dates: list[date], modelled: tuple[Table, ...] = MODELLED) -> Iterator[Built]:
    found = input_findings(view, dates)
    for table in findings.TABLES:
        others = [day for day in _days_read(view, dates, table) if day not in dates]
        yield from ((day, {table: rows}) for day, rows in findings.partitions(view, table, found, others))
    for day, tables in _modelled(view, dates, modelled, found):
        own = found.filter(pc.equal(found["trade_date"], day))
        yield day, {**tables, **{table: findings.part_of(table, own) for table in findings.TABLES if day in dates}}


def built_models(
    view: View, dates: list[date], tables: tuple[Table, ...], found: pa.Table
) -> AbstractContextManager[database.Built]:
    """The database with some of the step's models. `found` are the `input_findings`."""
    sources = {table: view.store.partitions(table) for table in (FORECASTS, *_REFERENCE)}
    # No other table's rows rest on what was ever reported.
    needs_reported = samples.FORECAST_ERRORS in tables or samples.REQUIREMENT_STATUS in tables
    sources[REPORTED_SERIES] = view.store.partitions(REPORTED_SERIES) if needs_reported else []
    if set(tables).intersection(_OF_PUBLISHED_MODELS):
        sources |= {table: view.store.partitions(table) for table in published_requirements.MODELS}
    return database.build_from(view, tables, sources, parameters(view.settings, dates) | {"findings": found})


def _modelled(view: View, dates: list[date], tables: tuple[Table, ...], found: pa.Table) -> Iterator[Built]:
    with built_models(view, dates, tables, found) as built:
        if samples.FORECAST_ERRORS in tables:
            windows = built.dates(samples.RETENTION_WINDOW, "history_date")
            history = sorted(set(_days_read(view, dates, samples.FORECAST_ERRORS)).intersection(windows) - set(dates))
            yield from built.days([samples.FORECAST_ERRORS], history, _HISTORY_READ_AT_ONCE)
        yield from built.days(tables, dates[:-_DAYS_READ_AT_ONCE], _DAYS_READ_AT_ONCE)
        last = list(built.days(tables, dates[-_DAYS_READ_AT_ONCE:], _DAYS_READ_AT_ONCE))
    yield from last  # The database's memory is free again before these are validated.


# A window reads the errors of up to a year of other days. This step brings those up to date itself,
# so that no backfill can fit a model to whichever days happened to be materialised.
SAMPLES = Step(
    "samples",
    (*findings.TABLES, *MODELLED),
    inputs=_inputs,
    sections=_sections,
    build=_build,
    history=_history_dates,
    lacking_history=_lacking_history,
)


def _nothing(workspace: Workspace, dates: list[date]) -> tuple[()]:
    return ()


def only(*tables: Table) -> Step:
    """The step for its findings and some of its models, other than the forecast errors."""
    return replace(
        SAMPLES,
        tables=(*findings.TABLES, *tables),
        build=partial(_build, modelled=tables),
        history=partial(_history_dates, tables=findings.TABLES),
        lacking_history=_nothing,
    )
