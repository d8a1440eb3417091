"""The AC power flow of a market's published dispatch by PYPOWER, from the input tables and the marts alone.

It is for a connected network whose tables have one version. PYPOWER has one slack and no
reactive limits that let go again, so both are iterated around its solver: each BAA's load moves until the BAA exports
what was scheduled, and a bus goes to a reactive limit and back.
"""

import warnings
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from pypower.api import makeBdc, makeYbus, newtonpf, ppoption

_OPTIONS = ppoption(VERBOSE=0, PF_TOL=1e-7, PF_MAX_IT=20)
_SETTLED_MW, _MOST_ROUNDS = 0.01, 60
_RESPONSIVE = ("thermal", "hydro", "pumped_hydro", "storage")


@dataclass(frozen=True)
class Dispatch:
    """One interval of one run."""

    output_mw: np.ndarray  # By resource, as the input table has them.
    online: np.ndarray
    demand_mw: np.ndarray  # By BAA, in order of name: price-taking demand.
    export_mw: np.ndarray  # By BAA: its net transfers.
    dc_lines_mw: np.ndarray
    picked_up_mw: np.ndarray | float = 0.0  # By bus, after a resource is lost.


@dataclass(frozen=True)
class Flow:
    """Power is into each branch, as MW + j Mvar."""

    voltage: np.ndarray
    at_limit: np.ndarray
    slack_mw: np.ndarray
    sent: np.ndarray
    received: np.ndarray

    @property
    def losses_mw(self) -> float:
        return float((self.sent + self.received).real.sum())


