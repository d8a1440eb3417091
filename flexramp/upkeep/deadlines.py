"""What must be in the home by each time of the day."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import partial

from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.requirements import DEMAND_CURVES, POLYNOMIALS, REQUIREMENTS
from flexramp.tables.schema import Table
from flexramp.upkeep.gaps import in_words, missing_intervals, usual_series, with_real_gaps
from flexramp.vocabulary.trade_calendar import PACIFIC


@dataclass(frozen=True)
class Deadline:
    name: str
    due: time  # Pacific.
    days_ahead: int
    description: str
    lack: Callable[[Store, date], str]  # Empty if it is met.

    def trade_date(self, now: datetime) -> date:
        """The latest for which it has fallen due."""
        local = now.astimezone(PACIFIC)
        return local.date() + timedelta(self.days_ahead - (local.time() < self.due))


def _inputs(store: Store, day: date) -> str:
    if not (missing := missing_intervals(store, day)):
        return "no forecasts or actuals have come in"
    lacking = with_real_gaps(usual_series(store, day) | set(missing), missing)
    return f"intervals are lacking in {in_words(lacking)}" if lacking else ""


def _results(table: Table, market: str | None, store: Store, day: date) -> str:
    if store.provenance(table, day) is None:
        return f"{table.name} has not been built"
    if Lineage(store, store.home.settings()).is_stale(table, day):
        return f"{table.name} is stale"
    markets = store.read(table, day)["market"].unique().to_pylist()
    if not (market in markets if market else markets):
        return f"{table.name} has no {f'{market} ' if market else ''}rows; marts.requirement_status says why"
    return ""


DEADLINES = (
    Deadline("ramp_models", time(1), 0, "Today's models are built.", partial(_results, POLYNOMIALS, None)),
    Deadline("inputs", time(6), -1, "Yesterday's forecasts and actuals are in, but for a few intervals.", _inputs),
    # DAME-BRQ-02140
    Deadline("reserve_models", time(6), 1, "Tomorrow's models are built.", partial(_results, POLYNOMIALS, "dam")),
    # DAME-BRQ-02310 and 02340
    Deadline(
        "reserve_requirements",
        time(10),
        1,
        "Tomorrow's requirements are built.",
        partial(_results, REQUIREMENTS, "dam"),
    ),
    Deadline("reserve_curves", time(10), 1, "Tomorrow's curves are built.", partial(_results, DEMAND_CURVES, "dam")),
)
