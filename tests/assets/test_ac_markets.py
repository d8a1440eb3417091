"""AC flows from input files to marts. The numbers are those of tests/solvers/market/test_ac_flows.py."""

from datetime import date

import pandas as pd
import pytest

import flexramp
from flexramp.vocabulary import trade_calendar
from tests.assets.test_between_baas import table
from tests.assets.test_real_time_market import dispatch, distinct, keys, prepare
from tests.support import put, rows

DAY = "2026-06-01"
HOURS = pd.DataFrame({"interval_start": trade_calendar.intervals(date.fromisoformat(DAY), 60)})
FULL_MW = pytest.approx(71.414, abs=0.01)
TIGHT = {
    "network.ac_tolerance": 1e-6,
    "network.ac_loss_factor_tolerance": 1e-6,
    "day_ahead.reliability_capacity": False,
}


def pocket(demand_mw=180, **changes):
    return {
        "buses": table("bus,baa,load_mw,load_mvar,voltage_setpoint_pu\nA,X,0,0,1\nB,X,180,60,"),
        "branches": table("branch,from_bus,to_bus,reactance_pu,resistance_pu,limit_mw\nLINE,A,B,0.1,0.02,100"),
        "resources": table(
            "resource,resource_type,sc,node,pmax_mw,min_mvar,max_mvar\nG1,thermal,ONE,A,2000,-999,999\nG2,thermal,TWO,B,300,,"
        ),
        "standing_bids": table("resource,product,quantity_mw,price\nG1,energy,2000,20\nG2,energy,300,50"),
        "forecasts": HOURS.assign(baa="X", run="dam", demand_mw=demand_mw),
    } | changes


def first(results, mart, where="True"):
    found = results[mart].query("market_run == 'ifm'")
    found = found[found["interval_start"] == HOURS["interval_start"][0]]
    return found if where == "True" else found.query(where)


def test_the_flow_of_the_published_dispatch_reaches_the_marts():
    """1 p.u. of current drops (0.02 + j0.1)(0.71414 - j0.7) from 1 p.u., which leaves 0.91572 - j0.05741."""
    results = flexramp.run("day-ahead", pocket(), DAY, settings=TIGHT)
    assert first(results, "awards", "resource == 'G1'")["award_mw"].item() == FULL_MW
    flow = first(results, "branch_flows").iloc[0]
    expected = {"from_mw": 71.414, "from_mvar": 70, "to_mw": -69.414, "to_mvar": -60, "flow_mva": 100, "loading": 1}
    assert flow[list(expected)].to_dict() == pytest.approx(expected, abs=1e-3)
    buses = first(results, "bus_voltages").set_index("bus")
    expected = {"voltage_pu": 0.9175, "scheduled_mw": -71.414, "injection_mw": -69.414, "injection_mvar": -60}
    assert buses.loc["B", list(expected)].to_dict() == pytest.approx(expected, abs=1e-3)
    assert buses["angle_degrees"].diff()["B"] == pytest.approx(-3.588, abs=1e-3)
    at_a = first(results, "prices", "node == 'A' and product == 'energy'").iloc[0]
    assert at_a["loss_component"] == pytest.approx(-50 * buses["marginal_loss"]["A"], abs=1e-3) != 0
    summary = first(results, "power_flows").iloc[0]
    expected = {"losses_mw": 2, "market_losses_mw": 2, "highest_loading": 1, "lowest_voltage_pu": 0.9175}
    assert (summary["status"], summary[list(expected)].to_dict()) == ("agreed", pytest.approx(expected, abs=1e-3))
    assert results["market_notices"].empty


@pytest.mark.parametrize("setting", [{"network.power_flow": "dc"}, {"network.losses": False}])
def test_a_setting_makes_the_market_dc(setting):
    results = flexramp.run("day-ahead", pocket(), DAY, settings=TIGHT | setting)
    assert first(results, "awards", "resource == 'G1'")["award_mw"].item() == pytest.approx(100)
    assert results["power_flows"].empty and results["bus_voltages"].empty


