"""One job per stage. Each includes what is upstream, and skips partitions that are up to date."""

from importlib import import_module

import dagster as dg

from assets.resources import HomeResource

# Each job's packages in `assets`, and its description. A job has one kind of partition, so the real-time market's
# daily upstream is a job of its own.
_JOBS = {
    "requirements": (("requirements",), "Flexible ramp and imbalance reserve requirements, with their demand curves."),
    "day_ahead": (("requirements", "day_ahead"), "Bid validation and the four passes of the day-ahead market."),
    "real_time_day": (
        ("requirements", "day_ahead", "real_time"),
        "All that a trade date's real-time hours need: the day-ahead market and the real-time bids.",
    ),
    "real_time": (("real_time",), "Each hour's sufficiency tests and STUC, FMM and RTD runs. Run real_time_day first."),
    "settle": (
        ("settlement",),
        "Market quality and the charge codes. Run real_time first, or ingest bill determinants.",
    ),
    "publish": (
        ("publish",),
        "The reports of whichever stages have run, and their files. It refuses a stage that is stale.",
    ),
    "backtest": (
        ("backtest",),
        "Every method's requirements against the realised errors. The scores are those of the run's range.",
    ),
    "what_if": (
        ("scenarios",),
        "In a scenario's home, its results beside the base's. `flexramp what-if` makes such a home.",
    ),
}
QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}  # The steps report their own progress.


def range_tags(first: str, last: str) -> dict[str, str]:
    return {"dagster/asset_partition_range_start": first, "dagster/asset_partition_range_end": last}


def step_failure(event: dg.DagsterEvent, run_id: str) -> str:
    """Why a step failed, for the user."""
    failure = event.step_failure_data
    if failure.user_failure_data and failure.user_failure_data.description:
        return failure.user_failure_data.description
    error = failure.error and (failure.error.cause or failure.error)
    cause = error.message.strip() if error else "no cause given"
    return f"{event.step_key} failed: {cause} (`flexramp ui` shows run {run_id[:8]} in full)"


def _assets(job: str) -> list[dg.AssetsDefinition]:
    group = "HOURLY_ASSETS" if job == "real_time" else "ASSETS"
    return [
        asset for package in _JOBS[job][0] for asset in getattr(import_module(f"assets.{package}.definitions"), group)
    ]


def definitions(*names: str) -> dg.Definitions:
    """Of the named jobs, or of all. Only their own assets are imported, which saves a short run seconds."""
    assets = {name: _assets(name) for name in names or _JOBS}
    return dg.Definitions(
        assets=list({id(asset): asset for own in assets.values() for asset in own}.values()),
        jobs=[
            dg.define_asset_job(name, dg.AssetSelection.assets(*own), description=_JOBS[name][1])
            for name, own in assets.items()
        ],
        resources={"home": HomeResource()},
        # Imports cost seconds, so a run's steps share one process.
        executor=dg.in_process_executor,
    )
