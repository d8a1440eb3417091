"""An import or export whose e-tag does not cover its IRU or RCU has an upper limit of zero in real time."""

from datetime import date

import pandas as pd
import pytest

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import REAL_TIME_MARKET
from assets.settlement.charges import SETTLEMENT
from assets.settlement.quality import MARKET_QUALITY
from assets.steps import refresh
from flexramp.storage.home import Home
from flexramp.vocabulary import trade_calendar
from tests.support import put, rows, run_requirements, run_steps, workspace_of

DAY = date(2026, 6, 1)
HOURS = pd.DataFrame({"interval_start": trade_calendar.intervals(DAY, 60)})
# Demand is 200 MW, and 30 MW of IRU is needed. IMPORT is scheduled at 100 MW, with its other 20 MW as IRU. EXPORT takes
# 40 MW and holds the other 10. The IFM meets the forecast, so there is no RCU. BLOCK holds nothing, so is not checked.
FILES = {
    "buses": "bus,baa,load_mw\nA,X,1\nB,X,0",
    "branches": "branch,from_bus,to_bus,reactance_pu\nLINE,A,B,0.1",
    "interties": "intertie,bus,import_limit_mw,export_limit_mw\nTIE,A,900,900",
    "resources": "resource,resource_type,sc,node,pmax_mw,intertie,dispatch_minutes\nCHEAP,thermal,ONE,A,150,,5\n"
    "DEAR,thermal,ONE,A,500,,5\nIMPORT,import,TWO,A,120,TIE,15\nEXPORT,export,TWO,A,40,TIE,15\nBLOCK,import,TWO,A,10,TIE,60",
    "standing_bids": "resource,product,segment,quantity_mw,price\nCHEAP,energy,1,150,30\nDEAR,energy,1,500,80\n"
    "IMPORT,self_schedule,1,60,\nIMPORT,energy,1,100,10\nIMPORT,energy,2,120,90\nIMPORT,iru,1,20,1\n"
    "EXPORT,energy,1,40,85\nEXPORT,iru,1,40,2\nBLOCK,energy,1,10,5",
    "forecasts": HOURS.assign(baa="X", run="dam", demand_mw=200),
    "needs": HOURS.assign(region="X", product="iru", requirement_mw=30),
    "tags": "interval_start,resource,transmission_profile_mw,validated\n"
    + "".join(
        f"{DAY} {hour:02}:00,{resource},{mw},{validated}\n"
        for hour, resource, mw, validated in (
            (0, "IMPORT", 119.6, ""),
            (0, "EXPORT", 40, ""),
            (0, "BLOCK", 0, ""),
            (1, "IMPORT", 119, ""),
            (2, "EXPORT", 39, ""),
            (3, "IMPORT", "", "false"),
            (4, "IMPORT", 0, "true"),
            (5, "IMPORT", "", ""),
        )
    ),
}
_HOUR = "hour(interval_start at time zone 'America/Los_Angeles')"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = Home.open(tmp_path_factory.mktemp("tags") / "home", create=True)
    for name, content in FILES.items():
        put(home, f"{name}.csv", content)
    run_requirements(home, str(DAY))
    run_steps(home, (BIDS, MARKET, REAL_TIME_BID_VALIDATION), str(DAY))
    outcome = refresh(REAL_TIME_MARKET, workspace_of(home), trade_calendar.hour_keys(DAY)[:3])
    assert not outcome.failed, outcome.failed
    return home


def test_a_tag_must_cover_the_schedule_and_an_imports_upward_awards(home):
    assert rows(home, f"select {_HOUR}, resource, required_mw, passed from marts.tag_validations order by all") == [
        (0, "EXPORT", 40, True),
        (0, "IMPORT", 120, True),
        (1, "IMPORT", 120, False),
        (2, "EXPORT", 40, False),
        (3, "IMPORT", 120, False),
        (4, "IMPORT", 120, True),
    ]


@pytest.mark.parametrize("run", ["fmm", "rtd"])
def test_in_an_hour_that_fails_it_is_not_dispatched_even_for_its_self_schedule(home, run):
    """Without the import's 100 MW, CHEAP runs out and DEAR makes 80 MW. Without the export, CHEAP makes 40 MW less."""
    query = f"""
        select distinct {_HOUR}, resource, round(award_mw, 2), round(price, 2) from marts.awards
        where market_run = ? and product = 'energy' and resource <> 'BLOCK' and {_HOUR} < 3 order by all
    """
    assert rows(home, query, run) == [
        (hour, resource, mw, price)
        for hour, price, dispatch in ((0, 30, (130, 0, -40, 100)), (1, 80, (150, 80, -40, 0)), (2, 30, (90, 0, 0, 100)))
        for resource, mw in zip(("CHEAP", "DEAR", "EXPORT", "IMPORT"), dispatch, strict=True)
    ]
    assert rows(home, f"from marts.relaxations where {_HOUR} < 3") == []


def test_the_sufficiency_test_counts_none_of_it(home):
    """From their schedules CHEAP can rise by 20 MW and DEAR by 500, and EXPORT can fall by 40. IMPORT loses its 100."""
    query = (
        f"select distinct {_HOUR}, capability_mw from marts.sufficiency_tests where direction = 'up' and {_HOUR} < 2"
    )
    assert sorted(rows(home, query)) == [(0, 580), (1, 460)]


@pytest.mark.slow
def test_it_buys_its_schedule_back_and_its_awards_are_unavailable(home):
    """At 01:00 the import's 100 MW are bought back at $80. Its tag of 119 MW alone would have covered 19 of its 20."""
    assert not refresh(REAL_TIME_MARKET, workspace_of(home), trade_calendar.hour_keys(DAY)).failed
    run_steps(home, (MARKET_QUALITY, SETTLEMENT), str(DAY))
    query = f"select {_HOUR}, resource, unavailable_mw from marts.capacity_settlement where unavailable_mw > 0.5"
    assert sorted(rows(home, f"{query} and {_HOUR} < 4")) == [(1, "IMPORT", 20), (2, "EXPORT", 10), (3, "IMPORT", 20)]
    query = f"select sum(amount_usd) from marts.settlement_lines where charge_code = 6460 and {_HOUR} = 1"
    assert rows(home, f"{query} and resource = 'IMPORT'") == [(8000,)]
