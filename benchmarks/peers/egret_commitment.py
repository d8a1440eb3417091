"""Egret's side of benchmarks/egret.py, run in Egret's environment: REQUEST.json SOLVER GAP. It prints JSON."""

import json
import logging
import shutil
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from egret.common.log import logger
from egret.models.unit_commitment import solve_unit_commitment
from egret.parsers.rts_gmlc.parser import parse_to_cache
from pyomo.environ import SolverFactory


def read(data: Path, start: datetime) -> Any:
    """Egret follows the data set's pointers, some of which differ from the files' names in case."""
    files = {str(file.relative_to(data)).lower(): file for file in data.rglob("*.csv")}
    with tempfile.TemporaryDirectory() as folder:
        for file in (data / "SourceData").glob("*.csv"):
            shutil.copyfile(file, Path(folder, file.name))
        pointers = Path(folder, "timeseries_pointers.csv")
        header, *rows = pointers.read_text().splitlines()
        split = (row.split("../") for row in rows if row.startswith("DAY_AHEAD"))
        pointers.write_text("\n".join([header, *(f"{head}{files[path.lower()]}" for head, path in split)]))
        # Its reader of daily rows drops the first day unless it begins at midnight.
        cache = parse_to_cache(folder, start.replace(hour=0), start + timedelta(days=2))
    return cache.generate_model("DAY_AHEAD", start, start + timedelta(hours=24))


def make_alike(model: Any, units: dict[str, dict[str, Any]]) -> None:
    for direction in ("up", "down"):
        model.data["system"].pop(f"flexible_ramp_{direction}_requirement", None)
    generators = model.data["elements"]["generator"]
    for name, generator in list(generators.items()):
        if name in units:
            del generator["startup_fuel"], generator["non_fuel_startup_cost"]
            generator.update(units[name])
        elif generator["generator_type"] == "thermal":  # Synchronous condensers.
            del generators[name]


def main(path: str, solver: str, gap: float) -> None:
    logger.setLevel(logging.ERROR)
    request = json.loads(Path(path).read_text())
    model = read(Path(request["data"]), datetime.fromisoformat(request["start"]))
    make_alike(model, request["units"])
    options = {}
    if "highs" in solver:  # Egret expects two members that this interface lacks, and does not know its gap option.
        interface, options = type(SolverFactory(solver)), {"mip_rel_gap": gap}
        interface.name, interface.reset = solver, lambda self: None
    started = time.perf_counter()
    result = solve_unit_commitment(model, solver, mipgap=gap, solver_tee=False, solver_options=options)
    print(json.dumps({"seconds": time.perf_counter() - started, "cost": result.data["system"]["total_cost"]}))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]))
