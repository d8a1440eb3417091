"""The Master File's derived values and the clean bids, built by dbt."""

from collections.abc import Iterator
from datetime import date

import pandas as pd
import pyarrow as pa

from assets.dbt import database
from assets.market.references import check_references
from assets.steps import Day, Step, Workspace
from flexramp import trade_calendar
from flexramp.lineage import Span
from flexramp.settings import Settings
from flexramp.tables import bids, network, resources
from flexramp.tables.forecasts import BAAS

REFERENCE = (*resources.INPUTS, network.BUSES, bids.STANDING_BIDS, BAAS)
_TABLES = (
    resources.MASTER_FILE,
    resources.CERTIFIED_CAPACITIES,
    resources.IMBALANCE_HUBS,
    bids.CLEAN_BIDS,
    bids.BID_CHANGES,
)
REGISTERED = (*network.INPUTS, *resources.INPUTS, bids.ENERGY_LIMITS)


def parameters(settings: Settings, dates: list[date]) -> dict[str, pa.Table]:
    hours = pd.concat(
        pd.DataFrame({"trade_date": day, "interval_start": trade_calendar.intervals(day, 60)}) for day in dates
    )
    return {
        "trade_dates": pa.table({"trade_date": dates}),
        "hours": pa.Table.from_pandas(hours, preserve_index=False),
        "bid_settings": pa.Table.from_pylist([settings.bids.model_dump() | {"host_baa": settings.network.host_baa}]),
    }


def _build(workspace: Workspace, dates: list[date]) -> Iterator[Day]:
    check_references({table.name: workspace.store.frame(table) for table in REGISTERED})
    sources = {bids.BIDS: set(map(str, dates))} | dict.fromkeys(REFERENCE)
    with database.build(workspace.home, _TABLES, sources, parameters(workspace.settings, dates)) as built:
        yield from built.days(_TABLES, dates)


BIDS = Step(
    "bid_validation",
    _TABLES,
    inputs=lambda workspace, table, day: [Span(bids.BIDS, day), *map(Span, REFERENCE)],
    sections=lambda table: ("bids", "network"),
    build=_build,
)
