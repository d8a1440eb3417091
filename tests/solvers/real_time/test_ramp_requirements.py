"""What each run must buy, and where: worked by hand from the figures in tests/support/days.py."""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.real_time.cases import FMM, RTD, STUC
from solvers.real_time.forecasts import LOOK_BACK
from solvers.real_time.models import AREA, History
from solvers.real_time.requirements import without_absent
from tests.support import frpdy, frpre, proves
from tests.support.days import SCALE, built, models, straight_model, three_baas

UP, DOWN = Direction.UP, Direction.DOWN
# A0's 40 MW is 20 on load (1:3), 10 on solar (3:1) and 10 on wind. The group's 24 is 6 on load (1:2), 12 and 6.
A0_ALONE, THE_OTHERS = [5 + 7.5, 15 + 2.5 + 10], [2, 12, 4 + 6]


def spread(case, direction, interval=1):
    return case.uncertainty[direction].distributed_mw[:, interval]


@proves(*frpdy(1, *range(10, 14), 38, 40, 42, 44, 45, 46, 48, 49, *range(51, 63)))
@pytest.mark.parametrize("direction", Direction)
@pytest.mark.parametrize("market", [RTD, FMM, STUC], ids=lambda market: market.name)
def test_a_failed_baa_has_its_own_requirement_and_the_rest_their_groups(market, direction):
    case, scale = built(three_baas(), market, 8, [0], [direction]), SCALE[market.model, direction.value]
    assert spread(case, direction, 7) == pytest.approx(scale * np.array([*A0_ALONE, *THE_OTHERS]))
    assert case.uncertainty[direction].pooled[:, 7].tolist() == [False, True, True]
    assert not spread(case, direction, 0).any()  # Nothing is uncertain in the interval that is dispatched.
    [other] = set(Direction) - {direction}  # All three pass that way: 42 MW, on 700 MW of load.
    assert spread(case, other) == pytest.approx(SCALE[market.model, other.value] * np.array([6, 18, 6, 0, 12]))


@proves(*frpdy(26, 29, 47, 50))
@pytest.mark.parametrize("direction", Direction)
def test_stucs_last_three_hours_take_the_areas_requirement(direction):
    case = built(three_baas(), STUC, 20, [0])
    half_of_each_own = np.array([6.25, 13.75, 6, 4, 5])  # The area's 35 MW is half of 40 + 20 + 10.
    for interval in (8, 19):
        assert spread(case, direction, interval) == pytest.approx(SCALE["fmm", direction.value] * half_of_each_own)
    assert case.uncertainty[direction].pooled[0].tolist() == [False] * 8 + [True] * 12


@proves(*frpdy(30), "FRPDY-BRQ111B")
def test_thresholds_and_histograms_bound_requirements_in_a_run():
    day = three_baas()
    day.models.thresholds["fmm", "A0", "up"], day.models.thresholds["fmm", AREA, "up"] = (0, 50), (60, 9999)
    day.models.stored["fmm", "A0", 1].histograms["net_demand"][0] = -33
    case = built(day, STUC, 8, [0])
    assert (spread(case, UP)[:2].sum(), spread(case, UP)[2:].sum()) == pytest.approx((50, 60))
    assert spread(case, DOWN)[:2].sum() == pytest.approx(33)


@proves("FRPDY-BRQ111D", "2018EIM-BRQ0022")
def test_a_group_with_no_model_takes_the_areas_less_the_absent():
    day = three_baas()
    day.models.stored["rtd", AREA, 1] = straight_model("rtd", 56, (1, 0, 0))
    assert spread(built(day, RTD, 2, [2]), UP)[:4].sum() == pytest.approx(56 - 10 * 56 / 70)
    assert without_absent(np.array([35.0]), [[40.0], [20.0]], [[40.0], [20.0], [10.0]]) == [
        40
    ]  # Not 30: A0 alone needs more.


def test_a_supplied_requirement_replaces_the_model():
    day = three_baas()
    day.supplied_ramp[UP][0] = 8
    assert spread(built(day, RTD, 2, [0]), UP) == pytest.approx([2.5, 5.5, *THE_OTHERS])
    assert spread(built(day, RTD), UP).sum() == pytest.approx(8 + 20 + 10)


