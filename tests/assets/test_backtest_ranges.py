"""Back-tests over several days, whose windows share samples, and several of them in one home."""

import json
import shutil
from datetime import date

import numpy as np
import pandas as pd
import pytest

from assets.backtest import intervals
from assets.backtest.intervals import with_samples
from assets.backtest.summary import summarise
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.studies import backtests
from flexramp.tables.backtests import BACKTEST_INTERVALS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from orchestration.cli.studies.backtest import print_scores
from portal.marts import Marts
from portal.studies import backtests as page
from tests.support import put, rows, workspace_of
from tests.support.forecasts import ZONE, history

pytestmark = pytest.mark.slow

DAYS = trade_calendar.days(date(2025, 10, 31), date(2025, 11, 4))  # With a weekend, and a day of 25 hours.
RUNS = ["dam", "actual", "fmm_advisory", "rtd_binding"]
MARKETS = ("dam", "fmm")
SERIES = ["demand_mw", "solar_mw", "wind_mw"]
SETTINGS = "[ramp]\nmin_samples = 20\n[reserve]\nmin_samples = 10\n"
FORECASTS = pd.concat(history(baa, "2025-10-15", "2025-11-04", RUNS, seed) for seed, baa in enumerate("AB"))
# B reports wind from 2 November, and joins the areas on the 1st. A's solar grows on the 3rd.
_BEFORE_WIND = (FORECASTS["baa"] == "B") & (FORECASTS["interval_start"] < pd.Timestamp("2025-11-02", tz=ZONE))
FORECASTS["wind_mw"] = FORECASTS["wind_mw"].mask(_BEFORE_WIND.to_numpy())
BAAS = "baa,eim_join_date,dam_join_date\nA,2020-01-01,2020-01-01\nB,2025-11-01,2025-11-01"
CAPACITY = "baa,resource,fuel,effective_date,capacity_mw\nA,SUN,solar,2020-01-01,400\nA,SUN,solar,2025-11-03,600"


def filled(home, forecasts=FORECASTS):
    home.settings_file.write_text(SETTINGS)
    for name, content in (("forecasts.parquet", forecasts), ("baas.csv", BAAS), ("capacity.csv", CAPACITY)):
        put(home, name, content)
    return home


def backtest(home, first, last=DAYS[-1]):
    days = trade_calendar.days(first, last)
    assert not with_samples(workspace_of(home), days).failed and not summarise(workspace_of(home), days).failed


@pytest.fixture(scope="module")
def ranged(tmp_path_factory):
    home = filled(Home.open(tmp_path_factory.mktemp("ranges") / "home", create=True))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(intervals, "DAYS_AT_ONCE", 3)
        assert not with_samples(workspace_of(home), DAYS).failed
    return home


def test_a_range_gives_what_each_of_its_days_gives_alone(ranged, home):
    filled(home)
    for day in DAYS[:-1]:
        assert not with_samples(workspace_of(home), [day]).failed
        expected = Store(home).read(BACKTEST_INTERVALS, day)
        assert len(expected) and Store(ranged).read(BACKTEST_INTERVALS, day).equals(expected)


def test_nothing_that_later_days_of_a_range_know_moves_an_earlier_days_requirement(ranged, home):
    """The day-ahead model does not know the day before either."""
    day, altered = FORECASTS["interval_start"].dt.tz_convert(ZONE).dt.date, FORECASTS.copy()
    is_sized, is_hourly = altered["run"].isin(["dam", "fmm_advisory"]), altered["run"].isin(["dam", "actual"])
    unknown = ((day > DAYS[1]) | ((day == DAYS[1]) & ~is_sized) | ((day == DAYS[0]) & is_hourly)).to_numpy()
    altered.loc[unknown, SERIES] *= np.random.default_rng(0).uniform(0.8, 1.2, (unknown.sum(), 3))
    assert not with_samples(workspace_of(filled(home, altered)), DAYS).failed
    before, after = (Store(each).frame(BACKTEST_INTERVALS, DAYS[1]) for each in (ranged, home))
    assert set(before["market"]) == {"dam", "fmm"}
    assert after["requirement_mw"].tolist() == before["requirement_mw"].tolist()
    assert (after["error_mw"] != before["error_mw"]).all()


def test_ranges_with_one_last_date_are_kept_listed_chosen_and_removed(ranged, tmp_path, capsys):
    home = Home.open(shutil.copytree(ranged.path, tmp_path / "home"))
    backtest(home, DAYS[0])
    scores = "from marts.backtest_scores where first_date = ? order by all"
    long = rows(home, scores, DAYS[0])
    backtest(home, DAYS[-2])
    assert rows(home, scores, DAYS[0]) == long
    listed = [
        (market, first, DAYS[-1], days, False) for first, days in ((DAYS[-2], 2), (DAYS[0], 5)) for market in MARKETS
    ]
    assert [each[:5] for each in backtests.listing(home)] == listed
    for first, hours in ((DAYS[0], 5 * 24 + 1), (DAYS[-2], 2 * 24)):
        print_scores(home, "dam", first, DAYS[-1], output_format="json")
        own = [row for row in json.loads(capsys.readouterr().out) if row["baa"] == "A"]
        assert {row["samples"] for row in own} == {hours}
        content = page.content(home, Marts(home, first, DAYS[-1]), page.find(home, "dam", first, DAYS[-1]), "A")
        assert [row["samples"] for row in content["totals"]] == [hours] * len(own) and content["intervals"]
        loss = {row["method"]: row["pinball_mw"] for row in own if row["direction"] == "up"}
        [(difference,)] = rows(
            home,
            """select difference from marts.backtest_differences where first_date = ? and market = 'dam' and baa = 'A'
            and (method, reference, direction, measure) = ('mosaic', 'histogram', 'up', 'pinball_mw')""",
            first,
        )
        assert difference == pytest.approx(loss["mosaic"] - loss["histogram"], abs=2e-4)

    home.settings_file.write_text(SETTINGS + "high_percentile = 0.9")
    assert {stale for *_, stale, _ in backtests.listing(home)} == {True}
    backtest(home, DAYS[-2])
    targets = "select distinct target_coverage from marts.backtest_scores where market = 'dam' and direction = 'up'"
    assert rows(home, targets) == [(0.9,)]
    backtests.remove(home, DAYS[0], DAYS[-1])
    assert [each[:5] for each in backtests.listing(home)] == listed[:2]
    with pytest.raises(FlexrampError, match="there is no back-test from 2025-10-31"):
        backtests.remove(home, DAYS[0], DAYS[-1])
    backtests.remove(home, DAYS[-2], DAYS[-1])
    assert rows(home, "select count(*) from marts.backtest_differences") == [(0,)]
