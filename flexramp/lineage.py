"""What a partition was built from, and whether any of that has changed since."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache, partial

from flexramp import pruned
from flexramp.schema import Table
from flexramp.settings import Settings
from flexramp.store import WHOLE, Partition, Provenance, Recipe, Store, digest_of
from flexramp.tables import TABLES
from flexramp.trade_calendar import trade_date_of


@dataclass(frozen=True)
class Span:
    """The partitions of a table from `first` to `last`, or all of a table that has no trade date."""

    table: Table
    first: Partition = WHOLE
    last: Partition | None = None
    # A day starts from the day before as that stands, so only a change in its rows matters, not its staleness.
    carried: bool = False

    @property
    def ends(self) -> tuple[str, str]:
        return (str(self.first), str(self.last or self.first)) if self.table.partitioned else (WHOLE, WHOLE)

    def among(self, keys: list[str]) -> list[str]:
        """Those of a table's partitions, given in order, that it covers."""
        first, last = self.ends
        return keys[bisect_left(keys, first) : bisect_right(keys, last)]


class Lineage:
    """One consistent look at the store. Make a new one after writing."""

    def __init__(self, store: Store, settings: Settings) -> None:
        self._store = store
        self._provenance = cache(self._held)  # Windows overlap, so each partition is asked for many times.
        self._pruned = cache(partial(pruned.digests, store.home))
        self._settings = settings.model_dump(mode="json")
        self._listings: dict[str, list[str]] = {}
        self._digests: dict[tuple[str, str, str], str] = {}
        self._stale: dict[tuple[str, str], bool] = {}

    def recipe(self, inputs: Iterable[Span], sections: Iterable[str], code: str) -> Recipe:
        recipe: Recipe = {"code": code, "settings": {section: self._settings[section] for section in sections}}
        for span in inputs:
            entry = [span.table.name, *span.ends, self._digest(span.table.name, *span.ends)]
            recipe.setdefault("carried" if span.carried else "inputs", []).append(entry)
        return recipe

    def is_stale(self, table: Table, partition: Partition) -> bool:
        """Whether a stored partition's settings or inputs changed, directly or further upstream."""
        key = (table.name, str(partition))
        if key not in self._stale:
            provenance = self._store.provenance(table, partition)
            recipe = provenance.recipe if provenance else {}
            inputs = recipe.get("inputs", [])
            self._stale[key] = (
                any(self._settings.get(section) != values for section, values in recipe.get("settings", {}).items())
                or any(self._digest(*span) != digest for *span, digest in inputs + recipe.get("carried", []))
                or any(self.is_stale(TABLES[span[0]], above) for *span, _ in inputs for above in self._stored(*span))
            )
        return self._stale[key]

    def stale_dates(self, table: Table) -> list[date]:
        return sorted({trade_date_of(key) for key in self._store.partitions(table) if self.is_stale(table, key)})

    def _held(self, table: Table, key: str) -> Provenance | None:
        """A pruned partition counts as it was."""
        digest = self._pruned(table.name).get(key)
        return self._store.provenance(table, key) or (None if digest is None else Provenance(digest, 0, {}))

    def _stored(self, name: str, first: str, last: str) -> list[str]:
        if name not in self._listings:
            self._listings[name] = sorted({*self._store.partitions(TABLES[name]), *self._pruned(name)})
        return Span(TABLES[name], first, last).among(self._listings[name])

    def _digest(self, name: str, first: str, last: str) -> str:
        span = (name, first, last)
        if span not in self._digests:
            self._digests[span] = digest_of((key, self._provenance(TABLES[name], key)) for key in self._stored(*span))
        return self._digests[span]
