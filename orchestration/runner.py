"""Running a job over a range of trade dates, as one Dagster run in this process or on a cluster's workers."""

from datetime import date, timedelta
from importlib import import_module
from itertools import groupby

from flexramp import trade_calendar
from flexramp.errors import FlexrampError
from flexramp.home import Home
from orchestration.instance import dagster_home, on_cluster

STAGES = ("requirements", "day-ahead", "real-time", "settle", "publish")


def run_job(home: Home, job: str, first: date, last: date) -> str:
    """Returns the last stage that ran. `all` is `publish`, which first runs what each date has inputs for."""
    if job not in {*STAGES, "backtest", "what-if", "all"}:
        raise FlexrampError(f"there is no job {job!r}; choose from {', '.join(STAGES)} or all")
    check_range(first, last)
    home.settings()  # A bad setting should fail before the slow imports.

    if job in {"publish", "all"}:
        for stage in stages_before_publishing(home, first, last):
            run_job(home, *stage)
        job = "publish"
    if job == "real-time":
        _real_time(home, first, last)
        return job
    if job == "settle":  # A date with no market settles from the user's own determinants.
        for has_market, group in groupby(trade_calendar.days(first, last), lambda day: _has_real_time(home, day)):
            if has_market:
                days = list(group)
                _real_time(home, days[0], days[-1])
    _execute(home, job.replace("-", "_"), str(first), str(last))
    return job


def load_libraries() -> None:
    """The slow imports of every run, for a caller that has time to spare before one."""
    for module in ("assets", "orchestration.definitions", "assets.filled", "dbt.cli.main"):
        import_module(module)


def check_range(first: date, last: date) -> None:
    latest = trade_calendar.today() + timedelta(trade_calendar.DAYS_AHEAD)
    if last < first:
        raise FlexrampError(f"--to {last} is before --date {first}")
    if first < trade_calendar.FIRST_TRADE_DATE or last > latest:
        raise FlexrampError(f"trade dates run from {trade_calendar.FIRST_TRADE_DATE} to {latest}")


def stages_run_by(home: Home, job: str, day: date) -> tuple[str, ...]:
    """A stage's job brings the earlier ones up to date too, unless it settles a date that has no market."""
    return (job,) if job == "settle" and not _has_real_time(home, day) else STAGES[: STAGES.index(job) + 1]


def stages_before_publishing(home: Home, first: date, last: date) -> list[tuple[str, date, date]]:
    """Each stage that `all` runs, with its first and last trade date."""
    runs = []
    for stages, group in groupby(trade_calendar.days(first, last), lambda day: _furthest_stages(home, day)):
        days = list(group)
        runs += [(stage, days[0], days[-1]) for stage in stages]
    return runs


def _real_time(home: Home, first: date, last: date) -> None:
    if last > trade_calendar.today():
        raise FlexrampError(f"the real-time market cannot run for {last}, which has not begun")
    _execute(home, "real_time_day", str(first), str(last))
    _execute(home, "real_time", f"{first}-00:00", f"{last}-23:00")


def _has_network(home: Home) -> bool:
    return (home.tables / "buses").exists()


def _has_real_time(home: Home, day: date) -> bool:
    """It has real-time forecasts, or the user has run real time on its day-ahead ones."""
    from flexramp.store import Store
    from flexramp.tables.forecasts import FORECASTS
    from flexramp.tables.market_results import REAL_TIME

    store = Store(home)
    has_run = store.path(REAL_TIME["market_runs"], trade_calendar.hour_keys(day)[0]).exists()
    return _has_network(home) and (has_run or "rtd_binding" in store.read(FORECASTS, day)["run"].to_pylist())


def _furthest_stages(home: Home, day: date) -> tuple[str, ...]:
    if _has_real_time(home, day):
        return ("settle",)
    earlier = "day-ahead" if _has_network(home) else "requirements"
    if not (home.tables / "bill_determinants" / f"{day}.parquet").exists():
        return (earlier,)
    # A user's own determinants need no other stage, but what one has left is published, so must be up to date.
    for stage, table in (("day-ahead", "day_ahead_awards"), ("requirements", "requirements")):
        if (home.tables / table / f"{day}.parquet").exists():
            return (stage, "settle")
    return ("settle",)


def _execute(home: Home, job: str, first: str, last: str) -> None:
    from assets.resources import HomeResource  # Switches usage statistics off first.
    from orchestration import jobs
    from orchestration.event_log import open_instance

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
                tags=jobs.range_tags(first, last),
                run_config=jobs.QUIET,
                raise_on_error=False,
            )
        )
    for event in result.get_step_failure_events():
        raise FlexrampError(jobs.step_failure(event, result.run_id))
    if not result.success:
        raise FlexrampError(f"the run stopped early; `flexramp ui` shows run {result.run_id[:8]}")
