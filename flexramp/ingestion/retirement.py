"""Taking a resource, a bus or a standing bid out of use from a date, as rows that are ingested like any file."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date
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
from flexramp.tables.references import REFERENCES
from flexramp.tables.resources import RESOURCES
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import did_you_mean, some

Row = dict[str, Any]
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
_NEVER_IN_PASSING = (RESOURCES, TABLES["crrs"], TABLES["transfers"])
_KEPT = ("baas", "baa_entities")  # A BAA's place in the areas does not rest on its buses.


def retire(
    home: Home, kind: str, name: str, day: date, product: str | None = None, *, dry_run: bool = False
) -> IngestReport:
    """It is listed among the home's files, and withdrawing that file undoes it."""
    return ingest_document(home, _retirement(Store(home), kind, name, day, product), dry_run=dry_run)


def _retirement(store: Readable, kind: str, name: str, day: date, product: str | None = None) -> Document:
    """The versions that retire a thing from `day`, and the standing rows that name it: a resource's bids, a bus's branches."""
    if kind not in RETIRABLE:
        raise FlexrampError(f"a {kind!r} cannot be retired; choose from {', '.join(RETIRABLE)}")
    table, column = TABLES[RETIRABLE[kind][0]], RETIRABLE[kind][1]
    if product is not None and table is not STANDING_BIDS:
        raise FlexrampError("a product can be given only for a bid")
    holding = _from(store, table, day)
    if name not in (names := {row[column] for row in holding}):
        raise FlexrampError(f"{table.name} has nothing for {name!r} on {day} or later{did_you_mean(name, names)}")
    if product is not None and product not in (bid := {row["product"] for row in holding if row[column] == name}):
        raise FlexrampError(f"{name} has no standing bid for {product!r}, only for {some(sorted(bid))}")
    going: dict[Table, list[Callable[[Row], bool]]] = {}
    _add(store, going, table, lambda row: row[column] == name and product in (None, row.get("product")), day)
    parts = [(each, _versions(store, each, tests, day)) for each, tests in going.items()]
    label = re.sub(r"[^A-Za-z0-9_-]", "_", "-".join(filter(None, (kind, name, product))))[:80]
    return replace(frames.pack(parts), name=f"retire-{label}-{day}.zip")


def _from(store: Readable, table: Table, day: date) -> list[Row]:
    """The rows that hold on `day` or later."""
    rows = store.read(table)
    return list(rows.filter(holds(table, rows, day, date.max, latest=False)).to_pylist())


def _add(
    store: Readable,
    going: dict[Table, list[Callable[[Row], bool]]],
    table: Table,
    goes: Callable[[Row], bool],
    day: date,
) -> None:
    """Note the rows that go, and then those that would be left naming them."""
    going.setdefault(table, []).append(goes)
    staying = [row for row in _from(store, table, day) if not any(test(row) for test in going[table])]
    for other, references in REFERENCES.items():
        for reference in references if other.versions_of else ():
            own = [source.split(".")[1] for source in reference.kind.sources if source.startswith(f"{table.name}.")]
            lost = {row[name] for row in _from(store, table, day) if goes(row) for name in own}
            lost -= {row[name] for row in staying for name in own} | {None}
            # A constraint group, a BAA or a coordinator may be named in another table too.
            lost -= reference.kind.names(lambda column: _elsewhere(store, column, table, day))

            def names_one(row: Row, reference: Any = reference, lost: set[str] = lost) -> bool:
                return row[reference.column] in lost and (
                    not reference.where or row[reference.where[0]] in reference.where[1]
                )

            left = [row for row in _from(store, other, day) if names_one(row)] if lost else []
            left = [row for row in left if not any(test(row) for test in going.get(other, ()))]
            if left and other in _NEVER_IN_PASSING:
                names = some(sorted({row[other.versions_of[0]] for row in left}))
                raise FlexrampError(
                    f"nothing was retired: in {other.name}, the {reference.column} of {names} is "
                    f"{left[0][reference.column]!r}. First change that, or retire it, from {day}"
                )
            if left and other.name not in _KEPT:
                _add(store, going, other, names_one, day)


def _elsewhere(store: Readable, column: str, table: Table, day: date) -> set[str]:
    other, name = TABLES[column.split(".")[0]], column.split(".")[1]
    if other is table:
        return set()
    return {row[name] for row in (_from(store, other, day) if other.versions_of else store.read(other).to_pylist())}


def _versions(store: Readable, table: Table, tests: list[Callable[[Row], bool]], day: date) -> pa.Table:
    """Each thing that has a row which goes, stated again on `day` and at each of its later versions."""
    rows, stated = store.read(table), []
    for start in sorted({day, *(start for start in rows["effective_date"].to_pylist() if start > day)}):
        current = [row for row in in_force(table, rows, start).to_pylist() if start in (day, row["effective_date"])]
        marked = [row | {"effective_date": start, "retired": any(test(row) for test in tests)} for row in current]
        things = {tuple(row[name] for name in table.versions_of) for row in marked if row["retired"]}
        stated += [row for row in marked if tuple(row[name] for name in table.versions_of) in things]
    return pa.Table.from_pylist(stated, table.arrow)
