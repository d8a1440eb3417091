"""The advisory runs for D+2 and D+3, on one bus, with results that were worked by hand."""

from datetime import date, timedelta

import pandas as pd
import pytest

import flexramp
from assets.day_ahead.advisory import ADVISORY_MARKET
from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from flexramp.stages.staleness import stale_stages
from flexramp.storage.store import Store
from flexramp.tables.advisory import ADVISORY
from flexramp.upkeep.stages import unfinished
from flexramp.vocabulary import trade_calendar
from tests.support import put, rows, run_requirements, run_steps

DAY = date(2026, 6, 17)
BOTH_DAYS = "[advisory]\ndays = 2"
SYSTEM = {
    "buses": "bus,baa,load_mw\nB,X,1",
    "resources": "resource,resource_type,sc,node,pmax_mw\nCHEAP,thermal,S1,B,100\nDEAR,thermal,S2,B,200",
    "standing_bids": "resource,product,quantity_mw,price\nCHEAP,energy,100,20\nDEAR,energy,200,50",
}


def hours(ahead, day=DAY, **columns):
    return pd.DataFrame({"interval_start": trade_calendar.intervals(day + timedelta(ahead), 60)}).assign(**columns)


def demand(*by_run, day=DAY):
    """Each is the days after the trade date, the forecast's run, and its MW."""
    return pd.concat(hours(ahead, day, baa="X", run=run, demand_mw=mw) for ahead, run, mw in by_run)


def run(home, files, settings=BOTH_DAYS, day=DAY):
    home.settings_file.write_text(settings)
    for name, content in files.items():
        put(home, f"{name}.csv", content)
    run_requirements(home, str(day))
    return run_steps(home, (BIDS, MARKET, ADVISORY_MARKET), str(day))


def energy(home):
    query = "select distinct market_run, resource, award_mw, price from marts.advisory_awards where award_mw <> 0"
    return rows(home, f"{query} and product = 'energy' order by all")


def notices(home):
    return rows(home, "select market_run, notice, element from marts.advisory_market_notices order by all")


@pytest.mark.slow
def test_each_later_day_clears_the_newest_forecast_known_when_the_trade_date_does(home):
    known = [(0, "dam", 60), (1, "2da", 150), (1, "3da", 10), (2, "3da", 80), (2, "7da", 10)]
    run(home, SYSTEM | {"forecasts": demand(*known)})
    assert energy(home) == [("2da", "CHEAP", 100, 50), ("2da", "DEAR", 50, 50), ("3da", "CHEAP", 80, 20)]
    assert rows(home, "select distinct trade_date, interval_minutes from marts.advisory_prices") == [(DAY, 60)]
    assert rows(home, "select distinct award_mw, price from marts.awards where award_mw > 0") == [(60, 20)]
    assert notices(home) == []

    put(home, "later.csv", demand((1, "dam", 290), (2, "2da", 290)))
    put(home, "bids.csv", hours(1, resource="CHEAP", product="energy", quantity_mw=100, price=99))
    assert run(home, {})[-1] == set()
    put(home, "sooner.csv", demand((2, "3da", 120)))
    assert [(stage, day) for stage, day, _ in stale_stages(home)][-1] == ("day-ahead", DAY)
    _, market, _ = run(home, {})
    assert not market
    assert energy(home)[2:] == [("3da", "CHEAP", 100, 50), ("3da", "DEAR", 20, 50)]


@pytest.mark.slow
def test_nothing_is_stored_unless_asked_and_switching_off_empties_the_marts(home):
    run(home, SYSTEM | {"forecasts": demand((0, "dam", 60), (1, "2da", 150), (2, "3da", 80))}, "")
    assert not Store(home).partitions(ADVISORY["awards"])
    home.settings_file.write_text("[advisory]\ndays = 1")
    assert [x.cause for x in unfinished(Store(home), [DAY], set()) if x.subject == "day-ahead"] == [
        "its advisory runs have not been made"
    ]
    _, market, _ = run(home, {}, "[advisory]\ndays = 1")
    assert (market, {run for run, *_ in energy(home)}) == (set(), {"2da"})
    run(home, {}, "")
    assert (energy(home), list(stale_stages(home))) == ([], [])


