import numpy as np
import pytest

from flexramp.settings import ReserveSettings, UncertaintySettings
from flexramp.vocabulary.terms import Direction
from solvers.uncertainty.demand_curves import demand_curve, monotone, zero_percentile
from tests.support import dame, frpre, proves

GRID = np.array(UncertaintySettings().grid)
LINE = 1000 * (GRID - 0.425)  # 10 MW a percentage point, zero at 42.5%.


@proves(*frpre(86, 87, 88))
@pytest.mark.parametrize(
    ("quantiles", "expected"),
    [
        ([-4, -1, 3, 5, 9], 0.35),
        ([-9, -7, -6, 2, 9], 0.65),
        ([-4, -1, 0, 5, 9], 0.5),
        ([3, 1, 2, 5, 9], 0.3),  # All positive: the least.
        ([-9, -7, -6, -1, -2], 0.7),  # All negative: the greatest.
        ([1, -1, 1, -1, 9], 0.4),  # Several crossings: the first below a positive median.
        ([2, 2, 1, -1, 9], 0.6),
        ([0, 0, 0, 0, 0], 0.5),
    ],
)
def test_zero_percentile(quantiles, expected):
    assert zero_percentile(np.array([0.1, 0.3, 0.5, 0.7, 0.9]), np.array(quantiles, float)) == pytest.approx(expected)


@proves(*frpre(6, 89, 91, 93))
def test_upward_percentile_steps():
    # delta = 2 x 0.55 / 110 = 0.01, so the steps are 10, 9 ... 1 points.
    quantities, prices = demand_curve(GRID, LINE, 0.425, Direction.UP, UncertaintySettings())
    assert quantities == pytest.approx([100, 190, 270, 340, 400, 450, 490, 520, 540, 550])
    assert prices == pytest.approx([100, 90, 80, 70, 60, 50, 40, 30, 20, 10])


@proves(*frpre(6, 90, 92, 94))
def test_downward_percentile_steps_snap_to_the_grid():
    # delta = 2 x -0.4 / 12; 0.225, 0.0917 and 0.025 snap to 0.225, 0.09 and 0.025.
    quantities, prices = demand_curve(GRID, LINE, 0.425, Direction.DOWN, UncertaintySettings(curve_segments=3))
    assert quantities == pytest.approx([200, 335, 400])
    assert prices == pytest.approx([0.2 * 150, 0.135 * 150, 0.065 * 150])


@proves(*dame(2300, 2320))
def test_tail_probability_interpolates_and_is_capped():
    settings = ReserveSettings(curve_segments=4)
    quantities, prices = demand_curve(GRID, LINE, 0.425, Direction.UP, settings)
    assert quantities == pytest.approx([137.5, 275, 412.5, 550])
    assert prices == pytest.approx([55, 55, 55, 0.1625 * 247])
    quantities, prices = demand_curve(GRID, LINE, 0.425, Direction.DOWN, settings)
    assert quantities == pytest.approx([100, 200, 300, 400])
    assert prices == pytest.approx([55, 0.325 * 150, 0.225 * 150, 0.125 * 150])
    _, prices = demand_curve(GRID, LINE, 0.425, Direction.DOWN, ReserveSettings(curve_segments=4, price_cap_down=20.0))
    assert prices == pytest.approx([20, 20, 20, 18.75])


def test_crossed_quantiles_are_sorted_and_empty_segments_dropped():
    quantities, prices = monotone(np.array([30.0, -5, 10, 30, 50]), np.array([9.0, 8, 8.5, 6, 5]))
    assert (quantities.tolist(), prices.tolist()) == ([10, 30, 50], [8, 8, 5])


@pytest.mark.parametrize("settings", [UncertaintySettings(), ReserveSettings()])
def test_any_quantiles_give_a_well_formed_curve(settings):
    rng = np.random.default_rng(0)
    for _ in range(300):
        quantiles = LINE * rng.choice([0, 0.01, 1]) + rng.normal(0, 300) + rng.normal(0, rng.choice([0, 30]), GRID.size)
        for direction in Direction:
            quantities, prices = demand_curve(GRID, quantiles, zero_percentile(GRID, quantiles), direction, settings)
            assert (np.diff(quantities, prepend=0) > 0).all()
            assert (np.diff(prices) <= 0).all()
            assert (prices > 0).all()
            assert quantities.max(initial=0) <= max(0, (direction.sign * quantiles).max()) + 1e-9
