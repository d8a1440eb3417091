"""The chance of failing and the uncertainty, on synthetic histories whose errors have a known distribution."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import flexramp
from tests.support.forecasts import ZONE, history
from tests.support.sufficiency import DAY, csv

pytestmark = pytest.mark.slow

PAST_DAYS = 360
SETTINGS = {"reserve.sampling": "rolling", "reserve.retention_days": PAST_DAYS, "reserve.grid_step": 0.475}
HOURS = pd.date_range(DAY, periods=24, freq="h", tz=ZONE)
PAST = pd.date_range(end=HOURS[0], periods=24 * PAST_DAYS + 25, freq="h")[:-1]
ROOM_MW = np.linspace(-60, 100, 24)  # By hour: how far the bid reaches past the forecast net demand.


def series(starts, run, **mw):
    return pd.DataFrame({"interval_start": starts, "baa": "X", "run": run} | mw)


def plan(forecasts, wind=False):
    """Demand is forecast at 1,000 MW, and any wind at 200. G is scheduled for the rest, and ramps 45 MW a quarter."""
    rest = 800 if wind else 1000
    resources = "resource,resource_type,sc,node,baa,pmax_mw,ramp_mw_per_min G,thermal,U,N,X,2000,3"
    hourly = pd.DataFrame({"interval_start": HOURS, "resource": "G"})
    return {
        "resources": csv(resources + " W,wind,U,N,X,500,99" * wind),
        "base_schedules": hourly.assign(schedule_mw=rest + np.minimum(ROOM_MW, 0)),
        "bids": hourly.assign(product="energy", quantity_mw=rest + ROOM_MW, price=30),
        "reserve_requirements": pd.DataFrame(
            {"interval_start": HOURS, "region": "X", "product": "fru", "requirement_mw": 20}
        ),
        "forecasts": pd.concat(forecasts),
    }


def chances(results, mart, minutes_before=40, direction="up"):
    rows = results[mart].query("minutes_before == @minutes_before")
    rows = rows[rows["direction"] == direction] if "direction" in rows else rows
    return rows["chance_of_failing"].to_numpy(float).reshape(24, -1)


def assert_calibrated(found, true):
    """Each is within four standard errors of a share of so many days, and they do not lean one way."""
    assert (np.abs(found - true) <= 4 * np.sqrt(true * (1 - true) / PAST_DAYS) + 1 / PAST_DAYS).all()
    assert abs((found - true).mean()) < 0.012


def test_against_hourly_actuals_the_chances_are_the_normal_distributions_and_use_nothing_later():
    """Demand errs by 30 MW and wind by 40, so net demand by 50."""
    rng = np.random.default_rng(1)
    actual = series(PAST, "actual", demand_mw=rng.normal(1000, 30, len(PAST)), wind_mw=rng.normal(200, 40, len(PAST)))
    dam = series(PAST.append(HOURS), "dam", demand_mw=1000, wind_mw=200)
    results = flexramp.run("sufficiency", plan([dam, actual], wind=True), DAY, settings=SETTINGS)
    assert_calibrated(chances(results, "capacity_tests"), norm.sf(ROOM_MW / 50)[:, np.newaxis])
    # Wind has no base schedule, so the balance moves with it. The tolerance, of about 10 MW, is a share of demand.
    short = -np.minimum(ROOM_MW, 0)
    within = norm.cdf((10 - short) / np.hypot(0.99 * 30, 40)) - norm.cdf((-10 - short) / np.hypot(1.01 * 30, 40))
    assert_calibrated(chances(results, "balancing_tests")[:, 0], 1 - within)
    assert set(results["capacity_tests"]["chance_basis"]) == {  # The first day has no hour before its first.
        f"{days} days of actual less dam, for demand, wind" for days in (359, 360)
    }
    assert (chances(results, "flexible_ramp_tests") >= chances(results, "capacity_tests")).all()
    assert np.isnan(chances(results, "flexible_ramp_tests", direction="down")).all()  # It has no frd.

    # When tomorrow is tested, today is not over.
    later = pd.concat([actual[:-24], series(PAST[-24:].append(HOURS), "actual", demand_mw=1090, wind_mw=110)])
    again = flexramp.run("sufficiency", plan([dam, later], wind=True), DAY, settings=SETTINGS)
    for mart in ("balancing_tests", "capacity_tests", "flexible_ramp_tests"):
        pd.testing.assert_frame_equal(again[mart], results[mart])


@pytest.fixture(scope="module")
def persistent():
    """Each quarter's error has a deviation of 40 MW, and keeps 0.9 of the last one's."""
    rng, quarters = np.random.default_rng(2), pd.date_range(PAST[0], HOURS[0], freq="15min", inclusive="left")
    errors = rng.normal(0, 40 * np.sqrt(1 - 0.9**2), len(quarters))
    for n in range(1, len(errors)):
        errors[n] += 0.9 * errors[n - 1]
    return [series(PAST.append(HOURS), "dam", demand_mw=1000), series(quarters, "fmm_binding", demand_mw=1000 + errors)]


def change_in_error(quarters_apart):
    return 40 * np.sqrt(2 * (1 - 0.9 ** np.asarray(quarters_apart)))


def test_the_ramp_tests_chance_follows_the_change_in_the_error_over_the_hour(persistent):
    """G has 500 MW more to bid, so only ramp counts: demand may rise by 45 MW a quarter, less 20, and 1 of tolerance."""
    tables = plan(persistent)
    tables["base_schedules"]["schedule_mw"], tables["bids"]["quantity_mw"] = 1000, 1500
    found = chances(flexramp.run("sufficiency", tables, DAY, settings=SETTINGS), "flexible_ramp_tests")
    apart = np.arange(1, 5)
    assert_calibrated(found, np.tile(norm.sf((45 * apart - 19) / change_in_error(apart)), (24, 1)))


def test_a_test_that_has_seen_the_days_error_has_only_its_change_to_fear(persistent):
    """Real time runs 10 MW above the forecast. T-75 last saw the sixth quarter before the hour, and T-40 the third."""
    steps = pd.date_range(HOURS[0] - pd.Timedelta(hours=2), periods=12 * 26, freq="5min")
    tables = plan([*persistent, series(steps, "rtd_binding", demand_mw=1010)])
    results = flexramp.run("sufficiency", tables, DAY, settings=SETTINGS)
    assert set(zip(*results["capacity_tests"][["forecast_run", "demand_mw"]].T.to_numpy(), strict=True)) == {
        ("projected", 1010)
    }
    for minutes_before, first in ((75, 6), (40, 3)):
        true = norm.sf((ROOM_MW[:, np.newaxis] - 10) / change_in_error(first + np.arange(4)))
        assert_calibrated(chances(results, "capacity_tests", minutes_before), true)


def test_tomorrows_uncertainty_and_diversity_benefit_are_those_of_the_stored_requirements():
    """Y has only forecasts, so it is not tested, but it is in the area. Nine days are too few for a chance."""
    runs = ["dam", "fmm_advisory", "fmm_binding", "rtd_binding"]
    past = [history(baa, "2026-06-08", "2026-06-16", runs, seed, wind=False) for seed, baa in enumerate("XY")]
    tables = plan([*past, *(history(baa, DAY, DAY, ["dam"], 5, wind=False) for baa in "XY")])
    del tables["reserve_requirements"]
    results = flexramp.run("sufficiency", tables, DAY, settings={"ramp.min_samples": 20, "ramp.grid_step": 0.475})
    sized = results["requirements"].query("market == 'fmm'")
    sized = sized.pivot(index=["interval_start", "direction"], columns="baa", values="requirement_mw")
    rows = results["flexible_ramp_tests"].query("minutes_before == 40").join(sized, on=["interval_start", "direction"])
    assert (len(rows), set(rows["uncertainty_source"]), rows["passed"].isna().sum()) == (192, {"requirements"}, 0)
    assert list(rows["uncertainty_mw"]) == pytest.approx(list(rows["X"]), abs=1e-5)
    benefit = rows["X"] * (1 - rows["EIM_AREA"] / (rows["X"] + rows["Y"]))
    assert list(rows["diversity_benefit_mw"]) == pytest.approx(list(benefit), abs=1e-5)
    assert benefit.mean() > 5
    assert set(rows["chance_basis"]) == {"fewer than 20 past days have errors of dam forecasts for this hour"}
