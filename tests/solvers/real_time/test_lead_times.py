"""No run acts on what it could not yet know, and no order takes effect before its notice."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from flexramp.settings import Settings
from flexramp.tables.real_time import REAL_TIME_STATES
from flexramp.vocabulary.terms import Direction
from solvers.frames.real_time.states import record, restore
from solvers.frames.rows import Rows
from solvers.market.case import OFF, Unit
from solvers.real_time.forecasts import Forecasts
from solvers.real_time.overrides import Overrides
from solvers.real_time.rolling import RealTime
from tests.support.cases import consumer, generator, mode, store
from tests.support.days import HOURS, binding, cold_start, one_baa, roll
from tests.support.random_days import STEPS, random_day

LEADS = {"hasp": 67.5, "stuc": 37.5, "fmm": 37.5, "rtd": 7.5}
# How long before its interval each forecast is made. An advisory one comes with the run for the interval before.
FORECAST_LEADS = {"rtd_binding": 7.5, "rtd_advisory": 12.5, "fmm_binding": 37.5, "fmm_advisory": 52.5, "hasp": 67.5}
FORECAST_STEPS = {"rtd": 1, "fmm": 3, "has": 12}
GAS = generator("GAS", 0, 900, 70)


def small_day(seed):
    rng = np.random.default_rng(seed)
    units = [
        generator("IMPORT", 0, 80, rng.uniform(30, 60), kind="import"),
        generator("BASE", 0, 300, 25, rate=rng.uniform(1, 3)),
        generator("QUICK", 0, 80, 40, pmin=20, start=100, no_load=900, rate=3),
        generator("SLOW", 0, 150, 30, pmin=50, start=300, no_load=1600, rate=2),
        store("STORE", 0, 30, 40, 20, bids=(28, 45)),
        GAS,
    ]
    demand = 380 + rng.normal(0, 9, STEPS.size).cumsum()
    day = one_baa(units, lambda steps: demand, fru=15, start_up_minutes=[0, 0, 10, 60, 0, 0])
    day.dispatch_minutes[0], day.base_mode[2:4] = 60, OFF
    return day


def with_surprises(day, now, rng):
    """The day with everything changed that becomes known after `now`, in minutes."""
    day = replace(day, **{x: deepcopy(getattr(day, x)) for x in ("forecasts", "in_contingency", "supplied_results")})
    for run, series in day.forecasts.runs.items():
        made_at = 5 * (STEPS - STEPS % FORECAST_STEPS[run[:3]]) - FORECAST_LEADS[run]
        series *= np.where(made_at > now, rng.uniform(0.3, 1.4, (len(series), 1)), 1.0)
    day.in_contingency[0] ^= 5 * np.arange(day.in_contingency.shape[1]) > now
    for direction in Direction:  # A supplied result comes with its hour's first test.
        day.supplied_results[direction][:, 60 * (np.arange(4 * HOURS) // 4) - 75 > now] = 0

    def once_closed(hour):
        is_new = (np.arange(HOURS) <= hour) & (60 * np.arange(HOURS) - 75 > now)
        return tuple(
            replace(unit, modes=tuple(replace(m, prices=m.prices + 25.0 * is_new[:, np.newaxis]) for m in unit.modes))
            if row % 2
            else unit
            for row, unit in enumerate(day.hourly.units)
        )

    fixed = np.full((len(day.hourly.units), 4 * HOURS), np.nan)
    fixed[day.hourly.unit_index["IMPORT"]] = 7
    entered = Overrides(schedule_mw=fixed)
    return replace(
        day,
        hourly=replace(day.hourly, units=once_closed(HOURS)),
        units_once_closed=once_closed,
        overrides=entered,
        overrides_known_at=lambda then: entered if then > now else day.overrides,
    )


def results(day, hours):
    market, carried, starts, found = RealTime(day), cold_start(day), {}, {}
    for cleared in (each for hour in range(hours) for each in market.hour(hour, carried, starts)):
        solution = cleared.run.solution
        figures = (solution.dispatch.energy_mw, solution.dispatch.mode, *solution.dispatch.awards.values())
        figures += tuple(price.total for price in solution.prices.values())
        found[cleared.run.name, cleared.step] = b"".join(x.tobytes() for x in figures)
    return found


@pytest.mark.parametrize(
    ("make", "seed"),
    [
        (small_day, 0),
        *(pytest.param(make, seed, marks=pytest.mark.slow) for make in (small_day, random_day) for seed in (1, 2, 3)),
    ],
)
def test_a_run_is_unmoved_by_all_that_becomes_known_after_it_starts(make, seed):
    rng, day = np.random.default_rng(seed), make(seed)
    day.forecasts.runs["hasp"] = day.forecasts.shape * np.where(seed % 2, np.nan, 1.02)
    now = 2.5 + 5 * rng.integers(4, 14)  # Some run starts at that very moment.
    calm, surprised = results(day, 2), results(with_surprises(day, now, rng), 2)
    made_at = {key: 5 * key[1] - LEADS[key[0]] for key in calm}
    assert {key for key in calm if calm[key] != surprised[key]} == {key for key in calm if made_at[key] > now}


def test_the_fmm_starts_from_its_own_last_schedule_within_reach_of_the_last_dispatch_that_it_knows():
    day = one_baa([generator("SLOW", 0, 500, 20, rate=1), GAS], 400)
    for run in ("rtd_binding", "rtd_advisory"):  # RTD alone sees so little demand.
        day.forecasts.runs[run][0] = 100
    runs = roll(day)
    assert set(binding(runs["rtd"], "SLOW")) == {100}
    # The run for 00:45 starts at 00:07:30, and is the first to know a dispatch: 100 MW, half an hour before.
    assert [run.case.units[0].initial.output_mw for run in list(runs["fmm"].values())[1:]] == pytest.approx(
        [400, 400, 130]
    )


def test_with_no_lead_times_each_run_starts_from_the_dispatch_just_before_it():
    leads = {f"{name}_minutes": 0 for name in ("rtd_lead", "fmm_lead", "hasp_lead", "hasp_published", "bid_close")}
    day = one_baa([generator("SLOW", 0, 500, 20, rate=1), GAS], 400, settings=leads)
    for run in ("rtd_binding", "rtd_advisory"):
        day.forecasts.runs[run][0] = 100
    assert binding(roll(day)["fmm"], "SLOW") == [400, 115, 115, 115]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"rtd_lead_minutes": 40}, "rtd_lead_minutes must be at most fmm_lead_minutes"),
        ({"bid_close_minutes": 60}, "hasp_lead_minutes must be at most bid_close_minutes"),
        ({"fmm_lead_minutes": 7.5, "hasp_lead_minutes": 70}, "at most 60 more than fmm_lead_minutes"),
    ],
)
def test_lead_times_must_be_in_order(given, words):
    with pytest.raises(ValueError, match=words):
        Settings.model_validate({"real_time": given})


def running(day, **outputs):
    carried = cold_start(day)
    for name, mw in outputs.items():
        row = day.hourly.unit_index[name]
        carried.mode[row], carried.plan[row], carried.output_mw[row] = 0, 0, mw
    return carried


def test_the_fmm_stops_no_unit_that_rtd_may_have_left_too_high():
    # The FMM needs QUICK at 20 MW until its run for 00:45, which needs it no more. RTD has it at 80 MW, which is half an
    # hour from a stop.
    quick = generator("QUICK", 0, 80, 30, pmin=20, start=5000, no_load=900, rate=2)
    day = one_baa([quick, generator("BASE", 0, 300, 20), GAS], 400)
    day.base_mode[0] = OFF
    day.forecasts.runs["fmm_binding"][0] = np.where(STEPS >= 9, 250, 320)
    day.forecasts.runs["fmm_advisory"][0] = np.where(STEPS >= 12, 250, 320)
    runs = roll(day, 2, running(day, QUICK=80))["rtd"]
    assert binding(runs, "QUICK") == [80] * 9 + [75, 65, 55, 45, 35, 25] + [0] * 9


@pytest.mark.parametrize(("minutes", "first_quarter"), [(0, 0), (37.5, 0), (38, 1), (90, 4)])
def test_a_transition_is_over_only_its_time_after_the_run_that_orders_it(minutes, first_quarter):
    stages = (mode(100, 10, 50, name="ONE"), mode(300, 10, 100, name="TWO"))
    moves = dict.fromkeys([(OFF, 0), (0, OFF), (0, 1), (1, 0)], 0.0)
    unit = Unit("MSG", 0, stages, committable=True, transitions=moves, transition_minutes={(0, 1): minutes})
    day = one_baa([unit, GAS], 400, start_up_minutes=[60, 0])
    stuc = next(RealTime(day).hour(0, running(day, MSG=100))).run
    assert stuc.solution.dispatch.mode[0].tolist() == [0] * first_quarter + [1] * (8 - first_quarter)


def test_a_unit_that_trips_needs_a_new_order_and_its_notice():
    slow = generator("SLOW", 0, 100, 20, pmin=50, start=100)
    day = one_baa([slow, GAS], 400, start_up_minutes=[60, 0], forecast_units=np.array([0]))
    limit = np.where(STEPS == 1, 0.0, 100.0)  # It is out from 00:05 to 00:10.
    runs = {
        run: np.vstack([mw, limit if run == "rtd_binding" else STEPS * np.nan])
        for run, mw in day.forecasts.runs.items()
    }
    shape = np.vstack([day.forecasts.shape, STEPS * np.nan])
    day = replace(day, forecasts=Forecasts(shape, runs, np.full(4, np.inf), np.array([False, True, True, False])))
    # The next STUC runs at 00:22:30, and an hour later is within the quarter before 01:30.
    assert binding(roll(day, 2)["rtd"], "SLOW") == [100] + [0] * 17 + [100] * 6


def as_rows(day, carried):
    rows = Rows(REAL_TIME_STATES)
    record(day, carried, rows, trade_date=np.datetime64("2026-06-17"), interval_start=pd.Timestamp(0).to_numpy())
    return rows.frame()


def test_the_expected_states_pass_to_the_next_hour_as_rows_and_an_earlier_releases_hour_has_none():
    day = small_day(0)
    carried = cold_start(day)
    list(RealTime(day).hour(0, carried))
    rows = as_rows(day, carried)
    restored = restore(day, 1, rows)
    assert len(restored.expected) == 2
    for kept, found in zip((*carried.expected, carried.for_hasp), (*restored.expected, restored.for_hasp), strict=True):
        for name in kept.for_a_run().keys() - ({"plan"} if kept is not carried.for_hasp else set()):
            assert getattr(found, name).tobytes() == getattr(kept, name).tobytes(), name

    earlier = restore(day, 1, rows[~rows["quantity"].str.startswith("for ")])
    hasp = next(RealTime(day).hour(1, earlier)).run
    assert [unit.initial.output_mw for unit in hasp.case.units] == carried.output_mw.tolist()


def restless_day(seed):
    """Units of every speed, none committed day-ahead, and demand that the FMM forecasts badly."""
    rng = np.random.default_rng(seed)
    units = [
        generator(f"G{n}", 0, 120, rng.uniform(20, 60), pmin=30, start=100, no_load=rng.uniform(900, 2500), rate=rate)
        for n, rate in enumerate(rng.choice([0.7, 1.5, 3, 8], 4))
    ]
    stages = (mode(90, 28, 40, name="ONE", min_load_cost=1500), mode(200, 30, 120, name="TWO", min_load_cost=4200))
    moves = {(OFF, 0): 300.0, (0, OFF): 0.0, (0, 1): 100.0, (1, 0): 0.0}
    timed = {"ramp": ((np.inf, rng.uniform(1.5, 5)),), "transition_minutes": {(0, 1): 60, (1, 0): 20}}
    units += [Unit("MSG", 0, stages, committable=True, transitions=moves, **timed), GAS, consumer("SINK", 0, 900, -20)]
    demand = np.maximum(350 + 250 * np.sin(STEPS / rng.uniform(4, 9) + rng.uniform(0, 6)), 0)
    day = one_baa(units, lambda steps: demand, start_up_minutes=[*rng.choice([0, 10, 45, 90], 5), 0, 0])
    day.base_mode[:5] = OFF
    day.forecasts.runs["rtd_binding"][0] *= rng.uniform(0.5, 1.5, STEPS.size // 6).repeat(6)
    return day


@pytest.mark.parametrize("seed", [pytest.param(n, marks=[pytest.mark.slow] * (n > 0)) for n in range(8)])
def test_rtd_can_always_ramp_to_the_stops_and_transitions_that_were_ordered_without_seeing_it(seed):
    day = restless_day(seed)
    carried = cold_start(day)
    carried.output_mw[:] = 0
    runs = roll(day, 4, carried)
    modes = np.array([run.dispatch.mode[:5, 0] for run in runs["rtd"].values()])
    assert ((modes[1:] != modes[:-1]) & (modes[:-1] != OFF)).any()
    relaxed = [(name, step, x) for name in runs for step, run in runs[name].items() for x in run.dispatch.relaxations]
    assert relaxed == []


def test_a_unit_that_follows_its_schedule_is_expected_there_however_far_that_stepped():
    silent = generator("SILENT", 0, 400, 90, rate=1)
    breaks = np.where(np.arange(HOURS)[:, np.newaxis] < 3, 0.0, [0, 400])  # It bids from 03:00.
    day = one_baa([replace(silent, modes=(replace(silent.modes[0], breaks=breaks),)), GAS], 500)
    day.base_mw[0] = np.where(np.arange(4 * HOURS) < 4, 10, 300)
    assert binding(roll(day, 2)["fmm"], "SILENT") == [10] * 4 + [300] * 4
