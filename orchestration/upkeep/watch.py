"""Raising what is late or has failed, in Dagster's UI and as alerts."""

from collections.abc import Iterator
from datetime import UTC, datetime

import dagster as dg

from assets.resources import HomeResource
from flexramp.storage.store import Store
from flexramp.upkeep.alerts import raise_alert
from flexramp.upkeep.deadlines import DEADLINES
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import ZONE
from flexramp.vocabulary.words import spans
from orchestration.instance import on_cluster
from orchestration.starting import BEFORE_THE_START, has_failed_to_start
from orchestration.upkeep.downloads import AWAITED_TAG
from orchestration.upkeep.runs import cause_of, dates_of, is_abandoned

_Status = dg.DagsterRunStatus


# An asset of their own, since checks on the tables would also run in every backfill of those.
@dg.asset(
    deps=["forecasts", "polynomials", "requirements", "demand_curves"],
    group_name="upkeep",
    description="Whether inputs and results were there when they fell due.",
    output_required=False,
    check_specs=[
        dg.AssetCheckSpec(d.name, asset="freshness", description=f"{d.description} Due by {d.due:%H:%M} Pacific.")
        for d in DEADLINES
    ],
)
def freshness(home: HomeResource) -> Iterator[dg.Output[None] | dg.AssetCheckResult]:
    store, now = Store(home.open()), datetime.now(UTC)
    yield dg.Output(None)
    for deadline in DEADLINES:
        day = deadline.trade_date(now)
        try:
            lack = deadline.lack(store, day)
        except FlexrampError as error:
            lack = str(error)
        if lack:
            raise_alert(store.home, f"{deadline.name} late", str(day), f"due by {deadline.due:%H:%M}, but {lack}")
        yield dg.AssetCheckResult(
            check_name=deadline.name, passed=not lack, description=lack or None, metadata={"trade_date": str(day)}
        )


check_freshness = dg.define_asset_job("check_freshness", [freshness], description="Raises an alert for what is late.")

freshness_checks = dg.ScheduleDefinition(
    name="freshness_checks",
    job=check_freshness,
    cron_schedule=sorted({f"{d.due.minute} {d.due.hour} * * *" for d in DEADLINES}),
    execution_timezone=ZONE,
    description="Runs the freshness checks at each due time.",
)


# The runs of `flexramp run` belong to no code location.
@dg.run_failure_sensor(monitor_all_code_locations=True, default_status=dg.DefaultSensorStatus.RUNNING)
def failure_alerts(context: dg.RunFailureSensorContext, home: HomeResource) -> None:
    """Raises an alert for each run that fails."""
    run = context.dagster_run
    subject, dates = f"{run.job_name} run {run.run_id[:8]} failed", spans(dates_of(run))
    if AWAITED_TAG in run.tags:  # It is tried every few minutes, and one alert a day is enough.
        subject, dates = "fetching the day-ahead forecast failed", run.tags[AWAITED_TAG]
    raise_alert(home.open(), subject, dates, cause_of(context.instance, run))


@dg.sensor(default_status=dg.DefaultSensorStatus.RUNNING, minimum_interval_seconds=60)
def killed_runs(context: dg.SensorEvaluationContext, home: HomeResource) -> dg.SkipReason:
    """Ends each run whose process was killed. Dagster would keep its place in the queue for ever."""
    opened, instance = home.open(), context.instance
    if on_cluster(opened.dagster):
        from orchestration.cluster.launcher import launcher_of

        launcher_of(instance).end_abandoned_runs()
        return dg.SkipReason("A cluster's workers resume the runs that were lost.")
    # A run takes its lock only once it has started.
    underway = instance.get_run_records(dg.RunsFilter(statuses=[*BEFORE_THE_START, _Status.STARTED, _Status.CANCELING]))
    abandoned = [
        record.dagster_run
        for record in underway
        if (record.dagster_run.status not in BEFORE_THE_START or has_failed_to_start(record))
        and is_abandoned(opened, instance, record)
    ]
    for run in abandoned:
        if run.run_id not in (context.cursor or ""):
            continue  # Look twice: a run also lets go of its lock just before it ends.
        if run.status == _Status.CANCELING:
            instance.report_run_canceled(run, "its process was killed while it was being cancelled")
        else:
            when = " before it started" if run.status in BEFORE_THE_START else ""
            instance.report_run_failed(run, f"its process was killed{when}")
    context.update_cursor(" ".join(run.run_id for run in abandoned))
    return dg.SkipReason(f"{len(abandoned)} of {len(underway)} unfinished runs have no process.")
