"""A lossless DC power flow whose reference is the distributed load (Deliverability 6.4.9)."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU, splu

from flexramp.vocabulary.errors import FlexrampError
from solvers.arrays import Bools, Floats, Ints

BASE_MVA = 100.0


@dataclass(frozen=True, eq=False)
class Grid:
    """Impedances are per unit on 100 MVA. `reference` is each bus's share of the load, adding to one.

    Arrays of injections have a row per bus, and arrays of flows a row per branch. The network may be in several
    AC islands. Each is then its own power flow, whose reference is its own load.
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

    @cached_property
    def island(self) -> Ints:
        """Each bus's AC island. Island 0 is the main one, which has the most load."""
        parts = self.parts(())
        order = np.lexsort((-np.bincount(parts), -np.bincount(parts, self.reference)))
        return np.argsort(order)[parts]

    @cached_property
    def in_island(self) -> Bools:
        """By island and bus."""
        return self.island == np.arange(self.island.max() + 1)[:, np.newaxis]

    @cached_property
    def island_names(self) -> list[str]:
        """An island is named after its first bus."""
        return [self.buses[bus] for bus in self.in_island.argmax(axis=1)]

    @cached_property
    def _island_reference(self) -> Floats:
        """Each bus's share of its island's load; equal shares in an island with none."""
        weights = np.where(np.bincount(self.island, self.reference)[self.island] > 0, self.reference, 1.0)
        return weights / np.bincount(self.island, weights)[self.island]

    @cached_property
    def _angled(self) -> Ints:
        """The buses whose angles are unknown: all but the first of each island."""
        return np.delete(np.arange(len(self.buses)), self.in_island.argmax(axis=1))

    @cached_property
    def _incidence(self) -> sparse.csr_array:
        rows, shape = np.arange(len(self.branches)), (len(self.branches), len(self.buses))
        ones = np.ones(rows.size)
        return sparse.csr_array((np.r_[ones, -ones], (np.r_[rows, rows], np.r_[self.from_bus, self.to_bus])), shape)

    @cached_property
    def _angle_to_flow(self) -> sparse.csr_array:
        return sparse.csr_array(sparse.diags_array(1 / self.reactance) @ self._incidence[:, self._angled])

    @cached_property
    def _factors(self) -> SuperLU:
        try:
            return splu(sparse.csc_array(self._incidence[:, self._angled].T @ self._angle_to_flow))
        except RuntimeError as error:
            raise FlexrampError("the branch reactances cancel each other, so flows are undetermined") from error

    def flow_changes(self, injections: Floats) -> Floats:
        """The flows that injections cause when each island's distributed load takes up their sum there."""
        if not self.branches:
            return np.zeros((0, injections.shape[1]))
        balanced = injections - self._island_reference[:, np.newaxis] * (self.in_island @ injections)[self.island]
        return self._angle_to_flow @ self._factors.solve(balanced[self._angled])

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
            factors[:, self._angled] = self._factors.solve(self._angle_to_flow.T @ weights.T).T
        return factors - (factors @ (self.in_island * self._island_reference).T)[:, self.island]

    def outage_factors(self, name: str, lost: tuple[int, ...]) -> Floats:
        """The share of each lost branch's flow (columns) that every branch (rows) takes on."""
        if lost not in self._outages:
            if (cut_off := self.cut_off(lost)).any():
                raise FlexrampError(f"contingency {name} would cut off {self.in_words(cut_off)}")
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

    def parts(self, lost: tuple[int, ...]) -> Ints:
        """Which connected part each bus is in, once some branches are lost."""
        kept = np.delete(np.arange(len(self.branches)), list(lost))
        links = (np.ones(kept.size), (self.from_bus[kept], self.to_bus[kept]))
        return connected_components(sparse.csr_array(links, (len(self.buses),) * 2), directed=False)[1].astype(int)

    def cut_off(self, lost: tuple[int, ...]) -> Bools:
        """The buses that losing some branches parts from the largest piece of their island."""
        parts = self.parts(lost)
        largest = np.array([np.bincount(parts[inside]).argmax() for inside in self.in_island])
        return parts != largest[self.island]

    def in_words(self, buses: Bools) -> str:
        names = [self.buses[bus] for bus in np.flatnonzero(buses)]
        return f"bus {', '.join(names[:10])}" + (f" and {len(names) - 10} more" if len(names) > 10 else "")
