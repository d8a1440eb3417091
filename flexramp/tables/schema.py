"""How a table is declared. Readers, suites, dbt's sources and the data dictionary follow from it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

Kind = Literal["text", "float", "decimal", "money", "integer", "boolean", "date", "instant"]
NUMBERS = ("float", "decimal", "money", "integer")

SQL_TYPES: dict[Kind, str] = {
    "text": "varchar",
    "float": "double",
    "decimal": "decimal(18, 9)",
    "money": "decimal(18, 2)",
    "integer": "bigint",
    "boolean": "boolean",
    "date": "date",
    "instant": "timestamptz",
}


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    description: str
    unit: str = ""
    nullable: bool = False
    choices: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None
    default: Any = None  # What an input file means by leaving it out.
    refers_to: str = ""  # As table.column: where each of its values must be found before a market runs.
    may_be_unstored: bool = False  # Files that an earlier release wrote lack it, and read as if it held its default.

    @property
    def in_words(self) -> str:
        return f"{self.description} ({self.unit})" if self.unit else self.description

    def but(self, **changes: Any) -> Column:
        return replace(self, **changes)


@dataclass(frozen=True)
class Rule:
    """A SQL condition that every row meets, and the same in words. Null counts as met."""

    words: str
    condition: str


@dataclass(frozen=True, eq=False)
class Table:
    """`key` identifies a row. A table with a `trade_date` has one partition per trade date."""

    name: str
    description: str
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    rules: tuple[Rule, ...] = ()
    # For an input: a later file replaces all the rows that share these columns, not single values.
    replaced_by: tuple[str, ...] = ()
    hourly: bool = False  # One partition per hour, named like 2026-06-17T07 in UTC.
    part_of: str = ""  # The mart that shows these rows with other tables' of the same columns.
    # For a table with no trade date: the columns that say when a row begins and ends. effective_date needs no saying.
    holds_from: str = ""
    holds_until: str = ""
    versions_of: tuple[str, ...] = ()  # The columns that name a thing which has versions; see `dated`.

    @property
    def mart(self) -> str:
        return self.part_of or self.name

    @property
    def partitioned(self) -> bool:
        return "trade_date" in self.names

    @property
    def has_gained_columns(self) -> bool:
        return any(column.may_be_unstored for column in self.columns)

    @cached_property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @cached_property
    def arrow(self) -> pa.Schema:
        import pyarrow as pa

        types = {
            "text": pa.string(),
            "float": pa.float64(),
            "decimal": pa.decimal128(18, 9),
            "money": pa.decimal128(18, 2),
            "integer": pa.int64(),
            "boolean": pa.bool_(),
            "date": pa.date32(),
            "instant": pa.timestamp("us", "UTC"),
        }
        return pa.schema([(column.name, types[column.kind]) for column in self.columns])

    @cached_property
    def empty(self) -> pa.Table:
        return self.arrow.empty_table()

    def conform(self, rows: pa.Table | pd.DataFrame) -> pa.Table:
        """`rows` with exactly the declared columns and types, in the order they came."""
        import pyarrow as pa

        if len(rows) == 0:
            return self.empty
        if not isinstance(rows, pa.Table):
            rows = pa.Table.from_pandas(rows[[name for name in self.names if name in rows]], preserve_index=False)
        late = [column for column in self.columns if column.may_be_unstored]
        for column in (column for column in late if column.name not in rows.column_names):
            rows = rows.append_column(column.name, pa.nulls(len(rows)))
        rows = rows.select(self.names).cast(self.arrow).replace_schema_metadata()
        for column in (column for column in late if column.default is not None and rows[column.name].null_count):
            rows = rows.set_column(
                self.names.index(column.name), column.name, rows[column.name].fill_null(column.default)
            )
        return rows

    def rules_met(self, rows: pa.Table) -> pd.DataFrame:
        """One true-or-false column per rule, named by its words, for each row in order."""
        import pyarrow as pa

        from flexramp.tables import sql

        checks = ", ".join(f"coalesce({rule.condition}, true) as {sql.identifier(rule.words)}" for rule in self.rules)
        with sql.cursor() as connection:
            connection.register("checked", rows.append_column("_row", pa.arange(0, len(rows))))
            return connection.sql(f"select {checks} from checked order by _row").df()
