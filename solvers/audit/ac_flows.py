"""Whether a run's voltages solve the AC power flow of its dispatch, and what they then say of its limits and losses.

Nothing is solved for but the marginal losses: the voltages are put into the network's laws. An interval that fell back
to DC is passed over. One whose flow did not agree with its dispatch says so itself, and is spared the limits and losses.
"""

import numpy as np

from solvers.arrays import Bools, Complexes, Floats, Ints
from solvers.audit.circuit import circuit
from solvers.audit.findings import Findings
from solvers.audit.network import at_buses, named, scenarios
from solvers.market.ac.results import PowerFlows, ScenarioFlow
from solvers.market.case import OFF, Case
from solvers.market.solution import Dispatch

AC_CHECKS = ("ac_balance", "ac_voltages", "ac_limits", "ac_losses")
_FINE = 1000.0  # Voltages and marginal losses count in thousandths, so that the tolerance is 0.00001.
_MOST_UNKNOWNS = 20_000  # Marginal losses are checked in the first intervals, as many as have this many buses in all.


def check_ac_flows(case: Case, dispatch: Dispatch, flows: PowerFlows, findings: Findings) -> None:
    injected = {name: at_buses(case, output) + others for name, (output, others) in scenarios(case, dispatch).items()}
    shared = _Operation(case, dispatch, findings)
    for scenario, flow in flows.scenarios.items():
        if flow.used.any():
            state = _State(shared, scenario, flow)
            state.check_balance(injected[scenario], injected[scenario] - injected["base"])
            state.check_voltages()
            state.check_limits(flows.agreed)
            if scenario == "base":
                state.check_losses(flows)
                state.check_marginal_losses(flows)


class _Operation:
    """What the scenarios of a dispatch have in common."""

    def __init__(self, case: Case, dispatch: Dispatch, findings: Findings) -> None:
        system, ac = case.system, case.system.ac
        assert ac and case.rules.power_flow
        self.case, self.dispatch, self.findings, self.ac = case, dispatch, findings, ac
        self.circuit, self.tolerance = circuit(system.grid, ac), case.rules.power_flow.tolerance
        self.in_baa = 1.0 * (system.bus_baa == np.arange(len(system.baas))[:, None])
        self.in_piece = np.array([self.in_baa[x.baa] * (system.grid.island == x.island) for x in system.pieces])
        weights = np.where((self.in_piece @ ac.load_mw) @ self.in_piece > 0, ac.load_mw, 1.0)
        self.slack_shares = (weights / ((self.in_piece @ weights) @ self.in_piece))[:, None]

        is_load = np.array([unit.kind == "load" for unit in case.units], bool)[:, None]
        load = self.in_baa @ (case.demand_mw - at_buses(case, dispatch.energy_mw * is_load))
        typical = (self.in_baa @ ac.load_mw)[:, None]
        self.load_mvar = (
            ac.load_mvar[:, None] * np.where(typical > 0, load / np.maximum(typical, 1e-300), 1.0)[system.bus_baa]
        )

        ranges = np.array([ac.resource_mvar.get(unit.name, (0.0, 0.0)) for unit in case.units]).reshape(-1, 2)
        self.lower_mvar = ac.lower_mvar[:, None] + at_buses(case, ranges[:, :1] * (dispatch.mode != OFF))
        self.upper_mvar = ac.upper_mvar[:, None] + at_buses(case, ranges[:, 1:] * (dispatch.mode != OFF))

        # What leaves each BAA on AC branches is its transfers, less what DC lines take out of it before their losses.
        self.export_mw, self.dc_losses_mw = (np.zeros((len(system.baas), case.intervals)) for _ in range(2))
        for path, mw in zip(case.transfers, dispatch.transfers_mw["base"], strict=True):
            self.export_mw[path.from_baa] += mw
            self.export_mw[path.to_baa] -= mw
        for line, mw in zip(system.dc_lines, dispatch.dc_flows_mw, strict=True):
            self.export_mw[system.bus_baa[line.from_bus]] -= mw
            self.export_mw[system.bus_baa[line.to_bus]] += mw
            self.dc_losses_mw[system.bus_baa[line.to_bus]] += mw * line.loss_share

        branch = {name: row for row, name in enumerate(system.grid.branches)}
        self.branch_of: Ints = np.array([branch.get(name, -1) for name in system.monitored.names], int)


