"""The earlier values that a file changes, empties or removes."""

from dataclasses import dataclass

import pyarrow as pa
from duckdb import DuckDBPyConnection

from flexramp.tables import sql
from flexramp.tables.dated import ALWAYS
from flexramp.tables.schema import Table

EMPTY, REMOVED = "empty", "removed"


@dataclass(frozen=True)
class Revision:
    """A stored or earlier value that a file changed. For a whole row, the column is `row`."""

    file_number: int
    table: str
    key: str
    column: str
    old: str
    new: str

    def __str__(self) -> str:
        change = self.new if self.column == "row" else f"{self.column} {self.old} -> {self.new}"
        return f"{self.table} {self.key}: {change}"


def revisions(connection: DuckDBPyConnection, table: Table, rows: pa.Table) -> list[Revision]:
    """`rows` are the stored and the new ones, each with its file's number."""
    connection.register("incoming", rows)
    found = [] if table.replaced_by else _of_single_values(connection, table)
    return found + (_of_whole_things(connection, table) if table.replaced_by or table.versions_of else [])


def _key_in_words(table: Table) -> str:
    """SQL for a row's key as text."""
    parts = [f"nullif(\"{name}\"::varchar, '')" for name in table.key if name != "effective_date"]
    if "effective_date" in table.key:
        parts.append(f"'from ' || nullif(effective_date, date '{ALWAYS}')")
    return f"concat_ws(' ', {', '.join(parts)})"


def _value_columns(table: Table) -> list[str]:
    return [name for name in table.names if name not in {*table.key, "trade_date"}]


def _of_single_values(connection: DuckDBPyConnection, table: Table) -> list[Revision]:
    """An empty cell changes nothing, so each value is compared with the last one that was given."""
    key, found = ", ".join(f'"{name}"' for name in table.key), []
    for name in _value_columns(table):
        changed = connection.sql(f"""
            select file_number, {_key_in_words(table)}, old::varchar, "{name}"::varchar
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


def _of_whole_things(connection: DuckDBPyConnection, table: Table) -> list[Revision]:
    """A thing's rows against those that they replace: an earlier file's, or else its version before."""
    thing = table.versions_of or table.replaced_by
    version = ("effective_date", "file_number") if table.versions_of else ("file_number",)
    within = [name for name in table.key if name not in version]

    is_previous = " and ".join(f"steps.previous_{name} = earlier.{name}" for name in version)
    listed, ordered = (", ".join(f'"{name}"' for name in names) for names in (thing, version))
    previous = ", ".join(f"lag({name}) over succession as previous_{name}" for name in version)
    dated = ", steps.effective_date as effective_date" if table.versions_of else ""
    pairs = f"""
        with steps as (
            select *, {previous} from (select distinct {listed}, {ordered} from incoming)
            window succession as (partition by {listed} order by {ordered})
            qualify file_number > previous_file_number
                {"" if table.replaced_by else "and effective_date > previous_effective_date"}
        )
        select earlier.* replace (steps.file_number as file_number{dated}), later
        from steps
        inner join incoming as earlier on {sql.same("steps", "earlier", thing)} and {is_previous}
        left join incoming as later on {sql.same("earlier", "later", within)} and {sql.same("steps", "later", version)}
    """
    if not len(paired := connection.sql(pairs).to_arrow_table()):
        return []
    connection.register("pairs", paired)
    key = _key_in_words(table)
    removed = connection.sql(f"select file_number, {key} from pairs where later.file_number is null order by all")
    found = [Revision(number, table.name, row, "row", "stored", REMOVED) for number, row in removed.fetchall()]
    for name in _value_columns(table):
        changed = connection.sql(f"""
            select file_number, {key}, "{name}"::varchar, coalesce(later."{name}"::varchar, '{EMPTY}') from pairs
            where later.file_number is not null and "{name}" is not null and "{name}" is distinct from later."{name}"
            order by all
        """).fetchall()
        found += [Revision(number, table.name, row, name, old, new) for number, row, old, new in changed]
    return found
