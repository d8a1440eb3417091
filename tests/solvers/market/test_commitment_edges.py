"""Outages, derates, rerates and transitions, where a unit's limits change from one interval to the next."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market.case import OFF, State, Unit
from tests.support.cases import Cleared, case, generator, mode, needing, system, with_limits

BUS, GAS = system(), generator("GAS", 0, 900, 70)


def slow(price=20, **more):
    return generator("SLOW", 0, 400, price, **{"pmin": 200, "start": 100, "no_load": 4000, "rate": 1} | more)


def cleared(unit, relaxed=None):
    found = Cleared(case(BUS, [unit, GAS], {0: np.full(np.size(unit.modes[-1].upper_mw), 450)}))
    assert (found.relaxed(), set(np.ravel(found.prices()))) == (relaxed or {}, {70})
    return found.mw(unit.name)


def test_a_unit_runs_up_to_a_planned_outage_and_stops_from_half_an_hour_above_pmin():
    assert cleared(with_limits(slow(), upper=[400] * 4 + [0, 0] + [400] * 2)) == [400, 350, 290, 230, 0, 0, 230, 290]


def test_a_unit_ramps_to_a_derate_and_to_a_rerate_that_it_knows_of():
    assert cleared(with_limits(slow(), upper=[400, 400, 400, 250, 400])) == [400, 370, 310, 250, 310]
    dear = slow(90, must_run=True)
    assert cleared(with_limits(dear, lower=[200, 200, 200, 350, 200])) == [200, 230, 290, 350, 290]


def test_a_start_into_a_rerate_and_a_stop_from_one_are_measured_from_it():
    unit = with_limits(slow(initial=State(OFF, 0)), lower=[300, 300, 0], upper=[400, 400, 0])
    assert cleared(unit) == [330, 330, 0]
    no_bid = with_limits(slow(initial=State(0, 320, limits_mw=(300, 400))), upper=[400, 400])
    assert cleared(replace(no_bid, modes=(replace(no_bid.modes[0], available=False),))) == [0, 0]


@pytest.mark.parametrize(
    ("limits", "start", "expected"),
    [
        ({"upper": [0, 400]}, 400, [0, 230]),
        ({"upper": [400, 0, 400]}, 400, [340, 0, 230]),
        ({"upper": [250, 250, 400]}, 400, [250, 250, 310]),
        ({"upper": [400, 220, 400]}, 400, [340, 220, 280]),
        ({"lower": [200, 390, 200]}, 200, [260, 390, 400]),
    ],
)
def test_a_limit_that_comes_too_soon_to_ramp_to_takes_effect_with_no_relaxation(limits, start, expected):
    assert cleared(with_limits(slow(initial=State(0, start), must_run=True), **limits)) == expected


def test_a_unit_that_trips_next_may_still_hold_no_downward_reserve():
    unit = with_limits(slow(initial=State(0, 400), offers={"ird": (99, 0)}), upper=[400, 0])
    found = Cleared(needing(case(BUS, [unit, GAS], {0: [450, 450]}), "ird", {0: [10, 0]}, surplus_price=9))
    assert (found.mw("SLOW"), found.mw("SLOW", "ird"), found.relaxed()) == ([340, 0], [0, 0], {})


def test_limits_that_contradict_the_ramp_rate_and_a_bid_that_ends_too_soon_are_relaxations():
    unit = with_limits(slow(must_run=True), lower=[390, 200], upper=[400, 250])
    assert cleared(unit, {("ramp_down_over", "SLOW"): 80}) == [390, 250]
    unit = with_limits(slow(initial=State(0, 400)), upper=[400, 400])
    assert cleared(
        replace(unit, modes=(replace(unit.modes[0], available=False),)), {("ramp_down_over", "SLOW"): 170}
    ) == [0, 0]


def staged(moves, initial=None):
    stages = (mode(100, 10, 50, name="ONE"), mode(300, 10, 200, name="TWO"))
    moves = dict.fromkeys([(OFF, 0), (0, OFF), *moves], 0.0)
    return Unit("MSG", 0, stages, committable=True, transitions=moves, ramp=((np.inf, 0.5),), initial=initial)


def test_a_transition_crosses_the_gap_between_the_range_left_and_the_range_entered():
    unit = with_limits(staged([(0, 1), (1, 0)], State(1, 260)), upper=[300, 300, 0, 300], mode_number=1)
    assert cleared(unit) == [260, 230, 100, 230]


def test_a_configuration_that_goes_out_can_stop_though_it_has_no_way_down():
    unit = with_limits(staged([(0, 1)], State(1, 200)), upper=[300, 0, 0], mode_number=1)
    assert cleared(unit) == [215, 0, 65]


def test_a_must_run_unit_stays_on_through_oversupply():
    unit = replace(staged([(0, 1), (1, 0)], State(0, 50)), must_run=True)
    found = Cleared(case(BUS, [unit], {0: [1]}))
    assert (found.mw("MSG"), found.relaxed()) == (50, {("balance_over", "A0"): 49})


@pytest.mark.parametrize(
    ("price", "final", "expected"), [(20, (-np.inf, 250), [370, 310, 250]), (90, (330, np.inf), [210, 270, 330])]
)
def test_a_run_ends_within_the_range_that_it_is_given(price, final, expected):
    unit = with_limits(slow(price, must_run=True), upper=[400] * 3)
    assert cleared(replace(unit, modes=(replace(unit.modes[0], final_mw=final),))) == expected
