"""HASP and the runs' lead times, from input files to the marts and the bill."""

import shutil
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import REAL_TIME_MARKET
from assets.settlement.charges import SETTLEMENT
from assets.settlement.quality import MARKET_QUALITY
from assets.steps import Workspace, refresh
from flexramp.storage.digests import timings
from flexramp.storage.home import Home
from flexramp.vocabulary import trade_calendar
from tests.support import put, rows, run_requirements, run_steps, workspace_of

DAY = date(2026, 6, 17)
CLOCK = "strftime(timezone('America/Los_Angeles', interval_start), '%H:%M')"
# Load bids 420 MW and the forecast is 500, so RUC buys 80 MW of RCU, which only the import has room for.
SHORT = {
    "baas": "baa,eim_join_date,dam_join_date\nCISO,2020-01-01,2020-01-01",
    "buses": "bus,baa,load_mw\nA,CISO,1",
    "resources": "resource,resource_type,sc,node,pmax_mw,dispatch_minutes\n"
    "G,thermal,S,A,420,5\nIMPORT,import,T,A,100,60\nLOAD,load,L,CISO_LAP,999,5",
    "standing_bids": "resource,product,quantity_mw,price\n"
    "G,energy,420,20\nIMPORT,energy,100,30\nIMPORT,rcu,100,2\nLOAD,self_schedule,420,",
}
EVE_OF_THE_DAY = f"baa,contingency_start,contingency_end\nCISO,2026-06-16 23:30,{DAY} 00:00"


def forecasts(days, run, minutes, mw):
    starts = pd.concat(pd.DataFrame({"interval_start": trade_calendar.intervals(day, minutes)}) for day in days)
    return starts.assign(baa="CISO", run=run, demand_mw=mw)


def prepare(home, days, **files):
    given = pd.concat([forecasts(days, "dam", 60, 500), forecasts(days, "rtd_binding", 5, 500)])
    for name, content in (SHORT | {"forecasts": given} | files).items():
        put(home, f"{name}.csv", content)
    run_requirements(home, *map(str, days))
    run_steps(home, (BIDS, MARKET, REAL_TIME_BID_VALIDATION), *map(str, days))


def dispatch(home, hours):
    outcome = refresh(REAL_TIME_MARKET, workspace_of(home), hours)
    assert not outcome.failed, outcome.failure()


def of_the_import(home, columns="award_mw", where="true"):
    query = f"""select market_run, {columns}, count(*) from marts.awards
        where resource = 'IMPORT' and product = 'energy' and market_run in ('hasp', 'fmm', 'rtd') and {where}
        group by all order by all"""
    return rows(home, query)


def is_called(home, hours):
    assert rows(home, "select distinct award_mw from marts.awards where market_run = 'ruc' and product = 'rcu'") == [
        (80,)
    ]
    assert of_the_import(home) == [("fmm", 80, 4 * hours), ("hasp", 80, 4 * hours), ("rtd", 80, 12 * hours)]
    assert rows(home, "select count(*) from marts.relaxations") == [(0,)]
    prices = "select distinct product, price, interval_minutes from marts.prices where market_run = 'hasp'"
    assert rows(home, prices) == [("energy", 30, 15)]
    assert rows(home, "select max(price) from marts.prices where market_run in ('fmm', 'rtd')")[0][0] <= 30


def test_hasp_calls_an_hourly_imports_rcu_in_the_first_hours_of_a_day_with_none_before_it(home):
    prepare(home, [DAY])
    dispatch(home, trade_calendar.hour_keys(DAY)[:2])
    is_called(home, 2)
    audited = (
        "select count(distinct interval_start), bool_and(passed) from marts.market_audit where market_run = 'hasp'"
    )
    assert rows(home, audited) == [(8, True)]


@pytest.mark.slow
@pytest.mark.parametrize("day", [date(2026, 3, 8), date(2025, 11, 2)], ids=["spring", "autumn"])
def test_it_does_so_across_midnight_and_a_clock_change_whether_hours_run_singly_or_together(home, tmp_path, day):
    before = day - timedelta(1)
    prepare(home, [before, day])
    hours = [*trade_calendar.hour_keys(before)[-2:], *trade_calendar.hour_keys(day)[:4]]
    singly = Home.open(shutil.copytree(home.path, tmp_path / "singly", symlinks=True))
    dispatch(home, hours)
    is_called(home, 6)
    for hour in hours:
        dispatch(singly, [hour])
    for table in REAL_TIME_MARKET.tables:
        whole, parts = (Workspace.of(each).store.frame(table, *hours) for each in (home, singly))
        pd.testing.assert_frame_equal(*(x.drop(columns=timings(x)) for x in (whole, parts)), check_exact=True)


