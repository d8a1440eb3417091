"""A price-taking battery in PyPSA, on the files that `benchmarks.value` writes. Runs in PyPSA's own environment.

python pypsa_battery.py FOLDER DAYS_IN_ONE_MODEL
"""

import json
import logging
import sys
import time
import warnings
from pathlib import Path

import pandas as pd
import pypsa

HOURS = 5 / 60


def profit(battery: pd.Series, prices: pd.DataFrame) -> float:
    """Each trade date ends at the initial charge. Only a negative price needs a binary to stop it doing both at once."""
    network, price = pypsa.Network(), prices["price"]
    network.set_snapshots(prices.index)
    network.snapshot_weightings = network.snapshot_weightings * HOURS
    network.add("Bus", "node")
    network.add("Generator", "market", bus="node", p_nom=battery.pmax_mw, p_min_pu=-1, marginal_cost=price)
    ends_a_day = prices["trade_date"] != prices["trade_date"].shift(-1)
    network.add(
        "StorageUnit",
        "battery",
        bus="node",
        p_nom=battery.pmax_mw,
        max_hours=battery.max_soc_mwh / battery.pmax_mw,
        efficiency_store=battery.efficiency,
        state_of_charge_initial=battery.initial_soc_mwh,
        state_of_charge_set=pd.Series(float(battery.initial_soc_mwh), prices.index).where(ends_a_day),
    )

    def one_way(network: pypsa.Network, snapshots: pd.Index) -> None:
        if len(negative := snapshots[price.to_numpy() < 0]):
            model = network.model
            discharging = model.add_variables(coords=[negative], name="discharging", binary=True)
            out, into = (model[f"StorageUnit-{name}"].sel(snapshot=negative) for name in ("p_dispatch", "p_store"))
            model.add_constraints(out - battery.pmax_mw * discharging <= 0, name="only_out")
            model.add_constraints(into + battery.pmax_mw * discharging <= battery.pmax_mw, name="only_in")

    options = {"mip_rel_gap": 0, "mip_abs_gap": 0.001 * ends_a_day.sum(), "output_flag": False, "threads": 1}
    _, condition = network.optimize(extra_functionality=one_way, solver_options=options, io_api="direct")
    assert condition == "optimal", condition
    return float(network.storage_units_t.p["battery"] @ price * HOURS)


def main() -> None:
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    folder, days_at_once = Path(sys.argv[1]), int(sys.argv[2])
    battery, prices = pd.read_csv(folder / "resources.csv").iloc[0], pd.read_csv(folder / "prices.csv")
    starts = pd.to_datetime(prices["interval_start"], utc=True)
    prices["trade_date"] = starts.dt.tz_convert("America/Los_Angeles").dt.date
    prices.index = pd.DatetimeIndex(starts.dt.tz_localize(None), name="snapshot")
    started = time.process_time()
    total = sum(
        profit(battery, part) for _, part in prices.groupby(pd.factorize(prices["trade_date"])[0] // days_at_once)
    )
    print(json.dumps({"profit_usd": total, "seconds": time.process_time() - started}))


if __name__ == "__main__":
    main()
