"""Hand-worked cases of each kind of resource."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market import markets
from solvers.market.case import OFF, Mode, Offer, Region, State, Storage, Unit
from solvers.market.clearing import clear
from tests.support import dame, proves
from tests.support.cases import Cleared, case, consumer, generator, mode, needing, system
from tests.support.hard_cases import block_loaded

BUS = system()
BACKSTOP = generator("BACKSTOP", 0, 1000, 100)
WAS_OFF = State(OFF, 0.0)


def test_a_start_must_pay_for_itself_and_does_not_set_the_price():
    unit = generator("G", 0, 100, 30, pmin=40, start=3000, no_load=1500, initial=WAS_OFF)
    assert Cleared(case(BUS, [unit, BACKSTOP], {0: [50]})).mw("G") == 50  # 4,800 against 5,000.
    assert Cleared(case(BUS, [unit, BACKSTOP], {0: [45]})).mw("G") == 0  # 4,650 against 4,500.
    cleared = Cleared(case(BUS, [unit, BACKSTOP], {0: [50]}))
    assert (cleared.prices(), cleared.solution.objective) == ([30], 4800)


def test_minimum_times_hold_within_the_day_and_from_before_it():
    def output(demand, **more):
        return Cleared(case(BUS, [generator("G", 0, 100, 10, pmin=40, start=0, **more), BACKSTOP], {0: demand})).mw("G")

    assert output([90, 20, 50, 50], initial=WAS_OFF) == [90, 0, 50, 50]
    assert output([90, 20, 50, 50], initial=WAS_OFF, min_up_minutes=120) == [0, 0, 50, 50]
    assert output([90, 20, 50, 50], initial=WAS_OFF, min_down_minutes=120) == [90, 0, 0, 50]
    assert output([50, 50, 50], initial=State(OFF, 0, 60), min_down_minutes=150) == [0, 0, 50]
    dear = generator("G", 0, 100, 500, pmin=40, start=0, no_load=9000, initial=State(0, 40, 60), min_up_minutes=180)
    assert Cleared(case(BUS, [dear, BACKSTOP], {0: [50, 50, 50]})).mw("G") == [40, 40, 0]


def test_an_outage_overrides_must_run_and_minimum_up_time():
    unit = generator(
        "G",
        0,
        100,
        10,
        pmin=40,
        start=0,
        must_run=True,
        min_up_minutes=600,
        min_down_minutes=120,
        initial=State(0, 50, 60),
    )
    unit = replace(unit, modes=(replace(unit.modes[0], available=np.array([True, False, True, True])),))
    assert Cleared(case(BUS, [unit, BACKSTOP], {0: [50] * 4})).mw("G") == [50, 0, 0, 50]


@proves(*dame(4300))
def test_start_up_and_shut_down_get_half_an_hour_of_ramp():
    unit = generator("G", 0, 500, 10, pmin=50, start=0, rate=2, initial=WAS_OFF)
    assert Cleared(case(BUS, [unit, BACKSTOP], {0: [400, 400, 400, 400, 0]})).mw("G") == [110, 230, 230, 110, 0]


@proves(*dame(4300))
@pytest.mark.parametrize(
    ("product", "initial", "demand", "expected"),
    [
        ("iru", State(0, 100), [400], [100 + 120 - 2 * 20]),
        ("iru", WAS_OFF, [400], [50 + 60 - 2 * 20]),
        ("ird", State(0, 100), [400, 0], [50 + 60 - 2 * 20, 0]),
    ],
)
def test_imbalance_reserve_takes_twice_its_size_of_the_hours_ramp(product, initial, demand, expected):
    unit = generator("G", 0, 500, 10, pmin=50, start=0, rate=2, initial=initial, offers={product: (60, 0)})
    cleared = Cleared(needing(case(BUS, [unit, BACKSTOP], {0: demand}), product, {0: [20, 0][: len(demand)]}))
    assert np.atleast_1d(cleared.mw("G")).tolist() == expected


def test_ramp_segments_are_crossed_in_order():
    # 40 minutes from 60 to 100 MW, then 20 minutes at 5 MW/min.
    unit = generator("G", 0, 600, 10, ramp=((100, 1), (600, 5)), initial=State(0, 60))
    assert Cleared(case(BUS, [unit, BACKSTOP], {0: [900, 900]})).mw("G") == [200, 500]


@proves(*dame(4260, 4290))
def test_only_a_unit_that_starts_in_time_gives_iru_offline_and_none_gives_ird():
    def cleared(product, offline_mw):
        offers = {product: Offer(80, 1, offline_mw)}
        units = [
            generator("G", 0, 100, 100, pmin=40, start=9000, initial=WAS_OFF, offers=offers),
            generator("BASE", 0, 500, 10, offers={product: (99, 9)}),
        ]
        result = Cleared(needing(case(BUS, units, {0: 200}), product, {0: 70}))
        return result.mw("G"), result.mw("G", product)

    assert [cleared("iru", 50), cleared("iru", 0), cleared("ird", 0)] == [(0, 50), (0, 0), (0, 0)]


@proves(*dame(4290))
def test_reserves_stay_within_the_energy_bid_and_regulation_within_the_operating_limit():
    bid = Mode(0, 100, np.array([30.0, 80]), np.array([10.0]))
    unit = Unit("G", 0, (bid,), offers={product: Offer(99, 0) for product in ("iru", "ird", "reg_up")})
    base = case(BUS, [unit, BACKSTOP], {0: 500}, regions=(Region("R", np.array([True]), {"reg_up": 20}),))
    cleared = Cleared(needing(needing(base, "iru", {0: 15}), "ird", {0: 50}, surplus_price=5))
    assert [cleared.mw("G", product) for product in ("energy", "iru", "ird", "reg_up")] == [65, 15, 35, 20]


def staged(**more):
    stages = (
        mode(100, 10, 50, name="ONE", min_load_cost=500),
        mode(250, 10, 150, name="TWO", min_load_cost=1500, min_up_minutes=120),
    )
    moves = {(OFF, 0): 0.0, (0, OFF): 0.0, (0, 1): 300.0, (1, 0): 0.0}
    return Unit("MSG", 0, stages, committable=True, transitions=moves, **{"initial": WAS_OFF} | more)


def test_a_multi_stage_generator_takes_only_its_transitions():
    cleared = Cleared(case(BUS, [staged(), BACKSTOP], {0: [240, 240, 240, 240, 0]}))
    assert cleared.mw("MSG") == [100, 240, 240, 100, 0]
    assert cleared.solution.costs["start_up"][0].tolist() == pytest.approx([0, 300, 0, 0, 0])
    assert Cleared(case(BUS, [staged(), BACKSTOP], {0: [240, 240, 90]})).mw("MSG") == [100, 100, 90]


@proves(*dame(4260))
def test_a_multi_stage_generator_gives_no_reserve_while_it_changes_configuration():
    units = [staged(offers={"iru": Offer(50, 0)}), replace(BACKSTOP, offers={"iru": Offer(50, 2)})]
    assert Cleared(needing(case(BUS, units, {0: [60, 200, 200]}), "iru", {0: 10})).mw("MSG", "iru") == [10, 0, 10]


def battery(initial=50, **more):
    attenuation = more.pop("attenuation", {})
    bid = Mode(-100, 100, np.array([-100.0, 0, 100]), np.array([0.0, 0.0]))
    return Unit("BATTERY", 0, (bid,), "storage", storage=Storage(0, 100, initial, 0.8, attenuation), **more)


def test_storage_shifts_energy_at_its_efficiency():
    cleared = Cleared(case(BUS, [battery(20), generator("CHEAP", 0, 300, 10), BACKSTOP], {0: [100, 600]}))
    assert (cleared.mw("BATTERY"), cleared.dispatch.state_of_charge_mwh[0].tolist()) == (
        [-100, 100],
        pytest.approx([100, 0]),
    )


def test_full_storage_cannot_burn_energy_by_charging_and_discharging_at_once():
    assert Cleared(case(BUS, [battery(100), generator("WIND", 0, 300, -50)], {0: [0.0]})).mw("BATTERY") == 0


@proves(*dame(4331))
@pytest.mark.parametrize(("product", "initial", "most"), [("iru", 10, 20), ("ird", 92, 20)])
def test_storage_holds_charge_for_the_mean_of_this_hours_award_and_the_next(product, initial, most):
    unit = replace(
        battery(initial, offers={product: Offer(99, 0)}),
        modes=(Mode(-100, 100, np.array([-100.0, 0, 100]), np.array([-900.0, 900])),),
    )
    assert (
        Cleared(needing(case(BUS, [unit, BACKSTOP], {0: 50}), product, {0: 90}, surplus_price=5)).mw("BATTERY", product)
        == most
    )


@proves(*dame(4332))
@pytest.mark.parametrize(("product", "efficiency"), [("iru", 1), ("ird", 0.8)])
def test_the_envelope_limits_a_days_reserve(product, efficiency):
    unit = battery(50, offers={product: Offer(99, 0)}, attenuation={product: 0.85})
    unit = replace(unit, modes=(Mode(-100, 100, np.array([-100.0, 0, 100]), np.array([-900.0, 900])),))
    cleared = Cleared(
        needing(case(BUS, [unit, BACKSTOP], {0: [50] * 6}), product, {0: [0, 20, 20, 20, 20, 20]}, surplus_price=5)
    )
    assert sum(cleared.mw("BATTERY", product)) == pytest.approx(50 / 0.85 / efficiency, abs=0.01)


@proves(*dame(4330))
def test_a_daily_energy_limit_counts_iru():
    hydro = generator("HYDRO", 0, 100, 0, energy_limits=(-np.inf, 120), offers={"iru": (99, 0)})
    cleared = Cleared(needing(case(BUS, [hydro, BACKSTOP], {0: [300, 300]}), "iru", {0: 15}))
    assert (sum(cleared.mw("HYDRO")), cleared.prices("iru")) == (90, [[100, 100]])


@proves(*dame(4072, 4330))
@pytest.mark.parametrize(("limits", "expected"), [((-999, 0), [-80, 60]), ((-60, -60), [-80, 0]), ((70, 70), [0, 70])])
def test_pumped_hydro_pumps_at_one_level_within_a_signed_daily_minimum(limits, expected):
    pump = Mode(-80, -80, np.array([-80.0, -80]), np.zeros(1), "pumping", energy_weight=0.75)
    moves = dict.fromkeys([(OFF, 0), (0, OFF), (OFF, 1), (1, OFF), (0, 1), (1, 0)], 0.0)
    unit = Unit("PSH", 0, (mode(70, 1, 10), pump), committable=True, transitions=moves, energy_limits=limits)
    assert Cleared(case(BUS, [unit, generator("CHEAP", 0, 300, 10), BACKSTOP], {0: [100, 600]})).mw("PSH") == expected


@proves(*dame(4280))
def test_a_better_service_stands_in_for_a_lesser_and_a_sub_region_pays_more():
    units = [
        generator("FAR", 0, 500, 10, rate=3, offers={"reg_up": (99, 2), "spin": (99, 5)}),
        generator("NEAR", 1, 500, 50, offers={"spin": (99, 8), "non_spin": (99, 7)}),
    ]
    regions = (
        Region("ALL", np.array([True, True]), {"reg_up": 5, "spin": 15, "non_spin": 5}),
        Region("POCKET", np.array([False, True]), {"spin": 4}),
    )
    cleared = Cleared(case(system((0, 1, 999)), units, {1: 100}, regions=regions))
    assert (cleared.mw("FAR", "reg_up"), cleared.mw("NEAR", "spin")) == (21, 4)
    assert cleared.solution.region_prices["spin"][:, 0] == pytest.approx([2, 8])
    regions = (Region("ALL", np.array([True, True]), {"spin": 200}),)
    short = Cleared(case(system((0, 1, 999)), units, {1: 100}, regions=regions))
    assert (short.relaxed(), short.unit_price("FAR", "spin")) == (
        {("spin_requirement_short", "ALL"): 200 - 30 - 99},
        500,
    )


def test_demand_clears_down_its_curve_and_can_set_the_price():
    cleared = Cleared(case(BUS, [generator("G", 0, 100, 20), consumer("LOAD", 0, 150, 45, firm_mw=60)], {0: 0}))
    assert (cleared.mw("LOAD"), cleared.prices()) == (-100, [45])


def test_a_time_limit_gives_the_best_solution_and_its_gap():
    hard = block_loaded(time_limit_seconds=1e-9)
    hurried = Cleared(hard).solution
    better = clear(replace(hard, rules=replace(hard.rules, gap=0.05, time_limit_seconds=600)), markets.IFM)
    assert hurried.timed_out and not better.timed_out
    assert hurried.gap > 0
    assert hurried.objective - hurried.gap * hurried.objective <= better.objective
    # The search's first solution costs five times as much.
    assert hurried.objective < 1.2 * better.objective


def test_a_configuration_has_its_own_minimum_down_time():
    def output(minutes):
        unit = staged(initial=State(1, 200))
        unit = replace(unit, modes=(unit.modes[0], replace(unit.modes[1], min_up_minutes=0, min_down_minutes=minutes)))
        return Cleared(case(BUS, [unit, BACKSTOP], {0: [90, 240, 240]})).mw("MSG")

    assert (output(60), output(120)) == ([90, 240, 240], [90, 100, 240])


def test_demand_that_must_be_committed_buys_nothing_while_it_is_off():
    def bought(start):
        load = replace(consumer("PUMPS", 0, 50, 120), committable=True, transitions={(OFF, 0): start}, initial=WAS_OFF)
        cleared = Cleared(case(BUS, [load, BACKSTOP], {0: [10]}))
        return cleared.mw("PUMPS"), cleared.prices()

    assert (bought(999), bought(1001)) == ((-50, [100]), (0, [100]))
