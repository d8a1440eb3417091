"""Three BAAs in a row, with one of everything that can be overridden.

WEST's $20 unit and wind supply EAST's 180 MW, as far as the limits allow, and EAST's $50 unit does the rest.
FAR stands alone. Every BAA has base schedules, so there is no day-ahead market.
"""

from datetime import date

import pandas as pd

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import REAL_TIME_MARKET
from assets.steps import refresh
from flexramp.ingestion.ingest import ingest
from flexramp.storage.home import Home
from flexramp.vocabulary import trade_calendar
from tests.support import run_requirements, run_steps, workspace_of

DAY = date(2026, 6, 1)
FILES = {
    "buses": "bus,baa,load_mw\nA,WEST,0\nB,EAST,180\nC,FAR,0\nD,FAR,0",
    "branches": "branch,from_bus,to_bus,reactance_pu,limit_mw,constraint_group\n"
    "LINE,A,B,0.1,500,TIES\nLINK,B,C,0.1,,\nFAR_LINE,C,D,0.1,70,",
    "flowgates": "flowgate,branch,limit_mw,constraint_group\nGATE,LINE,400,TIES",
    "interties": "intertie,bus,import_limit_mw,export_limit_mw\nTIE,B,30,25\nFAR_TIE,D,9,9",
    "transfers": "transfer,from_baa,to_baa,limit_mw,reverse_limit_mw,transfer_type\n"
    "PATH,WEST,EAST,100,80,dynamic\nSHARE,WEST,EAST,10,-2,pseudo_tie\nTAGGED,EAST,WEST,20,,base\nFAR_PATH,FAR,WEST,0,,static",
    "resources": "resource,resource_type,sc,node,pmax_mw,intertie\nCHEAP,thermal,ONE,A,300,\nDEAR,thermal,TWO,B,300,\n"
    "BREEZE,wind,ONE,A,60,\nGALE,wind,ONE,A,180,\nIMPORT,import,TWO,B,50,TIE\nFAR_SUN,solar,THREE,D,9,",
    "standing_bids": "resource,product,quantity_mw,price\nCHEAP,energy,300,20\nDEAR,energy,300,50\n"
    "BREEZE,energy,60,-5\nGALE,energy,180,-5\nIMPORT,energy,50,10",
    "ra_showings": "month,resource,lse,lse_sc,generic_mw\n2026-06-01,CHEAP,TOWN,TWO,100\n2026-06-01,FAR_SUN,FARM,THREE,5",
}


def starts(minutes):
    return pd.DataFrame({"interval_start": trade_calendar.intervals(DAY, minutes)})


def ingested_home(folder):
    """The inputs alone: no market has run."""
    home = Home.open(folder / "home", create=True)
    home.settings_file.write_text("[real_time]\nflexible_ramp = false\nmitigation = false\nstuc_intervals = 8\n")
    totals = pd.DataFrame(
        {"baa": ["WEST", "EAST", "FAR"], "demand_mw": [0, 180, 0], "wind_mw": [40, 0, 0], "solar_mw": 0}
    )
    plans = pd.DataFrame({"resource": ["DEAR", "IMPORT"], "schedule_mw": [160, 20]})
    timed = {
        "forecasts": pd.concat(
            starts(minutes).assign(run=run).merge(totals, how="cross")
            for run, minutes in (("fmm_advisory", 15), ("fmm_binding", 15), ("rtd_binding", 5))
        ),
        "base_schedules": starts(60).merge(plans, how="cross"),
        "transfer_tags": starts(60).assign(transfer="TAGGED", schedule_mw=5),
        # WEST has no demand for those 5 MW, so it would fail the capacity test downward and could then send nothing.
        "sufficiency_results": starts(15).assign(baa="WEST", direction="down", passed=True),
    }
    for name, content in (FILES | {name: rows.to_csv(index=False) for name, rows in timed.items()}).items():
        (folder / f"{name}.csv").write_text(content)
    ingest(home, [folder])
    return home


def prepare(home):
    run_requirements(home, str(DAY))
    run_steps(home, (BIDS, MARKET, REAL_TIME_BID_VALIDATION), str(DAY))


def run_first_hour(home):
    outcome = refresh(REAL_TIME_MARKET, workspace_of(home), trade_calendar.hour_keys(DAY)[:1])
    assert not outcome.failed, outcome.failed
    return outcome.published
