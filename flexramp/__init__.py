"""The library's front door: `read` inputs, `run` a stage or `value` a resource on them, or `open` a home.

docs/how-to/library.md describes it.

This is the one module here that reaches the packages above it. It imports late, so that `import flexramp` is quick.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flexramp import old_paths
from flexramp.vocabulary.errors import FlexrampError, InputError, StaleWarning

if TYPE_CHECKING:
    import datetime
    from collections.abc import Mapping
    from os import PathLike

    from duckdb import DuckDBPyConnection
    from pandas import DataFrame

    from flexramp.library.arguments import DateLike, SettingsLike
    from flexramp.library.frames import Frames
    from flexramp.library.home import OpenHome
    from flexramp.readers.hints import DateOrder, DecimalMark, Hours
    from flexramp.stages.chunks import Division
    from flexramp.storage.home import Home
    from flexramp.studies.value.question import Names, Question
    from flexramp.studies.value.valuation import Valuation
    from solvers.frames.powerflow import PowerFlow

__all__ = [
    "FlexrampError",
    "InputError",
    "StaleWarning",
    "__version__",
    "compare",
    "connect",
    "open",
    "powerflow",
    "read",
    "run",
    "synthesize",
    "value",
]
__version__ = "0.1.0"

old_paths.install()


def read(
    *paths: str | PathLike[str],
    encoding: str | None = None,
    dates: DateOrder | None = None,
    decimal: DecimalMark | None = None,
    hours: Hours | None = None,
    columns: Mapping[str, str] | None = None,
    labels: Mapping[str, str] | None = None,
    report: str | None = None,
) -> Frames:
    """The input tables in files, folders and archives: anything that `flexramp ingest` takes, with its options.

    Returns a DataFrame for each table that has rows. Where files overlap, the later one wins.
    """
    from pathlib import Path

    from flexramp.library import inputs
    from flexramp.readers.hints import Hints, pairs

    hints = Hints(encoding, dates, decimal, hours, None, pairs(columns), pairs(labels), report)
    return inputs.read([Path(path).expanduser() for path in paths], hints)


def run(
    job: str,
    tables: Mapping[str, DataFrame],
    date: DateLike,
    to: DateLike | None = None,
    settings: SettingsLike = None,
) -> Frames:
    """Run a stage, and those before it, on input tables in memory. Returns a DataFrame for each of their marts.

    `job` is requirements, sufficiency, day-ahead, real-time, settle, publish or all. A table that is not given is empty.
    `settings` are changes to the defaults, like {"day_ahead.gap": 0.001}, or the path of a settings file.
    """
    from flexramp.library import arguments, inputs, results
    from flexramp.library.own_packages import own_packages
    from flexramp.stages import plan

    stage, (first, last), chosen = (
        plan.stage_named(job),
        arguments.date_range(date, to),
        arguments.settings_of(settings),
    )
    plan.check_range(first, last)
    store = inputs.in_memory(tables, chosen)
    with own_packages():
        from assets.pipeline import run_in_memory

        run_in_memory(store, chosen, plan.plan(store, stage, first, last))
    results.warn_of_findings(store, stage, first, last)
    if stage == "requirements":
        results.require_a_requirement(store, first, last)
    return results.results(store, first, last)


def compare(
    tables: Mapping[str, DataFrame],
    date: DateLike,
    to: DateLike | None = None,
    settings: SettingsLike = None,
    *,
    markets: bool = True,
) -> Frames:
    """Our figures beside the published ones among `tables`, as `flexramp compare` sets them. See docs/how-to/compare.md.

    Returns `compared_intervals` and `compared_figures`. Without `markets`, only the requirements are run.
    """
    from flexramp.library import arguments, inputs, results
    from flexramp.library.own_packages import own_packages
    from flexramp.stages import plan
    from flexramp.studies import comparison

    (first, last), chosen = arguments.date_range(date, to), arguments.settings_of(settings)
    store = inputs.in_memory(tables, chosen)
    with own_packages():
        from assets.pipeline import run_in_memory

        def run_job(job: str, start: datetime.date, end: datetime.date) -> None:
            runs = [plan.JobRun(job, start, end)] if job == comparison.JOB else plan.plan(store, job, start, end)
            run_in_memory(store, chosen, runs)

        notes = comparison.compare(store, chosen, first, last, run_job, markets=markets)
    return results.compared(store, first, last, notes)


def value(
    resource: str,
    tables: Mapping[str, DataFrame],
    date: DateLike,
    to: DateLike | None = None,
    *,
    market_run: Names = None,
    strategy: str = "perfect",
    prices: str | None = None,
    products: Names = None,
    max_daily_cycles: float | None = None,
    discharge_cost: float | None = None,
    settings: SettingsLike = None,
) -> Valuation:
    """What a battery or generator would have earned, taking prices as given, from input tables in memory.

    The options are those of `flexramp value`. The result has `profit_usd`, and `days` and `schedule` as DataFrames.
    """
    from flexramp.library import arguments, inputs, results
    from flexramp.library.own_packages import own_packages
    from flexramp.studies.value.question import Question

    options = market_run, strategy, prices, products, max_daily_cycles, discharge_cost
    first, last = arguments.date_range(date, to)
    question = Question.of(resource, first, last, *options)
    chosen = arguments.settings_of(settings)
    store = inputs.in_memory(tables, chosen)
    with own_packages():
        from assets.value.asking import value_in_memory

        return results.with_warnings_logged(value_in_memory(store, chosen, question))


def synthesize(
    system: str, network_folder: str | PathLike[str], date: DateLike, to: DateLike | None = None, *, seed: int = 0
) -> dict[str, DataFrame]:
    """The input tables of a large synthetic market, `california` or `western`, as `flexramp synthesize` writes them.

    `network_folder` holds that public network's files. See docs/how-to/large-systems.md.
    """
    from pathlib import Path

    from flexramp.library import arguments
    from flexramp.library.own_packages import own_packages
    from flexramp.stages import plan

    first, last = arguments.date_range(date, to)
    plan.check_range(first, last)
    with own_packages():
        from solvers.synthetic import system as synthetic

        return synthetic.synthesize(system, Path(network_folder).expanduser(), first, last, seed)


def powerflow(case: str | PathLike[str], *, q_limits: bool = False, all_pv: bool = False) -> PowerFlow:
    """The AC power flow of a MATPOWER case at its own set points, as `flexramp powerflow` solves it.

    The result has `losses_mw`, and `buses` and `branches` as DataFrames. See docs/explanation/power-flow.md.
    """
    import logging
    from pathlib import Path

    from flexramp.library.own_packages import own_packages

    with own_packages():
        from solvers.frames.powerflow import power_flow_of_file

        flow = power_flow_of_file(Path(case).expanduser(), q_limits, all_pv)
    for notice in flow.notices:
        logging.getLogger("flexramp").warning("%s: %s", case, notice)
    return flow


def open(home: str | PathLike[str] | None = None) -> OpenHome:
    """The home at a path, else at FLEXRAMP_HOME, else ./flexramp-home. It is made if it is not there."""
    from flexramp.library.home import OpenHome
    from flexramp.storage.home import Home

    return OpenHome(Home.open(home, create=True), _run_job, _value_in, _run_scenario)


def connect(home: str | PathLike[str] | None = None) -> DuckDBPyConnection:
    """A DuckDB connection with the `marts` of a home, as they stand now. Times show in UTC.

    The connection keeps that state while jobs run; connect again to see newer results.
    """
    from flexramp.storage import catalog
    from flexramp.storage.home import Home

    return catalog.connect(Home.open(home))


def _run_job(home: Home, job: str, first: datetime.date, last: datetime.date, division: Division) -> str:
    from flexramp.library.own_packages import own_packages

    with own_packages():
        from orchestration.chunks.backfill import backfill

        return backfill(home, job, first, last, division)


def _value_in(home: Home, question: Question) -> Valuation:
    from flexramp.library.own_packages import own_packages

    with own_packages():
        from orchestration import valuations

        return valuations.value(home, question)


def _run_scenario(*arguments: Any) -> object:
    from flexramp.library.own_packages import own_packages

    with own_packages():
        from orchestration.scenario_runs import run_scenario

        return run_scenario(*arguments)
