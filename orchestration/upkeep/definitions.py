"""Upkeep, as Dagster loads it."""

import dagster as dg

from orchestration.upkeep import downloads

defs = dg.Definitions(jobs=[downloads.fetch_oasis], schedules=[downloads.oasis_downloads])
