"""Charging or discharging is a choice, and so is a ramp segment. Neither may be left wrong within the gap."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market import choices, markets
from solvers.market.backend import fixing
from solvers.market.case import Mode, Offer, State, Transfer
from solvers.market.clearing import clear
from solvers.market.formulation import Formulation
from solvers.market.simplex import Simplex
from tests.support.cases import Cleared, case, generator, store, system
from tests.support.random_cases import random_case

BUS = system()


def day_with_a_negative_hour(bids=(0, 42)):
    """Full storage would waste energy in the first hour, so it gets binaries. It should sell in the second."""
    wind = replace(
        generator("WIND", 0, 300, -400),
        modes=(Mode(0, np.array([300.0, 0]), np.array([0.0, 300]), np.array([-400.0])),),
    )
    units = [store("STORE", 0, 90, 100, 100, bids=bids), wind, generator("GAS", 0, 500, 86.4)]
    return case(BUS, units, {0: [100, 60]})


def test_storage_sets_the_price_whatever_the_gap():
    for gap in (0, 1):
        base = day_with_a_negative_hour()
        cleared = Cleared(replace(base, rules=replace(base.rules, gap=gap)))
        assert (cleared.mw("STORE"), cleared.prices()) == ([0, 60], [[-400, 42]])


def test_a_binary_that_the_search_left_wrong_is_set_free():
    f = Formulation(day_with_a_negative_hour())
    for family in markets.IFM:
        family(f)
    simplex = Simplex(f.program)
    assert choices.require_whole(f, simplex.solve(f.program.matrices()).values)
    problem = f.program.matrices()
    idle = simplex.solve(fixing(problem, problem.integer, np.zeros(problem.cost.size)))
    assert f.energy.value(idle.values)[0] == pytest.approx([0, 0])
    held, solved = choices.released(f, lambda make: simplex.solve(make()), idle)
    assert f.energy.value(solved.values)[0] == pytest.approx([0, 60])
    assert (held.lower == held.upper)[problem.integer].tolist() == [True, False]


def test_storage_that_bids_a_spread_needs_no_binary_at_ordinary_prices():
    units = [store("STORE", 0, 90, 100, 100, bids=(29, 42)), generator("GAS", 0, 500, 20)]
    f = Formulation(case(BUS, units, {0: [100, 100]}))
    for family in markets.IFM:
        family(f)
    assert not choices.require_whole(f, Simplex(f.program).solve(f.program.matrices()).values)


def test_at_a_negative_price_storage_sells_to_make_room_and_never_does_both_at_once():
    # Paying $50 for 32 MWh makes room to be paid $50 for 40.
    cleared = Cleared(case(BUS, [store("STORE", 0, 40, 100, 100), generator("WIND", 0, 300, -50)], {0: [100, 100]}))
    assert (cleared.mw("STORE"), cleared.prices(), cleared.losses) == ([32, -40], [[-50, -50]], [])


@pytest.mark.parametrize("seed", range(8))
def test_prices_support_storage_and_curved_ramps_at_a_wide_gap(seed):
    base, rng = random_case(seed, commitment=True), np.random.default_rng(seed)
    units = [
        *base.units,
        generator("WIND", 2, 400, rng.uniform(-90, 0)),
        store("FULL", 2, 60, 50, 50),
        generator(
            "CURVED",
            0,
            300,
            rng.uniform(10, 60),
            ramp=((80, 0.4), (300, 2)),
            initial=State(0, 70),
            offers={"iru": (60, 0), "ird": (60, 0)},
        ),
    ]
    wide = replace(base, units=tuple(units), rules=replace(base.rules, gap=0.5))
    cleared = Cleared(wide)
    assert {loss.cause for loss in cleared.losses} <= {"negative_price", "ramp_rates"}
    best = clear(replace(wide, rules=base.rules), markets.IFM)
    assert best.objective - 1e-3 <= cleared.solution.objective


def test_lossless_storage_cannot_charge_and_discharge_at_once_to_earn_attributions():
    units = [store("STORE", 1, 20, 99, 0, efficiency=1, greenhouse_gas=Offer(20, 0))]
    units += [generator("OUT", 1, 500, 20, greenhouse_gas=Offer(500, 9)), generator("IN", 0, 500, 50)]
    base = case(system((0, 1, 999), baas=[0, 1]), units, {0: 100}, transfers=(Transfer("T", 1, 0, 0, 999),))
    cleared = Cleared(replace(base, ghg_regulated=np.array([True, False])), markets.RTD)
    assert (cleared.mw("STORE", "ghg"), cleared.mw("OUT", "ghg"), cleared.prices()) == (0, 100, [29, 20])


def test_storage_that_is_self_scheduled_or_bids_across_zero_discharges_in_full():
    for breaks, expected in (([30.0, 90], 90), ([-90.0, 40, 90], 90), ([-90.0, -20], -20)):
        bid = Mode(-90, 90, np.array(breaks), np.full(len(breaks) - 1, 10.0))
        unit = replace(store("STORE", 0, 90, 400, 200), modes=(bid,))
        assert Cleared(case(BUS, [unit, generator("GAS", 0, 500, 50)], {0: 200})).mw("STORE") == expected
