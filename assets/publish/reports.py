"""Every report of the catalogue, built by dbt from whichever stages have run."""

from collections.abc import Iterator
from datetime import date, timedelta

import pyarrow as pa

from assets.dbt import database, project
from assets.settlement.parameters import parameters
from assets.steps import Day, Step, Workspace
from flexramp import trade_calendar
from flexramp.errors import FlexrampError
from flexramp.lineage import Lineage, Span
from flexramp.publication.extracts import Extract, write_extracts
from flexramp.schema import Table
from flexramp.settings import Settings
from flexramp.tables.reports import REPORT_TABLES, REPORTS
from flexramp.terms import MARKETS

_DAYS_AT_ONCE = 7
_REPORT_OF = {report.table: report for report in REPORTS.values()}


def _spans(table: Table, day: date) -> list[Span]:
    report, month = _REPORT_OF[table], trade_calendar.month_of(day)
    first = month[0] if report.monthly and day == month[-1] else day - timedelta(report.days_before)
    hours = trade_calendar.hour_keys(first, day)
    return [Span(t, hours[0], hours[-1]) if t.hourly else Span(t, first, day) for t in project.stored_sources((table,))]


def _sources(workspace: Workspace, days: list[date]) -> dict[Table, set[str]]:
    spans = {span for day in days for table in REPORT_TABLES for span in _spans(table, day)}
    return database.partitions_in(workspace.store, sorted(spans, key=lambda span: span.table.name))


def _refuse_stale(workspace: Workspace, sources: dict[Table, set[str]]) -> None:
    lineage = Lineage(workspace.store, workspace.settings)
    for table, keys in sources.items():
        if stale := sorted(key for key in keys if lineage.is_stale(table, key)):
            day = trade_calendar.trade_date_of(stale[0])
            raise FlexrampError(
                f"{table.name} for {day} is stale, so nothing is published from it; "
                f"`flexramp run publish --date {day}` brings it up to date first"
            )


def percentiles(settings: Settings) -> dict[str, pa.Table]:
    names = {f"{end}{kind}_percentile" for end in ("low", "high") for kind in ("", "_threshold")}
    rows = [{"market": m.name} | settings.of_product(m.product).model_dump(include=names) for m in MARKETS.values()]
    return {"percentiles": pa.Table.from_pylist(rows)}


def _build(workspace: Workspace, dates: list[date]) -> Iterator[Day]:
    for first in range(0, len(dates), _DAYS_AT_ONCE):
        days = dates[first : first + _DAYS_AT_ONCE]
        sources = _sources(workspace, days)
        _refuse_stale(workspace, sources)
        given = parameters(workspace.settings, days) | percentiles(workspace.settings)
        with database.build(workspace.home, REPORT_TABLES, sources, given) as built:
            yield from built.days(REPORT_TABLES, days)


def write_files(workspace: Workspace, day: date) -> list[Extract]:
    """A report is not rebuilt while its sources' rows are the same, though they may have gone stale meanwhile."""
    _refuse_stale(workspace, _sources(workspace, [day]) | {table: {str(day)} for table in REPORT_TABLES})
    return write_extracts(workspace.home, day)


PUBLISH = Step(
    "reports",
    REPORT_TABLES,
    inputs=lambda workspace, table, day: _spans(table, day),
    sections=lambda table: ("ramp", "reserve", "settlement", "network", "bids", "day_ahead"),
    build=_build,
)
