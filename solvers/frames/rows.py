"""Collecting a table's rows from blocks of arrays."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from flexramp.tables.schema import Table
from solvers.arrays import Floats, Ints

_LARGEST_NUMBER = 2**62


def down(names: Sequence[Any]) -> np.ndarray:
    """Labels as a column, to broadcast over intervals."""
    return np.array(names, object).reshape(-1, 1)


def tidy(values: Floats) -> Floats:
    """Without the solver's rounding noise."""
    return np.round(values, 6) + 0.0


class _Codes(dict[Any, int]):
    """A number for each text, in the order that they are first met."""

    def __missing__(self, text: Any) -> int:
        self[text] = len(self)
        return self[text]

    def of(self, texts: np.ndarray) -> np.ndarray:
        return np.fromiter(map(self.__getitem__, texts.ravel().tolist()), np.int32, texts.size).reshape(texts.shape)

    def texts(self) -> ExtensionArray:
        return pd.array(list(self), dtype="str")


class Rows:
    """Each `add` gives a block: arrays of one length, and single values that repeat along it. `where` picks rows.

    A large market has tens of millions of rows, so text is held as codes until they are sorted.
    """

    def __init__(self, table: Table) -> None:
        self._table = table
        self._columns: dict[str, list[np.ndarray]] = defaultdict(list)
        self._codes = {column.name: _Codes() for column in table.columns if column.kind == "text"}

    def add(self, where: Any = True, /, **block: Any) -> None:
        given = {name: np.asarray(block[name]) for name in self._table.names}
        kept = np.full(np.broadcast(where, *given.values()).shape, where, bool)
        count = np.count_nonzero(kept)
        for name, values in given.items():
            if name in self._codes:
                values = self._codes[name].of(values)
            picked = values.repeat(count) if values.size == 1 else np.full(kept.shape, values)[kept]
            self._columns[name].append(picked)

    def frame(self) -> pd.DataFrame:
        """In key order. Instants are given as UTC with no zone, which is how numpy holds them."""
        if not self._columns:
            return pd.DataFrame()
        order, columns = self._order(), {}
        for name, parts in self._columns.items():
            values = np.concatenate(parts)[order]
            columns[name] = self._codes[name].texts().take(values) if name in self._codes else values
        return pd.DataFrame(columns, copy=False)

    def _order(self) -> Ints:
        """The key's columns become the digits of one number, which is far quicker to sort."""
        number, span = np.zeros(sum(map(len, self._columns[self._table.key[0]])), np.int64), 1
        for name in self._table.key:
            values = np.concatenate(self._columns[name])
            if name in self._codes:
                ranks, distinct = pd.factorize(self._codes[name].texts(), sort=True, use_na_sentinel=False)
                digits = ranks[values]
            else:
                digits, distinct = pd.factorize(values, sort=True, use_na_sentinel=False)
            if span * len(distinct) > _LARGEST_NUMBER:
                number, span = pd.factorize(number, sort=True)[0], len(number)
            number, span = number * len(distinct) + digits, span * len(distinct)
        return np.argsort(number, kind="stable")
