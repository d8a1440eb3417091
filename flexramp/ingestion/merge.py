"""Merging new rows into stored ones: by key, column by column, the later file winning."""

from dataclasses import dataclass

import pyarrow as pa
from duckdb import DuckDBPyConnection

from flexramp.tables.schema import Table

# Rows carry `file_number`: 0 for what was stored, then the files in the order they were given.
# Null means that a file says nothing of a value. NaN means that the value is withdrawn.


@dataclass(frozen=True)
class Revision:
    """A stored or earlier value that a file changed."""

    file_number: int
    table: str
    key: str
    column: str
    old: str
    new: str


def numbered(rows: pa.Table, file_number: int) -> pa.Table:
    return rows.append_column("file_number", pa.repeat(pa.scalar(file_number, pa.int64()), len(rows)))


def merge(connection: DuckDBPyConnection, table: Table, rows: pa.Table) -> pa.Table:
    """One row per key, in order of partition and key."""
    connection.register("incoming", rows)
    latest = []
    for column in table.columns:
        value = f'arg_max("{column.name}", file_number)'
        value = f"nullif({value}, 'nan'::double)" if column.kind == "float" else value
        latest.append(f'"{column.name}"' if column.name in table.key else f'{value} as "{column.name}"')
    order = ", ".join(f'"{name}"' for name in (["trade_date"] if table.partitioned else []) + list(table.key))
    current = "incoming"
    if table.replaced_by:
        group = ", ".join(f'"{name}"' for name in table.replaced_by)
        current = f"(from incoming qualify file_number = max(file_number) over (partition by {group}))"
    query = f"select {', '.join(latest)} from {current} group by all order by {order}"
    return table.conform(connection.sql(query).to_arrow_table())


def revisions(connection: DuckDBPyConnection, table: Table, rows: pa.Table) -> list[Revision]:
    connection.register("incoming", rows)
    key = ", ".join(f'"{name}"' for name in table.key)
    found = []
    for name in (name for name in table.names if name not in {*table.key, "trade_date"}):
        changed = connection.sql(f"""
            select file_number, concat_ws(' ', {key}), old::varchar, "{name}"::varchar
            from (
                select *, lag("{name}") over (partition by {key} order by file_number) as old
                from incoming where "{name}" is not null
            )
            where old <> "{name}" order by all
        """).fetchall()
        found += [
            Revision(number, table.name, row, name, old, "missing" if new == "nan" else new)
            for number, row, old, new in changed
        ]
    return found
