"""Everything that Dagster loads."""

import dagster as dg

from orchestration import jobs, schedules, sensors

defs = dg.Definitions.merge(
    jobs.definitions(),
    dg.Definitions(
        jobs=[sensors.ingest_inbox], schedules=schedules.SCHEDULES, sensors=[sensors.inbox, sensors.stale_requirements]
    ),
)
