"""The day-ahead stage from input files to marts."""

from dataclasses import replace
from datetime import date

import pandas as pd
import pytest

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import REAL_TIME_MARKET
from assets.steps import Workspace, refresh
from flexramp.ingestion.ingest import ingest
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from solvers.frames import day_ahead as frames
from tests.support import dame, frame, proves, put, rows, run_requirements, run_steps
from tests.support.forecasts import history
from tests.support.two_buses import FILES, ingest_two_buses

DAY = "2026-06-01"


def clear(home, *days):
    run_requirements(home, *days)
    return run_steps(home, (BIDS, MARKET), *days)


def distinct(home, table, columns, where="true"):
    return rows(home, f"select distinct {columns} from marts.{table} where market_run = 'ifm' and {where} order by all")


@proves(*dame(4137, 4235, 4452, 4454))
@pytest.mark.slow
def test_the_hand_case_on_days_of_23_and_25_hours(home):
    ingest_two_buses(home, "2025-11-02")
    ingest_two_buses(home, "2026-03-08")
    clear(home, "2025-11-02", "2026-03-08")
    assert rows(
        home,
        "select count(*) from marts.awards where market_run = 'ifm' and product = 'iru' group by trade_date order by trade_date",
    ) == [(25,), (23,)]
    assert distinct(home, "awards", "resource, product, award_mw, price") == [
        ("G1", "energy", 100, 20),
        ("G2", "energy", 60, 80),
        ("G2", "iru", 40, 30),
        ("G3", "energy", 20, 80),
    ]
    assert distinct(home, "prices", "node, price", "product = 'iru' and node <> 'A'") == [
        ("B", 30),
        ("X_IMBALANCE_HUB", 30),
        ("X_LAP", 30),
        ("X_SURPLUS", 30),
    ]
    assert distinct(
        home, "prices", "price, energy_component, congestion_component", "product = 'energy' and node = 'A'"
    ) == [(20, 80, -60)]
    assert distinct(home, "congestion_by_baa", "node, baa, congestion_component", "product = 'energy'") == [
        ("A", "X", -60)
    ]
    assert distinct(home, "shift_factors", "node, shift_factor") == [("A", 1)]
    assert rows(home, "select count(distinct market_run), bool_and(passed) from marts.market_audit") == [(4, True)]

    # A changed set of activated constraints, by group.
    put(home, "switches.csv", "constraint_name,scenario,enforced\nTIES,up,no")
    run_steps(home, [BIDS, MARKET], "2025-11-02", "2026-03-08")
    assert distinct(home, "prices", "product, price", "node = 'B' and product <> 'ird'") == [("energy", 50), ("iru", 0)]


@proves(*dame(1160, 4005, 4137, 4200, 4220, 4451, 4452, 4454, 4131, 4332), "DAME-BRQ-04134A")
@pytest.mark.slow
def test_computed_requirements_reach_the_market(home):
    home.settings_file.write_text(
        '[reserve]\nsampling = "rolling"\nretention_days = 35\n[day_ahead]\ndeployment_factor_up = 0.5'
    )
    inputs = {
        "forecasts": pd.concat(
            history(baa, "2026-04-20", DAY, ["dam", "actual"], seed, wind=False) for seed, baa in enumerate("XY")
        ),
        "buses": "bus,baa,load_mw,surplus_zone\nA,X,0,SUNNY\nB,X,9,\nC,Y,9,",
        "branches": "branch,from_bus,to_bus,reactance_pu,limit_mw\nAB,A,B,0.1,700\nBC,B,C,0.1,",
        "resources": "resource,resource_type,sc,node,pmin_mw,pmax_mw,max_soc_mwh\nGA,thermal,S,A,0,3000,\nGB,thermal,S,B,0,3000,\n"
        "GC,thermal,S,C,0,3000,\nSUN,solar,S,A,0,900,\nSTORE,storage,S,B,-9,9,10",
        "standing_bids": "resource,product,segment,quantity_mw,price\nGA,energy,1,3000,20\nGB,energy,1,3000,60\nGC,energy,1,3000,70\nSUN,energy,1,900,0\n"
        "GA,iru,1,999,1\nGB,iru,1,999,30\nGC,iru,1,999,35\nSTORE,energy,1,0,-99\nSTORE,energy,2,9,900\nSTORE,iru,1,9,0",
        "attenuation": pd.DataFrame({"baa": "X", "hour_ending": range(1, 25), "product": "iru", "factor": 0.25}),
    }
    for name, content in inputs.items():
        put(home, f"{name}.csv", content)
    clear(home, DAY)
    noon = f"interval_start = timestamptz '{DAY} 12:00:00-07'"
    need = dict(rows(home, f"select baa, requirement_mw from marts.requirements where direction = 'up' and {noon}"))
    [(solar,)] = rows(
        home, f"select solar_factor from marts.allocation_factors where baa = 'X' and direction = 'up' and {noon}"
    )
    zones = {
        zone: mw
        for zone, *mw in distinct(
            home, "zone_procurement", "surplus_zone, requirement_mw, surplus_mw", f"product = 'iru' and {noon}"
        )
    }
    scale = need["DAM_AREA"] / (need["X"] + need["Y"])
    assert scale < 1
    assert [zones[zone][0] for zone in ("SUNNY", "X", "Y")] == pytest.approx(
        [scale * mw for mw in (need["X"] * solar, need["X"] * (1 - solar), need["Y"])], abs=1e-5
    )

    # Y's only offer is $35, so it buys just the part of its curve that is worth more.
    [(worth,)] = rows(
        home,
        f"select max(quantity_mw) from marts.demand_curves where baa = 'Y' and direction = 'up' and price > 35 and {noon}",
    )
    assert zones["Y"][0] - zones["Y"][1] == pytest.approx(min(worth, zones["Y"][0]), abs=1e-5)
    price = dict(distinct(home, "prices", "node, price", f"product = 'iru' and {noon}"))
    assert price["B"] - price["A"] == pytest.approx(0.5 * (60 - 20), abs=1e-3)
    assert price["X_IMBALANCE_HUB"] == pytest.approx(solar * price["A"] + (1 - solar) * price["B"], abs=1e-5)
    factor = dict(distinct(home, "shift_factors", "node, shift_factor", f"scenario = 'up' and {noon}"))
    assert (factor["SUNNY_SURPLUS"], factor["X_IMBALANCE_HUB"]) == pytest.approx((1, solar), abs=1e-5)
    # 5 MWh at a quarter; the first hour's award counts half, as the mean with no hour before.
    stored = frame(
        home, "select * from marts.awards where market_run = 'ifm' and resource = 'STORE' and product = 'iru'"
    )
    first_hour = stored["award_mw"][stored["interval_start"] == pd.Timestamp(f"{DAY} 07:00Z")].sum()
    assert stored["award_mw"].sum() - first_hour / 2 == pytest.approx(20, abs=1e-4)


