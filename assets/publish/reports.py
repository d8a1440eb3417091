"""Every report of the catalogue, built by dbt from whichever stages have run."""

from collections.abc import Iterator
from datetime import date, timedelta

import pyarrow as pa

from assets.dbt import database, project
from assets.settlement.parameters import DEPLOYMENT, parameters
from assets.steps import Built, Step, View, Workspace
from flexramp.publication.extracts import REPORTS_STEP, Extract, write_extracts
from flexramp.settings import Settings
from flexramp.storage.spans import Span
from flexramp.tables.reports import REPORT_TABLES, REPORTS
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.terms import MARKETS

_DAYS_AT_ONCE = 7
_PERCENTILES = [f"{end}{kind}_percentile" for end in ("low", "high") for kind in ("", "_threshold")]
SETTINGS = (
    "network.host_baa",
    "day_ahead.diversity_benefit",
    *DEPLOYMENT,
    *(f"{section}.{key}" for section in ("ramp", "reserve") for key in _PERCENTILES),
)
_REPORT_OF = {report.table: report for report in REPORTS.values()}


def _spans(table: Table, day: date) -> list[Span]:
    report, month = _REPORT_OF[table], trade_calendar.month_of(day)
    first = month[0] if report.monthly and day == month[-1] else day - timedelta(report.days_before)
    return [Span.on(source, first, day) for source in project.stored_sources((table,))]


def _sources(workspace: View, days: list[date]) -> dict[Table, set[str]]:
    spans = {span for day in days for table in REPORT_TABLES for span in _spans(table, day)}
    return database.partitions_in(workspace.store, sorted(spans, key=lambda span: span.table.name))


def _refuse_stale(workspace: Workspace, sources: dict[Table, set[str]]) -> None:
    lineage = workspace.lineage()
    for table, keys in sources.items():
        if stale := sorted(key for key in keys if lineage.is_stale(table, key)):
            day = trade_calendar.trade_date_of(stale[0])
            raise FlexrampError(
                f"{table.name} for {day} is stale, so nothing is published from it; "
                f"`flexramp run publish --date {day}` brings it up to date first"
            )


def percentiles(settings: Settings) -> dict[str, pa.Table]:
    rows = [
        {"market": market.name} | settings.among(*(f"{market.product}.{key}" for key in _PERCENTILES))
        for market in MARKETS.values()
    ]
    return {"percentiles": pa.Table.from_pylist(rows)}


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    for first in range(0, len(dates), _DAYS_AT_ONCE):
        days = dates[first : first + _DAYS_AT_ONCE]
        given = parameters(view.settings, days) | percentiles(view.settings)
        with database.build_from(view, REPORT_TABLES, _sources(view, days), given) as built:
            yield from built.days(REPORT_TABLES, days)


def write_files(workspace: Workspace, day: date) -> list[Extract]:
    """A report is not rebuilt while its sources' rows are the same, though they may have gone stale meanwhile."""
    _refuse_stale(workspace, _sources(workspace, [day]) | {table: {str(day)} for table in REPORT_TABLES})
    return write_extracts(workspace.home, day)


PUBLISH = Step(
    REPORTS_STEP,
    REPORT_TABLES,
    inputs=lambda workspace, table, day: _spans(table, day),
    sections=lambda table: SETTINGS,
    build=_build,
    ready=lambda workspace, dates: _refuse_stale(workspace, _sources(workspace, dates)),
)
