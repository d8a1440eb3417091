"""The rules between BAAs, from input files to marts, bills and reports."""

import io

import pandas as pd
import pytest

import flexramp
from flexramp.vocabulary.errors import FlexrampError
from orchestration.cli.explain import explain_price
from tests.support import dame, frpdy, proves, put

DAY = "2026-06-01"
HOURS = pd.date_range(DAY, periods=24, freq="h", tz="America/Los_Angeles")


def table(text):
    return pd.read_csv(io.StringIO(text))


def two_baas(**changes):
    """WEST has $20 energy and $2 reserve. EAST has 300 MW of load, $25 energy and $8 reserve.

    Each needs 100 MW of IRU alone. Together they need 140 MW until noon, and then 225.
    """
    hours = pd.DataFrame({"interval_start": HOURS})
    needs = {"WEST": 100, "EAST": 100, "DAM_AREA": [140] * 12 + [225] * 12}
    return {
        "buses": table("bus,baa,load_mw\nW,WEST,100\nE,EAST,300"),
        "branches": table("branch,from_bus,to_bus,reactance_pu\nLINE,W,E,0.1"),
        "transfers": table("transfer,from_baa,to_baa,limit_mw\nPATH,WEST,EAST,100"),
        "resources": table("resource,resource_type,sc,node,pmax_mw\nCHEAP,thermal,ONE,W,900\nDEAR,thermal,TWO,E,900"),
        "standing_bids": table(
            "resource,product,quantity_mw,price\nCHEAP,energy,900,20\nDEAR,energy,900,25\nCHEAP,iru,300,2\nDEAR,iru,300,8"
        ),
        "forecasts": pd.concat(
            hours.assign(baa=baa, run="dam", demand_mw=mw) for baa, mw in (("WEST", 100), ("EAST", 300))
        ),
        "reserve_requirements": pd.concat(
            hours.assign(region=region, product="iru", requirement_mw=mw) for region, mw in needs.items()
        ),
    } | changes


def at(rows, hour, where, *columns):
    chosen = rows[rows["interval_start"] == HOURS[hour]].query(where)[list(columns)]
    return sorted(chosen.round(3).itertuples(index=False, name=None))


@proves(*dame(4280))
def test_a_supplied_area_gives_a_benefit_in_the_morning_and_an_excess_after_it():
    results = flexramp.run("day-ahead", two_baas(), DAY)
    zones, duals = results["zone_procurement"], results["shadow_prices"]
    columns = ("baa", "requirement_mw", "own_requirement_mw", "held_transfer_mw", "for_area_mw")
    of_iru, limits = "market_run == 'ifm' and product == 'iru'", "market_run == 'ifm' and constraint_name != 'balance'"
    assert at(zones, 0, of_iru, *columns) == [("EAST", 70, 100, 30, 0), ("WEST", 70, 100, 30, 0)]
    assert at(results["transfer_schedules"], 0, "market_run == 'ifm'", "schedule_mw") == [(70,)]
    assert at(duals, 0, limits, "constraint_name", "element", "shadow_price") == [
        ("diversity_benefit_up", "EAST", 5),
        ("iru_requirement", "EAST", 8),
        ("iru_requirement", "WEST", 2),
        ("transfer_held_forward", "PATH", -5),
    ]
    assert at(zones, 12, of_iru, *columns) == [("EAST", 100, 100, 0, 0), ("WEST", 125, 100, 0, 25)]
    assert at(results["awards"], 12, of_iru, "resource", "award_mw", "price") == [("CHEAP", 125, 2), ("DEAR", 100, 8)]
    assert at(duals, 12, limits, "constraint_name", "element", "shadow_price") == [
        ("iru_area", "DAM_AREA", 2),
        ("iru_requirement", "EAST", 6),
        ("transfer_base", "PATH", -5),
    ]


@proves(*frpdy(89))
def test_distribution_factors_reach_the_congestion_by_baa():
    """The line is in a group whose factors give EAST 70%. The load's mean price is $23.75, so W's congestion is -$3.75."""
    tables = two_baas(
        branches=table("branch,from_bus,to_bus,reactance_pu,limit_mw,constraint_group\nLINE,W,E,0.1,50,SEAM"),
        congestion_distribution_factors=table("constraint_name,baa,factor\nSEAM,EAST,0.7\nSEAM,WEST,0.3"),
    )
    del tables["reserve_requirements"]
    by_baa = flexramp.run("day-ahead", tables, DAY)["congestion_by_baa"]
    assert at(by_baa, 0, "market_run == 'ifm' and node == 'W'", "baa", "congestion_component") == [
        ("EAST", -2.625),
        ("WEST", -1.125),
    ]


