"""Load, virtual bids, ancillary service requirements and congestion revenue rights."""

import numpy as np
import pandas as pd

from solvers.synthetic.fleet import utility
from solvers.synthetic.networks import HOST

# Load bids for less than its forecast, which leaves RUC something to buy: the product, its share and its price.
_LOAD_BID = (("self_schedule", 0.92, np.nan), ("energy", 0.95, 120.0))
_HOST_LOADS = {utility(HOST): 0.6, "RETAILER_1": 0.25, "RETAILER_2": 0.15}
_SERVICE_SHARES = {"reg_up": 0.012, "reg_down": 0.015, "spin": 0.03, "non_spin": 0.03}
_TRADED_BUSES = 10
_VIRTUAL_SHARE = 0.001  # Of the host's load, at each.
_VIRTUAL_PRICES = {"virtual_supply": (40.0, 60.0), "virtual_demand": (25.0, 40.0)}
_RIGHTS = 10
_RIGHT_SHARE = 0.5  # Of the source's Pmax.


def tables(
    buses: pd.DataFrame, plants: pd.DataFrame, dam: pd.DataFrame, random: np.random.Generator
) -> dict[str, pd.DataFrame]:
    """`dam` is the day-ahead forecast of the trade dates."""
    load_mw = buses.groupby("baa")["load_mw"].sum()
    loads = pd.DataFrame(
        {"resource": f"{sc}_LOAD", "sc": sc, "baa": baa, "share": share, "pmax_mw": round(2 * share * mw)}
        for baa, mw in load_mw[load_mw > 0].items()
        for sc, share in (_HOST_LOADS if baa == HOST else {utility(baa): 1.0}).items()
    )
    hourly, host = dam.merge(loads, on="baa"), dam[dam["baa"] == HOST]
    load_bids = [
        hourly[["interval_start", "resource"]].assign(
            product=product, quantity_mw=(share * hourly["share"] * hourly["demand_mw"]).round(1), price=price
        )
        for product, share, price in _LOAD_BID
    ]
    services = [
        host[["interval_start"]].assign(
            region=HOST, product=product, requirement_mw=(share * host["demand_mw"]).round()
        )
        for product, share in _SERVICE_SHARES.items()
    ]
    virtuals = pd.DataFrame(
        {
            "resource": f"{bus}_{kind.upper()}",
            "resource_type": kind,
            "sc": "TRADER",
            "node": bus,
            "pmax_mw": round(_VIRTUAL_SHARE * load_mw[HOST], 1),
            "price": round(random.uniform(*prices), 2),
        }
        for bus in buses[buses["baa"] == HOST].nlargest(_TRADED_BUSES, "load_mw")["bus"]
        for kind, prices in _VIRTUAL_PRICES.items()
    )
    sources = plants[plants["baa"] == HOST].nlargest(_RIGHTS, "pmax_mw")
    return {
        "resources": pd.concat(
            [
                loads[["resource", "sc", "pmax_mw"]].assign(resource_type="load", node=loads["baa"] + "_LAP"),
                virtuals.drop(columns="price"),
            ]
        ),
        "standing_bids": virtuals[["resource", "price"]].assign(
            product="energy", segment=1, quantity_mw=virtuals["pmax_mw"]
        ),
        "bids": pd.concat(load_bids),
        "reserve_requirements": pd.concat(services),
        "coordinators": loads[["sc"]].assign(net_buyer=True),
        "baa_entities": pd.DataFrame({"baa": load_mw.index, "entity_sc": load_mw.index.map(utility)}),
        "crrs": pd.DataFrame(
            {
                "crr": "FROM_" + sources["resource"],
                "sc": utility(HOST),
                "source_node": sources["bus"],
                "sink_node": f"{HOST}_LAP",
                "crr_mw": (_RIGHT_SHARE * sources["pmax_mw"]).round(1),
            }
        ),
    }