class _State:
    """One scenario's voltages, and the flows that they drive."""

    def __init__(self, operation: _Operation, scenario: str, flow: ScenarioFlow) -> None:
        self.o, self.scenario, self.flow, self.system = operation, scenario, flow, operation.case.system
        self.voltage: Complexes = np.where(flow.used, flow.voltage, 0)
        self.sent, self.received = operation.circuit.ends(self.voltage)
        self.injection = operation.circuit.injections(self.voltage, self.sent, self.received)
        half = (self.sent + self.received).real / 2
        self.losses_mw = operation.in_baa @ (operation.circuit.at_from @ half + operation.circuit.at_to @ half)
        self.given_mvar = self.injection.imag + operation.load_mvar

        # In an island where nothing can hold a voltage, one bus does so without limit.
        self.can_hold = operation.upper_mvar > operation.lower_mvar
        self.stands_in = np.zeros(self.can_hold.shape, bool)
        for inside in self.system.grid.in_island:
            if (columns := np.flatnonzero(~self.can_hold[inside].any(axis=0))).size:
                rows, past = np.flatnonzero(inside), np.abs(self.given_mvar - operation.lower_mvar)
                self.stands_in[rows[past[rows][:, columns].argmax(axis=0)], columns] = True

    def note(self, check: str, names: list[str], breach: Floats, counts: Bools | bool = True) -> None:
        """`breach` has a row for each of `names`."""
        breach = np.where(self.flow.used & counts, np.nan_to_num(breach, nan=1e9), 0.0)
        for row in np.unique(breach.argmax(axis=0)).tolist() if len(breach) else ():
            self.o.findings.note(check, f"{names[row]} in the {self.scenario} scenario", breach[row])

    def check_balance(self, scheduled_mw: Floats, deployed_mw: Floats) -> None:
        """Each bus injects its schedule and its load's share of one slack, and each BAA keeps its interchange."""
        o, flow, grid = self.o, self.flow, self.system.grid
        slack = self.injection.real - scheduled_mw
        off_at_buses = (
            slack - o.slack_shares * (o.in_piece.T @ (o.in_piece @ slack)),
            flow.injection_mva - self.injection,
            flow.scheduled_mw - scheduled_mw,
            flow.load_mvar - o.load_mvar,
        )
        self.note("ac_balance", grid.buses, np.abs(off_at_buses).max(axis=0))
        self.note(
            "ac_balance", grid.branches, np.abs([flow.from_mva - self.sent, flow.to_mva - self.received]).max(axis=0)
        )
        export = o.in_baa @ self.injection.real - self.losses_mw
        self.note("ac_balance", self.system.baas, np.abs(export - o.export_mw - o.in_baa @ deployed_mw))

    def check_voltages(self) -> None:
        """Reactive power is within each bus's range, and a bus is at its set point unless it is at an end of that."""
        o, at_limit, buses = self.o, self.flow.at_limit, self.system.grid.buses
        least, most = (
            np.where(at_limit > 0, o.upper_mvar, o.lower_mvar),
            np.where(at_limit < 0, o.lower_mvar, o.upper_mvar),
        )
        self.note("ac_voltages", buses, np.maximum(self.given_mvar - most, least - self.given_mvar), ~self.stands_in)
        off = _FINE * np.abs(np.abs(self.voltage) - o.ac.setpoint_pu[:, None])
        self.note("ac_voltages", buses, off, self.can_hold & (at_limit == 0))

    def check_limits(self, agreed: Bools) -> None:
        """A branch's MVA at both ends, and a flowgate's MW. After a contingency the run's own flows are taken as given."""
        o, monitored, case = self.o, self.system.monitored, self.o.case
        if not monitored.names:
            return
        needed = {direction.value: need.distributed_mw.any(axis=0) for direction, need in case.uncertainty.items()}
        enforced = monitored.enforced["base"] & monitored.enforced[self.scenario]
        counts = enforced[:, None] & agreed & needed.get(self.scenario, True)
        mw = monitored.weights @ self.sent.real - (0.0 if monitored.centre_mw is None else monitored.centre_mw[:, None])
        mva = np.maximum(np.abs(self.sent), np.abs(self.received))
        self._within(None, np.where(o.branch_of[:, None] < 0, np.abs(mw), mva[o.branch_of]), counts)
        for contingency, after in self.flow.after.items():
            self._within(contingency, np.hypot(after.flow_mw, after.reactive_mvar), counts & after.converged)

    def _within(self, contingency: int | None, loads: Floats, counts: Bools) -> None:
        findings, lost = self.o.findings, None if contingency is None else self.system.contingencies[contingency]
        limits = self.o.case.flow_limits(emergency=lost is not None) * (1 + self.o.tolerance)
        excess = np.where(counts & self.flow.used, loads - limits, 0.0)
        for element in np.flatnonzero(~(excess <= 0).all(axis=1)).tolist():
            name = named(self.system, element, lost)
            over, short, reactive = (
                findings.reported(f"flow_{self.scenario}_{side}", name) for side in ("over", "short", "reactive")
            )
            # Where the reactive flow alone is past the limit, no dispatch is asked to agree with it.
            breach = np.where(np.asarray(reactive) > 0, 0.0, excess[element] - over - short)
            findings.note("ac_limits", f"{name} in the {self.scenario} scenario", breach)

    def check_losses(self, flows: PowerFlows) -> None:
        """The network loses what the market expected, and a BAA whose demand has no losses in it supplies its own."""
        o, total = self.o, self.losses_mw.sum(axis=0, keepdims=True)
        allowed = o.tolerance * np.abs(total)
        self.note("ac_losses", ["the network"], np.abs(total - flows.market_losses_mw) - allowed, flows.agreed)
        pieces = np.bincount([piece.baa for piece in self.system.pieces])[:, None]
        off = np.abs(self.losses_mw + o.dc_losses_mw - o.dispatch.losses_mw) - pieces * allowed
        self.note("ac_losses", self.system.baas, off, flows.agreed & np.logical_not(o.case.demand_includes_losses))

    def check_marginal_losses(self, flows: PowerFlows) -> None:
        """Those that were priced are this flow's own, to within the error that the run reports."""
        grid = self.system.grid
        # Which bus stands in for a voltage control cannot be told where it gives no Mvar.
        is_doubtful = (self.stands_in & (self.voltage != 0)).any(axis=0)
        columns = np.flatnonzero(self.flow.used & ~is_doubtful)[: max(_MOST_UNKNOWNS // len(grid.buses), 1)]
        if not columns.size or not np.isfinite(self.voltage).all():
            return
        holds = self.can_hold & (self.flow.at_limit == 0)
        delivered = self.o.circuit.delivered(self.voltage[:, columns], holds[:, columns])
        load = grid.in_island * np.where((grid.in_island @ grid.reference)[grid.island] > 0, grid.reference, 1.0)
        marginal = 1 - delivered / (load @ delivered / load.sum(axis=1, keepdims=True))[grid.island]
        off = np.zeros(self.voltage.shape)
        off[:, columns] = np.abs(marginal - flows.marginal_losses[:, columns]) - flows.loss_factor_error[columns]
        self.note("ac_losses", grid.buses, _FINE * off)