class Network:
    def __init__(self, tables: dict[str, pd.DataFrame], lost: tuple[str, ...] = ()) -> None:
        self.buses, self.resources = buses, resources = tables["buses"], tables["resources"]
        self.branches = branches = tables["branches"].query("in_service")
        self.names, self.baas = pd.Index(buses["bus"]), sorted(set(buses["baa"]))
        self.in_baa = np.array([buses["baa"] == baa for baa in self.baas], float)
        self.typical_mw = self.in_baa @ buses["load_mw"].to_numpy()
        self.load_shares = (self.in_baa * buses["load_mw"].to_numpy() / self.typical_mw[:, None]).T
        places = {f"{baa}_LAP": shares for baa, shares in zip(self.baas, self.load_shares.T, strict=True)}
        self.placement = np.array([places.get(node, self.names == node) for node in resources["node"]], float).T
        self.dc_ends = np.zeros((len(buses), len(lines := tables.get("dc_lines", pd.DataFrame()))))
        for column, line in enumerate(lines.itertuples()):
            self.dc_ends[self.names.get_indexer([line.from_bus, line.to_bus]), column] = -1, 1

        self.bus, self.branch = np.zeros((len(buses), 13)), np.zeros((len(branches), 13))
        self.bus[:, 0], self.bus[:, 5] = range(len(buses)), buses["shunt_mvar"]
        self.start, self.end = (self.names.get_indexer(branches[end]) for end in ("from_bus", "to_bus"))
        shifts = tables["phase_shifts"].set_index("branch")["shift_degrees"] if "phase_shifts" in tables else {}
        columns = {
            0: self.start,
            1: self.end,
            2: branches["resistance_pu"],
            3: branches["reactance_pu"] / branches["tap_ratio"],
            4: branches["charging_pu"],
            8: branches["tap_ratio"],
            9: [shifts.get(name, 0.0) for name in branches["branch"]],
            10: ~branches["branch"].isin(lost),
        }
        for column, values in columns.items():
            self.branch[:, column] = values
        self.admittances, self.from_currents, self.to_currents = makeYbus(100.0, self.bus, self.branch)
        self.setpoint = buses["voltage_setpoint_pu"].fillna(1.0).to_numpy()
        self.ranges = [
            (buses[end].fillna(0.0).to_numpy(), resources[end].fillna(0.0).to_numpy())
            for end in ("min_mvar", "max_mvar")
        ]
        self.load_mvar, self.is_load = buses["load_mvar"].to_numpy(), (resources["resource_type"] == "load").to_numpy()

    def without_resources(self, dispatch: Dispatch, names: list[str]) -> Dispatch:
        """The other dispatchable generators pick their output up, in proportion to Pmax."""
        is_lost = self.resources["resource"].isin(names).to_numpy()
        capacity = (self.resources["pmax_mw"] * self.resources["resource_type"].isin(_RESPONSIVE)).to_numpy() * ~is_lost
        change = capacity / capacity.sum() * dispatch.output_mw[is_lost].sum() - dispatch.output_mw * is_lost
        return replace(dispatch, online=dispatch.online & ~is_lost, picked_up_mw=self.placement @ change)

    def injections_mw(self, dispatch: Dispatch) -> np.ndarray:
        moved = self.dc_ends @ dispatch.dc_lines_mw + dispatch.picked_up_mw
        return self.placement @ dispatch.output_mw - self.load_shares @ dispatch.demand_mw + moved

    def dc_losses_mw(self, dispatch: Dispatch) -> float:
        """r f² on the DC flows, as a DC market reckons them."""
        by_bus, by_branch, shifted_buses, shifted_branches = makeBdc(100.0, self.bus, self.branch)
        mw, load = self.injections_mw(dispatch), self.load_shares @ self.typical_mw
        balanced = (mw - mw.sum() * load / load.sum()) / 100 - shifted_buses
        angles = np.r_[0.0, np.linalg.solve(by_bus.toarray()[1:, 1:], balanced[1:])]
        return float(100 * self.branch[:, 2] @ (by_branch @ angles + shifted_branches) ** 2)

    def solve(self, dispatch: Dispatch, start: Flow | None = None) -> Flow | None:
        """None if it does not converge."""
        load_mw = dispatch.demand_mw - self.in_baa @ self.placement @ (dispatch.output_mw * self.is_load)
        load_mvar = self.load_mvar * ((load_mw / self.typical_mw) @ self.in_baa)
        lower, upper = (own + self.placement @ (each * dispatch.online) for own, each in self.ranges)
        scheduled = self.injections_mw(dispatch)
        wanted = dispatch.export_mw + self.in_baa @ (self.dc_ends @ dispatch.dc_lines_mw + dispatch.picked_up_mw)
        voltage = start.voltage if start else np.ones(len(self.names), complex)
        at_limit = (start.at_limit if start else 0) * (upper > lower)
        slack_mw = start.slack_mw if start else np.zeros(len(self.baas))
        for _ in range(_MOST_ROUNDS):
            holds = (upper > lower) & (at_limit == 0)
            if not holds.any():
                return None
            reference = np.where(holds, upper - lower, 0.0).argmax()
            given = scheduled + self.load_shares @ slack_mw + 1j * (np.where(at_limit > 0, upper, lower) - load_mvar)
            voltage = np.where(holds, self.setpoint * np.exp(1j * np.angle(voltage)), voltage)
            buses = np.array([reference]), np.setdiff1d(np.flatnonzero(holds), reference), np.flatnonzero(~holds)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                voltage, converged, _ = newtonpf(self.admittances, given / 100, voltage, *buses, _OPTIONS)
            if not converged:
                return None
            injected = 100 * voltage * (self.admittances @ voltage).conj()
            sent = 100 * voltage[self.start] * (self.from_currents @ voltage).conj()
            received = 100 * voltage[self.end] * (self.to_currents @ voltage).conj()
            exported = (self.in_baa[:, self.start] - self.in_baa[:, self.end]) @ (sent - received).real / 2
            short_mw = wanted - exported + self.in_baa @ (injected - given).real

            mvar, limits = injected.imag + load_mvar, at_limit.copy()
            limits[holds & (mvar > upper + 1e-4)], limits[holds & (mvar < lower - 1e-4)] = 1, -1
            limits[at_limit * (np.abs(voltage) - self.setpoint) > 1e-7] = 0
            if np.abs(short_mw).max() < _SETTLED_MW and (limits == at_limit).all():
                return Flow(voltage, at_limit, slack_mw, sent, received)
            at_limit, slack_mw = limits, slack_mw + short_mw
        return None
