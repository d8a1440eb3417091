"""When each stage runs, in Pacific time. Each is off until it is switched on."""

from collections.abc import Callable
from datetime import date, time, timedelta
from typing import Any, NamedTuple

import dagster as dg

from assets.partitions import dagster_key
from assets.resources import HomeResource
from flexramp.stages import plan
from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from flexramp.vocabulary.trade_calendar import PACIFIC, ZONE, hour_key, trade_date_of

HasInputs = Callable[[Store, date], bool]


class Daily(NamedTuple):
    """A schedule that runs a job once a day. A home that does not use the stage has no inputs for it."""

    name: str
    job: str
    start: time
    has_inputs: HasInputs = lambda store, day: True

    @property
    def options(self) -> dict[str, Any]:
        cron = f"{self.start.minute} {self.start.hour} * * *"
        return {"name": self.name, "job_name": self.job, "cron_schedule": cron, "execution_timezone": ZONE}


def _always(daily: Daily, days_ahead: int, description: str) -> dg.ScheduleDefinition:
    @dg.schedule(**daily.options, description=description)
    def schedule(context: dg.ScheduleEvaluationContext) -> dg.RunRequest:
        return dg.RunRequest(partition_key=str(_today(context) + timedelta(days_ahead)))

    return schedule


def _with_inputs(daily: Daily, days_ahead: tuple[int, ...], description: str) -> dg.ScheduleDefinition:
    """A date with no inputs has nothing to run, and no failure to raise."""

    @dg.schedule(**daily.options, description=description)
    def schedule(context: dg.ScheduleEvaluationContext, home: HomeResource) -> list[dg.RunRequest] | dg.SkipReason:
        store, days = Store(home.open()), [_today(context) + timedelta(ahead) for ahead in days_ahead]
        keys = [str(day) for day in days if daily.has_inputs(store, day)]
        requests = [dg.RunRequest(run_key=key, partition_key=key) for key in keys]
        return requests or dg.SkipReason(f"The home has no inputs for {daily.job} on {' or '.join(map(str, days))}.")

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


_CURVES = Daily("reserve_curves", "requirements", time(9, 15))
_DAY_AHEAD = Daily("day_ahead_after_bids", "day_ahead", time(10, 5), lambda store, day: plan.has_network(store))
_PUBLICATION = Daily("daily_publication", "publish", time(13), _has_reports)
AFTER_THE_FORECAST = (_CURVES, _DAY_AHEAD, _PUBLICATION)  # They need tomorrow's, which may be late.

SCHEDULES = [
    # FRPRE-BRQ014 and 025
    _always(Daily("ramp_models", "requirements", time(0, 5)), 0, "Rolls the window once a trade day has ended."),
    # DAME-BRQ-02140
    _always(Daily("reserve_models", "requirements", time(5, 30)), 1, "Tomorrow's reserve models, due by 06:00."),
    # DAME-BRQ-02310 and 02340
    _always(_CURVES, 1, "Tomorrow's curves from the 09:00 forecast, due by 10:00."),
    _with_inputs(_DAY_AHEAD, (1,), "Tomorrow's day-ahead market, once bids have closed at 10:00."),
    real_time_hours,
    # Yesterday's last hours look eight hours ahead, so their inputs are whole only after 08:00.
    _with_inputs(Daily("daily_settlement", "settle", time(9, 30), _has_bills), (-1,), "Yesterday's bills."),
    _with_inputs(_PUBLICATION, (-1, 1), "Yesterday's reports with its bills, and tomorrow's day-ahead results."),
]
