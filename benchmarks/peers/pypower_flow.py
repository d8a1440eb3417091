"""A MATPOWER case's power flow by PYPOWER. The case is read here too, so that nothing of flexramp's takes part."""

import re
import warnings
from pathlib import Path

import numpy as np
from pypower.api import ppoption, runpf

_OPTIONS = ppoption(VERBOSE=0, OUT_ALL=0, PF_TOL=1e-9, PF_MAX_IT=15)
_PAST_A_LIMIT_MVAR = 5e-6


def read(path: Path) -> dict:
    """Only for a file that gives its matrices as plain numbers, a row to a line."""
    text = re.sub(r"%.*", "", path.read_text())
    case = {"version": "2", "baseMVA": float(re.search(r"mpc\.baseMVA\s*=\s*([\d.]+)", text)[1])}
    for name in ("bus", "gen", "branch"):
        rows = re.search(rf"mpc\.{name}\s*=\s*\[(.*?)\]", text, re.DOTALL)[1].replace(";", "")
        case[name] = np.loadtxt(rows.splitlines(), ndmin=2)
    case["gen"] = np.pad(case["gen"], ((0, 0), (0, max(21 - case["gen"].shape[1], 0))))
    return case


def solve(case: dict) -> dict | None:
    """None if it does not converge."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        solved, converged = runpf(case, _OPTIONS)
    return solved if converged else None


def solve_within_limits(case: dict) -> dict | None:
    """MATPOWER's rule around PYPOWER's solver, whose own option for it fails under today's numpy.

    Each bus past the sum of its generators' limits becomes a PQ bus with each of them at its own.
    """
    first = None
    while solved := solve(case):
        first = solved["bus"].copy() if first is None else first
        case = {name: solved[name] for name in ("version", "baseMVA", "bus", "gen", "branch")}
        bus, gen, changed = case["bus"], case["gen"], False
        for row in np.flatnonzero(np.isin(bus[:, 1], (2, 3))):
            own = (gen[:, 0] == bus[row, 0]) & (gen[:, 7] > 0)
            mvar, most, least = gen[own, 2:5].sum(axis=0)
            if not least - _PAST_A_LIMIT_MVAR <= mvar <= most + _PAST_A_LIMIT_MVAR:
                gen[own, 2], bus[row, 1], changed = gen[own, 3 if mvar > most else 4], 1, True
        if not changed:
            if (reference := first[:, 1] == 3).any() and (bus[reference, 1] != 3).all():
                bus[:, 8] += (first[reference, 8] - bus[reference, 8])[0]  # Angles are still measured from it.
            return solved
        if not (np.isin(bus[:, 1], (2, 3)) & np.isin(bus[:, 0], gen[gen[:, 7] > 0, 0])).any():
            return None
    return None


def voltages(solved: dict) -> dict[str, complex]:
    return {str(int(bus[0])): bus[7] * np.exp(1j * np.radians(bus[8])) for bus in solved["bus"] if bus[1] != 4}


def losses_mw(solved: dict) -> float:
    return float(solved["branch"][:, [13, 15]].sum())
