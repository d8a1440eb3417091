"""Cuts and branches may raise a bound, but never past a whole solution."""

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from solvers.market import markets
from solvers.market.bounding import Bounding
from solvers.market.cuts import Cutter
from solvers.market.formulation import Formulation
from solvers.market.program import Matrices
from solvers.market.simplex import Simplex
from tests.support.random_cases import random_case


def solved(problem, cost, whole):
    rows = LinearConstraint(problem.matrix, problem.row_lower, problem.row_upper)
    limits, options = Bounds(problem.lower, problem.upper), {"mip_rel_gap": 0}
    return milp(cost, constraints=rows, integrality=problem.integer * whole, bounds=limits, options=options)


def relaxed(base):
    f = Formulation(base, None, ())
    for family in markets.IFM:
        family(f)
    simplex = Simplex(f.program)
    found = simplex.solve(f.program.matrices())
    return f, found, Bounding(f, simplex.basis(found))


def test_a_unit_that_is_on_by_a_fraction_is_cut_to_what_the_load_can_take():
    """100 x on + bought >= 40, at on = 0.4. Whole solutions have on = 1 or bought >= 40: on + bought / 40 >= 1."""
    row = sparse.csr_array([[100.0, 1.0]])
    problem = Matrices(
        np.zeros(2), np.zeros(2), np.array([1, np.inf]), np.array([True, False]), row, *np.c_[[40, np.inf]]
    )
    cut = Cutter(problem, np.array([0.4, 0.0])).cut(0, np.array([0.01]))
    assert cut.coefficients.toarray()[0] / cut.least == pytest.approx([1, 1 / 40])


def test_no_whole_solution_breaks_a_cut_whatever_the_weights():
    chance, made = np.random.default_rng(0), 0
    for _ in range(300):
        matrix, integer = sparse.csr_array(chance.integers(-5, 6, (3, 6)) * 1.0), np.arange(6) < 4
        lower, upper = np.array([0, 0, 0, -1, -2.5, 0]), np.array([1, 1, 1, 2, 3.5, 4])
        middle = matrix @ np.where(integer, chance.integers(0, 2, 6), 1.3)
        least = np.where(chance.random(3) < 0.3, -np.inf, middle - 3 * chance.random(3))
        problem = Matrices(chance.normal(size=6), lower, upper, integer, matrix, least, middle + 3 * chance.random(3))
        values = solved(problem, problem.cost, whole=False).x
        binds = np.isclose(matrix @ values, problem.row_lower) | np.isclose(matrix @ values, problem.row_upper)
        for column in np.flatnonzero(integer & (np.abs(values - np.rint(values)) > 0.05)):
            if cut := Cutter(problem, values).cut(column, chance.normal(size=3) * binds):
                made += 1
                coefficients = cut.coefficients.toarray()[0]
                assert coefficients @ values < cut.least <= solved(problem, coefficients, whole=True).fun + 1e-5
    assert made > 50


@pytest.mark.parametrize("seed", range(8))
def test_a_market_s_bound_rises_but_not_past_its_optimum(seed):
    f, found, bounding = relaxed(random_case(seed, commitment=True))
    problem = f.program.matrices()
    best = solved(problem, problem.cost, whole=True)
    by_cuts = bounding.by_cuts(best.fun + 1)
    by_branches = bounding.by_branches(best.x, best.fun + 1)
    assert found.objective - 1e-3 <= by_cuts <= by_branches <= best.fun + 1e-3
    assert by_cuts - found.objective >= 0.1 * (best.fun - found.objective) - 1e-3
    assert f.program.matrices().matrix.shape == problem.matrix.shape
