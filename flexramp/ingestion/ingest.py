"""Read and judge every file first, then change the store: one bad file leaves the home as it was."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pyarrow as pa

from flexramp.ingestion import dating, name_notices, overrides, plausibility
from flexramp.ingestion.files import Files, files_in, nothing_in, read_all
from flexramp.ingestion.merge import Incoming, position_of
from flexramp.ingestion.name_notices import Given
from flexramp.ingestion.originals import in_order, receipts
from flexramp.ingestion.replay import as_first_read
from flexramp.ingestion.report import IngestReport
from flexramp.ingestion.staging import merged, stage, write
from flexramp.ingestion.undo import stage_without
from flexramp.operations import elections
from flexramp.readers import documents
from flexramp.readers.hints import NO_HINTS, Hints
from flexramp.settings import Settings
from flexramp.storage import catalog
from flexramp.storage.base import Readable
from flexramp.storage.home import Home
from flexramp.storage.staged import StagedStore
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.operations import OVERRIDES
from flexramp.tables.published import PUBLISHED_PRICES
from flexramp.tables.settlement.adequacy import TRUE_UP_ELECTIONS

__all__ = ["Incoming", "ingest", "ingest_document", "judge", "merged", "read_files"]


def ingest(
    home: Home, paths: Iterable[Path], *, again: bool = False, hints: Hints = NO_HINTS, dry_run: bool = False
) -> IngestReport:
    """Take files, folders and archives. `again` lets files that were taken before win once more.

    The home's own originals are replayed in the order they came, and only fill in partitions that are absent.
    """
    paths = list(paths)
    if again and [path.resolve() for path in paths] == [home.originals]:
        return _restore(home, dry_run)
    return _take(home, files_in(paths, hints, home), ", ".join(map(str, paths)), again, dry_run)


def ingest_document(home: Home, document: documents.Document, *, dry_run: bool = False) -> IngestReport:
    """Take a file that exists only in memory. It wins even if it was taken before."""
    return _take(home, [(Path(document.name), document, True)], "the tables", again=True, dry_run=dry_run)


def read_files(paths: Iterable[Path], hints: Hints = NO_HINTS) -> tuple[Incoming, list[str]]:
    """The rows that `ingest` would take into a new home, and its notices."""
    paths, report = list(paths), IngestReport()
    incoming = read_all(files_in(paths, hints), report)
    if not report.taken:
        raise nothing_in(", ".join(map(str, paths)), report)
    return incoming, report.notices


def judge(after: Readable, given: Sequence[Given], settings: Callable[[], Settings] = Settings) -> list[str]:
    """Notices on each file's rows of a table, in the store that has them. Raises InputError for the impossible."""
    for file, table, rows in given:
        if table is OVERRIDES:  # Only these need the settings, whose faults must not turn other files away.
            overrides.require_within_limits(after, rows, file, settings())
    suspect = [notice for file, table, rows in given for notice in plausibility.judge(after, table, rows, file)]
    return [*name_notices.of_files(after, given), *suspect]


def _take(home: Home, files: Files, named: str, again: bool, dry_run: bool) -> IngestReport:
    if dry_run:
        report = IngestReport(preview=(after := StagedStore(Store(home))))
        _prepare(home, after, files, named, again, report)
        return report
    with home.lock("ingest"), tempfile.TemporaryDirectory(dir=home.scratch, prefix="ingest-") as folder:
        store, report = Store(home), IngestReport()
        _prepare(home, after := StagedStore(store), files, named, again, report, Path(folder))
        with store.batch() as batch:
            write(batch, after, "flexramp ingest")
            now = datetime.now(UTC)
            for position, source in enumerate(report.taken):
                source.keep(home, Path(folder, source.key))
                batch.write_file(source.receipt_file(home), source.receipt(now, position))
    catalog.refresh(home)
    return report


def _prepare(
    home: Home,
    after: StagedStore,
    files: Files,
    named: str,
    again: bool,
    report: IngestReport,
    waiting: Path | None = None,
) -> None:
    incoming = read_all(files, report, lambda source: not again and source.is_taken(home), waiting)
    _undo_misreadings(home, after, report)
    if not report.taken and not report.already_taken:
        raise nothing_in(named, report)
    stage(after, incoming, report)
    if list(incoming) == [PUBLISHED_PRICES.name] and not report.details[PUBLISHED_PRICES.name]:
        raise nothing_in(named, report)
    report.changed = {table.name: list(keys) for table, keys in after.changes.items()}
    given = list(_by_file(incoming, report))
    report.notices += judge(after, given, home.settings) + name_notices.of_stored_rows(after, home, given)
    report.notices += overrides.left_outside_limits(after, home)
    for stated, in_words in ((OVERRIDES, overrides.stated_back), (TRUE_UP_ELECTIONS, elections.waiting)):
        if entered := [rows for _, table, rows in given if table is stated]:
            report.details[stated.name] = in_words(after, pa.concat_tables(entered))
    report.notices += [notice for each in given for notice in dating.outranked(after.base, *each)]
    report.undated = [table.name for _, table, rows in given if dating.rewrite_the_past(after.base, table, rows)]


def _undo_misreadings(home: Home, after: StagedStore, report: IngestReport) -> None:
    """A file that is taken again with other options gives other rows. Those of its first reading must not stay."""
    earlier = [(source, receipt) for source in report.taken if (receipt := source.earlier(home))]
    if misread := [receipt for source, receipt in earlier if not receipt.is_of_the_same_reading(source)]:
        standing = [receipt for receipt in receipts(home) if not receipt.withdrawn_at]
        stage_without(after, misread, [receipt for receipt in standing if receipt not in misread])


def _by_file(incoming: Incoming, report: IngestReport) -> Iterator[Given]:
    for name, parts in incoming.items():
        of_file: dict[int, list[pa.Table]] = {}
        for rows in parts:
            of_file.setdefault(position_of(rows["file_number"][0].as_py()), []).append(rows)
        for position, own in of_file.items():
            yield str(report.taken[position].path), TABLES[name], pa.concat_tables(own).drop_columns("file_number")


def _restore(home: Home, dry_run: bool) -> IngestReport:
    with home.lock("ingest"):
        store, report = Store(home), IngestReport()
        incoming = read_all(((file, documents.load(file, hints), False) for file, hints in in_order(home)), report)
        if not report.taken:
            raise nothing_in(str(home.originals), report)
        incoming = as_first_read(incoming, report.taken, receipts(home))
        after = StagedStore(store)
        for table, _, partitions in merged(store, incoming, report):
            for key, rows in partitions:
                if not store.path(table, key).exists():
                    after.put(table, key, rows)
                    report.changed.setdefault(table.name, []).append(key)
        if dry_run:
            return replace(report, preview=after)
        with store.batch() as batch:
            write(batch, after, "flexramp ingest")
    catalog.refresh(home)
    return report
