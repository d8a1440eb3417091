"""Working out what some tables would hold had only certain files come, with the changes by hand in their turn."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta
from itertools import groupby

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.ingestion.files import read_all
from flexramp.ingestion.merge import Incoming, position_of
from flexramp.ingestion.originals import Original, Receipt
from flexramp.ingestion.report import IngestReport
from flexramp.ingestion.staging import merged
from flexramp.operations import log
from flexramp.readers import documents
from flexramp.storage.base import WHOLE
from flexramp.storage.memory import MemoryStore
from flexramp.tables import TABLES, published_requirements
from flexramp.tables.schema import Table

Reach = Mapping[Table, tuple[date, date]]  # For a table with trade dates, the first and the last.
EVERY_DATE = (date.min, date.max)
_ONE_COMMAND = timedelta(seconds=0.25)  # Format 1 wrote a command's receipts in a row, and noted no more than that.
_AC_COLUMNS = {
    "buses": ["load_mvar", "shunt_mvar", "voltage_setpoint_pu", "min_mvar", "max_mvar"],
    "branches": ["charging_pu", "tap_ratio"],
    "resources": ["min_mvar", "max_mvar"],
}


def reaches(receipt: Receipt, reach: Reach) -> bool:
    for table, (first, last) in reach.items():
        start, end = (receipt.dates or {}).get(table.name, EVERY_DATE)
        if table.name in receipt.rows and start <= last and end >= first:
            return True
    return False


def read_again(receipts: Sequence[Receipt]) -> tuple[Incoming, list[Original]]:
    """As the files of one command."""
    report = IngestReport()
    kept = ((receipt.intact_file(), receipt.hints) for receipt in receipts)
    incoming = read_all(((file, documents.load(file, hints), False) for file, hints in kept), report)
    return as_first_read(incoming, report.taken, receipts), report.taken


def as_first_read(incoming: Incoming, taken: Sequence[Original], receipts: Sequence[Receipt]) -> Incoming:
    """A file that an earlier release took gives no AC data, and no published requirements, if it gave none then.

    So reading it again changes no result.
    """
    gave = {receipt.path.parent.name: receipt.rows for receipt in receipts}
    for name in {table.name for table in published_requirements.INPUTS} & incoming.keys():
        sources = (taken[position_of(rows["file_number"][0].as_py())] for rows in incoming[name])
        incoming[name] = [rows for rows, own in zip(incoming[name], sources, strict=True) if name in gave[own.key]]
        if not incoming[name]:
            del incoming[name]
    older = {receipt.path.parent.name for receipt in receipts if not receipt.reads_ac_data}
    for name in _AC_COLUMNS.keys() & incoming.keys():
        for number, rows in enumerate(incoming[name]):
            if taken[position_of(rows["file_number"][0].as_py())].key in older:
                without = TABLES[name].conform(rows.drop_columns(_AC_COLUMNS[name]))
                incoming[name][number] = without.append_column("file_number", rows["file_number"])
    return incoming


def take_into(store: MemoryStore, incoming: Incoming, reach: Reach) -> None:
    within: Incoming = {}
    for table, (first, last) in reach.items():
        for rows in incoming.get(table.name, ()):
            if table.partitioned:
                rows = rows.filter((pc.field("trade_date") >= first) & (pc.field("trade_date") <= last))
            if len(rows):
                within.setdefault(table.name, []).append(rows)
    with store.batch() as batch:
        for table, _, partitions in merged(store, within, IngestReport()):
            for key, rows in partitions:
                batch.write(table, key, rows)


def replay(receipts: Sequence[Receipt], change_log: pa.Table, reach: Reach) -> MemoryStore:
    """`receipts` are in the order that their files came. Those that have no rows within `reach` are not read."""
    events: list[tuple[datetime, list[Receipt], list[log.Entry]]] = [
        (command[0].ingested_at, wanted, [])
        for command in _commands(receipts)
        if (wanted := [receipt for receipt in command if reaches(receipt, reach)])
    ]
    by_hand = [entry for entry in change_log.to_pylist() if log.is_by_hand(entry) and TABLES[entry["input"]] in reach]
    events += [(at, [], list(entries)) for at, entries in groupby(by_hand, lambda entry: entry["changed_at"])]
    store = MemoryStore()
    for _, files, entries in sorted(events, key=lambda event: event[0]):
        if files:
            take_into(store, read_again(files)[0], reach)
        else:
            _change_by_hand(store, entries)
    return store


def _commands(receipts: Sequence[Receipt]) -> Iterator[list[Receipt]]:
    """A price's components are kept only if they come with it or after it, so it matters which files came together."""
    command: list[Receipt] = []
    for receipt in receipts:
        last = command[-1] if command else receipt
        is_later = not receipt.command_at and receipt.ingested_at - last.ingested_at > _ONE_COMMAND
        if receipt.command_at != last.command_at or is_later:
            yield command
            command = []
        command.append(receipt)
    yield command


def _change_by_hand(store: MemoryStore, entries: list[log.Entry]) -> None:
    table, rows = TABLES[entries[0]["input"]], [log.row_of(entry) for entry in entries]
    with store.batch() as batch:
        for key in {row.get("trade_date", WHOLE) for row in rows}:
            own = [row for row in rows if row.get("trade_date", WHOLE) == key]
            batch.write(table, key, log.with_rows(table, store.read(table, key), own))