@proves(*frpdy(66, 68, 70, 71, 72, 73, 74, 75), "FRPDY-BRQ111E", "FRPDY-BRQ111F", "FRPDY-BRQ073A")
@pytest.mark.parametrize("market", [RTD, FMM], ids=lambda market: market.name)
@pytest.mark.parametrize(("direction", "cost", "cap"), [(UP, 1000, 247), (DOWN, 155, 155)])
def test_demand_curves_become_each_zones_surplus_curve(market, direction, cost, cap):
    # Two steps of 0.315 and 0.16 in probability lead from the median to the end of A0's curve.
    day, scale = three_baas(), SCALE[market.model, direction.value]
    day.models.settings = day.models.settings.model_copy(update={"curve_segments": 2, "price_floor": -155})
    need = built(day, market, 2, [0]).uncertainty[direction]
    assert need.surplus_mw[:2, 1] == pytest.approx(scale * np.outer(A0_ALONE, [0.16, 0.315]) / 0.475)
    assert need.surplus_prices[0, 1] == pytest.approx(np.minimum([0.16 * cost, 0.315 * cost], cap))
    assert need.surplus_mw[2:, 1].sum(axis=1) == pytest.approx(scale * np.array([14, 10]))

    raised = replace(three_baas(settings={"bids": {"energy_cap": 2000}}), models=day.models)
    doubled = built(raised, market, 2, [0]).uncertainty[direction].surplus_prices[0, 1]
    assert doubled == pytest.approx(np.minimum([0.32 * cost, 0.63 * cost], cap))


@proves(*frpre(*range(79, 83)))
@pytest.mark.parametrize(("market", "realised"), [("rtd", 1), ("fmm", 3)])
def test_a_groups_model_is_fitted_once_on_its_members_summed_errors(market, realised):
    rng, fitted = np.random.default_rng(0), replace(models(), groups={})
    errors = rng.normal(0, 10, (3, 402, realised, 3))
    errors[1] -= 0.5 * errors[0]
    errors[0, 0], errors[2, 1] = np.nan, np.nan  # Only a member's gap drops an interval.
    fitted.histories = {market: History(np.repeat([7, 8], 201), np.full((3, 402, 3), 100.0), errors)}
    summed = errors[0, 1:201] + errors[1, 1:201]
    net = summed[..., 0] - summed[..., 1] - summed[..., 2]
    samples = np.r_[net.max(axis=1), net.min(axis=1)] if market == "fmm" else net[:, 0]
    model = fitted.group(market, (0, 1), 7)
    quantiles = model.quantiles(dict.fromkeys(("demand", "solar", "wind"), np.array([200.0])))
    assert quantiles[[0, -1], 0] == pytest.approx(np.quantile(samples, [0.025, 0.975]))
    assert fitted.group(market, (0, 1), 7) is model
    assert fitted.group(market, (0, 1), 9) is None


@proves(*frpdy(*range(14, 18), *range(19, 23), 24, 25, 27, 28))
@pytest.mark.parametrize("direction", Direction)
@pytest.mark.parametrize("market", [RTD, FMM, STUC], ids=lambda market: market.name)
def test_a_requirement_is_the_mosaic_of_its_own_intervals_forecasts(market, direction):
    day, sign = three_baas(), direction.sign
    for series in (
        day.forecasts.shape,
        *day.forecasts.runs.values(),
    ):  # A0's and A1's demand, after the first interval.
        series[:2, LOOK_BACK + market.length :] = [[500], [200]]
    this, opposite = (-1, 0) if sign > 0 else (0, -1)
    for model in (day.models.stored[market.model, "A0", 1], day.models.groups[market.model, (1, 2), 1]):
        model.histograms.update(
            {name: np.full_like(mw, 3.0) for name, mw in model.histograms.items() if name != "net_demand"}
        )
        model.histograms["net_demand"] = np.r_[-999, np.full(model.histogram_percentiles.size - 2, 7.0), 999]
        model.polynomials["demand"][this] = [1e-4, 0.01, 2]
        model.polynomials["solar"][opposite], model.polynomials["wind"][opposite] = [0, -0.1, -1], [1e-3, -0.2, 0]
        model.polynomials["mosaic"][this] = sign * np.array([0.01, 0.5, 4])
    found = spread(built(day, market, 2, [0], [direction]), direction)
    # M = 7 - (3 - 3 - 3) + D - S - W. A0 has 500, 40 and 20 MW: 10 + 32 + 5 + 3.6. The rest 400, 40 and 60: 10 + 22 + 5 + 8.4.
    assert (found[:2].sum(), found[2:].sum()) == pytest.approx([0.01 * m**2 + 0.5 * m + 4 for m in (50.6, 45.4)])


