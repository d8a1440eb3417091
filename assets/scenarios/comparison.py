"""A scenario's results beside its base's, built by dbt from the two homes."""

from collections.abc import Iterator
from datetime import date

import pyarrow as pa

from assets.dbt import database, project
from assets.dbt.database import Stored
from assets.steps import Built, Step, View, Workspace
from flexramp.settings import Settings, UncertaintySettings
from flexramp.storage.home import Home
from flexramp.storage.spans import Span
from flexramp.storage.store import Store
from flexramp.studies import scenarios
from flexramp.tables.dated import in_force
from flexramp.tables.scenarios import COMPARED, MEASURES, READ_OF_BOTH_SIDES, SCENARIO_COMPARISON, SIDES
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.terms import MARKETS, Direction

_PERCENTILES = tuple(f"{product}.{end}_percentile" for product in ("ramp", "reserve") for end in ("high", "low"))


def _spans(workspace: View, day: date) -> list[Span]:
    """Only the stages that the scenario ran: a later one's results may be on one side alone."""
    scenario = scenarios.own_description(workspace.home)
    tables = [table for stage in (scenario.stages.get(day, ()) if scenario else ()) for table in COMPARED[stage]]
    return [Span.on(table, day) for table in tables]


def _require_fresh(side: Workspace, days: list[date], spans: dict[date, list[Span]]) -> None:
    lineage = side.lineage()
    for day in days:
        for table in (span.table for span in spans[day]):
            keys = trade_calendar.hour_keys(day) if table.hourly else [str(day)]
            if any(side.store.provenance(table, key) is None or lineage.is_stale(table, key) for key in keys):
                raise FlexrampError(
                    f"{table.name} for {day} is missing or stale in {side.home.path}; run `flexramp what-if` again"
                )


def measures() -> pa.Table:
    rows = [{"measure": name, "unit": each.unit, "is_mean": each.mean} for name, each in MEASURES.items()]
    return pa.Table.from_pylist(rows)


def _target(direction: Direction, settings: UncertaintySettings) -> float:
    return settings.high_percentile if direction is Direction.UP else round(1 - settings.low_percentile, 9)


def target_coverages(base: Settings, scenario: Settings) -> pa.Table:
    rows = [
        {"market": market.name, "direction": direction.value}
        | {
            f"{side}_target": _target(direction, settings.of_product(market.product))
            for side, settings in zip(SIDES, (base, scenario), strict=True)
        }
        for market in MARKETS.values()
        for direction in Direction
    ]
    return pa.Table.from_pylist(rows)


def parameters(base: Home, partitions: dict[Table, set[str]], day: date = date.max) -> dict[str, pa.Table | Stored]:
    """The base's standing tables are those in force on `day`."""
    store = Store(base)
    return {"measures": measures()} | {
        project.of_the_base(table): Stored(store, table, partitions.get(table, ()))
        if table.partitioned
        else in_force(table, store.read(table), day)
        for table in READ_OF_BOTH_SIDES
    }


def _standing() -> list[Table]:
    return [table for table in project.stored_sources(COMPARISON.tables) if not table.partitioned]


def compare(home: Home | View, base: Home, partitions: dict[Table, set[str]], days: list[date]) -> Iterator[Built]:
    """`partitions` are the results that both sides show."""
    sources: dict[Table, set[str] | None] = {
        table: partitions.get(table, set()) for table in project.stored_sources(COMPARISON.tables)
    }
    view = Workspace.of(home) if isinstance(home, Home) else home
    given = parameters(base, partitions, days[-1])
    given["target_coverages"] = target_coverages(base.settings(), view.settings)
    with database.build_from(view, COMPARISON.tables, sources | dict.fromkeys(_standing()), given) as built:
        yield from built.days(COMPARISON.tables, days)


def _require_both_sides(workspace: Workspace, dates: list[date]) -> None:
    spans = {day: _spans(workspace, day) for day in dates}
    if days := [day for day in dates if spans[day]]:
        for side in (Workspace.of(scenarios.base_of(workspace.home)), workspace):
            _require_fresh(side, days, spans)


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    spans = {day: _spans(view, day) for day in dates}
    for day in (day for day in dates if not spans[day]):
        yield day, {SCENARIO_COMPARISON: SCENARIO_COMPARISON.empty}
    if days := [day for day in dates if spans[day]]:
        partitions = database.partitions_in(view.store, [span for day in days for span in spans[day]])
        yield from compare(view, scenarios.base_of(view.home), partitions, days)


COMPARISON = Step(
    "scenario_comparison",
    (SCENARIO_COMPARISON,),
    inputs=lambda workspace, table, day: [*_spans(workspace, day), *(Span.on(each, day) for each in _standing())],
    sections=lambda table: _PERCENTILES,
    build=_build,
    ready=_require_both_sides,
)
