"""One job per stage. Each includes what is upstream, and skips partitions that are up to date."""

import dagster as dg

from assets.requirements import definitions as requirements

ASSETS = requirements.ASSETS

JOBS = {
    "requirements": dg.define_asset_job(
        "requirements",
        dg.AssetSelection.assets(*requirements.ASSETS),
        description="Flexible ramp and imbalance reserve requirements, with their demand curves.",
    ),
}
