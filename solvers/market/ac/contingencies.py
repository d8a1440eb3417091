"""AC flows after the contingencies that come near a limit (DAME-BRQ-04235, 04310).

A contingency moves reactive flows too, and shift factors cannot tell by how much.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market.ac.flows import Operation, monitored_flows, solved_after
from solvers.market.ac.results import ContingencyFlow
from solvers.market.case import PowerFlowRules
from solvers.market.corrections import Correction, Corrections
from solvers.market.scenarios import Limits, ScenarioFlows, enforced_in, scenario_intervals
from solvers.powerflow.flow import Flows


class CriticalContingencies:
    """The contingencies that get AC flows of their own. Once critical in a scenario and interval, one stays so.

    `columns` gives each scenario's place among the columns of the power flows.
    """

    def __init__(self, limits: Limits, rules: PowerFlowRules, columns: dict[str, slice]) -> None:
        self._limits, self._case, self._columns, self._loading = limits, limits.case, columns, rules.critical_loading
        system = limits.case.system
        self._most = min(rules.contingency_budget // len(system.grid.buses), len(system.contingencies))
        self._critical: dict[int, Bools] = {}

    def screen(self, linear: dict[str, ScenarioFlows], intact: dict[str, Corrections]) -> None:
        """The most severe are taken first, for as long as the budget lasts."""
        if not self._most:
            return
        width = max(columns.stop for columns in self._columns.values())
        near = defaultdict[int, Floats](lambda: np.zeros(width))
        for scenario, intervals in scenario_intervals(self._case).items():
            columns, enforced = self._columns[scenario], enforced_in(self._case, scenario)
            for contingency, severity in linear[scenario].critical(intact[scenario], enforced, self._loading).items():
                near[contingency][columns] = np.maximum(near[contingency][columns], severity * intervals)
        for contingency in sorted(near, key=lambda number: -near[number].max()):
            if contingency in self._critical or len(self._critical) < self._most:
                self._critical[contingency] = self._critical.get(contingency, False) | (near[contingency] > 0)

    def solved(self, operation: Operation, intact: Flows, is_ac: Bools) -> dict[int, ContingencyFlow]:
        system, found = self._case.system, {}
        for contingency, critical in sorted(self._critical.items()):
            if (columns := np.flatnonzero(tried := critical & is_ac)).size:
                lost_units, start = self._limits.lost_units[contingency], intact.start(columns)
                flows = solved_after(self._case, contingency, lost_units, operation.at(columns), start)
                monitored = np.full((len(system.monitored.names), tried.size), complex(np.nan, np.nan))
                converged = np.zeros_like(tried)
                monitored[:, columns], converged[columns] = monitored_flows(system, flows), flows.converged
                found[contingency] = ContingencyFlow(monitored.real, monitored.imag, tried, converged)
        return found


def with_contingencies(intact: Corrections, linear: ScenarioFlows, after: dict[int, ContingencyFlow]) -> Corrections:
    """One scenario's corrections, with those from its contingencies' AC flows.

    Where a contingency has no converged flow, its correction is estimated from the intact one by shift factors.
    """
    own = {}
    for contingency, flow in after.items():
        if flow.converged.any():
            estimate = linear.limits.correction(intact, contingency)
            own[contingency] = Correction(
                np.where(flow.converged, flow.flow_mw - linear.monitored(contingency), estimate.offset_mw),
                np.where(flow.converged, flow.reactive_mvar, estimate.reactive_mvar),
            )
    return replace(intact, after=own)
