"""A lossless DC power flow whose reference is the distributed load (Deliverability 6.4.9)."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU, splu

from flexramp.errors import FlexrampError
from solvers.arrays import Floats, Ints

BASE_MVA = 100.0


@dataclass(frozen=True, eq=False)
class Grid:
    """Impedances are per unit on 100 MVA. `reference` is each bus's share of the load, adding to one.

    Arrays of injections have a row per bus, and arrays of flows a row per branch.
    """

    buses: list[str]
    branches: list[str]
    from_bus: Ints
    to_bus: Ints
    reactance: Floats
    resistance: Floats
    phase_shift_radians: Floats
    reference: Floats
    _outages: dict[tuple[int, ...], Floats] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if island := self._island(()):
            raise FlexrampError(f"the network is in pieces: no AC branch joins {island} to the rest")

    @cached_property
    def _incidence(self) -> sparse.csr_array:
        rows, shape = np.arange(len(self.branches)), (len(self.branches), len(self.buses))
        ones = np.ones(rows.size)
        return sparse.csr_array((np.r_[ones, -ones], (np.r_[rows, rows], np.r_[self.from_bus, self.to_bus])), shape)

    @cached_property
    def _angle_to_flow(self) -> sparse.csr_array:
        return sparse.csr_array(sparse.diags_array(1 / self.reactance) @ self._incidence[:, 1:])

    @cached_property
    def _factors(self) -> SuperLU:
        try:
            return splu(sparse.csc_array(self._incidence[:, 1:].T @ self._angle_to_flow))
        except RuntimeError as error:
            raise FlexrampError("the branch reactances cancel each other, so flows are undetermined") from error

    def flow_changes(self, injections: Floats) -> Floats:
        """The flows that injections cause when the distributed load takes up their sum."""
        if not self.branches:
            return np.zeros((0, injections.shape[1]))
        balanced = injections - np.outer(self.reference, injections.sum(axis=0))
        return self._angle_to_flow @ self._factors.solve(balanced[1:])

    @cached_property
    def circulating_flows(self) -> Floats:
        """What phase shifters drive round the network with no injection at all."""
        driven = -BASE_MVA * self.phase_shift_radians / self.reactance
        return driven - self.flow_changes((self._incidence.T @ driven)[:, np.newaxis])[:, 0]

    def flows(self, injections: Floats) -> Floats:
        return self.flow_changes(injections) + self.circulating_flows[:, np.newaxis]

    def shift_factors(self, weights: Floats) -> Floats:
        """For each row of weights on branch flows, the weighted flow per MW injected at each bus."""
        factors = np.zeros((len(weights), len(self.buses)))
        if self.branches:
            factors[:, 1:] = self._factors.solve(self._angle_to_flow.T @ weights.T).T
        return factors - (factors @ self.reference)[:, np.newaxis]

    def outage_factors(self, name: str, lost: tuple[int, ...]) -> Floats:
        """The share of each lost branch's flow (columns) that every branch (rows) takes on."""
        if lost not in self._outages:
            if island := self._island(lost):
                raise FlexrampError(f"contingency {name} would cut off {island}")
            rows = list(lost)
            transfers = self.flow_changes(self._incidence[rows].toarray().T)
            factors = transfers @ np.linalg.inv(np.eye(len(rows)) - transfers[rows])
            factors[rows] = -np.eye(len(rows))
            self._outages[lost] = factors
        return self._outages[lost]

    def losses(self, flows: Floats) -> Floats:
        """MW lost in each branch."""
        return self.resistance[:, np.newaxis] * flows**2 / BASE_MVA

    def marginal_losses(self, flows: Floats) -> Floats:
        """MW lost per further MW injected at each bus. The loss penalty factor is 1 / (1 - this)."""
        return self.shift_factors((2 * self.resistance[:, np.newaxis] * flows / BASE_MVA).T).T

    def _island(self, lost: tuple[int, ...]) -> str:
        """The buses outside the largest connected part, in words; empty if there are none."""
        kept = np.delete(np.arange(len(self.branches)), list(lost))
        links = (np.ones(kept.size), (self.from_bus[kept], self.to_bus[kept]))
        _, part = connected_components(sparse.csr_array(links, (len(self.buses),) * 2), directed=False)
        cut_off = [self.buses[bus] for bus in np.flatnonzero(part != np.bincount(part).argmax())]
        more = f" and {len(cut_off) - 10} more" if len(cut_off) > 10 else ""
        return f"bus {', '.join(cut_off[:10])}{more}" if cut_off else ""
