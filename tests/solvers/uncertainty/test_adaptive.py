"""The adaptive method, on hand cases and on errors whose distribution is known."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from scipy import stats

from flexramp.settings import UncertaintySettings
from solvers.frames.uncertainty import calibrations
from solvers.real_time.models import History, Models
from solvers.uncertainty import calibrated
from solvers.uncertainty.adaptive import fitting
from solvers.uncertainty.adaptive.correction import fit_correction
from solvers.uncertainty.adaptive.model import Adaptation
from solvers.uncertainty.adaptive.recent import Memory, Recent
from solvers.uncertainty.adaptive.shape import students_t
from solvers.uncertainty.adaptive.size import fit_size
from solvers.uncertainty.adaptive.tuning import Tuning
from solvers.uncertainty.adaptive.window import Window, without_spikes

GRID = np.array([0.025, 0.5, 0.975])
USUAL = np.array([[1000.0, 0, 0]])


def window(seed, days=120, persistence=0.9):
    """Noise of 10 MW, on a bias of 20 MW that keeps `persistence` of itself each day. The newest day is T-2."""
    rng = np.random.default_rng(seed)
    age, hour = np.divmod(np.arange(48, 24 * (days + 2)), 24)
    bias = np.zeros(days + 3)
    for day in reversed(range(days + 2)):
        bias[day] = persistence * bias[day + 1] + rng.normal(0, 20 * np.sqrt(1 - persistence**2))
    demand = 1000 + rng.normal(0, 50, days + 2)[age] + rng.normal(0, 5, age.size)
    return np.outer(demand, [1, 0, 0]), bias[age] + rng.normal(0, 10, age.size), hour + 1, age


def at_noon(forecasts, errors, hours, ages):
    return fitting.fit(forecasts, errors, hours, ages, GRID, 2)[12].quantiles(USUAL)[:, 0]


def test_a_model_gives_what_its_formula_does_by_hand():
    model = Adaptation(
        lowest_mw=np.zeros(3),
        highest_mw=np.array([1000.0, 500, 500]),
        low_net_demand_mw=0.0,
        centre=np.array([2, 0.01, 0, 0, 0, 0, 0]),
        spread=np.array([4.0, 0, 0, 0, 0, 0, 0]),
        least_spread=1.0,
        shape=np.array([-2.0, 0, 3]),
        steadiness=0.25,
        mosaic_share=0.175,
        correction=np.array([38, -0.5, -0.04]),
        size=np.array([1, 0.5, 0.2, 0.01, 0.1, 0.25]),
        level_demand_mw=np.arange(700.0, 2000, 200),
        level_size_mw=np.arange(10.0, 80, 10),
        base_demand_mw=900.0,
        recent_net_demand_mw=1030.0,
    )
    # Demand is held at 1,000 for the regressions alone: the centre is 12 and the scale 16. Net demand is 1,000.
    # correction = 38 - 6 - 40 = -8. size = 1 + 8 + 0.2 * 35 + 0.01 * (300 + 90) + 0.1 * 30 + 0.25 * 8 = 24.9.
    # So errors centre on 12 - 0.75 * 8 = 6, with a scale of 0.25 * 16 + 0.75 * 24.9 = 22.675.
    assert model.quantiles(np.array([[1200.0, 150, 50]]))[:, 0] == pytest.approx([-39.35, 6, 74.025])
    far, furthest = model.quantiles(np.array([[1500.0, 150, 50], [1e9, 150, 50]])).T
    assert far.tolist() == furthest.tolist()


def test_a_day_recalls_only_the_days_known_when_it_was_due_and_trusts_old_ones_less():
    ages = np.array([2, 3, 3, 5, 12])
    mean, trust = Recent(np.zeros(5, int), ages, 2).recall(np.array([8.0, 1, 3, 16, 64]), Memory(1, 0))
    # T-2 knows T-5, and T-12 at 1/128 of its weight. So does T-3. T-5 knows T-12 alone, and T-12 nothing.
    from_five = (16 + 64 / 128) / (1 + 1 / 128)
    weights = np.array([1, 1 / 2, 1 / 8, 1 / 1024])  # T knows all four. The two samples of T-3 count as one.
    assert mean[:, 0] == pytest.approx([from_five, from_five, 64, 0, weights @ [8, 2, 16, 64] / weights.sum()])
    known = np.array([129 / 256, 129 / 128, 1 / 32, 0, weights.sum()])
    assert trust[:, 0] == pytest.approx(known / (known + 0.05))
    assert not trust[:, 1:].any()


def test_a_spike_is_cut_and_a_bad_afternoon_is_not():
    age, hour = np.divmod(np.arange(48, 24 * 42), 24)
    errors = np.resize([-10.0, 0, 10], age.size)
    errors[30], errors[300:304] = 5000, -400
    expected = np.where(errors == 5000, 15, errors)  # 1.5 times the 10 MW of the hour before it.
    assert without_spikes(errors, Recent(hour, age, 2)).tolist() == expected.tolist()


def test_the_usual_shape_is_students_t():
    grid = np.array([0.001, 0.025, 0.4, 0.5, 0.9, 0.975])
    assert students_t(grid) == pytest.approx(stats.t.ppf(grid, 4), abs=1e-7)


def test_the_trade_dates_coefficients_are_those_that_the_windows_own_days_were_given():
    """Its samples join the window with an age of 0. They are known to no day, so they get what a model gives."""
    forecasts, errors, hours, ages = window(0, days=40)
    ages = np.where(ages == 2, 0, ages)
    today, samples = ages == 0, Window(forecasts, errors, hours - 1, ages, 2)
    correction = fit_correction(samples, Tuning())
    terms = np.column_stack([np.ones(24), samples.steady.expected_mw[today], forecasts[today, 0]])
    assert (correction.coefficients * terms).sum(axis=1) == pytest.approx(correction.samples_mw[today])
    size, demand = fit_size(samples, correction.samples_mw, Tuning()), forecasts[today, 0]
    excess = np.maximum(demand - size.base_demand_mw, 0) + 0.1 * size.base_demand_mw
    terms = [np.ones(24), samples.steady.scale_mw[today], size.levels.samples_mw[today], excess]
    terms += [np.abs(demand - size.recent_net_demand_mw), np.abs(correction.samples_mw[today])]
    assert (size.coefficients.T * terms).sum(axis=0) == pytest.approx(size.samples_mw[today])


def test_it_covers_what_it_aims_at_with_less_loss_than_calibrated_where_bias_persists():
    forecasts, errors, hours, ages = window(1, days=400)
    over = {"adaptive": [], "calibrated": []}
    for day in range(2, 302, 5):
        known, own = (ages >= day + 2) & (ages < day + 92), ages == day
        given = forecasts[known], errors[known], hours[known], ages[known] - day, GRID[[0, 2]]
        for method, models in (("adaptive", fitting.fit(*given, 2)), ("calibrated", calibrated.fit(*given))):
            over[method] += [errors[own][h] - models[h + 1].quantiles(forecasts[own])[:, h] for h in range(24)]
    ours, theirs = (np.maximum(GRID[[0, 2]] * d, (GRID[[0, 2]] - 1) * d).mean() for d in map(np.array, over.values()))
    assert ours < 0.9 * theirs
    # The hours of a day err together, so two standard errors of the share over 60 days are about 1.5 points.
    assert (np.array(over["adaptive"]) < 0).mean(axis=0) == pytest.approx([0.025, 0.975], abs=0.015)


@pytest.mark.parametrize("seed", range(2))
def test_it_follows_a_change_of_level_and_of_volatility_but_not_a_spike(seed):
    forecasts, errors, hours, ages = window(seed)
    usual = at_noon(forecasts, errors, hours, ages)
    shifted = at_noon(forecasts, errors + 150 * (ages < 12), hours, ages)
    assert shifted[1] - usual[1] == pytest.approx(150, abs=30)
    noise = np.random.default_rng(seed).normal(0, 60, ages.size) * (ages < 7)
    assert np.ptp(at_noon(forecasts, errors + noise, hours, ages)) > 1.5 * np.ptp(usual)
    spiked = at_noon(forecasts, errors + 3000 * ((ages == 2) & (hours == 12)), hours, ages)
    assert spiked == pytest.approx(usual, abs=0.1 * np.ptp(usual))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_spike_that_keeps_coming_at_one_hour_is_covered_there_alone(sign):
    """On one day in four it is far likelier than 2.5%, so the percentile is one of those 500 MW errors."""
    forecasts, errors, hours, ages = window(0)
    spikes = sign * 500 * ((hours == 12) & (ages < 60) & (ages % 4 == 0))
    usual, spiked = (fitting.fit(forecasts, each, hours, ages, GRID, 2) for each in (errors, errors + spikes))
    moved = {hour: (spiked[hour].quantiles(USUAL) - usual[hour].quantiles(USUAL))[::sign, 0] for hour in (12, 18)}
    assert sign * moved[12][2] == pytest.approx(450, abs=150)
    assert [*moved[12][:2], *moved[18]] == pytest.approx([0] * 5, abs=10)


def test_it_is_steady_where_errors_follow_the_forecast_and_not_each_other():
    forecasts, errors, hours, ages = window(0)
    persistent = fitting.fit(forecasts, errors, hours, ages, GRID, 2)[12]
    assert (persistent.steadiness, persistent.share_of_mosaic()) == (0, 0.1)
    rng = np.random.default_rng(0)
    forecasts[:, 2] = rng.uniform(0, 300, ages.size)
    given = forecasts, 0.3 * forecasts[:, 2] * (1 + 0.5 * rng.standard_normal(ages.size)), hours, ages, GRID
    steady, theirs = fitting.fit(*given, 2)[12], calibrated.fit(*given)[12]
    assert (steady.steadiness, steady.share_of_mosaic()) == (1, 0.4)
    # They differ only in that its regressions are on errors without their spikes.
    assert steady.quantiles(forecasts[:9]) == pytest.approx(theirs.quantiles(forecasts[:9]), rel=0.05, abs=2)


@pytest.mark.parametrize("seed", range(12))
def test_any_window_gives_ordered_quantiles_that_scale_with_the_system(seed):
    """From one day to sixty, with gaps, doubled hours and a history that stopped long ago. Row order does not matter."""
    rng = np.random.default_rng(seed)
    forecasts, errors, hours, ages = window(seed, days=(1, 3, 9, 60)[seed % 4])
    rows = rng.choice(ages.size, int(ages.size * rng.uniform(0.3, 2)))
    forecasts, hours, ages = forecasts[rows], hours[rows], ages[rows] + (0, 20, 300)[seed % 3]
    errors = errors[rows] + rng.normal(0, 3, rows.size)
    small = fitting.fit(forecasts, errors, hours, ages, GRID, 2)
    large = fitting.fit(50 * forecasts[::-1], 50 * errors[::-1], hours[::-1], ages[::-1], GRID, 2)
    assert list(small) == sorted(set(hours))
    at = np.outer(rng.uniform(700, 1300, 20), [1, 0, 0])
    for hour, model in small.items():
        quantiles = model.quantiles(at)
        assert (np.diff(quantiles, axis=0) >= 0).all() and np.abs(quantiles).max() < 10 * np.abs(errors).max()
        assert large[hour].quantiles(50 * at) == pytest.approx(50 * quantiles, rel=1e-3, abs=0.5)


@pytest.mark.parametrize("error", [0.0, 7.0])
@pytest.mark.parametrize("demand", [np.zeros(40), np.full(40, 900.0), np.linspace(900, 1000, 40)])
def test_errors_that_never_vary_and_a_lone_hour_are_modelled(demand, error):
    models = fitting.fit(np.outer(demand, [1, 0, 0]), np.full(40, error), np.full(40, 3), np.arange(1, 41), GRID, 1)
    assert list(models) == [3]
    assert models[3].quantiles(np.array([[950.0, 10, 0]])) == pytest.approx(error, abs=1e-3)


def test_stored_rows_give_back_each_methods_model():
    given = (*window(0, days=20), GRID)
    models = {("dam", "A", 12): fitting.fit(*given, 2)[12], ("dam", "B", 12): calibrated.fit(*given)[12]}
    rows = calibrations.as_rows(date(2025, 6, 1), [(key, model, GRID) for key, model in models.items()])
    for key, model in calibrations.from_rows(rows).items():
        assert model.quantiles(USUAL) == pytest.approx(models[key].quantiles(USUAL))
        assert model.share_of_mosaic() == models.pop(key).share_of_mosaic()
    assert not models


def test_a_pass_group_adapts_to_its_members_summed_errors_up_to_yesterday():
    forecasts, errors, hours, ages = window(0, days=40)
    by_component = np.zeros((2, errors.size, 1, 3))
    by_component[0, :, 0, 0], by_component[1, :, 0, 2] = 0.25 * errors, -0.75 * errors
    history = History(hours, np.stack([forecasts / 2] * 2), by_component, ages - 1)
    models = Models(["A", "B"], UncertaintySettings(method="adaptive", grid_step=0.475), {}, {"rtd": history}, {})
    at = dict(zip(("demand", "solar", "wind"), forecasts[:5].T, strict=True))
    expected = fitting.fit(forecasts, errors, hours, ages - 1, GRID, 1)[12].quantiles(forecasts[:5])
    group = models.group("rtd", (0, 1), 12)
    mosaic = np.clip(replace(group, calibration=None).quantiles(at), *np.quantile(errors[hours == 12], [0.01, 0.99]))
    assert group.quantiles(at) == pytest.approx(0.9 * expected + 0.1 * mosaic)
