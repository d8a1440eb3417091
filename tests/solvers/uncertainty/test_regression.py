import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.uncertainty.regression import evaluate, fit_quantiles
from tests.support.plain_reading import linear_program, pinball

GRID = np.linspace(0.025, 0.975, 191)

REGRESSORS = {
    "load": lambda rng, n: rng.normal(25_000, 1500, n),
    "dawn solar": lambda rng, n: np.where(rng.random(n) < 0.85, 0, rng.random(n) ** 6 * 500).round(2),
    "four values": lambda rng, n: rng.integers(0, 4, n) * 0.1,
    "two values": lambda rng, n: rng.integers(0, 2, n) * 7.0,
    "constant": lambda rng, n: np.full(n, 3.3),
    "pairs": lambda rng, n: np.repeat(rng.uniform(0, 900, n), 2)[:n],
    "evenly spaced": lambda rng, n: np.arange(n) * 1.0,
}
ERRORS = {
    "normal": lambda rng, x: rng.normal(0, 100, x.size),
    "heavy tails": lambda rng, x: rng.standard_cauchy(x.size),
    "ties": lambda rng, x: rng.integers(-1, 2, x.size) * 1.0,
    "all zero": lambda rng, x: np.zeros(x.size),
    "mostly zero": lambda rng, x: np.where(rng.random(x.size) < 0.9, 0, rng.normal(0, 50, x.size)),
    "two parallel lines": lambda rng, x: -(x - x.mean()) / 8 + rng.integers(0, 2, x.size),
}


def assert_optimal(x, y, p, coefficients):
    loss = pinball(y - evaluate(coefficients[np.newaxis], x)[0], p)
    optimum, _ = linear_program(x, y, p)
    # Where the fit is perfect, only the rounding error of evaluating it is left.
    rounding = 1e-14 * np.polyval(np.abs(coefficients), np.abs(x)).sum()
    assert loss <= optimum * (1 + 1e-9) + rounding + 1e-12


@pytest.mark.parametrize("errors", ERRORS)
@pytest.mark.parametrize("regressor", REGRESSORS)
def test_loss_is_the_linear_programs_optimum(regressor, errors):
    rng = np.random.default_rng([list(REGRESSORS).index(regressor), list(ERRORS).index(errors)])
    for size in (1, 2, 3, 5, 40, 200):
        x = REGRESSORS[regressor](rng, size)
        y = ERRORS[errors](rng, x)
        coefficients = fit_quantiles(x, y, GRID)
        for g in (0, rng.integers(1, 190), 190):
            assert_optimal(x, y, GRID[g], coefficients[g])


@settings(max_examples=200, deadline=None, derandomize=True, database=None)
@given(st.lists(st.tuples(st.integers(-3, 3), st.integers(-2, 2)), min_size=1, max_size=30), st.integers(0, 190))
def test_ends_at_the_optimum_on_a_small_lattice_full_of_ties(points, g):
    x, y = np.array(points, dtype=float).T
    assert_optimal(x, y, GRID[g], fit_quantiles(x, y, GRID)[g])


def test_each_percentile_may_have_its_own_regressor():
    rng = np.random.default_rng(5)
    xs = rng.normal(0, 10, 120) + rng.normal(0, 3, (191, 120))
    xs[50], xs[51] = 4.0, rng.integers(0, 2, 120)
    y = rng.normal(0, 20, 120)
    coefficients = fit_quantiles(xs, y, GRID)
    for g in (0, 49, 50, 51, 52, 190):
        assert_optimal(xs[g], y, GRID[g], coefficients[g])


def test_recovers_a_parabola_in_unscaled_megawatts():
    x = np.linspace(20_000, 30_000, 50)
    assert fit_quantiles(x, 2e-6 * x**2 - 0.1 * x + 900, GRID)[17] == pytest.approx([2e-6, -0.1, 900], rel=1e-9)


def test_statsmodels_engine_comes_close_to_the_optimum():
    rng = np.random.default_rng(2)
    x = rng.normal(25_000, 2000, 300)
    y = rng.normal(0, 1, 300) * x / 100
    percentiles = np.array([0.025, 0.5, 0.975])
    fitted = evaluate(fit_quantiles(x, y, percentiles, "statsmodels"), x)
    for p, values in zip(percentiles, fitted, strict=True):
        assert pinball(y - values, p) == pytest.approx(linear_program(x, y, p)[0], rel=1e-3)


@pytest.mark.parametrize(("x", "y", "p"), [([], [], 0.5), ([1, 2], [1], 0.5), ([1], [np.nan], 0.5), ([1], [1], 1.0)])
def test_refuses_what_has_no_answer(x, y, p):
    with pytest.raises(ValueError, match=r"fit|must"):
        fit_quantiles(np.array(x), np.array(y), np.array([p]))
