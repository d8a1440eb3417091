"""Collecting a table's rows from blocks of arrays."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from flexramp.tables.schema import Table
from solvers.arrays import Floats


def down(names: Sequence[Any]) -> np.ndarray:
    """Labels as a column, to broadcast over intervals."""
    return np.array(names, object).reshape(-1, 1)


def tidy(values: Floats) -> Floats:
    """Without the solver's rounding noise."""
    return np.round(values, 6) + 0.0


class Rows:
    """Each `add` gives a block: arrays of one length, and single values that repeat along it. `where` picks rows."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._columns: dict[str, list[np.ndarray]] = defaultdict(list)

    def add(self, where: Any = True, /, **block: Any) -> None:
        given = {name: np.asarray(block[name]) for name in self._table.names}
        kept = np.full(np.broadcast(where, *given.values()).shape, where, bool)
        count = np.count_nonzero(kept)
        for name, values in given.items():
            picked = values.repeat(count) if values.size == 1 else np.full(kept.shape, values)[kept]
            self._columns[name].append(picked)

    def frame(self) -> pd.DataFrame:
        """In key order. Instants are given as UTC with no zone, which is how numpy holds them."""
        frame = pd.DataFrame({name: np.concatenate(parts) for name, parts in self._columns.items()})
        if frame.empty:
            return frame
        keys = pa.table({name: frame[name] for name in self._table.key})  # Arrow sorts text far faster than pandas.
        return frame.take(pc.sort_indices(keys, [(name, "ascending") for name in self._table.key])).reset_index(
            drop=True
        )
