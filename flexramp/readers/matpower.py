"""MATPOWER cases, version 2."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from flexramp.errors import InputError
from flexramp.readers.decoding import decode
from flexramp.readers.documents import expand, load

QUADRATIC_SEGMENTS = 20
_ISOLATED = 4
_MATRICES = ("baseMVA", "bus", "gen", "branch", "gencost", "dcline")


@dataclass(frozen=True)
class Generator:
    """`breaks` run from Pmin to Pmax, with a price between each pair; `base_cost` is the $/h at the first."""

    name: str
    bus: str
    breaks: np.ndarray
    prices: np.ndarray
    base_cost: float


@dataclass(frozen=True)
class MatpowerCase:
    """What is in service. Impedances are on 100 MVA, and reactances include the tap ratio."""

    buses: pd.DataFrame  # bus, load_mw
    branches: pd.DataFrame  # branch, from_bus, to_bus, reactance_pu, resistance_pu, shift_degrees, limit_mw
    generators: list[Generator]
    dc_lines: pd.DataFrame  # dc_line, from_bus, to_bus, lower_mw, upper_mw


def read(path: Path) -> MatpowerCase:
    name, matrices = str(path), _matrices(path)
    for matrix, columns in (("bus", 5), ("gen", 10), ("branch", 11), ("gencost", 5)):
        if matrix not in matrices or matrices[matrix].shape[1] < columns:
            raise InputError(name, f"mpc.{matrix} is missing, or has fewer than {columns} columns")
    bus, gen, branch, cost = (matrices[matrix] for matrix in ("bus", "gen", "branch", "gencost"))
    dc = matrices.get("dcline", np.zeros((0, 11)))
    if len(cost) < len(gen):
        raise InputError(name, f"mpc.gencost has {len(cost)} rows for {len(gen)} generators")
    _refuse(name, "bus", pd.Series(bus[:, 0]).duplicated().to_numpy(), "its number is used twice")
    for matrix, ends in (("gen", gen[:, :1]), ("branch", branch[:, :2]), ("dcline", dc[:, :2])):
        _refuse(name, matrix, ~np.isin(ends, bus[:, 0]).all(axis=1), "it names a bus that mpc.bus lacks")
    bus = bus[bus[:, 1] != _ISOLATED]
    running = (gen[:, 7] > 0) & np.isin(gen[:, 0], bus[:, 0])
    closed = (branch[:, 10] > 0) & np.isin(branch[:, :2], bus[:, 0]).all(axis=1)
    _refuse(name, "branch", closed & (branch[:, 3] == 0), "its reactance is zero")
    _refuse(
        name,
        "gen",
        running & ~(np.isfinite(gen[:, 8:10]).all(axis=1) & (gen[:, 9] <= gen[:, 8])),
        "Pmin to Pmax is no finite range",
    )
    _refuse(name, "dcline", (dc[:, 2] > 0) & dc[:, 15:17].any(axis=1), "it has losses, and this clearing is lossless")
    rebase = 100 / matrices["baseMVA"].item()
    branches = pd.DataFrame(
        {
            "branch": [f"{row}:{_label(a)}-{_label(b)}" for row, (a, b) in enumerate(branch[:, :2], 1)],
            "from_bus": map(_label, branch[:, 0]),
            "to_bus": map(_label, branch[:, 1]),
            "reactance_pu": branch[:, 3] * np.where(branch[:, 8] == 0, 1.0, branch[:, 8]) * rebase,
            "resistance_pu": branch[:, 2] * rebase,
            "shift_degrees": branch[:, 9],
            "limit_mw": np.where(branch[:, 5] > 0, branch[:, 5], np.inf),
        }
    )
    return MatpowerCase(
        buses=pd.DataFrame({"bus": map(_label, bus[:, 0]), "load_mw": bus[:, 2] + bus[:, 4]}),
        branches=branches[closed].reset_index(drop=True),
        generators=[_generator(name, row, gen[row], cost[row]) for row in np.flatnonzero(running).tolist()],
        dc_lines=pd.DataFrame(
            [(f"DC{n}", _label(x[0]), _label(x[1]), x[9], x[10]) for n, x in enumerate(dc, 1) if x[2] > 0],
            columns=["dc_line", "from_bus", "to_bus", "lower_mw", "upper_mw"],
        ),
    )


def _label(number: float) -> str:
    return str(int(number))


def _refuse(name: str, matrix: str, bad: np.ndarray | np.bool_, cause: str) -> None:
    if bad.any():
        raise InputError(name, cause, f"mpc.{matrix} row {bad.argmax() + 1}")


def _code(path: Path) -> str:
    """The case without its comments, and with each row of a matrix on its own line, as the parser needs."""
    files = list(expand(load(path)))
    if len(files) != 1:
        raise InputError(str(path), f"it is an archive of {len(files)} files, not one case")
    text = re.sub(r"\r\n?", "\n", decode(files[0].data))
    text = re.sub(r"(?ms)^[ \t]*%\{[ \t]*$.*?^[ \t]*%\}[ \t]*$", "", text)
    text = re.sub(r"\.\.\..*\n", " ", re.sub(r"[%#].*", "", text))
    for matrix in _MATRICES:
        if len(re.findall(rf"mpc\.{matrix}\s*(?:\([^=\n]*\)\s*)?=(?!=)", text)) > 1:
            cause = "later code changes it, and code is not run; write the case out with MATPOWER's savecase"
            raise InputError(str(path), cause, f"mpc.{matrix}")
    if mixed := re.search(r"(?m)^.*(?:\d,\d.*\d[ \t]+\d|\d[ \t]+\d+,\d).*$", re.sub(r"'.*'", "", text)):
        raise InputError(str(path), f"{mixed[0].strip()[:60]!r} seems to have a decimal comma; write a point")
    rows = str.maketrans(";,", "\n ")
    return re.sub(r"(?m)\[([^\[\]]*)\][ \t]*(?:;|$)", lambda matrix: f"[{matrix[1].translate(rows)}];", text)


def _matrices(path: Path) -> dict[str, np.ndarray]:
    from matpowercaseframes.reader import parse_file

    text, found = _code(path), {}
    for matrix in _MATRICES:
        try:
            rows = parse_file(matrix, text)
            if rows:
                width = max(map(len, rows))
                ragged = [n for n, row in enumerate(rows, 1) if len(row) < width and matrix != "gencost"]
                if ragged:
                    raise InputError(str(path), "it has fewer columns than the others", f"mpc.{matrix} row {ragged[0]}")
                found[matrix] = np.array([[*row, *[0] * (width - len(row))] for row in rows], float)
                _refuse(str(path), matrix, np.isnan(found[matrix]).any(axis=1), "it holds NaN")
        except (ValueError, TypeError) as error:
            raise InputError(str(path), f"it holds something other than numbers ({error})", f"mpc.{matrix}") from error
    if "baseMVA" not in found or not found["baseMVA"].size == 1 or found["baseMVA"].item() <= 0:
        raise InputError(str(path), "it is not a MATPOWER case of version 2: there is no mpc.baseMVA")
    return found


def _generator(name: str, row: int, gen: np.ndarray, cost: np.ndarray) -> Generator:
    low, high, count, place = gen[9], gen[8], int(cost[3]), f"mpc.gencost row {row + 1}"
    if cost[0] == 2 and cost.size >= 4 + count:
        polynomial = np.trim_zeros(cost[4 : 4 + count], "f")
        breaks = np.linspace(low, high, (QUADRATIC_SEGMENTS if polynomial.size > 2 else 1) + 1)
        totals = np.polyval(polynomial, breaks)
    elif cost[0] == 1 and count >= 2 and cost.size >= 4 + 2 * count:
        mw, dollars = cost[4 : 4 + 2 * count].reshape(-1, 2).T
        if (np.diff(mw) <= 0).any() and high > low:
            raise InputError(name, "its points do not rise in MW", place)
        breaks = np.r_[low, mw[(mw > low) & (mw < high)], high]
        slopes = np.diff(dollars) / np.maximum(np.diff(mw), 1e-12)
        totals = (
            np.interp(breaks, mw, dollars)
            + slopes[0] * np.minimum(breaks - mw[0], 0)
            + slopes[-1] * np.maximum(breaks - mw[-1], 0)
        )
    else:
        raise InputError(name, "it is neither a whole polynomial nor a whole piecewise cost", place)
    prices = np.divide(np.diff(totals), np.diff(breaks), out=np.zeros(breaks.size - 1), where=np.diff(breaks) > 0)
    if (np.diff(prices) < -1e-3).any():  # Printed costs are rounded, so a straight line may dip a little.
        raise InputError(name, "its marginal cost falls as output rises, which no market can price", place)
    return Generator(f"G{row + 1}", _label(gen[0]), breaks, prices, float(totals[0]))