def test_factors_that_do_not_add_up_are_refused(home):
    with pytest.raises(FlexrampError, match=r"factors\.csv.*a limit's factors add up to 1"):
        put(home, "factors.csv", "constraint_name,baa,factor\nLINE,EAST,0.7\nLINE,WEST,0.5")


@pytest.mark.slow
def test_explain_price_names_the_held_capacity_and_the_areas_constraint(home):
    kept = flexramp.open(home.path)
    kept.ingest(two_baas())
    kept.run("day-ahead", DAY)

    def explained(product, time):
        return " ".join(explain_price(home, "E", product, f"{DAY} {time}", "ifm"))

    assert "PATH, with the capacity held for the diversity benefit, binds, at $5.00" in explained("energy", "00:00")
    assert "IRU requirement of DAM_AREA, beyond its BAAs' own, binds, at $2.00" in explained("iru", "12:00")
    assert "DAM_AREA" not in explained("energy", "12:00")


@proves("DAME-BRQ-10220A", *dame(4280, 10180))
@pytest.mark.slow
def test_the_bill_and_the_reports_of_a_whole_day():
    """EAST now has a 20 MW tie that holds back a $10 import, and 90% of the transfer's revenue."""
    tables = two_baas(
        interties=table("intertie,bus,import_limit_mw,export_limit_mw\nTIE,E,20,20"),
        congestion_distribution_factors=table("constraint_name,baa,factor\nPATH,EAST,0.9\nPATH,WEST,0.1"),
    )
    for name, rows in (
        ("resources", "resource,resource_type,sc,node,pmax_mw,intertie\nIMPORT,import,THREE,E,99,TIE"),
        ("standing_bids", "resource,product,quantity_mw,price\nIMPORT,energy,99,10"),
    ):
        tables[name] = pd.concat([tables[name], table(rows)])
    steps = pd.DataFrame({"interval_start": pd.date_range(HOURS[0], periods=288, freq="5min"), "run": "rtd_binding"})
    binding = (steps.assign(baa=baa, demand_mw=mw) for baa, mw in (("WEST", 100), ("EAST", 300)))
    tables["forecasts"] = pd.concat([tables["forecasts"], *binding])
    results = flexramp.run("all", tables, DAY, settings={"real_time.stuc_intervals": 8})
    lines = results["settlement_lines"].astype({"amount_usd": float})
    assert at(lines, 0, "charge_code == 8411", "baa", "amount_usd") == [
        ("EAST", -70 * 5 * 0.9),
        ("WEST", -70 * 5 * 0.1),
    ]
    assert at(lines, 12, "charge_code in (8077, 90222)", "charge_code", "baa", "amount_usd") == [
        (8077, "EAST", 100 * 8 + 12.5 * 2),
        (8077, "WEST", 112.5 * 2),
        (90222, "EAST", -25),
        (90222, "WEST", 25),
    ]
    assert results["settlement_pools"]["imbalance_usd"].astype(float).abs().max() < 0.01

    def report(name, hour, where, *columns):
        rows = results[f"report_{name}"]
        return at(rows.rename(columns={"interval_start_gmt": "interval_start"}), hour, where, *columns)

    bought = ("product == 'IRU'", "baa_grp_id", "capacity_mw", "shadow_price")
    assert report("prc_ir_cnstr", 0, *bought) == [("EAST", 70, 8), ("WEST", 70, 2)]
    assert report("prc_ir_cnstr", 12, *bought) == [("DAM_AREA", 225, 2), ("EAST", 100, 6), ("WEST", 125, 0)]
    of_benefit = "mkt_type == 'IFM' and constraint_type == 'DIVERSITY_BENEFIT_UP'"
    assert report("prc_cap_cnstr", 0, of_benefit, "product", "constraint_id", "shadow_price") == [("IRU", "EAST", 5)]
    assessed = report(
        "prc_mpm_cnstr_cmp", 0, "mkt_type == 'IFM_MPM'", "constraint_type", "constraint_id", "competitive"
    )
    assert assessed == [("INTERTIE", "TIE", False)]
