"""Market days that are copies of a real one, with the recipes that their steps would have given them.

So a copy is fresh, and checking it for staleness takes the work that a real day would.
"""

from collections.abc import Iterator
from datetime import timedelta

import pyarrow as pa
import pyarrow.compute as pc

from assets.pipeline import STEPS
from assets.steps import Step, Workspace
from flexramp.stages import JOBS
from flexramp.storage.base import Partition, Recipe
from flexramp.storage.home import Home
from flexramp.storage.store import encode
from flexramp.tables.schema import Table


def shifted(rows: pa.Table, by: timedelta) -> pa.Table:
    def moved(column: pa.ChunkedArray) -> pa.ChunkedArray:
        if not pa.types.is_temporal(column.type):
            return column
        return pc.add(column.cast(pa.timestamp("us", "UTC")), by).cast(column.type)

    return pa.table([moved(column) for column in rows.columns], rows.schema)


def steps() -> Iterator[tuple[Step, bool]]:
    """In the order in which they run, each with whether it is hourly."""
    for job, its_steps in STEPS.items():
        yield from ((each, JOBS[job].hourly) for step in its_steps for each in (step, *step.then))


class DayWriter:
    """One look at the store serves a day, since no recipe asks for a partition before it is written."""

    def __init__(self, home: Home) -> None:
        self._workspace = Workspace.of(home)
        self._lineage = self._workspace.lineage()

    def write_as_built(self, step: Step, key: Partition, rows: dict[Table, pa.Table]) -> None:
        recipe = Recipe()
        for table, its_rows in rows.items():
            if not (step.alike and recipe):
                spans = step.inputs(self._workspace, table, key)
                recipe = self._lineage.recipe(spans, step.sections(table), "", step.module)
            write(self._workspace.home, table, key, its_rows, recipe | {"code": step.version(table)})


def write(home: Home, table: Table, key: Partition, rows: pa.Table, recipe: Recipe) -> None:
    """The store's own bytes, without waiting for the disk."""
    path = home.tables / table.name / f"{key}.parquet"
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(encode(rows, recipe))
