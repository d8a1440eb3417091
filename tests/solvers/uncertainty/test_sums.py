import numpy as np
import pytest

from solvers.uncertainty.calibrated import nearness
from solvers.uncertainty.sums import weighted_quantiles


@pytest.mark.parametrize("size", [1, 2, 300])
def test_weighted_quantiles_are_numpys_interpolation_between_the_middles_of_the_weights(size):
    rng, grid, near = np.random.default_rng(size), np.array([0.001, 0.025, 0.5, 0.975, 0.999]), nearness(1.5)
    ordered, weights, hour = np.sort(rng.normal(size=size)), rng.uniform(0.1, 1, size), rng.integers(24, size=size)
    for h, found in enumerate(weighted_quantiles(ordered, weights, hour, near, grid)):
        own = near[h, hour] * weights
        assert found == pytest.approx(np.interp(grid * own.sum(), own.cumsum() - own / 2, ordered), abs=1e-9)
