"""What is done when the solver's interface refuses a result, or the solver is wrong that there is none."""

import numpy as np
import pytest
from scipy import sparse

from flexramp.vocabulary.errors import FlexrampError
from solvers.market import backend, searcher
from solvers.market.program import Matrices, Program


def solved_after(refusal, monkeypatch):
    """Any linear program fails with that message."""
    search, program = searcher.search, Program()
    program.variables(np.array([[2.0]]), 5.0, 3.0)

    def refusing(model, *rest):
        if not any(model.variables.integers):
            raise searcher.SearchError(refusal)
        return search(model, *rest)

    monkeypatch.setattr(searcher, "search", refusing)
    return backend.solve(program.matrices())


def test_an_optimum_that_comes_with_a_dual_ray_is_found_again(monkeypatch):
    solved = solved_after("Found primal feasible solution and dual ray [INTERNAL]", monkeypatch)
    assert (solved.objective, solved.values.tolist()) == (6, [0, 2])


def test_any_other_failure_is_an_error(monkeypatch):
    with pytest.raises(FlexrampError, match="the solver highs failed: out of memory"):
        solved_after("out of memory", monkeypatch)


def with_a_binary(cost, lower, upper, rows, row_lower):
    """The last column is the binary. Every row is at most zero."""
    integer = np.arange(len(cost)) == len(cost) - 1
    columns = (np.array(values, float) for values in (cost, lower, upper))
    return Matrices(*columns, integer, sparse.csr_array(rows), np.array(row_lower), np.zeros(len(rows)))


@pytest.mark.parametrize(
    "problem",
    [
        with_a_binary(
            [4.094135881434297, 1.9824295518118769, -4.172940660401957, -4.803915736213595, 1],
            [-21.349999892120646, 0, -21.349999610708135, -21.35, 0],
            [1.0787935695636624e-07, 21.35, 3.892918669756365e-07, 0, 1],
            [[0, 1, -1, -1, 0], [1 / 12, 1 / 12, -0.25, 0, 0]],
            [-np.inf, 0],
        ),
        with_a_binary(
            [-0.1203792197774254, -8.967454053185516, 1.4931682684489669, 1],
            [-7.79999940319635, -7.799999831810711, -1.1730167415595257e-06, 0],
            [5.968036496475888e-07, 1.6818928921092554e-07, 7.799998826983258, 1],
            [[-0.25, -1, 1, -7.8]],
            [0.0],
        ),
    ],
)
def test_a_bound_near_the_solvers_tolerance_is_not_taken_for_a_contradiction(problem):
    """All zeros solves each, and no move of over a rounding costs less. At its defaults HiGHS calls both infeasible."""
    assert backend.solve(problem).objective == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize(("is_trial", "searches"), [(False, 2), (True, 1)])
def test_a_true_contradiction_is_still_one_and_a_trial_is_searched_once(monkeypatch, is_trial, searches):
    search, made = searcher.search, []
    monkeypatch.setattr(searcher, "search", lambda *arguments: made.append(1) or search(*arguments))
    half_a_unit = with_a_binary([1, 1], [1, 0], [1, 1], [[1, -2]], [0.0])
    with pytest.raises(backend.InfeasibleError, match="infeasible"):
        backend.solve(half_a_unit, is_trial=is_trial)
    assert len(made) == searches
