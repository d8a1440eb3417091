"""Hand-worked prices where a constraint gives way, or only just holds."""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.market import markets
from solvers.market.case import Offer, Penalty, Transfer
from solvers.market.reliability import Outlook, reliability_case
from solvers.network.system import Intertie
from tests.support.cases import Cleared, case, generator, mirrored, needing, system

BUS = system()
EACH_PRODUCT = pytest.mark.parametrize("product", ["fru", "frd", "iru", "ird"])


def upward(product):
    return product[:2] + "u"


def run(up, product):
    return Cleared(up if product.endswith("u") else mirrored(up), markets.RTD if product[0] == "f" else markets.IFM)


@EACH_PRODUCT
@pytest.mark.parametrize(("curve", "price"), [([20, 55], 55), ([20], 247), ([], 247)])
@pytest.mark.parametrize("factor", [1.0, None])
def test_a_requirement_that_goes_wholly_unbought_is_priced_at_the_top_of_its_curve(product, curve, price, factor):
    # Energy is 10 MW short, so the first MW of an award would cost 1000 - 30. Each segment is 20 MW of the 40.
    short = case(BUS, [generator("G", 0, 100, 30, offers={upward(product): (99, 0)})], {0: 110})
    short = needing(short, upward(product), {0: 40}, factor=factor)
    prices = np.array([[[*curve, 999.0]]])  # The last segment is empty.
    need = replace(short.uncertainty[Direction.UP], surplus_mw=20.0 * (prices < 999), surplus_prices=prices)
    cleared = run(replace(short, uncertainty={Direction.UP: need}), product)
    assert (cleared.mw("G", product), cleared.prices(product)) == (0, [price])
    assert cleared.dispatch.surplus_mw[product].sum() == pytest.approx(40, abs=1e-7)


def test_a_short_baa_in_the_pass_group_is_priced_at_the_top_of_its_curve():
    units = [generator(f"G{bus}", bus, mw, 30, offers={"fru": (99, 2)}) for bus, mw in enumerate((500, 100))]
    base = case(system((0, 1, 999), baas=[0, 1]), units, {0: 100, 1: 130}, transfers=(Transfer("T", 0, 1, -20, 20),))
    cleared = run(needing(base, "fru", {0: 10, 1: 30}, surplus_price=200, pooled=True), "fru")
    assert (cleared.prices(), cleared.prices("fru")) == ([30, 1000], [2, 200])


@pytest.mark.parametrize(("demand", "saving"), [(150, 0), (170, 9), (400, 249)])
def test_a_full_intertie_in_ruc_is_priced_at_what_more_room_would_save(demand, saving):
    # The import fills the tie and cannot be lowered. Its RCU at $1 would displace $10, or a shortfall at $250.
    units = [
        generator("IMPORT", 0, 99, 10, kind="import", intertie=0, offers={"rcu": (40, 1)}),
        generator("LOCAL", 0, 200, 30, offers={"rcu": (100, 10), "rcd": (100, 0)}),
    ]
    ifm = case(system(interties=(Intertie("TIE", 0, 50, 50),)), units, {0: 160})
    outlook = Outlook(np.zeros(1, int), np.zeros(1, int), np.full((1, 1), float(demand)), {}, np.ones(1, bool))
    ruc = Cleared(reliability_case(ifm, Cleared(ifm).dispatch, outlook, Penalty(350, 250), (-150, 1000)), markets.RUC)
    found = sum(entry.value for entry in ruc.solution.shadow_prices if entry.constraint == "intertie_import")
    assert (ruc.mw("IMPORT", "rcu"), found) == (0, pytest.approx(-saving))


@pytest.mark.parametrize(("rival", "price"), [(300, 530), (900, 900), (9000, 530)])
def test_a_relaxed_award_sets_the_price_unless_a_dearer_bid_was_taken_first(rival, price):
    # HOLDER's energy costs 30 + 2500 when scheduling, and 30 + 500 when pricing.
    units = [generator("HOLDER", 0, 100, 30, offers={"spin": Offer(100, 0, held_mw=100)}), generator("R", 0, 10, rival)]
    cleared = Cleared(case(BUS, units, {0: 15}, rules={"held_award": Penalty(2500, 500)}), markets.FMM)
    assert cleared.prices() == [price]
    assert cleared.dispatch.energy_mw[0, 0] == pytest.approx(5 if rival < 2530 else 15, abs=1e-7)


def hydro_case(minutes, limits, *others):
    hydro = generator("HYDRO", 0, 100, 10, energy_limits=limits)
    return Cleared(case(BUS, [hydro, *others], {0: [60] * (60 // minutes)}, rules={"minutes": minutes}), markets.RTD)


def water_value(cleared):
    [value] = [entry.value for entry in cleared.solution.shadow_prices if entry.constraint.startswith("daily_energy")]
    return value


@pytest.mark.parametrize("minutes", [5, 15, 60])
def test_demand_goes_short_before_a_daily_energy_limit_gives_way(minutes):
    cleared = hydro_case(minutes, (-np.inf, 45))
    assert cleared.dispatch.energy_mw.sum() * minutes / 60 == pytest.approx(45)
    assert set(cleared.relaxed()) == {("balance_short", "A0")}


@pytest.mark.parametrize("minutes", [5, 15, 60])
def test_the_value_of_water_is_per_mwh(minutes):
    assert water_value(hydro_case(minutes, (-np.inf, 45), generator("GAS", 0, 100, 70))) == pytest.approx(10 - 70)


@pytest.mark.parametrize("minutes", [5, 15, 60])
def test_an_impossible_daily_minimum_gives_way_in_mwh_at_the_pricing_penalty(minutes):
    # An hour at 100 MW is 30 MWh too little. The 40 MW that nobody wants cost $1,000, less than the limit's $2,000.
    cleared = hydro_case(minutes, (130, np.inf))
    assert cleared.relaxed()["daily_energy_least_over", "HYDRO"] == 30
    assert water_value(cleared) == pytest.approx(-2000)


def test_a_limit_that_only_the_pricing_runs_room_reaches_has_no_price():
    """A MW from bus 0 or 3 puts 1/5,000 MW on L1, which FIXED alone overloads.

    Holding CHEAP at 0 relieves L1 for ($50 - $49.5) x 5,000 a MW, which is between the two penalties and so is its price.
    With 0.0001 MW more on L1 it would run 0.5 MW, past the 0.2 MW of its own line, which in fact carries nothing.
    """
    lines = system((0, 2, 9999, 0.001), (0, 1, 0.01, 2.5), (1, 2, 9999, 2.499), (3, 0, 0.2), reference=[0, 0, 1, 0])
    units = [generator("FIXED", 0, 100, 0, pmin=100), generator("CHEAP", 3, 50, 49.5), generator("DEAR", 2, 500, 50)]
    cleared = Cleared(case(lines, units, {2: 300}, rules={"transmission": Penalty(5000, 1000)}))
    assert cleared.energy() == [100, 0, 200]
    assert cleared.prices() == pytest.approx([49.5, 50 + 2500 * 2.499 / 5, 50, 49.5])
