"""Everything that Dagster loads."""

import dagster as dg

from assets.resources import HomeResource
from orchestration import jobs, schedules, sensors

defs = dg.Definitions(
    assets=jobs.ASSETS,
    jobs=[*jobs.JOBS.values(), sensors.ingest_inbox],
    schedules=schedules.SCHEDULES,
    sensors=[sensors.inbox, sensors.stale_requirements],
    resources={"home": HomeResource()},
    # Imports cost seconds, so a run's steps share one process.
    executor=dg.in_process_executor,
)
