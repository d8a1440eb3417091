"""Overrides hold in HASP, STUC, FMM and RTD, in their own intervals only. Each is for 00:15 to 00:45."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.audit.market import audit
from solvers.network.system import Intertie
from solvers.real_time.cases import FMM
from solvers.real_time.overrides import Overrides
from solvers.real_time.rolling import RealTime
from solvers.real_time.sufficiency import sufficiency_test
from tests.support import proves
from tests.support.cases import generator
from tests.support.days import built, cold_start, three_baas

ENERGY_ONLY = {"real_time": {"flexible_ramp": False, "mitigation": False, "stuc_intervals": 8}}


def given(rows, row, mw, quarters=slice(1, 3)):
    found = np.full((rows, 56), np.nan)
    found[row, quarters] = mw
    return found


def with_import(overrides):
    """Up to 80 MW at $10 into A0, where energy costs $40, over a tie that takes 60."""
    day = three_baas(replace(generator("IMPORT", 0, 80, 10, kind="import"), intertie=0), rate=999, settings=ENERGY_ONLY)
    system = replace(day.hourly.system, interties=(Intertie("TIE", 0, 60, 60),))
    return replace(day, hourly=replace(day.hourly, system=system), overrides=overrides)


def first_runs(day):
    """HASP, STUC, the first FMM and the first RTD: the override is in the horizon of each, and binding in none."""
    runs = RealTime(day).hour(0, cold_start(day))
    return [next(runs).run for _ in range(4)]


def transfer(run):
    return run.solution.dispatch.transfers_mw["base"][0]


def output(name):
    return lambda run: run.solution.dispatch.energy_mw[run.case.unit_index[name]]


# A1's $20 unit fills T01 towards A0, whose unit costs $40: -50 MW. Branch 1 joins those two BAAs.
CASES = {
    "transfer limit": (Overrides(transfer_lower_mw=given(2, 0, -20)), transfer, -50, -20),
    "a raised transfer limit": (Overrides(transfer_lower_mw=given(2, 0, -70)), transfer, -50, -70),
    "a least share": (Overrides(transfer_lower_mw=given(2, 0, 15)), transfer, -50, 15),
    "a most share": (
        Overrides(transfer_upper_mw=given(2, 1, 5)),
        lambda run: run.solution.dispatch.transfers_mw["base"][1],
        50,
        5,
    ),
    "flowgate": (Overrides(flow_mw=given(4, 1, 30)), transfer, -50, -30),
    "intertie": (Overrides(intertie_mw={"import": given(1, 0, 25)}), output("IMPORT"), 60, 25),
    "interchange": (Overrides(schedule_mw=given(9, 8, 35)), output("IMPORT"), 60, 35),
    "forecast": (Overrides(forecast_mw=given(9, 7, 12)), output("wind4"), 60, 12),
}


def expected(run, usual, overridden):
    minutes = run.case.rules.minutes * np.arange(run.case.intervals)
    return np.where((minutes >= 15) & (minutes < 45), overridden, usual)


@proves("2018EIM-BRQ0050", "2018EIM-BRQ0053", "2018EIM-BRQ0054")
@pytest.mark.parametrize("name", CASES)
def test_every_run_obeys_an_override_in_its_intervals_only(name):
    overrides, read, usual, overridden = CASES[name]
    runs = first_runs(with_import(overrides))
    assert [run.name for run in runs] == ["hasp", "stuc", "fmm", "rtd"]
    for run in runs:
        assert read(run) == pytest.approx(expected(run, usual, overridden), abs=1e-3), run.name


@pytest.mark.parametrize(
    ("overrides", "mw"),
    [(Overrides(transfer_schedule_mw=given(2, 0, 40)), 40), (Overrides(transfer_upper_mw=given(2, 0, 5)), 5)],
)
def test_a_base_transfer_follows_an_overridden_schedule_and_is_cut_to_an_overridden_limit(overrides, mw):
    day = replace(with_import(overrides), transfer_types=["base", "dynamic"])
    day.base_transfers_mw[0] = 15
    for run in first_runs(day):
        assert transfer(run) == pytest.approx(expected(run, 15, mw))


@pytest.mark.parametrize(
    ("name", "check", "excess"),
    [("flowgate", "flows_base", 20), ("intertie", "interties", 35), ("transfer limit", "transfers", 30)],
)
def test_the_audit_catches_a_dispatch_that_ignores_an_override(name, check, excess):
    unaware, aware = (first_runs(with_import(overrides))[2] for overrides in (Overrides(), CASES[name][0]))
    worst = [audit(run.case, unaware.solution.dispatch).worst[check] for run in (unaware, aware)]
    assert worst[0] == pytest.approx([0] * 5, abs=1e-4)
    assert worst[1] == pytest.approx([0, excess, excess, 0, 0], abs=1e-3)


def test_the_sufficiency_test_reads_overrides():
    def upward(overrides, **changes):
        return sufficiency_test(replace(with_import(overrides), **changes), 0, 40)[Direction.UP]

    usual = upward(Overrides())
    # A0's own requirement is 80 MW, and its share of the area's 40. Importing 50 leaves 30, so the 40 stands.
    assert usual.need_mw[0] == pytest.approx([40] * 4)
    assert upward(CASES["transfer limit"][0]).need_mw[0] == pytest.approx([40, 60, 60, 40])
    assert (upward(CASES["forecast"][0]).capability_mw - usual.capability_mw)[2] == pytest.approx([0, -48, -48, 0])
    assert (upward(CASES["interchange"][0]).capability_mw - usual.capability_mw)[0] == pytest.approx([0, -45, -45, 0])

    # Exporting 6 MW in the last quarter before 01:00 is a credit.
    day = with_import(Overrides(transfer_schedule_mw=given(2, 0, 6, 3)))
    assert sufficiency_test(day, 1, 40)[Direction.UP].need_mw[0] == pytest.approx([34] * 4)


def test_an_overridden_forecast_moves_its_baas_total():
    day = with_import(CASES["forecast"][0])
    steps = np.arange(0, 12, 3)
    assert day.outlook(day.forecasts.planned(steps, 3), steps).by_baa["wind"][2] == pytest.approx([60, 12, 12, 60])


def test_an_override_holds_in_a_run_that_has_no_other_forecast():
    day = with_import(CASES["forecast"][0])
    for series in (day.forecasts.shape, *day.forecasts.runs.values()):
        series[-1] = np.nan
    for run in first_runs(day):
        assert output("wind4")(run) == pytest.approx(expected(run, 60, 12))


def test_an_emergency_limit_keeps_its_margin():
    day = with_import(Overrides(flow_mw=given(4, 1, 30)))
    system = day.hourly.system
    system = replace(system, monitored=replace(system.monitored, emergency_mw=system.monitored.normal_mw + 20))
    case = built(replace(day, hourly=replace(day.hourly, system=system)), FMM, 4)
    assert list(case.flow_limits(emergency=True)[1]) == [10019, 50, 50, 10019]


@pytest.mark.parametrize("seed", range(2))
def test_with_ramp_and_random_overrides_every_scenario_stays_within_them(seed):
    random = np.random.default_rng(seed)

    def some(rows, low, high):
        return np.where(random.random((rows, 56)) < 0.5, random.uniform(low, high, (rows, 56)), np.nan)

    lower, upper = some(2, -30, 0), some(2, 0, 30)
    flows = given(4, 1, random.uniform(10, 40, 56), slice(None))
    overrides = Overrides(transfer_lower_mw=lower, transfer_upper_mw=upper, flow_mw=flows)
    day = three_baas(overrides=overrides, settings={"real_time": {"stuc_intervals": 8}})
    for cleared in islice(RealTime(day).hour(0, cold_start(day)), 7):
        case, dispatch = cleared.run.case, cleared.run.solution.dispatch
        quarters = (5 * cleared.step + case.rules.minutes * np.arange(case.intervals)) // 15
        assert not audit(case, dispatch).failed()
        assert set(dispatch.transfers_mw) == {"base", "up", "down"}
        for mw in dispatch.transfers_mw.values():
            assert not (mw < lower[:, quarters] - 1e-4).any() and not (mw > upper[:, quarters] + 1e-4).any()
        assert (np.abs(dispatch.transfers_mw["base"][0]) <= flows[1, quarters] + 1e-4).all()
