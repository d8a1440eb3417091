"""What a table's declaration expects of its rows, in words, and the rows that fall short.

Great Expectations judges every stored partition by these (see `suites`). Here they are evaluated directly, to show
the offending rows, and for `flexramp.run`, which cannot wait seconds for it to load.
"""

import sys
from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from flexramp.tables.schema import NUMBERS, Column, Table
from solvers.arrays import Bools

Key = TypeVar("Key")
UNIQUE_KEY = "no two rows have the same key"
BROKEN = "expected_that"  # The column that `examples` adds.
_EXAMPLES = 20  # For each broken expectation.


def filled_words(name: str) -> str:
    return f"{name} is never empty"


def choice_words(column: Column) -> str:
    return f"{column.name} is one of {', '.join(column.choices)}"


def range_words(column: Column) -> str:
    return f"{column.name} is finite and within its limits"


def limits(column: Column) -> tuple[float, float]:
    low = -sys.float_info.max if column.minimum is None else column.minimum
    high = sys.float_info.max if column.maximum is None else column.maximum
    return low, high


def offending(table: Table, rows: pa.Table) -> dict[str, Bools]:
    """Each broken expectation's words, with the rows that break it."""
    found: dict[str, pa.ChunkedArray] = {}
    for column in table.columns:
        values = rows[column.name]
        if values.null_count and not column.nullable:
            found[filled_words(column.name)] = values.is_null()
        if column.choices:
            found[choice_words(column)] = pc.and_(
                values.is_valid(), pc.invert(pc.is_in(values, pa.array(column.choices)))
            )
        if column.kind in NUMBERS:
            low, high = map(float, limits(column))
            numbers = values.cast(pa.float64(), safe=False)
            found[range_words(column)] = pc.invert(
                pc.and_(pc.greater_equal(numbers, low), pc.less_equal(numbers, high))
            )
    masks = {words: mask.fill_null(False).to_numpy() for words, mask in found.items() if pc.any(mask).as_py()}
    masks[UNIQUE_KEY] = repeated(rows, table.key)
    if table.rules:
        masks |= {str(words): ~met.to_numpy(bool) for words, met in table.rules_met(rows).items()}
    return {words: mask for words, mask in masks.items() if mask.any()}


def failures(table: Table, partitions: Mapping[Key, pa.Table]) -> dict[Key, list[str]]:
    """The expectations that each failing partition breaks. Most ranges pass, which one pass over all can show."""
    if len(partitions) > 1 and not offending(table, pa.concat_tables(partitions.values())):
        return {}
    return {key: list(broken) for key, rows in partitions.items() if len(rows) and (broken := offending(table, rows))}


def examples(table: Table, rows: pa.Table) -> pd.DataFrame:
    """The first rows that break each expectation, with its words."""
    parts = [
        rows.filter(mask).slice(0, _EXAMPLES).to_pandas().assign(**{BROKEN: words})
        for words, mask in offending(table, rows).items()
    ]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def repeated(rows: pa.Table, key: Sequence[str]) -> Bools:
    """The rows that share their key with another."""
    if rises(rows, key):
        return np.zeros(len(rows), bool)
    return rows.select(key).to_pandas(date_as_object=False).duplicated(keep=False).to_numpy()


def rises(rows: pa.Table, key: Sequence[str]) -> bool:
    """Whether each row's key is above the last one's. Most tables are in key order, which is quick to see."""
    before, after, tied = rows.slice(0, len(rows) - 1), rows.slice(1), pa.scalar(True)
    for name in key:
        if rows[name].null_count or pc.any(pc.and_(tied, pc.greater(before[name], after[name]))).as_py():
            return False
        tied = pc.and_(tied, pc.invert(pc.less(before[name], after[name])))
    return not pc.any(tied).as_py()
