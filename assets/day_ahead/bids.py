"""The Master File's derived values and the clean bids, built by dbt."""

from collections.abc import Iterator
from datetime import date

import pyarrow as pa

from assets.dbt import database
from assets.steps import Built, Step, View
from flexramp.settings import Settings
from flexramp.storage.spans import Condition, Span
from flexramp.tables import bids, master_file, network, resources
from flexramp.tables.forecasts import BAAS
from flexramp.vocabulary import trade_calendar
from solvers.frames.market.references import check_references

REFERENCE = (*resources.INPUTS, network.BUSES, bids.STANDING_BIDS, BAAS)
_TABLES = (
    master_file.MASTER_FILE,
    master_file.CERTIFIED_CAPACITIES,
    master_file.IMBALANCE_HUBS,
    bids.CLEAN_BIDS,
    bids.BID_CHANGES,
)
SETTINGS = ("bids", "network.host_baa")
REGISTERED = (*network.INPUTS, *resources.INPUTS, bids.ENERGY_LIMITS)


def parameters(settings: Settings, dates: list[date]) -> dict[str, pa.Table]:
    hours = [
        {"trade_date": day, "interval_start": trade_calendar.hour_start(hour)}
        for day in dates
        for hour in trade_calendar.hour_keys(day)
    ]
    given = {"trade_dates": pa.table({"trade_date": dates}), "hours": pa.Table.from_pylist(hours)}
    if declared := settings.among(*SETTINGS):
        given["bid_settings"] = pa.Table.from_pylist([declared])
    return given


def _spans(day: date) -> list[Span]:
    """The network is read only to check that what the bids and the Master File name is there."""
    day_ahead = (Condition.among("market", "dam"),)
    submitted = [Span.on(table, day, where=day_ahead) for table in (bids.BIDS, bids.STANDING_BIDS)]
    return [*submitted, *(Span.on(table, day) for table in (*REGISTERED, BAAS))]


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    check_references({table.name: view.store.frame(table) for table in REGISTERED})
    sources = dict.fromkeys((bids.BIDS, *REFERENCE))
    with database.build_from(view, _TABLES, sources, parameters(view.settings, dates)) as built:
        yield from built.days(_TABLES, dates)


BIDS = Step(
    "bid_validation",
    _TABLES,
    inputs=lambda workspace, table, day: _spans(day),
    sections=lambda table: SETTINGS,
    build=_build,
)
