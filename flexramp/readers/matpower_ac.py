"""A MATPOWER case as an AC power flow sees it, and the AC columns that it gives the input tables."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from flexramp.readers import matpower_matrices
from flexramp.readers.matpower_network import MatpowerNetwork, label, network_of, one_case, refuse, refuse_enormous
from flexramp.tables import TABLES

PV, REFERENCE = 2, 3
_FINITE = {"bus": [3, 5, 7, 8], "gen": [1, 2, 5], "branch": [4], "dcline": [3, 5, 6, 7, 8]}
_UNLIMITED_MVAR = 1e5


@dataclass(frozen=True)
class AcCase:
    """What is in service. Impedances are on 100 MVA, without the tap ratio.

    The sources are the generators and the ends of DC lines. One that `holds` keeps its bus at its set point, and any
    other gives its `mvar`.
    """

    buses: pd.DataFrame  # bus, is_reference, load_mw, load_mvar, shunt_mw, shunt_mvar, vm_pu, va_degrees
    branches: pd.DataFrame  # branch, from_bus, to_bus, impedance_pu, charging_pu, tap_ratio, shift_degrees, limit_mva
    sources: pd.DataFrame  # source, bus, mw, mvar, min_mvar, max_mvar, setpoint_pu, holds, is_generator


@dataclass(frozen=True)
class AcColumns:
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)  # The first column of each is its table's key.
    fault: str = ""  # Why there are none, if the case has AC data that the tables cannot hold.


def read(path: Path, all_pv: bool = False) -> AcCase:
    """For a power flow, which needs no costs. With `all_pv`, a generator at a PQ bus holds its voltage too."""
    document = one_case(path)
    name, matrices = document.name, matpower_matrices.read(document, optimised=False)
    network = network_of(name, matrices, also={"bus": 6})
    refuse_enormous(name, matrices, _FINITE)
    gen, branch, dc = network.gen, network.branch, network.dc
    refuse(name, "bus", ~np.isin(matrices["bus"][:, 1], (1, 2, 3, 4)), "its type is not 1, 2, 3 or 4")
    refuse(name, "branch", network.closed & (np.hypot(branch[:, 2], branch[:, 3]) < 1e-12), "its impedance is zero")
    refuse(name, "branch", network.closed & (network.tap_ratio < 1e-6), "its tap ratio is negative, or next to zero")
    case = case_of(network, all_pv)
    unset = case.sources.query("holds and setpoint_pu <= 0")["source"].str.split().str[0]
    for matrix, prefix, rows in (("gen", "G", gen), ("dcline", "DC", dc)):
        names = [f"{prefix}{row + 1}" for row in range(len(rows))]
        refuse(name, matrix, np.isin(names, unset.to_numpy(str)), "its voltage set point is not above zero")
    return case


def case_of(network: MatpowerNetwork, all_pv: bool) -> AcCase:
    bus, branch = network.bus, network.branch
    buses = pd.DataFrame(
        bus[:, [2, 3, 4, 5, 7, 8]], columns=["load_mw", "load_mvar", "shunt_mw", "shunt_mvar", "vm_pu", "va_degrees"]
    )
    branches = pd.DataFrame(
        {
            "branch": network.branch_names,
            "from_bus": map(label, branch[:, 0]),
            "to_bus": map(label, branch[:, 1]),
            "impedance_pu": (branch[:, 2] + 1j * branch[:, 3]) * network.rebase,
            "charging_pu": branch[:, 4] / network.rebase,
            "tap_ratio": network.tap_ratio,
            "shift_degrees": branch[:, 9],
            "limit_mva": np.where(branch[:, 5] > 0, branch[:, 5], np.nan),
        }
    )
    return AcCase(
        buses.assign(bus=list(map(label, bus[:, 0])), is_reference=bus[:, 1] == REFERENCE),
        branches[network.closed].reset_index(drop=True),
        _sources(network, all_pv),
    )


def _sources(network: MatpowerNetwork, all_pv: bool) -> pd.DataFrame:
    """A generator holds the voltage of a PV or reference bus. A DC line's end holds that of a bus where none does."""
    gen, dc, bus = network.gen[network.running], network.dc[network.flowing], network.bus
    holds = np.isin(gen[:, 0], bus[np.isin(bus[:, 1], (PV, REFERENCE)), 0]) | all_pv
    received = dc[:, 3] - dc[:, 15] - dc[:, 16] * dc[:, 3]
    ends = np.r_[np.c_[dc[:, 0], -dc[:, 3], dc[:, [5, 11, 12, 7]]], np.c_[dc[:, 1], received, dc[:, [6, 13, 14, 8]]]]
    rows = np.r_[gen[:, [0, 1, 2, 4, 3, 5]], ends]
    names = [f"G{row + 1}" for row in np.flatnonzero(network.running)]
    names += [f"DC{row + 1} {end}" for end in ("from", "to") for row in np.flatnonzero(network.flowing)]
    return pd.DataFrame(rows[:, 1:], columns=["mw", "mvar", "min_mvar", "max_mvar", "setpoint_pu"]).assign(
        source=pd.Series(names, dtype="str"),
        bus=pd.Series(map(label, rows[:, 0]), dtype="str"),
        holds=np.r_[holds, ~np.isin(ends[:, 0], gen[holds, 0])],
        is_generator=np.arange(len(rows)) < len(gen),
    )


def columns(network: MatpowerNetwork, resources: Collection[str]) -> AcColumns:
    """A source that is not among the `resources`, like a condenser, gives its range to its bus.

    As in an optimal power flow, a generator's range counts whatever the type of its bus. A case in which nothing has a
    range was written for DC flows, and gives no columns.
    """
    case = case_of(network, all_pv=True)
    sources = case.sources.copy()
    sources[["min_mvar", "max_mvar"]] = sources[["min_mvar", "max_mvar"]].clip(-_UNLIMITED_MVAR, _UNLIMITED_MVAR)
    holding = sources.query("holds and (min_mvar != 0 or max_mvar != 0)")
    if (holding["min_mvar"] == holding["max_mvar"]).all():
        return AcColumns()
    if len(backward := holding.query("min_mvar > max_mvar")):
        return AcColumns(fault=f"the Qmin of {backward['source'].iloc[0]} is above its Qmax")
    is_resource, buses = holding["source"].isin(list(resources)), case.buses.set_index("bus")
    fixed_mvar = sources.query("not holds").groupby("bus")["mvar"].sum()
    tables = {
        "buses": buses[["shunt_mvar"]]
        .assign(
            load_mvar=buses["load_mvar"].sub(fixed_mvar, fill_value=0.0),
            voltage_setpoint_pu=holding.groupby("bus")["setpoint_pu"].last(),
        )
        .join(holding[~is_resource].groupby("bus")[["min_mvar", "max_mvar"]].sum())
        .reset_index(),
        "branches": case.branches[["branch", "charging_pu", "tap_ratio"]],
        "resources": holding[is_resource].rename(columns={"source": "resource"})[["resource", "min_mvar", "max_mvar"]],
    }
    for name, rows in tables.items():
        for column in (column for column in TABLES[name].columns if column.name in rows.columns[1:]):
            values = rows[column.name].dropna()
            if len(odd := values[~values.between(column.minimum, column.maximum)]):
                return AcColumns(
                    fault=f"{rows.columns[0]} {rows.iloc[:, 0][odd.index[0]]} has a {column.name} of {odd.iloc[0]:g}"
                )
    return AcColumns(tables)
