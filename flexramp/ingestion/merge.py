"""Merging new rows into stored ones: by key, column by column, the later file winning."""

import pyarrow as pa
from duckdb import DuckDBPyConnection

from flexramp.tables.schema import Table

# Rows carry `file_number`: 0 for what was stored, then the files in the order they were given.
# Null means that a file says nothing of a value. NaN means that the value is withdrawn.
Incoming = dict[str, list[pa.Table]]  # By table, each file's rows with its number.


def file_number(file: int, member: int, sheet: int) -> int:
    """Rises through the files, the members of an archive and the sheets of a workbook."""
    return (file + 1) << 36 | member << 12 | sheet


def position_of(number: int) -> int:
    """The place among a command's files, from 0, of the one that a file number is of."""
    return (number >> 36) - 1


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
