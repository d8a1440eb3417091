"""Taking a resource, a bus or a standing bid out of use from a date, as rows that are ingested like any file."""

import re
from dataclasses import replace
from datetime import date
from functools import cache
from typing import Any

import pyarrow as pa

from flexramp.ingestion.ingest import ingest_document
from flexramp.ingestion.report import IngestReport
from flexramp.readers import frames
from flexramp.readers.documents import Document
from flexramp.storage.base import Readable
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.bids import STANDING_BIDS
from flexramp.tables.dated import holds, in_force
from flexramp.tables.references import REFERENCES, Kind
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import did_you_mean, some

Row = dict[str, Any]
Key = tuple[Any, ...]
# What can be retired: its table, and the column that names it.
RETIRABLE = {
    "resource": ("resources", "resource"),
    "bus": ("buses", "bus"),
    "bid": ("standing_bids", "resource"),
    "branch": ("branches", "branch"),
    "dc_line": ("dc_lines", "dc_line"),
    "flowgate": ("flowgates", "flowgate"),
    "contingency": ("contingencies", "contingency"),
    "intertie": ("interties", "intertie"),
    "transfer": ("transfers", "transfer"),
    "crr": ("crrs", "crr"),
}
# These have bills of their own, so they never go just because something that they name does.
_NEVER_IN_PASSING = ("resources", "crrs", "transfers")
_KEPT = ("baas", "baa_entities", "coordinators")  # These parties may still have forecasts, or bills to settle.


def retire(
    home: Home, kind: str, name: str, day: date, product: str | None = None, *, dry_run: bool = False
) -> IngestReport:
    """It is listed among the home's files, and withdrawing that file undoes it."""
    return ingest_document(home, _retirement(Store(home), kind, name, day, product), dry_run=dry_run)


def _retirement(store: Readable, kind: str, name: str, day: date, product: str | None) -> Document:
    if kind not in RETIRABLE:
        raise FlexrampError(f"a {kind!r} cannot be retired; choose from {', '.join(RETIRABLE)}")
    table, column = TABLES[RETIRABLE[kind][0]], RETIRABLE[kind][1]
    if product is not None and table is not STANDING_BIDS:
        raise FlexrampError("a product can be given only for a bid")
    retiring = _Retiring(store, day)
    if not (own := [row for row in retiring.staying(table) if row[column] == name]):
        names = {row[column] for row in retiring.staying(table)}
        raise FlexrampError(f"{table.name} has nothing for {name!r} on {day} or later{did_you_mean(name, names)}")
    if product is not None and product not in (products := {row["product"] for row in own}):
        raise FlexrampError(f"{name} has no standing bid for {product!r}, only for {some(sorted(products))}")
    retiring.add(table, [row for row in own if product is None or row["product"] == product])
    label = re.sub(r"[^A-Za-z0-9_-]", "_", "-".join(filter(None, (kind, name, product))))[:80]
    packed = frames.pack((each, retiring.new_versions(each)) for each in retiring.going)
    return replace(packed, name=f"retire-{label}-{day}.zip")


class _Retiring:
    """The rows that go from a date: those asked for, and those that would be left naming them."""

    def __init__(self, store: Readable, day: date) -> None:
        self._rows, self._day = cache(store.read), day
        self.going: dict[Table, set[Key]] = {}

    def staying(self, table: Table) -> list[Row]:
        """The rows that hold on the date or later, and are not going."""
        rows = self._rows(table)
        if table.versions_of:
            rows = rows.filter(holds(table, rows, self._day, date.max, latest=False))
        return [row for row in rows.to_pylist() if _key(table, row) not in self.going.get(table, ())]

    def add(self, table: Table, rows: list[Row]) -> None:
        affected = [
            reference
            for other, references in REFERENCES.items()
            for reference in references
            if other.versions_of and other.name not in _KEPT and table in reference.kind.tables
        ]
        before = {reference.kind: self._names(reference.kind) for reference in affected}
        self.going.setdefault(table, set()).update(_key(table, row) for row in rows)
        lost = {kind: names - self._names(kind) for kind, names in before.items()}
        for reference in (reference for reference in affected if lost[reference.kind]):
            stranded = [
                row
                for row in self.staying(reference.table)
                if row[reference.column] in lost[reference.kind] and reference.applies_to(row)
            ]
            if stranded and reference.table.name in _NEVER_IN_PASSING:
                names = some(sorted({row[reference.table.versions_of[0]] for row in stranded}))
                raise FlexrampError(
                    f"nothing was retired: in {reference.table.name}, the {reference.column} of {names} is "
                    f"{stranded[0][reference.column]!r}. First change that, or retire it, from {self._day}"
                )
            if stranded:
                self.add(reference.table, stranded)

    def new_versions(self, table: Table) -> pa.Table:
        """Each thing that has a row which goes, stated again on the date and at each of its later versions."""
        rows, stated = self._rows(table), []
        for start in sorted({self._day, *(day for day in rows["effective_date"].to_pylist() if day > self._day)}):
            versions = [
                row | {"effective_date": start, "retired": _key(table, row) in self.going[table]}
                for row in in_force(table, rows, start).to_pylist()
                if start in (self._day, row["effective_date"])
            ]
            things = {_thing(table, row) for row in versions if row["retired"]}
            stated += [row for row in versions if _thing(table, row) in things]
        return pa.Table.from_pylist(stated, table.arrow)

    def _names(self, kind: Kind) -> set[str]:
        def values(place: str) -> set[str]:
            table, column = place.split(".")
            return {row[column] for row in self.staying(TABLES[table])} - {None}

        return kind.names(values)


def _key(table: Table, row: Row) -> Key:
    return tuple(row[name] for name in table.key)


def _thing(table: Table, row: Row) -> Key:
    return tuple(row[name] for name in table.versions_of)
