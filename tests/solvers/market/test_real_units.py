"""Start-up costs by time offline, a ramp rate for each direction, and start-up and shut-down limits."""

from dataclasses import replace
from itertools import groupby, product

import numpy as np
import pytest

from solvers.audit.market import audit, audit_with_prices
from solvers.market import markets
from solvers.market.case import OFF, Offer, State, Unit
from solvers.market.clearing import clear
from solvers.market.families import start_stop_limits
from tests.support.cases import Cleared, case, generator, mode, needing, system, with_limits
from tests.support.random_cases import random_case

BUS, PEAKER = system(), generator("PEAKER", 0, 500, 100)
COOLING = ((120, 300), (240, 1000))


def plant(**more):
    return generator("G", 0, 200, 20, **{"pmin": 40, "start": 100, "initial": State(OFF, 0)} | more)


def served(unit, demand, minutes=60, market=markets.IFM):
    return Cleared(case(BUS, [unit, PEAKER], {0: demand}, rules={"minutes": minutes}), market)


@pytest.mark.parametrize("minutes", [60, 15, 5])
@pytest.mark.parametrize(("intervals_off", "usd"), [(1, 100), (2, 400), (3, 400), (4, 1100), (5, 1100)])
def test_a_start_costs_by_the_time_since_the_stop(minutes, intervals_off, usd):
    cooling = tuple((after * minutes / 60, extra) for after, extra in COOLING)
    demand = [200] + [0] * intervals_off + [200]
    cleared = served(plant(initial=State(0, 200), cooling_costs=cooling), demand, minutes)
    assert cleared.mw("G") == demand
    assert cleared.solution.costs["start_up"][0].tolist() == pytest.approx([0] * (intervals_off + 1) + [usd])
    assert cleared.solution.objective == pytest.approx(usd + 2 * 160 * 20 * minutes / 60)


@pytest.mark.parametrize(("initial", "usd"), [(State(OFF, 0, 59), 100), (State(OFF, 0, 60), 400), (None, 1100)])
@pytest.mark.parametrize("given", [False, True])
def test_time_offline_counts_from_the_initial_state_whoever_ordered_the_start(initial, usd, given):
    unit, runs = plant(initial=initial, cooling_costs=COOLING), np.array([False, True])
    if given:
        unit = replace(unit, modes=(replace(unit.modes[0], available=runs, required=runs),))
    assert served(unit, [0, 200]).solution.costs["start_up"][0].tolist() == pytest.approx([0, usd])


def test_a_cold_unit_stays_off_where_a_hot_one_starts():
    """Its 50 MW save $5,000 less 10 MW at $20, and the cold start costs $100 more than that."""
    hot, cold = (served(plant(initial=State(OFF, 0, off), cooling_costs=((240, 4800),)), [50]) for off in (60, 240))
    assert (hot.mw("G"), hot.prices(), cold.mw("G"), cold.prices()) == (50, [20], 0, [100])


@pytest.mark.parametrize("seed", range(8))
def test_a_unit_that_cycles_takes_the_cheapest_of_all_its_commitments(seed):
    rng = np.random.default_rng(seed)
    demand, least_off, was_off = rng.choice([0, 40, 50, 60], 11), rng.integers(1, 3), rng.integers(2, 6)
    cooling = ((4, rng.uniform(500, 3000)), (7, rng.uniform(3000, 6000)))

    def cost(on):
        rests = [len(list(hours)) for is_on, hours in groupby([0] * was_off + list(on)) if not is_on]
        rests = rests if on[-1] else rests[:-1]
        if any(hours < least_off for hours in rests) or (demand < 40 * np.array(on)).any():
            return np.inf
        starts = sum(100 + max(usd * (hours >= after) for after, usd in cooling) for hours in rests)
        return starts + np.where(on, 4200 + 20 * (demand - 40), 100 * demand).sum()

    unit = plant(
        initial=State(OFF, 0, 60 * was_off),
        no_load=4200,
        min_down_minutes=60 * least_off,
        cooling_costs=tuple((60 * hours, usd) for hours, usd in cooling),
    )
    cleared = served(unit, demand.tolist())
    assert cleared.solution.objective == pytest.approx(min(map(cost, product((0, 1), repeat=demand.size))))
    assert np.array(cleared.prices()[0])[np.array(cleared.mw("G")) > 40] == pytest.approx(20)


