"""Everything that Dagster loads."""

import dagster as dg

from assets.value.definitions import REQUESTS
from orchestration import jobs, schedules, sensors
from orchestration.upkeep import definitions as upkeep

defs = dg.Definitions.merge(
    jobs.definitions(),
    upkeep.defs,
    dg.Definitions(
        assets=[REQUESTS],
        jobs=[sensors.ingest_inbox],
        schedules=schedules.SCHEDULES,
        sensors=[sensors.inbox, sensors.stale_requirements],
    ),
)
