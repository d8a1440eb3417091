"""A day of RTS-GMLC: all four passes, and one commitment beside Egret's. `python -m benchmarks.egret`."""

import json
import shutil
import sys
import tempfile
import time
import tomllib
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from assets.day_ahead.market import read
from assets.steps import Workspace
from benchmarks.measure import flexramp, measure
from benchmarks.peers.environment import python_with
from benchmarks.plexos import CLASSIC, rts_gmlc
from flexramp.settings import Settings
from flexramp.storage.home import Home
from solvers.frames.day_ahead import TradeDay
from solvers.market import markets
from solvers.market.case import OFF, Case, State, Unit
from solvers.market.clearing import clear
from solvers.market.day_ahead import day_ahead

DAY = date(2020, 7, 10)
_START = "2020-07-09 23:00"  # The trade date's first hour on the data set's clock, UTC-8.
_GAPS = (0.01, 0.005)
EGRET = ("gridx-egret==0.6.2", "pyomo==6.11.0", "highspy==1.16.1")
_NOT_IN_EGRET = ("212_CSP_1", "313_STORAGE_1")
_TARGET = 2.0


def passes(home: str) -> None:
    workspace = Workspace.of(Home.open(home))
    frames, started = read(workspace, DAY), time.perf_counter()
    day = TradeDay(frames, DAY, workspace.settings)
    runs = day_ahead(day.case(), day.outlook(), workspace.settings)
    gaps = ", ".join(f"{run.name} {run.solution.gap:.2%}" for run in runs)
    print(f"{time.perf_counter() - started:.1f} s (gaps: {gaps})")


def _alike(case: Case, states: dict[str, State], gap: float) -> Case:
    """Egret's reader has no CSP or storage, and its model takes reserves from thermal units only."""
    units = tuple(
        replace(unit, initial=states.get(unit.name), offers=unit.offers if unit.kind == "thermal" else {})
        for unit in case.units
        if unit.name not in _NOT_IN_EGRET
    )
    return replace(case, units=units, rules=replace(case.rules, gap=gap))


def _final_states(case: Case) -> dict[str, State]:
    """Egret needs a state to begin from. Both sides take the one in which a first clearing of the day ends."""
    end = clear(case, markets.IFM).dispatch
    return {
        unit.name: State(int(mode), round(float(mw), 4))
        for unit, mode, mw in zip(case.units, end.mode[:, -1], end.energy_mw[:, -1], strict=True)
        if unit.kind == "thermal"
    }


def _for_egret(unit: Unit, resource: Any, state: State) -> dict[str, Any]:
    """The attributes in which Egret's reading of a thermal unit would differ from ours."""
    edge_mw = min(resource.pmin_mw + 30 * unit.ramp[0][1], resource.pmax_mw)
    attributes = {
        "initial_status": -1000 if state.mode == OFF else 1000,
        "initial_p_output": state.output_mw,
        "startup_cost": [
            (minutes / 60, unit.transitions[OFF, 0] + usd)
            for minutes, usd in ((unit.min_down_minutes, 0.0), *unit.cooling_costs)
        ],
        "startup_capacity": edge_mw,
        "shutdown_capacity": edge_mw,
    }
    return attributes | (
        {"fixed_commitment": 1, "agc_capable": False, "spinning_capacity": 0} if resource.must_run else {}
    )


def beside_egret(home: Path) -> None:
    python, script = python_with("egret", *EGRET), Path(__file__).parent / "peers" / "egret_commitment.py"
    frames, settings = read(Workspace.of(Home.open(home)), DAY), Settings.model_validate(tomllib.loads(CLASSIC))
    day = TradeDay(frames, DAY, settings)
    case = _alike(day.case(), {}, max(_GAPS))
    states, resources = _final_states(case), {row.resource: row for row in day.resources.itertuples()}
    units = {u.name: _for_egret(u, resources[u.name], states[u.name]) for u in case.units if u.name in states}
    request = home / "egret.json"
    request.write_text(json.dumps({"data": str(rts_gmlc()), "start": _START, "units": units}))

    for gap in _GAPS:
        started = time.perf_counter()
        solution = clear(_alike(TradeDay(frames, DAY, settings).case(), states, gap), markets.IFM)
        seconds, best = time.perf_counter() - started, float("inf")
        print(f"gap {gap:.1%}: flexramp {seconds:.1f} s, ${solution.objective:,.0f}", flush=True)
        for solver in ("appsi_highs", *(["cbc"] if shutil.which("cbc") else [])):
            peer = json.loads(measure(python, script, request, solver, gap).output.splitlines()[-1])
            best = min(best, peer["seconds"])
            print(f"  Egret on {solver} {peer['seconds']:.1f} s, ${peer['cost']:,.0f}", flush=True)
        verdict = "met" if best / seconds >= _TARGET else "MISSED"
        print(f"  Egret's best time over ours: {best / seconds:.1f} (target {_TARGET:g}, {verdict})")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder, "home")
        print("ingest:", flexramp("ingest", rts_gmlc(), "--home", home))
        print("whole command:", flexramp("run", "day-ahead", "--date", DAY, "--home", home))
        alone = measure(sys.executable, "-m", "benchmarks.egret", home)
        print(f"four passes: {alone.output.strip()}; their process {alone} (target 120 s, 4 GB)", flush=True)
        beside_egret(home)


if __name__ == "__main__":
    passes(sys.argv[1]) if len(sys.argv) > 1 else main()
