"""When each stage runs, in Pacific time. Each is off until it is switched on."""

from collections.abc import Callable
from datetime import date, timedelta

import dagster as dg

from assets.partitions import dagster_key
from assets.resources import HomeResource
from flexramp.stages import plan
from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from flexramp.vocabulary.trade_calendar import PACIFIC, ZONE, hour_key, trade_date_of

HasInputs = Callable[[Store, date], bool]


def _daily(name: str, job: str, cron: str, days_ahead: int, description: str) -> dg.ScheduleDefinition:
    @dg.schedule(name=name, job_name=job, cron_schedule=cron, execution_timezone=ZONE, description=description)
    def schedule(context: dg.ScheduleEvaluationContext) -> dg.RunRequest:
        return dg.RunRequest(partition_key=str(_today(context) + timedelta(days_ahead)))

    return schedule


def _daily_if(
    name: str, job: str, cron: str, days_ahead: tuple[int, ...], has_inputs: HasInputs, description: str
) -> dg.ScheduleDefinition:
    """A home that does not use the stage has nothing to run, and no failure to raise."""

    @dg.schedule(name=name, job_name=job, cron_schedule=cron, execution_timezone=ZONE, description=description)
    def schedule(context: dg.ScheduleEvaluationContext, home: HomeResource) -> list[dg.RunRequest] | dg.SkipReason:
        store, days = Store(home.open()), [_today(context) + timedelta(ahead) for ahead in days_ahead]
        requests = [dg.RunRequest(run_key=str(day), partition_key=str(day)) for day in days if has_inputs(store, day)]
        return requests or dg.SkipReason(f"The home has no inputs for {job} on {' or '.join(map(str, days))}.")

    return schedule


def _today(context: dg.ScheduleEvaluationContext) -> date:
    return context.scheduled_execution_time.astimezone(PACIFIC).date()


def _has_bills(store: Store, day: date) -> bool:
    return plan.has_real_time(store, day) or plan.has_determinants(store, day)


def _has_reports(store: Store, day: date) -> bool:
    return str(day) in store.partitions(FORECASTS) or plan.has_determinants(store, day)


# In UTC, so that the hour which the clocks repeat has a run of its own.
@dg.schedule(job_name="real_time", cron_schedule="10 * * * *", execution_timezone="UTC")
def real_time_hours(context: dg.ScheduleEvaluationContext, home: HomeResource) -> dg.RunRequest | dg.SkipReason:
    """The hour that has just ended, once its binding forecasts have had ten minutes to come in."""
    hour = hour_key(context.scheduled_execution_time - timedelta(hours=1))
    if not plan.has_real_time(Store(home.open()), trade_date_of(hour)):
        return dg.SkipReason(f"The home has no network, or no rtd_binding forecasts for {trade_date_of(hour)}.")
    return dg.RunRequest(partition_key=dagster_key(hour))


SCHEDULES = [
    # FRPRE-BRQ014 and 025
    _daily("ramp_models", "requirements", "5 0 * * *", 0, "Rolls the window once a trade day has ended."),
    # DAME-BRQ-02140
    _daily("reserve_models", "requirements", "30 5 * * *", 1, "Tomorrow's reserve models, due by 06:00."),
    # DAME-BRQ-02310 and 02340
    _daily(
        "reserve_curves", "requirements", "15 9 * * *", 1, "Tomorrow's curves from the 09:00 forecast, due by 10:00."
    ),
    _daily_if(
        "day_ahead_after_bids",
        "day_ahead",
        "5 10 * * *",
        (1,),
        lambda store, day: plan.has_network(store),
        "Tomorrow's day-ahead market, once bids have closed at 10:00.",
    ),
    real_time_hours,
    # Yesterday's last hours look eight hours ahead, so their inputs are whole only after 08:00.
    _daily_if("daily_settlement", "settle", "30 9 * * *", (-1,), _has_bills, "Yesterday's bills."),
    _daily_if(
        "daily_publication",
        "publish",
        "0 13 * * *",
        (-1, 1),
        _has_reports,
        "Yesterday's reports with its bills, and tomorrow's day-ahead results.",
    ),
]
