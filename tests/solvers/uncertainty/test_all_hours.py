import numpy as np
import pytest

from flexramp.settings import UncertaintySettings
from solvers.uncertainty import all_hours, mosaic
from solvers.uncertainty.mosaic import COMPONENTS


@pytest.mark.parametrize(("seed", "engine"), [(0, "simplex"), (1, "simplex"), (2, "statsmodels")])
def test_each_hours_model_is_the_one_that_it_has_alone(seed, engine):
    """Solar has one value in the first hour and two in the second. The last hours have three samples and one."""
    rng, sizes = np.random.default_rng(seed), np.array([40, 35, 61, 3, 1][: 5 if engine == "simplex" else 3])
    settings = UncertaintySettings(high_percentile=0.9, engine=engine)
    grid, hours = np.array(settings.sizing_grid), np.repeat(np.arange(sizes.size), sizes)
    forecasts = {series: rng.uniform(50, 900, hours.size).round() for series in COMPONENTS}
    forecasts["solar"] = np.select([hours == 0, hours == 1], [0, forecasts["solar"] % 2], forecasts["solar"])
    errors = {series: rng.normal(0, 1 + mw / 20).round(1) for series, mw in forecasts.items()}
    errors["net_demand"] = errors["demand"] - errors["solar"] - errors["wind"]

    together = all_hours.fit(forecasts, errors, sizes, settings, grid)
    quantiles = together.quantiles(forecasts, hours)
    for hour in range(sizes.size):
        x, y = ({series: mw[hours == hour] for series, mw in each.items()} for each in (forecasts, errors))
        alone = mosaic.fit(x, y, settings, grid)
        assert quantiles[:, hours == hour] == pytest.approx(alone.quantiles(x), abs=1e-9)
        for series, values in alone.histograms.items():
            assert together.histograms[series][:, hour] == pytest.approx(values, abs=1e-9)
