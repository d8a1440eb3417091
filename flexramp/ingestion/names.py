"""Finding the names in input rows that match nothing, each with the one that was likely meant."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.settings import Settings
from flexramp.storage.base import Readable
from flexramp.tables import TABLES
from flexramp.tables.dated import in_force
from flexramp.tables.network import BUSES
from flexramp.tables.references import ANY_BAA, ANYTHING, NETWORK_BAA, REFERENCES, Kind, Reference
from flexramp.tables.schema import Table
from flexramp.vocabulary.words import counted, did_you_mean

SETTINGS = ("network.host_baa", "real_time.ghg_baas")  # Those that hold names.


@dataclass(frozen=True)
class Unmatched:
    table: str
    column: str
    name: str
    words: str  # What it is not, and the likely name.
    rows: int = 0

    def __str__(self) -> str:
        count = f" in {counted(self.rows, 'row')}" if self.rows > 1 else ""
        return f"{self.column} is {self.name!r}{count}, which is not {self.words}"


class Register:
    """The names that a store's standing tables hold on each trade date. A date of None stands for any."""

    def __init__(self, store: Readable) -> None:
        self._rows = cache(store.read)
        self.values = cache(self._values)
        self.changes = cache(self._changes)
        self._known = cache(self._known_of)

    def unmatched(self, table: Table, rows: pa.Table, day: date | None = None) -> list[Unmatched]:
        """On `day`; by default, on every date on which each row holds."""
        return [found for reference in REFERENCES.get(table, ()) for found in self.unmatched_by(reference, rows, day)]

    def unmatched_by(self, reference: Reference, rows: pa.Table, day: date | None = None) -> Iterator[Unmatched]:
        if reference.where:
            rows = rows.filter(pc.is_in(rows[reference.where[0]], pa.array(reference.where[1])))
        seen = set()
        for on, own in self._by_date(reference, rows, day) if len(rows) else ():
            kind, known = self._known(reference.kind, on)
            if known is None:
                continue
            for count in pc.value_counts(own[reference.column]).to_pylist():
                if (name := count["values"]) and name not in known and name not in seen:
                    seen.add(name)
                    words = self._what_it_is_not(name, kind, known, on)
                    yield Unmatched(reference.table.name, reference.column, name, words, count["counts"])

    def unmatched_settings(self, settings: Settings, day: date | None = None) -> list[Unmatched]:
        """The defaults name CISO, which a home need not have. Only a market of several BAAs is told that it has no host."""
        kind, known = self._known(NETWORK_BAA if self.values("buses.baa", day) else ANY_BAA, day)
        if not known:
            return []
        host, defaults, found = settings.network.host_baa, Settings(), []
        if host not in known and (host != defaults.network.host_baa or (kind is NETWORK_BAA and len(known) > 1)):
            words = f"{kind.words}, so no BAA is the host{did_you_mean(host, known)}"
            found.append(Unmatched("settings", "network.host_baa", host, words))
        for baa in sorted(set(settings.real_time.ghg_baas) - set(defaults.real_time.ghg_baas) - set(known)):
            found.append(Unmatched("settings", "one of real_time.ghg_baas", baa, kind.words + did_you_mean(baa, known)))
        return found

    def _by_date(
        self, reference: Reference, rows: pa.Table, day: date | None
    ) -> Iterable[tuple[date | None, pa.Table]]:
        """The rows for each date from which the names, or the rows themselves, are different."""
        table = reference.table
        if not table.partitioned and not table.versions_of:
            return [(day, rows)]
        changes = sorted({start for source in (*reference.kind.tables, BUSES, table) for start in self.changes(source)})
        if table.versions_of:
            given = set(rows["effective_date"].unique().to_pylist())
            days = [day] if day else sorted({start for start in changes if start >= min(given)} | given)
            return ((on, self._still_holding(table, rows, on)) for on in days)
        firsts: dict[int, date] = {}
        for on in sorted(rows["trade_date"].unique().to_pylist()):
            firsts.setdefault(bisect_right(changes, on), on)
        starts, dates = list(firsts.values()), rows["trade_date"]
        return (
            (first, rows.filter(pc.and_(pc.greater_equal(dates, first), pc.less(dates, end))))
            for first, end in zip(starts, [*starts[1:], date.max], strict=True)
        )

    def _still_holding(self, table: Table, rows: pa.Table, day: date) -> pa.Table:
        """Those of some rows that no later version in the store has replaced."""
        return rows.join(in_force(table, self._rows(table), day), list(table.key), join_type="left semi")

    def _known_of(self, kind: Kind, day: date | None) -> tuple[Kind, Collection[str] | None]:
        """None where any name will do, or where the table that gives the names may be yet to come."""
        has_network = bool(self.values("buses.bus", day))
        kind = kind if has_network else kind.without_network or kind
        names = kind.names(lambda column: self.values(column, day))
        is_market = has_network and self.values("resources.resource", None)
        if kind is ANYTHING or not (is_market or kind.names(lambda column: self.values(column, None))):
            return kind, None
        return kind, names | set(kind.fixed)

    def _what_it_is_not(self, name: str, kind: Kind, known: Collection[str], day: date | None) -> str:
        if day and name in kind.names(lambda column: self.values(column, None)):
            later = [start for table in kind.tables for start in self.changes(table) if start > day]
            begins = [start for start in later if name in (self._known(kind, start)[1] or ())]
            return f"{kind.words} until {min(begins)}" if begins else f"{kind.words} from {day}, as it is retired"
        return kind.words + did_you_mean(name, known)

    def _values(self, column: str, day: date | None) -> set[str]:
        table, name = TABLES[column.split(".")[0]], column.split(".")[1]
        rows = in_force(table, self._rows(table), day) if day else self._rows(table)
        return set(rows[name].drop_null().to_pylist())

    def _changes(self, table: Table) -> list[date]:
        return self._rows(table)["effective_date"].unique().to_pylist() if table.versions_of else []
