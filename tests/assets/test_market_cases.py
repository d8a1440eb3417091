"""Small markets from their input files to the marts and the summary, each with a result that was worked by hand."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET, read
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import REAL_TIME_MARKET
from assets.settlement.charges import SETTLEMENT
from assets.settlement.quality import MARKET_QUALITY
from assets.steps import Workspace, refresh
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from orchestration.cli import summaries
from orchestration.cli.explain import explain_price
from solvers.frames.day_ahead import TradeDay
from tests.support import dame, frpdy, proves, put, rows, run_requirements, run_steps, workspace_of

DAY = date(2026, 6, 17)
REAL_TIME = '[network]\nhost_baa = "H"\n[real_time]\nmitigation = false\nstuc_intervals = 8'
CLOCK = "strftime(timezone('America/Los_Angeles', interval_start), '%H:%M')"
SLOW_AND_GAS = {
    "buses": "bus,baa,load_mw\nB,X,1",
    "resources": "resource,resource_type,sc,node,pmin_mw,pmax_mw,ramp_mw_per_min,start_up_cost_usd,min_load_cost_usd_per_h,start_up_minutes\n"
    "SLOW,thermal,S1,B,200,400,1,100,4000,60\nGAS,thermal,S2,B,0,500,,,,",
}
TWO_UNITS = {
    "resources": "resource,resource_type,sc,node,pmax_mw\nG1,thermal,S1,A,500\nG2,thermal,S2,B,500",
    "standing_bids": "resource,product,quantity_mw,price\nG1,energy,500,20\nG2,energy,500,50",
}


def every(minutes):
    return pd.DataFrame({"interval_start": trade_calendar.intervals(DAY, minutes)})


def forecasts(runs, **demand):
    """Each BAA's MW, or a function of the run and the minute of the day."""
    tables = []
    for run in runs:
        minutes = {"dam": 60, "fmm": 15, "rtd": 5}[run[:3]]
        steps = every(minutes)
        for baa, mw in demand.items():
            tables.append(
                steps.assign(baa=baa, run=run, demand_mw=mw(run, steps.index * minutes) if callable(mw) else mw)
            )
    return pd.concat(tables)


def intraday(**demand):
    return forecasts(("fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding"), **demand)


def run(home, files, hours=(), settings=""):
    home.settings_file.write_text(settings)
    for name, content in files.items():
        put(home, f"{name}.csv", content)
    run_requirements(home, str(DAY))
    run_steps(home, (BIDS, MARKET), str(DAY))
    if hours:
        run_steps(home, [REAL_TIME_BID_VALIDATION], str(DAY))
        keys = trade_calendar.hour_keys(DAY)[hours[0] : hours[-1] + 1]
        assert not refresh(REAL_TIME_MARKET, workspace_of(home), keys).failed


def distinct(home, table, columns, where="true", market_run="ifm"):
    query = f"select distinct {columns} from marts.{table} where market_run = ? and {where} order by all"
    return rows(home, query, market_run)


def in_order(home, table, column, where, market_run="rtd"):
    query = f"select {column} from marts.{table} where market_run = ? and {where} order by interval_start"
    return [value for (value,) in rows(home, query, market_run)]


def summary(home, stage, capsys):
    summaries.OF_STAGE[stage](home, DAY, DAY)
    return " ".join(capsys.readouterr().out.split())


def ramp_case():
    """Demand steps from 420 to 580 MW at 12:15. G2 ramps 50 MW in five minutes, and 10 MW of FRU is needed."""
    return {
        "baas": "baa,eim_join_date\nH,2020-01-01",
        "buses": "bus,baa,load_mw\nA,H,1",
        "resources": "resource,resource_type,sc,node,pmax_mw,ramp_mw_per_min\nG1,thermal,S1,A,500,100\nG2,thermal,S2,A,500,10",
        "standing_bids": "resource,market,product,quantity_mw,price\nG1,rtm,energy,500,25\nG2,rtm,energy,500,30",
        "base_schedules": every(60).assign(resource="G1", schedule_mw=420),
        "requirements": every(60).assign(region="H", product="fru", requirement_mw=10),
        "forecasts": intraday(H=lambda run, minute: np.where(minute >= 12 * 60 + 15, 580, 420)),
    }


