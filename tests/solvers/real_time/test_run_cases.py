"""What each kind of resource may do in one real-time run, read off the run's case."""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.market import markets
from solvers.market.case import OFF, Mode, Offer, Region, State
from solvers.market.clearing import clear
from solvers.market.runs import Run
from solvers.real_time import commitments
from solvers.real_time.cases import FMM, RTD, STUC, CaseBuilder
from solvers.real_time.forecasts import LOOK_BACK, Forecasts
from solvers.real_time.overrides import Overrides
from solvers.real_time.state import advanced
from tests.support.cases import Cleared, generator, mode, store, with_limits
from tests.support.days import HOURS, built, cold_start, one_baa, roll, three_baas

GAS = generator("GAS", 0, 900, 70)


def case_at(day, market, step=0, intervals=4, carried=None, fmm=None):
    passed = {direction: np.ones((len(day.members), intervals), bool) for direction in Direction}
    steps = step + market.length * np.arange(intervals)
    return CaseBuilder(day, market, steps, carried or cold_start(day, step // 12), passed, fmm).build()[0]


def under_the_fmm(day, step=0):
    fmm = case_at(day, FMM, step - step % 3, 5)
    return case_at(day, RTD, step, 6, fmm=Run("fmm", fmm, clear(fmm, markets.FMM)))


@pytest.mark.parametrize(
    ("market", "minutes", "regulation", "ramp"), [(RTD, 5, 0.5, 1), (FMM, 15, 1, 3), (STUC, 15, 1, 3)]
)
def test_each_markets_shares_of_ramp_and_charge(market, minutes, regulation, ramp):
    """Deliverability 6.4.13 and 6.4.14."""
    rules = case_at(one_baa([GAS], 100), market).rules
    assert rules.minutes == minutes
    assert rules.ramp_shares == {"reg_up": regulation, "reg_down": regulation, "fru": ramp, "frd": ramp}
    held = {"reg_up": 15, "reg_down": 15, "spin": 30, "non_spin": 30, "fru": minutes, "frd": minutes}
    assert {product: 60 * hours for product, hours in rules.sustain_hours.items()} == pytest.approx(held)


def test_a_run_may_use_the_plan_so_far_and_its_share_of_what_the_plan_leaves():
    # The plan is 20 MW for six hours, and the limits leave 60 MWh less and 180 more. By 02:00, 25 MWh have been used.
    day = one_baa(
        [generator("HYDRO", 0, 100, 5, energy_limits=(60, 300)), GAS], 100, base_mw=np.full((2, 4 * HOURS), 20.0)
    )
    carried = replace(cold_start(day), used_mwh=np.array([25.0, 0]))
    assert case_at(day, FMM, 12, 4, carried).units[0].energy_limits == pytest.approx((40 - 25 - 20, 40 - 25 + 60))
    assert case_at(day, RTD, 12, 12, replace(carried, used_mwh=np.array([200.0, 0]))).units[0].energy_limits[1] == 0
    late = case_at(day, FMM, 69, 4, carried).units[0].energy_limits  # 45 minutes past the day's end.
    assert late == pytest.approx((135 - 25 - 60 * 81 / 72, 135 - 25 + 180 * 81 / 72))


def test_pumping_counts_at_its_efficiency_in_the_plan_and_in_what_is_used():
    pump = Mode(-80, -80, np.array([-80.0, -80]), np.zeros(1), "pumping", energy_weight=0.75)
    moves = dict.fromkeys([(OFF, 0), (0, OFF), (OFF, 1), (1, OFF)], 0.0)
    psh = replace(
        generator("PSH", 0, 70, 1, start=0),
        modes=(mode(70, 1, 10), pump),
        transitions=moves,
        energy_limits=(-360, -360),
    )
    day = one_baa(
        [psh, GAS], 100, base_mw=np.full((2, 4 * HOURS), -80.0), base_mode=np.array([[1] * HOURS, [0] * HOURS])
    )
    assert case_at(day, FMM).units[0].energy_limits == pytest.approx((-60, -60))
    carried = cold_start(day)
    carried.used_mwh[:] = 999  # Yesterday's.
    roll(day, 1, carried)
    assert carried.used_mwh == pytest.approx([-60, 180])


def test_a_dispatch_moves_the_clocks_on_and_a_change_of_mode_resets_them():
    day = one_baa([GAS] * 4, 100)
    carried = replace(cold_start(day), mode=np.array([0, 0, OFF, OFF]), output_mw=np.array([1.0, 1, 0, np.nan]))
    carried.minutes_on_or_off[:3], carried.minutes_in_mode[:3] = 30, 20
    dispatch = replace(
        Cleared(case_at(day, RTD), markets.RTD).dispatch, mode=np.array([[0, 1], [1, 0], [0, OFF], [0, 0]])
    )
    carried.dispatched(dispatch, np.ones(4))
    assert (carried.minutes_on_or_off.tolist(), carried.minutes_in_mode.tolist()) == (
        [35, 35, 5, np.inf],
        [25, 5, 5, np.inf],
    )
    assert carried.state(1) == State(1, dispatch.energy_mw[1, 0], 35, 5)
    assert advanced(np.array([[1, 2, 3]])).tolist() == [[2, 3, 3]]


def with_series(unit, **runs):
    day = one_baa([unit, GAS], 100, forecast_units=np.array([0]))
    own = day.forecasts

    def longer(series, mw):
        return np.vstack([series, np.full(series.shape[1], mw)])

    given = {run: longer(series, runs.get(run, np.nan)) for run, series in own.runs.items()}
    return replace(day, forecasts=Forecasts(longer(own.shape, np.nan), given, np.full(4, np.inf), np.arange(4) > 0))


@pytest.mark.parametrize(
    ("unit", "limit", "expected"),
    [
        (generator("W", 0, 99, 0, kind="wind"), 40, (0, 40, True)),
        (generator("W", 0, 99, 0, pmin=5, kind="solar"), 40, (40, 40, True)),
        (generator("G", 0, 99, 9, pmin=30, start=0), 120, (30, 99, True)),
        (generator("G", 0, 99, 9, pmin=30, start=0), 30, (30, 30, True)),
        (generator("G", 0, 99, 9, pmin=30, start=0), 29, (0, 0, False)),
        (generator("G", 0, 99, 9, pmin=30), 29, (29, 29, False)),
    ],
)
def test_an_intraday_forecast_or_derate_sets_the_limits(unit, limit, expected):
    own = case_at(with_series(unit, rtd_binding=limit), RTD).units[0].modes[0]
    assert (own.lower_mw[0], own.upper_mw[0], np.ravel(own.available)[0]) == expected


def test_who_follows_a_schedule():
    silent = replace(generator("SILENT", 0, 99, 0), modes=(Mode(0, 99, np.zeros((HOURS, 2)), np.zeros(1)),))
    silent.modes[0].breaks[1] = [0, 99]  # It bids in the second hour only.
    units = [generator("HOURLY", 0, 99, 5, rate=0.1), silent, generator("UNPLANNED", 0, 99, 5), GAS]
    base = np.array([[30.0], [20], [np.nan], [50]]) * np.ones(4 * HOURS)
    base[0, 4:] = 60
    day = one_baa(units, 200, fru=5, base_mw=base, dispatch_minutes=np.array([60, 5, 60, 5]))
    case = case_at(day, FMM, 6)
    assert Cleared(case, markets.FMM).energy() == [[30, 30, 60, 60], [20, 20, 99, 99], [0] * 4, [150, 150, 41, 41]]
    assert [set(unit.offers) for unit in case.units] == [set(), {"fru", "frd"}, set(), {"fru", "frd"}]


def test_rtd_takes_a_slower_units_override_as_the_fmm_cut_it():
    units = [generator("FIFTEEN", 0, 50, 5), generator("FIVE", 0, 50, 5), GAS]
    fixed = np.full((3, 4 * HOURS), np.nan)
    fixed[:2, 0] = 10
    day = one_baa(units, 200, dispatch_minutes=np.array([15, 5, 5]), overrides=Overrides(schedule_mw=fixed))
    assert Cleared(under_the_fmm(day), markets.RTD).energy()[:2] == [[10] * 3 + [50] * 3] * 2
    fixed[0, 0] = 300
    day = replace(day, hourly=replace(day.hourly, units=(generator("FIFTEEN", 0, 400, 5), *units[1:])))
    fixed[1, 0] = 0
    assert under_the_fmm(day).units[0].modes[0].breaks[0] == pytest.approx([200, 200])


def test_only_five_minute_resources_of_a_member_hold_ramp_and_up_to_their_whole_bid():
    units = [
        store("STORE", 0, 20, 99, 50),
        generator("RDRR", 0, 9, 950, kind="reliability_demand_response"),
        generator("G", 0, 99, 5, pmin=30),
    ]
    day = one_baa(units, 50, fru=5)
    offers = [{product: offer.mw for product, offer in unit.offers.items()} for unit in case_at(day, RTD).units]
    assert offers == [{"fru": 40, "frd": 40}, {}, {"fru": 99, "frd": 99}]
    assert not any(unit.offers for unit in case_at(replace(day, members=np.zeros(1, bool)), RTD).units)
    assert case_at(one_baa(units, 50, fru=5, settings={"flexible_ramp": False}), RTD).uncertainty == {}


def test_rtd_holds_the_fmms_services_interval_by_interval_and_its_mitigated_bids():
    day = one_baa([generator("G", 0, 900, 70, offers={"spin": Offer(99, 3, 7)})], 100)
    needs = (Region("R", np.ones(1, bool), {"spin": np.array([10.0, 25, 0, 0, 0, 0])}),)
    day = replace(day, hourly=replace(day.hourly, regions=needs))
    fmm = case_at(day, FMM, 9, 5)
    lowered = replace(
        fmm.units[0], modes=(replace(fmm.units[0].modes[0], prices=np.array([[40.0], [41], [42], [43], [44]])),)
    )
    case = case_at(day, RTD, 10, 6, fmm=Run("fmm", replace(fmm, units=(lowered,)), clear(fmm, markets.FMM)))
    spin = case.units[0].offers["spin"]
    assert (spin.mw, spin.held_mw) == (pytest.approx([10, 10, 25, 25, 25, 25]),) * 2
    assert (spin.price, spin.offline_mw, case.regions) == (0, 7, ())
    assert case.units[0].modes[0].prices.ravel().tolist() == [40, 40, 41, 41, 41, 42]


def test_storage_starts_from_the_charge_that_was_carried_within_its_limits():
    day = one_baa([store("STORE", 0, 20, 99, 50), GAS], 100)
    found = [
        case_at(day, RTD, carried=replace(cold_start(day), charge_mwh=np.array([mwh, 0]))).units[0].storage.initial_mwh
        for mwh in (-1.0, 7.0, 120.0)
    ]
    assert found == [0, 7, 99]


def opened(market, start_up, base, state=None, plan=OFF, **more):
    """In which of eight quarter hours the unit may run, and in which it must."""
    unit = generator("G", 0, 100, 30, **{"pmin": 20, "start": 0} | more)
    day = one_baa([unit, GAS], 100, start_up_minutes=start_up, base_mode=np.array([base, [0] * HOURS]))
    carried = cold_start(day)
    carried.mode[0], carried.output_mw[0], carried.plan[0] = *(state or (OFF, 0)), plan
    found = case_at(day, market, 0, 8, carried).units[0]
    flags = found.modes[0].available, np.logical_or(found.must_run, found.modes[0].required)
    return tuple("".join("x" if flag else "." for flag in np.broadcast_to(row, 8)) for row in flags)


NEVER, LATER = [OFF] * HOURS, [OFF, 0, *[OFF] * (HOURS - 2)]


def test_which_starts_each_market_may_make():
    assert opened(FMM, 15, NEVER) == ("xxxxxxxx", "........")
    assert opened(FMM, 15, LATER) == ("xxxxxxxx", "....xxxx")
    assert opened(FMM, 16, NEVER, plan=[OFF] * 3 + [0] * 5) == ("...xxxxx", "...xxxxx")
    # STUC runs 37.5 minutes before its first interval, which leaves 45 of these 82.5, and 37.5 of 75.
    assert opened(STUC, 82.5, NEVER) == ("...xxxxx", "........")
    assert opened(STUC, 82.5, NEVER, plan=[OFF] + [0] * 7) == (".xxxxxxx", ".xx.....")  # That start is under way.
    assert opened(STUC, 75, NEVER, min_up_minutes=180) == ("...xxxxx", "........")
    assert opened(STUC, 76, NEVER, min_up_minutes=180, plan=0) == ("........", "........")
    assert opened(STUC, 76, LATER, min_up_minutes=180) == ("....xxxx", "....xxxx")


def test_which_stops_each_market_may_make():
    assert opened(STUC, 300, NEVER, (0, 20), plan=0) == ("xxxxxxxx", "........")
    assert opened(STUC, 60, NEVER, (0, 50), rate=1) == ("xxxxxxxx", "xx......")
    assert opened(FMM, 60, NEVER, (0, 50), rate=1) == ("xx......", "xx......")
    # It stays on if a stop would leave it resting when its next day-ahead commitment begins.
    in_three_hours = [OFF] * 3 + [0] * 3
    assert opened(STUC, 60, in_three_hours, (0, 20), min_down_minutes=121)[1] == "xxxxxxxx"
    assert opened(STUC, 60, in_three_hours, (0, 20), min_down_minutes=120)[1] == "........"
    assert opened(STUC, 60, in_three_hours, min_down_minutes=121)[1] == "........"


def test_a_unit_with_no_priced_bid_follows_its_plan_unless_it_must_run():
    assert commitments.following(with_limits(generator("G", 0, 9, 1, start=0), upper=[9, 0]), np.array([0, 0])).modes[
        0
    ].required.tolist() == [True, False]
    for must_run, expected in ((False, [False] * 4 + [True] * 4), (True, [True] * 8)):
        unit = generator("G", 0, 100, 0, start=0, must_run=must_run, pmin=100)
        day = one_baa([unit, GAS], 100, base_mode=np.array([LATER, [0] * HOURS]))
        assert case_at(day, FMM, 0, 8).units[0].modes[0].required.tolist() == expected


def test_a_baa_outside_the_area_is_not_held_by_a_failed_test():
    day = three_baas(members=np.array([True, True, False]))
    least, most = built(day, FMM, 2, [0, 2]).net_transfer_limits
    assert (least[:, 0].tolist(), most[:, 0].tolist()) == ([0, -np.inf, -np.inf], [0, np.inf, np.inf])


def test_a_baa_in_contingency_follows_each_advisory_transfer_in_turn():
    day = three_baas()
    day.in_contingency[2] = True
    carried = replace(cold_start(day), advisory_transfers_mw=np.outer([0, 1.0], np.arange(13)))
    assert built(day, RTD, 3, carried=carried).net_transfer_limits[0][2].tolist() == [0, -1, -2]
    assert built(day, FMM, 6, carried=carried).net_transfer_limits[1][2].tolist() == [0, -3, -6, -9, -12, -12]


def test_past_either_end_of_the_day_the_nearest_plans_hold():
    day, steps = one_baa([GAS], 100), np.array([-1, 0, 11, 12, 71, 72, 99])
    assert (day.hours(steps).tolist(), day.quarters(steps).tolist()) == (
        [0, 0, 0, 1, 5, 5, 5],
        [0, 0, 3, 4, 23, 23, 23],
    )


def test_past_its_own_forecasts_a_run_moves_the_day_ahead_shape_by_the_last_error():
    steps = np.arange(-LOOK_BACK, 24)
    # Demand is planned to rise 10 MW a step; solar to fall from 100 by 25 a step; the third series has no plan.
    shape = np.array([500 + 10.0 * steps, np.maximum(100 - 25.0 * steps, 0), steps * np.nan])
    runs = {"rtd_binding": np.full(shape.shape, np.nan), "rtd_advisory": np.full(shape.shape, np.nan)}
    runs["rtd_binding"][:, LOOK_BACK - 1] = [480, 150, 7]
    forecasts = Forecasts(shape, runs, np.array([np.inf, 115, np.inf]), np.array([False, True, False]))
    ahead, both = np.arange(5), ("rtd_binding", "rtd_advisory")
    assert forecasts.horizon(ahead, 1, both) == pytest.approx(
        np.array([[490, 500, 510, 520, 530], [115, 90, 60, 30, 0], [7] * 5])
    )
    runs["rtd_binding"][0, LOOK_BACK], runs["rtd_advisory"][:2, LOOK_BACK + 1] = 505, [530, 60]
    assert forecasts.horizon(ahead, 1, both)[:2] == pytest.approx(
        np.array([[505, 530, 540, 550, 560], [115, 60, 40, 20, 0]])
    )
    assert forecasts.as_of(0, np.array([0, 3]), 3)[0] == pytest.approx([500, 530])


@pytest.mark.parametrize(
    ("start_up", "ramp", "reach"), [(5, ((np.inf, 4),), 10), (2, ((12, 1), (99, 4)), 16), (5.5, ((np.inf, 4),), 0)]
)
def test_offline_ramp_is_what_a_start_reaches_in_five_minutes(start_up, ramp, reach):
    day = one_baa([generator("G", 0, 99, 9, pmin=10, start=0, ramp=ramp), GAS], 100, fru=5, start_up_minutes=start_up)
    offers = [
        (unit.offers["fru"].offline_mw, unit.offers["fru"].price, unit.offers["frd"].price)
        for unit in case_at(day, RTD).units
    ]
    assert offers == [(reach, 0, 0), (0, 0, 0)]


def test_sufficiency_results_hold_for_the_runs_first_two_clock_hours():
    day = three_baas()
    passed = {direction: np.zeros((3, 9), bool) for direction in Direction}
    case = CaseBuilder(day, STUC, 21 + 3 * np.arange(9), cold_start(day, 1), passed, None).build()[0]
    assert case.uncertainty[Direction.UP].pooled[0].tolist() == [False] * 5 + [True] * 4
    assert np.isfinite(case.net_transfer_limits[0][0]).tolist() == [True] * 5 + [False] * 4


def test_a_multi_stage_generators_minimum_load_counts_from_each_hours_reference():
    stages = (mode(50, 30, 20, min_load_cost=900.0), mode(100, 30, 60, min_load_cost=2000.0))
    day = one_baa(
        [replace(generator("MSG", 0, 100, 30, start=0), modes=stages), generator("ONE", 0, 99, 9, no_load=50, start=0)],
        100,
    )
    day.reference_cost[:, 1] = 900
    msg, simple = case_at(day, FMM, 9, 2).units
    assert ([stage.min_load_cost.tolist() for stage in msg.modes], simple.modes[0].min_load_cost) == (
        [[900, 0], [2000, 1100]],
        50,
    )


def test_a_limit_on_one_side_is_shared_out_too_and_a_pump_may_owe_energy():
    day = one_baa([generator("HYDRO", 0, 100, 5, energy_limits=(-np.inf, 300)), GAS], 100)
    assert case_at(day, FMM).units[0].energy_limits == (-np.inf, 50)
    pump = Mode(-2, -2, np.array([-2.0, -2]), np.zeros(1), "pumping", energy_weight=0.5)
    psh = replace(generator("PSH", 0, 70, 1, start=0), modes=(mode(70, 1, 10), pump), energy_limits=(-np.inf, 0))
    day = one_baa([psh, GAS], 100, base_mw=np.array([[-2.0] * 12 + [1.0] * 12, [0] * 24]))
    owed = [
        case_at(day, FMM, carried=replace(cold_start(day), used_mwh=np.array([mwh, 0]))).units[0].energy_limits[1]
        for mwh in (9.0, 99.0)
    ]
    assert owed == pytest.approx([-1 - 9, -2 * 24])


def test_the_energy_used_starts_again_only_at_midnight():
    day = one_baa([GAS], 100)
    carried = cold_start(day)
    roll(day, 2, carried)
    assert carried.used_mwh == pytest.approx([200])


def test_an_offline_unit_holds_no_ramp_in_an_hour_with_no_bid():
    unit = generator("G", 0, 99, 9, pmin=10, start=0)
    unit = replace(unit, modes=(replace(unit.modes[0], available=np.arange(HOURS) > 0),))
    assert case_at(one_baa([unit, GAS], 100, fru=5), FMM, 6).units[0].offers["fru"].mw.tolist() == [0, 0, 99, 99]
