"""Read every file first, then change the store: one bad file leaves the home as it was."""

import logging
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.ingestion import hubs, prices
from flexramp.ingestion.merge import merge, numbered, revisions
from flexramp.ingestion.originals import Original, in_order, original
from flexramp.ingestion.report import IngestReport
from flexramp.operations.log import differences, record
from flexramp.readers import documents, formats, recognise, rts_gmlc
from flexramp.readers.hints import NO_HINTS, Hints
from flexramp.readers.prices import is_uncorrected
from flexramp.storage import catalog
from flexramp.storage.base import Readable
from flexramp.storage.files import write_durably
from flexramp.storage.home import Home
from flexramp.storage.store import WHOLE, Batch, Partition, Store, by_trade_date
from flexramp.tables import TABLES, sql
from flexramp.tables.forecasts import FORECASTS, HUB_FORECASTS, REPORTED_SERIES
from flexramp.tables.published import PUBLISHED_PRICES
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError, InputError

log = logging.getLogger(__name__)


Incoming = dict[str, list[pa.Table]]  # By table, each file's rows with its number.
Files = Iterable[tuple[Path, documents.Document, bool]]  # Each with whether it was named, and not found in a folder.


def ingest(home: Home, paths: Iterable[Path], *, again: bool = False, hints: Hints = NO_HINTS) -> IngestReport:
    """Take files, folders and archives. `again` lets files that were taken before win once more.

    The home's own originals are replayed in the order they came, and only fill in partitions that are absent.
    """
    paths = list(paths)
    restoring = again and [path.resolve() for path in paths] == [home.originals]
    files = _replayed(home) if restoring else _documents(paths, hints, home)
    return _take(home, files, ", ".join(map(str, paths)), again, restoring)


def ingest_document(home: Home, document: documents.Document) -> IngestReport:
    """Take a file that exists only in memory. It wins even if it was taken before."""
    return _take(home, [(Path(document.name), document, True)], "the tables", again=True, restoring=False)


def read_files(paths: Iterable[Path], hints: Hints = NO_HINTS) -> tuple[Incoming, list[str]]:
    """The rows that `ingest` would take into a new home, and its notices."""
    paths, report = list(paths), IngestReport()
    incoming = _read_all(_documents(paths, hints), ", ".join(map(str, paths)), report, lambda source: False)
    return incoming, report.notices


def _take(home: Home, files: Files, named: str, again: bool, restoring: bool) -> IngestReport:
    with home.lock("ingest"), tempfile.TemporaryDirectory(dir=home.scratch, prefix="ingest-") as folder:
        report, waiting = IngestReport(), None if restoring else Path(folder)
        incoming = _read_all(files, named, report, lambda source: source.is_taken(home) and not again, waiting)
        new = [] if restoring else report.taken
        with Store(home).batch() as batch:
            _write_changes(batch, incoming, report, restoring)
            if list(incoming) == [PUBLISHED_PRICES.name] and not report.details[PUBLISHED_PRICES.name]:
                raise _nothing_in(named, report)
            for source in new:
                source.keep(home, Path(folder, source.sha256))
        for source in new:
            source.write_receipt(home)
    catalog.refresh(home)
    return report


def _read_all(
    files: Files,
    named: str,
    report: IngestReport,
    is_taken: Callable[[Original], bool],
    waiting: Path | None = None,
) -> Incoming:
    """Each file that gave rows is copied to `waiting`, under its digest, so that memory need not hold them all."""
    incoming: Incoming = defaultdict(list)
    digests = set()
    for file, document, by_name in files:
        source = original(file, document.data, document.hints)
        if source.sha256 in digests or is_taken(source):
            report.already_taken.append(file)
        elif _read(document, source, incoming, report, named=by_name):
            digests.add(source.sha256)
            if waiting:
                write_durably(waiting / source.sha256, document.data)
        del document  # Before the next is loaded.
    report.notices = list(dict.fromkeys(report.notices))
    if not report.taken and not report.already_taken:
        raise _nothing_in(named, report)
    return incoming


def _nothing_in(named: str, report: IngestReport) -> FlexrampError:
    details = "".join(f"\n  {notice}" for notice in report.notices[:10])
    return FlexrampError(f"nothing to ingest in {named or 'no path at all'}{details}")


def _replayed(home: Home) -> Files:
    for file, hints in in_order(home):  # Not listed until the home is locked.
        yield file, documents.load(file, hints), False


