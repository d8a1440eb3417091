"""An AC network: its branches and shunts, its islands, and the areas that each have a slack."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from solvers.arrays import Complexes, Floats, Ints
from solvers.network.grid import BASE_MVA


@dataclass(frozen=True, eq=False)
class AcNetwork:
    """Per unit on 100 MVA. A branch is MATPOWER's: an ideal transformer at its from end, then a π section.

    Each area has one slack. Areas are numbered from zero, and each lies within one island. An area that has one of the
    `anchors` balances its island, and every other holds its net export.
    """

    from_bus: Ints
    to_bus: Ints
    impedance: Complexes  # r + jx, without the tap ratio.
    charging: Floats  # The whole susceptance of the π section.
    tap: Complexes  # ratio x exp(j shift)
    shunt: Complexes  # By bus: g + jb. A capacitor's b is positive.
    area: Ints  # By bus.
    anchors: Ints  # The buses whose angles are fixed: at least one in each island, and at most one in an area.

    @property
    def buses(self) -> int:
        return self.shunt.size

    @cached_property
    def areas(self) -> int:
        return int(self.area.max()) + 1

    @cached_property
    def island(self) -> Ints:
        return islands(self.buses, self.from_bus, self.to_bus)

    @cached_property
    def in_island(self) -> sparse.csr_array:
        """1 for each island (rows) and bus in it (columns)."""
        return _membership(self.island)

    @cached_property
    def in_area(self) -> sparse.csr_array:
        """1 for each area (rows) and bus in it (columns)."""
        return _membership(self.area)

    @cached_property
    def branch_admittances(self) -> Complexes:
        """The rows y_ff, y_ft, y_tf and y_tt, where the current into the from end is y_ff V_f + y_ft V_t."""
        series = 1 / self.impedance
        own = series + 0.5j * self.charging
        return np.array([own / np.abs(self.tap) ** 2, -series / self.tap.conj(), -series / self.tap, own])

    @cached_property
    def admittances(self) -> sparse.coo_array:
        """The bus admittance matrix."""
        start, end, each = self.from_bus, self.to_bus, np.arange(self.buses)
        places = np.r_[start, start, end, end, each], np.r_[start, end, start, end, each]
        values = np.r_[self.branch_admittances.ravel(), self.shunt]
        return sparse.csr_array((values, places), (self.buses, self.buses)).tocoo()

    def branch_flows(self, voltage: Complexes) -> tuple[Complexes, Complexes]:
        """MW + j Mvar into each branch at its from end, and at its to end. `voltage` is by bus and interval."""
        from_from, from_to, to_from, to_to = self.branch_admittances[:, :, np.newaxis]
        start, end = voltage[self.from_bus], voltage[self.to_bus]
        return (
            BASE_MVA * start * (from_from * start + from_to * end).conj(),
            BASE_MVA * end * (to_from * start + to_to * end).conj(),
        )


def islands(buses: int, from_bus: Ints, to_bus: Ints) -> Ints:
    links = sparse.csr_array((np.ones(from_bus.size), (from_bus, to_bus)), (buses, buses))
    return connected_components(links, directed=False)[1].astype(int)


def _membership(group: Ints) -> sparse.csr_array:
    return sparse.csr_array((np.ones(group.size), (group, np.arange(group.size))))
