"""The area's imbalance reserve constraint, and the transfer capacity held for the diversity benefit."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.audit.market import audit_with_prices
from solvers.market import markets
from solvers.market.area import zone_procurement
from solvers.market.case import Penalty, Transfer
from solvers.market.families.transfers import UNLIMITED_MW
from solvers.market.reliability import Outlook, reliability_case
from solvers.network.system import Intertie
from tests.support import dame, proves
from tests.support.areas import in_an_area
from tests.support.cases import Cleared, by_bus, case, generator, mirrored, needing, system


def two_baas(dear_energy=50, dear_reserve=8, limit=100, tie_limit=None, **area):
    """A0 has $20 energy and $2 reserve. A1 has 300 MW of load. Each has a share of 70 MW, and 100 MW alone."""
    ties = () if tie_limit is None else (Intertie("TIE", 1, tie_limit, tie_limit),)
    units = [
        generator("CHEAP", 0, 900, 20, offers={"iru": (300, 2), "rcu": (300, 1)}),
        generator("DEAR", 1, 900, dear_energy, offers={"iru": (300, dear_reserve), "rcu": (300, 9)}),
    ]
    path = Transfer("T", 0, 1, -limit, limit, intertie=0 if ties else None)
    base = case(system((0, 1, 9999), baas=[0, 1], interties=ties), units, {0: 100, 1: 300}, transfers=(path,))
    return in_an_area(needing(base, "iru", {0: 70, 1: 70}), "iru", **(area or {"benefit": 30}))


def bought(result, direction=Direction.UP):
    found = zone_procurement(result.case, result.dispatch, direction)
    return {name.removesuffix("_mw"): (mw[:, 0].round(3) + 0).tolist() for name, mw in vars(found).items()}


def test_with_room_on_the_transfer_each_baa_buys_its_share_even_where_reserve_is_free():
    result = Cleared(two_baas(dear_reserve=0, limit=400))
    assert (result.mw("CHEAP", "iru"), result.mw("DEAR", "iru")) == (70, 70)
    assert (result.energy(), result.prices(), result.prices("iru")) == ([400, 0], [20, 20], [2, 0])
    assert bought(result)["held_transfer"] == [30, 30]


@proves(*dame(4280))
def test_capacity_is_held_where_that_costs_less_than_more_reserve():
    """A MW held costs 25 - 20 of energy, and a MW of A1's own reserve $8. So 30 of the 100 MW are held."""
    result = Cleared(two_baas(dear_energy=25))
    assert (result.energy(), result.mw("DEAR", "iru")) == ([170, 230], 70)
    assert (result.prices(), result.prices("iru")) == ([20, 25], [2, 8])
    assert result.shadow_prices(("transfer", "diversity")) == {
        ("transfer_held_forward", "T"): -5,
        ("diversity_benefit_up", "A1"): 5,
    }


@proves(*dame(4135, 4280))
def test_a_baa_buys_its_benefit_itself_where_the_transfer_is_worth_more_for_energy():
    """The transfer saves $30 a MW, of which $8 is the reserve that takes the place of held capacity."""
    result = Cleared(two_baas())
    assert (result.energy(), result.mw("CHEAP", "iru"), result.mw("DEAR", "iru")) == ([200, 200], 70, 100)
    assert (result.prices(), result.prices("iru")) == ([20, 50], [2, 8])
    assert result.shadow_prices(("transfer", "diversity")) == {
        ("transfer_base", "T"): -22,
        ("transfer_held_forward", "T"): -8,
        ("diversity_benefit_up", "A1"): 8,
    }
    assert bought(result) == {
        "requirement": [70, 100],
        "surplus": [0, 0],
        "own_requirement": [100, 100],
        "held_transfer": [30, 0],
        "for_area": [0, 0],
    }