@proves(*frpre(*range(75, 79)))
@pytest.mark.parametrize("market", [RTD, FMM], ids=lambda market: market.name)
@pytest.mark.parametrize("direction", Direction)
def test_each_directions_pass_group_merges_its_own_members_errors_of_the_hour(market, direction):
    errors = np.random.default_rng(1).normal(0, 10, (3, 402, 1, 3)) * np.array([1, 2, 5])[:, None, None, None]
    history = History(np.repeat([1, 2], 201), np.full((3, 402, 3), 100.0), errors)
    day = three_baas(models=replace(models(), groups={}, histories={market.model: history}))
    case, [other] = built(day, market, 2, [2], [direction]), set(Direction) - {direction}
    net = errors[:, :201, 0] @ [1, -1, -1]
    for side, members, buses in ((direction, 2, 4), (other, 3, 5)):
        expected = side.sign * np.quantile(net[:members].sum(axis=0), 0.5 + side.sign * 0.475)
        assert spread(case, side)[:buses].sum() == pytest.approx(expected)


def test_an_hour_with_no_model_takes_the_curve_of_the_latest_that_has_one():
    day = three_baas()
    day.supplied_ramp[UP][0] = 40
    day.models.stored["rtd", "A0", 24] = straight_model("rtd", 80, (1, 0, 0))
    with_own = built(day, RTD, 2, [0]).uncertainty[UP].surplus_prices[0, 1]
    del day.models.stored["rtd", "A0", 1]
    need = built(day, RTD, 2, [0]).uncertainty[UP]
    assert need.surplus_prices[0, 1] == pytest.approx(with_own)
    assert np.count_nonzero(need.surplus_mw[0, 1]) < np.count_nonzero(with_own)  # Twice as wide, and cut at 40 MW.


def test_an_interval_whose_quantiles_give_no_curve_takes_the_last_one():
    day = three_baas()
    for series in (day.forecasts.shape, *day.forecasts.runs.values()):
        series[0, LOOK_BACK + 1 :] = 5000  # The model then expects nothing but negative errors.
    model = day.models.stored["rtd", "A0", 1]
    model.polynomials["demand"][:, 1], model.polynomials["mosaic"][:, 1] = -1, 0.01
    day.supplied_ramp[UP][0] = 20
    need = built(day, RTD, 3, [0]).uncertainty[UP]
    assert need.surplus_mw[:2, 1:].sum(axis=(0, 2)) == pytest.approx([20, 20])
    assert need.surplus_prices[0, 1].any() and (need.surplus_prices[0, 1] == need.surplus_prices[0, 2]).all()


def test_a_sample_needs_every_members_every_error_and_two_realised_intervals_give_two_samples():
    errors = np.arange(2 * 3 * 2 * 3, dtype=float).reshape(2, 3, 2, 3)
    errors[1, 1, 1, 2] = np.nan
    rows, forecasts, found = History(np.ones(3, int), np.ones((2, 3, 3)), errors).samples((0, 1), np.arange(3))
    assert (rows.tolist(), forecasts.tolist()) == ([0, 2, 0, 2], [[2, 2, 2]] * 4)
    assert found[[0, 2]].tolist() == [[24, 26, 28, -24], [18, 20, 22, -30]]


def test_a_calibrated_group_model_has_its_own_hours_calibration():
    rng, hours = np.random.default_rng(0), np.tile(np.arange(1, 25), 60)
    errors = rng.normal(0, 1, (3, hours.size, 1, 3)) * np.where(hours == 7, 30, 3)[:, None, None]
    history = History(hours, rng.uniform(90, 110, (3, hours.size, 3)), errors, np.arange(hours.size) // 24)
    fitted = replace(models(), groups={}, histories={"rtd": history})
    fitted.settings = fitted.settings.model_copy(update={"method": "calibrated", "min_samples": 60})
    at = dict.fromkeys(("demand", "solar", "wind"), np.array([200.0]))
    wide, narrow = (fitted.group("rtd", (0, 1), hour) for hour in (7, 15))
    assert wide.calibration is not narrow.calibration is not None
    assert wide.quantiles(at)[-1] > 2 * narrow.quantiles(at)[-1] > 0
