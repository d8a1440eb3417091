"""What a run publishes: flexible ramp from its first advisory interval, and advisory results in the host's contingency."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from flexramp.tables.real_time import REAL_TIME_STATES
from flexramp.vocabulary.terms import Direction
from solvers.frames.real_time.states import record, restore
from solvers.frames.rows import Rows
from solvers.market import markets
from solvers.market.case import Offer, Transfer
from solvers.market.runs import with_mitigation
from solvers.network.system import Intertie
from solvers.real_time.binding import published, with_greenhouse_gas_inside
from solvers.real_time.forecasts import LOOK_BACK
from solvers.real_time.rolling import RealTime
from solvers.real_time.stranded import stranded_mw
from tests.support import frpdy, proves
from tests.support.cases import Cleared, case, generator, hand_case, needing, system
from tests.support.days import binding, binding_prices, cold_start, one_baa, roll, three_baas


@proves("FRPDY-BRQ111A", "FRPDY-BRQ111C")
def test_a_unit_held_for_the_next_ramp_is_paid_for_it():
    units = [generator("G1", 0, 500, 25, rate=100), generator("G2", 0, 500, 30, rate=10)]
    runs = roll(one_baa(units, lambda step: np.where(step >= 3, 580, 420), fru=10))["rtd"]
    assert (binding(runs, "G2")[:4], binding_prices(runs, 0)[:4]) == ([0, 0, 40, 80], [25, 25, 25, 30])
    assert (binding(runs, "G2", "fru")[2], binding_prices(runs, 0, "fru")[:4]) == (10, [0, 0, 5, 0])
    # $5 on its 40 MW of movement makes up the $5 that it loses on each of its 40 MW of energy.
    assert runs[2].mw("G2")[1] - runs[2].mw("G2")[0] == 40


def test_a_unit_held_down_for_the_next_ramp_is_paid_frd():
    units = [generator("G1", 0, 500, 25, rate=10), generator("G2", 0, 500, 30, rate=100)]
    runs = roll(one_baa(units, lambda step: np.where(step >= 3, 200, 420), frd=10))["rtd"]
    assert (binding(runs, "G1")[2], binding(runs, "G1", "frd")[2]) == (240, 10)
    assert (binding_prices(runs, 0)[2], binding_prices(runs, 0, "frd")[2]) == (30, 5)


def two_intervals(**changes):
    """The two-bus hand case in its second interval. The first has less load, and the line is just as full."""
    base = replace(hand_case("fru", minutes=5), demand_mw=np.array([[0, 0], [150.0, 180]]), **changes)
    return needing(base, "fru", {1: [0, 40]}, surplus_price=90)


def test_the_deployment_scenario_is_published_from_the_second_interval_and_the_base_case_from_the_first():
    first, _ = with_mitigation("rtd", two_intervals(), markets.RTD, ("energy",), 0.02)
    shown = published(first)
    assert {x[:3]: round(x.value, 3) for x in shown.solution.shadow_prices} == {
        ("balance", "A0", 0): 20,
        ("flow_base", "L0", 0): -30,
        ("flow_up", "L0", 0): -30,
    }
    for flows in (shown.solution.binding_flows, [found.binding for found in shown.assessments]):
        assert [(flow.limit.scenario, flow.interval) for flow in flows] == [("base", 0), ("up", 0)]
    assert [found.demand_mw for found in shown.assessments] == pytest.approx([50, 120])
    need = shown.case.uncertainty[Direction.UP]
    assert (need.distributed_mw[:, 0].tolist(), need.surplus_mw[0, 0].tolist()) == ([0, 40], [40])
    assert shown.solution.prices["fru"].total[:, 0] == pytest.approx([0, 30])
    assert shown.solution.prices["energy"].total[:, 0] == pytest.approx([20, 50])


def test_an_interties_limit_on_ramp_and_a_shortfall_are_published_from_the_second_interval():
    units = [generator("IMPORT", 0, 200, 20, offers={"fru": (25, 1)}, intertie=0), generator("G", 0, 500, 50)]
    base = case(system(interties=(Intertie("TIE", 0, 100, 100),)), units, {0: [300, 300, 300]})
    [run] = with_mitigation("rtd", needing(base, "fru", {0: [0, 30, 99]}), markets.RTD, (), 0)
    shown = published(run).solution
    assert {x.constraint: round(x.value) for x in shown.shadow_prices if x.element == "TIE"} == {
        "intertie_import": -30,
        "fru_intertie_import_deployed": -30,
    }
    assert [(*x[:3], round(x.value)) for x in shown.dispatch.relaxations] == [("fru_short", "Z0", 0, 5)]


def test_stranded_ramp_is_that_of_the_interval_asked_for():
    base = two_intervals()
    base = replace(base, uncertainty={Direction.UP: replace(base.uncertainty[Direction.UP], deployment_factor=None)})
    dispatch = replace(Cleared(base, markets.RTD).dispatch, awards={"fru": np.array([[0, 25.0], [0, 15], [0, 0]])})
    assert [stranded_mw(base, dispatch, Direction.UP, t) for t in (0, 1)] == pytest.approx([0, 25])


def test_ramp_behind_a_full_transfer_is_stranded():
    base = two_intervals(system=system((0, 1, 999), baas=[0, 1]), transfers=(Transfer("T", 0, 1, -100, 100),))
    base = needing(base, "fru", {1: [0, 40]}, surplus_price=90, factor=None, pooled=True)
    dispatch = replace(Cleared(base, markets.RTD).dispatch, awards={"fru": np.array([[0, 25.0], [0, 15], [0, 0]])})
    assert stranded_mw(base, dispatch, Direction.UP, 1) == pytest.approx(25)


def with_host_in_contingency(first, last):
    """For the RTD runs from step `first` to before `last`, which start 7.5 minutes earlier. Their demand is 20 MW more."""
    day = three_baas(settings={"network": {"host_baa": "A0"}, "real_time": {"stuc_intervals": 8}})
    day.in_contingency[0, first - 2 : last - 2] = True
    day.forecasts.runs["rtd_binding"][[0, 1], LOOK_BACK + first :] += 20
    return day


@proves(*frpdy(110, 111))
def test_the_hosts_contingency_leaves_the_others_their_advisory_dispatch_awards_and_prices():
    day = with_host_in_contingency(4, 7)
    day.supplied_ramp[Direction.UP][:] = [[10], [600], [10]]  # More than can be had, so that ramp has a price.
    runs = roll(day)["rtd"]
    assert binding(runs, "G0")[3:8] == [290, 310, 310, 310, 310]
    before = runs[3].solution
    for step in range(4, 7):
        run, ahead = runs[step], step - 3
        shown, others = run.published.solution, run.case.unit_baa > 0
        assert (run.case.unbalanced, [x for x in run.relaxed() if x[0] != "fru_short"]) == ((1, 2), [])
        assert shown.dispatch.energy_mw[others, 0] == pytest.approx(before.dispatch.energy_mw[others, ahead])
        assert shown.prices["energy"].total[2:5, 0] == pytest.approx(before.prices["energy"].total[2:5, ahead])
        assert shown.prices["energy"].total[0, 0] == pytest.approx(40)
        for product in ("fru", "frd"):
            assert shown.dispatch.awards[product][:, 0] == pytest.approx(
                before.dispatch.awards[product][:, ahead + 1] * others
            )
            assert shown.unit_prices[product][:, 0] == pytest.approx(before.unit_prices[product][:, ahead + 1] * others)
        assert shown.prices["fru"].total[2, 0] > 0
        assert run.published.case.uncertainty[Direction.UP].distributed_mw[:2, 0].sum() == 0
        assert run.case.demand_mw.sum(axis=0)[0] == pytest.approx(720)
        [bought] = run.procurements[Direction.UP]
        their_share = runs[3].case.uncertainty[Direction.UP].distributed_mw[2:, ahead + 1].sum()
        assert (bought.members, bought.mw, bought.source) == ((1, 2), pytest.approx(their_share), "supplied")
        named = run.shadow_prices()
        assert named["balance", "A1"] == pytest.approx(shown.prices["energy"].total[2, 0], abs=1e-3)
        assert named["transfer_base", "T01"] == pytest.approx(40 - named["balance", "A1"], abs=1e-3)
    assert not runs[7].case.unbalanced


@proves(*frpdy(111))
def test_a_failed_baa_keeps_its_own_requirement_and_an_hour_of_advisories_runs_out():
    day = with_host_in_contingency(10, 30)
    day.supplied_results[Direction.UP][2] = 0
    runs = roll(day, 2)["rtd"]
    assert [step for step, run in runs.items() if run.case.unbalanced] == list(range(10, 22))
    assert binding(runs, "G2")[9:] == [110] * 13 + [130] * 2
    assert set(binding_prices(runs, 2)) == {20}
    assert [(x.members, round(x.mw), x.source) for x in runs[12].procurements[Direction.UP]] == [
        ((2,), 10, "own_model"),
        ((1,), round(runs[9].case.uncertainty[Direction.UP].distributed_mw[2:4, 4].sum()), "area_model"),
    ]


def test_advisory_results_pass_to_the_next_hour_as_rows_only_if_it_needs_them():
    def next_hour(day, change=lambda rows: rows):
        carried, rows = cold_start(day), Rows(REAL_TIME_STATES)
        list(RealTime(day).hour(0, carried))
        record(day, carried, rows, trade_date=np.datetime64("2026-06-17"), interval_start=pd.Timestamp(0).to_numpy())
        return carried.advisory, restore(day, 1, change(rows.frame())).advisory

    day = with_host_in_contingency(12, 14)
    day = replace(
        day,
        hourly=replace(
            day.hourly,
            ghg_regulated=np.array([True, False, False]),
            units=tuple(replace(u, greenhouse_gas=Offer(99, 2)) for u in day.hourly.units),
        ),
    )
    kept, restored = next_hour(day)
    assert {("unit", "ghg price"), ("node", "fru congestion")} < set(kept) == set(restored)
    assert all(np.array_equal(kept[key], restored[key]) for key in kept)
    assert next_hour(day, lambda rows: rows.replace({"G2": "RENAMED"}))[1] == {}
    assert next_hour(with_host_in_contingency(13, 14)) == ({}, {})


def test_the_greenhouse_gas_component_can_be_shown_inside_the_regulated_area():
    units = [generator("OUT", 0, 500, 20, greenhouse_gas=Offer(500, 6)), generator("IN", 1, 500, 50)]
    base = case(system((0, 1, 999), baas=[0, 1]), units, {0: 10, 1: 100}, transfers=(Transfer("T", 0, 1, -80, 80),))
    [run] = with_mitigation("rtd", replace(base, ghg_regulated=np.array([False, True])), markets.RTD, (), 0)
    price = with_greenhouse_gas_inside(run).solution.prices["energy"]
    assert (price.energy[:, 0], price.greenhouse_gas[:, 0]) == (pytest.approx([20, 44]), pytest.approx([0, 6]))


def test_the_loss_component_is_a_factor_times_energy_and_greenhouse_gas_in_either_convention():
    """The reference bus is outside. 100 MW flow from it through 0.01 p.u., so a MW more inside loses 2 x 0.01 x 1 MW."""
    units = [generator("OUT", 0, 500, 20, greenhouse_gas=Offer(500, 6)), generator("IN", 1, 500, 50)]
    network = system((0, 1, 999), baas=[0, 1], reference=[1, 0], resistance=0.01)
    base = case(network, units, {1: 150}, transfers=(Transfer("T", 0, 1, -100, 100),))
    base = replace(base, ghg_regulated=np.array([False, True]), rules=replace(base.rules, losses=True))
    [run] = with_mitigation("rtd", base, markets.RTD, (), 0)
    earlier, later = (each.solution.prices["energy"] for each in (run, with_greenhouse_gas_inside(run)))
    assert (earlier.greenhouse_gas[:, 0], later.greenhouse_gas[:, 0]) == (pytest.approx([-6, 0]), pytest.approx([0, 6]))
    for price in (earlier, later):
        assert price.total[:, 0] == pytest.approx([20, 50])
        assert price.loss[1, 0] == pytest.approx(0.02 * (price.energy + price.greenhouse_gas)[1, 0], rel=0.01)
