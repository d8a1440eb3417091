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


def notices(before: Readable, file: str, table: Table, rows: pa.Table) -> Iterator[str]:
    """Where undated rows replace stored ones. They reach every past day, and no day of a later version."""
    if not table.versions_of:
        return
    undated, stored = rows.filter(pc.equal(rows["effective_date"], ALWAYS)), before.read(table)
    replaced = stored.join(undated.select(table.versions_of), list(table.versions_of), join_type="left semi")
    later = replaced.filter(pc.greater(replaced["effective_date"], ALWAYS))
    if len(later):
        column = "resource" if "resource" in table.versions_of else table.versions_of[0]
        names, first = sorted(later[column].unique().to_pylist()), pc.min(later["effective_date"])
        yield f"{file}: {table.name} has later versions of {some(names, 5)}, from {first}, which these rows leave as they are"
    elif {tuple(row.values()) for row in replaced.to_pylist()} - {tuple(row.values()) for row in undated.to_pylist()}:
        yield (
            f"{file}: its {table.name} have no effective_date, so they replace the stored ones on past days too. "
            "To change them from a date, withdraw it and ingest it with --effective-date"
        )
