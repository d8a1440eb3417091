"""The AC power flow of many intervals at once (Deliverability 6.4.4).

Arrays have a row for each bus, branch or area, and a column for each interval. One that is the same in every interval
may have a single column. Power is in MW and Mvar.
"""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from scipy import sparse

from solvers.arrays import Bools, Complexes, Floats, Ints
from solvers.network.grid import BASE_MVA
from solvers.powerflow.equations import equations
from solvers.powerflow.network import AcNetwork
from solvers.powerflow.starts import linear_angles

_SUSPECT_PU = 0.5


@dataclass(frozen=True)
class Schedule:
    """What a flow is solved for.

    A bus holds its set point while the reactive power that this takes, beyond its fixed injection, is within its
    limits. One whose limits are equal gives that much, and holds nothing. In an island where no bus holds its voltage
    the anchor does, without limit; unless nothing is injected there either, and then the island is dead.
    """

    injection_mva: Complexes  # Fixed: generation less load, MW + j Mvar.
    setpoint_pu: Floats
    lower_mvar: Floats
    upper_mvar: Floats
    slack_shares: Floats  # Each bus's weight in its area's slack. An area with none shares equally.
    export_mw: Floats | None = (
        None  # By area, at the middle of its ties; none for zero. An anchor's area takes the rest.
    )


@dataclass(frozen=True)
class Start:
    """Where Newton's method begins. An interval with NaN in it begins flat."""

    voltage: Complexes
    at_limit: Ints  # 1 where a bus is at its upper reactive limit, and -1 at its lower.


@dataclass(frozen=True, eq=False)
class Flows:
    """In an interval that did not converge, every quantity is NaN."""

    network: AcNetwork
    converged: Bools
    iterations: Ints
    voltage: Complexes  # Per unit; zero at a dead bus.
    at_limit: Ints
    slack_mw: Floats  # By area: what its slack injects, beyond the schedule.
    delivered: Floats  # MW that reach the island's anchor, per further MW injected at each bus.
    mismatch_mva: Floats  # The greatest that was left in any equation.

    def start(self, intervals: Ints | slice = slice(None)) -> Start:
        """A start for other flows, each from one of these intervals."""
        return Start(self.voltage[:, intervals], self.at_limit[:, intervals])

    @cached_property
    def _ends(self) -> tuple[Complexes, Complexes]:
        return self.network.branch_flows(self.voltage)

    @property
    def from_mva(self) -> Complexes:
        """MW + j Mvar into each branch at its from end."""
        return self._ends[0]

    @property
    def to_mva(self) -> Complexes:
        """MW + j Mvar into each branch at its to end."""
        return self._ends[1]

    @cached_property
    def branch_losses_mw(self) -> Floats:
        return self.from_mva.real + self.to_mva.real

    @cached_property
    def shunt_losses_mw(self) -> Floats:
        """By bus."""
        return BASE_MVA * self.network.shunt.real[:, np.newaxis] * np.abs(self.voltage) ** 2

    @cached_property
    def injection_mva(self) -> Complexes:
        """By bus: the schedule's, with the slack and the reactive power that holds voltages."""
        return BASE_MVA * self.voltage * (self.network.admittances @ self.voltage).conj()

    def marginal_losses(self, reference: Floats) -> Floats:
        """MW lost per further MW injected at each bus, when the `reference` of its island takes what arrives.

        `reference` has a weight for each bus; an island with none shares equally. The loss penalty factor is
        1 / (1 - this). Reactive injections stay as they are, except where they hold a voltage.
        """
        network = self.network
        weights = _shares(reference.reshape(network.buses, -1), network.island, network.in_island)
        return 1 - self.delivered / (network.in_island @ (weights * self.delivered))[network.island]


def solve(network: AcNetwork, schedule: Schedule, start: Start | None = None) -> Flows:
    """An interval that does not converge from `start`, or from a flat one, is tried again from a linear flow's angles.

    So is one that ends with a voltage below half, which is most likely the equations' other, unstable solution. The
    anchors keep the angles that `start` gives them.
    """
    flows = _attempt(network, schedule, start)
    if (again := np.flatnonzero(_lowest(flows) < _SUSPECT_PU)).size:
        given = (getattr(schedule, field.name) for field in fields(schedule))
        schedule = Schedule(*(x if x is None or x.shape[1] == 1 else x[:, again] for x in given))
        anchored = np.zeros((network.anchors.size, flows.converged.size))
        if start is not None:
            anchored += np.nan_to_num(np.angle(start.voltage[network.anchors]))
        angles = linear_angles(network, schedule.injection_mva.real, anchored[:, again])
        second = _attempt(network, schedule, Start(np.exp(1j * angles), np.zeros(angles.shape, int)))
        flows.iterations[again] += second.iterations
        better = _lowest(second) > _lowest(flows)[again]
        for name in ("converged", "voltage", "at_limit", "slack_mw", "delivered", "mismatch_mva"):
            getattr(flows, name)[..., again[better]] = getattr(second, name)[..., better]
    return flows


