"""A MATPOWER case's network: its matrices, checked, and what is in service."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from flexramp.readers.documents import Document, expand, load
from flexramp.vocabulary.errors import InputError

_ISOLATED = 4
_LARGEST = 1e12
_LEAST_COLUMNS = {"bus": 5, "gen": 10, "branch": 11}
_BUS_COLUMNS, _DC_COLUMNS = 9, 17  # As far as the voltage's angle, and the losses.
# The columns that every reading uses and that are not limits, counted from zero.
_FINITE = {"bus": [0, 2, 4], "branch": [0, 1, 2, 3, 8, 9], "gen": [0], "dcline": [0, 1, 15, 16]}


@dataclass(frozen=True)
class MatpowerNetwork:
    """Isolated buses are taken out. The other matrices are whole, and a mask says which of their rows are in service."""

    bus: np.ndarray
    gen: np.ndarray
    branch: np.ndarray
    dc: np.ndarray
    running: np.ndarray
    closed: np.ndarray
    flowing: np.ndarray
    rebase: float  # Turns an impedance into one on 100 MVA.

    @property
    def branch_names(self) -> list[str]:
        return [f"{row}:{label(a)}-{label(b)}" for row, (a, b) in enumerate(self.branch[:, :2].tolist(), 1)]

    @property
    def tap_ratio(self) -> np.ndarray:
        return np.where(self.branch[:, 8] == 0, 1.0, self.branch[:, 8])


def one_case(path: Path) -> Document:
    files = list(expand(load(path)))
    if len(files) != 1:
        raise InputError(str(path), f"it is an archive of {len(files)} files, not one case")
    return Document(str(path), files[0].data)


def network_of(name: str, matrices: dict[str, np.ndarray], also: Mapping[str, int]) -> MatpowerNetwork:
    """`also` gives the other matrices that must be there, or those that must be wider, with their least columns."""
    for matrix, columns in {**_LEAST_COLUMNS, **also}.items():
        if matrix not in matrices or matrices[matrix].shape[1] < columns:
            raise InputError(name, f"mpc.{matrix} is missing, or has fewer than {columns} columns")
    bus, gen, branch = (matrices[matrix] for matrix in ("bus", "gen", "branch"))
    dc = matrices.get("dcline", np.zeros((0, _DC_COLUMNS)))
    if dc.shape[1] < 11:
        raise InputError(name, "mpc.dcline has fewer than 11 columns")
    refuse_enormous(name, matrices, _FINITE)
    refuse(name, "bus", bus[:, 0] % 1 != 0, "its number is not whole")
    if not 1e-6 <= matrices["baseMVA"].item() <= _LARGEST:
        raise InputError(name, "it is not a likely base in MVA", "mpc.baseMVA")
    refuse(name, "bus", pd.Series(bus[:, 0]).duplicated().to_numpy(), "its number is used twice")
    for matrix, ends in (("gen", gen[:, :1]), ("branch", branch[:, :2]), ("dcline", dc[:, :2])):
        refuse(name, matrix, ~np.isin(ends, bus[:, 0]).all(axis=1), "it names a bus that mpc.bus lacks")
    bus = bus[bus[:, 1] != _ISOLATED]
    return MatpowerNetwork(
        bus=_widened(bus, _BUS_COLUMNS),
        gen=gen,
        branch=branch,
        dc=_widened(dc, _DC_COLUMNS),
        running=(gen[:, 7] > 0) & np.isin(gen[:, 0], bus[:, 0]),
        closed=(branch[:, 10] > 0) & np.isin(branch[:, :2], bus[:, 0]).all(axis=1),
        flowing=(dc[:, 2] > 0) & np.isin(dc[:, :2], bus[:, 0]).all(axis=1),
        rebase=100 / matrices["baseMVA"].item(),
    )


def _widened(matrix: np.ndarray, columns: int) -> np.ndarray:
    return np.pad(matrix, ((0, 0), (0, max(columns - matrix.shape[1], 0))))


def refuse_enormous(name: str, matrices: dict[str, np.ndarray], finite: Mapping[str, list[int]]) -> None:
    """`finite` gives each matrix's columns, counted from zero. An empty list means all."""
    for matrix, columns in finite.items():
        if (rows := matrices.get(matrix)) is not None:
            used = np.abs(rows[:, [n for n in columns or range(rows.shape[1]) if n < rows.shape[1]]])
            refuse(name, matrix, (used > _LARGEST).any(axis=1), "it holds an infinite or enormous number")


def refuse(name: str, matrix: str, bad: np.ndarray | np.bool_, cause: str) -> None:
    if bad.any():
        raise InputError(name, cause, f"mpc.{matrix} row {bad.argmax() + 1}")


def label(number: float) -> str:
    return str(int(number))
