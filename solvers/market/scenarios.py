"""What the base and deployment scenarios inject, and the flows that the market takes that to cause."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import Case
from solvers.market.corrections import Correction, Corrections, active_limit
from solvers.market.families.balance import dc_ends
from solvers.market.formulation import Formulation
from solvers.market.linear import Linear
from solvers.network.outages import Outages, outages
from solvers.network.system import sum_by

_ALL = slice(None)


def scenario_intervals(case: Case) -> dict[str, Bools]:
    """Each scenario, with the intervals that have it."""
    return {"base": np.ones(case.intervals, bool)} | {
        direction.value: need.deployed for direction, need in case.uncertainty.items() if need.deployed.any()
    }


def enforced_in(case: Case, scenario: str) -> Bools:
    """DAME-BRQ-04004: a limit that is off in the base scenario is off in all."""
    return case.system.monitored.enforced["base"] & case.system.monitored.enforced[scenario]


def injections(f: Formulation, solution: Floats) -> Floats:
    """By bus, in the base scenario."""
    return at_buses(f.case, f.energy.value(solution)) - f.case.demand_mw + dc_ends(f) @ f.dc_flows.value(solution)


def at_buses(case: Case, by_unit: Floats) -> Floats:
    return case.system.placement @ sum_by(case.unit_location, len(case.system.locations), by_unit)


class Deployment(NamedTuple):
    """What a scenario adds to the base one. `shares` are each bus's of its zone's, and `fixed` is by bus."""

    at_units: Linear
    at_zones: Linear
    shares: Floats
    fixed: Floats


def deployment(f: Formulation, scenario: str) -> Deployment:
    system = f.case.system
    if scenario == "base":
        nothing = np.zeros_like(f.case.demand_mw)
        return Deployment(f.zeros(), f.zeros(len(system.zones)), nothing, nothing)
    direction = Direction(scenario)
    need = f.case.uncertainty[direction]
    scale = direction.sign * (need.deployment_factor or 0.0)
    in_zone = sum_by(system.bus_zone, len(system.zones), need.distributed_mw)[system.bus_zone]
    shares = np.divide(need.distributed_mw, in_zone, out=np.zeros_like(in_zone), where=in_zone > 0)
    return Deployment(f.award(need.product) * scale, f.surplus[direction] * scale, shares, -scale * need.distributed_mw)


class Limits:
    """A case's flow limits. A contingency of -1 is the intact network, and `corrections` of None are a DC market's."""

    def __init__(self, case: Case) -> None:
        self.case, system = case, case.system
        self.ratings = {emergency: case.flow_limits(emergency) for emergency in (False, True)}
        centre = system.monitored.centre_mw
        self.centre = np.zeros(len(system.monitored.names)) if centre is None else centre
        self.lost_units = [
            [case.unit_index[name] for name in contingency.resources if name in case.unit_index]
            for contingency in system.contingencies
        ]
        self.all_lost = np.array([unit for units in self.lost_units for unit in units], int)

    @cached_property
    def outages(self) -> Outages:
        return outages(self.case.system, tuple(tuple(self.case.unit_location[x].tolist()) for x in self.lost_units))

    def correction(self, corrections: Corrections, contingency: int, elements: Ints | slice = _ALL) -> Correction:
        own = corrections.after.get(contingency, corrections.intact)
        offset = own.offset_mw[elements]
        if contingency >= 0 and contingency not in corrections.after:
            offset = offset + self.outages.changes(contingency, self.cause_offsets(corrections), elements)
        return Correction(offset, own.reactive_mvar[elements])

    def cause_offsets(self, corrections: Corrections) -> Floats:
        of_branches = corrections.branch_offset_mw[self.outages.branches]
        return np.vstack([of_branches, np.zeros((self.all_lost.size, of_branches.shape[1]))])


class Loaded(NamedTuple):
    """A monitored element's flow and its limit in MW, by interval."""

    contingency: int
    element: int
    flows_mw: Floats
    limits_mw: Floats


