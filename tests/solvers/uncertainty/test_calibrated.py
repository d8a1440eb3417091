"""The calibrated method, on errors whose distribution is known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from flexramp.settings import UncertaintySettings
from solvers.real_time.models import History, Models
from solvers.uncertainty import calibrated, scoring

GRID = np.array([0.025, 0.5, 0.975])


def window(seed, days=180):
    """The error's mean is a tenth of the wind, and its deviation 20 MW plus a fifth of the solar."""
    rng = np.random.default_rng(seed)
    age, hour = np.divmod(np.arange(24, 24 * (days + 1)), 24)
    solar = rng.uniform(0, 400, age.size) * (hour >= 7) * (hour < 18)
    forecasts = np.column_stack([rng.uniform(800, 1400, age.size), solar, rng.uniform(0, 300, age.size)])
    return forecasts, 0.1 * forecasts[:, 2] + (20 + 0.2 * solar) * rng.standard_normal(age.size), hour + 1, age


@pytest.mark.parametrize("seed", range(3))
def test_it_covers_what_it_aims_at(seed):
    models, (forecasts, _, hours, _) = calibrated.fit(*window(seed), GRID), window(seed + 100)
    quantiles = np.hstack([models[h].quantiles(forecasts[hours == h]) for h in range(1, 25)])
    _, solar, wind = forecasts[np.argsort(hours, kind="stable")].T
    reached = norm.cdf((quantiles - 0.1 * wind) / (20 + 0.2 * solar)).mean(axis=1)
    # Three standard errors of a percentile: the weights leave the window worth about 2,000 samples.
    assert (np.abs(reached - GRID) < 3 * np.sqrt(GRID * (1 - GRID) / 2000)).all()
    dim, bright = np.ptp(models[13].quantiles(np.array([[1100, 50, 150], [1100, 350, 150]])), axis=0)
    assert bright > 1.3 * dim  # The truth is three times, which the ridge shrinks.


@pytest.mark.parametrize("seed", range(3))
def test_it_scales_with_the_system_and_never_crosses_or_extrapolates(seed):
    forecasts, errors, hours, ages = window(seed, days=40)
    small, large = (calibrated.fit(k * forecasts, k * errors, hours, ages, GRID)[12] for k in (1, 50))
    at = np.random.default_rng(seed).uniform(-2000, 5000, (200, 3))
    assert large.quantiles(50 * at) == pytest.approx(50 * small.quantiles(at), rel=1e-6, abs=1e-4)
    assert (np.diff(small.quantiles(at), axis=0) > 0).all()
    assert small.quantiles(np.full((1, 3), 1e9)) == pytest.approx(small.quantiles(forecasts.max(axis=0)[None]))


def test_errors_that_never_vary_and_a_lone_hour_are_modelled():
    ages = np.arange(1, 41)
    models = calibrated.fit(np.tile([900.0, 0, 0], (40, 1)), np.full(40, 7.0), np.full(40, 3), ages, GRID)
    assert list(models) == [3]
    assert models[3].quantiles(np.array([[950.0, 10, 0]])) == pytest.approx(7, abs=1e-4)


def test_a_pass_group_is_calibrated_on_its_members_summed_errors():
    forecasts, errors, hours, ages = window(0, days=40)
    by_component = np.zeros((2, errors.size, 1, 3))
    by_component[0, :, 0, 0], by_component[1, :, 0, 2] = 0.25 * errors, -0.75 * errors
    history = History(hours, np.stack([forecasts / 2] * 2), by_component, ages)
    models = Models(["A", "B"], UncertaintySettings(method="calibrated", grid_step=0.475), {}, {"rtd": history}, {})
    at = dict(zip(("demand", "solar", "wind"), forecasts[:5].T, strict=True))
    expected = calibrated.fit(forecasts, errors, hours, ages, GRID)[12].quantiles(forecasts[:5])
    group = models.group("rtd", (0, 1), 12)
    mosaic = np.clip(replace(group, calibration=None).quantiles(at), *np.quantile(errors[hours == 12], [0.01, 0.99]))
    assert group.quantiles(at) == pytest.approx(0.6 * expected + 0.4 * mosaic)


def test_the_bootstrap_keeps_weeks_together():
    """Spells of a week make a mean about 2.2 times less sure than independent days would: 7 / (3 / 2), rooted."""
    draws, ones = scoring.resampled_days(700), np.ones(700)
    assert (draws.sum(axis=1) == 700).all() and scoring.resampled_days(27).size == 0
    rng = np.random.default_rng(1)
    for values, factor in ((rng.standard_normal(700), 1.0), (rng.standard_normal(100).repeat(7), 2.2)):
        mean, low, high = scoring.ratio_interval(values, ones, draws)
        assert mean == pytest.approx(values.mean())
        assert high - low == pytest.approx(2 * 1.96 * factor * values.std() / 700**0.5, rel=0.15)


def test_diagnostics_tell_a_line_from_a_curve():
    rng = np.random.default_rng(0)
    x, noise = rng.uniform(-1, 1, 2000), rng.standard_normal(2000)
    line, curve = (scoring.diagnose(x, y + noise, 0.9) for y in (3 * x, 3 * x**2))
    assert line.linear_p_value < 1e-6 and line.quadratic_p_value > 0.01 and curve.quadratic_p_value < 1e-6
    assert line.pseudo_r_squared == pytest.approx(1 - 1 / 2, abs=0.06)  # Its deviation falls from 2 to 1.
    assert np.isnan(scoring.diagnose(np.zeros(50), noise[:50], 0.9).linear_p_value)


@pytest.mark.parametrize("percentile", [0.025, 0.5, 0.975])
def test_diagnostics_are_those_of_statsmodels_own_iteration(percentile):
    from statsmodels.regression.quantile_regression import QuantReg

    x, noise = np.random.default_rng(3).normal(size=(2, 360))
    x, y = ((values - values.mean()) / values.std() for values in (x, 0.2 * x + 0.05 * x**2 + noise))
    own = QuantReg(y, np.vander(x, 3)).fit(q=percentile, p_tol=1e-5)
    expected = (own.prsquared, own.pvalues[1], own.pvalues[0])
    assert scoring.diagnose(x, y, percentile) == pytest.approx(expected, rel=1e-3)
