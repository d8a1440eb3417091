"""Prescient's side of benchmarks/prescient.py, run in Prescient's environment: DATA DAY GAP. It prints JSON.

Prescient's own log, with a line for each dispatch, goes to standard error.
"""

import csv
import json
import shutil
import sys
import tempfile
import time
from contextlib import redirect_stdout
from pathlib import Path

from prescient.simulator import Prescient


def copy(data: Path, folder: Path) -> None:
    """Prescient follows the data set's pointers, some of which differ from the files' names in case."""
    files = {str(file.relative_to(data)).lower(): file for file in data.rglob("*.csv")}
    for file in (data / "SourceData").glob("*.csv"):
        shutil.copyfile(file, folder / file.name)
    pointers = folder / "timeseries_pointers.csv"
    header, *rows = pointers.read_text().splitlines()
    split = (row.split("../") for row in rows)
    pointers.write_text("\n".join([header, *(f"{head}{files[path.lower()]}" for head, path in split)]))


def main(data: Path, day: str, gap: float) -> None:
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(sys.stderr):
        copy(data, Path(folder))
        results, started = Path(folder, "results"), time.perf_counter()
        Prescient().simulate(
            data_path=folder,
            input_format="rts-gmlc",
            output_directory=str(results),
            start_date=day,
            num_days=1,
            ruc_horizon=36,
            ruc_mipgap=gap,
            deterministic_ruc_solver="cbc",
            sced_solver="cbc",
            sced_frequency_minutes=5,
            sced_horizon=13,
            simulate_out_of_sample=True,
            disable_stackgraphs=True,
        )
        seconds = time.perf_counter() - started
        solves = csv.DictReader((results / "runtimes.csv").read_text().splitlines())
        dispatches = sum(solve["Type"] == "SCED" for solve in solves)
    print(json.dumps({"seconds": seconds, "dispatches": dispatches}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], float(sys.argv[3]))
