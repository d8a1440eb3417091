"""Meters, schedules, awards and forecasts against their resources, as they are ingested."""

import pandas as pd
import pytest

from flexramp.ingestion.plausibility import judge
from flexramp.library.inputs import in_memory
from flexramp.storage.memory import MemoryStore
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.vocabulary.errors import InputError
from tests.support import put

RESOURCES = pd.DataFrame(
    [
        ("NUCLEAR", "thermal", 0, 600, None, "2000-01-01"),
        ("NUCLEAR", "thermal", 0, 6000, None, "2026-07-01"),
        ("TOWN", "load", 0, 3000, None, "2000-01-01"),
        ("STORE", "storage", -100, 100, 400, "2000-01-01"),
        ("BET", "virtual_supply", 0, 1, None, "2000-01-01"),
    ],
    columns=["resource", "resource_type", "pmin_mw", "pmax_mw", "max_soc_mwh", "effective_date"],
).assign(sc="ONE", node="A")


@pytest.fixture(scope="module")
def registered():
    return in_memory({"resources": RESOURCES})


def rows_of(resource, minutes=5, day="2026-06-17", **columns):
    starts = pd.date_range(day, periods=1440 // minutes, freq=f"{minutes}min", tz="America/Los_Angeles")
    return pd.DataFrame({"trade_date": starts.date, "interval_start": starts, "resource": resource, **columns})


def judged(store, table, rows):
    return judge(store, TABLES[table], TABLES[table].conform(rows), "file.csv")


def test_a_meter_in_kwh_is_refused_and_nothing_is_kept(home):
    put(home, "resources.csv", RESOURCES)
    with pytest.raises(InputError, match=r"kwh\.csv: .*NUCLEAR an impossible 598,800 MW from a 600 MW unit"):
        put(home, "kwh.csv", rows_of("NUCLEAR", metered_mwh=49_900.0).drop(columns="trade_date"))
    assert Store(home).partitions(TABLES["meter_readings"]) == []


@pytest.mark.parametrize(
    ("table", "rows", "words"),
    [
        ("meter_readings", rows_of("NUCLEAR", metered_mwh=590.0), "7,080 MW from a 600 MW"),
        ("meter_readings", rows_of("STORE", metered_mwh=[-5000.0] + [0] * 287), "-60,000 MW from a 100 MW"),
        ("base_schedules", rows_of("NUCLEAR", 60, schedule_mw=5900.0), "5,900 MW from a 600 MW"),
        ("reported_awards", rows_of("TOWN", 60, market_run="ifm", product="energy", award_mw=2e6), "2,000,000 MW"),
        ("resource_forecasts", rows_of("NUCLEAR", 60, run="dam", min_mw=0.0, max_mw=5e5), "500,000 MW"),
    ],
)
def test_other_slips_of_unit_are_refused(registered, table, rows, words):
    with pytest.raises(InputError, match=words):
        judged(registered, table, rows)


@pytest.mark.parametrize(
    ("table", "rows", "words"),
    [
        ("meter_readings", rows_of("TOWN", metered_mwh=167.0), "288 rows .*a load that only produces"),
        ("meter_readings", rows_of("TOWN", metered_mwh=[167.0] + [-167] * 287), "at .* 00:00 PDT .*the wrong way"),
        ("meter_readings", rows_of("NUCLEAR", metered_mwh=-49.0), "a generator that only consumes"),
        ("meter_readings", rows_of("STORE", metered_mwh=5.0), "gives out 3.6 times its capacity"),
        ("meter_readings", rows_of("NUCLEAR", 15, metered_mwh=40.0), "readings come every 15 minutes"),
        ("meter_readings", rows_of("NUCLEAR", metered_mwh=75.0), "900 MW from a 600 MW"),
        ("base_schedules", rows_of("TOWN", 60, schedule_mw=2000.0), "a load that only produces"),
    ],
)
def test_a_doubtful_sign_size_or_interval_is_named(registered, table, rows, words):
    [notice] = judged(registered, table, rows)
    assert pd.Series(notice).str.contains(f"^file.csv: Suspect: {rows['resource'][0]} .*{words}").all(), notice


@pytest.mark.parametrize(
    ("table", "rows"),
    [
        ("meter_readings", rows_of("NUCLEAR", metered_mwh=52.0)),  # A cold day.
        ("meter_readings", rows_of("NUCLEAR", metered_mwh=-1.5)),  # Station power.
        ("meter_readings", rows_of("NUCLEAR", day="2026-07-01", metered_mwh=490.0)),  # Once it has grown.
        ("meter_readings", rows_of("STORE", metered_mwh=[-8.0, 8.0] * 144)),
        ("reported_awards", rows_of("TOWN", 60, market_run="ifm", product="energy", award_mw=2000.0)),
        ("reported_awards", rows_of("BET", 60, market_run="ifm", product="energy", award_mw=200.0)),
    ],
)
def test_what_can_be_true_passes_without_a_word(registered, table, rows):
    assert judged(registered, table, rows) == []


def test_meters_may_come_before_their_resources():
    assert judged(MemoryStore(), "meter_readings", rows_of("NUCLEAR", metered_mwh=49_900.0)) == []
