"""A start's cost by time offline, from its input table through to the bill."""

import pandas as pd
import pytest

import flexramp

DAY = "2026-06-17"
NEEDED = (10, 15)  # The hours in which BASE's 100 MW are too few.


def demand(run, frequency, needed):
    """`needed` counts the hours from the start of DAY."""
    end = pd.Timestamp(DAY) + pd.Timedelta(days=max(needed) // 24 + 1)
    starts = pd.date_range(DAY, end, freq=frequency, tz="America/Los_Angeles", inclusive="left")
    hours = (starts - starts[0]) // pd.Timedelta(hours=1)
    return pd.DataFrame({"interval_start": starts, "baa": "X", "run": run, "demand_mw": 80 + 40 * hours.isin(needed)})


def tables(day_ahead=NEEDED, real_time=NEEDED, start_up_minutes=240):
    """By default the peaker can just start again between the peaks, and is too slow for real time to start."""
    units = {"resource": ["BASE", "PEAKER"], "resource_type": "thermal", "sc": ["ONE", "TWO"], "node": "A"}
    costs = {
        "pmin_mw": [0, 50],
        "pmax_mw": 100,
        "min_load_cost_usd_per_h": [0, 3000],
        "start_up_minutes": [0, start_up_minutes],
        "min_up_minutes": [0, 60 if start_up_minutes > 60 else 0],
    }
    bids = {"resource": units["resource"], "product": "energy", "quantity_mw": 100, "price": [20, 60]}
    starts = {"resource": "PEAKER", "offline_minutes": [0, 360], "start_up_cost_usd": [100, 700]}
    return {
        "buses": pd.DataFrame({"bus": ["A"], "baa": "X", "load_mw": 1}),
        "resources": pd.DataFrame(units | costs),
        "standing_bids": pd.DataFrame(bids),
        "start_up_costs": pd.DataFrame(starts),
        "forecasts": pd.concat(
            [
                demand("dam", "h", day_ahead),
                demand("fmm_binding", "15min", real_time),
                demand("rtd_binding", "5min", real_time),
            ]
        ),
    }


@pytest.mark.slow
def test_bid_cost_recovery_pays_for_each_kind_of_start():
    """The peaker starts cold, and hot after four hours off. Each hour costs it $3,000 and earns 50 MWh at $20."""
    results = flexramp.run("settle", tables(), DAY)
    costs = results["commitment_costs"].query("start_up_cost_usd > 0").sort_values("interval_start")
    assert costs[["market", "start_up_cost_usd"]].to_numpy().tolist() == [["ifm", 700], ["ifm", 100]]
    paid = results["settlement_lines"].query("resource == 'PEAKER' and charge_code == 6630")
    assert paid["amount_usd"].sum() == -(700 + 100 + 2 * (3000 - 50 * 20))


@pytest.mark.slow
def test_time_offline_runs_past_midnight_and_real_time_pays_for_its_own_start():
    """The peaker stops at 23:00 and starts hot at 02:00. Real time alone needs it at 12:00, cold, and at 15:00, hot."""
    given = tables(day_ahead=(22, 26), real_time=(22, 26, 36, 39), start_up_minutes=10)
    costs = flexramp.run("settle", given, DAY, to="2026-06-18")["commitment_costs"]
    costs = costs.query("start_up_cost_usd > 0").sort_values("interval_start")
    expected = [["ifm", 700], ["ifm", 100], ["real_time", 700], ["real_time", 100]]
    assert costs[["market", "start_up_cost_usd"]].to_numpy().tolist() == expected


@pytest.mark.slow
def test_the_ifm_pays_for_a_hot_start_where_it_planned_a_cold_one():
    """The IFM plans one start, cold at 15:00. Real time makes the cold one at 12:00, which leaves the IFM's hot."""
    costs = flexramp.run("settle", tables((15,), (12, 15), start_up_minutes=10), DAY)["commitment_costs"]
    costs = costs.query("start_up_cost_usd > 0").sort_values("interval_start")
    assert costs[["market", "start_up_cost_usd"]].to_numpy().tolist() == [["real_time", 700], ["ifm", 100]]


@pytest.mark.slow
def test_ruc_pays_for_each_kind_of_start_that_it_adds():
    """Load bids for 80 MW all day, so only RUC sees the two peaks."""
    given = tables()
    load = {"resource": ["LOAD"], "resource_type": "load", "sc": "ONE", "node": "A", "pmax_mw": 200}
    bids = {
        "resource": ["LOAD", "BASE", "PEAKER"],
        "product": ["energy", "rcu", "rcu"],
        "quantity_mw": [80, 100, 100],
        "price": [500, 1, 1],
    }
    given["resources"] = pd.concat([given["resources"], pd.DataFrame(load)])
    given["standing_bids"] = pd.concat([given["standing_bids"], pd.DataFrame(bids)])
    costs = flexramp.run("settle", given, DAY)["commitment_costs"]
    costs = costs.query("start_up_cost_usd > 0").sort_values("interval_start")
    assert costs[["market", "start_up_cost_usd"]].to_numpy().tolist() == [["ruc", 700], ["ruc", 100]]


def test_a_stored_day_comes_before_the_registered_initial_state():
    """Registered as an hour offline, the peaker starts hot at 02:00. The next day it has been off for 23 hours."""
    given = tables(day_ahead=(2, 26), start_up_minutes=60)
    given["resources"]["initial_offline_minutes"] = [None, 60]
    commitments = flexramp.run("day-ahead", given, DAY, to="2026-06-18")["commitments"]
    starts = commitments.query("market_run == 'ifm' and start_up_cost_usd > 0").sort_values("interval_start")
    assert list(starts["start_up_cost_usd"]) == [100, 700]


@pytest.mark.slow
def test_a_scenario_takes_other_costs_of_starts(tmp_path):
    """With a start cold after three hours, the second of the day costs $700 too."""
    home = flexramp.open(tmp_path)
    home.ingest(tables())
    sooner = pd.DataFrame({"resource": "PEAKER", "offline_minutes": [0, 180], "start_up_cost_usd": [100, 700]})
    rows = home.what_if("sooner", DAY, tables={"start_up_costs": sooner}, job="day-ahead")
    [starts] = rows.query("measure == 'bid_cost_part' and market == 'ifm' and item == 'start_up'").itertuples()
    assert (starts.base, starts.scenario) == (700 + 100, 700 + 700)
