"""Branching on how often a battery has discharged so far, in place of each interval's own binary.

Through hours of negative prices that are much alike, a full battery earns by charging and discharging in turn. Countless
orders of those intervals earn nearly the same, so a branch on one binary hardly moves the bound. What matters is how many
of each there are by a given time:

    count[t] = count[t-1] + discharging[t]

Whole counts make the binaries whole, so the optimum is the same. On such a day this takes 0.1 s in place of minutes.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from solvers.arrays import Ints
from solvers.market.program import Matrices


def with_counts(problem: Matrices, sequences: Sequence[Ints]) -> Matrices:
    """Each sequence has the columns of some binaries, in order of time. The counts follow the problem's own columns."""
    columns = np.concatenate(sequences)
    zeros, integer = np.zeros(columns.size), problem.integer.copy()
    integer[columns] = False
    picked = sparse.eye_array(problem.cost.size, format="csr")[columns]
    steps = sparse.block_diag([sparse.eye_array(each.size, k=-1) - sparse.eye_array(each.size) for each in sequences])
    return Matrices(
        cost=np.r_[problem.cost, zeros],
        lower=np.r_[problem.lower, zeros],
        upper=np.concatenate([problem.upper, *(np.arange(1.0, each.size + 1) for each in sequences)]),
        integer=np.r_[integer, np.ones(columns.size, bool)],
        matrix=sparse.block_array([[problem.matrix, None], [picked, steps]], format="csr"),
        row_lower=np.r_[problem.row_lower, zeros],
        row_upper=np.r_[problem.row_upper, zeros],
    )
