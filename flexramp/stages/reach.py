"""The trade dates that a change to some inputs has made stale, found without tracing every result.

The recipes of a few days show which tables read the changed ones, and how many days back and ahead. Only the days
within that reach are opened, a file or two of each, and from the ends inwards. No date is given unless a partition of it
was seen to be stale.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from flexramp.stages import STAGES, Stage
from flexramp.storage.base import Partition, Readable, Recipe
from flexramp.storage.lineage import Lineage, spans_of
from flexramp.storage.spans import Span
from flexramp.tables import INGESTED
from flexramp.tables.schema import Table
from flexramp.vocabulary.trade_calendar import hour_keys, month_of, trade_date_of

DAYS_LISTED = 62  # When the first and the last stale date are further apart, those between are not looked at.
_hour_keys = lru_cache(16)(hour_keys)


class _Read(NamedTuple):
    """What a recipe reads, whatever its date. Tables that read alike go stale together, so one can stand for all."""

    table: Table
    first: int  # In days from the reader's own trade date; 0 for a table that has none.
    last: int
    conditions: str


class _Reader(NamedTuple):
    stage: str
    table: Table
    hour: int  # 0 or -1, since a day's first and last hours look furthest back and ahead.

    def key(self, day: date) -> str:
        return _hour_keys(day)[self.hour] if self.table.hourly else str(day)


class Reach:
    def __init__(self, store: Readable, lineage: Lineage, changed: Mapping[Table, Iterable[Partition]]) -> None:
        self._store, self._lineage = store, lineage
        self._changed = {
            table: {trade_date_of(key) for key in keys} if table.partitioned else set()
            for table, keys in changed.items()
        }
        self._dates_changed = sorted(set[date]().union(*self._changed.values()))
        self._dates_run = {name: _dates_run(store, stage) for name, stage in STAGES.items()}

    def stale_dates(self) -> list[date]:
        """In order. Of those that span over DAYS_LISTED days, only the first and the last are sure to be there."""
        suspects = self._suspects()

        def is_stale(day: date) -> bool:
            return any(self._is_outdated(readers, day) for readers in suspects[day])

        stale, dates = [], sorted(suspects)
        if first := next(filter(is_stale, dates), None):
            last = next(filter(is_stale, reversed(dates)))
            between = [day for day in dates if first < day < last] if (last - first).days <= DAYS_LISTED else []
            stale = [first, *filter(is_stale, between), last]
        return sorted({*stale, *self._month_ends(stale)})

    def _suspects(self) -> dict[date, list[list[_Reader]]]:
        """Each date that may read what has changed, with the groups of its tables that would."""
        suspects = defaultdict(list)
        run = set[date]().union(*self._dates_run.values())
        for read, readers in self._readers().items():
            reached = run
            if read.table.partitioned:
                offsets = [timedelta(offset) for offset in range(read.first, read.last + 1)]
                reached = run & {day - offset for day in self._changed[read.table] for offset in offsets}
            for day in reached:
                suspects[day].append(readers)
        return suspects

    def _readers(self) -> dict[_Read, list[_Reader]]:
        """From each stage's first and last date, and those of the change."""
        found: dict[_Read, dict[_Reader, None]] = defaultdict(dict)
        samples = {day for dates in (*self._dates_run.values(), self._dates_changed) for day in _ends(dates)}
        for day in sorted(samples):
            for reader, span in self._reads_on(day):
                if span.table in self._changed:
                    found[_read_of(span, day)][reader] = None
        return {read: list(readers) for read, readers in found.items()}

    def _reads_on(self, day: date) -> Iterator[tuple[_Reader, Span]]:
        """What a day's results read, and in turn the tables that they are built from. Earlier stages come first."""
        seen: set[Table] = set()
        for name, stage in STAGES.items():
            waiting = list(stage.witnesses) if day in self._dates_run[name] else []
            while waiting:
                if (table := waiting.pop()) in seen or not table.partitioned or table in INGESTED:
                    continue
                seen.add(table)
                for reader in (_Reader(name, table, hour) for hour in ((0, -1) if table.hourly else (0,))):
                    for span, _ in spans_of(self._recipe(table, reader.key(day))):
                        waiting += [] if span.carried else [span.table]
                        yield reader, span

    def _recipe(self, table: Table, key: Partition) -> Recipe:
        stored = self._store.provenance(table, key)
        return stored.recipe if stored else {}

    def _is_outdated(self, readers: list[_Reader], day: date) -> bool:
        """The first of them that the day has is asked."""
        for reader in readers:
            if day in self._dates_run[reader.stage] and self._store.holds(reader.table, reader.key(day)):
                return self._reads_other_rows(reader.table, reader.key(day))
        return False

    def _reads_other_rows(self, table: Table, key: Partition) -> bool:
        spans = spans_of(self._recipe(table, key), self._changed)
        return any(self._lineage.differs(span, digest) for span, digest in spans)

    def _month_ends(self, stale: list[date]) -> Iterator[date]:
        """A month's last day reads the other days' inputs and results. No other day's results read as far."""
        tables = [table for stage in STAGES.values() for table in stage.witnesses if not table.hourly]
        ends = {month_of(day)[-1] for day in (*stale, *self._dates_changed)}.difference(stale)
        for end in ends:
            of_month = set(month_of(end)).intersection(stale)
            if any(self._reads_other_rows(table, end) or self._reads_stale(table, end, of_month) for table in tables):
                yield end

    def _reads_stale(self, table: Table, day: date, among: set[date]) -> bool:
        return any(
            self._lineage.is_stale(span.table, key)
            for span, _ in spans_of(self._recipe(table, day))
            if span.table.partitioned and not span.carried
            for other in among
            for key in span.among(hour_keys(other) if span.table.hourly else [str(other)])
        )


def _dates_run(store: Readable, stage: Stage) -> set[date]:
    """By a daily table, which is quick to list."""
    table = next(table for table in (*stage.witnesses, *stage.prepared) if not table.hourly)
    return set(map(date.fromisoformat, store.partitions(table)))


def _ends(dates: Iterable[date]) -> list[date]:
    ordered = sorted(dates)
    return ordered[:1] + ordered[-1:]


def _read_of(span: Span, day: date) -> _Read:
    first, last = ((trade_date_of(end) - day).days for end in span.ends) if span.table.partitioned else (0, 0)
    return _Read(span.table, first, last, re.sub(r"\d{4}-\d\d-\d\d[\dT:+]*", "", str(span.where)))
