"""Egret's side of benchmarks/pglib_uc.py, run in Egret's environment: CASE.json GAP CAP_SECONDS. It prints JSON.

The time is the processor's, for reading, building and solving, and leaves out the imports.
"""

import json
import logging
import os
import sys
import threading
import time

from egret.common.log import logger
from egret.models.unit_commitment import create_tight_unit_commitment_model, solve_unit_commitment
from egret.parsers.pglib_uc_parser import create_ModelData
from pyomo.environ import SolverFactory

_SOLVER = "appsi_highs"


def stop_at(started: float, cap: float, output: int) -> None:
    """HiGHS's own limit is by the clock, and would leave out the building."""
    while time.process_time() - started < cap:
        time.sleep(0.25)
    os.write(output, json.dumps({"seconds": cap, "cost": None}).encode())
    os._exit(0)


def main(path: str, gap: float, cap: float) -> None:
    logger.setLevel(logging.ERROR)
    # Egret expects two members that this interface lacks, and does not know its gap option.
    interface = type(SolverFactory(_SOLVER))
    interface.name, interface.reset = _SOLVER, lambda self: None
    started, output = time.process_time(), os.dup(1)  # Pyomo takes over standard output while it solves.
    threading.Thread(target=stop_at, args=(started, cap, output), daemon=True).start()
    result = solve_unit_commitment(
        create_ModelData(path),
        _SOLVER,
        mipgap=gap,
        solver_tee=False,
        solver_options={"mip_rel_gap": gap},
        uc_model_generator=create_tight_unit_commitment_model,
    )
    print(json.dumps({"seconds": time.process_time() - started, "cost": result.data["system"]["total_cost"]}))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]))
