"""`flexramp.run("sufficiency")`, worked by hand."""

import pandas as pd
import pytest

import flexramp
from flexramp import FlexrampError
from tests.support import frpdy, proves
from tests.support.sufficiency import DAY, EXAMPLE, at, csv

RESOURCES = "resource,resource_type,sc,node,baa,pmin_mw,pmax_mw,ramp_mw_per_min"
QUARTERLY = ("fmm_advisory", "hasp", "fmm_binding")


@pytest.fixture(scope="module")
def manual():
    """The EIM manual's examples. Each BAA but BALANCE has the capacity example, in the run that it is named after."""
    demand = zip(("00", "15", "30", "45"), (975, 1050, 1125, 1025), strict=True)
    quarters = " ".join(f"10:{minute},{run},{run},{mw}" for minute, mw in demand for run in QUARTERLY)
    tables = {
        "resources": csv(
            f"{RESOURCES} BIG,thermal,U,N,BALANCE,0,5000,99 "
            + " ".join(f"{run},thermal,U,N,{run},1000,1200,99" for run in QUARTERLY)
        ),
        "standing_bids": csv(
            "resource,product,quantity_mw,price " + " ".join(f"{r},energy,1200,30" for r in QUARTERLY)
        ),
        "base_schedules": csv(
            "interval_start,resource,schedule_mw 10:00,BIG,3500 11:00,BIG,3500 12:00,BIG,3500 13:00,BIG,3535 "
            + " ".join(f"10:00,{run},1100" for run in QUARTERLY)
        ),
        "forecasts": csv(
            "interval_start,baa,run,demand_mw 10:00,BALANCE,dam,3580 10:00,BALANCE,7da,1 11:00,BALANCE,dam,3400 "
            f"12:00,BALANCE,2da,3480 13:00,BALANCE,dam,3500 {quarters}"
        ),
    }
    return flexramp.run("sufficiency", tables, DAY)


@pytest.mark.parametrize("minutes_before", [75, 55, 40])
def test_the_manuals_balancing_example(manual, minutes_before):
    rows = manual["balancing_tests"].query("baa == 'BALANCE' and minutes_before == @minutes_before")
    assert list(rows["imbalance_mw"]) == [80, -100, -20, -35]
    assert list(rows["imbalance_percent"].round(2)) == [2.23, 2.94, 0.57, 1]
    assert list(rows["passed"]) == [False, False, True, True]  # Exactly 1% is within it.
    assert list(rows["margin_mw"]) == [35.8 - 80, 34 - 100, 14.8, 0]
    assert list(rows["cure_mw"]) == [44.2, 66, 0, 0]
    assert list(rows["cure"].fillna("")) == ["more supply scheduled", "less supply scheduled", "", ""]
    assert list(rows["forecast_run"]) == ["dam", "dam", "2da", "dam"]


@pytest.mark.parametrize("run", QUARTERLY)
@pytest.mark.parametrize("minutes_before", [75, 55, 40])
def test_the_manuals_capacity_example(manual, run, minutes_before):
    over, under = (at(manual["capacity_tests"], "10:00", minutes_before, baa=run, side=s) for s in ("over", "under"))
    assert list(over["insufficiency_mw"]) == [25, -50, -125, -25]
    assert list(under["insufficiency_mw"]) == [-225, -150, -75, -175]
    assert (list(over["passed"]), under["passed"].all()) == ([False, True, True, True], True)
    assert tuple(over.iloc[0][["direction", "cure_mw", "cure", "forecast_run"]]) == (
        "down",
        25,
        "downward bid range",
        run,
    )


