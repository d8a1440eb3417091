"""The power flow's equations, and the pattern of their Jacobian's factors. Both are prepared once for a network.

A node is a bus or an area, and has two equations and two unknowns, so the Jacobian is made of 2 x 2 blocks.

| Node | Equations | Unknowns |
|---|---|---|
| Bus | Active and reactive power | Angle, and the logarithm of the voltage |
| Area with an anchor | The anchor's active power | The area's slack |
| Other area | Net export, at the middle of its ties | The area's slack |

Every equation is the real or the imaginary part of a sum of terms V_i conj(y V_j). An equation that does not apply,
like the reactive power of a bus that holds its voltage, becomes "this unknown does not change". So the pattern is the
same whichever buses are at their reactive limits.
"""

from functools import lru_cache
from itertools import chain
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from solvers.arrays import Complexes, Floats, Ints
from solvers.powerflow.network import AcNetwork


class Equations(NamedTuple):
    """Nodes are numbered in the order of elimination: the buses, then the areas."""

    bus_node: Ints
    # The blocks of the factors, row by row.
    row_start: Ints
    column: Ints
    diagonal: Ints
    # The terms V_i conj(y V_j): the node whose equations have it, and the blocks of its derivatives by V_i and V_j.
    term_node: Ints
    term_i: Ints
    term_j: Ints
    term_y: Complexes
    block_i: Ints
    block_j: Ints
    # By a bus's node: the node with its active power equation, its area's node, and the block where the two meet.
    active_node: Ints
    area_node: Ints
    slack_block: Ints
    least_pivot: Floats  # By node.


_PREPARED: WeakKeyDictionary[AcNetwork, Equations] = WeakKeyDictionary()


def equations(network: AcNetwork) -> Equations:
    """Networks that differ only in their admittances, as one does after a contingency, share all the rest."""
    if network not in _PREPARED:
        shared = pattern(_Layout(network))
        strength = np.bincount(shared.bus_node[network.admittances.row], np.abs(network.admittances.data))
        _PREPARED[network] = shared._replace(
            term_y=_terms(network)[3], least_pivot=1e-9 * np.r_[strength, np.ones(network.areas)]
        )
    return _PREPARED[network]


class _Layout:
    """A network, equal to any other with the same branches, areas and anchors."""

    def __init__(self, network: AcNetwork) -> None:
        self.network = network
        self._key = tuple(x.tobytes() for x in (network.from_bus, network.to_bus, network.area, network.anchors))

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Layout) and self._key == other._key


def _terms(network: AcNetwork) -> tuple[Ints, Ints, Ints, Complexes]:
    """Each term's owner, which is a bus or past them an area, its buses i and j, and its y."""
    matrix = network.admittances
    anchored = np.isin(matrix.row, network.anchors)
    anchor = matrix.row[anchored]
    terms = [
        (matrix.row, matrix.row, matrix.col, matrix.data),
        (network.buses + network.area[anchor], anchor, matrix.col[anchored], matrix.data[anchored]),
        *_export_terms(network),
    ]
    owner, i, j, y = (np.concatenate(part) for part in zip(*terms, strict=True))
    return owner, i, j, y


@lru_cache(8)
def pattern(layout: _Layout) -> Equations:
    """The equations, but for their admittances."""
    network = layout.network
    buses, nodes = network.buses, network.buses + network.areas
    bus_node = _elimination_order(network)
    area_node = buses + network.area
    active_node = bus_node.copy()
    active_node[network.anchors] = area_node[network.anchors]
    node, i, j = (np.r_[bus_node, buses:nodes][places] for places in _terms(network)[:3])

    blocks = _filled(nodes, np.r_[node, node, active_node], np.r_[i, j, area_node])
    by_node = np.argsort(bus_node)
    return Equations(
        bus_node=bus_node,
        row_start=np.searchsorted(blocks, np.arange(nodes + 1) * nodes),
        column=blocks % nodes,
        diagonal=np.searchsorted(blocks, np.arange(nodes) * (nodes + 1)),
        term_node=node,
        term_i=i,
        term_j=j,
        term_y=np.zeros(0, complex),
        block_i=np.searchsorted(blocks, node * nodes + i),
        block_j=np.searchsorted(blocks, node * nodes + j),
        active_node=active_node[by_node],
        area_node=area_node[by_node],
        slack_block=np.searchsorted(blocks, active_node * nodes + area_node)[by_node],
        least_pivot=np.zeros(0),
    )


def _export_terms(network: AcNetwork) -> list[tuple[Ints, Ints, Ints, Complexes]]:
    """A tie carries (P_from - P_to) / 2 out of the area at its from end, and as much into the other."""
    start, end, area = network.from_bus, network.to_bus, network.area
    holds_export = ~np.isin(area, area[network.anchors])
    terms = []
    for own_end, outward in ((start, 0.5), (end, -0.5)):
        ties = (area[start] != area[end]) & holds_export[own_end]
        pairs = (start, start, outward), (start, end, outward), (end, start, -outward), (end, end, -outward)
        for (i, j, weight), y in zip(pairs, network.branch_admittances, strict=True):
            terms.append((network.buses + area[own_end[ties]], i[ties], j[ties], weight * y[ties]))
    return terms


def _elimination_order(network: AcNetwork) -> Ints:
    """Each bus's place in SuperLU's minimum degree order, which it finds for any matrix of the network's pattern."""
    matrix = network.admittances
    dominant = np.where(matrix.row == matrix.col, float(network.buses), -1.0)
    stand_in = sparse.csc_array((dominant, (matrix.row, matrix.col)), matrix.shape)
    return splu(stand_in, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).perm_c.astype(int)


def _filled(nodes: int, rows: Ints, columns: Ints) -> Ints:
    """The blocks of a matrix's LU factors, each as row x nodes + column, in order. The pattern is made symmetric.

    Eliminating a node joins all its later neighbours to each other. It is enough to hand them to the first of them.
    """
    apart = rows != columns
    places = np.minimum(rows, columns)[apart], np.maximum(rows, columns)[apart]
    upper = sparse.csr_array((np.ones(apart.sum()), places), (nodes, nodes))
    neighbours, starts = upper.indices.tolist(), upper.indptr.tolist()
    later = [set(neighbours[starts[node] : starts[node + 1]]) for node in range(nodes)]
    for joined in later:
        if joined:
            first = min(joined)
            later[first] |= joined
            later[first].remove(first)
    row = np.repeat(np.arange(nodes), [len(joined) for joined in later])
    column = np.fromiter(chain.from_iterable(later), int, row.size)
    return np.sort(np.r_[row * nodes + column, column * nodes + row, np.arange(nodes) * (nodes + 1)])
