"""Flexible ramp on three buses: a full line keeps the cheap unit's ramp from the load, so ramp has a price there."""

import pandas as pd

import flexramp

hours = pd.date_range("2026-06-17", periods=24, freq="h")  # With no zone, times are Pacific.
steps = pd.date_range("2026-06-17", periods=288, freq="5min")
tables = {
    "buses": pd.DataFrame({"bus": ["A", "B", "C"], "baa": "X", "load_mw": [0, 0, 1]}),
    "branches": pd.DataFrame(
        {
            "branch": ["AB", "BC", "AC"],
            "from_bus": ["A", "B", "A"],
            "to_bus": ["B", "C", "C"],
            "reactance_pu": 0.1,
            "limit_mw": [None, None, 100],
        }
    ),
    "resources": pd.DataFrame(
        {
            "resource": ["CHEAP", "SLOW"],
            "resource_type": "thermal",
            "sc": ["ONE", "TWO"],
            "node": ["A", "C"],
            "pmax_mw": 300,
            "ramp_mw_per_min": [20, 2],
        }
    ),
    "standing_bids": pd.DataFrame(
        {"resource": ["CHEAP", "SLOW"], "product": "energy", "quantity_mw": 300, "price": [20, 50]}
    ),
    "forecasts": pd.concat(
        pd.DataFrame({"interval_start": starts, "baa": "X", "run": run, "demand_mw": 200})
        for run, starts in (("dam", hours), ("rtd_binding", steps))
    ),
    "reserve_requirements": pd.DataFrame(
        {"interval_start": hours, "region": "X", "product": "fru", "requirement_mw": 25}
    ),
}
results = flexramp.run("real-time", tables, "2026-06-17", settings={"day_ahead.imbalance_reserves": False})

noon = pd.Timestamp("2026-06-17 12:00", tz="America/Los_Angeles")
at_noon = "market_run == 'rtd' and interval_start == @noon and product in ('energy', 'fru')"
print(results["awards"].query(at_noon).pivot(index="resource", columns="product", values="award_mw"))
prices = results["prices"].query(at_noon).query("node_type == 'bus'")
print(prices.pivot(index="node", columns="product", values="price"))
