"""Finding the flows that a contingency would overload, without a power flow for each."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import sparse

from solvers.arrays import Bools, Floats, Ints
from solvers.network.system import System


@dataclass(frozen=True)
class Overloads:
    """Each is a monitored element after a contingency, with its flow in every interval."""

    contingency: Ints
    element: Ints
    flows_mw: Floats


@dataclass(frozen=True, eq=False)
class Outages:
    """A contingency's causes are the branches and the units that it loses.

    Each changes the monitored flows by its row of `factors`, times what it carried or produced before.
    """

    factors: Floats
    owners: sparse.csr_array  # 1 for each contingency (rows) and cause of its own (columns).
    branches: Ints  # The first causes. The units follow, by contingency.

    def changes(self, contingency: int, causes: Floats, elements: Ints | slice = slice(None)) -> Floats:
        """What one contingency adds to the monitored flows, by element and interval."""
        own = self.owners.indices[self.owners.indptr[contingency] : self.owners.indptr[contingency + 1]]
        return self.factors[own][:, elements].T @ causes[own]

    def overloads(
        self, intact: Floats, causes: Floats, limits: Floats, enforced: Bools, besides: Collection[int] = ()
    ) -> Overloads:
        """Those above their limits in some interval, by contingency and then element, `besides` some contingencies.

        Few elements could be overloaded even if each cause were at its greatest when they have least room. Only those
        have their flows worked out.
        """
        room = np.where(enforced, (limits - np.abs(intact)).min(axis=1), np.inf)
        most = self.owners @ (np.abs(self.factors) * np.abs(causes).max(axis=1, initial=0.0, keepdims=True))
        most[list(besides)] = -np.inf
        contingency, element = np.nonzero(most > room)
        first, count = self.owners.indptr[contingency], np.diff(self.owners.indptr)[contingency]
        changes = np.zeros((contingency.size, intact.shape[1]))
        for place in range(count.max(initial=0)):
            has = count > place
            cause = self.owners.indices[first[has] + place]
            changes[has] += self.factors[cause, element[has], np.newaxis] * causes[cause]
        flows = intact[element] + changes
        over = (np.abs(flows) > limits[element]).any(axis=1)
        return Overloads(contingency[over], element[over], flows[over])


@lru_cache(2)
def outages(system: System, lost_locations: Sequence[Sequence[int]]) -> Outages:
    """`lost_locations` are where the units are that each contingency loses."""
    grid, weights, branches = system.grid, system.monitored.weights, list[int]()
    none = np.zeros((0, weights.shape[0]))
    of_branches, of_units, owners = [none], [none], (list[int](), list[int]())
    for number, (contingency, locations) in enumerate(zip(system.contingencies, lost_locations, strict=True)):
        lost = list(contingency.branches)
        moved = grid.outage_factors(contingency.name, contingency.branches) if lost else np.zeros((weights.shape[1], 0))
        of_branches.append((weights @ moved).T)
        branches += lost
        if locations:
            replaced = np.asarray(contingency.pickup)[:, np.newaxis] - system.placement[:, list(locations)].toarray()
            changes = grid.flow_changes(replaced)
            of_units.append((weights @ (changes + moved @ changes[lost])).T)
        owners[0].extend([number] * len(lost))
        owners[1].extend([number] * len(locations))
    owner = np.array([*owners[0], *owners[1]], int)
    shape = len(system.contingencies), owner.size
    membership = sparse.csr_array((np.ones(owner.size), (owner, np.arange(owner.size))), shape)
    return Outages(np.vstack([*of_branches, *of_units]), membership, np.array(branches, int))
