"""How ingest and a day's requirements grow with ten times the BAAs, or the history: `python -m benchmarks.scaling`.

The data is that of `western_day`. The long history is all inside the window, so either change makes ten times the work.
Fixed costs would hide faster growth, so five times is measured too. If growth is in step with the work, a unit of it costs
as much from five to ten times as from one to five; if it is as the square, 2.5 times as much.
"""

import sys
import tempfile
from itertools import product
from pathlib import Path

from benchmarks.measure import Measured, flexramp, measure
from flexramp.sample import DEMO_DATE

_BAAS, _DAYS = 3, 180
_HALFWAY, _WORK = 5, 10


def _measured(baas: int, days: int) -> dict[str, Measured]:
    with tempfile.TemporaryDirectory() as inputs, tempfile.TemporaryDirectory() as home:
        write = f"from benchmarks.western_day import Path, write_inputs; write_inputs(Path({inputs!r}), {baas}, {days})"
        measure(sys.executable, "-c", write)  # A child's peak memory would count what this process held.
        Path(home, "flexramp.toml").write_text(f"[ramp]\nretention_days = {days}\n")
        runs = {
            "ingest": flexramp("ingest", inputs, "--home", home),
            "requirements": flexramp("run", "requirements", "--date", DEMO_DATE, "--home", home),
        }
    for command, run in runs.items():
        print(f"{baas} BAAs, {days:,} days, {command}: {run}", flush=True)
    return runs


def main() -> None:
    usual = _measured(_BAAS, _DAYS)
    larger = {
        "BAAs": [_measured(times * _BAAS, _DAYS) for times in (_HALFWAY, _WORK)],
        "history": [_measured(_BAAS, times * _DAYS) for times in (_HALFWAY, _WORK)],
    }
    for (name, sizes), command, quantity in product(larger.items(), usual, ("processor_seconds", "peak_gb")):
        base, middle, large = (getattr(runs[command], quantity) for runs in (usual, *sizes))
        steepening = (large - middle) / (_WORK - _HALFWAY) / ((middle - base) / (_HALFWAY - 1))
        verdict = "met" if large / base <= _WORK else "MISSED"
        print(
            f"{name}, {command}, {quantity}: {large / base:.1f} times ({verdict}); a unit costs {steepening:.2f} times"
        )


if __name__ == "__main__":
    main()
