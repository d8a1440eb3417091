"""Staleness for a process that asks again and again, such as the portal.

Tracing one market day opens a thousand files. So each trade date keeps its `Lineage`, with a record of everything that
it was told by the store. The verdicts stand for as long as the store would give the same answers. Only the tables whose
folders have changed are asked again, so a backfill of other dates costs little.
"""

import os
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path

from flexramp.settings import Settings
from flexramp.stages import STAGES
from flexramp.storage import journal
from flexramp.storage.base import Partition, Provenance, Recipe
from flexramp.storage.home import Home
from flexramp.storage.lineage import Cause, Lineage, inputs_key
from flexramp.storage.store import Store
from flexramp.tables.schema import Table

# Past either the watch starts afresh, which bounds its memory. A market day has about a thousand files.
KEPT_FILES, KEPT_DATES = 50_000, 400
SETTLED_NANOSECONDS = 2 * 10**9  # A folder's clock is coarse: one that changed just now may change again unseen.


def folder_stamp(folder: Path | str) -> int | None:
    """Equal stamps mean that no file was added, replaced or removed in between. None if it is too soon to tell."""
    try:
        changed_at = os.stat(folder).st_ctime_ns  # Unlike the modification time, a restore cannot set it back.
    except FileNotFoundError:
        return 0
    return changed_at if time.time_ns() - changed_at > SETTLED_NANOSECONDS else None


@dataclass
class _Answers:
    """What the store has said of one table."""

    stamp: int | None
    listings: dict[tuple[str, str], list[str]] = field(default_factory=dict)
    provenances: dict[str, Provenance | None] = field(default_factory=dict)


@dataclass
class Allowance:
    """A limit on the tracing that one page waits for. What was traced before it ran out is kept for the next look."""

    partitions: int  # How many more may be looked at for the first time.
    unchecked: set[date] = field(default_factory=set)


class _AllowanceSpentError(Exception):
    pass


class _CompactStore(Store):
    """A step's tables mostly have the same inputs. Keeping each list of them once saves most of the memory."""

    def __init__(self, home: Home) -> None:
        super().__init__(home)
        self._recipes: dict[str, Recipe] = {}
        self._compacted: dict[tuple[Table, str], Provenance | None] = {}

    @property
    def is_full(self) -> bool:
        return len(self._compacted) > KEPT_FILES or len(self._recipes) > KEPT_FILES

    def provenance(self, table: Table, partition: Partition) -> Provenance | None:
        found, place = super().provenance(table, partition), (table, str(partition))
        if found and found is not self._compacted.get(place):
            alike = self._recipes.setdefault(inputs_key(found.recipe), found.recipe)
            for part in ("inputs", "carried"):
                if part in alike and found.recipe.get(part) == alike[part]:
                    found.recipe[part] = alike[part]
        self._compacted[place] = found
        return found


class _RecordingStore(Store):
    def __init__(self, store: Store) -> None:
        super().__init__(store.home)
        self._source = store  # Shared by every date, so that a file is opened once.
        self._answers: dict[Table, _Answers] = {}
        self._pruned: dict[Table, dict[str, str]] = {}
        self._pruned_stamp = folder_stamp(store.home.pruned)
        self.allowance: Allowance | None = None

    def between(self, table: Table, first: str, last: str) -> list[str]:
        listings = self._about(table).listings
        if (first, last) not in listings:
            listings[first, last] = self._source.between(table, first, last)
        return listings[first, last]

    def provenance(self, table: Table, partition: Partition) -> Provenance | None:
        provenances, key = self._about(table).provenances, str(partition)
        if key not in provenances:
            if self.allowance:
                if self.allowance.partitions <= 0:
                    raise _AllowanceSpentError
                self.allowance.partitions -= 1
            provenances[key] = self._source.provenance(table, key)
        return provenances[key]

    def pruned(self, table: Table) -> dict[str, str]:
        return self._pruned.setdefault(table, self._source.pruned(table))

    def _about(self, table: Table) -> _Answers:
        if table not in self._answers:
            self._answers[table] = _Answers(folder_stamp(self.home.tables / table.name))
        return self._answers[table]

    def still_holds(self, stamp_of: Callable[[Table], int | None]) -> bool:
        """Whether the store would answer everything as it did."""
        source, stamp = self._source, folder_stamp(self.home.pruned)
        if stamp is None or stamp != self._pruned_stamp:
            if any(source.pruned(table) != digests for table, digests in self._pruned.items()):
                return False
            self._pruned_stamp = stamp
        for table, answers in self._answers.items():
            stamp = stamp_of(table)
            if stamp is None or stamp != answers.stamp:
                if any(source.provenance(table, key) != then for key, then in answers.provenances.items()):
                    return False
                if any(source.between(table, *ends) != then for ends, then in answers.listings.items()):
                    return False
                answers.stamp = stamp
        return True


class Watch:
    """Safe to share between threads."""

    def __init__(self, home: Home) -> None:
        self.home, self._lock = home, threading.Lock()
        self._store = _CompactStore(home)
        self._settings: tuple[bytes, Settings] | None = None
        self._traced: dict[date, tuple[_RecordingStore, Lineage]] = {}

    def stale(
        self, tables: Collection[Table], days: Iterable[date], allowance: Allowance | None = None
    ) -> dict[tuple[Table, date], Cause]:
        """Each of the tables that is stale on each of the days, with the cause. `allowance` notes the days left out."""
        found: dict[tuple[Table, date], Cause] = {}
        with self._lock:
            journal.recover(self.home)
            settings, folder = self._current_settings(), self.home.tables
            stamp_of = cache(lambda table: folder_stamp(f"{folder}/{table.name}"))
            for day in days:
                store, lineage = self._trace_of(day, settings, stamp_of)
                store.allowance = allowance
                try:
                    for table in tables:
                        for key in store.on_dates(table, [day]):
                            if cause := lineage.cause(table, key):
                                found[table, day] = cause
                                break
                except _AllowanceSpentError:
                    assert allowance
                    allowance.unchecked.add(day)
        return found

    def stale_stages(self, days: Iterable[date], allowance: Allowance | None = None) -> dict[str, set[date]]:
        """The stages that are stale on any of the days, in order, each with its dates."""
        stage_of = {table: name for name, stage in STAGES.items() for table in stage.witnesses}
        found = defaultdict(set)
        for table, day in self.stale(stage_of, days, allowance):
            found[stage_of[table]].add(day)
        return {name: found[name] for name in STAGES if name in found}

    def _current_settings(self) -> Settings:
        try:
            text = self.home.settings_file.read_bytes()
        except FileNotFoundError:
            text = b""
        if self._settings is None or self._settings[0] != text:
            self._settings = text, self.home.settings()
            self._traced.clear()
        return self._settings[1]

    def _trace_of(
        self, day: date, settings: Settings, stamp_of: Callable[[Table], int | None]
    ) -> tuple[_RecordingStore, Lineage]:
        if self._store.is_full or len(self._traced) > KEPT_DATES:
            self._store, self._traced = _CompactStore(self.home), {}
        if day not in self._traced or not self._traced[day][0].still_holds(stamp_of):
            store = _RecordingStore(self._store)
            self._traced[day] = store, Lineage(store, settings)
        return self._traced[day]
