"""What is done when the solver's interface refuses a result."""

import numpy as np
import pytest

from flexramp.vocabulary.errors import FlexrampError
from solvers.market import backend, searcher
from solvers.market.program import Program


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
