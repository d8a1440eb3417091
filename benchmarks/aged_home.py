"""A home with years of synthetic market days, made from one real run of a small system.

Each day has every file that the run left, with the times in its rows moved, and the recipe that its step would give it.
So the home is fresh, and tracing a result takes the work that it would after years of real runs. To save time, a result
over two months old keeps only its first rows. Each day also has a file among the originals, its runs in Dagster's
storage, and links to the real day's extracts.
"""

import os
import shutil
import uuid
from datetime import date, timedelta
from pathlib import Path

import dagster as dg
import pyarrow as pa

from assets.pipeline import STEPS
from assets.requirements.samples import SAMPLES
from assets.steps import Step
from benchmarks.copied_days import DayWriter, shifted, steps, write
from benchmarks.measure import flexramp
from flexramp.stages import JOBS
from flexramp.storage import catalog
from flexramp.storage.base import Partition
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import INGESTED
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.samples import FORECAST_ERRORS
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar
from orchestration import jobs
from orchestration.event_log import open_instance
from orchestration.instance import dagster_home
from tests.support import small_system
from tests.support.small_system import DAY

_WHOLE_DAYS, _ROWS_OF_OLDER_DAYS = 62, 12


def run_one_day(folder: Path) -> Home:
    home = small_system.new_home(folder)
    flexramp("ingest", small_system.write_inputs(folder / "given"), "--home", folder)
    flexramp("run", "all", "--date", DAY, "--home", folder)
    return home


def age(real: Home, folder: Path, days: int) -> Home:
    """A home of that many market days, which end with the real one."""
    shutil.copytree(real.path, folder, ignore=shutil.ignore_patterns("snapshots", "flexramp.duckdb"))
    home, dates = Home.open(folder), trade_calendar.days(DAY - timedelta(days - 1), DAY)
    source = Store(real)
    rows = {table: _rows_of_the_day(source, table) for step, _ in steps() for table in step.tables}
    history = [date.fromisoformat(key) for key in source.partitions(FORECASTS)]
    earlier = trade_calendar.days(dates[0] - (DAY - history[0]), history[0] - timedelta(1))
    for table in (table for table in INGESTED if table.partitioned and source.holds(table, DAY)):
        for day in earlier:
            write(home, table, day, shifted(source.read(table, DAY), day - DAY), {})
    for day in [*earlier, *history]:
        _fill(DayWriter(home), SAMPLES, day, {FORECAST_ERRORS: rows[FORECAST_ERRORS][0]})
    for day in dates:
        writer = DayWriter(home)
        for step, hourly in steps():
            for place, key in enumerate(trade_calendar.hour_keys(day) if hourly else [day]):
                # The 25th hour of a long day repeats the 24th.
                _fill(writer, step, key, {table: rows[table][: place + 1][-1] for table in step.tables})
        if day.day == 1:
            print(f"Filled to {day}", flush=True)
    _add_records(home, dates[:-1])
    catalog.refresh(home)
    return home


def _rows_of_the_day(store: Store, table: Table) -> list[pa.Table]:
    return [store.read(table, key) for key in (trade_calendar.hour_keys(DAY) if table.hourly else [str(DAY)])]


def _fill(writer: DayWriter, step: Step, key: Partition, rows: dict[Table, pa.Table]) -> None:
    by = trade_calendar.trade_date_of(key) - DAY
    kept = None if -by.days < _WHOLE_DAYS else _ROWS_OF_OLDER_DAYS
    writer.write_as_built(step, key, {table: shifted(real.slice(0, kept), by) for table, real in rows.items()})


def _add_records(home: Home, dates: list[date]) -> None:
    original = min(receipt.parent for receipt in home.originals.glob("*/receipt.json"))
    with open_instance(dagster_home(home)) as instance:
        for day in dates:
            shutil.copytree(home.extracts / str(DAY), home.extracts / str(day), copy_function=os.link)
            shutil.copytree(original, home.originals / uuid.uuid4().hex)
            for job in STEPS:
                ends = (f"{day}-00:00", f"{day}-23:00") if JOBS[job].hourly else (str(day), str(day))
                run = dg.DagsterRun(job_name=job, tags=jobs.range_tags(*ends), status=dg.DagsterRunStatus.SUCCESS)
                instance.run_storage.add_run(run)
