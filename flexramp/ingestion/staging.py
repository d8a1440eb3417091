"""From numbered rows to the partitions that they change, and from those to the home's files."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.ingestion import hubs, prices, published_forecasts
from flexramp.ingestion.merge import Incoming, file_number, merge, numbered, position_of
from flexramp.ingestion.report import IngestReport
from flexramp.ingestion.revisions import revisions
from flexramp.operations import log
from flexramp.storage.base import WHOLE, Partition, Readable, by_trade_date
from flexramp.storage.staged import StagedStore
from flexramp.storage.store import Batch
from flexramp.tables import TABLES, sql
from flexramp.tables.forecasts import FORECASTS, HUB_FORECASTS, REPORTED_SERIES
from flexramp.tables.published import PUBLISHED_PRICES
from flexramp.tables.published_requirements import PUBLISHED_FORECASTS
from flexramp.tables.schema import Table


def merged(
    store: Readable, incoming: Incoming, report: IngestReport
) -> Iterator[tuple[Table, pa.Table, list[tuple[Partition, pa.Table]]]]:
    """Each table that the new rows reach, with its stored and new rows together, and its partitions once merged."""
    incoming = defaultdict(list, {name: list(parts) for name, parts in incoming.items()})
    with sql.cursor() as connection:
        if HUB_FORECASTS.name in incoming:
            hub_rows = _with_stored(store, HUB_FORECASTS, incoming[HUB_FORECASTS.name])
            incoming[FORECASTS.name].append(hubs.ciso_rows(connection, hub_rows))
        if FORECASTS.name in incoming:
            reported = series_in(pa.concat_tables(incoming[FORECASTS.name]))
            incoming[REPORTED_SERIES.name].append(numbered(reported, file_number(0, 0, 0)))
        for name, parts in incoming.items():
            table = TABLES[name]
            rows = _with_stored(store, table, parts)
            if table is FORECASTS and PUBLISHED_FORECASTS.name in incoming:
                published = pa.concat_tables(incoming[PUBLISHED_FORECASTS.name])
                rows = published_forecasts.filling_gaps(connection, rows, published, report.notices)
            latest = merge(connection, table, rows)
            if table is PUBLISHED_PRICES:
                latest = prices.with_a_price(latest, report.notices)
                report.details[name] = prices.what_came(connection, rows, latest)
            yield table, rows, list(by_trade_date(latest)) if table.partitioned else [(WHOLE, latest)]


def series_in(forecasts: pa.Table) -> pa.Table:
    """The rows of reported_series that some rows of forecasts give."""
    with sql.cursor() as connection:
        connection.register("given", forecasts)
        query = """
            select distinct baa, run, replace(series, '_mw', '') as series
            from (unpivot given on demand_mw, solar_mw, wind_mw into name series value mw)
        """
        return REPORTED_SERIES.conform(connection.sql(query).to_arrow_table())


def stage(after: StagedStore, incoming: Incoming, report: IngestReport) -> None:
    """Merge the rows of the report's files into `after`, and add to the report the values that they change."""
    with sql.cursor() as connection:
        for table, rows, partitions in merged(after, incoming, report):
            if table.versions_of or len(rows) > sum(len(new) for _, new in partitions):  # Else no key repeats.
                for revision in revisions(connection, table, rows):
                    report.taken[position_of(revision.file_number)].revisions.append(revision)
            for key, new in partitions:
                if not new.equals(after.read(table, key)):
                    after.put(table, key, new)


def write(batch: Batch, after: StagedStore, who: str, logged: Iterable[log.Entry] = ()) -> None:
    """Put the staged changes into a batch, with their entries in the change log."""
    entries = list(logged)
    for table, partitions in after.changes.items():
        for key, rows in partitions.items():
            if table in log.LOGGED:
                entries += log.differences(table, batch.store.read(table, key), after.read(table, key))
            if rows is None:
                batch.remove(table, key)
            else:
                batch.write(table, key, rows)
    if entries:
        log.record(batch, who, entries)


def _with_stored(store: Readable, table: Table, parts: list[pa.Table]) -> pa.Table:
    """New rows, after the stored rows of the partitions that they touch."""
    rows = pa.concat_tables(parts)
    touched: list[date] = pc.unique(rows["trade_date"]).to_pylist() if table.partitioned else []
    return pa.concat_tables([numbered(store.read(table, *touched), 0), rows])
