"""The planning study's AC power flows. Where a voltage strays, it adds a condenser."""

import numpy as np
import pandas as pd

from solvers.arrays import Complexes, Floats
from solvers.network.grid import BASE_MVA, Grid
from solvers.powerflow.flow import Schedule, solve
from solvers.powerflow.network import AcNetwork
from solvers.synthetic.networks import Network
from solvers.synthetic.technologies import TECHNOLOGIES

_FARTHEST_PU = 0.06  # From 1.
_CONDENSER_MVAR = 200.0
_MOST_PER_HOUR = 50


class VoltageStudy:
    """For a connected network that has AC data. `buses` is its table, with the condensers added so far."""

    def __init__(self, network: Network, grid: Grid, plants: pd.DataFrame) -> None:
        self.buses, self.added = network.buses.copy(), 0
        self._plants, self._plant_bus = plants, pd.Index(grid.buses).get_indexer(plants["bus"])
        self._is_committed = plants["technology"].map(lambda name: TECHNOLOGIES[name].pmin_share > 0).to_numpy(bool)
        branches = network.branches
        tap = np.ones(len(branches)) * np.asarray(branches.get("tap_ratio", 1.0))
        self._network = AcNetwork(
            grid.from_bus,
            grid.to_bus,
            impedance=np.asarray(grid.resistance + 1j * grid.reactance / tap, complex),
            charging=np.ones(len(branches)) * np.asarray(branches.get("charging_pu", 0.0)),
            tap=tap.astype(complex),
            shunt=np.full(len(grid.buses), 1j / BASE_MVA) * np.asarray(self.buses.get("shunt_mvar", 0.0)),
            area=np.zeros(len(grid.buses), int),
            anchors=np.array([np.bincount(np.r_[grid.from_bus, grid.to_bus]).argmax()]),
        )

    def flows(self, output_mw: Floats, demand_mw: Floats) -> Complexes | None:
        """MW + j Mvar on each branch, at its end with more MVA; None if the flow does not converge."""
        flows = solve(self._network, self._schedule(output_mw, demand_mw))
        for _ in range(_MOST_PER_HOUR):
            off_pu = np.abs(np.abs(flows.voltage[:, 0]) - 1)
            if not off_pu.max() > _FARTHEST_PU:
                break
            self._add_condenser(self.buses.index[off_pu.argmax()])
            flows = solve(self._network, self._schedule(output_mw, demand_mw), flows.start())
        sent, received = flows.from_mva[:, 0], -flows.to_mva[:, 0]
        return np.where(np.abs(sent) > np.abs(received), sent, received) if flows.converged[0] else None

    def _add_condenser(self, row: int) -> None:
        own = self.buses.loc[row].fillna({"voltage_setpoint_pu": 1.0, "min_mvar": 0.0, "max_mvar": 0.0})
        self.buses.loc[row, "voltage_setpoint_pu"] = own["voltage_setpoint_pu"]
        self.buses.loc[row, ["min_mvar", "max_mvar"]] = (
            own["min_mvar"] - _CONDENSER_MVAR,
            own["max_mvar"] + _CONDENSER_MVAR,
        )
        self.added += 1

    def _schedule(self, output_mw: Floats, demand_mw: Floats) -> Schedule:
        """The load takes up the losses, and a unit that is committed holds its voltage only while it runs."""
        buses, online = self.buses, (output_mw > 0) | ~self._is_committed
        lower, upper = (
            buses[end].fillna(0.0) + np.bincount(self._plant_bus, self._plants[end].fillna(0.0) * online, len(buses))
            for end in ("min_mvar", "max_mvar")
        )
        level = pd.Series(demand_mw, buses.index).groupby(buses["baa"]).transform("sum")
        level /= buses.groupby("baa")["load_mw"].transform("sum")
        injection = (
            np.bincount(self._plant_bus, output_mw, len(buses))
            - demand_mw
            - 1j * buses["load_mvar"] * level.fillna(1.0)
        )
        given = injection, buses["voltage_setpoint_pu"].fillna(1.0), lower, upper, buses["load_mw"]
        return Schedule(*(np.c_[values] for values in given))