def _lowest(flows: Flows) -> Floats:
    """Each interval's lowest voltage at a live bus; zero if it did not converge."""
    return np.where(flows.converged, np.abs(flows.voltage).min(axis=0, where=flows.voltage != 0, initial=np.inf), 0.0)


def _attempt(network: AcNetwork, schedule: Schedule, start: Start | None) -> Flows:
    from solvers.powerflow import kernel  # numba takes a second to import.

    injection, setpoint, lower, upper, weights = np.broadcast_arrays(
        schedule.injection_mva, schedule.setpoint_pu, schedule.lower_mvar, schedule.upper_mvar, schedule.slack_shares
    )
    e, anchors, island, intervals = equations(network), network.anchors, network.island, injection.shape[1]

    holds = upper > lower
    reactive = injection.imag + np.where(holds, 0.0, lower)
    is_held = network.in_island @ holds > 0
    live = (is_held | (network.in_island @ (np.abs(injection.real) + np.abs(reactive)) > 0))[island]
    unlimited = np.zeros_like(holds)
    unlimited[anchors] = live[anchors] & ~is_held[island[anchors]]
    lower, upper = np.where(unlimited, -np.inf, lower), np.where(unlimited, np.inf, upper)
    holds |= unlimited

    voltage, at_limit = np.ones(holds.shape, complex), np.zeros(holds.shape, int)
    if start is not None:
        usable = np.isfinite(start.voltage) & (start.voltage != 0)
        voltage = np.where(usable, start.voltage, voltage)
        at_limit = start.at_limit * (usable & holds & np.isfinite(np.where(start.at_limit > 0, upper, lower)))

    def by_node(of_buses: np.ndarray, of_areas: np.ndarray | None = None) -> np.ndarray:
        values = np.zeros((intervals, e.diagonal.size), of_buses.dtype)
        values[:, e.bus_node] = of_buses.T
        if of_areas is not None:
            values[:, network.buses :] = of_areas.T
        return values

    area_mw = np.zeros((network.areas, intervals)) + (0.0 if schedule.export_mw is None else schedule.export_mw)
    area_mw[network.area[anchors]] = injection.real[anchors]
    balanced = live.copy()
    balanced[anchors] = False
    problem = kernel.Problem(
        active=by_node(injection.real / BASE_MVA, area_mw / BASE_MVA),
        reactive=by_node(reactive / BASE_MVA),
        share=by_node(_shares(weights, network.area, network.in_area)),
        setpoint=by_node(np.where(holds, setpoint, 0.0)),
        lower=by_node(lower / BASE_MVA),
        upper=by_node(upper / BASE_MVA),
        balanced=by_node(balanced, network.in_area @ live > 0),
        magnitude=by_node(np.where(holds & (at_limit == 0), setpoint, np.abs(voltage)) * live),
        angle=by_node(np.angle(voltage)),
        at_limit=by_node(at_limit.astype(int)),
        delivered=np.zeros((intervals, e.diagonal.size)),
        mismatch=np.zeros(intervals),
        steps=np.zeros(intervals, int),
    )
    kernel.newton(e, problem, kernel.work_for(e))

    converged = problem.mismatch < kernel.TOLERANCE
    for result in (problem.magnitude, problem.angle):
        result[~converged] = np.nan
    return Flows(
        network=network,
        converged=converged,
        iterations=problem.steps,
        voltage=(problem.magnitude * np.exp(1j * problem.angle)).T[e.bus_node],
        at_limit=problem.at_limit.T[e.bus_node] * converged,
        slack_mw=BASE_MVA * problem.angle.T[network.buses :],
        delivered=np.where(converged, np.where(live, problem.delivered.T[e.bus_node], 1.0), np.nan),
        mismatch_mva=np.where(converged, BASE_MVA * problem.mismatch, np.nan),
    )


def _shares(weights: Floats, group: Ints, members: sparse.csr_array) -> Floats:
    """Weights that add to one over each group of buses; equal ones in a group that has none."""
    weights = np.where((members @ weights)[group] > 0, weights, 1.0)
    return weights / (members @ weights)[group]
