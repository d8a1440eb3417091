"""A higher bound for a large program, from a few branches with warm linear solves.

RUC's gap often lies in one or two large units that the relaxation starts by a fraction. Branching on those takes seconds,
where a full search would take a minute to come to its first branch. A gap that is spread over many units is soon given up.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.market import backend, neighbourhoods
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.diving import is_whole
from solvers.market.formulation import Formulation
from solvers.market.neighbourhoods import NOBODY
from solvers.market.program import Matrices
from solvers.market.simplex import Simplex

_CANDIDATES, _MOST_NODES = 3, 30
_WORTH_GOING_ON = 0.1  # Of what a node lacks. If no branch raises it by this much, that is the end.


@dataclass(frozen=True, order=True)
class _Node:
    objective: float
    problem: Matrices = field(compare=False)
    values: Floats = field(compare=False)


def bound(f: Formulation, simplex: Simplex, relaxed: Solved, incumbent: Floats, enough: float) -> float:
    """The least that any solution could cost. It is raised no further than is needed to reach `enough`."""
    problem, incumbent = f.program.matrices(), f.program.padded(incumbent)
    owner = neighbourhoods.owners(f, problem)
    leaves = [_Node(relaxed.objective, problem, f.program.padded(relaxed.values))]
    for _ in range(_MOST_NODES):
        lowest = leaves[0]
        if lowest.objective >= enough or f.effort.limit_reached:
            break
        best = [lowest]
        for column in _candidates(f, owner, lowest, incumbent):
            children = sorted(_child(simplex, lowest, column, value) for value in (0.0, 1.0))
            best = max(best, children, key=lambda nodes: nodes[0])
            if best[0].objective >= enough:
                break
        heapq.heapreplace(leaves, best[0])
        for other in best[1:]:
            heapq.heappush(leaves, other)
        if best[0].objective - lowest.objective < _WORTH_GOING_ON * (enough - lowest.objective):
            break
    return leaves[0].objective


def _candidates(f: Formulation, owner: Ints, node: _Node, incumbent: Floats) -> Iterator[int]:
    """For the units that cost most more in the incumbent than here, the interval that is nearest to half committed."""
    fractional = f.on_columns() & node.problem.integer & ~is_whole(node.values)
    owned, units = owner != NOBODY, np.unique(owner[fractional])
    excess = np.bincount(owner[owned], (node.problem.cost * (incumbent - node.values))[owned])
    for unit in units[np.argsort(-excess[units], kind="stable")][:_CANDIDATES]:
        columns = np.flatnonzero(fractional & (owner == unit))
        yield int(columns[np.abs(node.values[columns] - 0.5).argmin()])


def _child(simplex: Simplex, node: _Node, column: int, value: float) -> _Node:
    problem = backend.fixing(node.problem, np.arange(node.values.size) == column, np.full(node.values.size, value))
    try:
        solved = simplex.solve(problem, retry=False)
    except InfeasibleError as error:  # Any other verdict proves nothing, and the parent's bound stands.
        return _Node(np.inf if error.is_proved else node.objective, problem, node.values)
    return _Node(max(solved.objective, node.objective), problem, solved.values)
