"""Each table's Great Expectations suite, made from its declared schema."""

from __future__ import annotations

import logging
import sys
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from flexramp.schema import NUMBERS, Table
from flexramp.store import Partition, Store

log = logging.getLogger("flexramp")
Key = TypeVar("Key")
_FILLED = "no required column is ever empty"
_UNIQUE_KEY = "no two rows have the same key"
_ROWS_AT_ONCE = 1_000_000  # Great Expectations needs a copy of them in pandas.
_PIECES_AHEAD = 4


def expectations(table: Table) -> list[Any]:
    """Types are not among them: the store casts to the declared ones, or refuses."""
    import great_expectations.expectations as gxe

    from assets.filled import ExpectColumnsToBeFilled

    suite = [
        ExpectColumnsToBeFilled(column_list=[c.name for c in table.columns if not c.nullable], description=_FILLED)
    ]
    for column in table.columns:
        name = column.name
        if column.choices:
            words = f"{name} is one of {', '.join(column.choices)}"
            suite.append(gxe.ExpectColumnValuesToBeInSet(column=name, value_set=column.choices, description=words))
        if column.kind in NUMBERS:
            low = -sys.float_info.max if column.minimum is None else column.minimum
            high = sys.float_info.max if column.maximum is None else column.maximum
            words = f"{name} is finite and within its limits"
            suite.append(
                gxe.ExpectColumnValuesToBeBetween(column=name, min_value=low, max_value=high, description=words)
            )
    for words in (_UNIQUE_KEY, *(rule.words for rule in table.rules)):
        suite.append(gxe.ExpectColumnValuesToBeInSet(column=words, value_set=[True], description=words))
    return suite


def failures(table: Table, partitions: Mapping[Key, pa.Table]) -> dict[Key, list[str]]:
    """The expectations that each failing partition breaks.

    All are validated in one pass. Only if that fails is the range halved, to find which are at fault.
    """
    keys = [key for key, rows in partitions.items() if len(rows)]
    broken = _broken(table, pa.concat_tables(partitions[key] for key in keys)) if keys else []
    if not broken:
        return {}
    if len(keys) == 1:
        return {keys[0]: broken}
    halves = keys[: len(keys) // 2], keys[len(keys) // 2 :]
    found = {key: words for half in halves for key, words in failures(table, {k: partitions[k] for k in half}).items()}
    return found or dict.fromkeys(keys, broken)


def stored_failures(store: Store, table: Table, keys: Sequence[Partition]) -> dict[Partition, list[str]]:
    """The same for stored partitions. A large one is held whole only if its pieces leave a doubt."""
    large = {key for key in keys if (found := store.provenance(table, key)) and found.rows > _ROWS_AT_ONCE}
    doubtful = [key for key in keys if key not in large or not _pass(table, store.pieces(table, key, _ROWS_AT_ONCE))]
    return failures(table, {key: store.read(table, key) for key in doubtful})


def _pass(table: Table, pieces: Iterator[pa.Table]) -> bool:
    """Only key order can show that no two pieces share a key."""
    last = table.arrow.empty_table()
    for piece in _read_ahead(pieces):
        if not _rises(pa.concat_tables([last, piece]), table.key) or _validated(table, piece, unique=True):
            return False
        last = piece.take([len(piece) - 1])
    return True


def _read_ahead(pieces: Iterator[pa.Table]) -> Iterator[pa.Table]:
    """Another thread reads while this one validates, or imports Great Expectations, which takes seconds."""
    with ThreadPoolExecutor(1) as reader:
        coming = deque(reader.submit(next, pieces, None) for _ in range(_PIECES_AHEAD))
        while (piece := coming.popleft().result()) is not None:
            coming.append(reader.submit(next, pieces, None))
            yield piece


def _broken(table: Table, rows: pa.Table) -> list[str]:
    unique = _rises(rows, table.key) or not rows.select(table.key).to_pandas(date_as_object=False).duplicated().any()
    pieces = (rows.slice(first, _ROWS_AT_ONCE) for first in range(0, len(rows), _ROWS_AT_ONCE))
    return list(dict.fromkeys(words for piece in pieces for words in _validated(table, piece, unique)))


def _validated(table: Table, rows: pa.Table, unique: bool) -> list[str]:
    import great_expectations as gx

    # A Python Decimal for each value would take far longer than the checks.
    floats = [field.with_type(pa.float64()) if pa.types.is_decimal(field.type) else field for field in rows.schema]
    frame = rows.cast(pa.schema(floats)).to_pandas(date_as_object=False, split_blocks=True)
    frame[_UNIQUE_KEY] = unique
    if table.rules:
        frame = pd.concat([frame, table.rules_met(rows)], axis="columns")
    batch = _batch_definition().get_batch({"dataframe": frame})
    outcome = batch.validate(gx.ExpectationSuite(table.name, expectations(table)), result_format="BOOLEAN_ONLY")
    broken = [
        words
        for result in outcome.results
        if not result.success
        for words in _in_words(result.expectation_config, frame)
    ]
    for words in set(broken) & {rule.words for rule in table.rules}:
        log.warning("%s breaks the rule that %s: %s", table.name, words, _example(rows, frame[words]))
    return broken


def _rises(rows: pa.Table, key: Sequence[str]) -> bool:
    """Whether each row's key is above the last one's. Most tables are in key order, which is quick to see."""
    before, after, tied = rows.slice(0, len(rows) - 1), rows.slice(1), pa.scalar(True)
    for name in key:
        if rows[name].null_count or pc.any(pc.and_(tied, pc.greater(before[name], after[name]))).as_py():
            return False
        tied = pc.and_(tied, pc.invert(pc.less(before[name], after[name])))
    return not pc.any(tied).as_py()


def _in_words(expectation: Any, frame: pd.DataFrame) -> list[str]:
    empty = [name for name in expectation.kwargs.get("column_list", ()) if frame[name].hasnans]
    return [f"{name} is never empty" for name in empty] or [expectation.description]


def _example(rows: pa.Table, met: pd.Series) -> str:
    return ", ".join(f"{name} {value}" for name, value in rows.slice(int(met.argmin()), 1).to_pylist()[0].items())


@cache
def _batch_definition() -> Any:
    import great_expectations as gx
    from great_expectations.data_context.types import base
    from great_expectations.execution_engine import pandas_execution_engine

    pandas_execution_engine.HASH_THRESHOLD = 0  # It would fingerprint each batch, and the store has its own digests.
    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=base.ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    context = gx.get_context(config, mode="ephemeral")
    asset = context.data_sources.add_pandas("store").add_dataframe_asset("partitions")
    return asset.add_batch_definition_whole_dataframe("whole")
