"""A separate rate down, start-up and shut-down limits, and start costs that rise with the time off. Worked by hand."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from flexramp.tables.real_time import REAL_TIME_STATES
from flexramp.vocabulary.terms import Direction
from solvers.frames.real_time import states
from solvers.frames.rows import Rows
from solvers.market.case import OFF, State
from solvers.real_time import commitments
from solvers.real_time.cases import FMM, RTD, CaseBuilder
from solvers.real_time.sufficiency import sufficiency_test
from tests.support.cases import generator, with_limits
from tests.support.days import HOURS, binding, binding_prices, cold_start, one_baa, roll

UP, DOWN = Direction.UP, Direction.DOWN
GAS = generator("GAS", 0, 900, 70)


def slow(up=1, down=None, **more):
    ramp_down = down and ((np.inf, down),)
    return generator("SLOW", 0, 400, 20, pmin=200, start=100, no_load=4000, rate=up, ramp_down=ramp_down, **more)


def stopping(unit, hour):
    return replace(unit, modes=(replace(unit.modes[0], available=np.arange(HOURS) < hour),))


def first_unit(day, market=RTD, intervals=13, carried=None):
    passed = dict.fromkeys(Direction, np.ones((1, intervals), bool))
    builder = CaseBuilder(day, market, market.length * np.arange(intervals), carried or cold_start(day), passed, None)
    return builder.build()[0].units[0]


def ending(unit, *run, output=np.nan):
    day = one_baa([unit, GAS], 450, start_up_minutes=60)
    carried = cold_start(day)
    carried.output_mw[0] = output
    return first_unit(day, *run, carried=carried).modes[0].final_mw


def test_a_unit_comes_down_at_its_rate_down_to_its_shut_down_limit():
    # It is quick upward. Its last interval is at 203 MW, and each one before that 10 MW higher.
    runs = roll(one_baa([stopping(slow(20, 2, shut_down_limit_mw=203), 2), GAS], 450, start_up_minutes=60), 2)
    assert not any(run.relaxed() for market in runs.values() for run in market.values())
    assert binding(runs["rtd"], "SLOW") == [400] * 4 + [393 - 10 * step for step in range(20)]
    assert set(binding_prices(runs["rtd"], 0)) == {70}


def test_a_later_derate_is_met_at_the_rate_down_and_a_rerate_at_the_rate_up():
    # The new limit holds from 120 minutes after the middle of RTD's last interval.
    derated, rerated = {"upper": [400] * 3 + [220] * 3}, {"lower": [200] * 3 + [390] * 3}
    assert ending(with_limits(slow(1, 0.5), **derated)) == (-np.inf, 220 + 60)
    assert ending(with_limits(slow(1, 0.5), **rerated)) == (390 - 120, np.inf)
    # No more is asked than 65 minutes at each rate give.
    assert ending(with_limits(slow(1, 0.5), **derated), output=400) == (-np.inf, 400 - 32.5)
    assert ending(with_limits(slow(1, 0.5), **rerated), output=200) == (200 + 65, np.inf)


@pytest.mark.parametrize(
    ("limit", "in_rtd", "in_fmm"), [(None, 202.5, 207.5), (150, 200, 200), (203, 203, 203), (300, 205, 215)]
)
def test_a_shut_down_limit_gives_the_last_interval_its_whole_ramp_as_far_as_the_limit(limit, in_rtd, in_fmm):
    unit = stopping(slow(shut_down_limit_mw=limit), 3)
    assert ending(unit, RTD, 13) == (-np.inf, in_rtd + 115)
    assert ending(unit, FMM, 5) == (-np.inf, in_fmm + 105)


@pytest.mark.parametrize(
    ("output", "limit", "quarters"),
    [(205, None, 0), (236, None, 2), (203, 203, 0), (204, 203, 1), (210, 300, 0), (240, 300, 1), (241, 300, 2)],
)
def test_the_time_before_a_stop_follows_the_rate_down_and_the_limit(output, limit, quarters):
    unit = slow(20, 2, shut_down_limit_mw=limit, initial=State(0, output))
    assert commitments.quarters_to_leave(unit, OFF) == quarters


def test_a_unit_that_follows_an_hourly_schedule_is_held_to_none_of_them():
    unit = slow(1, 0.5, start_up_limit_mw=200, shut_down_limit_mw=200)
    base = np.array([np.repeat([0, 400, 0, 0, 0, 0], 4), [np.nan] * 24])
    modes = np.array([[OFF, 0, OFF, OFF, OFF, OFF], [0] * HOURS])
    day = one_baa([unit, GAS], 450, dispatch_minutes=np.array([60, 5]), base_mw=base, base_mode=modes)
    runs = roll(day)
    assert not any(run.relaxed() for market in runs.values() for run in market.values())
    assert runs["stuc"][0].dispatch.energy_mw[0] == pytest.approx([0] * 4 + [400] * 4)


def peaker(**more):
    return generator("PEAKER", 0, 100, 50, pmin=10, start=100, no_load=1000, **more)


def offline(unit, demand=450, **more):
    units = [unit, generator("BASE", 0, 400, 20, rate=1e-9 if demand == 450 else 9999), generator("OIL", 0, 900, 200)]
    return one_baa(units, demand, base_mode=np.array([[OFF] * HOURS, [0] * HOURS, [0] * HOURS]), **more)


@pytest.mark.parametrize(("limit", "mw"), [(None, 22), (15, 15), (5, 10)])
def test_an_offline_unit_offers_ramp_only_to_its_start_up_limit(limit, mw):
    # It starts in two minutes, which leaves three at 4 MW/min from its 10 MW.
    day = offline(peaker(rate=4, start_up_limit_mw=limit), start_up_minutes=2)
    assert first_unit(day, FMM, 5).offers["fru"].offline_mw == mw


def test_the_sufficiency_test_counts_each_rate_and_the_start_up_limit():
    def capability(unit, direction, mode, planned):
        day = one_baa([unit], 0, start_up_minutes=20, base_mode=np.full((1, HOURS), mode))
        day.planned_mw[:] = planned
        return sufficiency_test(day, 2, 40)[direction].capability_mw[0].tolist()

    assert capability(slow(1, 2), UP, 0, 300) == [15, 30, 45, 60]
    assert capability(slow(1, 2), DOWN, 0, 300) == [30, 60, 90, 100]
    # It comes online in the second quarter, with ten minutes to ramp from its 10 MW.
    assert capability(peaker(rate=1), UP, OFF, 0) == [0, 20, 35, 50]
    assert capability(peaker(rate=1, start_up_limit_mw=12), UP, OFF, 0) == [0, 12, 27, 42]


@pytest.mark.parametrize(
    ("minutes_off", "cooled_usd", "online", "start_usd", "price"),
    [
        (25, 5000, [6, 7, 8], 100, 50),  # It has been off for 55 minutes when it is needed.
        (30, 5000, [3, 4, 5, 6, 7, 8], 100, 50),  # A quarter hour of minimum load is cheaper than a cold start.
        (60, 300, [6, 7, 8], 400, 50),
        (60, 5000, [], 0, 200),  # It would save less than $2,000.
    ],
)
def test_a_start_is_priced_by_the_time_off_as_it_passes_from_run_to_run(
    minutes_off, cooled_usd, online, start_usd, price
):
    unit = peaker(cooling_costs=((60, cooled_usd),))
    day = offline(unit, lambda steps: np.where(steps // 3 == 2, 450, 350), start_up_minutes=10)
    carried = cold_start(day)
    carried.output_mw[0], carried.minutes_on_or_off[0] = 0, minutes_off
    runs = roll(day, 1, carried)
    assert binding(runs["rtd"], "PEAKER") == [(50 if t >= 6 else 10) * (t in online) for t in range(12)]
    assert binding_prices(runs["rtd"], 0) == [20] * 6 + [price] * 3 + [20] * 3
    for market in ("fmm", "rtd"):
        published = sum(run.solution.costs["start_up"][0, 0] for run in runs[market].values())
        assert published == pytest.approx(start_usd)


def test_the_time_off_is_the_stored_one_and_failing_that_the_day_ahead_markets():
    known = np.full((3, HOURS), np.nan)
    known[0] = 120 + 60 * np.arange(HOURS)
    day = offline(peaker(cooling_costs=((600, 900),)), minutes_off=known)
    carried = cold_start(day, 1)
    assert carried.state(0) == State(OFF, 0, 180, 180)

    carried.minutes_on_or_off[0], rows = 35, Rows(REAL_TIME_STATES)
    states.record(day, carried, rows, trade_date=np.datetime64("2026-06-17"), interval_start=pd.Timestamp(0).to_numpy())
    assert states.restore(day, 0, rows.frame()).state(0).minutes_on_or_off == 35
    assert cold_start(offline(peaker(), minutes_off=known)).state(0) is None  # Its start costs the same at any time.
