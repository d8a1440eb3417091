"""Flow limits, intact and after contingencies, in the base and deployment scenarios.

With SF a shift factor, DF the deployment factor, and sums over the nodes:

    F      = Σ SF x net injection + offset
    F up   = F + DF Σ SF x (upward award + surplus - requirement)
    F down = F - DF Σ SF x (downward award + surplus - requirement)
    -limit <= F, F up, F down <= limit                                   flow_base, flow_up, flow_down

An AC power flow gives the offset, and the limit in MW. In DC the offset is zero.

Deliverability 6.4.9 and 6.4.11.4; DAME-BRQ-04136, 04230 to 04235, 04310 and 04453. There are far too many rows to
state, so each is added when a solution breaks it. The scenarios share a limit's slack, so its penalty is paid once.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.market.corrections import Corrections, active_limit
from solvers.market.families.balance import dc_ends
from solvers.market.formulation import Formulation
from solvers.market.linear import Linear
from solvers.market.prices import PriceSheet
from solvers.market.program import TOLERANCE, Block
from solvers.market.scenarios import (
    Deployment,
    Limits,
    ScenarioFlows,
    deployment,
    enforced_in,
    injections,
    scenario_intervals,
)
from solvers.market.solution import BindingFlow, Entry, FlowLimit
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
    offsets_mw: Floats  # Part of `flows`.
    short: Linear  # What each row may give way by below its limits, and above them.
    over: Linear
    is_two_sided: Bools
    repeats_others: bool = False  # They are the lower sides of earlier rows.


def label(system: System, limit: FlowLimit) -> str:
    after = f" after {system.contingencies[limit.contingency].name}" if limit.contingency >= 0 else ""
    return system.monitored.names[limit.element] + after


def transmission_limits(f: Formulation) -> None:
    """The rows `flow_*`, as the module's docstring states them. It starts with those that a similar run needed."""
    network = _Network(f)
    for scenario, intervals in network.scenarios.items():
        enforced = enforced_in(f.case, scenario)  # The run that expected a limit may have had other switches.
        expected = [limit for limit in f.expected_limits if limit.scenario == scenario and enforced[limit.element]]
        network.add(scenario, dict.fromkeys(sorted(expected), intervals))
    f.refiners.append(network.refine)
    f.correction_followers.append(network.correct)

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


def full_limits(f: Formulation, solution: Floats) -> frozenset[FlowLimit]:
    """The limits that bind in some interval, or nearly."""
    share = _WORTH_KEEPING_IF_LARGE if f.is_large else _WORTH_KEEPING
    return frozenset(
        rows.limits[which]
        for rows in f.flow_rows
        for which in rows.which[(np.abs(rows.flows.value(solution)) > share * rows.limits_mw)[:, 0]].tolist()
    )


def flow_relaxations(f: Formulation, solution: Floats) -> Iterator[Entry]:
    for rows in (rows for rows in f.flow_rows if not rows.repeats_others):
        flows = rows.flows.value(solution) * (rows.block.rows >= 0)
        yield from replace(rows.block, name=f"{rows.block.name}_over").entries(_beyond(flows - rows.limits_mw))
        yield from replace(rows.block, name=f"{rows.block.name}_short").entries(_beyond(-flows - rows.limits_mw))


def _beyond(excess: Floats) -> Floats:
    return np.where(excess > 10 * TOLERANCE, excess, 0.0)