def test_an_hour_that_falls_back_to_dc_says_so_and_has_no_voltages(caplog):
    unlimited = table("branch,from_bus,to_bus,reactance_pu,resistance_pu\nLINE,A,B,0.1,0.02")
    results = flexramp.run("day-ahead", pocket([100, 900] + [100] * 22, branches=unlimited), DAY, settings=TIGHT)
    flows, notices = (results[mart].query("market_run == 'ifm'") for mart in ("power_flows", "market_notices"))
    assert list(flows["status"]) == ["agreed", "dc"] + ["agreed"] * 22
    assert (list(notices["notice"]), list(notices["interval_start"])) == (["dc_fallback"], [HOURS["interval_start"][1]])
    assert results["bus_voltages"]["interval_start"].nunique() == 23
    assert "in 1 of its published intervals: the AC power flow did not converge" in caplog.text


def test_a_large_network_publishes_its_voltages_and_only_the_branches_near_their_limits():
    lines = "branch,from_bus,to_bus,reactance_pu,limit_mw,emergency_limit_mw\nONE,A,B,0.1,55,100\nTWO,A,B,0.1,200,200"
    contingencies = table("contingency,element_type,element\nOUT,branch,TWO")
    tables = pocket(branches=table(lines), contingencies=contingencies)
    results = flexramp.run("day-ahead", tables, DAY, settings=TIGHT | {"network.ac_detailed_buses": 1})
    assert (list(first(results, "bus_voltages")["bus"]), list(first(results, "branch_flows")["branch"])) == (
        ["A", "B"],
        ["ONE"],
    )
    [after] = first(results, "contingency_flows").itertuples()
    assert (after.contingency, after.element, after.flow_mw, after.flow_mvar) == ("OUT", "ONE", FULL_MW, 70)


def test_real_time_publishes_its_own_interval_and_the_deployment_of_the_next(home):
    """The line has 30 MW to carry, and 20 MW more if FRU is deployed. Demand rises by 5 MW at 00:30."""
    for name, content in pocket(30).items():
        put(home, f"{name}.csv", content)
    put(home, "ramp.csv", HOURS.assign(region="X", product="fru", requirement_mw=20))
    put(home, "fast.csv", "resource,resource_type,sc,node,pmax_mw,dispatch_minutes\nG2,thermal,TWO,B,300,15")
    for run, minutes in (("rtd_binding", 5), ("rtd_advisory", 5), ("fmm_binding", 15), ("fmm_advisory", 15)):
        steps = pd.DataFrame({"interval_start": trade_calendar.intervals(date.fromisoformat(DAY), minutes)})
        put(home, f"{run}.csv", steps.assign(baa="X", run=run, demand_mw=30 + 5 * (steps.index * minutes >= 30))[:30])
    prepare(home, DAY)
    dispatch(home, keys()[:1])
    at_25 = distinct(home, "branch_flows", "scenario, round(from_mw, 1)", "minute(interval_start) = 25")
    assert at_25 == [("base", 30), ("up", 55)]
    statuses = (
        "select market_run, count(*) from marts.power_flows where scenario = 'up' and status = 'agreed' group by all"
    )
    assert dict(rows(home, statuses)) == {"stuc": 1, "fmm": 4, "rtd": 12}


def test_a_run_out_of_rounds_and_a_contingency_with_no_solution_each_say_so():
    """One line of 0.3 p.u. cannot deliver 140 MW and 60 Mvar at any voltage, though two can."""
    lines = "branch,from_bus,to_bus,reactance_pu,resistance_pu,limit_mw\nONE,A,B,0.3,0.03,150\nTWO,A,B,0.3,0.03,150"
    tables = pocket(branches=table(lines), contingencies=table("contingency,element_type,element\nOUT,branch,TWO"))
    results = flexramp.run("day-ahead", tables, DAY, settings=TIGHT | {"network.ac_rounds": 1})
    notices = first(results, "market_notices")
    assert dict(zip(notices["notice"], notices["element"], strict=True)) == {
        "ac_not_agreed": "base",
        "dc_fallback": "base after OUT",
    }
    [summary] = first(results, "power_flows").itertuples()
    assert (summary.status, summary.contingencies_solved, summary.contingencies_failed) == ("not_agreed", 0, 1)
