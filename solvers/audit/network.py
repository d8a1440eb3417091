"""Flows, found again from bus angles on each contingency's own network, with none of the engine's factors.

With AC flows the market's offsets and reactive flows are taken as given here, so this checks that it kept the limits of
its last linearisation, and priced only those that bind. Whether that linearisation is right is the AC audit's question.
"""

from functools import lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from solvers.arrays import Floats
from solvers.audit.findings import Findings
from solvers.market.case import Case
from solvers.market.corrections import Correction, Corrections
from solvers.market.solution import Dispatch
from solvers.network.system import Contingency, System

FLOW_CHECKS = ("flows_base", "flows_up", "flows_down")


class PowerFlow:
    """The network without some branches. Each island's load takes up what is injected there."""

    def __init__(self, system: System, lost: tuple[int, ...]) -> None:
        grid = system.grid
        self.a, self.b, buses = grid.from_bus, grid.to_bus, len(grid.buses)
        a, b, self.admittance = self.a, self.b, 100.0 / grid.reactance
        self.admittance[list(lost)] = 0.0
        y = self.admittance
        matrix = sparse.csc_array((np.r_[y, y, -y, -y], (np.r_[a, b, a, b], np.r_[a, b, b, a])), (buses, buses))
        count, self.island = connected_components(sparse.csr_array((np.ones(a.size), (a, b)), matrix.shape), False)
        self.members = 1.0 * (self.island == np.arange(count)[:, np.newaxis])
        load = np.where((self.members @ grid.reference)[self.island] > 0, grid.reference, 1.0)
        self.share = (load / (self.members @ load)[self.island])[:, np.newaxis]
        self.free = np.delete(np.arange(buses), buses - 1 - self.members[:, ::-1].argmax(axis=1))
        self.solver = splu(matrix[self.free][:, self.free]) if self.free.size else None
        self.shifted = y * grid.phase_shift_radians
        self.pushed = np.bincount(a, self.shifted, buses) - np.bincount(b, self.shifted, buses)

    def _angles(self, injections: Floats) -> Floats:
        angles = np.zeros(injections.shape)
        if self.solver:
            angles[self.free] = self.solver.solve(injections[self.free])
        return angles

    def changes(self, injections: Floats) -> Floats:
        """The flows that some more injections add."""
        angles = self._angles(injections - self.share * (self.members @ injections)[self.island])
        return self.admittance[:, None] * (angles[self.a] - angles[self.b])

    def flows(self, injections: Floats) -> Floats:
        return self.changes(injections + self.pushed[:, None]) - self.shifted[:, None]

    def worth(self, by_branch: Floats) -> Floats:
        """What a MW injected at each bus is worth, if a MW of flow on each branch is worth `by_branch`."""
        pulled, used = np.zeros((self.island.size, by_branch.shape[1])), np.flatnonzero(by_branch.any(axis=1))
        np.add.at(pulled, self.a[used], self.admittance[used, None] * by_branch[used])
        np.add.at(pulled, self.b[used], -self.admittance[used, None] * by_branch[used])
        found = self._angles(pulled)
        return found - (self.members @ (self.share * found))[self.island]


power_flow = lru_cache(maxsize=256)(PowerFlow)


@lru_cache(maxsize=1024)
def _responses(system: System, number: int, locations: tuple[int, ...]) -> Floats:
    """What a contingency adds to each monitored flow (rows) for a MW on each thing that it loses (columns).

    Those are its branches, then its units, which are at `locations`. What a branch carried is injected at its
    from bus and withdrawn at its to bus, on the network without it.
    """
    grid, contingency = system.grid, system.contingencies[number]
    lost, columns = list(contingency.branches), np.arange(len(contingency.branches))
    injected = np.zeros((len(grid.buses), len(lost) + len(locations)))
    injected[grid.from_bus[lost], columns], injected[grid.to_bus[lost], columns] = 1.0, -1.0
    if locations and contingency.pickup is not None:
        injected[:, len(lost) :] = contingency.pickup[:, None] - system.placement[:, list(locations)].toarray()
    changes = power_flow(system, contingency.branches).changes(injected)
    changes[lost, columns] = -1.0
    return np.asarray(system.monitored.weights @ changes)


def named(system: System, element: int, contingency: Contingency | None) -> str:
    return system.monitored.names[element] + (f" after {contingency.name}" if contingency else "")


def priced_limits(system: System, scenario: str, findings: Findings) -> dict[int, dict[int, Floats]]:
    """Flow limits' shadow prices by element, under their contingency's position from 1; under 0 for none."""
    prices = {name: price for (kind, name), price in findings.priced.items() if kind == f"flow_{scenario}"}
    elements = {name: number for number, name in enumerate(system.monitored.names)} if prices else {}
    found: dict[int, dict[int, Floats]] = {}
    for number, suffix in enumerate(["", *(f" after {contingency.name}" for contingency in system.contingencies)]):
        for name, price in prices.items():
            if name.endswith(suffix) and (element := elements.get(name.removesuffix(suffix))) is not None:
                found.setdefault(number, {})[element] = price
    return found


def at_buses(case: Case, by_unit: Floats) -> Floats:
    buses, spreads = len(case.demand_mw), list(case.system.aggregates.values())
    at_locations = np.zeros((buses + len(spreads), case.intervals))
    np.add.at(at_locations, case.unit_location, by_unit)
    return at_locations[:buses] + np.reshape(spreads, (-1, buses)).T @ at_locations[buses:]


