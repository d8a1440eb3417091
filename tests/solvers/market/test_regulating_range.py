"""A unit that regulates keeps to its regulating range. Every expected value is worked by hand."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from solvers.audit.market import audit, audit_with_prices
from solvers.market import markets
from solvers.market.case import OFF, Offer, Penalty, Region, Unit
from solvers.market.clearing import clear
from solvers.market.reliability import Outlook, reliability_case
from tests.support import dame, proves
from tests.support.cases import Cleared, case, generator, mode, needing, store, system, with_limits
from tests.support.resource_limits import ranged

BUS = system()
GAS = generator("GAS", 0, 900, 50)


def market(units, demand, rules=None, **services):
    return case(BUS, units, {0: demand}, regions=(Region("ALL", np.ones(1, bool), services),), rules=rules)


def cheap(price=20, **offers):
    return generator("G", 0, 400, price, pmin=100, offers=offers or {"reg_up": (50, 2), "reg_down": (50, 1)})


def test_energy_and_regulation_up_fit_the_upper_regulating_limit():
    run = Cleared(market([ranged(cheap(), 150, 300), GAS], 600, reg_up=20))
    assert (run.mw("G"), run.mw("G", "reg_up"), run.prices()) == (280, 20, [50])
    assert run.unit_price("G", "reg_up") == 2 + 50 - 20
    # At those prices it would rather run at 400 MW and not regulate.
    assert run.losses == [("G", pytest.approx(100 * 30), "regulating_range")]


def test_regulation_either_way_brings_both_limits():
    down = Cleared(market([ranged(cheap(), 150, 300), GAS], 600, reg_down=20))
    assert (down.mw("G"), down.unit_price("G", "reg_down")) == (300, 1)
    up = Cleared(market([ranged(cheap(70), 150, 300), GAS], 600, reg_up=20))
    assert (up.mw("G"), up.unit_price("G", "reg_up")) == (150, 2)


def test_energy_less_regulation_down_stays_above_the_lower_regulating_limit():
    run = Cleared(market([ranged(cheap(70), 150, 300), GAS], 600, reg_down=20))
    assert (run.mw("G"), run.prices(), run.unit_price("G", "reg_down")) == (170, [50], 1 + 70 - 50)


@pytest.mark.parametrize(("rival", "mw", "price"), [(181, 400, 181), (183, 280, 32)])
def test_it_regulates_only_if_that_is_worth_the_range_that_it_gives_up(rival, mw, price):
    """Regulating 20 MW costs 120 MW of energy at $30 more, and $2 a MW: $182 for each."""
    other = generator("GAS", 0, 900, 50, offers={"reg_up": (50, rival)})
    run = Cleared(market([ranged(cheap(), 150, 300), other], 600, reg_up=20))
    assert (run.mw("G"), run.unit_price("G", "reg_up")) == (mw, price)


def test_a_unit_that_does_not_regulate_has_its_whole_range_at_any_gap():
    run = Cleared(market([ranged(cheap(), 150, 300), GAS], 600, {"gap": 0.9}))
    assert (run.mw("G"), run.losses) == (400, [])


@proves(*dame(4290))
@pytest.mark.parametrize(("reserve", "price", "mw"), [("iru", 20, 300 - 20 - 30), ("ird", 70, 150 + 30)])
def test_imbalance_reserves_fit_the_range_too(reserve, price, mw):
    unit = ranged(cheap(price, reg_up=(50, 2), **{reserve: (50, 3)}), 150, 300)
    run = Cleared(needing(market([unit, GAS], 600, reg_up=20), reserve, {0: 30}))
    assert (run.mw("G"), run.prices(reserve)) == (mw, [3 + abs(50 - price)])


def test_a_derate_narrows_the_range_and_one_below_it_leaves_no_regulation():
    unit = with_limits(ranged(cheap(), 150, 300), upper=[400, 250, 140])
    other = generator("GAS", 0, 900, 50, offers={"reg_up": (50, 400)})
    run = Cleared(market([unit, other], [600] * 3, reg_up=20))
    assert (run.mw("G"), run.mw("G", "reg_up")) == ([280, 230, 140], [20, 20, 0])
    assert run.unit_price("G", "reg_up") == [32, 32, 400]


def staged():
    stages = (
        mode(200, 20, 100, name="ONE", regulating_mw=(120, 180)),
        mode(400, 20, 250, name="TWO", min_load_cost=3000, regulating_mw=(280, 360)),
    )
    moves = {(OFF, 0): 0.0, (0, OFF): 0.0, (0, 1): 0.0, (1, 0): 0.0}
    return Unit("G", 0, stages, committable=True, transitions=moves, offers={"reg_up": Offer(50, 2)})


def test_each_configuration_has_its_own_range():
    run = Cleared(market([staged(), GAS], [270, 600], reg_up=20))
    assert (run.mw("G"), run.dispatch.mode[0].tolist()) == ([160, 340], [0, 1])
    assert run.unit_price("G", "reg_up") == [32, 32]


def test_storage_may_have_a_range_on_its_charging_side():
    battery = ranged(store("B", 0, 100, 900, 100, bids=(60, 70), offers={"reg_down": Offer(50, 1)}), -60, 60)
    run = Cleared(market([battery, GAS], 600, reg_down=20))
    assert (run.mw("B"), run.unit_price("B", "reg_down")) == (-40, 1 + 60 - 50)


@proves(*dame(5090))
def test_in_ruc_a_unit_that_regulates_has_no_capacity_beyond_its_range():
    unit = ranged(cheap(70, reg_up=(50, 2), rcu=(300, 1)), 150, 300)
    ifm = Cleared(market([unit, generator("GAS", 0, 900, 50, offers={"rcu": (300, 9)})], 600, reg_up=20))
    outlook = Outlook(np.zeros(1, int), np.zeros(1, int), np.array([[800.0]]), {}, np.ones(1, bool))
    ruc = Cleared(reliability_case(ifm.case, ifm.dispatch, outlook, Penalty(1600, 250), (-150, 1000)), markets.RUC)
    assert (ruc.mw("G", "rcu"), ruc.mw("GAS", "rcu"), ruc.prices("rcu")) == (300 - 20 - 150, 70, [9])


def test_a_held_award_gives_way_by_name_where_the_bid_cannot_reach_the_range():
    unit = ranged(cheap(reg_up=Offer(20, 0, 0, 20)), 150, 300)
    short_bid = replace(unit, modes=(replace(unit.modes[0], breaks=np.array([100.0, 140.0])),))
    run = Cleared(market([short_bid, GAS], 600, {"held_award": Penalty(2500, 500)}))
    assert (run.mw("G"), run.relaxed()) == (140, {("reg_up_held_short", "G"): 20})


def test_the_noise_in_an_earlier_award_is_no_regulation():
    run = Cleared(market([ranged(cheap(reg_up=Offer(5e-6, 0, 0, 5e-6)), 150, 300), GAS], 600))
    assert (run.mw("G"), run.relaxed(), run.losses) == (400, {}, [])


def test_the_audit_finds_regulation_outside_the_range_and_a_range_kept_for_nothing():
    free, bound = (market([unit, GAS], 600, reg_up=20) for unit in (cheap(), ranged(cheap(), 150, 300)))
    findings = audit(bound, clear(free, markets.IFM).dispatch)
    assert (findings.failed(), findings.worst["capacity"].tolist()) == ({"capacity"}, [pytest.approx(20)])
    wider = market([ranged(cheap(), 150, 350), GAS], 600, reg_up=20)
    findings, losses = audit_with_prices(wider, clear(bound, markets.IFM))
    assert (findings.failed(), losses[0].cause) == ({"lost_opportunity"}, "unexplained")


@pytest.mark.parametrize("seed", range(8))
def test_the_cost_is_the_least_of_every_way_to_choose_who_regulates(seed):
    """Each way is a market with no ranges: a unit has either its regulating limits or no regulation offer."""
    rng = np.random.default_rng(seed)
    ranges = np.c_[rng.uniform(60, 120, 3), rng.uniform(140, 240, 3)]
    offers = [{p: (rng.uniform(15, 40), rng.uniform(0, 9)) for p in ("reg_up", "reg_down", "spin")} for _ in range(3)]
    units = [generator(f"G{n}", 0, 250, rng.uniform(10, 80), pmin=50, offers=offers[n]) for n in range(3)]

    def cost(fleet):
        return Cleared(market([*fleet, GAS], 700, reg_up=30, reg_down=25, spin=20)).solution.objective

    def decided(unit, ends, regulates):
        if regulates:
            return replace(unit, modes=(replace(unit.modes[0], lower_mw=ends[0], upper_mw=ends[1]),))
        return replace(unit, offers={"spin": unit.offers["spin"]})

    def with_min_load(way):
        """A raised lower limit is free energy, where the bid would have charged for it."""
        unbid = sum(
            on * (low - 50) * unit.modes[0].prices[0] for unit, (low, _), on in zip(units, ranges, way, strict=True)
        )
        return cost(map(decided, units, ranges, way)) + unbid

    least = min(map(with_min_load, product([False, True], repeat=3)))
    assert cost(ranged(unit, *ends) for unit, ends in zip(units, ranges, strict=True)) == pytest.approx(least)