def test_downward_reserve_needs_room_to_export():
    original = two_baas(dear_energy=25)
    original = replace(original, units=tuple(replace(u, offers={"iru": u.offers["iru"]}) for u in original.units))
    result = Cleared(replace(mirrored(original), benefit_mw={Direction.DOWN: original.benefit_mw[Direction.UP]}))
    assert (result.energy(), result.mw("DEAR", "ird"), result.prices()) == ([-170, -230], 70, [80, 75])
    assert result.shadow_prices(("transfer", "diversity")) == {
        ("transfer_held_reverse", "T"): 5,
        ("diversity_benefit_down", "A1"): 5,
    }


def test_with_no_transfer_capacity_there_is_no_benefit():
    result = Cleared(two_baas(limit=0))
    assert (result.mw("CHEAP", "iru"), result.mw("DEAR", "iru"), result.prices("iru")) == (100, 100, [2, 8])
    assert Cleared(replace(two_baas(), transfers=())).mw("CHEAP", "iru") == 100


def test_baas_that_trade_without_limit_have_their_whole_benefit_on_one_transfer_each():
    units = [generator(f"G{n}", n, 900, 20 + n, offers={"iru": (300, 2 + n)}) for n in range(5)]
    paths = tuple(Transfer(f"T{a}{b}", a, b, -UNLIMITED_MW, UNLIMITED_MW) for a, b in combinations(range(5), 2))
    network = system(*((n, n + 1, 9999) for n in range(4)), baas=list(range(5)))
    base = needing(case(network, units, {0: 100}, transfers=paths), "iru", dict.fromkeys(range(5), 70))
    result = Cleared(in_an_area(base, "iru", benefit=30))
    assert (bought(result)["requirement"], result.prices("iru")) == ([70] * 5, [2, 3, 4, 5, 6])
    assert sum(np.count_nonzero(mw) for mw in result.dispatch.held_transfers_mw.values()) == 5


def test_a_benefit_that_is_worth_less_than_either_goes_unbought():
    result = Cleared(two_baas(benefit=30, surplus_price=3))
    assert (result.energy(), result.mw("DEAR", "iru"), result.relaxed()) == ([200, 200], 70, {})
    assert result.shadow_prices("diversity") == {("diversity_benefit_up", "A1"): 3}
    assert (bought(result)["requirement"], bought(result)["surplus"]) == ([70, 100], [0, 30])


def test_a_benefit_that_cannot_be_had_or_bought_is_a_relaxation():
    """A1 exports 10 MW so that its imports could rise by 20, and buys 5 more. That leaves 5 of its 30."""
    base = two_baas(limit=10)
    dear = replace(base.units[1], offers={"iru": replace(base.units[1].offers["iru"], mw=75)})
    result = Cleared(replace(base, units=(base.units[0], dear)))
    assert result.relaxed() == {("diversity_benefit_up_short", "A1"): 5}
    assert (result.energy(), result.mw("DEAR", "iru"), result.prices("iru")[1]) == ([90, 310], 75, 247)


def test_capacity_is_held_on_an_intertie_that_the_transfer_shares():
    result = Cleared(two_baas(dear_energy=25, limit=500, tie_limit=100))
    assert (result.energy(), result.mw("DEAR", "iru"), result.prices()[:2]) == ([170, 230], 70, [20, 25])
    assert result.shadow_prices(("transfer", "intertie")) == {("intertie_import_deployed", "TIE"): -5}


@proves(*dame(4280, 4370))
def test_what_the_area_needs_beyond_its_baas_is_bought_where_it_is_cheapest():
    """Both pay the area's $2, and A1 its own $6 more."""
    result = Cleared(two_baas(excess=25))
    assert (result.mw("CHEAP", "iru"), result.mw("DEAR", "iru"), result.prices("iru")) == (95, 70, [2, 8])
    assert result.shadow_prices("iru") == {("iru_area", "DAM_AREA"): 2, ("iru_requirement", "A1"): 6}
    assert (bought(result)["requirement"], bought(result)["for_area"]) == ([95, 70], [25, 0])