def scenarios(case: Case, dispatch: Dispatch) -> dict[str, tuple[Floats, Floats]]:
    """Each scenario's output by unit, and its other injections by bus."""
    system, others = case.system, -case.demand_mw
    for line, mw in zip(system.dc_lines, dispatch.dc_flows_mw, strict=True):
        others[line.from_bus] -= mw
        others[line.to_bus] += mw * (1 - line.loss_share)
    found = {"base": (dispatch.energy_mw, others)}
    for direction, need in case.uncertainty.items():
        if not need.deployment_factor:
            continue
        scale, bought = direction.sign * need.deployment_factor, need.distributed_mw.copy()
        for zone, surplus in enumerate(dispatch.surplus_mw[need.product]):
            inside = system.bus_zone == zone
            bought[inside] *= 1 - surplus / np.maximum(need.distributed_mw[inside].sum(axis=0), 1e-12)
        found[direction.value] = (
            dispatch.energy_mw + scale * dispatch.awards.get(need.product, 0.0),
            others - scale * bought,
        )
    return found


def check_flows(case: Case, dispatch: Dispatch, findings: Findings) -> None:
    system = case.system
    for line, mw in zip(system.dc_lines, dispatch.dc_flows_mw, strict=True):
        findings.note("flows_base", line.name, np.maximum(mw - line.upper_mw, line.lower_mw - mw))
        findings.room("dc_line", line.name, line.upper_mw - mw, mw - line.lower_mw)
    found = {
        name: (output, at_buses(case, output) + others) for name, (output, others) in scenarios(case, dispatch).items()
    }
    _islands(case, dispatch, findings, {name: injections for name, (_, injections) in found.items()})
    if system.monitored.names:
        for scenario, (output, injections) in found.items():
            by_branch = power_flow(system, ()).flows(injections)
            corrections = dispatch.corrections.get(scenario, dispatch.corrections.get("base"))
            _limits(case, scenario, output, by_branch, corrections, findings)


def _limits(
    case: Case, scenario: str, output: Floats, by_branch: Floats, corrections: Corrections | None, findings: Findings
) -> None:
    """`by_branch` are the scenario's DC flows on the intact network."""
    system, monitored = case.system, case.system.monitored
    intact = monitored.weights @ by_branch - (0.0 if monitored.centre_mw is None else monitored.centre_mw[:, None])
    enforced = monitored.enforced["base"] & monitored.enforced[scenario]
    priced = priced_limits(system, scenario, findings)
    # With no requirement a scenario is the base case.
    needed = {direction.value: need.distributed_mw.any(axis=0) for direction, need in case.uncertainty.items()}
    ratings = {emergency: case.flow_limits(emergency) for emergency in (False, True)}
    own_flows = corrections.after if corrections else {}

    def corrected(emergency: bool, correction: Correction | None) -> tuple[Floats, Floats, Floats]:
        """Flows before anything is lost, limits in MW, and each element's least room."""
        flows, limits = intact, ratings[emergency]
        if correction:
            flows = intact + correction.offset_mw
            limits = np.sqrt(np.clip(np.square(limits) - np.square(correction.reactive_mvar), 0.0, None))
        return flows, limits, (limits - np.abs(flows)).min(axis=1)

    usual = {emergency: corrected(emergency, corrections.intact if corrections else None) for emergency in ratings}
    for number, contingency in enumerate((None, *system.contingencies)):
        responses, lost_mw = np.zeros((len(intact), 0)), np.zeros((0, case.intervals))
        own = own_flows.get(number - 1)
        before, limits_mw, least_room = corrected(True, own) if own else usual[number > 0]
        if contingency:
            units = [case.unit_index[name] for name in contingency.resources if name in case.unit_index]
            responses = _responses(system, number - 1, tuple(case.unit_location[units].tolist()))
            carried = by_branch[list(contingency.branches)]
            if corrections and not own:
                carried = carried + corrections.branch_offset_mw[list(contingency.branches)]
            lost_mw = np.vstack([carried, output[units]])
        # An element that has room for the most that could be added to it needs no closer look.
        doubtful = ~(np.dot(np.abs(responses), np.abs(lost_mw).max(axis=1)) <= least_room)
        doubtful[list(priced.get(number, ()))] = True
        elements = np.flatnonzero(doubtful & enforced)
        flows, limits = before[elements] + responses[elements] @ lost_mw, limits_mw[elements]
        excess = (np.abs(flows) - limits) * needed.get(scenario, True)
        for row in np.flatnonzero(~(excess <= 0).all(axis=1)).tolist():
            name = named(system, elements[row], contingency)
            excused = sum(findings.reported(f"flow_{scenario}_{side}", name) for side in ("over", "short"))
            findings.note(f"flows_{scenario}", name, excess[row] - excused)
        for row, element in enumerate(elements.tolist()):
            if element in priced.get(number, ()):
                room = limits[row] - flows[row], limits[row] + flows[row]
                findings.room(f"flow_{scenario}", named(system, element, contingency), *room)


def _islands(case: Case, dispatch: Dispatch, findings: Findings, injections: dict[str, Floats]) -> None:
    """Every island but the main one, whose balance follows from the BAAs'."""
    system, grid = case.system, case.system.grid
    for island in range(1, len(grid.island_names)):
        name, inside = grid.island_names[island], grid.island == island
        net = {scenario: mw[inside].sum(axis=0) for scenario, mw in injections.items()}
        left = net["base"] - (0.0 if dispatch.island_losses_mw is None else dispatch.island_losses_mw[island - 1])
        left = left + sum(findings.imbalance(piece.name) for piece in system.pieces if piece.island == island)
        if not np.isin(system.bus_baa[inside], case.unbalanced).all():
            findings.note("balance", f"the island of {name}", np.abs(left))
        for scenario in net.keys() - {"base"}:
            findings.note(f"flows_{scenario}", f"the island of {name}", np.abs(net[scenario] - net["base"]))