def test_a_surplus_fails_the_downward_ramp_test_and_with_no_uncertainty_nothing_passes(manual):
    rows = at(manual["flexible_ramp_tests"], "10:00", baa="hasp")
    failed, too_slow = rows.dropna(subset="passed").itertuples()
    # By 10:30 demand has risen 150 MW, and the bid ends 100 above the schedule. The tolerance is 1 MW.
    assert (too_slow.passed, too_slow.cure_mw, too_slow.cure) == (False, 49, "upward ramp, before any uncertainty")
    assert (failed.interval_start.minute, failed.direction, failed.passed, failed.cure_mw) == (0, "down", False, 25)
    assert failed.margin_mw == 100  # It ramps from its own schedule, since the hour before has none.
    assert rows[["uncertainty_mw", "chance_of_failing"]].isna().all(axis=None)
    assert set(rows["uncertainty_source"]) == {"none"}


def test_what_is_lacking_is_said(manual):
    said = manual["sufficiency_notices"].query("subject == 'BALANCE'").set_index("notice")["detail"]
    assert set(said.index) == {"no_bids", "no_hour_before", "no_uncertainty", "not_tested"}
    assert "from 00:00 to 10:00, from 14:00 to 24:00, where it has no base schedules" in said["not_tested"]
    reasons = manual["balancing_tests"].set_index(["baa", "forecast_run"])["chance_basis"].sort_index()
    assert reasons["BALANCE", "dam"].str.startswith("no error history").all()
    assert reasons["BALANCE", "2da"].str.contains("errors of 2da forecasts").all()
    assert manual["balancing_tests"]["chance_of_failing"].isna().all()
    assert manual["feasibility_tests"].empty


@pytest.fixture(scope="module")
def fleet():
    """The resources name no BAA, so they are the host's. Demand goes from 500 to 560 MW at 10:00."""
    tables = {
        "resources": csv(
            "resource,resource_type,sc,node,pmin_mw,pmax_mw,ramp_mw_per_min,start_up_minutes,dispatch_minutes "
            "GAS,thermal,U,N,100,600,2,60,5 SLOW,thermal,U,N,50,300,9,600,5 QUICK,thermal,U,N,10,40,1,25,5 "
            "BROKEN,hydro,U,N,0,80,9,0,5 WIND,wind,U,N,0,200,99,0,5 SUN,solar,U,N,0,90,99,0,5 "
            "BUY,import,U,N,0,99,0,0,60 SELL,export,U,N,0,99,0,0,60"
        ),
        "standing_bids": csv(
            "resource,product,segment,quantity_mw,price GAS,self_schedule,1,250, GAS,energy,1,500,30 SLOW,energy,1,300,20 "
            "QUICK,energy,1,40,80 WIND,energy,1,200,0 BUY,energy,1,99,25 BROKEN,energy,1,40,9 BROKEN,energy,2,80,5"
        ),
        "base_schedules": csv(
            "interval_start,resource,schedule_mw 09:00,GAS,390 10:00,GAS,400 09:00,BROKEN,50 10:00,BROKEN,50 "
            "09:00,BUY,30 10:00,BUY,45 09:00,SELL,-10 10:00,SELL,-10 09:00,SUN,20 10:00,SUN,20"
        ),
        "resource_forecasts": csv(
            "interval_start,resource,run,max_mw 10:00,BROKEN,dam,30 09:00,WIND,dam,60 10:00,WIND,dam,60"
        ),
        "forecasts": csv(
            "interval_start,baa,run,demand_mw "
            + " ".join(f"{h},HOME,hasp,{mw}" for h, mw in (("09:00", 500), ("10:00", 560)))
        ),
        "transfers": csv(
            "transfer,from_baa,to_baa,limit_mw,reverse_limit_mw,transfer_type "
            "FIRM,HOME,NEXT,99,99,base PATH,HOME,NEXT,70,25,dynamic"
        ),
        "transfer_tags": csv("interval_start,transfer,schedule_mw 09:00,FIRM,40 10:00,FIRM,35"),
        "reserve_requirements": csv("interval_start,region,product,requirement_mw 10:00,HOME,fru,50 10:00,HOME,frd,30"),
    }
    return flexramp.run("sufficiency", tables, DAY, settings={"network.host_baa": "HOME"})


