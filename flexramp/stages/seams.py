"""Which stored days are seams: days that start from a warm-up, and not from the stored day before.

A seam is known by its recipe, which lists the warm-up where an ordered day's lists the day before. The warm-up has a
recipe of its own. So a seam goes stale like any other day, and deleting its warm-up is all that it takes to have the
next run clear it in order.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from flexramp.storage import catalog
from flexramp.storage.base import Partition, Readable, Recipe
from flexramp.storage.lineage import Lineage, spans_of
from flexramp.storage.store import Store
from flexramp.tables.market_results import DAY_AHEAD, REAL_TIME
from flexramp.tables.schema import Table
from flexramp.tables.seams import DAY_AHEAD_WARM_UPS, REAL_TIME_WARM_UPS, SEAMS, WARM_UP_STATES
from flexramp.vocabulary import trade_calendar


@dataclass(frozen=True)
class OrderedMarket:
    """A market whose days follow on from each other."""

    stage: str
    market_run: str  # The run whose last interval the next day starts from.
    minutes: int  # The length of that run's intervals.
    commitments: Table
    warm_ups: Table  # A warm-up's last rows of `commitments`.
    more_of_warm_ups: tuple[Table, ...] = ()  # Whatever else the market needs to start from one.

    @property
    def warm_up_tables(self) -> tuple[Table, ...]:
        return (self.warm_ups, *self.more_of_warm_ups)

    def partitions(self, day: date) -> list[Partition]:
        return list(trade_calendar.hour_keys(day)) if self.commitments.hourly else [day]

    def has_begun(self, store: Readable, day: date) -> bool:
        return store.holds(self.commitments, self.partitions(day)[0])

    def has_ended(self, store: Readable, day: date) -> bool:
        return store.holds(self.commitments, self.partitions(day)[-1])

    def warmed_up(self, store: Readable, among: Iterable[date] | None = None) -> list[date]:
        """The dates for which a warm-up is stored, whether or not they start from it."""
        return [date.fromisoformat(key) for key in store.on_dates(self.warm_ups, among)]

    def is_seam(self, store: Readable, day: date) -> bool:
        stored = store.provenance(self.commitments, self.partitions(day)[0])
        return stored is not None and reads_a_warm_up(stored.recipe)

    def seams(self, store: Readable, among: Iterable[date] | None = None) -> list[date]:
        return [day for day in self.warmed_up(store, among) if self.is_seam(store, day)]


DAY_AHEAD_SEAMS = OrderedMarket("day-ahead", "ifm", 60, DAY_AHEAD["commitments"], DAY_AHEAD_WARM_UPS)
REAL_TIME_SEAMS = OrderedMarket("real-time", "rtd", 5, REAL_TIME["commitments"], REAL_TIME_WARM_UPS, (WARM_UP_STATES,))
MARKETS = (DAY_AHEAD_SEAMS, REAL_TIME_SEAMS)


def seam_dates(store: Readable) -> list[date]:
    """Of either market."""
    return sorted({day for market in MARKETS for day in market.seams(store)})


def reads_a_warm_up(recipe: Recipe) -> bool:
    return any(not span.carried for span, _ in spans_of(recipe, [market.warm_ups for market in MARKETS]))


def is_fresh_seam(lineage: Lineage, table: Table, partition: Partition, recipe: Recipe) -> bool:
    """A run leaves such a partition alone. Clearing it from the day before would change every later day."""
    return reads_a_warm_up(recipe) and not lineage.is_stale(table, partition)


def forget_warm_ups(store: Store, warm_ups: Iterable[tuple[OrderedMarket, date]]) -> None:
    """The days that start from them go stale. What `seams` says of those days goes too."""
    if warm_ups := list(warm_ups):
        with store.batch() as batch:
            for market, day in warm_ups:
                for table in (*market.warm_up_tables, SEAMS):
                    batch.remove(table, day)
        catalog.refresh(store.home)
