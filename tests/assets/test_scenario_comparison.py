"""The comparison's measures, against figures worked out by hand."""

import io
import shutil
from datetime import date

import pandas as pd
import pytest

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import REAL_TIME_MARKET
from assets.scenarios.comparison import compare
from assets.steps import refresh
from assets.suites import failures
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.scenarios import COMPARED, LABELS, SCENARIO_COMPARISON
from flexramp.vocabulary import trade_calendar
from tests.support import put, run_requirements, run_steps, workspace_of
from tests.support.two_buses import FILES, ingest_two_buses

pytestmark = pytest.mark.slow

DAY = date(2026, 6, 1)
HOUR = trade_calendar.hour_keys(DAY)[0]


def compared(scenario, base):
    """Both values, by the measure and the labels that apply."""
    partitions = {table: {str(DAY), HOUR} for tables in COMPARED.values() for table in tables}
    [(_, tables)] = compare(scenario, base, partitions, [DAY])
    found = SCENARIO_COMPARISON.conform(tables[SCENARIO_COMPARISON])
    assert not failures(SCENARIO_COMPARISON, {DAY: found})
    return {
        tuple(filter(None, map(row.get, ("measure", *LABELS)))): (row["base_value"], row["scenario_value"])
        for row in found.to_pylist()
    }


def test_the_hand_case_strands_ramp_without_deployment_scenarios(home, tmp_path):
    """One hour, in which G1 and G2 give 100 and 80 MW.

    With scenarios, G3 would take 20 of G2's in the FMM's next interval, to make room for FRU at $30. Two RTD runs in
    three do not look that far, and get only 20 MW.
    """
    resources = pd.read_csv(io.StringIO(FILES["resources"])).assign(dispatch_minutes=[5, 5, 15])
    hours = ingest_two_buses(home, DAY, resources=resources)
    put(home, "ramp.csv", hours.assign(region="X", product="fru", requirement_mw=40))
    runs = (("rtd_binding", 5), ("rtd_advisory", 5), ("fmm_binding", 15), ("fmm_advisory", 15))
    steps = (pd.DataFrame({"interval_start": trade_calendar.intervals(DAY, step), "run": run}) for run, step in runs)
    put(home, "demand.csv", pd.concat(steps).assign(baa="X", demand_mw=180))
    run_requirements(home, str(DAY))
    run_steps(home, (BIDS, MARKET, REAL_TIME_BID_VALIDATION), str(DAY))
    off = Home.open(shutil.copytree(home.path, tmp_path / "off"))
    off.settings_file.write_text("[real_time]\ndeployment_scenarios = false")
    for side in (home, off):
        assert not refresh(REAL_TIME_MARKET, workspace_of(side), [HOUR]).failed

    found = compared(off, home)
    for run, awarded in (("fmm", 40), ("rtd", (20 + 20 + 40) / 3)):
        base, scenario = found["stranded_ramp", run, "fru"]
        assert base == 0 and 20 - 1e-6 <= scenario <= 40 + 1e-6
        assert found["award", run, "fru"] == pytest.approx((awarded, 40))
        assert found["award", run, "energy"] == pytest.approx((180, 180))
        assert found["bid_cost", run] == pytest.approx((2000 + 4000, 2000 + 4000))
    assert found["mean_price", "fmm", "energy", "X"] == pytest.approx(((20 + 50) / 2, (20 + 50) / 2))
    assert found["weighted_price", "fmm", "energy", "X"] == pytest.approx((6000 / 180, 6000 / 180))
    assert found["weighted_price", "fmm", "fru", "X"] == pytest.approx((30, 0))
    assert found["award", "ifm", "iru"] == pytest.approx((24 * 40, 24 * 40))
    assert found["day_ahead_revenue_by_product", "energy", "G1"] == pytest.approx((24 * 100 * 20, 24 * 100 * 20))
    parts = [pair[0] for key, pair in found.items() if key[0] == "day_ahead_revenue_by_product" and key[-1] == "G2"]
    assert found["day_ahead_revenue", "G2"][0] == pytest.approx(sum(parts))


def write(home, name, text):
    """Rows in the day's first interval. Columns that are left out are empty."""
    table, start = TABLES[name], trade_calendar.day_start(DAY)
    rows = pd.read_csv(io.StringIO(text.replace(" ", "\n"))).assign(trade_date=DAY, interval_start=start)
    with Store(home).batch() as batch:
        batch.write(table, HOUR if table.hourly else DAY, rows.assign(**dict.fromkeys(set(table.names) - set(rows))))


