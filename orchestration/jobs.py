"""The stages' jobs. Each brings what is upstream up to date, and skips partitions that already are."""

from importlib import import_module

import dagster as dg

from assets.declare import PLANNED_TAG
from assets.resources import HomeResource
from flexramp.stages import JOBS, with_included

# Where each job's own assets are.
_ASSETS = {
    "requirements": ("requirements", "ASSETS"),
    "day_ahead": ("day_ahead", "ASSETS"),
    "real_time_day": ("real_time", "ASSETS"),
    "real_time": ("real_time", "HOURLY_ASSETS"),
    "sufficiency": ("sufficiency", "ASSETS"),
    "settle": ("settlement", "ASSETS"),
    "publish": ("publish", "ASSETS"),
    "backtest": ("backtest", "ASSETS"),
    "what_if": ("scenarios", "ASSETS"),
    "value": ("value", "ASSETS"),
    "compare": ("comparison", "ASSETS"),
    "seam_reports": ("chunks", "ASSETS"),
}
QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}  # The steps report their own progress.


def range_tags(first: str, last: str) -> dict[str, str]:
    """Of a run that `flexramp run` starts."""
    return {
        "dagster/asset_partition_range_start": first,
        "dagster/asset_partition_range_end": last,
        PLANNED_TAG: "true",
    }


def step_failure(event: dg.DagsterEvent, run_id: str) -> str:
    """Why a step failed, for the user."""
    failure = event.step_failure_data
    if failure.user_failure_data and failure.user_failure_data.description:
        return failure.user_failure_data.description
    if failure.error and failure.error.cls_name == dg.DagsterExecutionInterruptedError.__name__:
        return f"{event.step_key} was interrupted"
    error = failure.error and (failure.error.cause or failure.error)
    cause = error.message.strip() if error else "no cause given"
    return f"{event.step_key} failed: {cause} (`flexramp ui` shows run {run_id[:8]} in full)"


def _assets(job: str) -> list[dg.AssetsDefinition]:
    places = map(_ASSETS.__getitem__, with_included(job))
    return [
        asset for package, name in places for asset in getattr(import_module(f"assets.{package}.definitions"), name)
    ]


def definitions(*names: str) -> dg.Definitions:
    """Of the named jobs, or of all. Only their own assets are imported, which saves a short run seconds."""
    assets = {name: _assets(name) for name in names or JOBS}
    return dg.Definitions(
        assets=list({id(asset): asset for own in assets.values() for asset in own}.values()),
        jobs=[
            dg.define_asset_job(name, dg.AssetSelection.assets(*own), description=JOBS[name].description)
            for name, own in assets.items()
        ],
        resources={"home": HomeResource()},
        # Imports cost seconds, so a run's steps share one process.
        executor=dg.in_process_executor,
    )
