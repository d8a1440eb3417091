"""Hand-worked cases of flexible ramp in one real-time run."""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.market import markets
from solvers.market.case import Mode, Offer, State, Storage, Transfer, Unit
from solvers.market.runs import with_mitigation
from solvers.network.system import Contingency, Intertie
from solvers.real_time.stranded import stranded_mw
from tests.support import dame, frpdy, proves
from tests.support.cases import Cleared, case, generator, hand_case, mirrored, needing, system

BOTH_WAYS = pytest.mark.parametrize("product", ["fru", "frd"])
FIVE = {"minutes": 5, "ramp_shares": {"fru": 1, "frd": 1, "reg_up": 0.5}, "sustain_hours": {"fru": 1 / 12}}


def run(upward, product="fru"):
    return Cleared(upward if product == "fru" else mirrored(upward), markets.RTD)


def as_upward(cleared, product):
    """Energy and its prices, with the mirror undone."""
    if product == "fru":
        return cleared.energy(), cleared.prices()
    return [-mw for mw in cleared.energy()], [100 - price for price in cleared.prices()]


@proves(*frpdy(31, 33, 35, 36, 76, 77, 88, 90, 92), "FRPDY-MKT001", "FRPDY-MKT002", *dame(6070))
@BOTH_WAYS
@pytest.mark.parametrize("minutes", [5, 15])
@pytest.mark.parametrize(
    ("options", "energy", "award", "lmp", "price"),
    [({}, [100, 60, 20], 40, [20, 80], 30), ({"surplus_price": 25}, [100, 80, 0], 20, [20, 75], 25)],
)
def test_the_two_bus_hand_case(product, minutes, options, energy, award, lmp, price):
    cleared = run(hand_case("fru", minutes=minutes, **options), product)
    assert as_upward(cleared, product) == (energy, lmp)
    assert (cleared.mw("G2", product), cleared.prices(product)) == (award, [0, price])


@BOTH_WAYS
def test_without_deployment_scenarios_the_award_behind_the_line_is_stranded(product):
    cleared = run(hand_case("fru", minutes=5, factor=None), product)
    assert (as_upward(cleared, product), cleared.prices(product)) == (([100, 80, 0], [20, 50]), [0, 0])
    [direction] = cleared.case.uncertainty
    for behind, expected in (([40, 0, 0], 40), ([25, 15, 0], 25)):
        awards = {product: np.array(behind, float)[:, np.newaxis]}
        assert stranded_mw(cleared.case, replace(cleared.dispatch, awards=awards), direction) == pytest.approx(expected)


@proves(*frpdy(76, 77))
@BOTH_WAYS
def test_awards_must_survive_a_contingency(product):
    network = system((0, 1, 100), (0, 1, 100), contingencies=(Contingency("LOSE", (1,)),))
    assert as_upward(run(replace(hand_case("fru", minutes=5), system=network), product), product)[0] == [100, 60, 20]


@proves(*frpdy(31, 32, 33, 34, 82, 83, 84, 85, 90, 91, 92, 93))
@BOTH_WAYS
@pytest.mark.parametrize(
    ("pooled", "limit", "awards", "prices", "moved"),
    [(True, 99, [40, 0], [1, 1], 30), (True, 12, [22, 18], [1, 9], 12), ([True, False], 99, [10, 30], [1, 9], 0)],
)
def test_passing_baas_share_ramp_as_far_as_transfers_allow(product, pooled, limit, awards, prices, moved):
    units = [generator(f"G{bus}", bus, 500, 40 - 20 * bus, offers={"fru": (99, 1 + 8 * bus)}) for bus in (0, 1)]
    path = Transfer("T", 0, 1, -limit, limit, base_mw=0.0)
    base = case(system((0, 1, 999), baas=[0, 1]), units, {0: 100, 1: 100}, transfers=(path,), rules=FIVE)
    cleared = run(needing(base, "fru", {0: 10, 1: 30}, pooled=pooled), product)
    assert ([cleared.mw(name, product) for name in ("G0", "G1")], cleared.prices(product)) == (awards, prices)
    deployed = cleared.dispatch.transfers_mw["up" if product == "fru" else "down"]
    assert deployed[0, 0] == pytest.approx(moved if product == "fru" else -moved)