def test_costs_are_whole_and_what_one_side_lacks_is_zero_or_has_no_mean(home, tmp_path):
    """STAGES runs in BIG, at $900/h, on both sides. The base's IFM had planned SMALL, at $300/h."""
    base = Home.open(tmp_path / "base", create=True)
    write(home, "configurations", "resource,configuration STAGES,SMALL STAGES,BIG")
    costs = "market_run,resource,online,output_mw,start_up_cost_usd,min_load_cost_usd,energy_cost_usd,capacity_cost_usd"
    for side, planned in ((base, 300), (home, 900)):
        day_ahead = f"ifm,STAGES,True,50,70,{planned},20,3 ifm_mpm,STAGES,True,50,1,1,1,1 ifm,LOAD,True,-50,0,0,-800,4"
        write(side, "day_ahead_commitments", f"{costs} {day_ahead} ifm,PLAIN,True,9,0,120,0,0")
        real_time = f"rtd,STAGES,True,50,70,{(900 - planned) / 12},0,0 rtd,PLAIN,True,9,0,10,0,0"
        write(side, "real_time_commitments", f"{costs} {real_time}")
    write(base, "day_ahead_awards", "market_run,baa,product,award_mw,price ruc,X,rcu,10,2 ruc,X,rcu,30,6")
    write(home, "real_time_zone_procurement", "market_run,baa,product,surplus_mw fmm,X,fru,8 fmm,X,fru,4 stuc,X,fru,9")
    relaxed = "rtd,balance_short,24 rtd,daily_energy_most_over,5"
    write(home, "real_time_relaxations", f"market_run,constraint_name,relaxed_mw {relaxed}")
    write(base, "settlement_lines", "sc,charge_code,amount_usd ONE,7071,-10.25 ONE,7071,-1.0 ONE,7077,4.0")
    write(home, "settlement_lines", "sc,charge_code,amount_usd ONE,7077,6.5")
    write(base, "revenue", "sc,resource,product,revenue_usd ONE,PLAIN,energy,30.5 ONE,PLAIN,fees,-0.5")
    write(home, "revenue", "sc,resource,product,revenue_usd ONE,NEW,energy,8.0")
    gaps = "PLAIN,rtd,price,prices, PLAIN,rtd,other,prices, PLAIN,fee,rate,rates,zero"
    write(home, "settlement_gaps", f"resource,charge,determinant,lacks,assumption {gaps}")

    found = compared(home, base)
    assert found["bid_cost", "ifm"] == (70 + 300 + 20 + 3 + 4 + 120, 70 + 900 + 20 + 3 + 4 + 120)
    assert found["demand_value", "ifm"] == (800, 800)
    assert found["bid_cost_part", "rtd", "minimum_load"] == (75 + 10, 75 + 10)
    assert {key: values for key, values in found.items() if "cost" not in key[0] and key[0] != "demand_value"} == {
        ("award", "ruc", "rcu"): (40, 0),
        ("weighted_price", "ruc", "rcu", "X"): (5, None),
        ("unbought", "fmm", "fru", "X"): (0, 3),
        ("relaxation", "rtd", "balance_short"): (0, 2),
        ("relaxation", "rtd", "daily_energy_most_over"): (0, 5),
        ("bill", "ONE"): (-7.25, 6.5),
        ("charge", "ONE", "7071"): (-11.25, 0),
        ("charge", "ONE", "7077"): (4, 6.5),
        ("revenue", "PLAIN"): (30, 0),
        ("revenue", "NEW"): (0, 8),
        ("revenue_by_product", "energy", "PLAIN"): (30.5, 0),
        ("revenue_by_product", "fees", "PLAIN"): (-0.5, 0),
        ("revenue_by_product", "energy", "NEW"): (0, 8),
        ("unsettled", "prices", "PLAIN"): (0, 1),
    }


def test_an_hourly_block_costs_what_it_bid_in_hasp_though_later_runs_hold_it_for_nothing(home, tmp_path):
    resources = "resource,resource_type,sc,node,pmax_mw,dispatch_minutes\nG1,thermal,S,B,300,5\nIMPORT,import,T,B,80,60"
    bids = "resource,product,quantity_mw,price\nG1,energy,300,50\nIMPORT,energy,80,30"
    ingest_two_buses(home, DAY, resources=resources, standing_bids=bids)
    steps = pd.DataFrame({"interval_start": trade_calendar.intervals(DAY, 5)})
    put(home, "demand.csv", steps.assign(run="rtd_binding", baa="X", demand_mw=180))
    dearer = Home.open(shutil.copytree(home.path, tmp_path / "dearer"))
    put(dearer, "dearer.csv", "resource,market,product,quantity_mw,price\nIMPORT,rtm,energy,80,60")
    for side in (home, dearer):
        run_requirements(side, str(DAY))
        run_steps(side, (BIDS, MARKET, REAL_TIME_BID_VALIDATION), str(DAY))
        assert not refresh(REAL_TIME_MARKET, workspace_of(side), [HOUR]).failed
    found = compared(dearer, home)
    for run in ("fmm", "rtd"):
        assert found["bid_cost", run] == pytest.approx((100 * 50 + 80 * 30, 180 * 50))
