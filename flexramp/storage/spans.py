"""The rows of a table that a partition is built from."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import cached_property, reduce
from typing import Any, Literal, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.storage.base import WHOLE, Partition
from flexramp.tables import TABLES, dated
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar

_HOUR = timedelta(hours=1)
_COMPARISONS = {"<": pc.less, "<=": pc.less_equal, ">": pc.greater, ">=": pc.greater_equal}


class Condition(NamedTuple):
    """On one column. The value is text, so that a recipe can hold it; for `in`, choices with spaces between.

    `in force` chooses among versions. Its column is the table's name, and its value a first and a last trade date.
    """

    column: str
    operator: Literal["in", "in force", "<", "<=", ">", ">="]
    value: str

    @classmethod
    def among(cls, column: str, *choices: str) -> "Condition":
        return cls(column, "in", " ".join(choices))

    @classmethod
    def in_force(cls, table: Table, first: date, last: date) -> "Condition":
        return cls(table.name, "in force", f"{first} {last}")

    def is_met(self, rows: pa.Table) -> pa.ChunkedArray:
        if self.operator == "in force":
            return dated.holds(TABLES[self.column], rows, *map(date.fromisoformat, self.value.split()))
        values = rows[self.column]
        if self.operator == "in":
            return pc.is_in(values, pa.array(self.value.split()))
        parse = date.fromisoformat if pa.types.is_date(values.type) else datetime.fromisoformat
        return _COMPARISONS[self.operator](values, pa.scalar(parse(self.value), values.type))


Conditions = tuple[Condition, ...]


def meeting(rows: pa.Table, alternatives: Iterable[Conditions]) -> pa.Table:
    """The rows that meet every condition of at least one alternative."""
    masks = (reduce(pc.and_, (condition.is_met(rows) for condition in each)) for each in alternatives)
    return rows.filter(reduce(pc.or_, masks)) if len(rows) else rows


@dataclass(frozen=True)
class Span:
    """The partitions of a table from `first` to `last`, or all of a table that has no trade date."""

    table: Table
    first: Partition = WHOLE
    last: Partition | None = None
    # A day starts from the day before as that stands, so only a change in its rows matters, not its staleness.
    carried: bool = False
    where: Conditions = ()  # Other rows are neither seen nor depended on.

    @classmethod
    def on(cls, table: Table, first: date, last: date | None = None, where: Conditions = ()) -> "Span":
        """What a table holds for some trade dates: their partitions or hours, or the rows in force by then.

        Of a thing with versions, that is the last one to hold on any of the dates.
        """
        last = last or first
        start, end = trade_calendar.day_start(first), trade_calendar.day_start(last + timedelta(1))
        if table.hourly:
            return cls(table, trade_calendar.hour_key(start), trade_calendar.hour_key(end - _HOUR), where=where)
        if table.versions_of:
            where = (*where, Condition.in_force(table, first, last))
        begins = table.holds_from or ("" if table.versions_of else "effective_date")
        if not table.partitioned and begins in table.names:
            is_date = pa.types.is_date(table.arrow.field(begins).type)
            where = (*where, Condition(begins, "<=", (last if is_date else end).isoformat()))
        if table.holds_until:
            where = (*where, Condition(table.holds_until, ">", start.isoformat()))
        return cls(table, first, last, where=where)

    def from_its_changes(self, changes: list[date]) -> "Span":
        """The same rows, chosen by the dates on which they came into force. `changes` are the table's, in order."""

        def moved(condition: Condition) -> Condition:
            if condition.operator != "in force":
                return condition
            places = (bisect_right(changes, date.fromisoformat(day)) for day in condition.value.split())
            return Condition.in_force(self.table, *(changes[place - 1] if place else date.min for place in places))

        return replace(self, where=tuple(map(moved, self.where)))

    @cached_property
    def ends(self) -> tuple[str, str]:
        return (str(self.first), str(self.last or self.first)) if self.table.partitioned else (WHOLE, WHOLE)

    def among(self, keys: list[str]) -> list[str]:
        """Those of a table's partitions, given in order, that it covers."""
        first, last = self.ends
        return keys[bisect_left(keys, first) : bisect_right(keys, last)]

    def as_entry(self, digest: str) -> list[Any]:
        """As a recipe lists it: the table, both ends, each condition, and the digest of the rows."""
        return [self.table.name, *self.ends, *map(list, self.where), digest]

    @classmethod
    def of_entry(cls, table: Table, entry: list[Any], carried: bool) -> "Span":
        _, first, last, *conditions, _ = entry
        return cls(table, first, last, carried, tuple(Condition(*condition) for condition in conditions))
