"""What must be in the home by each time of the day."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import partial

from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.requirements import DEMAND_CURVES, POLYNOMIALS, REQUIREMENTS
from flexramp.tables.schema import Table
from flexramp.upkeep.gaps import coverage, in_words
from flexramp.vocabulary.trade_calendar import PACIFIC

_DAYS_COMPARED = 7  # A series that none of this many earlier days has is no longer expected.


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
    if not (held := coverage(store, day)):
        return "no forecasts or actuals have come in"
    earlier = [key for key in store.partitions(FORECASTS) if key < str(day)][-_DAYS_COMPARED:]
    expected = {series for key in earlier for series in coverage(store, date.fromisoformat(key))} | set(held)
    lacking = [series for series in expected if not held.get(series)]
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
    Deadline("inputs", time(6), -1, "Yesterday's forecasts and actuals are all in.", _inputs),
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