@pytest.mark.slow
def test_hasp_calls_rcu_in_the_hours_that_need_it_and_rcd_in_those_that_do_not(home):
    """Load bids 460 MW, so the IFM takes 40 MW of the import. Demand is 500 MW at 01:00, and then 400, 420 and 440."""
    bids = SHORT["standing_bids"].replace("self_schedule,420", "self_schedule,460") + "\nIMPORT,rcd,100,1\nG,rcd,99,9"
    hourly = np.array([460, 500, 400, 420, 440, *[460] * 19])
    given = [forecasts([DAY], "dam", 60, hourly), forecasts([DAY], "rtd_binding", 5, hourly.repeat(12))]
    prepare(home, [DAY], standing_bids=bids, forecasts=pd.concat(given))
    dispatch(home, trade_calendar.hour_keys(DAY)[:4])
    reliability = "select product, award_mw from marts.awards where market_run = 'ruc' and resource = 'IMPORT'"
    assert rows(home, f"{reliability} order by interval_start")[:2] == [("rcu", 40), ("rcd", 40)]
    # From 03:00 demand is taken to rise 20 MW within the hour, to 427.5 MW in its last quarter. G has 420.
    assert [mw for _, _, mw, _ in of_the_import(home, f"{CLOCK}[:2], award_mw", "market_run = 'rtd'")] == [
        40,
        80,
        0,
        7.5,
    ]
    moved = f"select {CLOCK}, movement_mw from marts.forecasted_movement where resource = 'IMPORT' and movement_mw <> 0"
    assert rows(home, f"{moved} and market_run = 'rtd' order by all")[:3] == [
        ("00:55", 40),
        ("01:55", -80),
        ("02:55", 7.5),
    ]
    assert rows(home, f"{moved} and market_run = 'fmm' order by all")[0] == ("00:45", pytest.approx(40 / 3))


@pytest.mark.slow
def test_an_hours_own_bid_is_seen_only_once_its_bids_have_closed(home):
    bid = f"interval_start,resource,market,product,quantity_mw,price\n{DAY} 02:00,IMPORT,rtm,energy,100,15"
    prepare(home, [DAY], bids=bid)
    dispatch(home, trade_calendar.hour_keys(DAY)[:4])
    assert of_the_import(home, f"{CLOCK}[:2], award_mw", "market_run = 'hasp'") == [
        ("hasp", hour, mw, 4) for hour, mw in (("00", 80), ("01", 80), ("02", 100), ("03", 80))
    ]
    # Each of STUC's five hours costs 420 x $20 + 80 x $30, but in the first the import is held, at no cost. The bids for
    # 02:00 close at 00:45, after the STUC for 01:00 has started. They stand for no later hour, as those have their own.
    objectives = "select objective_usd from marts.market_runs where market_run = 'stuc' order by interval_start"
    assert [usd for (usd,) in rows(home, objectives)] == pytest.approx([51_600, 51_600, 51_200, 51_600])


@pytest.mark.slow
def test_a_resource_with_only_hourly_real_time_bids_is_taken_to_repeat_its_last(home):
    hours = forecasts([DAY], "dam", 60, 0)[["interval_start"]]
    bids = hours.assign(resource="OWN", market="rtm", product="energy", quantity_mw=100, price=[10] * 2 + [90] * 22)
    prepare(home, [DAY], resources=SHORT["resources"] + "\nOWN,thermal,S,A,100,5", bids=bids)
    dispatch(home, trade_calendar.hour_keys(DAY)[:3])
    objectives = "select objective_usd from marts.market_runs where market_run = 'stuc' order by interval_start"
    assert [usd for (usd,) in rows(home, objectives)] == pytest.approx([5 * 9_000, 5 * 9_000, 8_400 + 4 * 10_800])


