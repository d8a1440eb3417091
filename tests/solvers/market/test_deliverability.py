"""Hand-worked cases of reserves on a network."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market.case import Nomogram, Transfer
from solvers.market.distribution import distribute, diversity_factor, zone_surplus
from solvers.network.system import Contingency, DcLine, Intertie
from tests.support import dame, proves
from tests.support.cases import Cleared, case, consumer, generator, hand_case, mirrored, needing, system


@proves(*dame(4131, 4135, 4136, 4230, 4232, 4260, 4280, 4290, 4310, 4350, 4370, 4380, 4453))
@pytest.mark.parametrize("direction", ["up", "down"])
@pytest.mark.parametrize(
    ("options", "energy", "award", "lmp", "price"),
    [
        ({"factor": None}, [100, 80, 0], None, [20, 50], 0),
        ({}, [100, 60, 20], 40, [20, 80], 30),
        ({"surplus_price": 25}, [100, 80, 0], 20, [20, 75], 25),
    ],
)
def test_the_two_bus_hand_case(direction, options, energy, award, lmp, price):
    up = direction == "up"
    product, original = "iru" if up else "ird", hand_case("iru", **options)
    cleared = Cleared(original if up else mirrored(original))
    assert cleared.energy() == [mw if up else -mw for mw in energy]
    assert cleared.prices() == [value if up else 100 - value for value in lmp]
    assert cleared.prices(product)[1] == price
    if award is None:
        assert cleared.mw("G1", product) >= 20
    else:
        assert (cleared.mw("G2", product), cleared.dispatch.surplus_mw[product].sum().round(3)) == (award, 40 - award)


@proves(*dame(4005, 4230, 4370))
def test_a_deployment_factor_of_half_lets_stranded_reserve_count():
    # With G1 the only supplier, each MW of reserve takes half a MW of the line, which is worth 50 - 20.
    dear = hand_case("iru", factor=0.5)
    dear = replace(
        dear,
        units=(dear.units[0], replace(dear.units[1], offers={}), dear.units[2]),
        demand_mw=np.array([[0.0], [150.0]]),
    )
    cleared = Cleared(dear)
    assert (cleared.energy(), cleared.mw("G1", "iru"), cleared.prices("iru")) == ([80, 70, 0], 40, [0, 15])
    whole = Cleared(needing(dear, "iru", {1: 40}))
    assert (whole.energy(), whole.prices("iru")) == ([60, 90, 0], [0, 30])


@proves(*dame(4230))
@pytest.mark.parametrize(
    ("off", "energy"),
    [({"up": ["L0"]}, [100, 80, 0]), ({"down": ["L0"]}, [100, 60, 20]), ({"base": ["L0"]}, [180, 0, 0])],
)
def test_only_activated_constraints_hold_in_a_deployment_scenario(off, energy):
    cleared = Cleared(replace(hand_case("iru"), system=system((0, 1, 100), off=off)))
    assert cleared.energy() == energy
    assert cleared.prices("iru")[1] == (30 if "down" in off else 0)


def test_a_requirement_with_no_curve_outranks_a_low_priority_export_and_is_priced_apart():
    units = [
        generator("G", 0, 100, 20, offers={"iru": (100, 0)}),
        consumer("LPT", 0, 30, 0, firm_mw=30, kind="export", penalty=1150),
    ]
    assert Cleared(needing(case(system(), units, {0: 60}), "iru", {0: 25})).relaxed() == {("self_schedule", "LPT"): 15}
    short = Cleared(needing(case(system(), units[:1], {0: 60}), "iru", {0: 50}))
    assert (short.relaxed(), short.prices("iru"), short.prices()) == ({("iru_short", "Z0"): 10}, [247], [267])


@proves(*dame(4135, 4280))
def test_each_baa_buys_its_own_reserve_and_transfers_separate_energy_prices():
    units = [
        generator("CHEAP", 0, 500, 20, offers={"iru": (99, 1)}),
        generator("DEAR", 1, 500, 50, offers={"iru": (99, 9)}),
    ]
    base = case(system((0, 1, 999), baas=[0, 1]), units, {1: 200}, transfers=(Transfer("T", 0, 1, -70, 70),))
    cleared = Cleared(needing(base, "iru", {0: 10, 1: 30}))
    assert (cleared.energy(), cleared.prices()) == ([70, 130], [20, 50])
    assert (cleared.mw("DEAR", "iru"), cleared.prices("iru")) == (30, [1, 9])


@proves(*dame(4135, 4136))
def test_surplus_relieves_only_its_own_zone():
    units = [generator("G", 0, 900, 20, offers={"iru": (99, 0)}), generator("LOCAL", 1, 900, 60)]
    base = case(system((0, 1, 100), zones=[0, 1]), units, {0: 50, 1: 100})
    cleared = Cleared(needing(base, "iru", {0: 15, 1: 30}, surplus_price=25))
    assert cleared.dispatch.surplus_mw["iru"][:, 0] == pytest.approx([0, 30])


@proves(*dame(4235, 4310, 4350))
def test_a_line_contingency_binds_in_the_base_case_and_in_deployment():
    network = system((0, 1, 100), (0, 1, 100), contingencies=(Contingency("LOSE", (1,)),))
    assert Cleared(replace(hand_case("iru", factor=None), system=network)).energy() == [100, 80, 0]
    cleared = Cleared(replace(hand_case("iru"), system=network))
    assert (cleared.energy(), cleared.prices(), cleared.prices("iru")) == ([100, 60, 20], [20, 80], [0, 30])


@proves(*dame(4235, 4310, 4350))
def test_a_generator_contingency_gives_the_lost_unit_its_own_price():
    # If BIG trips, bus 0 picks up its output, so CHEAP + BIG may not exceed the line.
    network = system((0, 1, 150), contingencies=(Contingency("TRIP", resources=("BIG",), pickup=np.array([1.0, 0])),))
    units = [generator("CHEAP", 0, 500, 20), generator("BIG", 1, 100, 10), generator("DEAR", 1, 500, 60)]
    cleared = Cleared(case(network, units, {1: 200}))
    assert (cleared.energy(), cleared.prices(), cleared.unit_price("BIG")) == ([50, 100, 50], [20, 60], 20)


def test_a_dc_line_adds_to_the_ac_path():
    network = system((0, 1, 100), dc_lines=(DcLine("DC", 0, 1, -30, 30),))
    assert Cleared(replace(hand_case("iru", factor=None), system=network)).energy() == [130, 50, 0]


@proves(*dame(4280, 4350))
def test_losses_are_supplied_and_priced():
    # r = 0.01 at 100 MW loses about 1 MW, and 2% at the margin.
    units = [generator("G", 0, 500, 49), consumer("LOAD", 1, 100, 900)]
    cleared = Cleared(
        case(system((0, 1, 999), resistance=0.01), units, {0: 0}, rules={"losses": True}, demand_includes_losses=False)
    )
    assert cleared.mw("G") == pytest.approx(101.02, abs=0.01)
    assert cleared.prices() == pytest.approx([49, 50], abs=0.01)
    assert cleared.solution.prices["energy"].loss[:, 0] == pytest.approx([-1, 0], abs=0.01)


@proves(*dame(4320, 4360, 4390))
def test_an_import_limit_is_shared_with_upward_awards():
    tie = system(interties=(Intertie("TIE", 0, 100, 100),))
    units = [
        generator("IMPORT", 0, 300, 20, offers={"iru": (99, 1)}, intertie=0),
        generator("G", 0, 500, 50, offers={"iru": (99, 40)}),
    ]
    cleared = Cleared(needing(case(tie, units, {0: 300}), "iru", {0: 30}))
    assert (cleared.mw("IMPORT"), cleared.mw("IMPORT", "iru")) == (70, 30)
    assert (cleared.prices(), cleared.prices("iru")) == ([50, 20], [31, 1])


@proves(*dame(4320, 4400))
def test_scheduled_imports_make_no_room_for_downward_awards():
    tie = system(interties=(Intertie("TIE", 0, 300, 20),))
    units = [
        generator("IMPORT", 0, 200, 20, offers={"ird": (99, 1)}, intertie=0),
        generator("G", 0, 500, 50, offers={"ird": (99, 8)}),
    ]
    cleared = Cleared(needing(case(tie, units, {0: 300}), "ird", {0: 30}))
    assert (cleared.mw("IMPORT", "ird"), cleared.prices("ird")) == (20, [8, 1])


@proves(*dame(4330, 4350, 4370))
def test_a_gas_nomogram_counts_iru_and_shows_in_the_resources_price_only():
    units = [generator("GAS", 0, 300, 20, offers={"iru": (99, 0)}), generator("OIL", 0, 500, 50)]
    cleared = Cleared(
        needing(case(system(), units, {0: 300}, nomograms=(Nomogram("PIPE", {"GAS": 10}, 1000),)), "iru", {0: 30})
    )
    assert (cleared.mw("GAS"), cleared.prices(), cleared.unit_price("GAS")) == (70, [50], 20)
    assert (cleared.prices("iru"), cleared.unit_price("GAS", "iru")) == ([30], 0)


def test_a_shortage_gives_penalty_prices():
    short = Cleared(case(system(), [generator("G", 0, 100, 20)], {0: 130}))
    assert (short.relaxed(), short.prices()) == ({("balance_short", "A0"): 30}, [1000])
    cut = Cleared(case(system(), [generator("G", 0, 100, 20), consumer("LOAD", 0, 130, 0, firm_mw=130)], {0: 0}))
    assert (cut.relaxed(), cut.prices()) == ({("self_schedule", "LOAD"): 30}, [1000])
    overloaded = Cleared(case(system((0, 1, 100), reference=[1, 0]), [generator("G", 0, 500, 20)], {1: 130}))
    assert (overloaded.relaxed(), overloaded.prices()) == ({("flow_base_over", "L0"): 30}, [20, 1020])


@proves(*dame(4200, 4210, 4220, 4451))
def test_a_requirement_is_spread_by_allocation_factor_then_pro_rata():
    forecasts = {"demand": [[300], [100], [0]], "solar": [[0], [10], [30]], "wind": [[0], [0], [7]]}
    forecasts = {name: np.array(mw, float) for name, mw in forecasts.items()}
    factors = {"demand": 0.5, "solar": 0.4, "wind": 0.1}
    assert distribute(200, factors, forecasts)[:, 0] == pytest.approx([75, 25 + 20, 60 + 20])
    assert distribute(180, factors, forecasts | {"wind": 0 * forecasts["wind"]})[:, 0] == pytest.approx([75, 45, 60])


@proves(*dame(4134), "DAME-BRQ-04134A")
@pytest.mark.parametrize(("need", "widths"), [(40, [0, 20, 20]), (100, [50, 30, 20])])
def test_a_demand_curve_is_cut_or_stretched_flipped_capped_and_split(need, widths):
    curves = {(0, 0): (np.array([20.0, 50, 60]), np.array([90.0, 30, 10]))}
    mw, prices = zone_surplus(system((0, 1, 9), zones=[0, 1]), need * np.array([[0.25], [0.75]]), curves, 55)
    assert mw[:, 0] == pytest.approx(np.outer([0.25, 0.75], widths))
    assert prices[:, 0].tolist() == [[10, 30, 55]] * 2


def test_the_diversity_benefit_never_raises_a_requirement():
    assert diversity_factor(np.array([60, 120, np.nan]), np.array([100.0, 100, 100])).tolist() == [0.6, 1, 1]
