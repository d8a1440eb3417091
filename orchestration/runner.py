"""Running a stage over a range of trade dates, as Dagster runs in this process or on a cluster's workers."""

from collections.abc import Mapping
from datetime import date

from flexramp.stages import JOBS, STUDIES, plan
from flexramp.stages.plan import JobRun, check_range
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.vocabulary import progress, trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import spans
from orchestration import interrupts
from orchestration.instance import dagster_home, on_cluster

__all__ = [
    "check_range",
    "execute",
    "parts_of",
    "run_job",
    "stages_before_publishing",
    "stages_run_by",
]

_DAYS_OF_HOURS = 120  # In one run. Dagster plans all of a check's partitions in one statement, which SQLite limits.


def run_job(home: Home, job: str, first: date, last: date) -> str:
    """`job` is a stage, `all`, `backtest`, `what-if` or `value`. Returns the last stage that ran."""
    study = next((each.name for each in STUDIES if each.name.replace("_", "-") == job), None)
    stage = job if study else plan.stage_named(job)
    check_range(first, last)
    home.settings()  # A bad setting should fail before the slow imports.
    for run in [JobRun(study, first, last)] if study else plan.plan(Store(home), stage, first, last):
        for part in parts_of(run):
            execute(home, part)
    return stage


def parts_of(run: JobRun) -> list[JobRun]:
    """The range in parts that Dagster can take as one run each."""
    days = trade_calendar.days(run.first, run.last)
    at_once = _DAYS_OF_HOURS if JOBS[run.job].hourly else len(days)
    parts = (days[start : start + at_once] for start in range(0, len(days), at_once))
    return [JobRun(run.job, part[0], part[-1]) for part in parts]


def execute(home: Home, run: JobRun, tags: Mapping[str, str] | None = None) -> None:
    label = f"{run.job.replace('_', '-')}, {spans(trade_calendar.days(run.first, run.last))}"
    with interrupts.passed_on(), progress.counting(label):
        _execute(home, run, tags or {})


def stages_run_by(home: Home, job: str, day: date) -> tuple[str, ...]:
    return plan.stages_run_by(Store(home), job, day)


def stages_before_publishing(home: Home, first: date, last: date) -> list[tuple[str, date, date]]:
    return plan.stages_before_publishing(Store(home), first, last)


def _execute(home: Home, run: JobRun, tags: Mapping[str, str]) -> None:
    from assets.resources import HomeResource  # Switches usage statistics off first.
    from orchestration import jobs
    from orchestration.event_log import open_instance

    job, (first, last) = run.job, run.ends
    with home.lock("dagster"):  # Two first runs would race to create Dagster's databases.
        instance = open_instance(dagster_home(home))
    with instance:
        if on_cluster(home.dagster):
            from orchestration.cluster import dispatch

            dispatch.execute(home, instance, job, first, last)
            return
        result = (
            jobs.definitions(job)
            .resolve_job_def(job)
            .execute_in_process(
                instance=instance,
                resources={"home": HomeResource(path=str(home.path))},
                tags={**jobs.range_tags(first, last), **tags},
                run_config=jobs.QUIET,
                raise_on_error=False,
            )
        )
    for event in result.get_step_failure_events():
        raise FlexrampError(jobs.step_failure(event, result.run_id))
    if not result.success or result.get_step_skipped_events():
        raise FlexrampError(f"the run stopped early; `flexramp ui` shows run {result.run_id[:8]}")
