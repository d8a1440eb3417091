"""The whole path: the demo is served on loopback, fetched under CAISO's names, and compared with itself."""

import shutil

import flexramp
from flexramp.fetching.fetch import fetch
from flexramp.fetching.selection import select
from flexramp.fetching.service import Service
from flexramp.sample import DEMO_DATE
from flexramp.storage.home import Home
from tests.support import rows
from tests.support.portal import served


def fetch_into(home, published_home):
    with served(published_home) as port:
        service = Service(f"http://127.0.0.1:{port}/oasisapi", pause=0)
        fetched = fetch(home, service, select(home, "requirements").feeds, DEMO_DATE, DEMO_DATE)
    fetched.check()
    # The advisory requirements of a trade date are for the days after it.
    assert [line[:3] for line in fetched.lines() if "no data" in line] == ["2DA", "3DA"]
    assert not [line for line in fetched.lines() if "underst" in line]


def test_a_new_home_gets_the_demos_models_forecasts_and_tests_to_the_last_digit(home, published_home):
    fetch_into(home, published_home)
    models = "market, baa, series, percentile, {} from marts.{} where market <> 'dam' and percentile in (0.025, 0.975)"
    forecasts = "baa, run, interval_start, demand_mw, solar_mw, wind_mw from marts.{} where run like '%advisory'"
    tests = "baa, interval_start, direction, minutes_before, uncertainty_mw, need_mw, passed from marts.{}"
    for theirs, ours in (
        (models.format("a, b, c", "published_polynomials"), models.format("a, b, c", "polynomials")),
        (models.format("value_mw", "published_histograms"), models.format("value_mw", "histograms")),
        (forecasts.format("published_forecasts"), forecasts.format("forecasts") + f" and trade_date = '{DEMO_DATE}'"),
        (tests.format("published_tests"), tests.format("sufficiency_tests")),
    ):
        expected = rows(published_home, f"select {ours} order by all")
        assert expected and rows(home, f"select {theirs} order by all") == expected


def test_the_demo_compares_equal_to_what_it_fetches_from_itself(published_home, tmp_path):
    home = Home.open(shutil.copytree(published_home.path, tmp_path / "home"))
    fetch_into(home, published_home)
    compared = flexramp.open(home.path).compare(DEMO_DATE)
    # No group that we know has the day-ahead area's figures, and the advisory days were not asked for.
    is_fetched = compared["market"].isin(("dam", "fmm", "rtd")) & (compared["baa"] != "DAM_AREA")
    assert set(compared["outcome"][is_fetched]) == {"equal"}
    assert set(compared["outcome"][~is_fetched]) == {"ours_only"}
    assert set(compared["market"][is_fetched]) == {"dam", "fmm", "rtd"}
