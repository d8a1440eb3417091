"""The tables as they would be had some files never come: the other files are read again, where they overlap."""

from collections.abc import Iterator, Sequence
from datetime import date

import pyarrow as pa

from flexramp.ingestion import replay
from flexramp.ingestion.originals import Receipt
from flexramp.ingestion.replay import EVERY_DATE, Reach
from flexramp.ingestion.staging import series_in
from flexramp.storage.base import WHOLE, Partition, Readable
from flexramp.storage.memory import MemoryStore
from flexramp.storage.staged import StagedStore
from flexramp.tables import INGESTED, TABLES, sql
from flexramp.tables.forecasts import FORECASTS, HUB_FORECASTS, REPORTED_SERIES
from flexramp.tables.operations import CHANGE_LOG
from flexramp.tables.published_requirements import PUBLISHED_FORECASTS
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError, InputError


def stage_without(after: StagedStore, going: Sequence[Receipt], staying: Sequence[Receipt]) -> None:
    reach = _reach(going)
    given = _as_they_were_read(going, reach)
    try:
        rest = replay.replay(staying, after.read(CHANGE_LOG), reach)
    except InputError as error:
        raise FlexrampError(
            f"nothing was withdrawn, because another file that has rows of the same tables cannot be read again. "
            f"Withdraw that one in the same command, or correct this fault: {error}"
        ) from error
    for table in (table for table in reach if table is not REPORTED_SERIES):
        for key in _partitions(table, reach[table], after, rest):
            old, new = after.read(table, key), rest.read(table, key)
            if given:  # What no kept file accounts for, as when an original has been deleted, stays.
                new = _with_the_others(table, new, old, given.read(table, key))
            if not new.equals(old):
                after.put(table, key, new if len(new) else None)
    if FORECASTS in reach:
        _stage_reported_series(after, rest, given)


def _reach(going: Sequence[Receipt]) -> Reach:
    reach: dict[Table, tuple[date, date]] = {}
    for receipt in going:
        for name in (name for name in receipt.rows if name in TABLES):
            # Forecasts follow from the first two, and the series from the forecasts.
            together = (HUB_FORECASTS, PUBLISHED_FORECASTS, FORECASTS, REPORTED_SERIES)
            for table in together if TABLES[name] in together else (TABLES[name],):
                ends = (*(receipt.dates or {}).get(name, EVERY_DATE), *reach.get(table, ()))
                reach[table] = min(ends), max(ends)
    return {table: reach[table] for table in INGESTED if table in reach}


def _as_they_were_read(going: Sequence[Receipt], reach: Reach) -> MemoryStore | None:
    """What the files alone give. None if an earlier release may have read one of them otherwise, or it is damaged."""
    given = MemoryStore()
    for receipt in going:
        try:
            incoming, sources = replay.read_again([receipt])
        except FlexrampError:
            return None
        if receipt.dates is None or not any(map(receipt.is_of_the_same_reading, sources)):
            return None
        replay.take_into(given, incoming, reach)
    return given


def _partitions(table: Table, ends: tuple[date, date], stored: StagedStore, rest: Readable) -> Iterator[Partition]:
    """A partition that was pruned stays so."""
    if not table.partitioned:
        yield WHOLE
        return
    keys = {*stored.partitions(table), *(set(rest.partitions(table)) - set(stored.pruned(table)))}
    yield from (day for day in map(date.fromisoformat, sorted(keys)) if ends[0] <= day <= ends[1])


def _with_the_others(table: Table, replayed: pa.Table, stored: pa.Table, withdrawn: pa.Table) -> pa.Table:
    same_thing = sql.same("stored", "accounted", table.replaced_by or table.key)
    with sql.cursor() as connection:
        for name, rows in {"replayed": replayed, "stored": stored, "withdrawn": withdrawn}.items():
            connection.register(name, rows)
        query = f"""
            select * from replayed union all
            select * from stored anti join (from replayed union all from withdrawn) as accounted on {same_thing}
            order by {", ".join(map(sql.identifier, table.key))}
        """
        return table.conform(connection.sql(query).to_arrow_table())


def _stage_reported_series(after: StagedStore, rest: Readable, given: Readable | None) -> None:
    """A series that the files reported stays only if some other day, or some other file, has it too."""

    def series(rows: pa.Table) -> set[tuple[str, ...]]:
        return {tuple(row.values()) for row in rows.to_pylist()}

    stored, replayed = series(after.read(REPORTED_SERIES)), series(rest.read(REPORTED_SERIES))
    doubtful = (series(given.read(REPORTED_SERIES)) if given else stored) - replayed
    for key in reversed(after.partitions(FORECASTS)):
        if not doubtful:
            break
        doubtful -= series(series_in(after.read(FORECASTS, key)))
    if (left := (stored | replayed) - doubtful) != stored:
        rows = [dict(zip(REPORTED_SERIES.names, each, strict=True)) for each in sorted(left)]
        after.put(REPORTED_SERIES, WHOLE, pa.Table.from_pylist(rows, REPORTED_SERIES.arrow) if rows else None)
