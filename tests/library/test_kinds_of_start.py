"""A start's cost by time offline, from its input table through to the bill."""

import pandas as pd
import pytest

import flexramp

DAY = "2026-06-17"
NEEDED = (10, 15)  # The hours in which BASE's 100 MW are too few.


def demand(run, frequency):
    starts = pd.date_range(DAY, "2026-06-18", freq=frequency, tz="America/Los_Angeles", inclusive="left")
    return pd.DataFrame(
        {"interval_start": starts, "baa": "X", "run": run, "demand_mw": 80 + 40 * starts.hour.isin(NEEDED)}
    )


def tables():
    units = {"resource": ["BASE", "PEAKER"], "resource_type": "thermal", "sc": ["ONE", "TWO"], "node": "A"}
    costs = {"pmin_mw": [0, 50], "pmax_mw": 100, "min_load_cost_usd_per_h": [0, 3000], "start_up_minutes": [0, 300]}
    bids = {"resource": units["resource"], "product": "energy", "quantity_mw": 100, "price": [20, 60]}
    starts = {"resource": "PEAKER", "offline_minutes": [0, 360], "start_up_cost_usd": [100, 700]}
    return {
        "buses": pd.DataFrame({"bus": ["A"], "baa": "X", "load_mw": 1}),
        "resources": pd.DataFrame(units | costs),
        "standing_bids": pd.DataFrame(bids),
        "start_up_costs": pd.DataFrame(starts),
        "forecasts": pd.concat([demand("dam", "h"), demand("fmm_binding", "15min"), demand("rtd_binding", "5min")]),
    }


@pytest.mark.slow
def test_bid_cost_recovery_pays_for_each_kind_of_start():
    """The peaker starts cold, and hot after four hours off. Each hour costs it $3,000 and earns 50 MWh at $20."""
    results = flexramp.run("settle", tables(), DAY)
    costs = results["commitment_costs"].query("start_up_cost_usd > 0").sort_values("interval_start")
    assert costs[["market", "start_up_cost_usd"]].to_numpy().tolist() == [["ifm", 700], ["ifm", 100]]
    paid = results["settlement_lines"].query("resource == 'PEAKER' and charge_code == 6630")
    assert paid["amount_usd"].sum() == -(700 + 100 + 2 * (3000 - 50 * 20))