@proves("FRPDY-BRQ111A", "FRPDY-BRQ111C")
@pytest.mark.slow
def test_ramp_is_published_from_the_first_advisory_interval(home):
    files = ramp_case()
    files["requirements"].loc[13, "requirement_mw"] = 17
    run(home, files, [12], REAL_TIME)
    at = f"{CLOCK} = '12:10'"
    assert distinct(home, "awards", "product, award_mw, price", f"resource = 'G2' and {at}", "rtd") == [
        ("energy", 40, 25),
        ("fru", 10, 5),
    ]
    assert distinct(home, "forecasted_movement", "resource, movement_mw", at, "rtd") == [("G1", 120), ("G2", 40)]
    assert in_order(home, "prices", "price", "node = 'A' and product = 'fru'") == [0, 0, 5] + [0] * 9
    assert in_order(home, "shadow_prices", f"{CLOCK}", "constraint_name = 'fru_requirement'") == ["12:10"]
    for table, column in (
        ("ramp_requirements", "requirement_mw"),
        ("zone_procurement", "requirement_mw"),
        ("ramp_surplus_curves", "width_mw"),
        ("stranded_ramp", "awarded_mw"),
    ):
        assert in_order(home, table, column, "product = 'fru'") == [10] * 11 + [17], table
        assert in_order(home, table, column, "product = 'fru'", "fmm") == [10] * 3 + [17], table
    assert distinct(home, "market_audit", "passed", "check_name in ('ramp_award', 'lost_opportunity')", "rtd") == [
        (True,)
    ]


@pytest.mark.slow
def test_the_unit_that_was_held_back_is_paid_on_its_movement_and_its_award(home):
    joined = {"baas": "baa,eim_join_date,dam_join_date\nH,2020-01-01,2020-01-01"}
    run(home, ramp_case() | joined, range(24), REAL_TIME + "\nmeter_deviation = 0")
    run_steps(home, (MARKET_QUALITY, SETTLEMENT), str(DAY))
    # No day-ahead market ran, so energy is measured from the base schedule, and load from what balances it.
    starts = "select distinct resource, from_mw from marts.energy_settlement where charge = 'fmm_energy' or resource = 'H_DEMAND'"
    assert {("G1", 420), ("H_DEMAND", -420)} <= set(rows(home, starts))
    [(fmm_movement,)] = distinct(
        home, "forecasted_movement", "movement_mw", f"resource = 'G2' and {CLOCK} = '12:00'", "fmm"
    )
    [(fmm_award,)] = rows(
        home,
        f"select coalesce(sum(award_mw), 0) from marts.awards where market_run = 'fmm' and resource = 'G2' and product = 'fru' and {CLOCK} = '12:00'",
    )
    assert in_order(home, "prices", "price", f"node = 'A' and product = 'fru' and {CLOCK} = '12:00'", "fmm") == [0]
    paid = dict(
        rows(
            home,
            f"select charge_code, amount_usd::double from marts.settlement_lines where resource = 'G2' and {CLOCK} = '12:10' and charge_code in (7070, 7071)",
        )
    )
    # RTD pays its $5 on what it adds to the FMM's quantities, for five minutes.
    assert paid.get(7070) == pytest.approx(-5 * (40 - fmm_movement) / 12, abs=0.006)
    assert paid.get(7071, 0) == pytest.approx(-5 * (10 - fmm_award) / 12, abs=0.006)


@proves(*frpdy(110, 111))
@pytest.mark.slow
def test_the_hosts_contingency_leaves_another_baa_its_price_and_its_ramp_across_the_hour(home):
    files = {
        "baas": "baa,eim_join_date\nH,2020-01-01\nW,2020-01-01",
        "buses": "bus,baa,load_mw\nA,H,1\nB,W,1",
        "branches": "branch,from_bus,to_bus,reactance_pu\nL,A,B,0.1",
        "transfers": "transfer,from_baa,to_baa,limit_mw\nT,H,W,0",
        "resources": "resource,resource_type,sc,node,pmax_mw,ramp_mw_per_min\nG1,thermal,S1,A,500,100\nGW,thermal,S2,B,500,20",
        "standing_bids": "resource,market,product,quantity_mw,price\nG1,rtm,energy,500,25\nGW,rtm,energy,500,20",
        "base_schedules": pd.concat(
            every(60).assign(resource=name, schedule_mw=mw) for name, mw in (("G1", 420), ("GW", 100))
        ),
        "requirements": pd.concat(every(60).assign(region=baa, product="fru", requirement_mw=10) for baa in "HW"),
        "forecasts": intraday(H=420, W=lambda run, minute: 100 + (run == "rtd_binding") * (minute >= 12 * 60 + 55)),
        # The RTD runs for 12:50 to 13:05 start during it.
        "events": f"baa,contingency_start,contingency_end\nH,{DAY} 12:40,{DAY} 13:00",
    }
    run(home, files, [12, 13], REAL_TIME)
    share = round(20 * 100 / 520, 6)  # Of the group's requirement, by demand.
    assert distinct(home, "prices", "node, price", "product = 'energy' and node_type = 'bus'", "rtd") == [
        ("A", 25),
        ("B", 20),
    ]
    assert in_order(home, "awards", "award_mw", "resource = 'GW' and product = 'energy'") == [100] * 14 + [101] * 10
    assert in_order(home, "awards", "award_mw", "resource = 'GW' and product = 'fru'") == [share] * 24
    during = f"{CLOCK} between '12:50' and '13:05' and product = 'fru'"
    assert distinct(home, "ramp_requirements", "baa, status, requirement_mw", during, "rtd") == [
        ("H", "contingency", 0),
        ("W", "passed", share),
    ]
    assert rows(home, "select count(*) from marts.relaxations") == [(0,)]
    assert "W has the advisory dispatch" in " ".join(explain_price(home, "B", "energy", f"{DAY} 13:05", None))