def test_the_areas_excess_has_a_demand_curve_too():
    result = Cleared(two_baas(excess=20, surplus_price=1))
    assert (result.mw("CHEAP", "iru"), result.prices("iru")) == (70, [2, 8])
    assert (bought(result)["requirement"], bought(result)["surplus"]) == ([80, 80], [10, 10])


def test_what_a_baa_adds_is_deployed_over_its_own_lines():
    """A1's $1 reserve is behind a line with room for 80 MW, so of the 100 MW that it needs 20 cost $8."""
    units = [
        generator("OUTSIDE", 0, 500, 20, offers={"iru": (300, 2)}),
        generator("FAR", 1, 500, 90, offers={"iru": (300, 1)}),
        generator("NEAR", 2, 500, 50, offers={"iru": (300, 8)}),
    ]
    base = case(system((0, 2, 9999), (1, 2, 80), baas=[0, 1, 1]), units, {0: 10, 2: 10})
    result = Cleared(in_an_area(needing(base, "iru", {0: 70, 2: 70}), "iru", benefit=[0, 30]))
    assert (result.mw("FAR", "iru"), result.mw("NEAR", "iru"), result.prices("iru")[1:]) == (80, 20, [1, 8])


@pytest.mark.parametrize(
    ("dear_mw", "rcu", "price", "relaxed"),
    [(300, [0, 20], 9, {}), (5, [15, 5], 251, {("diversity_benefit_up_short", "A1"): 15})],
)
def test_ruc_keeps_the_held_capacity_unless_it_would_be_short(dear_mw, rcu, price, relaxed):
    """A1's forecast is 20 MW above its load. A0's $1 RCU would fit only in the 30 MW that the IFM held."""
    base = two_baas(dear_energy=25)
    offers = base.units[1].offers | {"rcu": replace(base.units[1].offers["rcu"], mw=dear_mw)}
    ifm = Cleared(replace(base, units=(base.units[0], replace(base.units[1], offers=offers))))
    outlook = Outlook(np.arange(1), np.zeros(1, int), by_bus(base.system, {0: 100, 1: 320}), {}, np.ones(2, bool))
    ruc = reliability_case(ifm.case, ifm.dispatch, outlook, Penalty(1600, 250), (-150, 1000), Penalty(1250, 250))
    result = Cleared(ruc, markets.RUC)
    assert [result.mw(name, "rcu") for name in ("CHEAP", "DEAR")] == rcu
    assert (result.prices("rcu")[1], result.relaxed()) == (price, relaxed)


def failures(cleared, shadow_prices=None, **dispatch):
    solution = replace(cleared.solution, dispatch=replace(cleared.dispatch, **dispatch))
    if shadow_prices:
        entries = [x._replace(value=shadow_prices.get(x.constraint, x.value)) for x in solution.shadow_prices]
        solution = replace(solution, shadow_prices=entries)
    findings, _ = audit_with_prices(cleared.case, solution)
    return {check: findings.culprit[check][0] for check in findings.failed()}


def test_the_audit_finds_capacity_that_is_not_there_and_prices_that_do_not_support_it():
    held, added, area = (Cleared(two_baas(**more)) for more in ({"dear_energy": 25}, {}, {"excess": 25}))
    ways = held.dispatch.held_transfers_mw
    assert failures(held, held_transfers_mw=ways | {"forward": np.array([[40.0]])})["transfers"] == "T held forward"
    assert failures(held, held_transfers_mw=ways | {"forward": np.array([[20.0]])})["transfers"] == "up benefit of A1"
    assert failures(held, {"diversity_benefit_up": 4}) == {"price_differences": "holding T forward"}
    split = {"diversity_benefit_up": 3, "transfer_held_forward": -3, "transfer_base": -27}
    assert failures(added, split) == {"price_differences": "iru added in A1"}
    assert "price_differences" in failures(area, {"iru_area": 1})
    area.case = two_baas(excess=30)
    assert failures(area) == {"uncertainty": "iru DAM_AREA"}
