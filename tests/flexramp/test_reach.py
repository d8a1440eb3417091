"""What is told as stale after a change, in a home of many days whose recipes are shaped like the steps'."""

from datetime import date, timedelta

import pyarrow as pa
import pytest

from flexramp.settings import Settings
from flexramp.stages.reach import Reach
from flexramp.stages.staleness import now_stale
from flexramp.storage.base import WHOLE
from flexramp.storage.lineage import Lineage
from flexramp.storage.memory import MemoryStore
from flexramp.storage.spans import Span
from flexramp.storage.staged import StagedStore
from flexramp.tables.forecasts import FORECASTS, HOLIDAYS
from flexramp.tables.real_time import METER_READINGS
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.tables.resources import RESOURCES
from flexramp.tables.samples import ADJUSTED_SAMPLES, CAPACITY_FACTORS
from flexramp.tables.settlement.ledger import MARKET_DETERMINANTS, SETTLEMENT_LINES
from flexramp.vocabulary.trade_calendar import days, month_of

FIRST, LAST = date(2026, 1, 1), date(2026, 5, 10)
WINDOW = 7
SETTINGS = Settings()


def rows_of(table, *rows):
    return table.conform(pa.Table.from_pylist(list(rows), table.arrow))


def plant(*versions):
    return rows_of(RESOURCES, *({"resource": "G", "sc": sc, "effective_date": day} for sc, day in versions))


OWNED = ("ONE", date(2014, 1, 1))


@pytest.fixture(scope="module")
def built():
    store = MemoryStore()

    def build(table, day, *spans):
        with store.batch() as batch:
            batch.write(table, day, table.empty, Lineage(store, SETTINGS).recipe(spans, (), ""))

    with store.batch() as batch:
        batch.write(RESOURCES, WHOLE, plant(OWNED))
    for day in days(FIRST, LAST):
        build(ADJUSTED_SAMPLES, day, Span(FORECASTS, day - timedelta(WINDOW), day))
        build(CAPACITY_FACTORS, day, Span(HOLIDAYS))  # No result is built from it.
        build(REQUIREMENTS, day, Span(ADJUSTED_SAMPLES, day))
        build(MARKET_DETERMINANTS, day, Span(METER_READINGS, day), Span.on(RESOURCES, day))
        month = month_of(day)
        build(SETTLEMENT_LINES, day, Span(MARKET_DETERMINANTS, month[0] if day == month[-1] else day, day))
    return store


class Watched(StagedStore):
    def __init__(self, base):
        super().__init__(base)
        self.opened = set()

    def provenance(self, table, partition):
        self.opened.add(str(partition))
        return super().provenance(table, partition)


def told(built, table, key, rows=None):
    """The stale dates, and the keys of the partitions that were looked at."""
    store = Watched(built)
    store.put(table, key, rows_of(table, {}) if rows is None else rows)
    return Reach(store, Lineage(store, SETTINGS), {table: [key]}).stale_dates(), store.opened


def test_a_forecast_reaches_the_windows_that_hold_it(built):
    stale, opened = told(built, FORECASTS, date(2026, 3, 10))
    assert stale == days(date(2026, 3, 10), date(2026, 3, 17))
    assert not [key for key in opened if key.startswith(("2026-02", "2026-04"))]
    assert told(built, FORECASTS, FIRST - timedelta(WINDOW))[0] == [FIRST]
    assert told(built, FORECASTS, FIRST - timedelta(WINDOW + 1))[0] == []


def test_a_meter_reaches_its_day_and_the_end_of_its_month_once_that_is_settled(built):
    assert told(built, METER_READINGS, date(2026, 2, 3))[0] == [date(2026, 2, 3), date(2026, 2, 28)]
    assert told(built, METER_READINGS, date(2026, 5, 3))[0] == [date(2026, 5, 3)]


def test_a_dated_change_reaches_the_days_on_which_it_holds(built):
    lent = plant(OWNED, ("TWO", date(2026, 3, 5)), ("ONE", date(2026, 3, 8)))
    assert told(built, RESOURCES, WHOLE, lent)[0][0] == date(2026, 3, 5)
    assert told(built, RESOURCES, WHOLE, plant(OWNED, ("TWO", date(2026, 5, 1))))[0] == days(date(2026, 5, 1), LAST)
    assert told(built, RESOURCES, WHOLE, plant(OWNED, ("TWO", date(2026, 12, 1))))[0] == []


def test_a_change_to_every_day_is_told_from_the_ends_and_with_no_count(built):
    stale, opened = told(built, RESOURCES, WHOLE, plant(("TWO", OWNED[1])))
    assert (stale[0], stale[-1]) == (FIRST, LAST)
    assert not [key for key in opened if key.startswith(("2026-02", "2026-03", "2026-04"))]
    assert now_stale(stale) == "2026-01-01, 2026-05-10 and perhaps every day between"


def test_what_no_result_is_built_from_makes_no_day_stale(built):
    assert told(built, HOLIDAYS, WHOLE)[0] == []
