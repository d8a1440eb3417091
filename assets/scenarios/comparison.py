"""A scenario's results beside its base's, built by dbt from the two homes."""

from collections.abc import Iterator
from datetime import date

import pyarrow as pa

from assets.dbt import database, project
from assets.steps import Day, Step, Workspace
from flexramp import catalog, trade_calendar
from flexramp.errors import FlexrampError
from flexramp.home import Home
from flexramp.lineage import Lineage, Span
from flexramp.schema import Table
from flexramp.studies import scenarios
from flexramp.tables.scenarios import COMPARED, MEASURES, SCENARIO_COMPARISON


def _spans(workspace: Workspace, day: date) -> list[Span]:
    """Only the stages that the scenario ran: a later one's results may be on one side alone."""
    scenario, hours = scenarios.own_description(workspace.home), trade_calendar.hour_keys(day)
    tables = [table for stage in (scenario.stages.get(day, ()) if scenario else ()) for table in COMPARED[stage]]
    return [Span(table, hours[0], hours[-1]) if table.hourly else Span(table, day) for table in tables]


def _require_fresh(side: Workspace, days: list[date], spans: dict[date, list[Span]]) -> None:
    lineage = Lineage(side.store, side.settings)
    for day in days:
        for table in (span.table for span in spans[day]):
            keys = trade_calendar.hour_keys(day) if table.hourly else [str(day)]
            if any(side.store.provenance(table, key) is None or lineage.is_stale(table, key) for key in keys):
                raise FlexrampError(
                    f"{table.name} for {day} is missing or stale in {side.home.path}; run `flexramp what-if` again"
                )


def parameters(base: Home, partitions: dict[Table, set[str]]) -> dict[str, pa.Table | str]:
    measures = [{"measure": name, "unit": each.unit, "is_mean": each.mean} for name, each in MEASURES.items()]
    return {"measures": pa.Table.from_pylist(measures)} | {
        project.of_the_base(table): catalog.select(base, table, partitions.get(table, ()))
        for tables in COMPARED.values()
        for table in tables
    }


def compare(home: Home, base: Home, partitions: dict[Table, set[str]], days: list[date]) -> Iterator[Day]:
    """`partitions` are the results that both sides show."""
    sources = {
        table: partitions.get(table, set()) if table.partitioned else None
        for table in project.stored_sources(COMPARISON.tables)
    }
    with database.build(home, COMPARISON.tables, sources, parameters(base, partitions)) as built:
        yield from built.days(COMPARISON.tables, days)


def _build(workspace: Workspace, dates: list[date]) -> Iterator[Day]:
    spans = {day: _spans(workspace, day) for day in dates}
    for day in (day for day in dates if not spans[day]):
        yield day, {SCENARIO_COMPARISON: SCENARIO_COMPARISON.arrow.empty_table()}
    if days := [day for day in dates if spans[day]]:
        base = scenarios.base_of(workspace.home)
        for side in (Workspace.of(base), workspace):
            _require_fresh(side, days, spans)
        partitions = database.partitions_in(workspace.store, [span for day in days for span in spans[day]])
        yield from compare(workspace.home, base, partitions, days)


COMPARISON = Step(
    "scenario_comparison",
    (SCENARIO_COMPARISON,),
    inputs=lambda workspace, table, day: _spans(workspace, day),
    sections=lambda table: (),
    build=_build,
)
