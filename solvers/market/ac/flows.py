"""The AC power flows of a solution, intact and after contingencies, and the corrections that they give.

The flows of all scenarios are solved together: a column here is one interval of one scenario.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from solvers.arrays import Bools, Complexes, Floats, Ints
from solvers.market.case import Case
from solvers.market.families.balance import losses_by_bus
from solvers.market.families.transfers import net_exports
from solvers.market.formulation import Formulation, column
from solvers.market.scenarios import ScenarioFlows, at_buses
from solvers.network.system import System, sum_by
from solvers.powerflow.flow import Flows, Schedule, Start, solve
from solvers.powerflow.network import AcNetwork
from solvers.powerflow.system import network_of, reactive_ranges, schedule_of

_ONLINE = 0.01  # In a relaxation, a unit that is committed by this much holds its voltage.


@dataclass(frozen=True)
class Operation:
    """What the flows are solved for."""

    injections_mw: Floats  # By bus.
    output_mw: Floats  # By unit.
    online: Bools
    load_mw: Floats  # By BAA. Reactive load follows it.
    export_mw: Floats  # By piece of a BAA, on AC branches.

    @staticmethod
    def of(f: Formulation, solution: Floats, scenarios: list[ScenarioFlows]) -> "Operation":
        """The base scenario comes first. What another adds in a BAA leaves it, since its load takes up the losses."""
        case, system, base = f.case, f.case.system, scenarios[0]
        pieces, bus_piece = len(system.pieces), network_of(system).area
        bid_in = -base.output_mw * column((unit.kind == "load" for unit in case.units), bool)
        load = sum_by(system.bus_baa, len(system.baas), case.demand_mw + at_buses(case, bid_in))
        assert f.loss_point
        lost = sum_by(bus_piece, pieces, losses_by_bus(f, f.loss_point, base.injections_mw))
        injections = np.hstack([scenario.injections_mw for scenario in scenarios])
        return Operation(
            injections_mw=injections,
            output_mw=np.hstack([scenario.output_mw for scenario in scenarios]),
            online=np.tile(f.online.value(solution) > _ONLINE, len(scenarios)),
            load_mw=np.tile(load, len(scenarios)),
            export_mw=sum_by(bus_piece, pieces, injections) + np.tile(_unserved(f, solution) - lost, len(scenarios)),
        )

    def at(self, columns: Ints) -> "Operation":
        return Operation(*(values[:, columns] for values in vars(self).values()))

    def without(self, case: Case, units: list[int], pickup: Floats) -> "Operation":
        """With some units lost, and their output picked up elsewhere, in whichever BAA that is."""
        is_lost = np.isin(np.arange(len(case.units)), units)[:, np.newaxis]
        lost = self.output_mw * is_lost
        change = np.outer(pickup, lost.sum(axis=0)) - at_buses(case, lost)
        exported = sum_by(network_of(case.system).area, len(self.export_mw), change)
        return Operation(
            self.injections_mw + change,
            self.output_mw - lost,
            self.online & ~is_lost,
            self.load_mw,
            self.export_mw + exported,
        )

    def schedule(self, case: Case) -> Schedule:
        ranges = reactive_ranges(case.system, list(case.unit_index), case.unit_location, self.online)
        return schedule_of(case.system, self.injections_mw, self.load_mw, ranges, self.export_mw)


def _unserved(f: Formulation, solution: Floats) -> Floats:
    """By piece: demand that the schedules leave unmet. A BAA that the run does not balance keeps its transfers too."""
    case, system, unserved = f.case, f.case.system, f.imbalance.value(solution)
    if case.unbalanced:
        needed = (net_exports(f) + f.losses - f.by_baa(f.energy)).value(solution)
        needed += sum_by(system.bus_baa, len(system.baas), case.demand_mw)
        names = [piece.name for piece in system.pieces]
        for baa in case.unbalanced:
            unserved[names.index(system.baas[baa])] += needed[baa]
    return unserved


def solved_after(case: Case, contingency: int, lost_units: list[int], operation: Operation, start: Start) -> Flows:
    lost = case.system.contingencies[contingency]
    if lost_units and lost.pickup is not None:
        operation = operation.without(case, lost_units, lost.pickup)
    return solve(_network_without(case.system, lost.branches), operation.schedule(case), start)


@lru_cache(256)
def _network_without(system: System, branches: tuple[int, ...]) -> AcNetwork:
    """A lost branch keeps its place, and carries nothing."""
    network = network_of(system)
    if not branches:
        return network
    is_lost = np.isin(np.arange(network.from_bus.size), branches)
    return replace(
        network, impedance=np.where(is_lost, np.inf, network.impedance), charging=network.charging * ~is_lost
    )


def monitored_flows(system: System, flows: Flows) -> Complexes:
    """MW + j Mvar by monitored element, in the direction of its branches.

    A branch is measured at its end with more MVA. A flowgate adds up MW, at its branches' from ends.
    """
    monitored, (elements, branches) = system.monitored, rated_branches(system)
    found = (monitored.weights @ flows.from_mva.real).astype(complex)
    sent, received = flows.from_mva[branches], -flows.to_mva[branches]
    found[elements] = np.where(np.abs(sent) >= np.abs(received), sent, received)
    return found if monitored.centre_mw is None else found - monitored.centre_mw[:, np.newaxis]


@lru_cache(4)
def rated_branches(system: System) -> tuple[Ints, Ints]:
    """The monitored elements that are a branch under its own name, and those branches."""
    branch = {name: position for position, name in enumerate(system.grid.branches)}
    weights = system.monitored.weights
    pairs = [
        (element, branch[name])
        for element, name in enumerate(system.monitored.names)
        if name in branch and weights.indptr[element + 1] - weights.indptr[element] == 1
    ]
    elements, branches = np.array(pairs, int).reshape(-1, 2).T
    return elements, branches
