"""Telling a run that was killed before it started from one that is only slow to. Neither holds a lock yet."""

from datetime import UTC, datetime, timedelta

import dagster as dg

BEFORE_THE_START = (dg.DagsterRunStatus.NOT_STARTED, dg.DagsterRunStatus.STARTING)
LONGEST_START = timedelta(minutes=3)  # Dagster's own default. Imports take a few seconds.


def has_failed_to_start(record: dg.RunRecord) -> bool:
    """Counted from its last change of status, so time in the queue is left out."""
    waited = datetime.now(UTC) - record.update_timestamp
    return record.dagster_run.status in BEFORE_THE_START and waited >= LONGEST_START
