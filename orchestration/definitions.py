"""Everything that Dagster loads."""

import dagster as dg

from assets.value.definitions import REQUESTS
from orchestration import jobs, schedules, sensors
from orchestration.upkeep import definitions as upkeep
from orchestration.upkeep import late_forecast

_stages = jobs.definitions()
defs = dg.Definitions.merge(
    _stages,
    upkeep.defs,
    dg.Definitions(
        assets=[REQUESTS],
        jobs=[sensors.ingest_inbox],
        schedules=schedules.SCHEDULES,
        sensors=[sensors.inbox, sensors.stale_requirements, late_forecast.sensor(_stages.jobs or ())],
    ),
)
