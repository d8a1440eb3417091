"""Running again what the schedules started before tomorrow's forecast had come."""

import json
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

import dagster as dg

from assets.resources import HomeResource
from flexramp.storage.store import Store
from flexramp.upkeep.gaps import awaited_forecasts
from flexramp.vocabulary.trade_calendar import PACIFIC
from orchestration.schedules import AFTER_THE_FORECAST


def sensor(jobs: Iterable[Any]) -> dg.SensorDefinition:
    """`jobs` are the stages'. A sensor that starts several needs their definitions, and not only their names."""
    names = {following.job for following in AFTER_THE_FORECAST}

    @dg.sensor(
        jobs=[job for job in jobs if job.name in names],
        default_status=dg.DefaultSensorStatus.RUNNING,
        minimum_interval_seconds=60,
    )
    def late_forecast(context: dg.SensorEvaluationContext, home: HomeResource) -> list[dg.RunRequest]:
        """When tomorrow's forecast comes, repeats each schedule that needs it, is on, and has had its turn today."""
        store, now = Store(home.open()), _now()
        tomorrow = now.date() + timedelta(1)
        awaited = awaited_forecasts(store, tomorrow)
        awaited_before = json.loads(context.cursor or "{}").get(str(tomorrow), 0)
        context.update_cursor(json.dumps({str(tomorrow): len(awaited)}))
        if len(awaited) >= awaited_before or any(series.quantity == "demand" for series in awaited):
            return []
        switched_on = {state.instigator_name for state in context.instance.all_instigator_state() if state.is_running}
        return [
            dg.RunRequest(job_name=following.job, partition_key=str(tomorrow))
            for following in AFTER_THE_FORECAST
            if following.name in switched_on and following.start <= now.time() and following.has_inputs(store, tomorrow)
        ]

    return late_forecast


def _now() -> datetime:
    return datetime.now(PACIFIC)