@proves(*frpdy(32, 34, 65, 67))
@BOTH_WAYS
def test_a_zones_surplus_lands_where_its_requirement_did(product):
    # Three quarters of the zone's requirement is past the full line. Only going without all of it relieves that.
    units = [generator("G", 0, 900, 20, offers={"fru": (99, 0)}), generator("LOCAL", 1, 900, 60)]
    base = case(system((0, 1, 100)), units, {1: 100}, rules=FIVE)
    for price, surplus, local in ((29, 40, 0), (31, 0, 30)):  # A MW of surplus saves 0.75 x (60 - 20).
        cleared = run(needing(base, "fru", {0: 10, 1: 30}, surplus_price=price, pooled=True), product)
        assert (cleared.dispatch.surplus_mw[product].sum(), abs(cleared.mw("LOCAL"))) == pytest.approx((surplus, local))


@proves(*frpdy(86, 87))
def test_energy_and_ramp_share_a_units_rate_and_range():
    def awarded(pmax):
        units = [
            generator("G", 0, pmax, 20, rate=10, initial=State(0, 100), offers={"fru": (99, 0)}),
            generator("DEAR", 0, 900, 50, offers={"fru": (99, 7)}),
        ]
        cleared = run(needing(case(system(), units, {0: 130}, rules=FIVE), "fru", {0: 40}))
        return cleared.mw("G"), cleared.mw("G", "fru"), cleared.prices(), cleared.prices("fru")

    assert awarded(500) == (130, 20, [27], [7])  # 50 MW in five minutes.
    assert awarded(135) == (130, 5, [27], [7])


def test_a_long_shortage_is_declared_and_not_met_by_ramping_too_fast():
    slow = generator("G", 0, 900, 20, rate=1, initial=State(0, 100))
    cleared = run(case(system(), [slow], {0: np.full(13, 500.0)}, rules=FIVE))
    assert cleared.mw("G") == list(range(105, 170, 5))
    assert set(cleared.relaxed()) == {("balance_short", "A0")}


def test_storage_holds_only_the_ramp_that_its_charge_can_sustain():
    bid = Mode(-50, 50, np.array([-50.0, 0, 50]), np.array([1.0, 99.0]))
    store = Unit("STORE", 0, (bid,), "storage", storage=Storage(0, 100, 2, 1.0), offers={"fru": Offer(99)})
    units = [store, generator("G", 0, 900, 20, offers={"fru": (99, 7)})]
    assert run(needing(case(system(), units, {0: 100}, rules=FIVE), "fru", {0: 40})).mw("STORE", "fru") == 24


@proves(*frpdy(94, 96, 97))
def test_intertie_prices_count_the_scheduling_limit():
    def cleared(product, tie):
        units = [
            generator("IMPORT", 0, 200, 20, offers={product: (99, 1)}, intertie=0),
            generator("G", 0, 500, 50, offers={product: (99, 40)}),
        ]
        return Cleared(
            needing(case(system(interties=(tie,)), units, {0: 300}, rules=FIVE), product, {0: 30}), markets.RTD
        )

    up, down = cleared("fru", Intertie("TIE", 0, 100, 100)), cleared("frd", Intertie("TIE", 0, 300, 20))
    assert (up.mw("IMPORT"), up.prices(), up.prices("fru")) == (70, [50, 20], [31, 1])
    assert (down.mw("IMPORT", "frd"), down.prices("frd")) == (20, [40, 1])


