"""One day's real-time models for 22 synthetic BAAs and their area: `python -m benchmarks.western_day`."""

import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import flexramp, measure
from flexramp.sample import DEMO_DATE, history
from flexramp.vocabulary import trade_calendar


def write_inputs(folder: Path, baas: int = 22, days: int = 180) -> None:
    first = DEMO_DATE - timedelta(days)
    starts, capacities = trade_calendar.intervals(first, 5, DEMO_DATE), []
    for n in range(baas):
        baa = history.Baa(f"BAA{n:02}", 600 + 400 * n, 100 + 90 * n, 900 - 35 * (n % 22))
        capacities.append(pd.DataFrame(history.capacity_rows(baa, first)))
        rows = history.forecast_rows(baa, starts, capacities[-1], np.random.default_rng(n))
        rows[rows["run"].isin(["fmm_advisory", "rtd_advisory", "rtd_binding"])].to_parquet(folder / f"{n}.parquet")
    pd.concat(capacities).to_csv(folder / "capacity.csv", index=False)


def fit_alone(path: str) -> None:
    from flexramp.storage.home import Home
    from flexramp.storage.store import Store
    from flexramp.tables.samples import ADJUSTED_SAMPLES
    from solvers.frames.uncertainty.models import fit_all

    home, started = Home.open(path), time.perf_counter()
    models = fit_all(Store(home).read(ADJUSTED_SAMPLES, DEMO_DATE), home.settings())
    fits = sum(len(block) for model, _ in models.values() for block in model.polynomials.values())
    print(f"{fits:,} fits in {time.perf_counter() - started:.1f} s")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        inputs, home = Path(folder, "inputs"), Path(folder, "home")
        inputs.mkdir()
        write_inputs(inputs)
        print("ingest:", flexramp("ingest", inputs, "--home", home))
        print("whole job:", flexramp("run", "requirements", "--date", DEMO_DATE, "--home", home))
        fitting = measure(sys.executable, "-m", "benchmarks.western_day", home)
        print(f"fitting alone: {fitting.output.strip()}; its process {fitting}")


if __name__ == "__main__":
    fit_alone(sys.argv[1]) if len(sys.argv) > 1 else main()
