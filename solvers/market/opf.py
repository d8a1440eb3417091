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
    rated = np.flatnonzero(np.isfinite(branches["limit_mw"]))
    limits, everywhere = branches["limit_mw"].to_numpy()[rated], np.zeros(len(buses), int)
    weights = sparse.eye_array(len(branches), format="csr")[rated]
    monitored = Monitored(
        [grid.branches[n] for n in rated], weights, limits, limits, dict.fromkeys(SCENARIOS, limits > 0)
    )
    dc_lines = tuple(
        DcLine(x.dc_line, buses.get_loc(x.from_bus), buses.get_loc(x.to_bus), x.lower_mw, x.upper_mw)
        for x in matpower.dc_lines.itertuples()
    )
    return System(grid, ["SYSTEM"], everywhere, monitored, ["SYSTEM"], everywhere, dc_lines=dc_lines)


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
    return Case(system, rules, tuple(units), matpower.buses[["load_mw"]].to_numpy())
