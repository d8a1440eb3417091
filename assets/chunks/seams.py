"""The report on each seam: the warm-up's final state beside that of the stored day before."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

import pandas as pd

from assets.day_ahead.bids import REGISTERED
from assets.steps import Built, Outcome, Step, View, Workspace, refresh
from flexramp.stages.seams import MARKETS, OrderedMarket, seam_dates
from flexramp.storage.base import Partition
from flexramp.storage.spans import Condition, Span
from flexramp.tables import bids, master_file, resources
from flexramp.tables.forecasts import BAAS
from flexramp.tables.seams import SEAMS
from solvers.frames import seams

_OF_UNITS = (*REGISTERED, BAAS, master_file.MASTER_FILE, master_file.CERTIFIED_CAPACITIES, master_file.IMBALANCE_HUBS)
READS = (*_OF_UNITS, *(table for market in MARKETS for table in (market.warm_ups, market.commitments)))
_DAYS_FOLLOWED = 7  # After the seam, to see whether a minimum time is kept.
_TIMES = {
    resources.RESOURCES: ["min_up_minutes", "min_down_minutes", "start_up_minutes"],
    resources.START_UP_COSTS: ["start_up_minutes"],
    resources.TRANSITIONS: ["transition_minutes"],
}


def _of_units(day: date) -> list[Span]:
    return [Span.on(table, day) for table in _OF_UNITS]


def _schedule(view: View, market: OrderedMarket, day: date) -> Span:
    """From the last interval before the seam, for as long as the longest minimum, start-up or transition time."""
    frames = view.frames([Span.on(table, day) for table in _TIMES])
    times = (frames[table.name][columns].fillna(0.0).to_numpy(float) for table, columns in _TIMES.items())
    longest = max(minutes.max(initial=0.0) for minutes in times)
    last = day + timedelta(min(int(longest // (23 * 60)), _DAYS_FOLLOWED - 1))  # The shortest day has 23 hours.
    ends = market.partitions(day - timedelta(1))[-1], market.partitions(last)[-1]
    return Span(market.commitments, *ends, where=(Condition.among("market_run", market.market_run),))


def _warmed_up(view: View, day: date) -> list[OrderedMarket]:
    return [market for market in MARKETS if view.store.holds(market.warm_ups, day)]


def _spans(view: View, day: date) -> list[Span]:
    """It describes the days as they stand, so only a change in their rows makes it stale."""
    spans = [*_of_units(day), *(Span(market.warm_ups, day) for market in MARKETS)]
    spans += [_schedule(view, market, day) for market in _warmed_up(view, day)]
    return [Span(span.table, span.first, span.last, True, span.where) for span in spans]


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    for day in dates:
        frames = view.frames(_of_units(day)) | {bids.CLEAN_BIDS.name: bids.CLEAN_BIDS.empty.to_pandas()}
        units = seams.units_of(frames, day, view.settings)
        rows: list[dict[str, Any]] = []
        for market in _warmed_up(view, day):
            schedule = view.frames([_schedule(view, market, day)])[market.commitments.name]
            notice = view.settings.day_ahead.start_notice_minutes if market.market_run == "ifm" else None
            warm_up = view.store.frame(market.warm_ups, day)
            rows += seams.compare(units, warm_up, schedule, day, market.minutes, notice)
        yield day, {SEAMS: pd.DataFrame(rows)}


SEAM_REPORT = Step(
    "seam_report",
    (SEAMS,),
    inputs=lambda workspace, table, day: _spans(workspace, day),
    sections=lambda table: ("network", "bids", "penalties", "day_ahead.start_notice_minutes"),
    build=_build,
)


def refresh_seams(workspace: Workspace, dates: list[Partition]) -> Outcome:
    """Other dates have no partition."""
    seams_among_them = [day for day in seam_dates(workspace.store) if day in dates]
    return refresh(SEAM_REPORT, workspace, seams_among_them) if seams_among_them else Outcome()