@pytest.mark.slow
def test_a_binding_transfer_has_a_shadow_price_and_is_explained(home):
    """The first greenhouse gas example of CAISO's EIM manual."""
    files = {
        "baas": "baa,eim_join_date,ghg_regulated\nH,2020-01-01,true\nW,2020-01-01,false",
        "buses": "bus,baa,load_mw\nA,H,1\nB,W,1",
        "branches": "branch,from_bus,to_bus,reactance_pu\nL,A,B,0.1",
        "transfers": "transfer,from_baa,to_baa,limit_mw\nT,W,H,100",
        "resources": "resource,resource_type,sc,node,pmax_mw\nG1,thermal,S1,A,300\nG2,thermal,S2,B,200\nG3,thermal,S3,B,200",
        "standing_bids": "resource,market,product,quantity_mw,price\nG1,rtm,energy,300,50\nG2,rtm,energy,200,35\n"
        "G2,rtm,ghg,200,0\nG3,rtm,energy,200,30\nG3,rtm,ghg,200,6",
        "base_schedules": every(60).assign(resource="G1", schedule_mw=0),
        "forecasts": intraday(H=200, W=50),
    }
    run(home, files, [12], REAL_TIME)
    assert distinct(home, "awards", "resource, product, award_mw, round(price, 2)", market_run="rtd") == [
        ("G1", "energy", 100, 50),
        ("G2", "energy", 100, 30),
        ("G2", "ghg", 100, 5),
        ("G3", "energy", 50, 30),
    ]
    components = (
        "prices",
        "node, round(energy_component, 2), round(ghg_component, 2)",
        "product = 'energy' and len(node) = 1",
        "rtd",
    )
    assert distinct(home, *components) == [("A", 45, 5), ("B", 30, 0)]
    binding = distinct(
        home, "shadow_prices", "constraint_name, round(shadow_price, 2), flow_mw", "element = 'T'", "rtd"
    )
    assert binding == [("transfer_base", -15, 100)]
    assert distinct(home, "prices", "price", "product in ('fru', 'frd')", "rtd") == [(0,)]
    words = "The transfer T is at its limit of 100 MW in the base case. One more MW of limit is worth $15.00."
    assert words in " ".join(explain_price(home, "B", "energy", f"{DAY} 12:10", None))
    assert "transfer T" not in " ".join(explain_price(home, "B", "frd", f"{DAY} 12:10", None))
    run(home, {}, [12], REAL_TIME + "\nghg_component_inside_from = 2026-06-18")
    assert distinct(home, *components) == [("A", 50, 0), ("B", 35, -5)]


@pytest.mark.slow
def test_a_slow_unit_runs_up_to_its_outage(home):
    files = SLOW_AND_GAS | {
        "standing_bids": "resource,product,quantity_mw,price\nSLOW,energy,400,20\nGAS,energy,500,70",
        "forecasts": forecasts(["dam"], X=450),
        "outage": every(60)[10:14].assign(resource="SLOW", run="dam", max_mw=[0, 150, 0, 0]),
    }
    run(home, files)
    assert in_order(home, "commitments", "output_mw", "resource = 'SLOW'", "ifm")[8:16] == [
        290,
        230,
        0,
        0,
        0,
        0,
        230,
        290,
    ]
    assert distinct(home, "market_runs", "objective_usd") == [(389_100,)]


