"""The charge codes, run by dbt on bill determinants alone."""

from collections.abc import Iterator
from datetime import date

import pyarrow as pa

from assets.dbt import database, project
from assets.dbt.database import Stored
from assets.settlement.parameters import parameters
from assets.steps import Built, Step, View, Workspace, log
from flexramp.storage.base import Readable
from flexramp.storage.lineage import OTHER_CODE
from flexramp.storage.spans import Span
from flexramp.storage.store import Partition
from flexramp.tables.schema import Table
from flexramp.tables.settlement import SETTLED, ledger
from flexramp.tables.settlement.participant import PARTICIPANT_DETERMINANTS, SETTLEMENT_GAPS
from flexramp.tables.settlement.ramp import UNCERTAINTY_BASES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import some

_DETERMINANTS = (ledger.BILL_DETERMINANTS, ledger.MARKET_DETERMINANTS, PARTICIPANT_DETERMINANTS)
_ROWS_AT_ONCE = 10_000_000  # Of determinants. It bounds the memory of a long range.
_FAULTS = "int_settlement_faults"
# What a month's last day needs of its other days.
_MONTHLY = (UNCERTAINTY_BASES, ledger.SETTLEMENT_VERSIONS)


def _rows(store: Readable, day: Partition, tables: tuple[Table, ...] = _DETERMINANTS) -> int:
    return sum(found.rows for table in tables if (found := store.provenance(table, day)))


def _spans(day: date) -> list[Span]:
    month = trade_calendar.month_of(day)
    return [Span.on(table, month[0] if day == month[-1] else day, day) for table in project.stored_sources(SETTLED)]


def _with_their_months(workspace: Workspace, dates: list[date]) -> list[date]:
    """A month is re-allocated once all its days have determinants, and again whenever one of them changes.

    A new release alone is no reason to settle a day that was not asked for.
    """
    store, lineage, wanted = workspace.store, workspace.lineage(), set(dates)
    for month in map(trade_calendar.month_of, {day.replace(day=1) for day in dates}):
        closed = month[-1] in wanted or store.provenance(ledger.SETTLEMENT_LINES, month[-1])
        if closed and all(_rows(store, day) for day in month):
            wanted.update(day for day in month if lineage.cause(ledger.SETTLEMENT_LINES, day) != OTHER_CODE)
    return sorted(wanted)


def _batches(store: Readable, dates: list[date]) -> Iterator[list[date]]:
    batch, size = list[date](), 0
    for day in dates:
        if batch and size + _rows(store, day) > _ROWS_AT_ONCE:
            yield batch
            batch, size = [], 0
        batch, size = [*batch, day], size + _rows(store, day)
    yield batch


def earlier_results(
    workspace: View, days: list[date], unpublished: dict[tuple[Table, date], pa.Table]
) -> dict[str, pa.Table | Stored]:
    """The stored versions of `days`, and what the months that they close need of their other days."""
    months = [month for month in map(trade_calendar.month_of, days) if month[-1] in days]
    others = sorted({day for month in months for day in month} - set(days))
    earlier: dict[str, pa.Table | Stored] = {}
    for table in (ledger.SETTLEMENT_LINES, ledger.SETTLEMENT_CHANGES, ledger.SETTLEMENT_VERSIONS):
        earlier[f"stored_{table.name}"] = Stored(workspace.store, table, set(map(str, days)))
    for table in _MONTHLY:
        parts = [unpublished[table, d] if (table, d) in unpublished else workspace.store.read(table, d) for d in others]
        earlier[f"other_{table.name}"] = pa.concat_tables([table.arrow.empty_table(), *parts])
    return earlier


def _warn_of_gaps(day: date, gaps: pa.Table) -> None:
    """A notebook prints no summary, and a bill with lines missing must not pass for a whole one."""
    if codes := sorted(gaps.filter(gaps["assumption"].is_null())["charge_code"].unique().to_pylist()):
        log.warning("%s: lines of %s lack an input, and are not settled; see settlement_gaps", day, some(codes))


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    store, unpublished = view.store, dict[tuple[Table, date], pa.Table]()
    if empty := [day for day in dates if not _rows(store, day)]:
        raise FlexrampError(
            f"there is nothing to settle for {trade_calendar.describe(empty)}: "
            "ingest your awards, meters and prices, bill determinants, or the inputs of the real-time market"
        )
    for days in _batches(store, dates):
        spans = [Span(table, day) for day in days for table in project.stored_sources(SETTLED)]
        given = parameters(view.settings, days) | earlier_results(view, days, unpublished)
        # DuckDB takes an empty file for a large one, and then plans its joins the wrong way round.
        stored = database.partitions_in(store, spans)
        sources = {table: {key for key in keys if _rows(store, key, (table,))} for table, keys in stored.items()}
        with database.build_from(view, SETTLED, sources, given, _FAULTS) as built:
            built.keep_only(SETTLED)
            settled = dict(built.days(SETTLED, days, len(days)))
        for day in days:  # The database's memory is free again before these are validated.
            unpublished |= {(table, day): table.conform(settled[day][table]) for table in _MONTHLY}
            _warn_of_gaps(day, settled[day][SETTLEMENT_GAPS])
            yield day, settled.pop(day)


SETTLEMENT = Step(
    "settlement",
    SETTLED,
    inputs=lambda workspace, table, day: _spans(day),
    sections=lambda table: ("settlement",),
    build=_build,
    widen=_with_their_months,
    alike=True,
)
