"""`flexramp powerflow` beside two other solvers. `python -m benchmarks.powerflow [speed] [agreement]`.

speed: the California Test System beside pandapower with numba, one after the other, in processor time. The case as it is
published has no solution, so both let every generator hold its voltage. It needs FLEXRAMP_REFERENCE_DATA.
agreement: every pglib case of up to 3,000 buses beside PYPOWER, without and with reactive limits.
"""

import argparse
import json
import os
import re
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import pglib_uc
from benchmarks.measure import flexramp, measure
from benchmarks.peers import pypower_flow
from benchmarks.peers.environment import python_with
from flexramp.readers import matpower_ac
from flexramp.vocabulary.errors import FlexrampError
from solvers.frames.powerflow import power_flow
from solvers.powerflow import equations

PANDAPOWER = ("pandapower==3.5.6", "numba==0.68.1", "matpowercaseframes==2.1.1")
MOST_BUSES, TOLERANCE_PU, REPEATS = 3000, 1e-6, 7


def speed() -> bool:
    if not (folder := os.environ.get("FLEXRAMP_REFERENCE_DATA")):
        sys.exit("FLEXRAMP_REFERENCE_DATA is not set; docs/reference/data.md says where to get the public data")
    file = Path(folder, "networks", "california", "CaliforniaTestSystem.m")
    case, seconds = matpower_ac.read(file, all_pv=True), []
    for _ in range(REPEATS):
        equations.pattern.cache_clear()  # So that each flow orders the network, as each of pandapower's does.
        started = time.process_time()
        flow = power_flow(case)
        seconds.append(time.process_time() - started)
    command = flexramp("powerflow", file, "--all-pv", "--format", "json")

    python, script = python_with("pandapower", *PANDAPOWER), Path(__file__).parent / "peers" / "pandapower_flow.py"
    peer, whole = json.loads(measure(python, script, file, REPEATS).output), measure(python, script, file, 1)
    apart = np.abs(flow.buses["vm_pu"] - peer["vm_pu"]).max()
    met = min(seconds) <= peer["seconds"] and command.processor_seconds <= whole.processor_seconds
    print(f"{len(flow.buses):,} buses; the voltages differ by at most {apart:.1e} p.u.")
    print(f"  A flow, best of {REPEATS}: flexramp {min(seconds):.3f} s, pandapower {peer['seconds']:.3f} s")
    print(f"  A whole process: flexramp {command.processor_seconds:.1f} s, pandapower {whole.processor_seconds:.1f} s")
    print(f"At least as fast as pandapower: {'met' if met else 'MISSED'}")
    return met and apart <= TOLERANCE_PU


def pglib_cases() -> Iterator[Path]:
    """The typical cases, and their congested and small-angle variants."""
    for file in sorted((pglib_uc.cases_folder().parent / "opf").rglob("pglib_opf_*.m")):
        if (size := re.search(r"case(\d+)", file.name)) and int(size[1]) <= MOST_BUSES:
            yield file


def difference(file: Path, q_limits: bool) -> tuple[str, float]:
    """Which solvers converge, and the greatest distance between their complex voltages."""
    solve = pypower_flow.solve_within_limits if q_limits else pypower_flow.solve
    expected = solve(pypower_flow.read(file))
    try:
        buses = power_flow(matpower_ac.read(file), q_limits).buses
    except FlexrampError:
        return ("only PYPOWER", np.inf) if expected else ("neither", 0.0)
    if not expected:
        return "only flexramp", 0.0
    found = buses["vm_pu"] * np.exp(1j * np.radians(buses["va_degrees"]))
    voltages = pypower_flow.voltages(expected)
    return "both", float(np.abs(found - [voltages[bus] for bus in buses["bus"]]).max())


def agreement() -> bool:
    met = True
    for q_limits in (False, True):
        results = {file.stem: difference(file, q_limits) for file in pglib_cases()}
        print(f"{len(results)} cases, {'with' if q_limits else 'without'} reactive limits")
        for outcome in ("both", "neither", "only flexramp", "only PYPOWER"):
            print(f"  converge in {outcome}: {sum(found == outcome for found, _ in results.values())}")
        for name, (outcome, apart) in results.items():
            if apart > TOLERANCE_PU:
                print(f"  {name}: converges in {outcome}, {apart:.1e} p.u. apart")
        worst = max(apart for _, apart in results.values())
        print(f"  greatest difference {worst:.1e} p.u. ({'met' if worst <= TOLERANCE_PU else 'MISSED'})", flush=True)
        met &= worst <= TOLERANCE_PU
    return met


def main() -> None:
    parts = {"speed": speed, "agreement": agreement}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=list(parts), help=" or ".join(parts))
    chosen = parser.parse_args().parts
    if unknown := set(chosen) - set(parts):
        parser.error(f"there is no part called {min(unknown)}")
    results = [parts[name]() for name in chosen]
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