class _ByBaa:
    """Flows in fewer terms, for a large program.

    Most of a BAA's units have the same shift factor on a limit that is far away. So each BAA's total is a variable,
    which takes its units' median factor, and a unit appears only with the rest of its own. This is exact.
    """

    def __init__(self, f: Formulation, deployed: dict[str, Deployment]) -> None:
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
        self.f, self.system, self.limits = f, f.case.system, Limits(f.case)
        self.added: dict[FlowLimit, np.ndarray] = {}
        self.slacks: dict[tuple[int, int, int], Ints] = {}  # Two columns, by contingency, element and interval.
        self.scenarios = scenario_intervals(f.case)
        self.deployed = {scenario: deployment(f, scenario) for scenario in self.scenarios}
        self.by_baa = _ByBaa(f, self.deployed) if f.is_large and self.system.monitored.names else None

    def refine(self, solution: Floats) -> bool:
        if not self.system.monitored.names:
            return False
        found, base = self._part_sides(solution), injections(self.f, solution)
        solution = self.f.program.padded(solution)
        for scenario, intervals in self.scenarios.items():
            worst: dict[int, tuple[float, FlowLimit, np.ndarray]] = {}
            flows = ScenarioFlows.of(self.f, self.limits, self.deployed[scenario], solution, base)
            enforced = enforced_in(self.f.case, scenario)
            for loaded in flows.overloads(self.f.corrections.get(scenario), enforced, _VIOLATED_MW):
                limit = FlowLimit(scenario, loaded.contingency, loaded.element)
                mw, rating = np.abs(loaded.flows_mw), loaded.limits_mw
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

    def _part_sides(self, solution: Floats) -> bool:
        """Give each side of a limit its own row, where the slack for one side has come up against the other.

        One row, -limit <= flow + short - over <= limit, serves as a rule. But if a limit gives way by more than its whole
        width in one scenario, that slack would stop the flow from falling in another.
        """
        f, found = self.f, False
        for position, rows in enumerate(list(f.flow_rows)):
            short, over = rows.short.value(solution), rows.over.value(solution)
            if not (rows.is_two_sided & (short + over > TOLERANCE)).any():
                continue
            moved, edge = rows.flows.value(solution) + short - over, rows.limits_mw - _VIOLATED_MW
            cramped = rows.is_two_sided & (
                ((over > TOLERANCE) & (moved < -edge)) | ((short > TOLERANCE) & (moved > edge))
            )
            if cramped.any():
                f.program.revise(rows.block, rows.short * (-1.0 * cramped))
                f.program.drop_lower_limits(rows.block, cramped)
                old = rows.block
                block = f.program.constrain(
                    old.name,
                    old.labels,
                    rows.flows,
                    -rows.limits_mw,
                    where=cramped,
                    intervals=old.intervals,
                    slack=rows.short,
                    yields=old.yields,
                    published=True,
                    always=True,
                )
                f.flow_rows[position] = replace(rows, is_two_sided=rows.is_two_sided & ~cramped)
                f.flow_rows.append(replace(rows, block=block, is_two_sided=np.zeros_like(cramped), repeats_others=True))
                found = True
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
            if limit.contingency >= 0 and (lost := self.limits.lost_units[limit.contingency]):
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
            + (weights @ grid.circulating_flows - self.limits.centre[[limit.element for limit in limits]])[which]
        )[:, np.newaxis]
        offsets, mw = self._offsets_and_limits(limits, which, intervals)
        flows += offsets
        names = [label(system, limit) for limit in limits]
        labels = [names[row] for row in which]
        places = [(*limits[row][1:], t) for row, t in zip(which.tolist(), intervals.tolist(), strict=True)]
        short, over = self._slacks(places, labels, intervals[:, np.newaxis])
        block = f.program.constrain(
            f"flow_{scenario}",
            labels,
            flows,
            -mw,
            mw,
            intervals=intervals[:, np.newaxis],
            slack=short - over,
            yields=scenario != "base",
            published=True,
        )
        factors_and_offsets = location_factors, unit_factors, offsets
        f.flow_rows.append(
            FlowRows(block, limits, which, flows, mw, *factors_and_offsets, short, over, block.rows >= 0)
        )

    def _offsets_and_limits(self, limits: list[FlowLimit], which: Ints, intervals: Ints) -> tuple[Floats, Floats]:
        """In MW, for one scenario's rows."""
        corrections: Corrections | None = self.f.corrections.get(limits[0].scenario)
        ratings = np.array([self.limits.ratings[x.contingency >= 0][x.element] for x in limits])[which, intervals]
        if corrections is None:
            return np.zeros((which.size, 1)), ratings[:, np.newaxis]
        own = [self.limits.correction(corrections, x.contingency, np.array([x.element])) for x in limits]
        offsets = np.vstack([correction.offset_mw for correction in own])[which, intervals]
        reactive = np.vstack([correction.reactive_mvar for correction in own])[which, intervals]
        return offsets[:, np.newaxis], active_limit(ratings, reactive)[:, np.newaxis]

    def correct(self) -> None:
        """Give the rows that are there the formulation's latest corrections."""
        for position, rows in enumerate(self.f.flow_rows):
            intervals = rows.block.intervals[:, 0]
            offsets, mw = self._offsets_and_limits(rows.limits, rows.which, intervals)
            moved = offsets - rows.offsets_mw
            self.f.program.revise(rows.block, Linear.of(moved), mw - rows.limits_mw)
            self.f.flow_rows[position] = replace(rows, flows=rows.flows + moved, limits_mw=mw, offsets_mw=offsets)
        # A limit that could not bind was given no row. Now it might bind.
        self.added = {limit: np.zeros_like(added) for limit, added in self.added.items()}
        for rows in self.f.flow_rows:
            for number, limit in enumerate(rows.limits):
                self.added[limit][rows.block.intervals[(rows.which == number) & (rows.block.rows[:, 0] >= 0), 0]] = True

    def _slacks(self, places: list[tuple[int, int, int]], labels: list[str], intervals: Ints) -> list[Linear]:
        """What each row may give way by, below and above: the variables of another scenario's row, or else new ones."""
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
        return [Linear(side, np.ones(side.shape), np.zeros(intervals.shape)) for side in np.split(columns, 2, axis=-1)]


def _dot(factors: Floats, expression: Linear, intervals: Ints) -> Linear:
    """Each row of `factors` times the expression's column for that row's interval."""
    return (expression[np.arange(expression.shape[0]), intervals[:, np.newaxis]] * factors).sum_last()
