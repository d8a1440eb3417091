"""Flow limits, intact and after contingencies, in the base and deployment scenarios.

Deliverability 6.4.9 and 6.4.11.4; DAME-BRQ-04136, 04230 to 04235, 04310 and 04453. There are far too
many to state, so each is added when a solution breaks it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from flexramp.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.families.balance import dc_ends
from solvers.market.formulation import Formulation
from solvers.market.linear import Linear
from solvers.market.program import Block
from solvers.market.solution import FlowLimit
from solvers.network.system import System, sum_by

_VIOLATED_MW = 1e-4
_NEARLY_FULL = 0.97  # An element that breaks its limit once is limited wherever it is loaded like this.
_WORTH_KEEPING = 0.85  # Loaded like this, a limit is passed on to the next run.
_MOST_PER_ROUND = 10  # Limits in one scenario. The worst are often enough to relieve the rest.


@dataclass(frozen=True)
class FlowRows:
    """Rows added together: `limits[which]` in each of `block.intervals`."""

    block: Block
    limits: list[FlowLimit]
    which: Ints
    flows: Linear
    limits_mw: Floats
    location_factors: Floats
    unit_factors: Floats


def label(system: System, limit: FlowLimit) -> str:
    after = f" after {system.contingencies[limit.contingency].name}" if limit.contingency >= 0 else ""
    return system.monitored.names[limit.element] + after


def transmission_limits(f: Formulation) -> None:
    network = _Network(f)
    everywhere = np.ones(f.case.intervals, bool)
    for scenario in network.scenarios:
        enforced = network.enforced(scenario)  # The run that expected a limit may have had other switches.
        expected = [limit for limit in f.expected_limits if limit.scenario == scenario and enforced[limit.element]]
        network.add(scenario, dict.fromkeys(sorted(expected), everywhere))
    f.refiners.append(network.refine)


def injections(f: Formulation, solution: Floats) -> Floats:
    """By bus, in the base scenario."""
    system = f.case.system
    at_locations = sum_by(f.case.unit_location, len(system.locations), f.energy.value(solution))
    return system.placement @ at_locations - f.case.demand_mw + dc_ends(f) @ f.dc_flows.value(solution)


def full_limits(f: Formulation, solution: Floats) -> frozenset[FlowLimit]:
    """The limits that bind in some interval, or nearly."""
    return frozenset(
        rows.limits[which]
        for rows in f.flow_rows
        for which in rows.which[(np.abs(rows.flows.value(solution)) > _WORTH_KEEPING * rows.limits_mw)[:, 0]].tolist()
    )


class _Network:
    def __init__(self, f: Formulation) -> None:
        self.f, self.system = f, f.case.system
        self.ratings = {emergency: f.case.flow_limits(emergency) for emergency in (False, True)}
        self.added: dict[FlowLimit, np.ndarray] = {}
        self.scenarios = ["base"] + [
            d.value for d, need in f.case.uncertainty.items() if need.deployment_factor is not None
        ]
        self.deployed = {scenario: self._deployed(scenario) for scenario in self.scenarios}

    def _deployed(self, scenario: str) -> tuple[Linear, Linear, Floats, Floats]:
        """What a scenario adds: at units, at zones, each bus's share of its zone's, and fixed at buses."""
        f, system = self.f, self.system
        if scenario == "base":
            nothing = np.zeros_like(f.case.demand_mw)
            return f.zeros(), f.zeros(len(system.zones)), nothing, nothing
        direction = Direction(scenario)
        need = f.case.uncertainty[direction]
        scale = direction.sign * (need.deployment_factor or 0.0)
        in_zone = sum_by(system.bus_zone, len(system.zones), need.distributed_mw)[system.bus_zone]
        shares = np.divide(need.distributed_mw, in_zone, out=np.zeros_like(in_zone), where=in_zone > 0)
        return f.award(need.product) * scale, f.surplus[direction] * scale, shares, -scale * need.distributed_mw

    def enforced(self, scenario: str) -> Bools:
        """DAME-BRQ-04004: a limit that is off in the base scenario is off in all."""
        return self.system.monitored.enforced["base"] & self.system.monitored.enforced[scenario]

    def lost_units(self, contingency: int) -> list[int]:
        names = self.system.contingencies[contingency].resources if contingency >= 0 else ()
        return [self.f.case.unit_index[name] for name in names if name in self.f.case.unit_index]

    def flows(self, scenario: str, solution: Floats) -> Iterator[tuple[int, Floats]]:
        """The monitored flows, intact and after each contingency."""
        f, system, grid = self.f, self.system, self.system.grid
        at_units, at_zones, shares, fixed = self.deployed[scenario]
        deployed = at_units.value(solution)
        added = system.placement @ sum_by(f.case.unit_location, len(system.locations), deployed)
        intact = grid.flows(
            injections(f, solution) + added + shares * at_zones.value(solution)[system.bus_zone] + fixed
        )
        yield -1, system.monitored.weights @ intact
        output = f.energy.value(solution) + deployed
        for number, contingency in enumerate(system.contingencies):
            flows = intact
            if lost := self.lost_units(number):
                replaced = (
                    np.asarray(contingency.pickup)[:, np.newaxis]
                    - system.placement[:, f.case.unit_location[lost]].toarray()
                )
                flows = flows + grid.flow_changes(replaced) @ output[lost]
            if contingency.branches:
                flows = (
                    flows
                    + grid.outage_factors(contingency.name, contingency.branches) @ flows[list(contingency.branches)]
                )
            yield number, system.monitored.weights @ flows

    def refine(self, solution: Floats) -> bool:
        found = False
        for scenario in self.scenarios:
            enforced = self.enforced(scenario)
            worst: dict[int, tuple[float, FlowLimit, np.ndarray]] = {}
            for contingency, flows in self.flows(scenario, solution):
                limits = self.ratings[contingency >= 0]
                excess = np.abs(flows) - limits
                for element in np.flatnonzero(enforced & (excess > _VIOLATED_MW).any(axis=1)).tolist():
                    limit = FlowLimit(scenario, contingency, element)
                    missing = ~self.added.get(limit, np.zeros(flows.shape[1], bool))
                    most = excess[element][missing].max(initial=0.0)
                    if most > max(_VIOLATED_MW, worst.get(element, (0.0,))[0]):
                        worst[element] = (
                            most,
                            limit,
                            missing & (np.abs(flows[element]) > _NEARLY_FULL * limits[element]),
                        )
            chosen = sorted(worst.values(), key=lambda entry: (-entry[0], entry[1]))[:_MOST_PER_ROUND]
            self.add(scenario, {limit: intervals for _, limit, intervals in chosen})
            found |= bool(chosen)
            if found and scenario == "base":  # Relieving it relieves much of what the others show.
                break
        return found

    def add(self, scenario: str, wanted: dict[FlowLimit, np.ndarray]) -> None:
        if not wanted:
            return
        f, system, grid, monitored = self.f, self.system, self.system.grid, self.system.monitored
        limits = list(wanted)
        weights = monitored.weights[[limit.element for limit in limits]].toarray()
        for row, limit in zip(weights, limits, strict=True):
            self.added[limit] = wanted[limit] | self.added.get(limit, False)
            if limit.contingency >= 0 and (contingency := system.contingencies[limit.contingency]).branches:
                row[list(contingency.branches)] += row @ grid.outage_factors(contingency.name, contingency.branches)
        bus_factors = grid.shift_factors(weights)
        location_factors = bus_factors @ system.placement
        unit_factors = location_factors[:, f.case.unit_location]
        for row, limit in enumerate(limits):
            if lost := self.lost_units(limit.contingency):
                unit_factors[row, lost] = bus_factors[row] @ np.asarray(system.contingencies[limit.contingency].pickup)

        which, intervals = np.nonzero(np.array(list(wanted.values())))
        at_units, at_zones, shares, fixed = self.deployed[scenario]
        factors = bus_factors[which]
        zone_factors = sum_by(system.bus_zone, len(system.zones), factors.T * shares[:, intervals]).T
        flows = (
            _dot(unit_factors[which], f.energy + at_units, intervals)
            + _dot(zone_factors, at_zones, intervals)
            + _dot(factors @ dc_ends(f), f.dc_flows, intervals)
            + (factors * (fixed - f.case.demand_mw)[:, intervals].T).sum(axis=1)
            + (weights @ grid.circulating_flows)[which]
        )[:, np.newaxis]
        ratings = [self.ratings[x.contingency >= 0][x.element] for x in limits]
        mw = np.array(ratings)[which, intervals, np.newaxis]
        labels = [label(system, limit) for limit in limits]
        block = f.program.constrain(
            f"flow_{scenario}",
            [labels[row] for row in which],
            flows,
            -mw,
            mw,
            penalty=f.case.rules.transmission,
            intervals=intervals[:, np.newaxis],
        )
        f.flow_rows.append(FlowRows(block, limits, which, flows, mw, location_factors, unit_factors))


def _dot(factors: Floats, expression: Linear, intervals: Ints) -> Linear:
    """Each row of `factors` times the expression's column for that row's interval."""
    return (expression[np.arange(expression.shape[0]), intervals[:, np.newaxis]] * factors).sum_last()
