"""Runs in sequence: what each may move, what it knows, and contingencies."""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.market import markets
from solvers.market.case import OFF, Offer, Region
from solvers.real_time.cases import FMM, RTD
from solvers.real_time.forecasts import LOOK_BACK
from tests.support import frpdy, proves
from tests.support.cases import Cleared, generator
from tests.support.days import binding, binding_prices, built, cold_start, roll, three_baas


def net_export(run, baa, scenario="base"):
    return round(np.array([[1, 0], [-1, 1], [0, -1]])[baa] @ run.dispatch.transfers_mw[scenario][:, 0], 3)


def test_an_hour_is_one_stuc_four_fmm_and_twelve_rtd_runs_that_follow_demand():
    runs = roll(three_baas(rising=5))
    assert {name: [run.case.intervals for run in found.values()] for name, found in runs.items()} == {
        "stuc": [20],
        "fmm": [5, 4, 7, 6],
        "rtd": [13] * 12,
    }
    assert binding(runs["rtd"], "G0") == [400 + 5 * step - 60 - 50 for step in range(12)]
    assert [run.case.units[0].initial.output_mw for run in list(runs["rtd"].values())[1:3]] == pytest.approx([290, 295])


def test_a_run_cannot_see_later_forecasts():
    calm, surprised = three_baas(), three_baas()
    for run, first in (("rtd_binding", 7), ("rtd_advisory", 8), ("fmm_binding", 9), ("fmm_advisory", 12)):
        surprised.forecasts.runs[run][0, LOOK_BACK + first :] += 60
    before, after = roll(calm), roll(surprised)
    for name, runs in before.items():
        same = [np.allclose(run.dispatch.energy_mw, after[name][step].dispatch.energy_mw) for step, run in runs.items()]
        assert same == [step < 7 for step in runs]


@proves(*frpdy(80, 81))
@pytest.mark.parametrize(("direction", "baa", "sign"), [(Direction.UP, 0, -1), (Direction.DOWN, 1, 1)])
@pytest.mark.parametrize(("base", "last", "allowed"), [(10, 0, 10), (10, 30, 30)])
def test_a_failed_baa_may_lean_no_more_than_it_planned_or_last_did(direction, baa, sign, base, last, allowed):
    # A0 would import 50 MW, and A1 export 100.
    day = three_baas()
    day.base_transfers_mw[0] = -base
    carried = replace(cold_start(day), transfers_mw=np.array([-last, 0.0]))
    assert net_export(Cleared(built(day, FMM, 2, [baa], [direction], carried), markets.FMM), baa) == sign * allowed
    [other] = set(Direction) - {direction}
    assert abs(net_export(Cleared(built(day, FMM, 2, [baa], [other], carried), markets.FMM), baa)) >= 50


def test_base_transfers_are_fixed_and_static_ones_move_only_in_the_fmm():
    day = three_baas(transfer_types=["base", "static"])
    day.base_transfers_mw[0] = 15
    day.forecasts.runs["fmm_binding"][2] = 90  # The FMM expects A2 to need only 30 MW beyond its wind.
    runs = roll(day)
    for run in runs["rtd"].values():
        assert run.dispatch.transfers_mw["base"][:, 0] == pytest.approx(
            [15, runs["fmm"][0].dispatch.transfers_mw["base"][1, 0]]
        )
    assert 0 < runs["fmm"][0].dispatch.transfers_mw["base"][1, 0] <= 30.001


@proves(*frpdy(105, 106, 107, 108), "2018EIM-BRQ0020", "2018EIM-BRQ0021", "2018EIM-BRQ0023")
def test_a_baa_in_contingency_buys_no_ramp_and_keeps_its_advisory_transfer():
    day = three_baas()
    day.in_contingency[0, 2:6] = True  # The runs for steps 4 to 7 start during it.
    day.forecasts.runs["rtd_binding"][0, LOOK_BACK + 5 :] = 90  # It would now import only 30 MW, at most.
    day.forecasts.runs["rtd_advisory"][0, LOOK_BACK + 6 :] = 90
    day = replace(day, hourly=replace(day.hourly, units=(generator("G0", 0, 1000, 40), *day.hourly.units[1:])))
    runs = roll(day)["rtd"]
    for step in range(4, 8):
        run = runs[step]
        for need, total in zip(
            run.case.uncertainty.values(), (24, 18), strict=True
        ):  # The model of A1 and A2 together.
            assert (need.distributed_mw[:2].sum(), need.distributed_mw[:, 1].sum()) == pytest.approx((0, total))
            awards = run.dispatch.awards[need.product][:, 1]
            assert (awards[run.case.unit_baa == 0].sum(), awards.sum()) == pytest.approx((0, total), abs=1e-4)
        assert net_export(run, 0) == -50
    assert net_export(runs[8], 0) > -50
    assert runs[8].case.uncertainty[Direction.UP].distributed_mw[:, 1].sum() == pytest.approx(42)


