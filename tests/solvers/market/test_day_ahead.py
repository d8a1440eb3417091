"""Mitigation and RUC, worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.settings import Settings
from solvers.market.case import OFF, Mode, Nomogram, Offer, State, Storage, Unit
from solvers.market.day_ahead import day_ahead
from solvers.market.reliability import Outlook
from solvers.network.system import Contingency, Intertie
from tests.support import dame, proves
from tests.support.cases import Cleared, by_bus, case, consumer, generator, mirrored, mode, needing, system

BUS, LINE = system(), system((0, 1, 100), reference=[1, 0])
DEFAULTS = {"energy": 40.0, "iru": 5.0, "rcu": 6.0}


def passes(ifm, forecast=None, *, days=1, ver=None, penalties=None, **options):
    outlook = None
    if forecast:
        like, day = np.tile(np.arange(ifm.intervals), days), np.repeat(np.arange(days), ifm.intervals)
        outlook = Outlook(like, day, by_bus(ifm.system, forecast), ver or {}, np.ones(len(ifm.system.baas), bool))
    runs = day_ahead(ifm, outlook, Settings.model_validate({"day_ahead": options, "penalties": penalties or {}}))
    return {run.name: Cleared(run.case, solution=run.solution) for run in runs}, {run.name: run for run in runs}


def pocket(owners, demand=150, **local):
    rivals = [generator(f"P{n}", 1, 60, 200 + n, default_bids=DEFAULTS, **local) for n in range(owners)]
    return case(LINE, [generator("FAR", 0, 900, 20, default_bids={"energy": 10.0}), *rivals], {1: demand})


@proves(*dame(4240))
@pytest.mark.parametrize(("owners", "price"), [(3, 40), (4, 200)])
def test_energy_is_mitigated_only_where_three_suppliers_are_pivotal(owners, price):
    cleared, runs = passes(pocket(owners))
    [found] = runs["ifm_mpm"].assessments
    assert (found.competitive, len(found.pivotal)) == (owners == 4, 3)
    assert (cleared["ifm_mpm"].prices(), cleared["ifm"].prices()) == ([20, 200], [20, price])
    assert "FAR" not in {runs["ifm"].case.units[change.unit].name for change in runs["ifm_mpm"].mitigations}


@proves(*dame(4240))
def test_a_net_buyer_is_never_pivotal_and_a_bid_stays_above_the_competitive_price():
    assert passes(pocket(1, portfolio=None))[0]["ifm"].prices() == [20, 200]
    low = pocket(1)  # The competitive price is that at the reference, bus 0.
    low = replace(low, units=(low.units[0], replace(low.units[1], default_bids={"energy": 3.0})))
    [change] = passes(low)[1]["ifm_mpm"].mitigations
    assert (change.bid_price, change.competitive_price, change.mitigated_price) == pytest.approx((200, 20, 20))


def reserve_pocket():
    units = [
        generator("FAR", 0, 900, 20, offers={"iru": (99, 0)}),
        generator("P", 1, 60, 200, offers={"iru": (60, 50)}, default_bids={"iru": 5.0}),
    ]
    return needing(case(system((0, 1, 100), reference=[1, 0]), units, {1: 90}), "iru", {1: 40})


@proves(*dame(4240, 4250))
def test_iru_counts_as_counterflow_and_is_mitigated_unless_switched_off():
    cleared, runs = passes(reserve_pocket())
    [found] = runs["ifm_mpm"].assessments
    assert (found.binding.limit.scenario, found.demand_mw) == ("up", pytest.approx(30))
    assert (cleared["ifm_mpm"].prices("iru"), cleared["ifm"].prices("iru")) == ([0, 50], [0, 5])
    assert passes(reserve_pocket(), mitigate_iru=False)[0]["ifm"].prices("iru") == [0, 50]
    down = mirrored(reserve_pocket())
    down = replace(down, units=tuple(replace(unit, default_bids={"ird": 5.0}) for unit in down.units))
    assert passes(down)[0]["ifm"].prices("ird") == [0, 50]


@proves(*dame(4240))
def test_ird_is_taken_off_counterflow():
    # Bus 0's requirement, deployed at bus 1, pushes more down the line.
    units = [generator("FAR", 0, 900, 20), generator("P", 1, 200, 200, offers={"ird": (60, 0)}, default_bids=DEFAULTS)]
    cleared, runs = passes(needing(case(system((0, 1, 100), reference=[1, 0]), units, {1: 150}), "ird", {0: 30}))
    [found] = runs["ifm_mpm"].assessments
    assert (found.binding.limit.scenario, cleared["ifm_mpm"].mw("P"), found.demand_mw) == (
        "down",
        80,
        pytest.approx(50),
    )
    assert cleared["ifm"].prices() == [20, 40]


def reliable(name, bus, mw, price, up, down=1, **more):
    return generator(
        name, bus, mw, price, **more | {"offers": {"rcu": (mw, up), "rcd": (mw, down)} | more.get("offers", {})}
    )


@proves(*dame(5001, 5010, 5050, 5070, 5160, 5170))
def test_ruc_buys_the_gap_between_the_forecast_and_physical_supply():
    units = [
        reliable("G", 0, 300, 20, 4, 3),
        consumer("LOAD", 0, 100, 900),
        generator("VIRTUAL", 0, 30, 10, kind="virtual_supply"),
    ]
    cleared = passes(case(BUS, units, {0: [0, 0, 0]}), {0: [120, 70, 50]})[0]
    ruc = cleared["ruc"]
    assert (cleared["ifm"].mw("G"), ruc.mw("G")) == ([70] * 3, [120, 70, 50])
    assert (ruc.mw("G", "rcu"), ruc.mw("G", "rcd")) == ([50, 0, 0], [0, 0, 20])
    assert (ruc.prices("rcu")[0][::2], ruc.prices("rcd")[0][::2]) == ([4, -3], [-4, 3])


@proves(*dame(5001, 5080, 5090), "DAME-RUC-power-flow")
def test_rcu_fits_above_held_awards_and_within_its_bid_and_no_reserve_is_deployed():
    units = [
        reliable("G", 0, 100, 20, 1, offers={"iru": (99, 0)}),
        reliable("SMALL", 0, 500, 60, 2, offers={"rcu": (7, 2)}),
        reliable("DEAR", 1, 500, 70, 9),
    ]
    ifm = needing(case(system((0, 1, 85)), units, {1: 50}), "iru", {1: 30})
    ruc = passes(ifm, {1: 100})[0]["ruc"]
    # The line carries 77 MW: with IRU deployed it would be 107.
    assert [ruc.mw(name, "rcu") for name in ("G", "SMALL", "DEAR")] == [20, 7, 23]
    assert ruc.mw("G", "iru") == 30


@proves(*dame(5050))
def test_ruc_starts_units_on_their_commitment_costs_and_stops_none():
    units = [
        reliable("BASE", 0, 100, 20, 1, pmin=60, start=0, no_load=100),
        reliable("COSTLY", 0, 100, 90, 1, pmin=10, start=5000, initial=State(OFF, 0)),
        reliable("QUICK", 0, 100, 90, 5, pmin=10, start=100, no_load=2000, initial=State(OFF, 0)),
    ]
    ifm = case(BUS, units, {0: [90]})
    assert passes(ifm, {0: [140]})[0]["ruc"].energy() == [100, 0, 40]
    low = passes(ifm, {0: [20]})[0]["ruc"]
    assert (low.energy(), low.relaxed(), low.prices("rcd")) == ([60, 0, 0], {("balance_over", "A0"): 40}, [250])


@proves(*dame(5060))
def test_a_multi_stage_generator_may_drop_a_configuration_for_free_but_not_stop():
    stages = (mode(100, 10, 50, name="ONE", min_load_cost=500), mode(250, 10, 150, name="TWO", min_load_cost=1500))
    moves = dict.fromkeys([(OFF, 0), (0, OFF), (0, 1), (1, 0), (1, OFF)], 0.0)
    unit = Unit(
        "MSG", 0, stages, committable=True, transitions=moves, initial=State(1, 200), offers={"rcd": Offer(250, 1)}
    )
    ruc = passes(case(BUS, [unit], {0: [200, 200]}), {0: [80, 10]})[0]["ruc"]
    assert (ruc.mw("MSG"), ruc.dispatch.mode.tolist(), ruc.solution.costs["min_load"].sum()) == ([80, 50], [[0, 0]], 0)


@proves(*dame(5100))
def test_ren_shares_the_ramp_with_held_awards():
    units = [
        reliable("G", 0, 500, 20, 1, rate=1, initial=State(0, 100), offers={"iru": (99, 0)}),
        reliable("DEAR", 0, 500, 70, 9),
    ]
    assert passes(needing(case(BUS, units, {0: 100}), "iru", {0: 10}), {0: 200})[0]["ruc"].mw("G") == 100 + 60 - 2 * 10


@proves(*dame(5160, 5170))
def test_ren_obeys_contingency_limits_and_has_nodal_prices():
    network = system((0, 1, 100), (0, 1, 100), contingencies=(Contingency("LOSE", (1,)),))
    ruc = passes(case(network, [reliable("G", 0, 500, 20, 1), reliable("DEAR", 1, 500, 70, 9)], {1: 80}), {1: 130})[0][
        "ruc"
    ]
    assert (ruc.energy(), ruc.prices("rcu"), ruc.prices("rcd")) == ([100, 30], [1, 9], [-1, -9])


@proves(*dame(5130, 5180, 5182))
def test_reliability_capacity_needs_room_on_its_intertie():
    tie = system(interties=(Intertie("TIE", 0, 100, 15),))
    units = [reliable("IMPORT", 0, 300, 20, 1, 1, intertie=0), reliable("G", 0, 500, 20.1, 9, 7, pmin=0)]
    units[1] = replace(units[1], modes=(Mode(0, 500, np.array([0.0, 60, 500]), np.array([5.0, 70])),))
    ruc = passes(case(tie, units, {0: [140, 140]}), {0: [200, 100]})[0]["ruc"]
    assert (ruc.mw("IMPORT", "rcu"), ruc.mw("IMPORT", "rcd")) == ([20, 0], [0, 15])
    assert ([prices[0] for prices in ruc.prices("rcu")], [prices[1] for prices in ruc.prices("rcd")]) == (
        [9, 1],
        [7, 1],
    )


@proves(*dame(5140))
@pytest.mark.parametrize(
    ("limit", "more"), [({"energy_limits": (0, 110)}, {}), ({}, {"nomograms": (Nomogram("PIPE", {"G": 10}, 1100),)})]
)
def test_rcu_counts_towards_energy_and_gas_limits(limit, more):
    units = [reliable("G", 0, 500, 20, 1, offers={"iru": (99, 0)}, **limit), reliable("DEAR", 0, 500, 70, 9)]
    assert passes(needing(case(BUS, units, {0: 80}, **more), "iru", {0: 10}), {0: 200})[0]["ruc"].mw("G", "rcu") == 20


@proves("DAME-BRQ-04331A", *dame(5144))
@pytest.mark.parametrize(("hours", "attenuation", "most"), [(1, 0.0, 40), (4, 0.8, 25)])
def test_rcu_from_storage_needs_charge_and_moves_the_envelope(hours, attenuation, most):
    idle = Mode(-100, 100, np.array([-100.0, 0, 100]), np.array([-900.0, 900]))
    store = Unit(
        "STORE",
        0,
        (idle,),
        "storage",
        storage=Storage(0, 100, 20, 0.8, {"rcu": attenuation}),
        offers={"rcu": Offer(99, 0)},
    )
    forecast = [150] if hours == 1 else [50, 60, 60, 60]
    ruc = passes(case(BUS, [store, reliable("G", 0, 500, 20, 9)], {0: [50] * hours}), {0: forecast})[0]["ruc"]
    assert np.sum(ruc.mw("STORE", "rcu")) == pytest.approx(most)


@proves(*dame(5002))
def test_proxy_bids_curtail_economic_exports_then_low_priority_ones_but_never_priority_ones():
    exports = [
        consumer("LPT", 0, 20, 0, firm_mw=20, kind="export", penalty=1150),
        consumer("DEARER", 0, 20, 90, kind="export"),
        consumer("CHEAPER", 0, 20, 60, kind="export", offers={"rcu": (5, 3)}),
        consumer("PT", 0, 20, 0, firm_mw=20, kind="export", firm=True),
    ]
    ifm = case(BUS, [reliable("G", 0, 200, 20, 1), *exports], {0: [100] * 3})
    ruc = passes(ifm, {0: [130, 170, 195]})[0]["ruc"]
    assert [ruc.mw(name, "rcu") for name in ("CHEAPER", "DEARER", "LPT", "PT")] == [
        [10, 20, 20],
        [0, 20, 20],
        [0, 10, 20],
        [0, 0, 0],
    ]
    assert ruc.prices("rcu") == [[250] * 3]
    assert ruc.relaxed()["proxy_rcu", "CHEAPER"] == 15
    assert ruc.relaxed()["balance_short", "A0"] == 15


@proves(*dame(4030, 5005, 5090))
def test_a_ver_gives_rcu_up_to_its_forecast_with_no_energy_bid():
    wind = Unit("WIND", 0, (Mode(0, 35, np.zeros(2), np.zeros(1)),), "wind", offers={"rcu": Offer(200, 1)})
    ruc = passes(case(BUS, [wind, reliable("G", 0, 500, 20, 9)], {0: 100}), {0: 200}, ver={"WIND": np.array([35.0])})[
        0
    ]["ruc"]
    assert (ruc.mw("WIND", "rcu"), ruc.case.units[0].offers["rcu"].mw.tolist()) == (35, [35])


def rcu_pocket(**local):
    units = [
        reliable("FAR", 0, 900, 20, 1),
        reliable("P", 1, 60, 200, 100, 100, **{"default_bids": {"rcu": 6.0}} | local),
    ]
    return case(system((0, 1, 100), reference=[1, 0]), units, {1: [80]})


@proves(*dame(5020, 5021, 5025))
def test_rcu_is_mitigated_on_ren_counterflow_unless_switched_off():
    cleared, runs = passes(rcu_pocket(), {1: [130]})
    assert runs["ruc_mpm"].assessments[0].demand_mw == pytest.approx(30)
    assert (cleared["ruc_mpm"].prices("rcu"), cleared["ruc"].prices("rcu")) == ([1, 100], [1, 6])
    assert runs["ruc"].case.units[1].offers["rcd"].price == 100
    cleared = passes(rcu_pocket(), {1: [130]}, mitigate_rcu=False)[0]
    assert ("ruc_mpm" in cleared, cleared["ruc"].prices("rcu")) == (False, [1, 100])


@proves(*dame(5030))
def test_a_longer_ruc_mitigates_only_the_trade_date():
    assert passes(rcu_pocket(), {1: [130, 130, 130]}, days=3)[0]["ruc"].prices("rcu")[1] == [6, 100, 100]


def test_a_longer_ruc_keeps_a_unit_on_for_the_next_day():
    slow = reliable("SLOW", 0, 100, 90, 2, pmin=10, start=0, no_load=2000, min_down_minutes=120, initial=State(0, 10))
    ifm = case(BUS, [reliable("G", 0, 100, 20, 1), slow], {0: [50]})
    assert passes(ifm, {0: [50]})[0]["ruc"].mw("SLOW") == 0
    assert passes(ifm, {0: [50, 190]}, days=2)[0]["ruc"].mw("SLOW") == [10, 90]


@proves(*dame(4250))
@pytest.mark.parametrize(("factor", "far", "mitigated"), [(1, 12, 12), (1, 2, 5), (0.5, 12, 12)])
def test_iru_is_mitigated_to_the_greater_of_its_default_bid_and_its_price_without_that_congestion(
    factor, far, mitigated
):
    units = [
        generator("FAR", 0, 900, 20, offers={"iru": (99, far)}, default_bids={"iru": 1.0}),
        generator("P", 1, 60, 200, offers={"iru": (60, 50)}, default_bids={"iru": 5.0}),
    ]
    cleared, runs = passes(needing(case(LINE, units, {1: 90}), "iru", {1: 40}, factor=factor))
    [change] = runs["ifm_mpm"].mitigations
    assert (change.unit, change.product) == (1, "iru")
    assert (change.bid_price, change.competitive_price, change.mitigated_price) == pytest.approx((50, far, mitigated))
    assert cleared["ifm"].prices("iru")[1] == mitigated


@proves(*dame(4250))
def test_iru_is_not_mitigated_on_a_competitive_path():
    units = [generator(f"P{n}", 1, 60, 200, offers={"iru": (60, 50)}, default_bids=DEFAULTS) for n in range(4)]
    units.append(generator("FAR", 0, 900, 20, offers={"iru": (99, 0)}))
    assert passes(needing(case(LINE, units, {1: 90}), "iru", {1: 40}))[0]["ifm"].prices("iru") == [0, 50]


@proves("DAME-RUC-network-constraints")
@pytest.mark.parametrize(
    ("contingency", "ren"),
    [
        (None, [200, 40, 60]),
        (Contingency("LINE", (1,)), [130, 40, 130]),  # The emergency limit of the line that is left.
        (Contingency("UNIT", resources=("LOCAL",), pickup=np.array([1.0, 0])), [190, 70, 40]),
    ],
    ids=["intact", "line lost", "unit lost"],
)
def test_ruc_has_the_ifms_normal_and_emergency_limits_and_both_kinds_of_contingency(contingency, ren):
    network = system((0, 1, 100), (0, 1, 100), contingencies=(contingency,) if contingency else ())
    network = replace(network, monitored=replace(network.monitored, emergency_mw=np.array([130.0, 130])))
    local = 70 if contingency and contingency.resources else 40
    units = [reliable("G", 0, 500, 20, 1), generator("LOCAL", 1, local, 5), reliable("DEAR", 1, 500, 70, 9)]
    ruc = passes(case(network, units, {1: 100}), {1: 300})[0]["ruc"]
    assert (ruc.energy(), ruc.prices("rcu")) == (ren, [1, 9])


@proves(*dame(5140))
def test_rcd_counts_against_a_daily_minimum_and_saves_gas():
    units = [
        reliable("G", 0, 500, 20, 1, 1, offers={"ird": (99, 0)}, energy_limits=(50, 999)),
        reliable("B", 0, 60, 5, 9, 7),
    ]
    ruc = passes(needing(case(BUS, units, {0: 140}), "ird", {0: 10}), {0: 100})[0]["ruc"]
    assert ([ruc.mw(name, "rcd") for name in "GB"], ruc.prices("rcd")) == ([80 - 10 - 50, 20], [7])
    # The pipe is full. 10 MW less of thirsty OLD frees the gas for 20 more of NEW, which beats OIL at $90.
    units = [reliable("OLD", 0, 50, 10, 1, 2), reliable("NEW", 0, 500, 30, 1), reliable("OIL", 0, 500, 70, 90)]
    ruc = passes(case(BUS, units, {0: 100}, nomograms=(Nomogram("PIPE", {"OLD": 10, "NEW": 5}, 750),)), {0: 110})[0][
        "ruc"
    ]
    assert (ruc.energy(), ruc.prices("rcu")) == ([40, 70, 0], [2 * 1 + 2])


@proves(*dame(5140))
def test_a_pumps_energy_counts_at_its_efficiency_beside_rcu():
    pump = Mode(
        -80, -80, np.array([-80.0, -80]), np.zeros(1), "pumping", energy_weight=0.75, required=np.array([True, False])
    )
    moves = dict.fromkeys([(OFF, 0), (0, OFF), (OFF, 1), (1, OFF), (0, 1), (1, 0)], 0.0)
    psh = Unit("PSH", 0, (mode(99, 500, 0), pump), committable=True, transitions=moves, offers={"rcu": Offer(99, 1)})
    ifm = case(BUS, [replace(psh, energy_limits=(-999, 0)), reliable("G", 0, 900, 20, 9)], {0: [100, 100]})
    assert passes(ifm, {0: [100, 190]})[0]["ruc"].mw("PSH", "rcu") == [0, 60]


def test_ruc_starts_a_dear_peaker_rather_than_go_short():
    peaker = reliable("PEAKER", 0, 100, 90, 5, pmin=10, start=8000, initial=State(OFF, 0))
    ifm = case(BUS, [reliable("G", 0, 100, 20, 1), peaker], {0: [100]})
    ruc = passes(ifm, {0: [120]})[0]["ruc"]
    assert (ruc.energy(), ruc.prices("rcu"), ruc.relaxed()) == ([100, 20], [5], {})
    short = passes(ifm, {0: [120]}, penalties={"ruc_shortfall": 350})[0]["ruc"]
    assert (short.relaxed(), short.prices("rcu")) == ({("balance_short", "A0"): 20}, [250])


def test_in_ruc_a_pockets_limit_gives_way_before_the_balance_and_is_priced_at_the_rcu_cap():
    # A tenth of the load is in the pocket, so shedding 70 MW everywhere would relieve its line too.
    ifm = case(system((0, 1, 100), reference=[0.9, 0.1]), [reliable("G", 0, 2000, 20, 1)], {0: 900, 1: 100})
    ruc = passes(ifm, {0: 963, 1: 107})[0]["ruc"]
    assert (ruc.relaxed(), ruc.prices("rcu")) == ({("flow_base_over", "L0"): 7}, [1, 251])
    shed = passes(ifm, {0: 963, 1: 107}, penalties={"ruc_transmission": 20_000})[0]["ruc"]
    assert shed.relaxed() == {("balance_short", "A0"): 70}


@proves(*dame(4250))
def test_congestion_in_the_base_case_alone_mitigates_no_iru_bid():
    units = [
        generator("FAR", 0, 900, 20, offers={"iru": (99, 0)}),
        generator("P", 1, 200, 200, offers={"iru": (60, 50)}, default_bids=DEFAULTS),
    ]
    runs = passes(needing(case(LINE, units, {1: 150}), "iru", {0: 10}))[1]
    assert [(change.product, change.mitigated_price) for change in runs["ifm_mpm"].mitigations] == [("energy", 40)]