def test_each_kind_of_resource_brings_its_own_range_and_ramp(fleet):
    rows = at(fleet["sufficiency_resources"], "10:00").groupby("resource").nth(1).set_index("resource")
    columns = ["scheduled_mw", "bid_range_up_mw", "bid_range_down_mw", "ramp_up_mw", "ramp_down_mw"]
    assert {name: list(values) for name, values in rows[columns].iterrows()} == {
        "GAS": [400, 100, 150, 60, 60],  # From its self-schedule to the end of its bid, at 2 MW a minute.
        "SLOW": [0, 0, 0, 0, 0],  # Only the day ahead can start it.
        "QUICK": [0, 40, 0, 15, 0],  # Five minutes past its start.
        "BROKEN": [50, -20, 20, -20, 20],  # Derated, and its bid is refused.
        "WIND": [60, 0, 60, 0, 60],
        "SUN": [20, 0, 0, 0, 0],
        "BUY": [45, 0, 0, 15, -15],  # Hourly, so it follows its schedule.
        "SELL": [-10, 0, 0, 0, 0],
    }
    notices = fleet["sufficiency_notices"].set_index("notice")["detail"]
    assert "supply prices must not fall" in notices["bid_refused"]
    assert "for SUN:" in notices["no_ver_forecast"]
    assert "QUICK, SLOW in" in notices["no_schedule"]


def test_interchange_and_the_hosts_base_transfers_count_towards_the_balance(fleet):
    [row] = at(fleet["balancing_tests"], "10:00").itertuples()
    assert (row.baa, row.generation_mw, row.interchange_mw, row.base_transfer_mw) == ("HOME", 530, 35, -35)
    assert list(at(fleet["capacity_tests"], "10:00", direction="up")["insufficiency_mw"]) == [30 - 120] * 4
    assert fleet["input_findings"].empty


@proves(*frpdy(7))
def test_the_ramp_tests_terms_and_its_cure(fleet):
    up, down = (at(fleet["flexible_ramp_tests"], "10:00", direction=way) for way in ("up", "down"))
    terms = ["demand_change_mw", "uncertainty_mw", "credit_mw", "transfer_room_mw", "relief_mw", "need_mw"]
    assert list(up[terms].iloc[0]) == [60, 50, 40, 25, 25, 85]  # It exported 40, but can take only 25 back.
    assert list(down[terms].iloc[0]) == [-60, 30, 0, 70, 0, -30]
    # GAS and QUICK, then BUY's 15 less BROKEN's 20, and 5 that it no longer sends.
    assert list(up["capability_mw"]) == [30, 60 + 15, 90 + 30, 110 + 40]
    assert (list(up["passed"]), list(up["cure_mw"])) == ([False, False, True, True], [54, 9, 0, 0])
    assert (up["cure"].iloc[0], up["uncertainty_source"].iloc[0]) == ("upward ramp", "supplied")


@pytest.mark.slow
def test_the_first_hour_ramps_from_the_last_schedules_of_the_day_before():
    """X was at 400 MW with 30 coming in, and LATE was running. Y has no schedules for the day before."""
    eve = {"interval_start": "2026-06-17 23:00"}
    before = pd.DataFrame({"resource": ["G", "LATE", "RETIRED"], "schedule_mw": [400, 50, 9]} | eve)
    tables = {
        "resources": csv(f"{RESOURCES} G,thermal,U,N,X,0,420,9 LATE,thermal,U,N,X,20,60,9 H,thermal,U,N,Y,0,420,9"),
        "standing_bids": csv("resource,product,quantity_mw,price G,energy,420,30 H,energy,420,30"),
        "base_schedules": pd.concat([before, csv("interval_start,resource,schedule_mw 00:00,G,350 00:00,H,350")]),
        "transfers": csv("transfer,from_baa,to_baa,limit_mw,transfer_type FIRM,NEXT,X,99,base"),
        "transfer_tags": pd.DataFrame([{"transfer": "FIRM", "schedule_mw": 30} | eve]),
        "forecasts": csv("interval_start,baa,run,demand_mw 00:00,X,dam,350 00:00,Y,dam,350"),
    }
    results = flexramp.run("sufficiency", tables, DAY)
    rows = at(results["flexible_ramp_tests"], "00:00", direction="up").groupby("baa").first()
    assert rows[["resource_ramp_mw", "transfer_change_mw"]].T.to_dict("list") == {"X": [20 - 50, -30], "Y": [70, 0]}
    assert list(results["sufficiency_notices"].query("notice == 'no_hour_before'")["subject"]) == ["Y"]


