"""The competitive assessment of intertie limits, and the mitigation that follows from it."""

from dataclasses import replace

import pytest

from solvers.market import markets
from solvers.market.case import State, Transfer
from solvers.market.runs import with_mitigation
from solvers.network.system import Intertie
from tests.support import dame, proves
from tests.support.cases import Cleared, case, consumer, generator, needing, system

TIE = Intertie("TIE", 0, 100, 100)


def passes(built, products=("energy",), market=markets.IFM):
    """The assessments, the mitigated bids, and the audited final run."""
    first, last = with_mitigation("ifm", built, market, products, 0.02)
    assessed = [
        (x.tie.side, x.binding.limit.scenario, x.competitive, round(x.demand_mw, 3), round(x.residual_supply_mw, 3))
        for x in first.assessments
    ]
    changes = {(built.units[x.unit].name, x.product): round(x.mitigated_price, 3) for x in first.mitigations}
    return assessed, changes, Cleared(last.case, solution=last.solution)


def behind_an_import_limit(*more, ties=(TIE,), baas=None, **options):
    """250 MW of load, a $30 import that the tie holds to 100 MW, and one supplier that bids $500 and costs $44."""
    units = [
        generator("IMPORT", 0, 400, 30, kind="import", intertie=0),
        generator("INSIDE", 0, 300, 500, default_bids={"energy": 44}),
        *more,
    ]
    lines = [(0, 1, 9999)] if baas else []
    return case(system(*lines, baas=baas, interties=ties), units, {0: 250}, **options)


@proves("DAME-BRQ-10220A", *dame(4240))
def test_the_one_supplier_behind_an_import_limit_is_mitigated_to_its_default_bid():
    assessed, changes, result = passes(behind_an_import_limit())
    assert (assessed, changes) == ([("import", "base", False, 150, 0)], {("INSIDE", "energy"): 44})
    assert (result.energy(), result.prices()) == ([100, 150], [44, 30])


def test_it_keeps_the_price_of_the_supply_that_is_shut_out_if_that_is_higher():
    base = behind_an_import_limit()
    _, changes, result = passes(
        replace(base, units=(base.units[0], replace(base.units[1], default_bids={"energy": 9})))
    )
    assert (changes, result.prices()) == ({("INSIDE", "energy"): 30}, [30, 30])


@proves("DAME-BRQ-10220A")
@pytest.mark.parametrize(("mw", "competitive", "price"), [(150, True, 500), (149, False, 44)])
def test_a_limit_is_competitive_if_the_rest_can_stand_in_for_three_suppliers(mw, competitive, price):
    rivals = [generator(f"R{n}", 0, size, 600) for n, size in enumerate((200, 200, mw))]
    assessed, _, result = passes(behind_an_import_limit(*rivals))
    assert (assessed, result.prices()[0]) == ([("import", "base", competitive, 150, mw)], price)


def test_room_on_transfers_and_other_ties_counts_as_supply():
    """The transfer has 90 MW of room. The second tie has 70, however much is offered there."""
    others = [
        generator("NEIGHBOUR", 1, 900, 600),
        generator("SECOND", 0, 900, 600, kind="import", intertie=1, portfolio=None),
    ]
    ties = (TIE, Intertie("OTHER", 0, 70, 70))
    built = behind_an_import_limit(*others, ties=ties, baas=[0, 1], transfers=(Transfer("T", 0, 1, -90, 0),))
    assessed, changes, result = passes(built)
    assert (assessed, changes, result.prices()[0]) == ([("import", "base", True, 150, 160)], {}, 500)


def test_two_import_limits_do_not_add_up():
    """The supply that is shut out costs $30 and $60, so the competitive price is $60."""
    second = generator("SECOND", 0, 400, 60, kind="import", intertie=1)
    _, changes, result = passes(behind_an_import_limit(second, ties=(TIE, Intertie("OTHER", 0, 50, 50))))
    assert (changes, result.prices()[0]) == ({("INSIDE", "energy"): 60}, 60)


def test_a_baa_that_counts_as_competitive_is_assessed_but_not_mitigated():
    assessed, changes, result = passes(behind_an_import_limit(rules={"competitive_baas": (0,)}))
    assert (assessed, changes, result.prices()) == ([("import", "base", False, 150, 0)], {}, [500, 30])


def test_a_limit_on_a_transfers_tie_mitigates_the_importing_baa_alone():
    units = [
        generator("INSIDE", 0, 300, 500, default_bids={"energy": 44}),
        generator("NEIGHBOUR", 1, 400, 30, default_bids={"energy": 5}),
    ]
    network, path = system((0, 1, 9999), baas=[0, 1], interties=(TIE,)), Transfer("T", 1, 0, -900, 900, intertie=0)
    _, changes, result = passes(case(network, units, {0: 250}, transfers=(path,)))
    assert (changes, result.energy(), result.prices()[:2]) == ({("INSIDE", "energy"): 44}, [150, 100], [44, 30])


@proves("DAME-BRQ-10220A")
@pytest.mark.parametrize(("default_bids", "price"), [({"energy": 33}, 33), ({}, 400)])
def test_the_supplier_at_a_full_export_tie_is_mitigated_unless_it_is_an_import(default_bids, price):
    """A 160 MW export that would pay $900 needs 60 MW from the one supplier at the tie."""
    units = [
        generator("INSIDE", 0, 500, 20, default_bids={"energy": 1}),
        generator("AT_TIE", 0, 200, 400, intertie=0, default_bids=default_bids),
        consumer("EXPORT", 0, 160, 900, kind="export", intertie=0),
    ]
    assessed, _, result = passes(case(system(interties=(TIE,)), units, {0: 50}, rules={"competitive_baas": (0,)}))
    assert assessed == [("export", "base", False, 60, 0)]
    assert (result.energy(), result.prices()) == ([150, 60, -160], [20, price])


@proves(*dame(4250))
def test_a_limit_that_shuts_reserve_out_mitigates_the_reserve_bid_inside():
    """The tie carries 100 MW of $1 IRU, and the other 20 MW are bid at $50 inside."""
    units = [
        generator("IMPORT", 0, 400, 90, kind="import", intertie=0, offers={"iru": (400, 1)}),
        generator("INSIDE", 0, 400, 20, offers={"iru": (100, 50)}, default_bids={"iru": 7}),
    ]
    assessed, changes, result = passes(
        needing(case(system(interties=(TIE,)), units, {0: 50}), "iru", {0: 120}), ("iru",)
    )
    assert (assessed, changes) == ([("import", "up", False, 70, 0)], {("INSIDE", "iru"): 7})
    assert (result.mw("INSIDE", "iru"), result.prices("iru")) == (20, [7, 1])


@pytest.mark.parametrize(("rate", "residual"), [(2, 140), (20, 50)])
def test_in_real_time_a_supplier_can_withhold_only_what_it_can_ramp(rate, residual):
    base = behind_an_import_limit(rules={"minutes": 5})
    inside = replace(base.units[1], ramp=((float("inf"), rate),), initial=State(0, 150))
    assessed, _, result = passes(replace(base, units=(base.units[0], inside)), market=markets.RTD)
    assert (assessed, result.prices()[0]) == ([("import", "base", False, 150, residual)], 44)
