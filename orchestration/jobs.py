"""One job per stage. Each includes what is upstream, and skips partitions that are up to date."""

import dagster as dg

from assets.day_ahead import definitions as day_ahead
from assets.requirements import definitions as requirements

ASSETS = [*requirements.ASSETS, *day_ahead.ASSETS]

JOBS = {
    "requirements": dg.define_asset_job(
        "requirements",
        dg.AssetSelection.assets(*requirements.ASSETS),
        description="Flexible ramp and imbalance reserve requirements, with their demand curves.",
    ),
    "day_ahead": dg.define_asset_job(
        "day_ahead",
        dg.AssetSelection.assets(*requirements.ASSETS, *day_ahead.ASSETS),
        description="Bid validation and the four passes of the day-ahead market.",
    ),
}
