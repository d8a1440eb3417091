"""Each figure and each interval, ours beside the published ones, built by dbt from whichever stages have run."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta

import pyarrow as pa

from assets.dbt import database, project
from assets.publish.reports import SETTINGS, percentiles
from assets.settlement.parameters import parameters
from assets.steps import Built, Step, View, Workspace
from flexramp.storage.spans import Span
from flexramp.tables import comparison
from flexramp.tables.published_requirements import PUBLISHED_REQUIREMENTS
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import UndeclaredError

_HOURLY_STAGES = ("histogram", "polynomial", "mosaic", "threshold")
_ADVISORY_DAYS = timedelta(2)


def compared_stages() -> dict[str, pa.Table]:
    rows = [
        {"stage": stage, "place": place, "is_hourly": stage in _HOURLY_STAGES}
        for place, stage in enumerate(comparison.STAGES)
    ]
    return {"compared_stages": pa.Table.from_pylist(rows)}


def _spans(workspace: Workspace, table: Table, day: date) -> list[Span]:
    """A stale result is left out, so that it is missing on our side and can be neither equal nor different."""
    lineage = workspace.lineage()
    return [
        Span.on(source, day, day + _ADVISORY_DAYS if source is PUBLISHED_REQUIREMENTS else day)
        for source in project.stored_sources(comparison.TABLES)
        if not (source.partitioned and lineage.stale_dates(source, [day]))
    ]


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    sources: dict[Table, list[str]] = {table: [] for table in project.stored_sources(comparison.TABLES)}
    for table in sources:
        with suppress(UndeclaredError):  # It is stale on all these dates.
            sources[table] = view.store.partitions(table)
    given = parameters(view.settings, dates) | percentiles(view.settings) | compared_stages()
    with database.build_from(view, comparison.TABLES, sources, given) as built:
        yield from built.days(comparison.TABLES, dates)


BESIDE_PUBLISHED = Step(
    "comparison",
    comparison.TABLES,
    inputs=_spans,
    sections=lambda table: SETTINGS,
    build=_build,
    needs=(REQUIREMENTS,),
    alike=True,
)