@pytest.mark.slow
def test_each_day_starts_where_the_one_before_ends(home):
    """SLOW ramps 60 MW an hour. It ends D+1 at 50 MW, and D+2 at 300."""
    files = SYSTEM | {
        "resources": "resource,resource_type,sc,node,pmax_mw,ramp_mw_per_min\nSLOW,thermal,S1,B,400,1\nDEAR,thermal,S2,B,400,",
        "standing_bids": "resource,product,quantity_mw,price\nSLOW,energy,400,20\nDEAR,energy,400,50",
        "forecasts": demand((0, "dam", 50), (1, "2da", 300), (2, "3da", 400)),
    }
    run(home, files)
    query = """
        select award_mw, price from marts.advisory_awards where resource = 'SLOW' and market_run = ? order by interval_start
    """
    assert rows(home, query, "2da")[:6] == [(110, 50), (170, 50), (230, 50), (290, 50), (300, 20), (300, 20)]
    assert rows(home, query, "3da")[0] == (360, 50)


@pytest.mark.slow
def test_a_forecast_replaces_load_bids_and_virtual_bids_are_not_repeated(home):
    files = SYSTEM | {
        "more_resources": "resource,resource_type,sc,node,pmax_mw\nL,load,S3,X_LAP,500\nV,virtual_supply,S4,B,30",
        "more_bids": "resource,product,quantity_mw,price\nL,energy,70,500\nV,energy,30,1",
        "forecasts": demand((0, "dam", 60), (2, "3da", 120)),
    }
    run(home, files)
    assert energy(home) == [
        ("2da", "CHEAP", 70, 20),
        ("2da", "L", -70, 20),
        ("3da", "CHEAP", 100, 50),
        ("3da", "DEAR", 20, 50),
    ]
    assert notices(home) == [("2da", "trade_date_repeated", "X demand")]


def test_wind_shares_the_later_forecast_and_an_early_row_replaces_the_trade_dates_outage(home):
    own = [hours(0, resource=name, run="dam", max_mw=mw) for name, mw in (("W1", 10), ("W2", 30), ("CHEAP", 40))]
    files = SYSTEM | {
        "wind": "resource,resource_type,sc,node,pmax_mw\nW1,wind,S3,B,100\nW2,wind,S3,B,100",
        "wind_bids": "resource,product,quantity_mw,price\nW1,energy,100,0\nW2,energy,100,0",
        "own": pd.concat([*own, hours(2, resource="CHEAP", run="3da", max_mw=90)]),
        "forecasts": pd.concat(
            [demand((0, "dam", 60)).assign(wind_mw=40), demand((1, "2da", 150), (2, "3da", 150)).assign(wind_mw=80)]
        ),
    }
    run(home, files)
    assert energy(home) == [
        ("2da", "CHEAP", 40, 50),
        ("2da", "DEAR", 30, 50),
        ("2da", "W1", 20, 50),
        ("2da", "W2", 60, 50),
        ("3da", "CHEAP", 70, 20),
        ("3da", "W1", 20, 20),
        ("3da", "W2", 60, 20),
    ]


@pytest.mark.slow
def test_a_day_with_no_early_forecast_is_not_run_and_says_so(home):
    run(home, SYSTEM | {"forecasts": demand((0, "dam", 60), (1, "2da", 80))})
    assert energy(home) == [("2da", "CHEAP", 80, 20)]
    assert notices(home) == [("3da", "not_run", "2026-06-19")]


