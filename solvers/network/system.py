"""The network as a market sees it: BAAs, locations, monitored limits and contingencies."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from solvers.arrays import Bools, Floats, Ints
from solvers.network.ac import AcData
from solvers.network.grid import Grid

SCENARIOS = ("base", "up", "down")


@dataclass(frozen=True, eq=False)
class Monitored:
    """Branches and flowgates with a limit, which holds in both directions."""

    names: list[str]
    weights: sparse.csr_array  # A row for each, on the branch flows.
    normal_mw: Floats
    emergency_mw: Floats
    enforced: dict[str, Bools]  # By scenario.
    centre_mw: Floats | None = None  # Where the two directions differ: the flow from which each limit is measured.


@dataclass(frozen=True)
class Contingency:
    """Lost resources' output is picked up at the buses in `pickup`, which adds to one."""

    name: str
    branches: tuple[int, ...] = ()
    resources: tuple[str, ...] = ()
    pickup: Floats | None = None


@dataclass(frozen=True)
class DcLine:
    """Its flow is measured at `from_bus`. A cost is a rising curve: `prices` between `breaks` that span its limits."""

    name: str
    from_bus: int
    to_bus: int
    lower_mw: float
    upper_mw: float
    loss_share: float = 0.0
    breaks: Floats | None = None
    prices: Floats | None = None


@dataclass(frozen=True)
class Intertie:
    name: str
    bus: int
    import_limit_mw: float
    export_limit_mw: float


class Notice(NamedTuple):
    """Something that a run set aside, or had to rest on."""

    kind: str
    element: str
    detail: str


class Piece(NamedTuple):
    """The part of a BAA that lies in one AC island. The part with most of its load has the BAA's own name."""

    name: str
    baa: int
    island: int


@dataclass(frozen=True, eq=False)
class System:
    """A location is a bus, or past the buses an aggregate: a fixed spread over the buses of one BAA."""

    grid: Grid
    baas: list[str]
    bus_baa: Ints
    monitored: Monitored
    zones: list[str]  # Surplus zones, each within one BAA.
    bus_zone: Ints
    aggregates: dict[str, Floats] = field(default_factory=dict)
    contingencies: tuple[Contingency, ...] = ()
    dc_lines: tuple[DcLine, ...] = ()
    interties: tuple[Intertie, ...] = ()
    dead_buses: tuple[int, ...] = ()  # Nothing can supply them, so they have no demand and no price.
    notices: tuple[Notice, ...] = ()
    ac: AcData | None = None  # None if the network lacks what an AC power flow needs.
    # By the name of a monitored element or an intertie: each BAA's share in its congestion, in place of the default.
    distribution_factors: dict[str, Floats] = field(default_factory=dict)

    @cached_property
    def locations(self) -> list[str]:
        return [*self.grid.buses, *self.aggregates]

    @cached_property
    def placement(self) -> sparse.csr_array:
        """Each location's (columns) share at each bus (rows)."""
        buses = len(self.grid.buses)
        spreads = np.array(list(self.aggregates.values())).reshape(-1, buses)
        return sparse.csr_array(sparse.hstack([sparse.eye_array(buses), sparse.csr_array(spreads.T)]))

    @cached_property
    def location_baa(self) -> Ints:
        return np.r_[self.bus_baa, [self.bus_baa[spread.argmax()] for spread in self.aggregates.values()]].astype(int)

    @cached_property
    def node_location(self) -> Ints:
        """Nodes are what has a price: the locations, then the interties."""
        return np.r_[np.arange(len(self.locations)), [tie.bus for tie in self.interties]].astype(int)

    @cached_property
    def node_baa(self) -> Ints:
        return self.location_baa[self.node_location]

    @cached_property
    def nodes(self) -> list[str]:
        return [*self.locations, *(tie.name for tie in self.interties)]

    @cached_property
    def pieces(self) -> list[Piece]:
        grid, found = self.grid, []
        for baa, name in enumerate(self.baas):
            islands, load = grid.island[self.bus_baa == baa], grid.reference[self.bus_baa == baa]
            home = max(np.unique(islands).tolist(), key=lambda island: load[islands == island].sum())
            found += [
                Piece(name if island == home else f"{name} at {grid.island_names[island]}", baa, island)
                for island in np.unique(islands).tolist()
            ]
        return found

    @cached_property
    def zone_baa(self) -> Ints:
        baas = np.zeros(len(self.zones), int)
        baas[self.bus_zone] = self.bus_baa
        return baas

    @cached_property
    def branch_baa_shares(self) -> Floats:
        """A branch (columns) belongs to the BAAs (rows) at its ends, half each."""
        baas = np.arange(len(self.baas))[:, np.newaxis]
        return (self.bus_baa[self.grid.from_bus] == baas) / 2 + (self.bus_baa[self.grid.to_bus] == baas) / 2

    @cached_property
    def congestion_shares(self) -> Floats:
        """Each BAA's (columns) share in the congestion of each monitored element (rows)."""
        shares = abs(self.monitored.weights) @ self.branch_baa_shares.T
        return self._as_supplied(self.monitored.names, shares / shares.sum(axis=1, keepdims=True))

    @cached_property
    def intertie_shares(self) -> Floats:
        """The same for each intertie (rows). By default all of it is its own BAA's."""
        own = np.eye(len(self.baas))[self.bus_baa[[tie.bus for tie in self.interties]]]
        return self._as_supplied([tie.name for tie in self.interties], own)

    def _as_supplied(self, names: list[str], shares: Floats) -> Floats:
        for row, name in enumerate(names):
            shares[row] = self.distribution_factors.get(name, shares[row])
        return shares


def sum_by(groups: Ints, count: int, rows: Floats) -> Floats:
    """The rows of each group added together."""
    width = math.prod(rows.shape[1:])
    places = (np.asarray(groups, int) % max(count, 1))[:, np.newaxis] * width + np.arange(width)
    return np.bincount(places.ravel(), rows.ravel(), count * width).reshape(count, *rows.shape[1:]).astype(float)
