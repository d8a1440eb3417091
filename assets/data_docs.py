"""A failed partition's validation, kept in the home as Great Expectations' Data Docs."""

import logging
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from assets import expectations, suites
from flexramp.storage.base import Partition
from flexramp.storage.home import Home
from flexramp.tables.schema import Table

log = logging.getLogger("flexramp")
_MOST_ROWS = 10_000  # Of a larger partition, only the offending rows are validated again for the record.


def record(home: Home, table: Table, key: Partition, rows: pa.Table) -> Path | None:
    """Returns the result's page. Failing to write it must not hide the failure that it is about."""
    try:
        with home.lock("data-docs"):
            return _record(home, table, key, rows)
    except Exception as error:
        log.warning("The Data Docs of %s for %s could not be written: %s", table.name, key, error)
        return None


def _record(home: Home, table: Table, key: Partition, rows: pa.Table) -> Path:
    import great_expectations as gx

    frame = suites.as_frame(table, rows)
    if len(rows) > _MOST_ROWS:
        worst = [np.flatnonzero(mask)[:_MOST_ROWS] for mask in expectations.offending(table, rows).values()]
        frame = frame.iloc[np.unique(np.concatenate(worst))]
    context, batches = suites.new_context(home.data_docs)
    suite = context.suites.add(gx.ExpectationSuite(table.name, suites.expectations(table, by_row=True)))
    validation = context.validation_definitions.add(gx.ValidationDefinition(name=table.name, data=batches, suite=suite))
    run = gx.RunIdentifier(run_name=str(key), run_time=datetime.now(UTC))
    shown: dict[str, Any] = {"result_format": "SUMMARY", "unexpected_index_column_names": list(table.key)}
    validation.run(batch_parameters={"dataframe": frame}, result_format=shown, run_id=run)
    [result] = [each for each in context.validation_results_store.list_keys() if each.run_id == run]
    context.build_data_docs(resource_identifiers=[result])
    return home.data_docs.joinpath("site", "validations", *result.to_tuple()[:-1], f"{result.batch_identifier}.html")
