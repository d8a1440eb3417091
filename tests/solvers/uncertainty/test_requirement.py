import numpy as np
import pytest

from flexramp.settings import UncertaintySettings
from flexramp.vocabulary.terms import Direction
from solvers.uncertainty import mosaic
from solvers.uncertainty.requirement import allocation_factors, bound
from tests.support import dame, frpdy, proves


@proves(*frpdy(6, 18, 23), *dame(4160))
@pytest.mark.parametrize(
    ("direction", "value", "histogram", "thresholds", "expected"),
    [
        ("up", 50, (-80, 100), (0, 9999), (50, "none")),
        ("up", 150, (-80, 100), (0, 9999), (100, "histogram_high")),
        ("up", 150, (-80, 100), (0, 70), (70, "max_threshold")),
        ("up", -5, (-80, 100), (0, 9999), (0, "min_threshold")),
        ("up", 5, (20, 100), (0, 9999), (20, "histogram_low")),
        ("up", 50, (20, 100), (0, 10), (20, "histogram_low")),
        ("up", 50, (-80, 100), (120, 9999), (120, "min_threshold")),
        ("down", 50, (-80, 100), (0, 9999), (50, "none")),
        ("down", 95, (-80, 100), (0, 9999), (80, "histogram_low")),
        ("down", 95, (-80, 100), (0, 60), (60, "max_threshold")),
        ("down", 5, (-80, -30), (0, 9999), (30, "histogram_high")),
        ("down", 5, (20, 100), (0, 9999), (0, "min_threshold")),
    ],
)
def test_bounds_worked_by_hand(direction, value, histogram, thresholds, expected):
    mw, bound_by = bound(np.array([float(value)]), Direction(direction), histogram, thresholds)
    assert (mw[0], bound_by[0]) == expected


def test_allocation_takes_absolute_values_and_gives_all_to_demand_when_there_is_no_error():
    shares = allocation_factors(np.array([[-30.0, 0.0], [50.0, 0.0], [-20.0, 0.0]]))
    assert shares.T.tolist() == [[0.3, 0.5, 0.2], [1, 0, 0]]


def test_a_single_regressor_value_gives_the_histogram_and_two_give_a_line():
    errors = np.arange(41.0)
    wind = np.where(errors < 20, 10.0, 30.0)
    forecasts = {"demand": np.full(41, 900.0) + 1e-11 * errors, "solar": np.zeros(41), "wind": wind}
    model = mosaic.fit(forecasts, dict.fromkeys(mosaic.HISTOGRAM_SERIES, errors), UncertaintySettings())
    at_96 = mosaic.position(model.grid, 0.96)
    assert model.polynomials["solar"][at_96] == pytest.approx([0, 0, 38.4])
    assert model.polynomials["demand"][at_96] == pytest.approx([0, 0, 38.4])
    assert model.polynomials["wind"][at_96] == pytest.approx([0, (40 - 19) / 20, 19 - 10.5])
