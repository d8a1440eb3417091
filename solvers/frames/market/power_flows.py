"""A run's AC power flows as rows of the result tables."""

import logging
from collections.abc import Callable
from typing import Any

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.frames.rows import down, tidy
from solvers.market.ac.flows import rated_branches
from solvers.market.ac.results import PowerFlows, ScenarioFlow
from solvers.market.case import PowerFlowRules
from solvers.market.runs import Run
from solvers.market.scenarios import enforced_in, scenario_intervals
from solvers.real_time.binding import RAMP_INTERVAL

log = logging.getLogger("flexramp")
_PUBLISH_RAMP = ("stuc", "fmm", "rtd")
_DETAILS = {
    "dc": "the AC power flow did not converge, so this interval's flows and losses are DC, with limits taken as MW",
    "base_flow": "the {} scenario's AC power flow did not converge, so its flows are the base one's plus shift factors",
    "not_agreed": "the dispatch and its AC power flow still differed after the last round; see marts.power_flows",
}
_NOTICES = {"dc": "dc_fallback", "base_flow": "dc_fallback", "not_agreed": "ac_not_agreed"}


def add_power_flows(run: Run, count: int, put: Callable[..., None], when: str) -> None:
    """For the run's first `count` intervals. A deployment scenario is that of the interval in which its ramp binds."""
    if (flows := run.solution.power_flows) is None:
        return
    for scenario in flows.scenarios:
        if scenario == "base":
            _ScenarioRows(run, flows, scenario, slice(count), put).add(when)
        elif run.name in _PUBLISH_RAMP and scenario_intervals(run.case)[scenario][RAMP_INTERVAL]:
            _ScenarioRows(run, flows, scenario, slice(RAMP_INTERVAL, RAMP_INTERVAL + 1), put).add(when)