@pytest.mark.slow
def test_a_day_starts_where_the_stored_day_before_ended(home):
    slow = "resource,resource_type,sc,node,pmin_mw,pmax_mw,min_up_minutes,min_load_cost_usd_per_h\nG3,thermal,THREE,B,10,200,300,9000"
    hours = ingest_two_buses(home, DAY, "2026-06-02")
    put(home, "slow.csv", slow)
    put(home, "none.csv", hours.assign(region="X", product="iru", requirement_mw=0))
    put(home, "peak.csv", f"interval_start,baa,run,demand_mw\n{DAY} 23:00,X,dam,300")
    online = "select count(*) from marts.commitments where market_run = 'ifm' and resource = 'G3' and online and trade_date = '2026-06-02'"
    clear(home, "2026-06-02")
    assert rows(home, online) == [(0,)]
    clear(home, DAY, "2026-06-02")
    assert rows(home, online) == [(4,)]


@proves(*dame(5030, 5070))
@pytest.mark.slow
def test_ruc_looks_three_days_ahead_and_publishes_one(home):
    home.settings_file.write_text("[day_ahead]\nruc_hours = 72")
    load = FILES["resources"] + "\nLOAD,load,FOUR,X_LAP,999"
    ingest_two_buses(
        home, "2026-03-07", resources=load, standing_bids=FILES["standing_bids"] + "\nLOAD,self_schedule,170,"
    )
    clear(home, "2026-03-07")
    assert rows(home, "select intervals from marts.market_runs where market_run = 'ruc'") == [(24 + 23 + 24,)]
    assert rows(
        home,
        "select resource, product, award_mw, price, count(*) from marts.awards where market_run = 'ruc' group by all",
    ) == [("G3", "rcu", 10, 2, 24)]


@pytest.mark.slow
def test_a_solution_that_fails_the_audit_is_not_published(home, monkeypatch):
    ingest_two_buses(home, DAY)
    run_requirements(home, DAY)
    run_steps(home, [BIDS], DAY)
    honest = frames.day_ahead

    def corrupt(*arguments):
        [run, *_] = honest(*arguments)
        dispatch = replace(run.solution.dispatch, energy_mw=run.solution.dispatch.energy_mw + 1)
        return [replace(run, solution=replace(run.solution, dispatch=dispatch))]

    monkeypatch.setattr(frames, "day_ahead", corrupt)
    outcome = refresh(MARKET, Workspace.of(home), [pd.Timestamp(DAY).date()])
    assert "every check of the audit passes" in outcome.failure()
    assert rows(home, "select count(*) from marts.awards") == [(0,)]


def test_a_name_that_does_not_exist_is_an_error(home):
    ingest_two_buses(home, DAY, branches=FILES["branches"].replace("A,B", "A,C"))
    with pytest.raises(FlexrampError, match="branches, row LINE: to_bus is 'C', which is not in buses"):
        run_steps(home, [BIDS], DAY)


@pytest.mark.slow
def test_rts_gmlc_clears_and_passes_the_audit(home, reference_data):
    home.settings_file.write_text("[ramp]\ngrid_step = 0.025\n[day_ahead]\ngap = 0.015")
    ingest(home, [reference_data / "rts-gmlc"])
    assert ingest(home, [reference_data / "rts-gmlc"]).already_taken
    # Period 1 of 1 January, read as UTC-8.
    assert rows(
        home,
        "select demand_mw from marts.forecasts where baa = 'RTS1' and run = 'dam' and interval_start = '2020-01-01 08:00:00Z'",
    ) == [(985.0197922,)]
    clear(home, "2020-07-10")
    assert rows(home, "select count(distinct market_run), bool_and(passed) from marts.market_audit") == [(4, True)]
    assert rows(home, "select count(*) from marts.relaxations") == [(0,)]
    assert distinct(home, "awards", "product", "product like 'ir_'") == [("ird",), ("iru",)]
    assert rows(home, "select distinct start_up_minutes from marts.resources where resource like '%_CT_%'") == [(10,)]

    run_steps(home, [REAL_TIME_BID_VALIDATION], "2020-07-10")
    assert not refresh(REAL_TIME_MARKET, Workspace.of(home), trade_calendar.hour_keys(date(2020, 7, 10))).failed
    audited = (
        "select count(distinct (market_run, interval_start)) from marts.market_audit where passed and check_name = ?"
    )
    assert rows(home, audited, "lost_opportunity") == [(4 * 24 + 24 + 96 + 288,)]
    assert rows(home, audited, "ramp_award") == [(24 + 96 + 288,)]
