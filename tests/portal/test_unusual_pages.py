"""Pages on results that the demo lacks: the days when the clocks change, odd names and large networks."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

from flexramp.vocabulary import trade_calendar
from portal.pages.layout import places
from portal.pages.network import MOST_DRAWN
from tests.support.pages import download, figures, shown, trace, words
from tests.support.portal import client
from tests.support.stored import store, store_prices

SPRING, AUTUMN = date(2026, 3, 8), date(2026, 11, 1)


@pytest.mark.parametrize(
    ("day", "hours", "rows_at"),
    [(SPRING, 23, {"01:59": 1, "03:00": 2}), (AUTUMN, 25, {"01:30": 1, "01:30 PST": 2, "02:00": 3, "23:00": 24})],
)
def test_each_hour_stands_once_when_the_clocks_change(home, day, hours, rows_at):
    store_prices(home, day, trade_calendar.intervals(day, 60), ["BUS"])
    browser = client(home)
    times = pd.to_datetime(trace(figures(shown(browser, f"/prices?date={day}"))[0], "Price")["x"])
    assert list(np.diff(times)) == [pd.Timedelta(hours=1)] * hours
    for at, row in rows_at.items():
        assert list(download(browser, f"/network?date={day}&at={at}").price_usd_per_mwh) == [row]
    assert browser.get(f"/network?date={day}&at=02:30").status_code == (422 if day == SPRING else 200)


def test_a_forecast_is_drawn_to_the_end_of_its_interval_and_not_across_a_gap(home):
    hours = trade_calendar.intervals(SPRING, 60)[[0, 5, 6]]
    store(home, "forecasts", SPRING, interval_start=hours, baa="A", run="dam", demand_mw=[10.0, 20.0, 30.0])
    drawn = trace(figures(shown(client(home), f"/forecasts?date={SPRING}"))[0], "Day ahead")
    assert drawn["y"] == [10, 10, None, 20, 30, 30]
    assert pd.Timestamp(drawn["x"][-1]) - pd.Timestamp(drawn["x"][0]) == pd.Timedelta(hours=7)


def test_the_grid_tells_the_repeated_hours_apart(home):
    starts = trade_calendar.intervals(AUTUMN, 15)
    amounts = dict.fromkeys(("demand_change_mw", "uncertainty_mw", "need_mw", "capability_mw"), 1.0)
    test = {"baa": "A", "direction": "up", "minutes_before": 40, "supplied": False}
    store(home, "sufficiency_tests", AUTUMN, interval_start=starts, passed=np.arange(100) != 9, **amounts, **test)
    markup = shown(client(home), f"/sufficiency?date={AUTUMN}&at=01:00 PST")
    assert markup.count('aria-label="Hour from') == 25
    assert 'title="01:00 PST: passed, failed, passed, passed"' in markup
    assert ("01:15 PST A up Fail" in words(markup), "01:15 PDT" in words(markup)) == (True, False)


def test_markup_in_a_name_stays_text(home):
    name = '<a href="x">%{y}</script>'
    store_prices(home, SPRING, trade_calendar.intervals(SPRING, 60), [name, "PLAIN"])
    for path in ("/prices", "/network"):
        markup = shown(client(home), f"{path}?date={SPRING}")
        assert name in words(markup)
        assert "<a href" not in str(figures(markup))
        assert '<a href="x"' not in markup


@pytest.mark.parametrize("count", [1, 200, MOST_DRAWN + 1])
def test_a_network_is_drawn_up_to_a_stated_size(home, count):
    store_prices(home, SPRING, trade_calendar.intervals(SPRING, 60)[:1], [f"B{n}" for n in range(count)])
    markup = shown(browser := client(home), f"/network?date={SPRING}")
    assert (len(figures(markup)), "are drawn" in words(markup)) == ((0, True) if count > MOST_DRAWN else (1, False))
    assert len(download(browser, f"/network?date={SPRING}")) == count


@pytest.mark.parametrize("seed", range(3))
def test_a_layout_repeats_keeps_buses_apart_and_keeps_lines_short(seed):
    random = np.random.default_rng(seed)
    buses = tuple((f"B{n}", f"A{n // 40}") for n in range(120))
    lines = tuple((f"B{n}", f"B{max(n - random.integers(1, 6), 0)}") for n in range(1, 115))  # Five are islands.
    at = places(buses, lines)
    assert places.__wrapped__(buses, lines) == at
    apart = pdist(list(at.values()))
    assert apart.min() > 0.05
    assert np.mean([np.hypot(*np.subtract(at[a], at[b])) for a, b in lines]) < apart.mean() / 5
