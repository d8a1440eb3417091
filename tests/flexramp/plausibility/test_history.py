"""Faults put into a smooth history are found where they were put, and nothing else is."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import flexramp
from assets import suites
from flexramp.ingestion.plausibility import judge
from flexramp.plausibility import history
from flexramp.tables.forecasts import FORECASTS
from tests.support import put
from tests.support.plausible import DAY, ZONE, changed, during, found_in, shaped, stored

CLEAN = shaped()
NOON, WHOLE_DAY = ("2025-11-05 12:00",), ("2025-11-05 00:00", "2025-11-05 23:00")
FAULTS = {
    "millions": ("actual", "demand_mw", 3_297_048, NOON, "spike", "impossible"),
    "a tenfold night": ("dam", "demand_mw", lambda mw: 10 * mw, ("2025-11-05 04:00",), "spike", "impossible"),
    "a tenfold first day": ("dam", "demand_mw", lambda mw: 10 * mw, ("2025-10-05 12:00",), "spike", "impossible"),
    "days in kW": ("dam", "demand_mw", lambda mw: 1e3 * mw, ("2025-11-01", "2025-11-08 23:00"), "spike", "impossible"),
    "a day in GW": ("actual", "demand_mw", lambda mw: mw / 1e3, WHOLE_DAY, "dip", "impossible"),
    "no demand": ("dam", "demand_mw", 0, NOON, "zero", "impossible"),
    "negative demand": ("actual", "demand_mw", lambda mw: -mw, NOON, "zero", "impossible"),
    "tenfold solar": ("dam", "solar_mw", lambda mw: 10 * mw, NOON, "spike", "impossible"),
    "half as much again": ("dam", "demand_mw", lambda mw: 1.7 * mw, NOON, "spike", "suspect"),
    "a day's last hour": ("dam", "demand_mw", lambda mw: 2 * mw, ("2025-11-02 23:00",), "spike", "suspect"),
    "a doubled day": ("actual", "demand_mw", lambda mw: 2 * mw, WHOLE_DAY, "mismatch", "suspect"),
    "no sun": ("actual", "solar_mw", 0, ("2025-11-05 10:00", "2025-11-05 14:00"), "zero", "suspect"),
    "negative wind": ("dam", "wind_mw", -200, NOON, "sign", "suspect"),
    "frozen": ("actual", "demand_mw", 1050, ("2025-11-05 08:00", "2025-11-05 17:00"), "frozen", "suspect"),
    "an hour late": ("actual", "demand_mw", lambda mw: mw.shift(1), WHOLE_DAY, "shift", "suspect"),
    "an hour early": ("actual", "solar_mw", lambda mw: mw.shift(-1), WHOLE_DAY, "shift", "suspect"),
    "a late sun": ("dam", "solar_mw", lambda mw: mw.shift(1), WHOLE_DAY, "shift", "suspect"),
}


def with_fault(name, rows=CLEAN):
    run, column, change, when, *_ = FAULTS[name]
    return changed(rows, run, column, change, *when)


def test_a_clean_history_has_no_findings():
    assert found_in(CLEAN).empty


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_named_where_it_is(name):
    run, column, _, when, finding, severity = FAULTS[name]
    found = found_in(with_fault(name))
    # A forecast that is only suspect may make what was realised look wrong too.
    own = found[found["series"] == f"{run} {column}"] if (run, severity) == ("dam", "suspect") else found
    assert list(own["interval_start"]) == list(CLEAN["interval_start"][during(CLEAN, run, *when)])
    assert set(zip(own["series"], own["finding"], own["severity"], own["action"], strict=True)) == {
        (f"{run} {column}", finding, severity, "left_out" if severity == "impossible" else "kept")
    }


def test_weeks_of_zeros_do_not_become_usual():
    found = found_in(changed(CLEAN, "actual", "demand_mw", 0, "2025-10-10", f"{DAY} 23:00"))
    assert (len(found), set(found["severity"])) == (32 * 24 + 1, {"impossible"})


@pytest.mark.parametrize(
    ("column", "change"),
    [
        ("demand_mw", lambda mw: 1.35 * mw),  # A heat wave.
        ("wind_mw", lambda mw: 0 * mw),  # A calm.
        ("solar_mw", lambda mw: 0.2 * mw),  # Cloud.
    ],
)
def test_weather_that_was_forecast_is_no_finding(column, change):
    rows = CLEAN
    for run in ("dam", "actual"):
        rows = changed(rows, run, column, change, "2025-11-04", "2025-11-08 23:00")
    assert found_in(rows).empty


def test_a_baa_with_no_load_or_a_flat_one_has_no_findings():
    assert found_in(pd.concat([CLEAN.assign(demand_mw=0), CLEAN.assign(baa="B", demand_mw=500)])).empty


def test_a_new_plant_that_multiplies_a_small_fleet_is_not_impossible():
    before = CLEAN["interval_start"] < pd.Timestamp("2025-11-01", tz=ZONE)
    found = found_in(CLEAN.assign(solar_mw=CLEAN["solar_mw"] * np.where(before, 0.02, 1)))
    assert set(found["severity"]) == {"suspect"}


@pytest.mark.parametrize("seed", range(3))
def test_a_days_findings_rest_on_it_and_the_27_days_before(seed):
    rng, rows = np.random.default_rng(seed), shaped(first="2025-09-25", seed=seed)
    for column in ("demand_mw", "solar_mw", "wind_mw"):
        rows[column] *= rng.choice([1, 0, 1.6, 3, 12], len(rows), p=[0.92, 0.02, 0.02, 0.02, 0.02])
    day, dates = date(2025, 10, 28) + timedelta(seed), rows["interval_start"].dt.date
    alone = history.findings(stored(rows[dates.between(day - timedelta(27), day)]), [day]).to_pandas()
    among_all = found_in(rows).query("trade_date == @day").reset_index(drop=True)
    assert len(alone)
    pd.testing.assert_frame_equal(alone, among_all)


def test_a_forecasts_findings_do_not_rest_on_what_was_realised():
    rows = changed(with_fault("days in kW"), "actual", "demand_mw", lambda mw: 1e3 * mw, "2025-11-01", DAY)
    forecasts = found_in(rows).query("series == 'dam demand_mw'").reset_index(drop=True)
    pd.testing.assert_frame_equal(forecasts, found_in(rows[rows["run"] == "dam"]))


def test_ingest_names_the_files_own_rows_and_takes_them(home):
    days = CLEAN[CLEAN["interval_start"] >= pd.Timestamp("2025-11-01", tz=ZONE)]
    [notice] = put(home, "history.parquet", with_fault("millions", days)).notices
    assert "Impossible, and left out: A actual demand_mw in forecasts at 2025-11-05 12:00 PST (3,297,048 MW" in notice
    [notice] = put(home, "zero.csv", "interval_start,baa,run,demand_mw\n2025-11-05 12:00,A,dam,0").notices
    assert "zero.csv: Impossible, and left out: A dam demand_mw" in notice


def test_a_file_is_not_blamed_for_a_later_files_value():
    store = stored(with_fault("millions"))
    assert judge(store, FORECASTS, stored(CLEAN).read(FORECASTS, "2025-11-05"), "earlier.csv") == []
    assert len(judge(store, FORECASTS, store.read(FORECASTS, "2025-11-05"), "later.csv")) == 1


@pytest.mark.slow
def test_great_expectations_gives_the_same_findings():
    rows = pd.concat(with_fault(name).assign(baa=name) for name in FAULTS)
    found = found_in(rows, suites.judge)
    assert set(found["subject"]) == set(FAULTS)
    pd.testing.assert_frame_equal(found, found_in(rows))


@pytest.fixture(scope="module")
def western(reference_data):
    rows = flexramp.read(reference_data / "caiso-day-ahead", reference_data / "west-day-ahead")["forecasts"]
    return rows.assign(interval_start=rows["interval_start"].dt.tz_convert(ZONE))


@pytest.mark.slow
def test_real_spikes_are_named_and_a_real_heat_wave_is_not(western):
    found = found_in(western)
    for baa, above_mw, count in (("BANC", 1e6, 1), ("SRP", 27_000, 19)):
        spikes = western["interval_start"][(western["baa"] == baa) & (western["demand_mw"] > above_mw)]
        named = found[found["subject"] == baa].query("finding == 'spike' and action == 'left_out'")["interval_start"]
        assert len(spikes) == spikes.isin(named).sum() == count
    ciso = found.query("subject == 'CISO'")
    assert len(ciso) < 0.002 * (western["baa"] == "CISO").sum()
    assert set(ciso["action"]) == {"kept"}
    assert not ciso["trade_date"].between(date(2022, 8, 28), date(2022, 9, 12)).any()


@pytest.mark.slow
def test_a_real_month_of_actuals_an_hour_late_is_named(western):
    rows = western[western["baa"] == "CISO"].groupby("run").tail(90 * 24).sort_values(["run", "interval_start"])
    for column in ("demand_mw", "solar_mw", "wind_mw"):
        rows = changed(rows, "actual", column, lambda mw: mw.shift(1), "2023-05-14", "2023-06-12 23:00")
    found = found_in(rows)
    assert set(found["finding"]) == {"shift"}
    assert set(found["interval_start"]) == set(
        rows["interval_start"][during(rows, "actual", "2023-05-14", "2023-06-12 23:00")]
    )
    assert found.query("series == 'actual demand_mw'")["trade_date"].nunique() >= 27
