"""The stage as assets: the reports' tables, then their files."""

from collections.abc import Iterator
from typing import Any

import dagster as dg

from assets import pipeline
from assets.dbt.specs import model_specs
from assets.declare import catch_up, step_assets
from assets.partitions import TRADE_DATES, partitions_of
from assets.publish.reports import PUBLISH, write_files
from assets.resources import HomeResource
from assets.steps import Workspace
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import trade_date_of

_EXTRACTS = dg.AssetSpec(
    "extracts",
    description="Each report as zipped CSV and XML, by audience, with a manifest.",
    deps=[table.name for table in PUBLISH.tables],
    partitions_def=TRADE_DATES,
    group_name="publish",
    kinds={"python", "csv"},
)


@dg.multi_asset(specs=[_EXTRACTS], backfill_policy=dg.BackfillPolicy.single_run())
def extracts(context: dg.AssetExecutionContext, home: HomeResource) -> Iterator[Any]:
    try:
        workspace = Workspace.of(home.open())
        dates = partitions_of(context, False)
        if not dates:
            raise FlexrampError("the extracts are partitioned; choose a trade date or a range of them")
        earlier = pipeline.tasks_before(workspace, PUBLISH, list(dates))
        yield from catch_up(context, workspace, [*earlier, (PUBLISH, list(dates))])
        for partition, key in dates.items():
            written = write_files(workspace, trade_date_of(partition))
            folder = dg.MetadataValue.path(workspace.home.extracts / str(partition))
            context.add_asset_metadata({"files": len(written), "path": folder}, partition_key=key)
    except (FlexrampError, OSError) as error:
        raise dg.Failure(str(error), allow_retries=False) from error
    yield dg.MaterializeResult(asset_key=_EXTRACTS.key)


ASSETS = [step_assets(PUBLISH, "publish", model_specs(PUBLISH.tables)), extracts]
