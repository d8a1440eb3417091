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
from solvers.network.outages import outages
from solvers.network.system import System, sum_by

_VIOLATED_MW = 1e-4
_NO_FACTOR = 1e-9  # HiGHS takes a smaller one for zero.
_NEARLY_FULL = 0.97  # An element that breaks its limit once is limited wherever it is loaded like this.
# Loaded like this, a limit is passed on to the next run. In a large program each has thousands of terms.
_WORTH_KEEPING, _WORTH_KEEPING_IF_LARGE = 0.85, 0.95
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
    share = _WORTH_KEEPING_IF_LARGE if f.is_large else _WORTH_KEEPING
    return frozenset(
        rows.limits[which]
        for rows in f.flow_rows
        for which in rows.which[(np.abs(rows.flows.value(solution)) > share * rows.limits_mw)[:, 0]].tolist()
    )


def flow_relaxations(f: Formulation, solution: Floats) -> Iterator[Entry]:
    for rows in f.flow_rows:
        flows = rows.flows.value(solution)
        yield from replace(rows.block, name=f"{rows.block.name}_over").entries(_beyond(flows - rows.limits_mw))
        yield from replace(rows.block, name=f"{rows.block.name}_short").entries(_beyond(-flows - rows.limits_mw))


def _beyond(excess: Floats) -> Floats:
    return np.where(excess > 10 * TOLERANCE, excess, 0.0)


class _ByBaa:
    """Flows in fewer terms, for a large program.

    Most of a BAA's units have the same shift factor on a limit that is far away. So each BAA's total is a variable,
    which takes its units' median factor, and a unit appears only with the rest of its own. This is exact.
    """

    def __init__(self, f: Formulation, deployed: dict[str, tuple[Linear, Linear, Floats, Floats]]) -> None:
        self.f, self.deployed, system = f, deployed, f.case.system
        self.totals = {"base": self._total("baa_injection", f.by_baa(f.energy))}
        for scenario, (at_units, at_zones, *_) in deployed.items():
            if scenario != "base":
                added = f.by_baa(at_units) + at_zones.grouped(system.zone_baa, len(system.baas))
                self.totals[scenario] = self.totals["base"] + self._total(f"baa_deployed_{scenario}", added)

    def _total(self, name: str, expression: Linear) -> Linear:
        baas, most = self.f.case.system.baas, np.where(expression.varies, np.inf, 0.0)
        total = self.f.program.variables(-most, most, name=f"{name}_mw", labels=baas) + expression.constant
        self.f.constrain(name, baas, expression - total, 0.0, 0.0)
        return total

    def flows(self, scenario: str, unit_factors: Floats, which: Ints, zone_factors: Floats, intervals: Ints) -> Linear:
        """`unit_factors` are by limit, and `which` gives each row's limit. `zone_factors` are by row."""
        f, (at_units, at_zones, *_) = self.f, self.deployed[scenario]
        common = np.zeros((len(unit_factors), len(f.case.system.baas)))
        for baa in np.unique(f.case.unit_baa):
            common[:, baa] = np.median(unit_factors[:, f.case.unit_baa == baa], axis=1)
        of_units = (unit_factors - common[:, f.case.unit_baa])[which]
        of_zones = zone_factors - common[which][:, f.case.system.zone_baa]
        return (
            _dot(_without_noise(common[which]), self.totals[scenario], intervals)
            + _dot(_without_noise(of_units), f.energy + at_units, intervals)
            + _dot(_without_noise(of_zones), at_zones, intervals)
        )


def _without_noise(factors: Floats) -> Floats:
    return np.where(np.abs(factors) > _NO_FACTOR, factors, 0.0)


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
        self.by_baa = _ByBaa(f, self.deployed) if f.is_large and self.system.monitored.names else None
        lost = [self.lost_units(number) for number in range(len(self.system.contingencies))]
        self.lost_locations = tuple(tuple(f.case.unit_location[units].tolist()) if units else () for units in lost)
        self.all_lost = np.array([unit for units in lost for unit in units], int)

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

    def overloads(self, scenario: str, solution: Floats, base: Floats) -> Iterator[tuple[FlowLimit, Floats]]:
        """The limits that some interval breaks, with their flows. `base` are the base scenario's injections."""
        f, system, enforced = self.f, self.system, self.enforced(scenario)
        at_units, at_zones, shares, fixed = self.deployed[scenario]
        deployed = at_units.value(solution)
        added = system.placement @ sum_by(f.case.unit_location, len(system.locations), deployed)
        on_branches = system.grid.flows(base + added + shares * at_zones.value(solution)[system.bus_zone] + fixed)
        intact = system.monitored.weights @ on_branches - self.centre[:, np.newaxis]
        for element in np.flatnonzero(enforced & (np.abs(intact) - self.ratings[False] > _VIOLATED_MW).any(axis=1)):
            yield FlowLimit(scenario, -1, int(element)), intact[element]
        if system.contingencies:
            after = outages(system, self.lost_locations)
            output = f.energy[self.all_lost].value(solution) + deployed[self.all_lost]
            causes = np.vstack([on_branches[after.branches], output])
            found = after.overloads(intact, causes, self.ratings[True] + _VIOLATED_MW, enforced)
            for *place, flows in zip(found.contingency.tolist(), found.element.tolist(), found.flows_mw, strict=True):
                yield FlowLimit(scenario, *place), flows

    def refine(self, solution: Floats) -> bool:
        if not self.system.monitored.names:
            return False
        found, base = False, injections(self.f, solution)
        for scenario, intervals in self.scenarios.items():
            worst: dict[int, tuple[float, FlowLimit, np.ndarray]] = {}
            for limit, flows in self.overloads(scenario, solution, base):
                mw, rating = np.abs(flows), self.ratings[limit.contingency >= 0][limit.element]
                missing = intervals & ~self.added[limit] if limit in self.added else intervals
                most = (mw - rating)[missing].max(initial=0.0)
                if most > max(_VIOLATED_MW, worst.get(limit.element, (0.0,))[0]):
                    worst[limit.element] = most, limit, missing & (mw > _NEARLY_FULL * rating)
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
        if self.by_baa:
            injected = self.by_baa.flows(scenario, unit_factors, which, zone_factors, intervals)
        else:
            injected = _dot(unit_factors[which], f.energy + at_units, intervals) + _dot(
                zone_factors, at_zones, intervals
            )
        flows = (
            injected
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
