"""How ingest and a day's requirements grow with ten times the BAAs, or the history: `python -m benchmarks.scaling`.

The data is that of `western_day`. The long history is all inside the window, so either change makes ten times the work.
A process's fixed costs would hide faster growth, so a nearly empty run is measured too, and taken off each.
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.measure import Measured, flexramp, measure
from flexramp.sample import DEMO_DATE

_SIZES = {"fixed": (1, 7), "usual": (3, 180), "ten times the BAAs": (30, 180), "ten times the history": (3, 1800)}
_WORK = 10


def _measured(baas: int, days: int) -> dict[str, Measured]:
    with tempfile.TemporaryDirectory() as inputs, tempfile.TemporaryDirectory() as home:
        write = f"from benchmarks.western_day import Path, write_inputs; write_inputs(Path({inputs!r}), {baas}, {days})"
        measure(sys.executable, "-c", write)  # A child's peak memory would count what this process held.
        Path(home, "flexramp.toml").write_text(f"[ramp]\nretention_days = {days}\n")
        return {
            "ingest": flexramp("ingest", inputs, "--home", home),
            "requirements": flexramp("run", "requirements", "--date", DEMO_DATE, "--home", home),
        }


def main() -> None:
    found = {}
    for name, size in _SIZES.items():
        found[name] = _measured(*size)
        for command, run in found[name].items():
            print(f"{name} ({size[0]} BAAs, {size[1]:,} days), {command}: {run}", flush=True)
    fixed, usual = found.pop("fixed"), found.pop("usual")
    for name, runs in found.items():
        for command, run in runs.items():
            for quantity in ("processor_seconds", "peak_gb"):
                least, base, large = (getattr(each, quantity) for each in (fixed[command], usual[command], run))
                net = (large - least) / (base - least)
                verdict = "met" if large / base <= _WORK else "MISSED"
                print(
                    f"{name}, {command}, {quantity}: {large / base:.1f} times ({verdict}); {net:.1f} net of fixed costs"
                )


if __name__ == "__main__":
    main()
