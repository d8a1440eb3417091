"""Upkeep, as Dagster loads it."""

import dagster as dg

from orchestration.upkeep import downloads, pruning, watch

defs = dg.Definitions(
    assets=[watch.freshness],
    jobs=[downloads.fetch_oasis, pruning.prune_history, watch.check_freshness],
    schedules=[downloads.oasis_downloads, pruning.weekly_prune, watch.freshness_checks],
    sensors=[watch.failure_alerts, watch.killed_runs],
)
