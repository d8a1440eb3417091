"""Synthetic awards, meters and a statement for one plant, at the published prices in a home. See the bill tutorial.

The statement is worked out here by plain arithmetic, with one mistake: a meter value that is 2 MWh too low.
"""

import numpy as np
import pandas as pd

import flexramp

DAY, NODE = "2026-10-22", "TH_NP15_GEN-APND"

prices = flexramp.open().table("published_prices", DAY).query("node == @NODE and product == 'energy'")
price = prices.pivot(index="interval_start", columns="market_run", values="price").ffill()

# The plant runs at 100 MW when a market's price is above $50, and otherwise at 40 MW.
mw = (price > 50) * 60 + 40
metered_mwh = (mw["rtd"] / 12 + np.random.default_rng(1).normal(0, 0.05, len(mw))).round(3)

resource = {"resource": "PLANT", "resource_type": "thermal", "sc": "MINE", "node": NODE, "pmax_mw": 100}
pd.DataFrame([resource]).to_csv("plant.csv", index=False)
awards = prices[["interval_start", "market_run", "product"]].assign(
    resource="PLANT", award_mw=(prices["price"] > 50) * 60 + 40
)
awards.to_csv("awards.csv", index=False)
metered_mwh.rename("metered_mwh").reset_index().assign(resource="PLANT").to_csv("meters.csv", index=False)

billed_mwh = metered_mwh - 2 * (metered_mwh.index == pd.Timestamp(f"{DAY} 18:05", tz="America/Los_Angeles"))
amounts = {
    6011: (-mw["ifm"] * price["ifm"] / 12).resample("h").sum(),
    6460: -(mw["fmm"] - mw["ifm"]) * price["fmm"] / 12,
    6470: -(mw["rtd"] - mw["fmm"]) * price["rtd"] / 12,
    6475: -(billed_mwh - mw["rtd"] / 12) * price["rtd"],
}
statement = pd.concat(amounts, names=["charge_code"]).round(2).rename("amount_usd").reset_index()
statement.assign(resource="PLANT").to_csv("statement.csv", index=False)