@pytest.mark.slow
def test_real_time_brings_a_slow_unit_down_for_a_stop_that_it_cannot_yet_see(home):
    files = SLOW_AND_GAS | {
        "standing_bids": "resource,product,quantity_mw,price\nGAS,energy,500,70",
        "bids": every(60)[:20].assign(resource="SLOW", product="energy", quantity_mw=400, price=20),
        "forecasts": forecasts(["dam", "rtd_binding"], X=450),
    }
    run(home, files, [16, 20], REAL_TIME)
    expected = [400] * 8 + [397.5 - 5 * step for step in range(40)] + [0] * 12
    assert in_order(home, "commitments", "output_mw", "resource = 'SLOW'") == expected
    assert rows(home, "select count(*) from marts.relaxations") == [(0,)]


@pytest.mark.slow
def test_contingencies_that_cut_buses_off_and_dead_buses_are_set_aside_with_a_notice(home, capsys):
    # AB2 goes by way of an empty tap, which K2 cuts off harmlessly. DEAD's line is out of service.
    files = TWO_UNITS | {
        "buses": "bus,baa,load_mw\nA,X,0\nB,X,180\nC,X,20\nTAP,X,0\nDEAD,X,50",
        "branches": "branch,from_bus,to_bus,reactance_pu,limit_mw,emergency_limit_mw,in_service\nAB1,A,B,0.1,100,110,true\n"
        "AB2,A,TAP,0.1,100,120,true\nAB3,TAP,B,0.1,100,120,true\nBC,B,C,0.1,100,100,true\nOPEN,C,DEAD,0.1,100,100,false",
        "contingencies": "contingency,element_type,element\nK1,branch,AB1\nK2,branch,AB2\nK2,branch,AB3\nK3,branch,BC",
        "forecasts": forecasts(["dam"], X=200),
    }
    run(home, files)
    assert distinct(home, "awards", "resource, award_mw, price") == [("G1", 110, 20), ("G2", 90, 50)]
    assert distinct(home, "shadow_prices", "element", "constraint_name = 'flow_base'") == [("AB1 after K2",)]
    assert distinct(home, "prices", "node", "node_type = 'bus'") == [("A",), ("B",), ("C",), ("TAP",)]
    assert distinct(home, "market_notices", "notice, element") == [
        ("contingency_set_aside", "K3"),
        ("dead_bus", "DEAD"),
    ]
    said = summary(home, "day-ahead", capsys)
    assert "contingency K3 would cut off bus C, so it is set aside" in said
    assert "nothing can supply bus DEAD" in said
    assert "timed_out stopped_by" in said
    assert said.count(" False gap ") == 4


@pytest.mark.slow
def test_an_island_on_a_dc_line_clears_in_both_markets_and_real_time_says_what_it_rests_on(home, capsys):
    files = TWO_UNITS | {
        "buses": "bus,baa,load_mw\nA,X,0\nB,X,180\nC,X,20",
        "branches": "branch,from_bus,to_bus,reactance_pu\nBC,B,C,0.1",
        "dc_lines": "dc_line,from_bus,to_bus,limit_mw\nLINK,A,B,120",
        "forecasts": forecasts(["dam"], X=200),
        "requirements": every(60).assign(region="X", product="fru", requirement_mw=10),
    }
    run(home, files, [3], REAL_TIME)
    for market_run in ("ifm", "rtd"):
        found = distinct(home, "awards", "resource, award_mw, price", "product = 'energy'", market_run)
        assert found == [("G1", 120, 20), ("G2", 80, 50)]
    assert distinct(home, "awards", "resource, award_mw", "product = 'fru'", "rtd") == [("G2", 10)]
    assert distinct(home, "shift_factors", "element, node, shift_factor", "len(node) = 1") == [("A", "A", 1)]
    assert "The DC line LINK is at its limit of 120 MW" in " ".join(
        explain_price(home, "A", "energy", f"{DAY} 03:00", "ifm")
    )
    assert in_order(home, "market_notices", "element", "notice = 'day_ahead_forecast'") == ["X"] * 12
    assert "X has no rtd_binding forecast, so real time rests on its day-ahead forecast" in summary(
        home, "real-time", capsys
    )


@pytest.mark.slow
def test_a_market_with_no_demand_is_an_error(home):
    files = TWO_UNITS | {"buses": "bus,baa\nA,X\nB,X", "branches": "branch,from_bus,to_bus,reactance_pu\nL,A,B,0.1"}
    with pytest.raises(FlexrampError, match="the day-ahead market has no demand on 2026-06-17"):
        run(home, files)
    with pytest.raises(FlexrampError, match="the real-time market has no demand on 2026-06-17"):
        run(home, {"base_schedules": every(60).assign(resource="G1", schedule_mw=9)}, [0])


