"""Clearing each trade date, from the final state of the one before."""

import logging
from collections.abc import Iterator
from datetime import date, timedelta

from assets.day_ahead.bids import REGISTERED
from assets.day_ahead.case import TradeDay
from assets.market.references import Frames
from assets.market.results import Results, hub_factors, warn
from assets.steps import Day, Step, Workspace
from flexramp.lineage import Span
from flexramp.tables import bids, requirements, resources
from flexramp.tables.forecasts import BAAS, FORECASTS
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.real_time import BASE_SCHEDULES
from flexramp.tables.samples import AREA_MEMBERS
from solvers.market.day_ahead import day_ahead

log = logging.getLogger("flexramp")
_DERIVED = (
    resources.MASTER_FILE,
    resources.CERTIFIED_CAPACITIES,
    resources.IMBALANCE_HUBS,
    bids.CLEAN_BIDS,
    AREA_MEMBERS,
    requirements.REQUIREMENTS,
    requirements.ALLOCATION_FACTORS,
    requirements.DEMAND_CURVES,
)
READS = (*_DERIVED, *REGISTERED, BAAS, bids.RESOURCE_FORECASTS, bids.RESERVE_REQUIREMENTS, FORECASTS, BASE_SCHEDULES)


def _spans(workspace: Workspace, day: date) -> list[Span]:
    last = day + timedelta(workspace.settings.day_ahead.ruc_hours // 24 - 1)
    spans = [Span(table, day, last if table is FORECASTS else day) for table in READS]
    return [*spans, Span(DAY_AHEAD["commitments"], day - timedelta(1), carried=True)]


def read(workspace: Workspace, day: date) -> Frames:
    return workspace.frames(_spans(workspace, day))


def _build(workspace: Workspace, dates: list[date]) -> Iterator[Day]:
    for day in dates:
        frames = read(workspace, day)
        if not (frames["forecasts"]["run"] == "dam").any() and len(frames["base_schedules"]):
            log.info("%s has base schedules and no dam forecast, so it has no day-ahead market", day)
            yield day, {table: table.arrow.empty_table() for table in DAY_AHEAD.values()}
            continue
        trade_day = TradeDay(frames, day, workspace.settings)
        results = Results(DAY_AHEAD, day, hub_factors(frames, trade_day.system))
        warn(day, trade_day.system.notices)
        start_up_costs = None
        for run in day_ahead(trade_day.case(), trade_day.outlook(), workspace.settings):
            results.add(run, trade_day.starts, start_up_costs)
            if run.name == "ifm":
                start_up_costs = dict(zip(run.case.unit_index, run.solution.costs["start_up"], strict=True))
        yield day, results.frames()


MARKET = Step(
    "day_ahead_market",
    tuple(DAY_AHEAD.values()),
    inputs=lambda workspace, table, day: _spans(workspace, day),
    sections=lambda table: ("reserve", "network", "bids", "day_ahead", "penalties"),
    build=_build,
    needs=_DERIVED,
    sequential=True,
)
