"""A slow unit gets ready for what lies past a run's horizon."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market.case import OFF, State, Unit
from solvers.real_time import commitments
from solvers.real_time.cases import FMM, RTD, STUC, CaseBuilder
from tests.support.cases import generator, mode, with_limits
from tests.support.days import binding, binding_prices, cold_start, one_baa, roll

GAS = generator("GAS", 0, 900, 70)


def slow(price=20, **more):
    return generator("SLOW", 0, 400, price, **{"pmin": 200, "start": 100, "no_load": 4000, "rate": 1} | more)


def without_bids(unit, hours):
    return replace(unit, modes=(replace(unit.modes[0], available=~np.isin(np.arange(6), hours)),))


def dispatched(unit, hours, **more):
    runs = roll(one_baa([unit, GAS], 450, start_up_minutes=60, **more), hours)
    assert not any(run.relaxed() for market in runs.values() for run in market.values())
    assert set(binding_prices(runs["rtd"], 0)) == {70}
    return binding(runs["rtd"], unit.name)


def test_a_unit_comes_down_at_its_rate_for_a_stop_that_is_hours_away():
    output = dispatched(without_bids(slow(), [4, 5]), 5)
    assert output == [400] * 8 + [397.5 - 5 * step for step in range(40)] + [0] * 12


def test_a_unit_that_stuc_stops_comes_down_though_its_energy_is_cheap():
    # Its minimum load costs more than gas would, so it should stop as soon as it can.
    day = one_baa(
        [slow(no_load=60_000, rate=2), GAS], 450, start_up_minutes=60, base_mode=np.array([[OFF] * 6, [0] * 6])
    )
    carried = cold_start(day)
    carried.mode[0], carried.plan[0], carried.output_mw[:] = 0, 0, [400, 50]
    runs = roll(day, 2, carried)["rtd"]
    assert binding(runs, "SLOW") == [400, *(395 - 10 * step for step in range(20)), 0, 0, 0]


def ending(unit, market, intervals, output=None, plan=None, start_up_minutes=60, step=0):
    day = one_baa([unit, GAS], 450, start_up_minutes=start_up_minutes, settings={"stuc_intervals": 20})
    carried = cold_start(day)
    carried.mode[0], carried.output_mw[0] = output or (0, np.nan)
    carried.plan[0] = carried.plan[0] if plan is None else plan
    passed = {direction: np.ones((1, intervals), bool) for direction in day.supplied_ramp}
    case = CaseBuilder(day, market, step + market.length * np.arange(intervals), carried, passed, None).build()[0]
    return [stage.final_mw for stage in case.units[0].modes]


@pytest.mark.parametrize(("market", "intervals", "minutes"), [(RTD, 13, 117.5), (FMM, 5, 112.5), (STUC, 8, 67.5)])
def test_each_market_ends_where_a_later_stop_derate_or_rerate_is_in_reach(market, intervals, minutes):
    # `minutes` run from the middle of the last interval to 03:00. A new limit holds from the middle of the next.
    half = 2.5 * market.length
    assert ending(without_bids(slow(), [3]), market, intervals) == [(-np.inf, 200 + minutes)]
    assert ending(with_limits(slow(), upper=[400] * 3 + [0] * 3), market, intervals) == [(-np.inf, 200 + minutes)]
    assert ending(with_limits(slow(), upper=[400] * 3 + [220] * 3), market, intervals) == [
        (-np.inf, 220 + minutes + half)
    ]
    assert ending(with_limits(slow(), lower=[200] * 3 + [390] * 3), market, intervals) == [
        (390 - minutes - half, np.inf)
    ]
    assert ending(with_limits(slow(), upper=[400] * 6), market, intervals) == [(-np.inf, np.inf)]


def test_no_more_is_asked_than_the_unit_can_do_from_where_it_is():
    assert ending(without_bids(slow(), [2]), RTD, 13, (0, 400)) == [(-np.inf, 400 - 65)]
    assert ending(with_limits(slow(), lower=[200] * 2 + [390] * 4), RTD, 13, (0, 200)) == [(200 + 65, np.inf)]
    assert ending(with_limits(slow(), lower=[200] * 2 + [390] * 4), FMM, 5, (OFF, 0)) == [(-np.inf, np.inf)]


def test_a_stop_is_measured_from_the_rerate_that_ends_with_it():
    unit = with_limits(slow(), lower=[200, 300, 0, 0, 0, 0], upper=[400, 400, 0, 0, 0, 0])
    assert ending(unit, RTD, 13) == [(-np.inf, 300 + 57.5)]
    rerated = without_bids(with_limits(slow(rate=5), lower=[300] + [200] * 5), range(1, 6))
    assert dispatched(rerated, 2)[9:13] == [362.5, 337.5, 312.5, 0]


def test_only_a_plan_that_the_run_must_follow_counts():
    plan = [0] * 8 + [OFF] * 12
    assert ending(slow(), FMM, 5, plan=plan) == [(-np.inf, 200 + 52.5)]
    assert ending(slow(), FMM, 5, plan=plan, start_up_minutes=15) == [(-np.inf, np.inf)]
    assert ending(slow(), STUC, 8, plan=plan) == [(-np.inf, np.inf)]


def staged(**more):
    stages = (mode(200, 10, 50, name="ONE"), mode(500, 10, 250, name="TWO"))
    moves = dict.fromkeys([(OFF, 0), (0, OFF), (0, 1), (1, 0)], 0.0)
    return Unit("MSG", 0, stages, committable=True, transitions=moves, **{"ramp": ((np.inf, 1.0),)} | more)


def test_a_planned_transition_is_prepared_for_in_both_directions():
    assert ending(staged(), FMM, 5, (1, 300), [1] * 8 + [0] * 12)[1] == (-np.inf, 250 + 60)
    assert ending(staged(), FMM, 5, (0, 150), [0] * 8 + [1] * 12)[0] == (200 - 60, np.inf)


@pytest.mark.parametrize(
    ("state", "target", "quarters"),
    [
        ((0, 52.5), OFF, 0),
        ((0, 53), OFF, 1),
        ((0, 67.5), OFF, 1),
        ((0, 68), OFF, 2),
        ((0, 195), 1, 0),
        ((0, 179), 1, 2),
        ((1, 255), 0, 0),
        ((1, 271), 0, 2),
        ((1, 400), 1, 0),
        ((OFF, 0), 0, 0),
    ],
)
def test_a_unit_needs_time_at_rtds_pace_before_it_can_leave_its_mode(state, target, quarters):
    assert commitments.quarters_to_leave(staged(initial=State(*state)), target) == quarters


def test_that_time_is_at_the_rates_on_its_way():
    assert commitments.quarters_to_leave(slow(ramp=((210, 1), (400, 10)), initial=State(0, 400)), OFF) == 2


def test_a_mode_that_is_entered_within_the_horizon_is_limited_only_on_the_side_that_it_can_meet():
    derated = with_limits(staged(), upper=[500, 500, 260, 260, 260, 260], mode_number=1)
    rerated = with_limits(staged(), lower=[50, 50, 190, 190, 190, 190])
    assert ending(derated, FMM, 5, (0, 200), [0] + [1] * 19)[1] == (-np.inf, 260 + 60)
    assert ending(rerated, FMM, 5, (1, 250), [1] + [0] * 19)[0] == (190 - 60, np.inf)
    assert ending(without_bids(slow(), [2]), FMM, 5, (OFF, 0)) == [(-np.inf, 200 + 52.5)]