@pytest.mark.slow
def test_the_summary_reports_a_price_beyond_its_cap_and_a_relaxed_line(home, capsys):
    files = {
        "buses": "bus,baa,load_mw\nA,X,900\nB,X,100",
        "branches": "branch,from_bus,to_bus,reactance_pu,limit_mw\nTHIN,A,B,0.1,93",
        "resources": "resource,resource_type,sc,node,pmax_mw\nG,thermal,S,A,2000",
        "standing_bids": "resource,product,quantity_mw,price\nG,energy,2000,20",
        "forecasts": forecasts(["dam"], X=1000),
    }
    run(home, files)
    said = summary(home, "day-ahead", capsys)
    assert "ifm energy 1000 24 1020 B 2026-06-17 00:00" in said.partition("Prices beyond their caps")[2]
    assert "ifm flow_base_over THIN 24 7 2026-06-17 00:00" in said.partition("Physical limits that were relaxed")[2]


@proves(*dame(4130, 4300))
@pytest.mark.slow
def test_ramp_segments_and_penalties_reach_the_market(home):
    files = {
        "buses": "bus,baa,load_mw\nA,X,1",
        "resources": "resource,resource_type,sc,node,pmin_mw,pmax_mw,start_up_minutes,start_up_cost_usd,export_priority\n"
        "G,thermal,S,A,0,500,,,\nRIVAL,thermal,T,A,0,500,,,\nQUICK,thermal,T,A,10,500,2,9000,\nOUT,export,T,A,0,9,,,lpt",
        "segments": "resource,up_to_mw,ramp_mw_per_min\nG,100,1\nG,500,5\nQUICK,14,1\nQUICK,500,4",
        "standing_bids": "resource,product,quantity_mw,price\nG,energy,500,20\nG,iru,150,1\nRIVAL,energy,500,90\n"
        "RIVAL,iru,150,40\nQUICK,energy,500,95\nQUICK,iru,99,50\nQUICK,non_spin,99,1",
        "forecasts": forecasts(["dam"], X=300),
        "requirements": every(60).assign(region="X", product="iru", requirement_mw=100),
    }
    run(
        home,
        files,
        settings="[penalties]\nimbalance_reserve = 1400\nimbalance_reserve_pricing = 222\nlow_priority_export = 1350",
    )
    assert distinct(home, "awards", "resource, award_mw, price", "product = 'iru'") == [("G", 100, 1)]
    case = TradeDay(read(Workspace.of(home), DAY), DAY, home.settings()).case()
    quick, export = (case.units[case.unit_index[name]] for name in ("QUICK", "OUT"))
    # After its two-minute start it takes four minutes to reach 14 MW.
    assert (quick.offers["non_spin"].offline_mw, quick.offers["iru"].offline_mw) == (14 + 4 * 4, 14 + 9 * 4)
    assert {(need.penalty.scheduling, need.penalty.pricing) for need in case.uncertainty.values()} == {(1400, 222)}
    assert export.curtailment.scheduling == 1350
    home.settings_file.write_text("[penalties]\nimbalance_reserve = 1150")
    with pytest.raises(FlexrampError, match="imbalance_reserve must be above low_priority_export"):
        home.settings()


@proves(*dame(6060))
@pytest.mark.slow
def test_real_time_counts_minimum_load_from_the_ifms_configuration_and_not_rucs(home):
    files = {
        "buses": "bus,baa,load_mw\nA,X,1",
        "resources": "resource,resource_type,sc,node,pmin_mw,pmax_mw\nMSG,thermal,S,A,20,200\nLOAD,load,T,X_LAP,0,999",
        "configurations": "resource,configuration,pmin_mw,pmax_mw,start_up_cost_usd,min_load_cost_usd_per_h\n"
        "MSG,ONE,20,100,0,900\nMSG,TWO,120,200,0,2100",
        "transitions": "resource,from_configuration,to_configuration,cost_usd\nMSG,ONE,TWO,0\nMSG,TWO,ONE,0",
        "standing_bids": "resource,configuration,product,quantity_mw,price\nMSG,ONE,energy,100,30\nMSG,TWO,energy,200,30\n"
        "MSG,,rcu,180,1\nLOAD,,self_schedule,80,",
        "forecasts": forecasts(["dam", "rtd_binding"], X=150),
    }
    run(home, files, [3], REAL_TIME)
    stages = [
        distinct(home, "commitments", "configuration, min_load_cost_usd", "resource = 'MSG'", x)
        for x in ("ifm", "ruc", "fmm")
    ]
    assert stages == [[("ONE", 900)], [("TWO", 1200)], [("TWO", 1200 / 4)]]