@pytest.mark.slow
@pytest.mark.parametrize("day", [date(2026, 3, 7), date(2026, 3, 8), date(2026, 10, 31), date(2026, 11, 1)])
def test_bids_repeat_by_the_clock_over_its_changes(day):
    evening = hours(0, day, resource="CHEAP", product="energy", quantity_mw=100.0, price=35.0)
    evening = evening[evening["interval_start"].dt.tz_convert(trade_calendar.ZONE).dt.hour == 18]
    tables = {
        "buses": pd.DataFrame({"bus": ["B"], "baa": "X", "load_mw": 1.0}),
        "resources": pd.DataFrame(
            {"resource": ["CHEAP"], "resource_type": "thermal", "sc": "S", "node": "B", "pmax_mw": 100.0}
        ),
        "standing_bids": pd.DataFrame(
            {"resource": ["CHEAP"], "product": "energy", "quantity_mw": 100.0, "price": 20.0}
        ),
        "bids": evening,
        "forecasts": demand((0, "dam", 60), (1, "2da", 80), day=day),
    }
    awards = flexramp.run("day-ahead", tables, day, settings={"advisory.days": 1})["advisory_awards"]
    clock = awards["interval_start"].dt.tz_convert(trade_calendar.ZONE)
    assert list(clock) == list(trade_calendar.intervals(day + timedelta(1), 60))
    assert list(awards["price"]) == [35 if hour == 18 else 20 for hour in clock.dt.hour]


def test_a_supplied_reserve_requirement_is_repeated_and_priced(home):
    """With 150 MW of demand, CHEAP is full. It would give up $30 to hold reserve, so DEAR holds it at its $4."""
    files = SYSTEM | {
        "reserve_resources": "resource,resource_type,sc,node,pmax_mw,ramp_mw_per_min\nCHEAP,thermal,S1,B,100,9\nDEAR,thermal,S2,B,200,9",
        "reserve_bids": "resource,product,quantity_mw,price\nCHEAP,iru,30,1\nDEAR,iru,30,4",
        "needs": hours(0, region="X", product="iru", requirement_mw=20),
        "forecasts": demand((0, "dam", 60), (1, "2da", 150), (2, "3da", 70)),
    }
    run(home, files)
    query = "select distinct market_run, resource, award_mw, price from marts.advisory_awards where product = 'iru' order by all"
    assert rows(home, query) == [("2da", "DEAR", 20, 4), ("3da", "CHEAP", 20, 1)]
    assert notices(home) == [(name, "trade_date_repeated", "X requirement") for name in ("2da", "3da")]


def test_the_demos_later_days_buy_their_own_requirements_with_the_diversity_benefit(published_home):
    sized = rows(
        published_home, "select interval_start, baa, direction, requirement_mw from marts.advisory_requirements"
    )
    sized = pd.DataFrame(sized, columns=["start", "baa", "direction", "mw"]).pivot(
        index=["start", "direction"], columns="baa"
    )["mw"]
    bought = rows(
        published_home,
        """
        select interval_start, if(product = 'iru', 'up', 'down'), baa,
            sum(own_requirement_mw), sum(requirement_mw - for_area_mw)
        from marts.advisory_zone_procurement group by all having sum(requirement_mw) > 0
        """,
    )
    members = sorted({baa for _, _, baa, *_ in bought})
    factor = (sized["DAM_AREA"] / sized[members].sum(axis="columns")).clip(upper=1)
    assert len({start for start, *_ in bought}) == 48
    for start, direction, baa, own, share in bought:
        assert own == pytest.approx(sized[baa][start, direction], abs=1e-3)
        # A BAA adds to its share whatever part of its benefit no transfer capacity is left for.
        assert -1e-3 < share - own * factor[start, direction] < own * (1 - factor[start, direction]) + 1e-3
    with_whole_benefit = [share < own * factor[start, direction] + 1e-3 for start, direction, _, own, share in bought]
    assert sum(with_whole_benefit) > 0.8 * len(bought)