@proves(*frpdy(95))
def test_greenhouse_gas_is_a_component_outside_the_regulated_area():
    units = [
        generator("OUT", 0, 500, 20, greenhouse_gas=Offer(500, 6)),
        generator("CLEAN", 0, 30, 10, greenhouse_gas=Offer(500, 0)),
        generator("IN", 1, 500, 50),
    ]
    network = system((0, 1, 80), baas=[0, 1], interties=(Intertie("TIE", 0, 99, 99),))
    base = case(network, units, {0: 50, 1: 100}, transfers=(Transfer("T", 0, 1, -999, 999),), rules=FIVE)
    cleared = run(replace(base, ghg_regulated=np.array([False, True])))
    price = cleared.solution.prices["energy"]
    assert (cleared.energy(), cleared.prices()) == ([100, 30, 20], [20, 50, 20])
    assert (price.energy[:, 0], price.greenhouse_gas[:, 0]) == (pytest.approx([50] * 3), pytest.approx([-6, 0, -6]))
    assert price.congestion[:, :, 0] == pytest.approx(np.array([[-12, 0, -12]] * 2))  # Each BAA has half the line.


@proves(*frpdy(78, 79))
@pytest.mark.parametrize(("product", "bus", "direction"), [("fru", 1, Direction.UP), ("frd", 0, Direction.DOWN)])
def test_a_path_that_binds_only_in_deployment_is_mitigated(product, bus, direction):
    offers = [{product: (99, 0)} if bus != unit else {} for unit in (0, 1)]
    units = [
        generator("FAR", 0, 900, 20, offers=offers[0]),
        generator("P", 1, 200, 200, offers=offers[1], default_bids={"energy": 40.0}),
    ]
    pocket = needing(case(system((0, 1, 100), reference=[1, 0]), units, {1: 150}, rules=FIVE), product, {bus: 30})
    first, last = with_mitigation("rtd", pocket, markets.RTD, ("energy",), 0.02)
    assert [found.binding.limit.scenario for found in first.assessments] == [direction.value]
    assert [Cleared(r.case, solution=r.solution).prices() for r in (first, last)] == [[20, 200], [20, 40]]


@proves(*frpdy(89))
def test_an_lmp_has_four_components_and_congestion_belongs_to_the_baa_whose_line_it_is():
    # B0 - B1 lies within A0, and B1 - B2 joins it to A1, which holds the reference. Both lines are full.
    network = system((0, 1, 50), (1, 2, 100), baas=[0, 0, 1], resistance=0.01)
    units = [
        generator(f"G{bus}", bus, 500, price, greenhouse_gas=Offer(500, 4)) for bus, price in enumerate((10, 30, 50))
    ]
    base = case(network, units, {2: 300}, transfers=(Transfer("T", 0, 1, -999, 999),), rules=FIVE | {"losses": True})
    price = run(replace(base, ghg_regulated=np.array([False, True]))).solution.prices["energy"]
    # A MW injected at B1 loses 2 x 0.01 x 100 / 100 on its way, and one at B0 1% more. Outside, energy is worth 50 - 4.
    assert price.total[:, 0] == pytest.approx([10, 30, 50])
    assert (price.energy[:, 0], price.greenhouse_gas[:, 0]) == (pytest.approx([50] * 3), pytest.approx([-4, -4, 0]))
    assert price.loss[:, 0] == pytest.approx([-0.03 * 46, -0.02 * 46, 0])
    seam, inner = 46 - 0.92 - 30, 20 - 0.46
    assert price.congestion[:, :, 0] == pytest.approx(
        -np.array([[seam / 2 + inner, seam / 2, 0], [seam / 2, seam / 2, 0]])
    )


@proves(*frpdy(32, 34))
@BOTH_WAYS
def test_without_deployment_scenarios_the_pass_group_has_one_price_and_a_failed_baa_its_own(product):
    units = [generator(f"G{bus}", bus, 500, 20, offers={"fru": (99, price)}) for bus, price in enumerate((3, 5, 9))]
    base = case(system((0, 1, 999), (1, 2, 999), baas=[0, 1, 2]), units, dict.fromkeys(range(3), 100), rules=FIVE)
    cleared = run(needing(base, "fru", {0: 10, 1: 30, 2: 7}, pooled=[True, True, False], factor=None), product)
    assert ([cleared.mw(f"G{bus}", product) for bus in range(3)], cleared.prices(product)) == ([40, 0, 7], [3, 3, 9])
