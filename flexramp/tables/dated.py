"""Standing tables that change from a date.

Each thing in such a table, like a resource or a flowgate, has a version for each `effective_date`. A version states
the whole thing, and holds until the next one. Rows that are `retired` hold nothing.
"""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from flexramp.tables.columns import EFFECTIVE_DATE
from flexramp.tables.schema import Column, Table

if TYPE_CHECKING:
    import pyarrow as pa

ALWAYS: date = EFFECTIVE_DATE.default  # The date of a row that gives none.
RETIRED = Column(
    "retired", "boolean", "True takes it out of use from effective_date", default=False, may_be_unstored=True
)


def dated(table: Table) -> Table:
    """The table with versions. The rows that a later file replaces together are one thing, and so one version."""
    added = () if EFFECTIVE_DATE.name in table.names else (EFFECTIVE_DATE.but(may_be_unstored=True),)

    def with_the_date(names: tuple[str, ...]) -> tuple[str, ...]:
        return (*names, EFFECTIVE_DATE.name) if names and added else names

    return replace(
        table,
        key=with_the_date(table.key),
        columns=(*table.columns, *added, RETIRED),
        replaced_by=with_the_date(table.replaced_by),
        versions_of=tuple(name for name in table.replaced_by or table.key if name != EFFECTIVE_DATE.name),
    )


def in_force(table: Table, rows: pa.Table, day: date) -> pa.Table:
    """The rows that hold on a trade date. That is all of them, in a table without versions."""
    return rows.filter(holds(table, rows, day, day)) if table.versions_of and len(rows) else rows


def holds(table: Table, rows: pa.Table, first: date, last: date, *, latest: bool = True) -> pa.Array:
    """Whether each row holds on any trade date from `first` to `last`. `latest` leaves only a thing's last such version."""
    import pyarrow as pa
    import pyarrow.compute as pc

    begun = pc.and_(pc.less_equal(rows[EFFECTIVE_DATE.name], last), pc.invert(rows[RETIRED.name])).combine_chunks()
    if len(rows[EFFECTIVE_DATE.name].unique()) < 2:  # Most tables have one version of everything.
        return begun
    thing = rows.select(table.versions_of).to_pandas().groupby(list(table.versions_of), dropna=False).ngroup()
    starts = rows[EFFECTIVE_DATE.name].cast(pa.int32()).to_pandas()  # In days since 1970.
    at_first = starts.where(starts <= (first - date(1970, 1, 1)).days).groupby(thing).transform("max")
    chosen = ~(starts < at_first) & begun.to_numpy(zero_copy_only=False)
    if latest:
        chosen &= starts == starts.where(chosen).groupby(thing).transform("max")
    return pa.array(chosen.to_numpy())


def in_force_sql(table: Table, day: str) -> str:
    """`in_force` as a subquery on the table's mart. `day` is SQL for a date."""
    thing = ", ".join(f'"{name}"' for name in table.versions_of)
    return f"""(
        select * from marts.{table.mart} where effective_date <= {day}
        qualify effective_date = max(effective_date) over (partition by {thing}) and not retired
    )"""