def _documents(paths: list[Path], hints: Hints, home: Home | None = None) -> Files:
    """The paths' files, except that the many files of RTS-GMLC come as one archive."""
    for path in paths:
        files = documents.files_under(path)
        if home and path.is_dir() and home.path not in path.resolve().parents:
            # A home inside the folder holds copies and results, not new inputs.
            files = [file for file in files if home.path not in file.resolve().parents]
        elif not home and path.is_dir():
            homes = {file.parent for file in files if file.name == "format.json" and (file.parent / "tables").is_dir()}
            files = [file for file in files if not homes.intersection(file.parents)]
        for root in rts_gmlc.roots(files):
            yield root.resolve().with_suffix(".zip"), replace(rts_gmlc.pack(root), hints=hints), not path.is_dir()
            files = [file for file in files if root not in file.parents]
        for file in sorted(files, key=lambda file: not is_uncorrected(file.name)):  # So that corrections win.
            yield file, documents.load(file, hints), not path.is_dir()


def _read(file: documents.Document, source: Original, incoming: Incoming, report: IngestReport, named: bool) -> bool:
    """Add a file's rows to `incoming`. False if it has none."""
    members = list(documents.expand(file))
    whole = rts_gmlc.is_among(members)
    for member, document in enumerate([file] if whole else members):
        readings = [rts_gmlc.read(members)] if whole else recognise.read(document)
        if not readings:
            unread = formats.why_unread(document.data)
            if named and document.name == file.name:
                cause = unread or "it is none of flexramp's inputs; docs/inputs.md lists their columns"
                raise InputError(file.name, cause)
            report.notices.append(f"Skipped {document.name}: {unread or 'not an input'}")
        for sheet, reading in enumerate(readings):
            report.notices += reading.notices
            for table, rows in reading.rows:
                if len(rows):
                    number = _file_number(len(report.taken), member, sheet)
                    incoming[table.name].append(numbered(table.conform(rows), number))
                    source.rows[table.name] = source.rows.get(table.name, 0) + len(rows)
            if reading.rows and not any(len(rows) for _, rows in reading.rows):
                report.notices.append(f"Skipped {document.name}: it has no rows to take")
    if source.rows:
        report.taken.append(source)
        if len(report.taken) % 50 == 0:
            log.info("Read %d files", len(report.taken))
    return bool(source.rows)


def _file_number(file: int, member: int, sheet: int) -> int:
    """Rises through the files, the members of an archive and the sheets of a workbook."""
    return (file + 1) << 36 | member << 12 | sheet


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
            connection.register("new_rows", pa.concat_tables(incoming[FORECASTS.name]))
            reported = connection.sql("""
                select distinct baa, run, replace(series, '_mw', '') as series
                from (unpivot new_rows on demand_mw, solar_mw, wind_mw into name series value mw)
            """).to_arrow_table()
            incoming[REPORTED_SERIES.name].append(numbered(REPORTED_SERIES.conform(reported), _file_number(0, 0, 0)))
        for name, parts in incoming.items():
            table = TABLES[name]
            rows = _with_stored(store, table, parts)
            latest = merge(connection, table, rows)
            if table is PUBLISHED_PRICES:
                latest = prices.with_a_price(latest, report.notices)
                report.details[name] = prices.what_came(connection, rows, latest)
            yield table, rows, list(by_trade_date(latest)) if table.partitioned else [(WHOLE, latest)]


def _write_changes(batch: Batch, incoming: Incoming, report: IngestReport, restoring: bool) -> None:
    logged = []
    with sql.cursor() as connection:
        for table, rows, partitions in merged(batch.store, incoming, report):
            keys_repeat = len(rows) > sum(len(new) for _, new in partitions)
            for revision in [] if restoring or not keys_repeat else revisions(connection, table, rows):
                report.taken[(revision.file_number >> 36) - 1].revisions.append(revision)
            for partition, new in partitions:
                if restoring and batch.store.path(table, partition).exists():
                    continue
                if not new.equals(old := batch.store.read(table, partition)):
                    logged += differences(table, old, new)
                    batch.write(table, partition, new)
                    report.changed.setdefault(table.name, []).append(partition)
    record(batch, "flexramp ingest", logged)


def _with_stored(store: Readable, table: Table, parts: list[pa.Table]) -> pa.Table:
    """New rows, after the stored rows of the partitions that they touch."""
    rows = pa.concat_tables(parts)
    touched: list[date] = pc.unique(rows["trade_date"]).to_pylist() if table.partitioned else []
    return pa.concat_tables([numbered(store.read(table, *touched), 0), rows])
