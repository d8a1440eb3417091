"""Each table's Great Expectations suite, made from its declared schema, and the suites of plausibility checks."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from assets.expectations import UNIQUE_KEY, Key, choice_words, filled_words, limits, range_words, repeated, rises
from flexramp.plausibility.checks import Bools, Check
from flexramp.storage.store import Partition, Store
from flexramp.tables.schema import NUMBERS, Table

_FILLED = "no required column is ever empty"
_ROWS_AT_ONCE = 1_000_000  # Great Expectations needs a copy of them in pandas.
_ROWS_FOR_OWN_UNIQUENESS = 20_000  # Past this its own expectation is slow, so it is given the answer for each row.
_PIECES_AHEAD = 4
_EVERY_ROW = {"result_format": "COMPLETE", "return_unexpected_index_query": False}


def expectations(table: Table, *, by_row: bool = False, large: bool = False) -> list[Any]:
    """Types are not among them: the store casts to the declared ones, or refuses.

    `by_row` has one expectation for each required column, which takes longer but names the empty rows.
    """
    import great_expectations.expectations as gxe

    from assets.filled import ExpectColumnsToBeFilled

    required = [column.name for column in table.columns if not column.nullable]
    if by_row:
        suite = [gxe.ExpectColumnValuesToNotBeNull(column=name, description=filled_words(name)) for name in required]
    else:
        suite = [ExpectColumnsToBeFilled(column_list=required, description=_FILLED)]
    for column in table.columns:
        name = column.name
        if column.choices:
            words = choice_words(column)
            suite.append(gxe.ExpectColumnValuesToBeInSet(column=name, value_set=column.choices, description=words))
        if column.kind in NUMBERS:
            (low, high), words = limits(column), range_words(column)
            suite.append(
                gxe.ExpectColumnValuesToBeBetween(column=name, min_value=low, max_value=high, description=words)
            )
    answered = [rule.words for rule in table.rules]
    if large or any(column.nullable for column in table.columns if column.name in table.key):  # It passes over nulls.
        answered.insert(0, UNIQUE_KEY)
    elif len(table.key) == 1:
        suite.append(gxe.ExpectColumnValuesToBeUnique(column=table.key[0], description=UNIQUE_KEY))
    else:
        suite.append(gxe.ExpectCompoundColumnsToBeUnique(column_list=list(table.key), description=UNIQUE_KEY))
    return suite + [gxe.ExpectColumnValuesToBeInSet(column=w, value_set=[True], description=w) for w in answered]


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
        in_order = rises(pa.concat_tables([last, piece]), table.key)
        if not in_order or _validated(table, as_frame(table, piece, unique=True), whole=False):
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
    unique, whole = ~repeated(rows, table.key), len(rows) <= _ROWS_AT_ONCE
    firsts = range(0, len(rows), _ROWS_AT_ONCE)
    pieces = (as_frame(table, rows.slice(n, _ROWS_AT_ONCE), unique[n : n + _ROWS_AT_ONCE]) for n in firsts)
    return list(dict.fromkeys(words for piece in pieces for words in _validated(table, piece, whole)))


def as_frame(table: Table, rows: pa.Table, unique: np.ndarray | bool | None = None) -> pd.DataFrame:
    """The rows as Great Expectations takes them, with a true-or-false column for the key and for each rule."""
    columns = {}
    for name, values in zip(rows.column_names, rows.columns, strict=True):
        if pa.types.is_decimal(values.type):  # A Python Decimal for each value would take far longer than the checks.
            values = values.cast(pa.float64())
        elif pa.types.is_floating(values.type) and pc.any(is_nan := pc.is_nan(values)).as_py():
            values = pc.if_else(is_nan, np.inf, values)  # In pandas NaN would be an empty value, which no range judges.
        columns[name] = values
    frame = pa.table(columns).to_pandas(date_as_object=False, split_blocks=True)
    frame[UNIQUE_KEY] = ~repeated(rows, table.key) if unique is None else unique
    return pd.concat([frame, table.rules_met(rows)], axis="columns") if table.rules else frame


def _validated(table: Table, frame: pd.DataFrame, whole: bool) -> list[str]:
    suite = expectations(table, large=not whole or len(frame) > _ROWS_FOR_OWN_UNIQUENESS)
    outcome = _outcome(table.name, suite, frame, "BOOLEAN_ONLY")
    broken = [result.expectation_config for result in outcome.results if not result.success]
    return [words for expectation in broken for words in _in_words(expectation, frame)]


def judge(suite: str, checks: Sequence[Check], measured: pd.DataFrame) -> list[Bools]:
    """The rows that each plausibility check finds unexpected."""
    import great_expectations.expectations as gxe

    limited = [
        gxe.ExpectColumnValuesToBeBetween(column=check.measure, max_value=check.limit, description=check.expected)
        for check in checks
    ]
    frame = measured[list(dict.fromkeys(check.measure for check in checks))].reset_index(drop=True)
    outcome = _outcome(suite, limited, frame, _EVERY_ROW)
    unexpected = {
        result.expectation_config.description: [] if result.success else result.result["unexpected_index_list"]
        for result in outcome.results
    }
    return [np.isin(np.arange(len(frame)), unexpected[check.expected]) for check in checks]


def _outcome(name: str, suite: list[Any], frame: pd.DataFrame, result_format: str | dict[str, Any]) -> Any:
    import great_expectations as gx

    from assets.quick_validation import validate

    batch = _batch_definition().get_batch({"dataframe": frame})
    return validate(batch, gx.ExpectationSuite(name, suite), result_format)


def _in_words(expectation: Any, frame: pd.DataFrame) -> list[str]:
    if expectation.description != _FILLED:
        return [expectation.description]
    return [filled_words(name) for name in expectation.kwargs["column_list"] if frame[name].hasnans] or [_FILLED]


@cache
def _batch_definition() -> Any:
    return new_context()[1]


def new_context(folder: Path | None = None) -> tuple[Any, Any]:
    """A context, and the definition of its batches. With a folder, it keeps results and Data Docs there."""
    import great_expectations as gx
    from great_expectations.data_context.types import base

    with suppress(ImportError):  # Only for speed: it would fingerprint each batch, and the store has its own digests.
        vars(import_module("great_expectations.execution_engine.pandas_execution_engine"))["HASH_THRESHOLD"] = 0
    defaults = base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False)
    if folder:
        results, site = (
            {"class_name": "TupleFilesystemStoreBackend", "base_directory": str(folder / name)}
            for name in ("results", "site")
        )
        defaults.stores[defaults.validation_results_store_name]["store_backend"] = results
        index = {"class_name": "DefaultSiteIndexBuilder"}
        defaults.data_docs_sites = {
            "failures": {
                "class_name": "SiteBuilder",
                "show_how_to_buttons": False,
                "store_backend": site,
                "site_index_builder": index,
            }
        }
    config = base.DataContextConfig(
        store_backend_defaults=defaults, progress_bars=base.ProgressBarsConfig(globally=False), analytics_enabled=False
    )
    context = gx.get_context(config, mode="ephemeral")
    asset = context.data_sources.add_pandas("store").add_dataframe_asset("partitions")
    return context, asset.add_batch_definition_whole_dataframe("whole")
