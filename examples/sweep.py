"""What imbalance reserve costs as more of it must be deliverable: a sweep of one setting, with a plot."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import flexramp

hours = pd.date_range("2026-06-17", periods=24, freq="h")
tables = {
    "buses": pd.DataFrame({"bus": ["A", "B"], "baa": "X", "load_mw": [0, 1]}),
    "branches": pd.DataFrame([{"branch": "AB", "from_bus": "A", "to_bus": "B", "reactance_pu": 0.1, "limit_mw": 100}]),
    "resources": pd.DataFrame(
        {"resource": ["FAR", "NEAR"], "resource_type": "thermal", "sc": "S", "node": ["A", "B"], "pmax_mw": 300}
    ),
    "standing_bids": pd.DataFrame(
        {
            "resource": ["FAR", "NEAR", "FAR", "NEAR"],
            "product": ["energy", "energy", "iru", "iru"],
            "quantity_mw": 300,
            "price": [20, 50, 1, 16],
        }
    ),
    "standing_demand": pd.DataFrame([{"baa": "X", "standing_demand_mw": 180}]),
    "reserve_requirements": pd.concat(
        pd.DataFrame({"interval_start": hours, "region": "X", "product": product, "requirement_mw": mw})
        for product, mw in (("iru", 40), ("ird", 0))
    ),
}

price = {}
for factor in np.linspace(0, 1, 5):
    results = flexramp.run("day-ahead", tables, "2026-06-17", settings={"day_ahead.deployment_factor_up": factor})
    price[factor] = results["prices"].query("market_run == 'ifm' and product == 'iru' and node == 'B'")["price"].mean()

sweep = pd.Series(price, name="iru_price")
print(sweep)
sweep.plot(marker="o", xlabel="Share of IRU that must be deliverable", ylabel="IRU price at the load, $/MWh")
plt.savefig("sweep.png")
