"""The sufficiency test, worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.market.case import OFF
from solvers.real_time.forecasts import LOOK_BACK
from solvers.real_time.rolling import RealTime
from solvers.real_time.sufficiency import sufficiency_test
from tests.support import frpdy, frpre, proves
from tests.support.cases import generator, mode, with_limits
from tests.support.days import HOURS, one_baa, three_baas

UP, DOWN = Direction.UP, Direction.DOWN


@proves(*frpdy(7, 8, 9))
def test_need_is_demand_change_plus_uncertainty_less_benefit_and_credit():
    # A0's 80 MW is halved by diversity, which its 50 MW of imports allow. It gains 15 MW and can ramp 30 each quarter.
    up = sufficiency_test(three_baas(rate=2, rising=5), 2, 40)[UP]
    assert up.need_mw == pytest.approx(np.array([[55, 70, 85, 100], [20] * 4, [10] * 4]))
    assert up.capability_mw[0] == pytest.approx([30, 60, 90, 120])
    assert up.passed.tolist() == [[False, False, True, True], [True] * 4, [True] * 4]

    day = three_baas(rate=2, rising=-25)
    down = sufficiency_test(day, 0, 40)[DOWN]
    assert down.need_mw[0] == pytest.approx([105, 180, 255, 330])
    assert down.capability_mw[0] == pytest.approx([90, 120, 150, 180])  # 60 MW of it by curtailing solar and wind.
    assert down.passed[:, 0].tolist() == [False, True, True]


@proves(*frpdy(7))
@pytest.mark.parametrize(("export", "up", "down"), [(25, 15, 35), (-45, 75, -15)])
def test_exports_are_a_credit_and_spare_transfer_limits_the_benefit(export, up, down):
    day = three_baas()
    day.base_transfers_mw[0] = export
    results = sufficiency_test(day, 2, 40)
    assert (results[UP].need_mw[0, 0], results[DOWN].need_mw[0, 0]) == pytest.approx((up, down))


@proves(*frpdy(7))
@pytest.mark.parametrize(("capability", "passed"), [(39.1, True), (38.9, False)])
def test_the_tolerance_is_one_mw(capability, passed):
    assert sufficiency_test(three_baas(rate=capability / 15), 2, 40)[UP].passed[0, 0] == passed


def test_solar_and_wind_can_be_curtailed_though_no_schedule_commits_them():
    day = three_baas(rate=2, rising=-25)
    day.base_mode[[unit.kind in {"solar", "wind"} for unit in day.hourly.units]] = OFF
    assert sufficiency_test(day, 0, 40)[DOWN].capability_mw[0] == pytest.approx([90, 120, 150, 180])


def test_an_offline_unit_counts_once_it_can_have_started():
    day = three_baas(generator("PEAK", 0, 100, 90, pmin=20, start=0, rate=4), rate=1)
    day.start_up_minutes[-1] = 25
    assert sufficiency_test(day, 2, 40)[UP].capability_mw[0] == pytest.approx([15, 30 + 40, 45 + 100, 60 + 100])


@proves(*frpdy(8, 9))
@pytest.mark.parametrize("direction", Direction)
def test_a_run_uses_the_latest_test_before_it_and_supplied_results_win(direction):
    day = three_baas()
    day.supplied_results[direction][1, 9] = 0
    market, [other] = RealTime(day), set(Direction) - {direction}
    assert market.passed(np.arange(8, 33))[direction].all()  # Hour 2's first test is at step 9.
    assert np.argwhere(~market.passed(np.arange(9, 33))[direction]).tolist() == [[1, 18], [1, 19], [1, 20]]
    assert market.passed(np.arange(9, 33))[other].all()


def test_each_test_sees_only_what_was_known_at_its_time():
    day = three_baas()
    day.forecasts.runs["rtd_binding"][0, LOOK_BACK + 14 :] = 0  # From T-50, A0's 400 MW of demand is gone.
    model = day.models.stored["fmm", "A0", 3]
    model.polynomials["demand"][:, 1], model.polynomials["mosaic"][:, 1] = 0.1, -0.05
    first, second, third = (sufficiency_test(day, 2, minutes)[UP].uncertainty_mw[0, 0] for minutes in (75, 55, 40))
    assert (second, third) == pytest.approx((first, first + 2))


@proves(*frpre(73, 74))
@pytest.mark.parametrize("direction", Direction)
def test_the_pass_group_follows_each_of_the_three_tests(direction):
    market, asked = RealTime(three_baas()), RealTime(three_baas()).test
    fails = {75: 0, 55: 1, 40: 2}  # Each test fails another BAA, in the third quarter of hour 2.

    def test(hour, minutes_before):
        passed = np.ones((3, 4), bool)
        passed[fails[minutes_before], 2] = hour != 2
        return {side: replace(x, passed=passed | (side is not direction)) for side, x in asked(0, 40).items()}

    market.test = test
    failed = [np.argwhere(~market.passed(np.array([now, 29, 30, 32, 33]))[direction]).tolist() for now in range(8, 17)]
    assert failed == [[], *[[[0, 2], [0, 3]]] * 4, *[[[1, 2], [1, 3]]] * 3, [[2, 2], [2, 3]]]


@pytest.mark.parametrize("cover", [None, "base transfer", "hourly import"])
def test_a_rising_base_transfer_covers_demand_as_an_hourly_import_does(cover):
    # A0's demand rises 45 MW at the hour, its uncertainty is 10, and G0 ramps 30 in a quarter hour.
    day = three_baas(generator("IMPORT", 0, 99, 30, kind="import"), rate=2, transfer_types=["base", "dynamic"])
    day.forecasts.shape[0, LOOK_BACK + 24 :] += 45
    day.supplied_ramp[UP][:], day.dispatch_minutes[-1] = 10, 60
    day.base_transfers_mw[0, 2:] = -45 * (cover == "base transfer")
    day.planned_mw[-1, 8:] = 45 * (cover == "hourly import")
    results = sufficiency_test(day, 2, 40)
    up = results[UP]
    assert (up.need_mw[0, 0], up.capability_mw[0, 0], up.passed[0, 0]) == (55, 75 if cover else 30, bool(cover))
    assert up.capability_mw[1, 0] == (30 - 45 if cover == "base transfer" else 30)  # A1 must send it.
    assert results[DOWN].capability_mw[0, 0] == (90 - 45 if cover else 90)


def test_capability_uses_the_ramp_rate_where_the_unit_is_and_stops_at_its_limits():
    day = three_baas(with_limits(generator("G", 0, 400, 30, ramp=((250, 1), (400, 4))), upper=[400] * HOURS), rate=1e-9)
    day.planned_mw[-1] = 310
    results = sufficiency_test(day, 2, 40)
    assert results[UP].capability_mw[0] == pytest.approx([60, 90, 90, 90])
    assert results[DOWN].capability_mw[0] == pytest.approx(
        60 + np.array([60, 75, 90, 105])
    )  # With 60 of solar and wind.


def test_capability_reaches_to_the_end_of_the_last_bid_segment():
    stepped = replace(generator("G", 0, 90, 0), modes=(mode(90, [10, 20, 30], ends=[20, 50, 70]),))
    assert sufficiency_test(three_baas(stepped, rate=1), 2, 40)[UP].capability_mw[0, 0] == pytest.approx(15 + 70)


def test_a_baa_outside_the_area_has_no_requirement_and_no_part_in_the_diversity_benefit():
    up = sufficiency_test(three_baas(members=np.array([True, True, False])), 2, 40)[UP]
    assert (up.uncertainty_mw[:, 0], up.need_mw[0, 0]) == (pytest.approx([80, 40, 0]), pytest.approx(80 * 70 / 120))


def test_with_no_earlier_forecast_the_days_first_test_takes_its_first_binding_one():
    day = three_baas(rate=2)
    day.forecasts.shape[:] = day.forecasts.runs["rtd_binding"][:, :LOOK_BACK] = np.nan
    assert sufficiency_test(day, 0, 40)[DOWN].capability_mw[0, 0] == pytest.approx(30 + 60)  # With solar and wind.


@pytest.mark.parametrize(("planned", "bid_to", "fails"), [(300, 339, UP), (300, 340, None), (420, 1000, DOWN)])
def test_a_capacity_failure_fails_the_ramp_test_of_that_direction(planned, bid_to, fails):
    """Demand is 400 MW. G can ramp the 10 MW of uncertainty either way, but FIXED cannot move."""
    units = [generator("G", 0, bid_to, 30, rate=20), generator("FIXED", 0, 999, 30)]
    day = one_baa(units, 400, fru=10, frd=10)
    day.planned_mw[:] = [[planned], [401 if fails is DOWN else 60]]
    day.dispatch_minutes[1] = 60
    for direction in Direction:
        day.supplied_results[direction][:] = np.nan
    for direction, result in sufficiency_test(day, 2, 40).items():
        assert (result.capability_mw >= result.need_mw).all()
        assert result.passed.tolist() == [[direction is not fails] * 4]
        assert direction is not fails or result.terms.capacity_insufficiency_mw == pytest.approx(np.ones((1, 4)))


def test_the_capacity_test_meets_all_of_a_peak_hours_day_ahead_forecast():
    day = one_baa([generator("G", 0, 1190, 30, rate=99)], 1000)
    by_hour = day.forecasts.shape.copy()
    by_hour[0, LOOK_BACK + 24 : LOOK_BACK + 36] = 1200
    day = replace(day, forecasts=replace(day.forecasts, shape_by_hour=by_hour))
    assert sufficiency_test(day, 2, 40)[UP].terms.capacity_insufficiency_mw.tolist() == [[10] * 4]


def test_a_resource_follows_its_schedule_in_an_hour_for_which_it_has_no_bid():
    unit = generator("G", 0, 500, 30, rate=1)
    breaks = np.array([[0.0, 500.0]] * 2 + [[0.0, 0.0]] * (HOURS - 2))
    day = one_baa([replace(unit, modes=(replace(unit.modes[0], breaks=breaks),))], 400)
    day.planned_mw[:] = 400
    assert [result.capability_mw.tolist() for result in sufficiency_test(day, 2, 40).values()] == [[[0] * 4]] * 2
