"""The charge that day-ahead awards and end-of-hour bids ask for, worked by hand."""

import numpy as np
import pytest

from solvers.market.case import Storage
from solvers.real_time.charge_plans import DayAheadAwards, for_awards, for_bids

NONE, NAN = np.inf, np.nan
STORE = Storage(20, 420, 0, 0.8)
FREE = np.full(4, -100.0), np.full(4, 100.0)


def plan(energy, begins=320, outputs=FREE, attenuation=0.5, **capacity):
    """Four hours. The day-ahead market `begins` them at some charge."""
    energy = np.array(energy, float)
    charge = begins - np.cumsum(np.where(energy > 0, energy, 0.8 * energy))
    capacity = {product: np.array(mw, float) for product, mw in capacity.items()}
    awards = DayAheadAwards(energy, capacity, charge, dict.fromkeys(("iru", "ird", "rcu", "rcd"), attenuation))
    return for_awards(STORE, awards, outputs)


def test_a_discharge_is_held_for_less_what_idle_hours_can_recharge():
    found = plan([0, 0, 100, 100])
    assert found.due[0].tolist() == [140, 220, 120, -NONE]
    assert found.ahead[0][[0, 18, 30, 45]].tolist() == [60, 180, 170, 45]
    assert np.isinf(found.ahead[1]).all()


def test_a_charge_has_room_kept_for_it_less_what_idle_hours_can_discharge():
    found = plan([0, 0, -100, -100], begins=100)
    assert found.due[1].tolist() == [360, 260, 340, NONE]
    assert np.isinf(found.ahead[0]).all()


def test_an_hour_that_cannot_charge_passes_the_whole_need_back():
    outputs = np.array([-100.0, 0, -100, -100]), FREE[1]
    assert plan([0, 0, 100, 100], outputs=outputs).due[0].tolist() == [220, 220, 120, -NONE]


@pytest.mark.parametrize("product", ["iru", "rcu", "spin", "non_spin", "reg_up"])
def test_an_upward_award_is_held_for_an_hour_on_top_of_the_schedule(product):
    assert plan([0, 0, 0, 30], **{product: [0, 0, 0, 60]}).due[0].tolist() == [-NONE, 30, 110, -NONE]


@pytest.mark.parametrize("product", ["ird", "rcd", "reg_down"])
def test_a_downward_award_keeps_room_less_the_charging_loss(product):
    assert plan([0] * 4, **{product: [0, 0, 0, 50]}).due[1].tolist() == [NONE, NONE, 380, NONE]


def test_successive_reserves_add_up_at_their_attenuation_and_leave_no_time_to_recharge():
    assert plan([0] * 4, iru=[0, 80, 80, 80]).due[0].tolist() == [180, 140, 100, -NONE]


def test_no_more_is_held_than_the_day_ahead_market_itself_had():
    assert plan([0] * 4, begins=70, iru=[0, 0, 0, 80]).due[0].tolist() == [-NONE, -NONE, 70, -NONE]


@pytest.mark.parametrize("seed", range(20))
def test_the_day_ahead_path_lies_within_the_plan(seed):
    rng = np.random.default_rng(seed)
    energy, products = rng.uniform(-50, 50, 4), ("iru", "ird", "rcu", "rcd", "reg_up", "reg_down", "spin")
    found = plan(energy, 220, **{product: rng.choice([0, 0, 40, 90], 4) for product in products})
    path = 220 - np.r_[0, np.cumsum(np.where(energy > 0, energy, 0.8 * energy).repeat(12) / 12)]
    assert (found.ahead[0] <= path + 1e-9).all() and (path <= found.ahead[1] + 1e-9).all()
    assert np.isfinite(found.ahead).any()


def test_a_bid_reaches_back_at_the_fastest_rate():
    found = for_bids(STORE, (np.array([NAN, NAN, 260, NAN]), np.array([NAN, NAN, 270, NAN])), FREE)
    assert found.due[0].tolist() == [-NONE, -NONE, 260, -NONE]
    assert found.ahead[0][[0, 12, 24, 30, 36, 37]].tolist() == [-NONE, 100, 180, 220, 260, -NONE]
    assert found.ahead[1][[12, 24, 30, 36, 37]].tolist() == [NONE, 370, 320, 270, NONE]


def test_of_two_bids_that_are_too_far_apart_the_earlier_comes_first():
    found = for_bids(STORE, (np.array([NAN, NAN, 420, NAN]), np.array([NAN, 150, NAN, NAN])), FREE)
    assert (found.ahead[0][[12, 24]].tolist(), found.ahead[1][[12, 24]].tolist()) == ([70, 150], [250, 150])
