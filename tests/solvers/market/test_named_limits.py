"""Transfers, interties, DC lines and islands: each has a name and a price, which lands only where it belongs."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market import markets
from solvers.market.case import Offer, Transfer
from solvers.network.system import DcLine, Intertie
from tests.support import frpdy, proves
from tests.support.cases import Cleared, case, consumer, generator, needing, store, system

TWO_BAAS = system((0, 1, 999), baas=[0, 1])
FREE = {"fru": (99, 0), "frd": (99, 0)}


def both_ways(base, up, down, **more):
    return Cleared(needing(needing(base, "fru", up, **more), "frd", down, **more), markets.RTD)


def exporting(**dear):
    units = [generator("CHEAP", 0, 500, 20, offers=FREE), generator("DEAR", 1, 500, 50, **{"offers": FREE} | dear)]
    return case(TWO_BAAS, units, {0: 50, 1: 200}, transfers=(Transfer("T", 0, 1, -70, 70),), rules={"minutes": 5})


@pytest.mark.parametrize("pooled", [True, [True, False], False])
@pytest.mark.parametrize("mw", [0, 10])
def test_a_full_transfer_takes_the_price_as_scheduled_and_leaves_ramp_free(pooled, mw):
    cleared = both_ways(exporting(), {0: mw, 1: mw}, {0: mw, 1: mw}, pooled=pooled)
    assert (cleared.energy(), cleared.prices()) == ([120, 130], [20, 50])
    assert (cleared.prices("fru"), cleared.prices("frd")) == ([0, 0], [0, 0])
    assert cleared.shadow_prices("transfer") == {("transfer_base", "T"): -30}


def test_a_transfer_that_is_full_backwards_has_a_positive_price():
    cleared = Cleared(replace(exporting(), transfers=(Transfer("T", 1, 0, -70, 99),)), markets.RTD)
    assert cleared.shadow_prices("transfer") == {("transfer_base", "T"): 30}


@proves(*frpdy(100))
def test_deployment_takes_only_the_part_of_a_transfers_price_that_it_causes():
    cleared = both_ways(exporting(offers={"fru": (99, 8)}), {1: 10}, {1: 0}, pooled=True)
    assert (cleared.prices(), cleared.prices("fru"), cleared.prices("frd")) == ([20, 50], [0, 8], [0, 0])
    assert cleared.shadow_prices("transfer") == {("transfer_base", "T"): -22, ("transfer_up", "T"): -8}


def test_a_baa_with_no_requirement_has_no_price_though_a_line_binds_in_deployment():
    network = system((0, 1, 100), (1, 2, 999), baas=[0, 0, 1], reference=[1, 0, 0])
    units = [generator("FAR", 0, 900, 20, offers={"iru": (99, 0)})]
    units += [generator(f"G{bus}", bus, 900, 60, offers={"iru": (99, 7)}) for bus in (1, 2)]
    cleared = Cleared(needing(case(network, units, {1: 90, 2: 50}), "iru", {1: 40}))
    assert (cleared.prices("iru"), cleared.unit_price("G2", "iru"), cleared.mw("G2", "iru")) == ([0, 7, 0], 0, 0)


@pytest.mark.parametrize(("need", "prices", "deployed"), [(0, [0, 0], 0), (30, [8, 1], -7)])
def test_a_full_intertie_takes_the_price_as_scheduled_too(need, prices, deployed):
    units = [
        generator("IMPORT", 0, 300, 20, offers={"iru": (99, 1)}, intertie=0),
        generator("G", 0, 500, 50, offers={"iru": (99, 8)}),
    ]
    cleared = Cleared(
        needing(case(system(interties=(Intertie("TIE", 0, 100, 100),)), units, {0: 300}), "iru", {0: need})
    )
    assert (cleared.mw("IMPORT"), cleared.prices(), cleared.prices("iru")) == (100, [50, 20], prices)
    expected = {("intertie_import", "TIE"): -30 - deployed, ("intertie_import_deployed", "TIE"): deployed}
    assert cleared.shadow_prices("intertie") == {name: price for name, price in expected.items() if price}


def test_a_full_export_limit_raises_the_price_at_the_tie():
    units = [consumer("EXPORT", 0, 300, 45, kind="export", intertie=0), generator("G", 0, 500, 20)]
    cleared = Cleared(case(system(interties=(Intertie("TIE", 0, 100, 60),)), units, {0: 100}))
    assert (cleared.mw("EXPORT"), cleared.prices(), cleared.shadow_prices("inter")) == (
        -60,
        [20, 45],
        {("intertie_export", "TIE"): -25},
    )


@pytest.mark.parametrize("way", [1, -1])
def test_a_transfer_uses_the_room_of_its_intertie(way):
    path = Transfer("T", *(0, 1)[::way], -999, 999, intertie=0)
    network = replace(TWO_BAAS, interties=(Intertie("TIE", 1, 40, 999),))
    cleared = Cleared(replace(exporting(), system=network, transfers=(path,)), markets.RTD)
    assert (cleared.energy(), cleared.shadow_prices("inter")) == ([90, 160], {("intertie_import", "TIE"): -30})


def test_a_line_that_gives_way_does_so_once_for_all_scenarios():
    base = case(system((0, 1, 100), reference=[1, 0]), [generator("G", 0, 500, 20, offers=FREE)], {1: 130})
    cleared = both_ways(base, {0: 10}, {0: 10})
    assert (cleared.prices(), cleared.prices("fru"), cleared.shadow_prices("flow")) == (
        [20, 1020],
        [0, 0],
        {("flow_base", "L0"): -1000},
    )
    assert cleared.relaxed() == {(f"flow_{scenario}_over", "L0"): 30 for scenario in ("base", "up", "down")}
    backwards = Cleared(replace(base, system=system((1, 0, 100), reference=[1, 0])))
    assert (backwards.relaxed(), backwards.prices()) == ({("flow_base_short", "L0"): 30}, [20, 1020])


@proves(*frpdy(89, 95))
@pytest.mark.parametrize(
    ("bid", "energy", "attributed", "lmp", "transfer", "ghg", "paid"),
    [
        (30, [100, 100, 50], [100, 0], [50, 30], 15, 5, [5000, 3500, 1500]),
        (28, [100, 0, 150], [0, 100], [50, 28], 16, 6, [5000, 0, 4800]),
    ],
)
def test_caisos_two_greenhouse_gas_examples(bid, energy, attributed, lmp, transfer, ghg, paid):
    """From its EIM manual, version 16."""
    units = [
        generator("G1", 0, 300, 50),
        generator("G2", 1, 200, 35, greenhouse_gas=Offer(200, 0)),
        generator("G3", 1, 200, bid, greenhouse_gas=Offer(200, 6)),
    ]
    base = case(TWO_BAAS, units, {0: 200, 1: 50}, transfers=(Transfer("T", 1, 0, -100, 100),))
    cleared = both_ways(replace(base, ghg_regulated=np.array([True, False])), {0: 0}, {0: 0}, pooled=True)
    assert (cleared.energy(), [cleared.mw(name, "ghg") for name in ("G2", "G3")]) == (energy, attributed)
    assert (cleared.prices(), cleared.prices("frd"), cleared.unit_price("G2", "ghg")) == (lmp, [0, 0], ghg)
    assert cleared.shadow_prices("transfer") == {("transfer_base", "T"): -transfer}
    assert [
        sum(cleared.mw(u.name, p) * cleared.unit_price(u.name, p) for p in ("energy", "ghg")) for u in units
    ] == paid


def test_storage_that_bids_a_greenhouse_gas_adder_can_still_charge():
    units = [store("STORE", 1, 20, 99, 0, bids=(40, 90), greenhouse_gas=Offer(20, 0)), generator("G", 1, 500, 20)]
    base = case(TWO_BAAS, units, {1: 50}, ghg_regulated=np.array([True, False]))
    assert Cleared(base, markets.RTD).energy() == [-20, 70]


def linked(limit=120, baas=(0, 0, 0), **more):
    """B0 is joined to the rest by a DC line alone."""
    return system(
        (1, 2, 999), baas=list(baas), reference=[0, 0.9, 0.1], dc_lines=(DcLine("LINK", 0, 1, -limit, limit),), **more
    )


@pytest.mark.parametrize("baas", [(0, 0, 0), (0, 1, 1)])
@pytest.mark.parametrize(("limit", "energy", "prices"), [(120, [120, 80], [20, 50, 50]), (999, [200, 0], [20, 20, 20])])
def test_an_island_trades_only_what_its_dc_line_carries(baas, limit, energy, prices):
    paths = (Transfer("T", 0, 1, -1e6, 1e6),) * max(baas)
    units = [generator("G1", 0, 500, 20), generator("G2", 1, 500, 50)]
    cleared = Cleared(case(linked(limit, baas), units, {1: 180, 2: 20}, transfers=paths))
    assert (cleared.energy(), cleared.prices(), cleared.dispatch.dc_flows_mw.round(6)) == (energy, prices, energy[0])
    assert cleared.shadow_prices("dc_line") == ({("dc_line", "LINK"): -30} if limit == 120 else {})


def test_an_island_that_is_short_is_short_by_itself():
    cleared = Cleared(case(linked(30), [generator("G", 1, 500, 50)], {0: 40, 1: 100}))
    assert (cleared.energy(), cleared.prices()) == ([130], [1000, 50, 50])
    assert cleared.relaxed() == {("balance_short", "A0 at B0"): 10}


def test_an_island_holds_its_own_reserve():
    units = [generator("G1", 0, 500, 20, offers={"iru": (99, 1)}), generator("G2", 1, 500, 50, offers={"iru": (99, 9)})]
    base = case(linked(999, zones=[0, 1, 1]), units, {0: 10, 1: 100})
    cleared = Cleared(needing(base, "iru", {0: 5, 1: 30}))
    assert ([cleared.mw(name, "iru") for name in ("G1", "G2")], cleared.prices("iru")) == ([5, 30], [1, 9, 9])
    unbought = Cleared(
        needing(replace(base, units=(replace(units[0], offers={}), units[1])), "iru", {0: 5, 1: 30}, surplus_price=25)
    )
    assert (unbought.dispatch.surplus_mw["iru"][:, 0], unbought.prices("iru")) == (pytest.approx([5, 0]), [25, 9, 9])


def test_an_island_covers_its_own_losses():
    network = system((0, 1, 999), (2, 3, 999), reference=[0, 0.3, 0, 0.7], resistance=0.01)
    units = [generator("G", 0, 500, 49), generator("OTHER", 2, 500, 9.6)]
    cleared = Cleared(case(network, units, {1: 100, 3: 200}, rules={"losses": True}, demand_includes_losses=False))
    assert cleared.energy() == pytest.approx([101.02, 204.17], abs=0.02)
    assert cleared.prices() == pytest.approx([49, 50, 9.6, 10], abs=0.02)


def test_a_baa_whose_dispatch_is_given_is_not_balanced_and_nor_is_an_island_that_is_all_its_own():
    units = [generator("GIVEN", 0, 50, 0, pmin=50), generator("G", 1, 500, 50)]
    cleared = Cleared(case(linked(0, (0, 1, 1)), units, {0: 49, 1: 100}, unbalanced=(0,)))
    assert (cleared.energy(), cleared.relaxed(), cleared.prices()[1]) == ([50, 100], {}, 50)
