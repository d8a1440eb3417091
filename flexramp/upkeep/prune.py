"""Deleting history that has aged out. It is recorded first, so a prune that is killed is simply run again."""

import json
import uuid
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from flexramp.publication.extracts import published_dates
from flexramp.readers import documents, recognise
from flexramp.readers.hints import Hints
from flexramp.storage import catalog, journal, pruned
from flexramp.storage.files import remove_whole
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.operations import OVERRIDES
from flexramp.tables.schema import Table
from flexramp.tables.settlement import SETTLED
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS
from flexramp.upkeep import retention
from flexramp.upkeep.leftovers import leftovers
from flexramp.upkeep.verification import TolerantStore
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import counted, spans

_BILLS = (*SETTLED, BILL_DETERMINANTS)


@dataclass(frozen=True)
class Plan:
    kept: list[tuple[date, date, str]]
    partitions: dict[Table, list[str]]
    extracts: list[Path]
    originals: list[Path]
    leftovers: list[Path]


def prune(
    home: Home, *, delete: bool, before: date = date.max, settlements: bool = False, originals: bool = False
) -> list[str]:
    """Says what goes, and deletes it if told to. Only whole months go, and only those that end before `before`."""
    with home.lock("ingest"):  # No file may add to a partition between its record and its deletion.
        catalog.refresh(home)  # It also finishes a killed run's batch, whose temporary files are no leftovers.
        store = TolerantStore(home)
        plan = _plan(store, before, settlements, originals)
        lines = list(_in_words(store, plan, "Deleted" if delete else "Would delete"))
        if delete:
            _carry_out(store, plan)
    return lines


def _plan(store: Store, before: date, settlements: bool, originals: bool) -> Plan:
    home, kept = store.home, retention.needed(store, trade_calendar.today())

    def aged(day: date) -> bool:
        return day < before.replace(day=1) and not any(first <= day <= last for first, last, _ in kept)

    # Overrides are operators' own entries, which no original holds.
    tables = [t for t in TABLES.values() if t.partitioned and t is not OVERRIDES and (settlements or t not in _BILLS)]
    keys = {
        table: [key for key in store.partitions(table) if aged(trade_calendar.trade_date_of(key))] for table in tables
    }
    return Plan(
        kept,
        {table: found for table, found in keys.items() if found},
        [home.extracts / str(day) for day in published_dates(home) if aged(day)],
        [r.parent for r in home.originals.glob("*/receipt.json") if originals and _is_spent(r, tables, aged)],
        leftovers(home),
    )


def _is_spent(receipt: Path, tables: list[Table], aged: Callable[[date], bool]) -> bool:
    """Whether every row of an original is pruned. If that cannot be told, it stays."""
    try:
        held = json.loads(receipt.read_bytes())
        if not set(held["rows"]) <= {table.name for table in tables}:
            return False
        file = documents.load(receipt.parent / "file" / held["name"], Hints(**held.get("hints", {})))
        members = documents.expand(file)
        read = [table.conform(rows) for m in members for reading in recognise.read(m) for table, rows in reading.rows]
        dates = {day for rows in read for day in rows["trade_date"].unique().to_pylist()}
    except (FlexrampError, ValueError, KeyError, TypeError):
        return False
    return bool(dates) and all(map(aged, dates))


def _in_words(store: Store, plan: Plan, verb: str) -> Iterator[str]:
    for first, last, reason in plan.kept:
        yield f"Keeps {first} {'onwards' if last == date.max else f'to {last}'}: {reason}"
    files = [store.path(table, key) for table, keys in plan.partitions.items() for key in keys]
    dates = spans(trade_calendar.trade_date_of(file.stem) for file in files)
    groups = [
        (files, "partition", f" of {counted(len(plan.partitions), 'table')}, {dates}"),
        (plan.extracts, "day", " of extracts"),
        (plan.originals, "original", ""),
        (plan.leftovers, "leftover", " of earlier runs"),
    ]
    for paths, noun, detail in groups:
        if paths:
            yield f"{verb} {counted(len(paths), noun)}{detail} ({_megabytes(paths):,.1f} MB)"
    if not any(paths for paths, *_ in groups):
        yield "There is nothing to prune."


def _megabytes(paths: Iterable[Path]) -> float:
    files = (file for path in paths for file in (path.rglob("*") if path.is_dir() else [path]))
    return sum(file.stat().st_size for file in files if file.is_file()) / 1e6


def _carry_out(store: Store, plan: Plan) -> None:
    home = store.home
    for path in plan.leftovers:  # First, since the disk may be full.
        remove_whole(path)
    with journal.between_batches(home):
        for table, keys in plan.partitions.items():
            stored = {key: store.provenance(table, key) for key in keys}
            pruned.record(home, table.name, {key: found.digest if found else "" for key, found in stored.items()})
        for table, keys in plan.partitions.items():
            for key in keys:
                store.path(table, key).unlink(missing_ok=True)
    catalog.refresh(home)
    for folder in (*plan.extracts, *plan.originals):
        with home.lock("extracts"):  # Renamed first, so that no reader meets half of it.
            hidden = folder.rename(folder.with_name(f".{uuid.uuid4().hex}.pruned"))
        remove_whole(hidden)