@pytest.mark.slow
def test_an_override_reaches_only_the_runs_that_start_once_it_is_known(home):
    quarters = forecasts([DAY], "dam", 15, 0)[["interval_start"]][4:8]
    entered = quarters.assign(override_type="interchange_schedule", element="IMPORT", override_mw=95)
    prepare(home, [DAY], overrides=entered.assign(known_from=f"{DAY} 00:45"))
    dispatch(home, trade_calendar.hour_keys(DAY)[:2])
    # The FMM runs for 01:15 and 01:30 start at 00:37:30 and 00:52:30.
    assert of_the_import(home, f"award_mw, min({CLOCK})", f"{CLOCK} >= '01:00'") == [
        ("fmm", 80, "01:00", 2),
        ("fmm", 95, "01:30", 2),
        ("hasp", 80, "01:00", 4),
        ("rtd", 80, "01:00", 6),
        ("rtd", 95, "01:30", 6),
    ]


@pytest.mark.slow
def test_a_contingency_that_ends_at_midnight_still_holds_the_runs_that_started_before_it(home):
    prepare(home, [DAY], events=EVE_OF_THE_DAY)
    dispatch(home, trade_calendar.hour_keys(DAY)[:1])
    held = f"""select distinct market_run, {CLOCK} from marts.ramp_requirements
        where status = 'contingency' order by all"""
    assert rows(home, held) == [("fmm", "00:15"), ("fmm", "00:30"), ("rtd", "00:00"), ("rtd", "00:05")]


@pytest.mark.slow
def test_the_bill_follows_hasps_schedule_and_a_supplied_one_wins(home):
    """The IFM takes 100 MW of the import at $40. It then bids $38, HASP keeps 60 MW of it, and DEAR sets $35."""
    home.settings_file.write_text("[real_time]\nmeter_deviation = 0\nstuc_intervals = 8\nflexible_ramp = false")
    bids = "resource,market,product,quantity_mw,price\nG,dam,energy,420,20\nIMPORT,dam,energy,100,30\n"
    bids += "DEAR,dam,energy,99,40\nLOAD,dam,self_schedule,540,\nIMPORT,rtm,energy,100,38\nDEAR,rtm,energy,99,35"
    tags = f"interval_start,resource,tagged_before_hasp,hasp_mw\n{DAY} 05:00,IMPORT,false,\n{DAY} 06:00,IMPORT,false,90"
    given = pd.concat(forecasts([DAY], *run) for run in (("dam", 60, 540), ("hasp", 60, 579), ("rtd_binding", 5, 560)))
    resources = SHORT["resources"] + "\nDEAR,thermal,S,A,99,5"
    prepare(home, [DAY], resources=resources, standing_bids=bids, tags=tags, events=EVE_OF_THE_DAY, forecasts=given)
    dispatch(home, trade_calendar.hour_keys(DAY))
    run_steps(home, (MARKET_QUALITY, SETTLEMENT), str(DAY))
    assert of_the_import(home, "award_mw, price") == [("fmm", 60, 35, 96), ("hasp", 60, 38, 96), ("rtd", 60, 35, 288)]

    as_rtd_had_it = f"select {CLOCK} from marts.contingency_status where original order by all"
    assert rows(home, as_rtd_had_it) == [("00:00",), ("00:05",)]

    def billed(hour):
        query = f"""select charge_code, sum(amount_usd)::double from marts.settlement_lines
            where resource = 'IMPORT' and {CLOCK}[:2] = '{hour}' and charge_code in (6011, 6460, 6470, 6475, 90311)
            group by all having sum(amount_usd) <> 0"""
        return dict(rows(home, query))

    # It buys back 40 MW at the FMM's price, and returns the $5 that it gained on what it did not keep.
    usual = {6011: -100 * 40, 6460: 40 * 35}
    assert [billed(hour) for hour in ("04", "05", "06")] == [usual, usual | {90311: 40 * 5}, usual | {90311: 10 * 5}]
    # It is paid $35 against a bid of $38, but an hourly block takes the FMM's price and recovers no cost.
    recovered = "select count(*) from marts.settlement_lines where resource = 'IMPORT' and charge_code = 6620 and amount_usd <> 0"
    assert rows(home, recovered) == [(0,)]
