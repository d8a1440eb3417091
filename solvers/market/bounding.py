"""A higher bound for a large program, from rounds of cuts and then a few branches, with warm linear solves.

Either takes seconds, where a full search would take a minute to come to its first branch. A gap that is spread over many
units would need a branch for every combination of them, but one round of cuts acts on them all. What is left often lies
in one or two large units that the relaxation starts by a fraction, and branching settles those.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.market import backend, neighbourhoods, stages
from solvers.market.backend import InfeasibleError
from solvers.market.basis import Basis
from solvers.market.cuts import LEAST_FRACTION, Cut, Cutter, with_cuts
from solvers.market.diving import is_whole
from solvers.market.formulation import Formulation
from solvers.market.neighbourhoods import NOBODY
from solvers.market.program import Matrices

_CANDIDATES, _MOST_NODES = 3, 30
_WORTH_ANOTHER_BRANCH, _WORTH_ANOTHER_ROUND = 0.33, 0.05  # Of what the bound lacks. A step that gains less is the last.
_MOST_CUTS, _MOST_ENTRIES = 300, 2_000_000  # In a round.
_WORK_PER_CUT = 2e-8  # For each row and column.


@dataclass(frozen=True, order=True)
class _Node:
    objective: float
    problem: Matrices = field(compare=False)
    values: Floats = field(compare=False)


class Bounding:
    """The program as it is now, in a simplex of its own, so that no cut reaches a dispatch or a price.

    `start` is the relaxation's basis. Limits that the program gains later can only raise its cost, so a bound holds.
    """

    def __init__(self, f: Formulation, start: Basis) -> None:
        self.f, problem = f, f.program.matrices()
        self._simplex = stages.resumed(f, start)
        self._owner, self._on = neighbourhoods.owners(f, problem), f.on_columns() & problem.integer
        self._root = self._solved(_Node(-np.inf, problem, np.zeros_like(problem.cost)), problem)

    def by_branches(self, incumbent: Floats, enough: float) -> float:
        """The least that any solution could cost. It is raised no further than is needed to reach `enough`."""
        leaves = [self._root]
        for _ in range(_MOST_NODES):
            lowest = leaves[0]
            if lowest.objective >= enough or self.f.effort.limit_reached:
                break
            best = [lowest]
            for column in self._to_branch_on(lowest, self.f.program.padded(incumbent)[: self._on.size]):
                children = sorted(self._child(lowest, column, value) for value in (0.0, 1.0))
                best = max(best, children, key=lambda nodes: nodes[0])
                if best[0].objective >= enough:
                    break
            heapq.heapreplace(leaves, best[0])
            for other in best[1:]:
                heapq.heappush(leaves, other)
            if best[0].objective - lowest.objective < _WORTH_ANOTHER_BRANCH * (enough - lowest.objective):
                break
        return leaves[0].objective

    def by_cuts(self, enough: float) -> float:
        """The same, from rounds of cuts. They are kept, so a later call goes on from them."""
        while self._root.objective < enough and not self.f.effort.limit_reached:
            before = self._solved(self._root, self._root.problem)  # The simplex may have been left at a branch.
            if not (cuts := self._cuts(before)):
                break
            after = self._solved(before, with_cuts(before.problem, cuts))
            # Cuts cannot leave a program that has a solution with none, so such a verdict is the solver's trouble.
            self._root = after if np.isfinite(after.objective) else _Node(before.objective, after.problem, after.values)
            gain = self._root.objective - before.objective
            self.f.effort.log(f"-- {len(cuts)} cuts raise the bound by {gain / self.f.effort.scale:.3%}\n")
            if gain < _WORTH_ANOTHER_ROUND * (enough - before.objective):
                break
        return self._root.objective

    def _to_branch_on(self, node: _Node, incumbent: Floats) -> Iterator[int]:
        """For the units that cost most more in the incumbent than here, the interval nearest to half committed."""
        owner, fractional = self._owner, self._on & node.problem.integer & ~is_whole(node.values)
        owned, units = owner != NOBODY, np.unique(owner[fractional])
        excess = np.bincount(owner[owned], (node.problem.cost * (incumbent - node.values))[owned])
        for unit in units[np.argsort(-excess[units], kind="stable")][:_CANDIDATES]:
            columns = np.flatnonzero(fractional & (owner == unit))
            yield int(columns[np.abs(node.values[columns] - 0.5).argmin()])

    def _to_cut(self, values: Floats) -> Ints:
        """Nearest to half committed first. A unit's intervals with the same value mostly give the same cut."""
        columns = np.flatnonzero(self._on & (np.abs(values - np.rint(values)) >= LEAST_FRACTION))
        columns = columns[np.argsort(np.abs(values[columns] - 0.5), kind="stable")]
        _, firsts = np.unique(np.c_[self._owner[columns], values[columns].round(6)], axis=0, return_index=True)
        return columns[np.sort(firsts)][:_MOST_CUTS]

    def _cuts(self, node: _Node) -> list[Cut]:
        cutter, found, entries = Cutter(node.problem, node.values), list[Cut](), 0
        for column, weights in self._simplex.tableau_weights(self._to_cut(node.values)):
            self.f.effort.spend(_WORK_PER_CUT * sum(node.problem.matrix.shape))
            if cut := cutter.cut(column, weights):
                found.append(cut)
                entries += cut.coefficients.nnz
            if entries > _MOST_ENTRIES:
                break
        return found

    def _child(self, node: _Node, column: int, value: float) -> _Node:
        chosen = np.arange(node.values.size) == column
        return self._solved(node, backend.fixing(node.problem, chosen, np.full(node.values.size, value)))

    def _solved(self, parent: _Node, problem: Matrices) -> _Node:
        try:
            solved = self._simplex.solve(problem, retry=False)
        except InfeasibleError as error:  # Any other verdict proves nothing, and the parent's bound stands.
            return _Node(np.inf if error.is_proved else parent.objective, problem, parent.values)
        return _Node(max(solved.objective, parent.objective), problem, solved.values)