@dataclass(frozen=True, eq=False)
class ScenarioFlows:
    """The DC flows of a scenario's injections by bus. `output_mw` is by unit."""

    limits: Limits
    injections_mw: Floats
    output_mw: Floats

    @staticmethod
    def of(f: Formulation, limits: Limits, added: Deployment, solution: Floats, base: Floats) -> "ScenarioFlows":
        """`base` are the base scenario's injections."""
        deployed = added.at_units.value(solution)
        surplus = added.shares * added.at_zones.value(solution)[f.case.system.bus_zone]
        injected = base + at_buses(f.case, deployed) + surplus + added.fixed
        return ScenarioFlows(limits, injected, f.energy.value(solution) + deployed)

    @cached_property
    def on_branches(self) -> Floats:
        return self.limits.case.system.grid.flows(self.injections_mw)

    @cached_property
    def _intact(self) -> Floats:
        return self.limits.case.system.monitored.weights @ self.on_branches - self.limits.centre[:, np.newaxis]

    @cached_property
    def _causes(self) -> Floats:
        return np.vstack([self.on_branches[self.limits.outages.branches], self.output_mw[self.limits.all_lost]])

    def monitored(self, contingency: int, elements: Ints | slice = _ALL) -> Floats:
        """By element and interval."""
        if contingency < 0:
            return self._intact[elements]
        return self._intact[elements] + self.limits.outages.changes(contingency, self._causes, elements)

    def overloads(
        self, corrections: Corrections | None, enforced: Bools, margin_mw: float = 0.0, share: float = 1.0
    ) -> Iterator[Loaded]:
        """The enforced elements that some interval loads past `share` of their rating, by more than the margin."""
        limits, own_flows = self.limits, corrections.after if corrections else {}

        def corrected(contingency: int, correction: Correction | None, emergency: bool) -> tuple[Floats, Floats]:
            flows, rating = self.monitored(contingency), share * limits.ratings[emergency]
            if correction is None:
                return flows, rating
            return flows + correction.offset_mw, active_limit(rating, correction.reactive_mvar)

        intact = corrections.intact if corrections else None
        for contingency, correction in {-1: intact, **own_flows}.items():
            flows, mw = corrected(contingency, correction, contingency >= 0)
            for element in np.flatnonzero(enforced & (np.abs(flows) - mw > margin_mw).any(axis=1)).tolist():
                yield Loaded(contingency, element, flows[element], mw[element])
        if len(limits.lost_units) > len(own_flows):
            flows, mw = corrected(-1, intact, emergency=True)
            causes = self._causes + limits.cause_offsets(corrections) if corrections else self._causes
            found = limits.outages.overloads(flows, causes, mw + margin_mw, enforced, besides=own_flows)
            for contingency, element, after in zip(
                found.contingency.tolist(), found.element.tolist(), found.flows_mw, strict=True
            ):
                yield Loaded(contingency, element, after, mw[element])

    def critical(self, corrections: Corrections, enforced: Bools, share: float) -> dict[int, Floats]:
        """The contingencies that load some element past `share` of its rating, with how severe each is by interval.

        That is the element's MW plus what the contingency adds to them, over its limit; or 0 where none is so loaded.
        """
        found: dict[int, Floats] = {}
        for loaded in self.overloads(corrections, enforced, share=share):
            if loaded.contingency >= 0:
                mw, before = (
                    np.abs(loaded.flows_mw),
                    self._intact[loaded.element] + corrections.intact.offset_mw[loaded.element],
                )
                severity = (
                    (mw > loaded.limits_mw)
                    * (mw + np.abs(loaded.flows_mw - before))
                    / np.maximum(loaded.limits_mw, 1.0)
                )
                found[loaded.contingency] = np.maximum(found.get(loaded.contingency, 0.0), severity)
        return found
