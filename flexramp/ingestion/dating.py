"""Standing rows that give no date: dating them by an option, and saying which days they reach."""

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.readers.hints import Hints
from flexramp.storage.base import Readable
from flexramp.tables.dated import ALWAYS
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.words import some


def with_the_date_given(table: Table, rows: pa.Table, file: str, hints: Hints) -> pa.Table:
    """With --effective-date, a standing row that gives no date of its own holds from that one."""
    if hints.effective_date is None or "effective_date" not in table.names:
        return rows
    given, start = rows["effective_date"], pa.scalar(hints.effective_date).cast(pa.date32())
    undated = pc.equal(given, ALWAYS)
    if pc.any(undated).as_py() and pc.any(pc.equal(given, start)).as_py() and start.as_py() != ALWAYS:
        raise InputError(file, f"it has rows from {start} and rows with no date, which --effective-date would mix up")
    return rows.set_column(table.names.index("effective_date"), "effective_date", pc.if_else(undated, start, given))


def outranked(before: Readable, file: str, table: Table, rows: pa.Table) -> Iterator[str]:
    """A notice if undated rows are of things with later versions, whose days they do not reach."""
    _, replaced = _undated_and_replaced(before, table, rows)
    if len(replaced) and len(later := replaced.filter(pc.greater(replaced["effective_date"], ALWAYS))):
        column = "resource" if "resource" in table.versions_of else table.versions_of[0]
        names, first = some(sorted(later[column].unique().to_pylist()), 5), pc.min(later["effective_date"])
        yield f"{file}: {table.name} has later versions of {names}, from {first}, which these rows leave as they are"


def rewrite_the_past(before: Readable, table: Table, rows: pa.Table) -> bool:
    """Whether undated rows take the place of stored ones that say something else."""
    undated, replaced = _undated_and_replaced(before, table, rows)
    old, new = ({tuple(row.values()) for row in each.to_pylist()} for each in (replaced, undated))
    return any(row[table.names.index("effective_date")] == ALWAYS for row in old - new)


def _undated_and_replaced(before: Readable, table: Table, rows: pa.Table) -> tuple[pa.Table, pa.Table]:
    """The undated rows, and every stored version of the same things."""
    if not table.versions_of or not len(stored := before.read(table)):
        return table.empty, table.empty
    undated = rows.filter(pc.equal(rows["effective_date"], ALWAYS))
    return undated, stored.join(undated.select(table.versions_of), list(table.versions_of), join_type="left semi")