@pytest.mark.slow
def test_the_feasibility_test_reports_overloads_and_fails_nobody():
    """Two thirds of NEAR's output takes the direct line of the triangle, and all of it once the way round is lost."""
    tables = {
        "buses": csv("bus,baa,load_mw A,X,0 B,X,0 C,X,1"),
        "branches": csv(
            "branch,from_bus,to_bus,reactance_pu,limit_mw,emergency_limit_mw CA,C,A,0.1,100,160 AB,A,B,0.1,500, BC,B,C,0.1,500,"
        ),
        "contingencies": csv("contingency,element_type,element LOSS,branch,AB"),
        "resources": csv("resource,resource_type,sc,node,pmax_mw NEAR,thermal,U,A,400"),
        "standing_bids": csv("resource,product,quantity_mw,price NEAR,energy,400,20"),
        "base_schedules": csv("interval_start,resource,schedule_mw 10:00,NEAR,120 11:00,NEAR,180"),
        "forecasts": csv("interval_start,baa,run,demand_mw 10:00,X,dam,120 11:00,X,dam,180"),
    }
    results = flexramp.run("sufficiency", tables, DAY)
    columns = ["element", "contingency", "flow_mw", "margin_mw", "overloaded"]
    before, after = (
        at(results["feasibility_tests"], hour)[columns].value_counts().to_dict() for hour in ("10:00", "11:00")
    )
    assert before == {("CA", "", -80, 20, False): 4}
    assert after == {("CA", "", -120, -20, True): 4, ("CA", "LOSS", -180, -20, True): 4}
    assert results["balancing_tests"]["passed"].all()
    assert results["capacity_tests"]["passed"].all()
    assert "awards" not in results


@pytest.mark.slow
@pytest.mark.parametrize(("day", "hours"), [("2026-03-08", 23), ("2025-11-02", 25)])
def test_each_hour_is_tested_once_when_the_clocks_change(day, hours):
    starts = pd.date_range(day, periods=hours, freq="h", tz="America/Los_Angeles")
    tables = {
        "resources": csv(f"{RESOURCES} G,thermal,U,N,X,0,500,9"),
        "base_schedules": pd.DataFrame({"interval_start": starts, "resource": "G", "schedule_mw": 100}),
        "forecasts": pd.DataFrame(
            {"interval_start": starts, "baa": "X", "run": "dam", "demand_mw": range(100, 100 + hours)}
        ),
    }
    rows = flexramp.run("sufficiency", tables, day)["balancing_tests"].query("minutes_before == 40")
    assert (list(rows["interval_start"]), list(rows["imbalance_mw"])) == (list(starts), list(range(hours)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("resources", lambda rows: rows.drop(columns="baa"), "for CISO. The forecasts are for VALLEY"),
        ("resources", lambda rows: rows[:0], "no resources are registered"),
        ("base_schedules", lambda rows: rows[:0], "there are no base schedules"),
        ("base_schedules", lambda rows: rows.replace("GAS", "Gas"), "'Gas', which is not in resources; did you mean"),
        ("base_schedules", lambda rows: rows.assign(schedule_mw=rows["schedule_mw"] * 1000), "impossible"),
        ("forecasts", lambda rows: rows.assign(run="actual"), "ingest forecasts with demand_mw"),
    ],
)
def test_inputs_that_cannot_be_tested_get_one_error(table, change, message):
    tables = flexramp.read(EXAMPLE)
    with pytest.raises(FlexrampError, match=message):
        flexramp.run("sufficiency", dict(tables) | {table: change(tables[table])}, DAY)
