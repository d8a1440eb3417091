"""Checking that a home's files are as they were written."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from flexramp.operations.log import LOGGED
from flexramp.publication.extracts import MANIFEST, list_extracts
from flexramp.storage.home import Home
from flexramp.storage.store import Partition, Provenance, Store
from flexramp.tables import INGESTED, TABLES
from flexramp.tables.operations import CHANGE_LOG
from flexramp.tables.schema import Table
from flexramp.tables.settlement.ledger import SETTLEMENT_CHANGES, SETTLEMENT_LINES, SETTLEMENT_VERSIONS
from flexramp.upkeep.findings import Finding
from flexramp.vocabulary import progress
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.trade_calendar import trade_date_of

Wanted = Callable[[date], bool]
_LEDGER = (SETTLEMENT_LINES, SETTLEMENT_CHANGES, SETTLEMENT_VERSIONS)
_READS_AT_ONCE = 4
_FILES_PER_NOTICE = 5000


class TolerantStore(Store):
    """Takes an unreadable partition for an absent one, so that one fault hides no other."""

    def provenance(self, table: Table, partition: Partition) -> Provenance | None:
        try:
            return super().provenance(table, partition)
        except InputError:
            return None

    def partitions(self, table: Table) -> list[str]:
        return [key for key in super().partitions(table) if _is_key(table, key)]


def verify(store: Store, wanted: Wanted) -> tuple[int, list[Finding]]:
    """How many files were checked, and the damaged ones: the originals, and the others if undated or wanted."""
    extracts = (folder.name for folder in store.home.extracts.glob("[0-9][0-9][0-9][0-9]-[01][0-9]-[0-3][0-9]"))
    days = filter(wanted, sorted(map(date.fromisoformat, extracts)))
    listed = ((table, key) for table in TABLES.values() for key in Store(store.home).partitions(table))
    places = [(t, key) for t, key in listed if not (t.partitioned and _is_key(t, key)) or wanted(trade_date_of(key))]
    return _counted(*_tables(store, places), *_extracts(store.home, days), *_originals(store.home))


def verify_dates(store: Store, days: list[date]) -> tuple[int, list[Finding]]:
    """Only the files of some trade dates and the tables that have none. It takes no longer in an older home."""
    whole = Store(store.home)
    keys = {table: whole.on_dates(table, days if table.partitioned else None) for table in TABLES.values()}
    places = [(table, key) for table in keys for key in keys[table]]
    published = [day for day in days if (store.home.extracts / str(day)).exists()]
    return _counted(*_tables(store, places), *_extracts(store.home, published))


def _counted(*checks: Finding | None) -> tuple[int, list[Finding]]:
    return len(checks), [finding for finding in checks if finding]


def _is_key(table: Table, key: str) -> bool:
    try:
        return bool(trade_date_of(key)) if table.partitioned else key == "all"
    except ValueError:
        return False


def _tables(store: Store, places: list[tuple[Table, str]]) -> Iterator[Finding | None]:
    with (
        ThreadPoolExecutor(_READS_AT_ONCE) as pool,
        progress.counting("Verifying", len(places), "partitions") as counter,
    ):
        for count, finding in enumerate(pool.map(lambda place: _partition(store, *place), places), 1):
            counter.advance()
            if count % _FILES_PER_NOTICE == 0:
                progress.log.info("Verified %d of %d partitions", count, len(places))
            yield finding


def _partition(store: Store, table: Table, key: str) -> Finding | None:
    if not _is_key(table, key):
        stray = store.home.tables / table.name / f"{key}.parquet"
        return _damaged(
            store.home, stray, "", "its name is not a partition's, but the marts would read it", "move it away"
        )
    path, day = store.path(table, key), str(trade_date_of(key)) if table.partitioned else ""
    try:
        store.verify(table, key)
        with pq.ParquetFile(path) as file:
            rows = file.read(use_threads=False)
        held = rows.schema  # The digest does not cover the footer.
        unstored = {column.name for column in table.columns if column.may_be_unstored} - set(held.names)
        expected = [c for c in table.arrow if c.name not in unstored]
        wrong = [c.name for c in expected if c.name not in held.names or held.field(c.name).type != c.type]
        cause = f"its columns are not as declared: {', '.join(wrong)}" if wrong else _misplaced(rows, day)
    except FileNotFoundError:  # Pruned since it was listed.
        return None
    except (InputError, OSError, ValueError, NotImplementedError) as error:
        cause = f"it cannot be read: {str(error.__cause__ or error).strip()}"
    return _damaged(store.home, path, day, cause, _remedy(store.home, table, day)) if cause else None


def _misplaced(rows: pa.Table, day: str) -> str:
    """A file that was restored under another date's name. Runs and queries go by the name."""
    others = sorted({str(held) for held in rows["trade_date"].unique().to_pylist()} - {day}) if day else []
    return f"it holds rows of another trade date, {others[0]}" if others else ""


def _remedy(home: Home, table: Table, day: str) -> str:
    if table in INGESTED:
        by_hand = "; then repeat any changes made in the portal, from marts.change_log" if table in LOGGED else ""
        return f"delete it, then: flexramp ingest --again {home.originals}{by_hand}"
    if table is CHANGE_LOG:
        return "restore it from a backup; deleting it starts an empty log"
    if table in _LEDGER:
        return "restore it from a backup; it holds earlier versions of the bill, which no run can work out again"
    if table.name.startswith("backtest_"):
        return "delete it, and run the back-test again"
    if table.name.startswith("value_"):
        return "delete it, and run `flexramp value` again"
    return f"flexramp run all --date {day}"


def _extracts(home: Home, days: Iterable[date]) -> Iterator[Finding | None]:
    for day in days:
        folder, remedy = home.extracts / str(day), f"flexramp run publish --date {day}"
        with home.lock(f"extracts-{day}"):
            try:
                listed = list_extracts(home, day, "operator")
            except InputError:
                listed = []
            if not listed and folder.exists():
                yield _damaged(home, folder / MANIFEST, str(day), "it is missing or unreadable", remedy)
            for extract in listed:
                yield _against(home, folder / extract.path, extract.sha256, str(day), remedy)


def _originals(home: Home) -> Iterator[Finding | None]:
    for receipt in sorted(home.originals.glob("*/receipt.json")):
        remedy = f"restore it from a backup, or delete {receipt.parent} and ingest the file again"
        try:
            held = json.loads(receipt.read_bytes())
            file, digest = receipt.parent / "file" / held["name"], held["sha256"]
        except (OSError, ValueError, KeyError, TypeError):
            yield _damaged(home, receipt, "", "it is not a receipt", remedy)
        else:
            yield _against(home, file, digest, "", remedy)


def _against(home: Home, path: Path, sha256: str, day: str, remedy: str) -> Finding | None:
    try:
        with path.open("rb") as file:
            if hashlib.file_digest(file, "sha256").hexdigest() == sha256:
                return None
        cause = "it does not match its checksum"
    except OSError as error:
        cause = f"it cannot be read: {error.strerror}"
    return _damaged(home, path, day, cause, remedy)


def _damaged(home: Home, path: Path, day: str, cause: str, remedy: str) -> Finding:
    return Finding("damaged", str(path).removeprefix(f"{home.path}/"), day, cause, remedy)