def test_a_slow_start_waits_its_time_and_a_long_one_is_the_day_aheads():
    def first_output(minutes):
        day = three_baas(generator("CHEAP", 0, 100, 1, pmin=50, start=10, rate=5, min_up_minutes=60))
        day.start_up_minutes[-1] = minutes
        runs = roll(day)["rtd"]
        assert not any(run.relaxed() for run in runs.values())
        return next((step for step, mw in enumerate(binding(runs, "CHEAP")) if mw), None)

    # STUC runs 37.5 minutes before the hour, so a start of 60 minutes is over at 00:22:30.
    assert [first_output(minutes) for minutes in (10, 37.5, 38, 60, 200)] == [0, 0, 3, 6, None]


def test_a_day_ahead_commitment_stays_and_the_unit_then_ramps_down_before_it_stops():
    day = three_baas(generator("DEAR", 0, 200, 39, pmin=20, start=0, no_load=9000, rate=4))
    day.base_mode[-1, 0], day.start_up_minutes[-1] = 0, 60
    runs = roll(day, 2)["rtd"]
    output = np.array(binding(runs, "DEAR"))
    assert (output[:12] >= 20).all()
    assert output[-1] == 0
    assert not any(run.relaxed() for run in runs.values())


@proves(*frpdy(87))
def test_an_offline_unit_holds_ramp_only_if_it_starts_within_five_minutes():
    def award(minutes):
        day = three_baas(generator("PEAK", 0, 100, 500, pmin=10, start=9000, no_load=9000, rate=4), rate=0.2)
        day.start_up_minutes[-1] = minutes
        case = built(day, RTD, 2, [0])
        run = Cleared(
            replace(case, units=(*case.units[:3], *(replace(u, offers={}) for u in case.units[3:-1]), case.units[-1])),
            markets.FMM,
        )
        assert run.dispatch.mode[-1, 0] == OFF
        return run.mw("PEAK", "fru")[1]

    assert [award(2), award(6)] == [10 + 3 * 4, 0]


def test_rtd_keeps_the_fmms_ancillary_services_and_fifteen_minute_schedules():
    day = three_baas(
        generator("SPIN", 0, 100, 1, offers={"spin": Offer(100, 1)}), generator("TIE", 0, 50, 35), rising=5
    )
    day.dispatch_minutes[-1] = 15
    day = replace(day, hourly=replace(day.hourly, regions=(Region("ALL", np.ones(5, bool), {"spin": 30.0}),)))
    day.forecasts.runs["rtd_binding"][0] = 200  # RTD would rather have less of TIE.
    runs = roll(day)["rtd"]
    assert set(binding(runs, "SPIN", "spin")) == {30}
    assert (set(binding(runs, "TIE")), {run.mw("TIE", "fru")[1] for run in runs.values()}) == ({50}, {0})


@proves(*frpdy(78, 79))
def test_the_fmm_and_rtd_mitigate_and_stuc_does_not():
    day = three_baas(settings={"real_time": {"stuc_intervals": 8}})
    network = day.hourly.system
    monitored = replace(network.monitored, normal_mw=np.array([9999.0, 9999, 9999, 20]))
    network = replace(network, grid=replace(network.grid, reference=np.eye(5)[0]), monitored=monitored)
    local = generator("G4", 4, 1000, 300, default_bids={"energy": 45.0})
    units = (*day.hourly.units[:2], local, *day.hourly.units[3:])
    runs = roll(replace(day, hourly=replace(day.hourly, system=network, units=units)))
    prices = {name: set(binding_prices(found, 4)) for name, found in runs.items()}
    assert prices == {"stuc": {300}, "fmm": {45}, "rtd": {45}}
