"""Everything that Dagster loads."""

import dagster as dg

from assets.value.definitions import REQUESTS
from orchestration import jobs, schedules, sensors
from orchestration.upkeep import definitions as upkeep
from orchestration.upkeep import late_forecast


def _everything() -> dg.Definitions:
    """Dagster refuses a module that holds more than one Definitions."""
    stages = jobs.definitions()
    unattended = dg.Definitions(
        assets=[REQUESTS],
        jobs=[sensors.ingest_inbox],
        schedules=schedules.SCHEDULES,
        sensors=[sensors.inbox, sensors.stale_requirements, late_forecast.sensor(stages.jobs or ())],
    )
    return dg.Definitions.merge(stages, upkeep.defs, unattended)


defs = _everything()
