"""Flow limits, intact and after contingencies, in the base and deployment scenarios.

Deliverability 6.4.9 and 6.4.11.4; DAME-BRQ-04136, 04230 to 04235, 04310 and 04453. There are far too
many to state, so each is added when a solution breaks it. A limit that gives way does so once, for all the scenarios.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.families.balance import dc_ends
from solvers.market.formulation import Formulation
from solvers.market.linear import Linear
from solvers.market.prices import PriceSheet
from solvers.market.program import TOLERANCE, Block
from solvers.market.solution import BindingFlow, Entry, FlowLimit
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
    for scenario, intervals in network.scenarios.items():
        enforced = network.enforced(scenario)  # The run that expected a limit may have had other switches.
        expected = [limit for limit in f.expected_limits if limit.scenario == scenario and enforced[limit.element]]
        network.add(scenario, dict.fromkeys(sorted(expected), intervals))
    f.refiners.append(network.refine)

    @f.priced
    def congestion_components(sheet: PriceSheet) -> None:
        """-Σ shadow price x shift factor. Energy flows in every scenario, and an award in its own, as far as deployed."""
        sheet.binding_flows = _binding_flows(f, sheet)
        for binding in sheet.binding_flows:
            for product, mw in sheet.balanced.items():
                sheet.add_flow(product, binding, mw)
            for direction, need in f.case.uncertainty.items():
                if binding.limit.scenario == direction.value:
                    sheet.add_flow(need.product, binding, direction.sign * (need.deployment_factor or 0.0))


def _binding_flows(f: Formulation, sheet: PriceSheet) -> list[BindingFlow]:
    found = []
    for rows in f.flow_rows:
        prices, flows = -sheet.dual(rows.block)[:, 0], rows.flows.value(sheet.values)[:, 0]
        for row in np.flatnonzero(np.abs(prices) > TOLERANCE):
            which, interval = rows.which[row], int(rows.block.intervals[row, 0])
            factors = rows.location_factors[which], rows.unit_factors[which]
            found.append(BindingFlow(rows.limits[which], interval, float(flows[row]), float(prices[row]), *factors))
    return sorted(found, key=lambda binding: (binding.interval, binding.limit))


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


def flow_relaxations(f: Formulation, solution: Floats) -> Iterator[Entry]:
    for rows in f.flow_rows:
        flows = rows.flows.value(solution)
        yield from replace(rows.block, name=f"{rows.block.name}_over").entries(_beyond(flows - rows.limits_mw))
        yield from replace(rows.block, name=f"{rows.block.name}_short").entries(_beyond(-flows - rows.limits_mw))


def _beyond(excess: Floats) -> Floats:
    return np.where(excess > 10 * TOLERANCE, excess, 0.0)


class _Network:
    def __init__(self, f: Formulation) -> None:
        self.f, self.system = f, f.case.system
        self.ratings = {emergency: f.case.flow_limits(emergency) for emergency in (False, True)}
        self.added: dict[FlowLimit, np.ndarray] = {}
        self.slacks: dict[tuple[int, int, int], Ints] = {}  # Two columns, by contingency, element and interval.
        # Each with the intervals that have it.
        self.scenarios = {"base": np.ones(f.case.intervals, bool)} | {
            direction.value: need.deployed for direction, need in f.case.uncertainty.items() if need.deployed.any()
        }
        centre = self.system.monitored.centre_mw
        self.centre = np.zeros(len(self.system.monitored.names)) if centre is None else centre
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
        yield -1, system.monitored.weights @ intact - self.centre[:, np.newaxis]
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
            yield number, system.monitored.weights @ flows - self.centre[:, np.newaxis]

    def refine(self, solution: Floats) -> bool:
        found = False
        for scenario, intervals in self.scenarios.items():
            enforced = self.enforced(scenario)
            worst: dict[int, tuple[float, FlowLimit, np.ndarray]] = {}
            for contingency, flows in self.flows(scenario, solution):
                limits = self.ratings[contingency >= 0]
                excess = np.abs(flows) - limits
                for element in np.flatnonzero(enforced & (excess > _VIOLATED_MW).any(axis=1)).tolist():
                    limit = FlowLimit(scenario, contingency, element)
                    missing = intervals & ~self.added.get(limit, np.zeros(flows.shape[1], bool))
                    most = excess[element][missing].max(initial=0.0)
                    if most > max(_VIOLATED_MW, worst.get(element, (0.0,))[0]):
                        worst[element] = (
                            most,
                            limit,
                            missing & (np.abs(flows[element]) > _NEARLY_FULL * limits[element]),
                        )
            chosen = sorted(worst.values(), key=lambda entry: (-entry[0], entry[1]))[:_MOST_PER_ROUND]
            self.add(scenario, {limit: where for _, limit, where in chosen})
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
            + (weights @ grid.circulating_flows - self.centre[[limit.element for limit in limits]])[which]
        )[:, np.newaxis]
        ratings = [self.ratings[x.contingency >= 0][x.element] for x in limits]
        mw = np.array(ratings)[which, intervals, np.newaxis]
        names = [label(system, limit) for limit in limits]
        labels = [names[row] for row in which]
        places = [(*limits[row][1:], t) for row, t in zip(which.tolist(), intervals.tolist(), strict=True)]
        block = f.program.constrain(
            f"flow_{scenario}",
            labels,
            flows,
            -mw,
            mw,
            intervals=intervals[:, np.newaxis],
            slack=self._slack(places, labels, intervals[:, np.newaxis]),
            yields=scenario != "base",
            published=True,
        )
        f.flow_rows.append(FlowRows(block, limits, which, flows, mw, location_factors, unit_factors))

    def _slack(self, places: list[tuple[int, int, int]], labels: list[str], intervals: Ints) -> Linear:
        """What each row may give way by: the variables of another scenario's row, or else new ones."""
        new = np.array([[place not in self.slacks] for place in places])
        made = [
            self.f.program.slack(
                name, labels, np.where(new, np.inf, 0.0), self.f.case.rules.transmission, intervals, False
            )
            for name in ("flow_short", "flow_over")
        ]
        for row in np.flatnonzero(new):
            self.slacks[places[row]] = np.array([slack.columns[row, 0, 0] for slack in made])
        columns = np.array([self.slacks[place] for place in places])[:, np.newaxis]
        return Linear(columns, np.ones(columns.shape) * [1.0, -1.0], np.zeros(intervals.shape))


def _dot(factors: Floats, expression: Linear, intervals: Ints) -> Linear:
    """Each row of `factors` times the expression's column for that row's interval."""
    return (expression[np.arange(expression.shape[0]), intervals[:, np.newaxis]] * factors).sum_last()
