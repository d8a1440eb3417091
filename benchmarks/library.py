"""How long `flexramp.run` takes for a two-bus day ahead: from a cold import, and on the next call."""

import json
import statistics
import sys

from benchmarks.measure import measure

_PROCESSES = 5
_TARGETS = {"cold": 5.0, "next": 1.0}
_SCRIPT = """
import json, logging, sys, time
clocks = lambda: (time.perf_counter(), time.process_time())
started = clocks()
import flexramp
import pandas as pd

logging.disable(logging.WARNING)
hours = pd.date_range("2026-06-17", periods=24, freq="h")
units = {"resource": ["G1", "G2"]}
tables = {
    "buses": pd.DataFrame({"bus": ["A", "B"], "baa": "X", "load_mw": [0, 1]}),
    "branches": pd.DataFrame([{"branch": "AB", "from_bus": "A", "to_bus": "B", "reactance_pu": 0.1, "limit_mw": 100}]),
    "resources": pd.DataFrame(units | {"resource_type": "thermal", "sc": "S", "node": ["A", "B"], "pmax_mw": 300}),
    "standing_bids": pd.DataFrame(units | {"product": "energy", "quantity_mw": 300, "price": [20, 50]}),
    "forecasts": pd.DataFrame({"interval_start": hours, "baa": "X", "run": "dam", "demand_mw": 180}),
}
taken = {}
for call in ("cold", "next"):
    prices = flexramp.run("day-ahead", tables, "2026-06-17")["prices"]
    assert set(prices.query("market_run == 'ifm' and product == 'energy' and node == 'B'")["price"]) == {50}
    taken[call], started = [now - then for now, then in zip(clocks(), started)], clocks()
assert "dagster" not in sys.modules
print(json.dumps(taken))
"""


def main() -> None:
    measure(sys.executable, "-c", _SCRIPT)  # It fills the caches, if they are empty.
    runs = [json.loads(measure(sys.executable, "-c", _SCRIPT).output) for _ in range(_PROCESSES)]
    for call, target in _TARGETS.items():
        clock, processor = (statistics.median(run[call][which] for run in runs) for which in (0, 1))
        print(f"{call} call: {clock:.2f} s ({processor:.2f} s of processor time); the target is {target:.0f} s")


if __name__ == "__main__":
    main()
