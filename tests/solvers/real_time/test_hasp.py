"""HASP clears hourly blocks, and later runs hold them."""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.audit.market import audit, audit_with_prices
from solvers.market import markets
from solvers.market.case import OFF
from solvers.real_time.blocks import Blocks
from solvers.real_time.cases import HASP, CaseBuilder
from solvers.real_time.forecasts import LOOK_BACK
from solvers.real_time.overrides import Overrides
from solvers.real_time.rolling import RealTime
from solvers.real_time.sufficiency import sufficiency_test
from tests.support.cases import Cleared, consumer, generator
from tests.support.days import HOURS, binding, binding_prices, cold_start, one_baa, roll

CHEAP, DEAR = generator("CHEAP", 0, 400, 20), generator("DEAR", 0, 400, 50)
IMPORT = generator("IMPORT", 0, 80, 30, kind="import")


def with_block(block, demand, others=(CHEAP, DEAR), **more):
    minutes = np.array([60] + [5] * len(others))
    return one_baa([block, *others], demand, dispatch_minutes=minutes, **more)


def by_quarter(*mw):
    return lambda steps: np.array(mw)[steps % 12 // 3]


def hasp_of(day, hour=1, before_mw=None):
    carried, passed = cold_start(day, hour), dict.fromkeys(Direction, np.ones((1, 5), bool))
    if before_mw is not None:
        carried.output_mw[0] = before_mw
    case, _ = CaseBuilder(day, HASP, 12 * hour + 3 * np.arange(5), carried, passed, None).build()
    return Cleared(case, markets.HASP)


def hour_of(run, name="IMPORT"):
    return run.dispatch.energy_mw[run.case.unit_index[name], :4].round(3).tolist()


def lmps(run):
    return run.solution.prices["energy"].total[0, :4].round(2).tolist()


def test_a_block_is_taken_as_far_as_the_mean_of_its_prices_covers_its_bid():
    # Up to 40 MW it saves $50 in two quarters and $20 in two, a mean of $35. Past that the mean is $27.50.
    run = hasp_of(with_block(IMPORT, by_quarter(300, 300, 440, 500)))
    assert (hour_of(run), lmps(run)) == ([40] * 4, [20, 20, 30, 50])
    assert np.mean(lmps(run)) == 30


def test_the_audit_catches_a_block_that_moves_within_its_hour_or_one_that_would_gain():
    run = hasp_of(with_block(IMPORT, by_quarter(300, 300, 440, 500)))
    moved = run.dispatch.energy_mw.copy()
    moved[:2, 1] += [7, -7]
    findings = audit(run.case, replace(run.dispatch, energy_mw=moved))
    assert (findings.failed(), findings.worst["offers"][1]) == ({"offers"}, pytest.approx(7))

    # At $8 more in one quarter, its other 40 MW would earn $2 over the hour.
    prices = {product: price.copy() for product, price in run.solution.unit_prices.items()}
    prices["energy"][0, 0] += 8
    [loss] = audit_with_prices(run.case, replace(run.solution, unit_prices=prices))[1]
    assert loss == ("IMPORT", pytest.approx(80), "unexplained")


def test_later_runs_hold_the_block_whatever_their_own_prices():
    day = with_block(IMPORT, 450)
    for run in ("fmm_binding", "rtd_binding"):  # Demand falls away once the hour has begun.
        day.forecasts.runs[run][0, LOOK_BACK + 3 :] = 200
    runs = roll(day)
    assert (hour_of(runs["hasp"][0]), lmps(runs["hasp"][0])) == ([50] * 4, [30] * 4)
    assert (binding(runs["fmm"], "IMPORT"), binding(runs["rtd"], "IMPORT")) == ([50] * 4, [50] * 12)
    assert binding_prices(runs["rtd"], 0)[3:] == [20] * 9


def test_runs_look_ahead_to_the_next_hours_block_once_its_hasp_is_over():
    day = with_block(IMPORT, 300)
    day.forecasts.runs["hasp"] = day.forecasts.shape + 150 * (np.arange(day.forecasts.shape.shape[1]) >= LOOK_BACK + 12)
    day.forecasts.runs["hasp"][1:] = 0
    runs = roll(day)

    def next_hour(name):
        found = {step: (run.dispatch.energy_mw[0], run.case.rules.minutes // 5) for step, run in runs[name].items()}
        return [round(mw[(12 - step) // length]) for step, (mw, length) in found.items()]

    # HASP, which alone expects 450 MW, starts at 23:52:30 and is over at 00:07:30.
    assert next_hour("fmm") == [0, 0, 0, 50]
    assert next_hour("rtd") == [0] * 3 + [50] * 9


def test_an_export_is_cut_to_its_self_schedule_when_energy_is_dear():
    export = consumer("EXPORT", 0, 120, 30, firm_mw=40, kind="export")
    dear, cheap = (hasp_of(with_block(export, mw)) for mw in (500, 200))
    assert (hour_of(dear, "EXPORT"), lmps(dear)) == ([-40] * 4, [50] * 4)
    assert (hour_of(cheap, "EXPORT"), lmps(cheap)) == ([-120] * 4, [20] * 4)


def test_a_block_moves_by_no_more_than_an_hours_ramp():
    slow = replace(IMPORT, ramp=((np.inf, 0.5),))
    assert hour_of(hasp_of(with_block(slow, 600), before_mw=10)) == [40] * 4
    assert hour_of(hasp_of(with_block(slow, 200), before_mw=70)) == [40] * 4


def test_an_override_takes_its_own_quarters_and_the_rest_are_one_block():
    fixed = np.full((3, 4 * HOURS), np.nan)
    fixed[0, 5] = 5
    dearer = generator("IMPORT", 0, 80, 31, kind="import")
    run = hasp_of(with_block(dearer, by_quarter(420, 420, 460, 470), overrides=Overrides(schedule_mw=fixed)))
    # From 20 to 60 MW it saves $20, $50 and $50, a mean of $40. Past that the mean is $30, and its bid $31.
    assert (hour_of(run), lmps(run)) == ([60, 5, 60, 60], [20, 50, 23, 50])


def test_a_block_with_no_bid_and_an_hourly_generator_follow_their_schedules():
    silent = replace(IMPORT, modes=(replace(IMPORT.modes[0], breaks=np.zeros(2)),))
    for unit in (silent, replace(IMPORT, kind="thermal")):
        day = with_block(unit, 600)
        day.base_mw[0] = 25
        assert hour_of(hasp_of(day)) == [25] * 4
    assert next(RealTime(day).hour(0, cold_start(day))).run.name == "stuc"  # There is nothing for HASP to schedule.


def test_stuc_counts_on_the_blocks_to_come_and_starts_nothing_in_their_place():
    peaker = generator("PEAKER", 0, 100, 90, pmin=50, start=500)
    day = with_block(IMPORT, 480, (CHEAP, peaker), start_up_minutes=[0, 0, 120])
    day.base_mode[2] = OFF
    stuc = next(x.run for x in RealTime(day).hour(0, cold_start(day)) if x.run.name == "stuc")
    assert stuc.solution.dispatch.energy_mw == pytest.approx(np.array([[80], [400], [0]]) * np.ones(8))


def test_hasp_takes_its_own_forecast_or_else_the_latest_that_there_is_as_it_starts():
    def demand(**runs):
        day = with_block(IMPORT, 300)
        for run, (step, mw) in runs.items():
            day.forecasts.runs.setdefault(run, day.forecasts.shape * np.nan)[0, LOOK_BACK + step :] = mw
        return hasp_of(day, 2).case.demand_mw[0, :4].tolist()

    # For 02:00 it starts at 00:52:30, with the FMM run for 01:30, whose first advisory interval is 01:45.
    assert demand(hasp=(24, 333), fmm_advisory=(21, 444)) == [333] * 4
    assert demand(fmm_advisory=(21, 444), fmm_binding=(18, 555)) == [444] * 4
    assert demand(fmm_advisory=(24, 444), fmm_binding=(21, 555)) == [300] * 4
    nothing = dict.fromkeys(("fmm_advisory", "fmm_binding"), (0, np.nan))
    assert demand(**nothing, rtd_binding=(11, 666)) == [666] * 4
    assert demand(**nothing, rtd_binding=(12, 666)) == [300] * 4


def capability(direction, before, mw, rate):
    """CHEAP is planned at 300 of its 400 MW, and the import at 50."""
    day = with_block(IMPORT, 350, (generator("CHEAP", 0, 400, 20, pmin=250, rate=rate),))
    day.planned_mw[:] = [[50], [300]]
    blocks = Blocks(np.array([before, np.nan]), np.array([[mw], [np.nan]]) * np.ones(4))
    return sufficiency_test(day, 2, 40, blocks)[direction].capability_mw[0].round(3).tolist()


def test_the_last_sufficiency_test_counts_hasps_schedules():
    assert capability(Direction.UP, 50, 80, 1) == [15 + 30, 30 + 30, 45 + 30, 60 + 30]
    assert capability(Direction.DOWN, 50, 80, 1) == [15 - 30, 30 - 30, 45 - 30, 50 - 30]
    # An import that was cut an hour ago takes no more ramp, but CHEAP has used 50 MW of its room to replace it.
    assert capability(Direction.UP, 0, 0, 1) == [15, 30, 45, 50]
    assert capability(Direction.DOWN, 80, 80, 1) == [15, 20, 20, 20]


def test_only_the_test_at_forty_minutes_comes_after_hasp_is_published():
    day = with_block(IMPORT, 400, (generator("G", 0, 900, 70, rate=1),))
    market, carried = RealTime(day), cold_start(day)
    carried.for_hasp = replace(carried.alone(), output_mw=np.array([0.0, np.nan]))
    assert next(market.hour(0, carried)).run.solution.dispatch.energy_mw[0, 0] == pytest.approx(80)
    found = [market.test(0, minutes)[Direction.UP].capability_mw[0, 0] for minutes in (75, 55, 40)]
    assert found == pytest.approx([15, 15, 15 + 80])
