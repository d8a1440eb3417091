"""What a change to the inputs says of names: those in its own rows, and those that it settles or strands elsewhere."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress

import pyarrow as pa

from flexramp.ingestion.names import SETTINGS, Register, Unmatched
from flexramp.settings import Settings
from flexramp.storage.base import Readable
from flexramp.storage.home import Home
from flexramp.storage.memory import MemoryStore
from flexramp.storage.staged import StagedStore
from flexramp.tables import network
from flexramp.tables.dated import in_force
from flexramp.tables.references import ANY_BAA, REFERENCES
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import some

Given = tuple[str, Table, pa.Table]  # A file's name, and its rows of one table.
_SHOWN = 5  # For each file and table.
_LATEST_DAYS = 31  # Of rows that came before the names that they use. A run names those of any other date.
# A file may bring a new one of these. It is doubted only if another differs from it in case alone.
_OPEN = {"baa": ("buses.baa", "reported_series.baa", "baas.baa"), "sc": ("resources.sc", "coordinators.sc", "crrs.sc")}


def of_files(after: Readable, given: Iterable[Given]) -> list[str]:
    register, notices = Register(after), []
    before = Register(after.base if isinstance(after, StagedStore) else MemoryStore())
    for file, table, rows in given:
        unmatched = register.unmatched(table, rows)
        named = {(each.column, each.name) for each in unmatched}
        named |= {(column, name) for column in _OPEN for place in _OPEN[column] for name in before.values(place, None)}
        notices += _in_words(f"{file}: in {table.name}", unmatched)
        notices += [f"{file}: {words}" for words in _twins(register, table, rows, named)]
        if table is network.BUSES:
            notices += [f"{file}: {words}" for words in _unconnected(register, rows)]
    return notices


def of_stored_rows(after: StagedStore, home: Home, given: Iterable[Given] = ()) -> list[str]:
    """Rows and settings that were there already, and match nothing now that their names have come or changed."""
    now, before, notices = Register(after), Register(after.base), []
    told = {(table, each.column, each.name) for _, table, rows in given for each in now.unmatched(table, rows)}
    for table, references in REFERENCES.items():
        found: list[Unmatched] = []
        for reference in (each for each in references if _may_strand(after, before, now, each.kind.tables)):
            rows = after.read(table, *after.partitions(table)[-_LATEST_DAYS:])
            known_of = {each.name for each in before.unmatched_by(reference, rows)}
            found += [each for each in now.unmatched_by(reference, rows) if each.name not in known_of]
        notices += _in_words(f"In the stored {table.name}", [x for x in found if (table, x.column, x.name) not in told])
    with suppress(FlexrampError):  # A fault in the settings must not turn a sound file away from the inbox.
        settings = home.settings()
        if ANY_BAA.tables & set(after.changes) or settings.among(*SETTINGS) != Settings().among(*SETTINGS):
            notices += [f"In the settings, {each}" for each in now.unmatched_settings(settings)]
    if {network.BRANCHES, network.DC_LINES} & set(after.changes) and network.BUSES not in after.changes:
        notices += _unconnected(now, after.read(network.BUSES))
    return notices


def _may_strand(after: StagedStore, before: Register, now: Register, tables: set[Table]) -> bool:
    """Whether names came for the first time, or some went. More names alone can strand no row."""
    for table in (tables | {network.BUSES}) & set(after.changes):
        if not after.base.partitions(table) or set(now.changes(table)) != set(before.changes(table)):
            return True
        columns = [f"{table.name}.{each.name}" for each in table.columns if each.kind == "text" and not each.choices]
        days = [None, *now.changes(table)]
        if any(before.values(column, day) - now.values(column, day) for column in columns for day in days):
            return True
    return False


def _in_words(place: str, unmatched: list[Unmatched]) -> list[str]:
    lines = [f"{place}, {each}" for each in unmatched[:_SHOWN]]
    if rest := unmatched[_SHOWN:]:
        lines.append(f"{place}, these match nothing either: {some(each.name for each in rest)}")
    return lines


def _twins(register: Register, table: Table, rows: pa.Table, named: set[tuple[str, str]]) -> Iterator[str]:
    for column in (column for column in _OPEN if column in table.names):
        own = set(rows[column].unique().drop_null().to_pylist())
        others = defaultdict(list)
        for name in sorted({name for source in _OPEN[column] for name in register.values(source, None)} - own):
            others[name.casefold()].append(name)
        for name in sorted(name for name in own if (column, name) not in named and others[name.casefold()]):
            twin = others[name.casefold()][0]
            yield f"in {table.name}, {column} is {name!r}, a new name that differs only in case; did you mean {twin!r}?"


def _unconnected(register: Register, buses: pa.Table) -> Iterator[str]:
    """Once there are lines, a bus on none of them is most likely a slip."""
    ends = [f"{table.name}.{end}" for table in (network.BRANCHES, network.DC_LINES) for end in ("from_bus", "to_bus")]
    alone: set[str] = set()
    for day in buses["effective_date"].unique().to_pylist():
        own = set(in_force(network.BUSES, buses, day)["bus"].to_pylist())
        if connected := {name for end in ends for name in register.values(end, day)}:
            alone |= own - connected
    if len(alone) == 1:
        yield f"bus {min(alone)!r} is on no branch or DC line, so no power can reach it"
    elif alone:
        yield f"{len(alone):,} buses are on no branch or DC line: {some(sorted(alone))}"
