"""The sufficiency test, worked by hand."""

import numpy as np
import pytest

from flexramp.terms import Direction
from solvers.real_time.forecasts import LOOK_BACK
from solvers.real_time.rolling import RealTime
from solvers.real_time.sufficiency import sufficiency_test
from tests.support import frpdy, frpre, proves
from tests.support.cases import generator
from tests.support.days import three_baas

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


def test_an_offline_unit_counts_once_it_can_have_started():
    day = three_baas(generator("PEAK", 0, 100, 90, pmin=20, start=0, rate=4), rate=1)
    day.start_up_minutes[-1] = 25
    assert sufficiency_test(day, 2, 40)[UP].capability_mw[0] == pytest.approx([15, 30 + 40, 45 + 100, 60 + 100])


@proves(*frpdy(8, 9), *frpre(73, 74))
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
