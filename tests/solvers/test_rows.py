"""Rows come out in key order, whatever order they were added in."""

import numpy as np
import pytest

from flexramp.tables.columns import number, text
from flexramp.tables.schema import Table
from solvers.frames.rows import Rows


@pytest.mark.parametrize("keys", [2, 12])  # With twelve, the key no longer fits one number.
def test_rows_are_sorted_as_python_sorts_them(keys):
    random = np.random.default_rng(keys)
    columns = [text(f"key_{n}", "") if n % 2 else number(f"key_{n}", "") for n in range(keys)]
    names = [column.name for column in columns]
    rows, expected = Rows(Table("made", "", tuple(names), (*columns, text("note", "", nullable=True)))), []
    for note in ("first", None, "é"):
        drawn = random.integers(-3, [3, *[200] * (keys - 1)], (150, keys)).T
        block = [values.astype(str).astype(object) if n % 2 else values / 2 for n, values in enumerate(drawn)]
        kept = random.random(150) < 0.8
        rows.add(kept, **dict(zip(names, block, strict=True)), note=note)
        expected += [(*key, note or "none") for key in zip(*(values[kept] for values in block), strict=True)]
    found = list(rows.frame().fillna({"note": "none"}).itertuples(index=False, name=None))
    assert found == sorted(expected, key=lambda row: row[:-1])
