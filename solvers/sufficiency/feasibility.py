"""The feasibility test: a lossless DC power flow on the base schedules. It reports overloads, and fails nobody."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.network.outages import outages
from solvers.network.system import sum_by
from solvers.real_time.day import Day

_OVERLOAD_MW = 1e-3


class Flow(NamedTuple):
    position: int  # Among the steps.
    element: str
    contingency: str
    flow_mw: float
    limit_mw: float

    @property
    def margin_mw(self) -> float:
        return self.limit_mw - abs(self.flow_mw)

    @property
    def overloaded(self) -> bool:
        return self.margin_mw < -_OVERLOAD_MW


def flows(day: Day, steps: Ints, scheduled_mw: Floats, load_mw: Floats, dc_lines_mw: Floats) -> list[Flow]:
    """Each step's overloads, before and after each contingency, and the whole network's most loaded limit.

    The arrays are by unit, BAA and DC line, with a column for each step.
    """
    case, system = day.hourly, day.hourly.system
    monitored, enforced = system.monitored, system.monitored.enforced["base"]
    if not enforced.any():
        return []
    injections = system.placement @ sum_by(case.unit_location, len(system.locations), scheduled_mw)
    injections -= np.array([system.aggregates[f"{baa}_LAP"] for baa in system.baas]).T @ load_mw
    for line, mw in zip(system.dc_lines, dc_lines_mw, strict=True):
        injections[line.from_bus] -= mw
        injections[line.to_bus] += mw
    on_branches = system.grid.flows(injections)
    intact, overridden = monitored.weights @ on_branches, day.overrides.flow_limit_changes(system, steps)
    normal, emergency = (
        limit[:, np.newaxis] + (np.zeros(intact.shape) if overridden is None else overridden)
        for limit in (monitored.normal_mw, monitored.emergency_mw)
    )
    loading = np.where(enforced[:, np.newaxis], np.abs(intact) / np.maximum(normal, _OVERLOAD_MW), -1.0)
    shown = enforced[:, np.newaxis] & (np.abs(intact) > normal + _OVERLOAD_MW)
    shown[loading.argmax(axis=0), np.arange(steps.size)] = True
    found = [
        Flow(t, monitored.names[row], "", intact[row, t], normal[row, t]) for row, t in np.argwhere(shown).tolist()
    ]

    lost = [
        [case.unit_index[name] for name in each.resources if name in case.unit_index] for each in system.contingencies
    ]
    losses = outages(system, tuple(tuple(case.unit_location[units].tolist()) for units in lost))
    causes = np.vstack([on_branches[losses.branches], scheduled_mw[[unit for units in lost for unit in units]]])
    over = losses.overloads(intact, causes, emergency, enforced)
    for contingency, row, mw in zip(over.contingency, over.element, over.flows_mw, strict=True):
        name = system.contingencies[contingency].name
        after = (Flow(t, monitored.names[row], name, mw[t], emergency[row, t]) for t in range(steps.size))
        found += [flow for flow in after if flow.overloaded]
    return found
