"""Which resources are marginal, and what suppliers could withhold."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market import markets
from solvers.market.case import OFF, Mode, Offer, State, Transfer
from solvers.market.margins import marginal
from solvers.market.mitigation import assess, mitigate
from tests.support.cases import Cleared, case, generator, hand_case, mirrored, mode, needing, store, system, with_limits

LINE = system((0, 1, 100), reference=[1, 0])


def at_margin(cleared, count=1):
    found = marginal(cleared.case, cleared.solution, count)
    return {
        product: [unit.name for unit, at in zip(cleared.case.units, rows, strict=True) if at[-1]]
        for product, rows in found.items()
    }


@pytest.mark.parametrize("product", ["iru", "ird"])
def test_a_unit_that_trades_energy_for_reserve_is_marginal_in_both(product):
    cleared = Cleared(hand_case("iru") if product == "iru" else mirrored(hand_case("iru")))
    assert at_margin(cleared) == {"energy": ["G1", "G2", "G3"], product: ["G1", "G2"]}


def test_only_the_segment_and_the_configuration_in_use_set_a_price():
    stepped = replace(generator("STEPPED", 0, 100, 0), modes=(mode(100, [10, 30, 50], ends=[20, 60, 100]),))
    idle = generator(
        "IDLE", 0, 100, 30, pmin=10, start=9000, no_load=9000, initial=State(OFF, 0), offers={"spin": (9, 0)}
    )
    cleared = Cleared(
        case(system(), [stepped, idle, generator("CHEAP", 0, 50, 5), generator("OTHER", 0, 9, 50)], {0: [140, 80]})
    )
    assert cleared.prices() == [[50, 30]]
    assert (at_margin(cleared)["energy"], at_margin(cleared, 2)["energy"]) == (["STEPPED", "OTHER"], ["STEPPED"])


def test_a_greenhouse_gas_adder_can_be_marginal():
    units = [
        generator(name, 0, 500, 20, greenhouse_gas=Offer(mw, adder))
        for name, mw, adder in (("A", 500, 6), ("B", 10, 1))
    ]
    base = case(system((0, 1, 999), baas=[0, 1]), units, {1: 100}, transfers=(Transfer("T", 0, 1, -999, 999),))
    assert at_margin(Cleared(replace(base, ghg_regulated=np.array([False, True])), markets.RTD))["ghg"] == ["A"]


def pocket(*local, minutes=5):
    return Cleared(
        case(LINE, [generator("FAR", 0, 900, 20), *local], {1: [150, 150]}, rules={"minutes": minutes}), markets.RTD
    )


def test_in_real_time_a_supplier_can_withhold_and_add_only_what_it_can_ramp():
    local = [
        generator("P", 1, 200, 200, pmin=35, rate=2, initial=State(0, 50)),
        generator("OFF", 1, 90, 900, pmin=20, start=9000, no_load=9000, rate=1, initial=State(OFF, 0), portfolio=None),
    ]
    cleared = pocket(*local)
    ramping, whole = (assess(cleared.case, cleared.solution, ramp_limited=limited)[0] for limited in (True, False))
    # P is pivotal and can get down to 40 MW. OFF could add five.
    assert (ramping.demand_mw, ramping.residual_supply_mw, ramping.pivotal) == (
        pytest.approx(50),
        pytest.approx(45),
        ("P",),
    )
    assert (ramping.competitive, whole.residual_supply_mw, whole.competitive) == (False, pytest.approx(90), True)


def test_the_three_that_can_withhold_most_are_pivotal_and_an_outage_is_no_supply():
    local = [generator(f"P{mw}", 1, mw, 200 + mw) for mw in (10, 40, 20, 30)]
    local.append(with_limits(generator("OUT", 1, 99, 500, start=0), upper=[0, 99]))
    cleared = pocket(*local, minutes=60)
    first, second = assess(cleared.case, cleared.solution)
    assert (first.pivotal, first.residual_supply_mw) == (("P40", "P30", "P20"), pytest.approx(10))
    assert (second.pivotal, second.residual_supply_mw) == (("OUT", "P40", "P30"), pytest.approx(30))


def test_mitigation_lowers_a_whole_curve_and_says_what_was_bid():
    battery = store("STORE", 1, 60, 999, 500, bids=(70, 300), portfolio="P", default_bids={"energy": 40.0})
    only_charges = replace(battery, name="PUMP", modes=(Mode(-5, 0, np.array([-5.0, 0]), np.array([90.0])),))
    cleared = pocket(battery, only_charges, minutes=60)
    mitigated, changes = mitigate(
        cleared.case,
        cleared.solution,
        assess(cleared.case, cleared.solution),
        ("energy",),
        0.02,
        np.array([True, False]),
    )
    assert [(x.unit, x.interval, x.bid_price, x.mitigated_price) for x in changes] == [(1, 0, 300, 40)]
    assert [unit.modes[0].prices.tolist() for unit in mitigated.units[1:]] == [[[40, 40], [70, 300]], [[90], [90]]]
    assert mitigate(cleared.case, cleared.solution, assess(cleared.case, cleared.solution), ("energy",), 281)[1] == []


def test_a_supplier_with_no_known_output_is_not_held_to_a_ramp():
    local = [generator("P", 1, 60, 200), generator("UNKNOWN", 1, 90, 900, rate=1, portfolio=None)]
    cleared = pocket(*local)
    assert assess(cleared.case, cleared.solution, ramp_limited=True)[0].residual_supply_mw == pytest.approx(90)


def test_a_bid_that_is_far_from_its_price_is_not_marginal():
    units = [
        generator(name, 0, mw, price, offers={"iru": offer})
        for name, mw, price, offer in (("A", 50, 10, (99, 2)), ("B", 500, 20, (99, 5)), ("C", 99, 90, (3, 1)))
    ]
    cleared = Cleared(needing(case(system(), units, {0: 100}), "iru", {0: 20}))
    assert at_margin(cleared) == {"energy": ["B"], "iru": ["B"]}
