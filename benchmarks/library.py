"""How long `flexramp.run` takes for a two-bus day ahead: from a cold import, and on the next call."""

import json
import statistics
import sys

from benchmarks.measure import measure

_PROCESSES = 3
_LATER_CALLS = 4
_TARGETS = {"cold": 5.0, "next": 1.0}
_SCRIPT = """
import json, logging, sys, time
started = time.perf_counter()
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
taken = []
for call in range(int(sys.argv[1])):
    prices = flexramp.run("day-ahead", tables, "2026-06-17")["prices"]
    assert set(prices.query("market_run == 'ifm' and product == 'energy' and node == 'B'")["price"]) == {50}
    taken, started = [*taken, time.perf_counter() - started], time.perf_counter()
assert "dagster" not in sys.modules
print(json.dumps(taken))
"""


def main() -> None:
    """The search has a process of its own, so processor time is that of whole programs, of one call and of several."""
    measure(sys.executable, "-c", _SCRIPT, 1)  # It fills the caches, if they are empty.
    once, often = (
        [measure(sys.executable, "-c", _SCRIPT, n) for _ in range(_PROCESSES)] for n in (1, 1 + _LATER_CALLS)
    )
    cold, whole = (statistics.median(run.processor_seconds for run in runs) for runs in (once, often))
    processor = {"cold": cold, "next": (whole - cold) / _LATER_CALLS}
    for position, (call, target) in enumerate(_TARGETS.items()):
        clock = statistics.median(json.loads(run.output)[position] for run in often)
        print(f"{call} call: {clock:.2f} s ({processor[call]:.2f} s of processor time); the target is {target:.0f} s")


if __name__ == "__main__":
    main()