class _ScenarioRows:
    def __init__(self, run: Run, flows: PowerFlows, scenario: str, kept: slice, put: Callable[..., None]) -> None:
        self.run, self.flows, self.scenario, self.kept, self._put = run, flows, scenario, kept, put
        self.case, self.system = run.case, run.case.system
        self.rules = run.case.rules.power_flow or PowerFlowRules()
        self.flow: ScenarioFlow = flows.scenarios[scenario]
        self.used: Bools = self.flow.used[kept]
        self.is_detailed = len(self.system.grid.buses) <= self.rules.detailed_buses
        self.enforced = enforced_in(run.case, scenario)

    def put(self, kind: str, where: Any, **columns: Any) -> None:
        self._put(kind, where=where, scenario=self.scenario, **columns)

    def add(self, when: str) -> None:
        flow, kept, is_base = self.flow, self.kept, self.scenario == "base"
        status = np.where(self.flows.agreed[kept], "agreed", "not_agreed")
        status = np.where(self.used, status, np.where(self.flows.scenarios["base"].used[kept], "base_flow", "dc"))
        voltage = self._voltages()
        is_live = voltage > 0
        tried = sum((after.tried[kept] * 1 for after in flow.after.values()), 0 * self.used)
        solved = sum((after.converged[kept] * 1 for after in flow.after.values()), 0 * self.used)
        self.put(
            "power_flows",
            True,
            status=status.astype(object),
            rounds=self.flows.rounds,
            iterations=flow.iterations[kept],
            mismatch_mva=self._where_used(flow.mismatch_mva[kept].round(9)),
            losses_mw=self._where_used(tidy((flow.from_mva + flow.to_mva).real[:, kept].sum(axis=0))),
            market_losses_mw=tidy(self.flows.market_losses_mw[kept]) if is_base else np.nan,
            loss_factor_error=tidy(self.flows.loss_factor_error[kept]) if is_base else np.nan,
            lowest_voltage_pu=self._where_used(voltage.min(axis=0, where=is_live, initial=np.inf)),
            highest_voltage_pu=self._where_used(voltage.max(axis=0, where=is_live, initial=0.0)),
            highest_loading=self._where_used(self._branch_flows()),
            contingencies_solved=solved,
            contingencies_failed=tried - solved,
        )
        self._contingency_flows()
        self._notices(status, when)

    def _where_used(self, values: Floats) -> Floats:
        return np.where(self.used, values, np.nan)

    def _voltages(self) -> Floats:
        flow, kept = self.flow, self.kept
        voltage = tidy(np.abs(flow.voltage[:, kept]))
        if self.is_detailed or self.scenario == "base":
            self.put(
                "bus_voltages",
                self.used & (voltage > 0),
                bus=down(self.system.grid.buses),
                voltage_pu=voltage,
                angle_degrees=_to_four_places(np.angle(flow.voltage[:, kept], deg=True)),
                scheduled_mw=tidy(flow.scheduled_mw[:, kept]),
                injection_mw=_to_four_places(flow.injection_mva.real[:, kept]),
                injection_mvar=_to_four_places(flow.injection_mva.imag[:, kept]),
                load_mvar=_to_four_places(flow.load_mvar[:, kept]),
                reactive_limit=np.array([None, "upper", "lower"], object)[flow.at_limit[:, kept]],
                marginal_loss=tidy(self.flows.marginal_losses[:, kept]) if self.scenario == "base" else np.nan,
            )
        return voltage

    def _branch_flows(self) -> Floats:
        """Returns the highest loading of a limit that is enforced."""
        sent, received = self.flow.from_mva[:, self.kept], self.flow.to_mva[:, self.kept]
        elements, branches = rated_branches(self.system)
        mva, limit = np.maximum(np.abs(sent), np.abs(received)), np.full(sent.shape, np.nan)
        limit[branches] = self.case.flow_limits(emergency=False)[elements, self.kept]
        loading, enforced = _loading(mva, limit), np.zeros((len(mva), 1), bool)
        enforced[branches, 0] = self.enforced[elements]
        self.put(
            "branch_flows",
            self.used & (self.is_detailed | (loading >= self.rules.critical_loading)),
            branch=down(self.system.grid.branches),
            from_mw=_to_four_places(sent.real),
            from_mvar=_to_four_places(sent.imag),
            to_mw=_to_four_places(received.real),
            to_mvar=_to_four_places(received.imag),
            flow_mva=_to_four_places(mva),
            limit_mva=limit,
            loading=loading,
            enforced=enforced,
        )
        return np.asarray(np.fmax.reduce(np.where(enforced, loading, np.nan), axis=0, initial=np.nan))

    def _contingency_flows(self) -> None:
        limit = self.case.flow_limits(emergency=True)[:, self.kept]
        for contingency, after in self.flow.after.items():
            mw, mvar = after.flow_mw[:, self.kept], after.reactive_mvar[:, self.kept]
            loading = _loading(np.hypot(mw, mvar), limit)
            self.put(
                "contingency_flows",
                (loading >= self.rules.critical_loading) & self.enforced[:, np.newaxis],
                contingency=self.system.contingencies[contingency].name,
                element=down(self.system.monitored.names),
                flow_mw=_to_four_places(mw),
                flow_mvar=_to_four_places(mvar),
                limit_mva=limit,
                loading=loading,
            )

    def _notices(self, status: np.ndarray, when: str) -> None:
        for kind, detail in _DETAILS.items():
            # Where the whole interval is DC, the base scenario says so.
            if (where := status == kind).any() and (kind != "dc" or self.scenario == "base"):
                detail = detail.format(self.scenario)
                self._put("market_notices", where=where, notice=_NOTICES[kind], element=self.scenario, detail=detail)
                log.warning("%s, in %d of its published intervals: %s", when, where.sum(), detail)
        for contingency, after in self.flow.after.items():
            if (failed := (after.tried & ~after.converged)[self.kept]).any():
                name = self.system.contingencies[contingency].name
                self._put(
                    "market_notices",
                    where=failed,
                    notice="dc_fallback",
                    element=f"{self.scenario} after {name}",
                    detail=f"the AC power flow after {name} did not converge, so shift factors give its flows",
                )


def _loading(mva: Floats, limit: Floats) -> Floats:
    """NaN where there is no limit, or it is zero."""
    return tidy(np.divide(mva, limit, out=np.full(mva.shape, np.nan), where=limit > 0))


def _to_four_places(values: Floats) -> Floats:
    return np.round(values, 4) + 0.0