def test_each_direction_has_its_own_rate():
    """A MW more in the last hour lets it run a MW higher in the one before: $20 - ($100 - $20)."""
    unit = generator("G", 0, 600, 20, rate=2, ramp_down=((np.inf, 1),), initial=State(0, 100))
    cleared = served(unit, [400, 400, 200])
    assert (cleared.mw("G"), cleared.prices()) == ([220, 260, 200], [[100, 100, -60]])


def test_each_direction_has_its_own_segments():
    """Up: 40 minutes to 100 MW, and 20 at 5 MW/min. Down to 50 MW: 25 minutes from 150, and 35 at 2 MW/min."""
    rates = {"ramp": ((100, 1), (600, 5)), "ramp_down": ((150, 4), (600, 2))}
    cleared = served(generator("G", 0, 600, 20, initial=State(0, 60), **rates), [400, 400, 50])
    assert (cleared.mw("G"), cleared.prices()) == ([200, 220, 50], [[100, 100, 20 - 80 / 2]])


@pytest.mark.parametrize("min_up", [0, 240])
@pytest.mark.parametrize(
    ("minutes", "limits", "expected"),
    [
        (60, (None, None), [70, 130, 130, 70, 0]),  # Half an hour's ramp.
        (60, (50, 90), [50, 110, 150, 90, 0]),
        (60, (180, 40), [100, 160, 100, 40, 0]),  # The ramp holds too.
        (60, (None, 10), [70, 130, 100, 40, 0]),  # A limit is at least Pmin.
        (15, (50, 90), [50, 65, 70, 55, 0]),
    ],
)
def test_limits_hold_the_first_and_last_intervals(minutes, limits, expected, min_up):
    unit = plant(
        rate=1, start_up_limit_mw=limits[0], shut_down_limit_mw=limits[1], min_up_minutes=min_up * minutes / 60
    )
    cleared = served(unit, [300, 300, 300, 300, 0], minutes)
    assert (cleared.mw("G"), cleared.prices()[0][:4], cleared.relaxed()) == (expected, [100] * 4, {})


def test_a_run_of_one_interval_has_the_lower_limit():
    assert served(plant(start_up_limit_mw=120, shut_down_limit_mw=70), [0, 300, 0]).mw("G") == [0, 70, 0]


def test_upward_awards_share_the_limit():
    """Each MW of IRU displaces a MW that saves $80."""
    unit = plant(start_up_limit_mw=120, shut_down_limit_mw=90, offers={"iru": (100, 1)})
    cleared = Cleared(needing(case(BUS, [unit, PEAKER], {0: [300, 300, 0]}), "iru", {0: [30, 30, 0]}))
    assert (cleared.mw("G"), cleared.prices("iru")[0][:2]) == ([90, 60, 0], [81, 81])


def test_a_unit_above_its_limit_cannot_stop_at_once_but_an_outage_stops_it():
    unit = plant(initial=State(0, 150), shut_down_limit_mw=60, no_load=50_000)
    assert served(unit, [100, 100]).mw("G") == [60, 0]
    at_once, foreseen = (served(with_limits(unit, upper=mw), [100, 100]) for mw in ([0, 0], [200, 0]))
    assert (at_once.mw("G"), at_once.relaxed(), foreseen.mw("G")) == ([0, 0], {}, [60, 0])


def test_a_multi_stage_unit_starts_within_its_limit_or_at_its_configurations_least():
    modes = mode(100, 20, 40, name="ONE"), mode(250, 20, 150, name="TWO")
    moves = {(OFF, 0): 100, (0, 1): 50, (0, OFF): 0, (1, OFF): 0}
    unit = Unit(
        "G",
        0,
        modes,
        committable=True,
        transitions=moves,
        initial=State(OFF, 0),
        start_up_limit_mw=60,
        cooling_costs=COOLING,
    )
    low, high = (served(replace(unit, transitions=moves | more), [300, 300]) for more in ({}, {(OFF, 1): 500}))
    assert (low.mw("G"), low.solution.costs["start_up"][0].tolist()) == ([60, 250], [1100, 50])
    assert (high.mw("G"), high.solution.costs["start_up"][0].tolist()) == ([150, 250], [1500, 0])


