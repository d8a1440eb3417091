"""Back-tests over several days, whose windows share samples."""

from datetime import date

import pandas as pd

from assets.backtest import intervals
from assets.backtest.intervals import with_samples
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.backtests import BACKTEST_INTERVALS
from flexramp.vocabulary import trade_calendar
from tests.support import put, workspace_of
from tests.support.forecasts import ZONE, history

DAYS = trade_calendar.days(date(2025, 10, 31), date(2025, 11, 4))  # With a weekend, and a day of 25 hours.
RUNS = ["dam", "actual", "fmm_advisory", "rtd_binding"]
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


def test_a_range_gives_what_each_of_its_days_gives_alone(home, tmp_path, monkeypatch):
    monkeypatch.setattr(intervals, "DAYS_AT_ONCE", 3)
    assert not with_samples(workspace_of(filled(home)), DAYS).failed
    alone = filled(Home.open(tmp_path / "alone", create=True))
    for day in DAYS[:-1]:
        assert not with_samples(workspace_of(alone), [day]).failed
        expected = Store(alone).read(BACKTEST_INTERVALS, day)
        assert len(expected) and Store(home).read(BACKTEST_INTERVALS, day).equals(expected)
