"""Small programs within a large one: some units are free, and the rest keep what a solution gives them."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from solvers.arrays import Bools, Floats, Ints
from solvers.market.formulation import Formulation
from solvers.market.program import TOLERANCE, Matrices

NOBODY = -1


def owners(f: Formulation, problem: Matrices) -> Ints:
    """The unit that each column belongs to, or NOBODY for a transfer, a surplus or a shared limit's slack.

    A unit has its schedule, commitment and awards, and whatever is tied to those by rows that no other unit is in.
    """
    count, every = problem.cost.size, np.arange(len(f.names))
    known = np.full(count, NOBODY)
    products = (*f.online_awards, *f.offline_awards, *f.scheduled_awards)
    by_unit = [f.energy, *(f.award(product) for product in products), *([f.attributed] if f.attributed else [])]
    for expression, units in [(f.on, f.mode_unit), *((each, every) for each in by_unit)]:
        used = expression.weights != 0
        known[expression.columns[used]] = units[np.nonzero(used)[0]]
    entries = problem.matrix.tocoo()
    rows, units = entries.row[known[entries.col] >= 0], known[entries.col][known[entries.col] >= 0]
    least, most = np.full(problem.row_lower.size, every.size), np.full(problem.row_lower.size, NOBODY)
    np.minimum.at(least, rows, units)
    np.maximum.at(most, rows, units)
    shared = least < most
    for block in f.program.blocks:  # A BAA may have only one unit.
        shared[block.rows[block.rows >= 0]] |= block.published
    own = ~shared[entries.row]
    size = count + shared.size
    ties = sparse.coo_array((np.ones(own.sum()), (entries.col[own], count + entries.row[own])), (size, size))
    parts, part = connected_components(ties, directed=False)
    owner = np.full(parts, NOBODY)
    np.maximum.at(owner, part[:count], known)
    return np.where(known >= 0, known, owner[part[:count]])


def restricted(problem: Matrices, free: Bools, values: Floats) -> Matrices:
    """Only the `free` columns and their rows, with the other columns fixed at `values`.

    A row that `values` already break is widened to admit them, since these columns alone may be unable to satisfy it.
    """
    matrix, held = problem.matrix[:, np.flatnonzero(free)], problem.matrix @ np.where(free, 0.0, values)
    rows, own = np.flatnonzero(np.diff(matrix.indptr)), matrix @ values[free]
    least, most = problem.row_lower - held, problem.row_upper - held
    least, most = np.where(own < least - TOLERANCE, own, least), np.where(own > most + TOLERANCE, own, most)
    cost, lower, upper = problem.cost[free], problem.lower[free], problem.upper[free]
    return Matrices(cost, lower, upper, problem.integer[free], matrix[rows], least[rows], most[rows])


class Shared:
    """The columns that belong to no unit."""

    def __init__(self, f: Formulation, problem: Matrices, owner: Ints) -> None:
        self._columns, self._links = (
            owner == NOBODY,
            abs(problem.matrix[np.flatnonzero(~f.program.rows_named("flow_"))]),
        )
        self._of_flows = self._columns & (self._links.sum(axis=0) == 0)

    def around(self, columns: Bools) -> Bools:
        """`columns`, and the shared ones that are in a row with them. Of those in flow rows, only the slacks count."""
        rows = self._links @ columns.astype(float) > 0
        return columns | self._of_flows | (self._columns & (rows.astype(float) @ self._links > 0))


def groups(f: Formulation, sizes: Ints, most: int, turn: int) -> list[Ints]:
    """The units in groups of about `most` columns. `sizes` are the units' columns, and each `turn` groups them anew.

    BAAs stay whole where they fit, and in the first turn those with the most transfer capacity between them are joined
    first. A larger BAA is split at random, so that each of its groups has units of every kind.
    """
    case, count, chance = f.case, len(f.case.system.baas), np.random.default_rng(turn)
    leader, size = np.arange(count), np.bincount(case.unit_baa, sizes, count)
    capacity = np.array([np.mean(np.subtract(path.upper_mw, path.lower_mw)) for path in case.transfers])
    for number in chance.permutation(capacity.size) if turn else np.argsort(-capacity, kind="stable"):
        one, other = leader[case.transfers[number].from_baa], leader[case.transfers[number].to_baa]
        if one != other and size[one] + size[other] <= most:
            leader[leader == other], size[one] = one, size[one] + size[other]
    found = []
    for baa in np.unique(leader[case.unit_baa]):
        units, parts = np.flatnonzero(leader[case.unit_baa] == baa), int(np.ceil(size[baa] / most))
        units = chance.permutation(units)
        found += [np.sort(units[part::parts]) for part in range(parts)]
    return found
