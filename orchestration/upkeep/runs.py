"""Dagster's runs that failed or were abandoned, and that no later run has made good."""

import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

import dagster as dg
from filelock import Timeout

from flexramp.stages import stage_of_job, with_included
from flexramp.storage.home import Home
from flexramp.upkeep.findings import Finding
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import spans
from orchestration.event_log import open_instance
from orchestration.instance import dagster_home
from orchestration.jobs import step_failure

_LATEST_RUNS = 5000
_START_SECONDS = 5  # From a run's start until it holds its lock.
_UNSUCCESSFUL = [dg.DagsterRunStatus.FAILURE, dg.DagsterRunStatus.STARTED]

Unit = tuple[date, int] | None  # A trade date and its hour, or the whole of a job that has no partitions.


def failed_runs(home: Home, asked: list[date] | None) -> Iterator[Finding]:
    if not (home.dagster / "dagster.yaml").exists():
        return
    with home.lock("dagster"):
        instance = open_instance(dagster_home(home))
    with instance:
        later: dict[str, set[Unit]] = defaultdict(set)
        for record in _since_the_first_fault(instance, asked):
            run, units = record.dagster_run, _units(record.dagster_run)
            left = units - later[run.job_name]
            for job in with_included(run.job_name) if run.is_success else [run.job_name]:
                later[job] |= units
            days = sorted({unit[0] for unit in left if unit and (asked is None or unit[0] in asked)})
            if run.is_success or not (days or None in left):
                continue
            if run.is_failure:
                cause = cause_of(instance, run)
            elif is_abandoned(home, instance, record):
                cause = "its process was killed"
            else:
                continue
            yield Finding("failed", f"{run.job_name} run {run.run_id[:8]}", spans(days), cause, _remedy(run, days))


def _since_the_first_fault(instance: dg.DagsterInstance, asked: list[date] | None) -> Sequence[dg.RunRecord]:
    """The runs that may have failed on the dates or made that good, the newest first. Most are not even read."""
    faults = [
        record
        for record in instance.get_run_records(dg.RunsFilter(statuses=_UNSUCCESSFUL), limit=_LATEST_RUNS)
        if asked is None or not (days := dates_of(record.dagster_run)) or not set(days).isdisjoint(asked)
    ]
    if not faults:
        return []
    since = faults[-1].create_timestamp - timedelta(1)  # A day covers whatever zone the storage keeps its times in.
    statuses = [*_UNSUCCESSFUL, dg.DagsterRunStatus.SUCCESS]
    return instance.get_run_records(dg.RunsFilter(statuses=statuses, created_after=since), limit=_LATEST_RUNS)


def cause_of(instance: dg.DagsterInstance, run: dg.DagsterRun) -> str:
    """The first step's failure, such as a failed check, or else the run's own."""
    kinds = {dg.DagsterEventType.STEP_FAILURE, dg.DagsterEventType.RUN_FAILURE}
    for entry in instance.all_logs(run.run_id, of_type=kinds):
        event = entry.get_dagster_event()
        return step_failure(event, run.run_id) if event.is_step_failure else event.message or "no cause given"
    return "no cause given"


def dates_of(run: dg.DagsterRun) -> list[date]:
    return sorted({unit[0] for unit in _units(run) if unit})


def _units(run: dg.DagsterRun) -> set[Unit]:
    single = run.tags.get("dagster/partition", "")
    first, last = (run.tags.get(f"dagster/asset_partition_range_{end}", single) for end in ("start", "end"))
    if not first:
        return {None}
    start, end = ((date.fromisoformat(key[:10]), int(key[11:13] or 0)) for key in (first, last))
    hours = range(24 if first[11:] else 1)
    return {
        (day, hour) for day in trade_calendar.days(start[0], end[0]) for hour in hours if start <= (day, hour) <= end
    }


def is_abandoned(home: Home, instance: dg.DagsterInstance, record: dg.RunRecord) -> bool:
    """A live run holds a lock, wherever it executes. See HomeResource."""
    run_id = record.dagster_run.run_id
    time.sleep(min(max((record.start_time or 0) + _START_SECONDS - time.time(), 0), _START_SECONDS))
    try:
        with home.lock(f"run-{run_id}").acquire(blocking=False):
            run = instance.get_run_by_id(run_id)
            return run is not None and not run.is_finished
    except Timeout:
        return False


def _remedy(run: dg.DagsterRun, days: list[date]) -> str:
    stage = stage_of_job(run.job_name)
    if not days or not (stage or run.job_name == "backtest"):
        return "run the job again from `flexramp ui`"
    command = f"run {stage}" if stage else "backtest --market ..."
    return f"flexramp {command} --date {days[0]}" + (f" --to {days[-1]}" if len(days) > 1 else "")
