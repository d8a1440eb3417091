"""The advisory runs for D+2 and D+3, which follow a trade date's day-ahead market where a setting asks for them."""

from collections.abc import Iterator
from datetime import date, timedelta

from assets.day_ahead import market
from assets.steps import Built, Step, View, Workspace
from flexramp.storage.spans import Condition, Span
from flexramp.tables.advisory import ADVISORY
from flexramp.tables.bids import RESOURCE_FORECASTS
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.requirements import ADVISORY_REQUIREMENTS
from flexramp.vocabulary.terms import EARLY_RUNS
from solvers.frames.advisory import clear_later_days

_NEEDS = (DAY_AHEAD["commitments"], ADVISORY_REQUIREMENTS)
READS = (*market.READS, *_NEEDS)


def _spans(view: View, day: date) -> list[Span]:
    """What comes in later for those days, such as their bids and dam forecasts, is not read and makes nothing stale."""
    if not (days := view.settings.advisory.days):
        return []
    return [
        *(span for span in market.spans(view, day) if not span.carried),
        *(Span(table, day) for table in _NEEDS),
        *(
            Span(table, day + timedelta(ahead), where=(Condition.among("run", *EARLY_RUNS[ahead]),))
            for ahead in range(1, days + 1)
            for table in (FORECASTS, RESOURCE_FORECASTS)
        ),
    ]


def _wanted(workspace: Workspace, dates: list[date]) -> list[date]:
    """With the setting off nothing is stored, and what was stored before is emptied."""
    return [day for day in dates if workspace.settings.advisory.days or workspace.store.holds(ADVISORY["awards"], day)]


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    for day in dates:
        if view.settings.advisory.days:
            frames = view.frames(_spans(view, day))
            yield day, clear_later_days(frames, day, view.settings, market.solver_for(view, day))
        else:
            yield day, {table: table.empty for table in ADVISORY.values()}


ADVISORY_MARKET = Step(
    "advisory_market",
    tuple(ADVISORY.values()),
    inputs=lambda workspace, table, day: _spans(workspace, day),
    sections=lambda table: (*market.SETTINGS, "advisory"),
    build=_build,
    widen=_wanted,
    needs=_NEEDS,
    alike=True,
)
