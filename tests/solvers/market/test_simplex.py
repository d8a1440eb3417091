"""Starting from a basis saves time and changes no optimum."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from solvers.market import markets
from solvers.market.backend import InfeasibleError
from solvers.market.case import Penalty
from solvers.market.clearing import Start, clear
from solvers.market.program import Program
from solvers.market.simplex import Simplex
from tests.support.cases import Cleared
from tests.support.random_cases import random_case

ROWS = list("abcd")


def least_cost(problem):
    rows = LinearConstraint(problem.matrix, problem.row_lower, problem.row_upper)
    return milp(problem.cost, constraints=rows, bounds=(problem.lower, problem.upper)).fun


@pytest.mark.parametrize("seed", range(5))
def test_a_program_that_grows_and_changes_has_the_optimum_of_a_fresh_solve(seed):
    rng, program = np.random.default_rng(seed), Program()
    x, simplex = program.variables(0.0, np.full((6, 3), 10.0), rng.normal(size=(6, 3))), Simplex(program)
    for name in ("first", "second", "third"):
        program.constrain(name, ROWS, x.weighted(rng.normal(size=(4, 6))), -1.0, 2.0, penalty=Penalty(5.0, 5.0))
        problem = program.matrices()
        for changed in (
            problem,
            replace(problem, cost=problem.cost + rng.random(problem.cost.size)),
            replace(problem, upper=problem.upper / 2),
            replace(problem, row_lower=problem.row_lower + 2),
        ):
            simplex.solve_nudged(changed)
            assert simplex.solve(changed).objective == pytest.approx(least_cost(changed), abs=1e-7)


def test_rows_that_contradict_each_other_are_an_error():
    program = Program()
    x = program.variables(0.0, np.full((1, 1), 10.0), 1.0)
    program.constrain("least", ["x"], x, lower=6.0)
    program.constrain("most", ["x"], x, upper=4.0)
    with pytest.raises(InfeasibleError, match=r"no solution.*infeasible"):
        Simplex(program).solve(program.matrices())


@pytest.mark.parametrize("seed", range(6))
def test_a_start_from_an_unrelated_case_changes_no_cost(seed):
    case, other = (random_case(n, products=("fru", "frd"), minutes=5, pooled=n == seed) for n in (seed, seed + 50))
    earlier = clear(other, markets.IFM)
    started = Cleared(case, solution=clear(case, markets.IFM, Start(earlier.full_limits, basis=earlier.basis)))
    assert started.solution.objective == pytest.approx(clear(case, markets.IFM).objective, abs=1e-5)


def test_a_revised_row_is_solved_as_if_it_had_been_stated_so():
    """x + y = 10 at costs of 1 and 3, and x <= 6. Then x counts half and 1 is added, and x's limit is widened to 8."""
    program = Program()
    x, y = (program.variables(np.zeros((1, 1)), 100.0, cost) for cost in (1.0, 3.0))
    total, limit = program.constrain("sum", ["s"], x + y, 10, 10), program.constrain("limit", ["x"], x, -6, 6)
    simplex = Simplex(program)
    first = program.matrices()
    assert simplex.solve(first).values[1:] == pytest.approx([6, 4])

    program.revise(total, x * -0.5 + 1.0)
    program.revise(limit, x * 0.0, widened_by=2.0)
    solved = simplex.solve(program.matrices())
    assert solved.values[1:] == pytest.approx([8, 5]) and solved.duals == pytest.approx([3, -0.5])
    assert program.violations(total, solved.values) == pytest.approx(0)
    assert simplex.solve(first).values[1:] == pytest.approx([6, 4])
