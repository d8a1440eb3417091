"""Market quality: bill determinants from the markets' results, built by dbt."""

from collections.abc import Iterator
from datetime import date, timedelta

from assets.dbt import database, project
from assets.settlement.parameters import parameters
from assets.steps import Day, Step, Workspace
from flexramp import trade_calendar
from flexramp.errors import FlexrampError
from flexramp.lineage import Lineage, Span
from flexramp.tables.market_results import DAY_AHEAD, REAL_TIME
from flexramp.tables.real_time import BASE_SCHEDULES
from flexramp.tables.settlement import QUALITY

_DAYS_AT_ONCE = 7
_FAULTS = "int_market_quality_faults"
# A day's first hour moves from the last hour of the day before.
_FROM_THE_DAY_BEFORE = (DAY_AHEAD["awards"], BASE_SCHEDULES)


def _spans(day: date) -> list[Span]:
    hours = trade_calendar.hour_keys(day)
    own = [Span(t, hours[0], hours[-1]) if t.hourly else Span(t, day) for t in project.stored_sources(QUALITY)]
    return own + [Span(table, day - timedelta(1), carried=True) for table in _FROM_THE_DAY_BEFORE]


def _has_market(workspace: Workspace, lineage: Lineage, day: date) -> bool:
    awards, hours = REAL_TIME["awards"], trade_calendar.hour_keys(day)
    stored = [hour for hour in hours if workspace.store.provenance(awards, hour)]
    if stored and (stored != hours or any(lineage.is_stale(awards, hour) for hour in hours)):
        raise FlexrampError(
            f"the real-time market for {day} is incomplete or stale; run `flexramp run real-time --date {day}` first"
        )
    return bool(stored)


def _build(workspace: Workspace, dates: list[date]) -> Iterator[Day]:
    lineage = Lineage(workspace.store, workspace.settings)
    cleared = [day for day in dates if _has_market(workspace, lineage, day)]
    for day in (day for day in dates if day not in cleared):
        yield day, {table: table.arrow.empty_table() for table in QUALITY}
    for first in range(0, len(cleared), _DAYS_AT_ONCE):
        days = cleared[first : first + _DAYS_AT_ONCE]
        sources = database.partitions_in(workspace.store, [span for day in days for span in _spans(day)])
        with database.build(workspace.home, QUALITY, sources, parameters(workspace.settings, days), _FAULTS) as built:
            yield from built.days(QUALITY, days)


MARKET_QUALITY = Step(
    "market_quality",
    QUALITY,
    inputs=lambda workspace, table, day: _spans(day),
    sections=lambda table: ("settlement", "network", "bids", "day_ahead"),
    build=_build,
)
