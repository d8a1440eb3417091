"""A MATPOWER case as one interval of the market engine."""

import numpy as np
import pandas as pd
from scipy import sparse

from flexramp.readers.matpower import MatpowerCase
from solvers.market.case import Case, Mode, Penalty, Rules, Unit
from solvers.network.grid import Grid
from solvers.network.system import SCENARIOS, DcLine, Monitored, System

# Far above any price, so that nothing gives way unless the case is infeasible.
_LAST_RESORT = Penalty(1e6, 1e6)
_NO_LIMIT_MW = 1e6


def system_of(matpower: MatpowerCase) -> System:
    """One BAA, with every rated branch monitored."""
    buses, branches = pd.Index(matpower.buses["bus"]), matpower.branches
    load = np.maximum(matpower.buses["load_mw"].to_numpy(), 0.0)
    grid = Grid(
        buses=list(buses),
        branches=list(branches["branch"]),
        from_bus=buses.get_indexer(branches["from_bus"]),
        to_bus=buses.get_indexer(branches["to_bus"]),
        reactance=branches["reactance_pu"].to_numpy(),
        resistance=branches["resistance_pu"].to_numpy(),
        phase_shift_radians=np.radians(branches["shift_degrees"].to_numpy()),
        reference=load / load.sum() if load.any() else np.full(load.size, 1 / load.size),
    )
    dc_lines = []
    for line in matpower.dc_lines.itertuples():
        ends, cost = (buses.get_loc(line.from_bus), buses.get_loc(line.to_bus)), matpower.dc_costs.get(line.dc_line)
        curve = (cost.breaks, cost.prices) if cost else (None, None)
        dc_lines.append(DcLine(line.dc_line, *ends, line.lower_mw, line.upper_mw, line.loss_share, *curve))
    everywhere = np.zeros(len(buses), int)
    return System(grid, ["SYSTEM"], everywhere, _monitored(matpower), ["SYSTEM"], everywhere, dc_lines=tuple(dc_lines))


def _monitored(matpower: MatpowerCase) -> Monitored:
    branches = matpower.branches
    rated = np.flatnonzero(np.isfinite(branches["limit_mw"]))
    names, limits = list(branches["branch"][rated]), list(branches["limit_mw"][rated])
    rows, centres = [sparse.eye_array(len(branches), format="csr")[rated]], [0.0] * rated.size
    for limit in matpower.flow_ranges:
        low, high = np.clip([limit.lower_mw, limit.upper_mw], -_NO_LIMIT_MW, _NO_LIMIT_MW)
        rows.append(sparse.csr_array([branches["branch"].map(limit.weights).fillna(0.0).to_numpy(float)]))
        names.append(limit.name)
        limits.append((high - low) / 2)
        centres.append((high + low) / 2)
    enforced, mw = dict.fromkeys(SCENARIOS, np.ones(len(names), bool)), np.array(limits)
    return Monitored(names, sparse.vstack(rows, "csr"), mw, mw, enforced, np.array(centres))


def case_of(matpower: MatpowerCase) -> Case:
    system = system_of(matpower)
    position, units = {bus: n for n, bus in enumerate(system.grid.buses)}, []
    for generator in matpower.generators:
        breaks, prices = generator.breaks, generator.prices
        # The engine counts energy cost from the point of the curve nearest zero.
        at_anchor = generator.base_cost + np.diff(np.minimum(breaks, max(breaks[0], 0.0))) @ prices
        units.append(
            Unit(
                generator.name,
                position[generator.bus],
                (Mode(breaks[0], breaks[-1], breaks, prices, min_load_cost=at_anchor),),
            )
        )
    rules = Rules(60, _LAST_RESORT, _LAST_RESORT, _LAST_RESORT)
    demand = matpower.buses[["load_mw"]].to_numpy(float, copy=True)
    for line, lost_mw in zip(system.dc_lines, matpower.dc_lines["loss_mw"], strict=True):
        demand[line.to_bus] += lost_mw
    return Case(system, rules, tuple(units), demand)