def test_ruc_starts_a_unit_within_its_limit():
    unit = plant(start_up_limit_mw=60, cooling_costs=COOLING, schedule_mw=0.0, offers={"rcu": (200, 1)})
    peaker = replace(PEAKER, schedule_mw=0.0, offers={"rcu": Offer(500, 50)})
    cleared = Cleared(case(BUS, [unit, peaker], {0: [150, 150]}), markets.RUC)
    assert (cleared.mw("G", "rcu"), cleared.prices("rcu")) == ([60, 150], [[50, 1]])
    assert cleared.solution.costs["start_up"][0].tolist() == [1100, 0]


@pytest.mark.parametrize(
    "stricter",
    [
        {"start_up_limit_mw": 119},
        {"shut_down_limit_mw": 89},
        {"ramp_down": ((np.inf, 1.8),)},
        {"ramp": ((np.inf, 1.3),)},
    ],
)
def test_the_audit_catches_a_schedule_that_breaks_a_rule(stricter):
    unit = plant(rate=3, ramp_down=((np.inf, 2),), start_up_limit_mw=120, shut_down_limit_mw=90)
    cleared = served(unit, [300, 300, 300, 0])
    assert cleared.mw("G") == [120, 200, 90, 0]
    assert audit(replace(cleared.case, units=(replace(unit, **stricter), PEAKER)), cleared.dispatch).failed() == {
        "ramp"
    }


@pytest.mark.parametrize(
    ("other", "failed"),
    [({"start_up_limit_mw": 130}, "lost_opportunity"), ({"cooling_costs": ((60, 5),)}, "commitment")],
)
def test_the_audit_catches_unused_room_and_the_wrong_kind_of_start(other, failed):
    unit = plant(start_up_limit_mw=120, cooling_costs=COOLING)
    cleared = served(unit, [300, 300])
    findings, _ = audit_with_prices(replace(cleared.case, units=(replace(unit, **other), PEAKER)), cleared.solution)
    assert findings.failed() == {failed}


def real_case(seed):
    """`random_case`, whose committable units get any of the data, a ramp curve, an outage or a second configuration."""
    rng = np.random.default_rng(seed)
    minutes = int(rng.choice([60, 15, 5]))
    built = random_case(seed, ("iru", "ird") if minutes == 60 else ("fru", "frd"), minutes, commitment=True)

    def real(unit):
        rate, top = unit.ramp[0][1] * rng.choice([0.3, 1, 9]), unit.modes[0].upper_mw
        downs = [None, ((np.inf, rate / 2),), ((60, rate), (top, rate / 3))]
        unit = replace(
            unit,
            ramp=((50, rate / 2), (top, rate)) if rng.random() < 0.3 else ((np.inf, rate),),
            ramp_down=downs[rng.integers(3)],
            start_up_limit_mw=rng.choice([None, 20, 45]),
            shut_down_limit_mw=rng.choice([None, 20, 45]),
            cooling_costs=((minutes, 30), (3 * minutes, 90))[: rng.integers(3)],
            initial=[None, State(OFF, 0, minutes), State(0, 20), State(0, 60)][rng.integers(4)],
            min_up_minutes=minutes * rng.integers(4),
            transitions={(OFF, 0): rng.uniform(0, 5) * minutes, (0, OFF): 0},
        )
        if (draw := rng.random()) < 0.2:
            return with_limits(unit, upper=rng.choice([0, top], 3).tolist())
        if draw < 0.4:
            moves = {(0, 1): 10, (1, 0): 0, (OFF, 1): 200, (1, OFF): 0}
            second = mode(top + 60, 30, top, name="TWO", min_load_cost=25 * top)
            return replace(unit, modes=(*unit.modes, second), transitions=unit.transitions | moves)
        return unit

    return replace(built, units=tuple(real(unit) if unit.committable else unit for unit in built.units))


@pytest.mark.parametrize("seed", [*range(3), *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 20))])
def test_random_fleets_pass_the_audit_and_the_tighter_rows_cut_off_no_schedule(seed, monkeypatch):
    built = real_case(seed)
    market = markets.IFM if built.rules.minutes == 60 else markets.FMM
    tight = Cleared(built, market).solution.objective
    # With every minimum up time taken as one interval, the rows say no more than the rule does.
    monkeypatch.setattr(start_stop_limits, "intervals_of", lambda f, minutes: np.ones((len(f.names), 1), int))
    assert clear(built, market).objective == pytest.approx(tight, rel=1e-6)
