"""The audit must catch prices that do not support a solution, and say by how much."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.audit.market import audit, audit_with_prices
from solvers.market import markets
from solvers.market.case import Mode, Offer, Penalty, Region, State, Transfer
from solvers.market.clearing import clear
from solvers.market.solution import Entry
from solvers.network.system import DcLine
from tests.support.cases import Cleared, case, consumer, generator, hand_case, needing, store, system
from tests.support.random_cases import random_case

BUS = system()


def judged(true_case, cleared_as, market=markets.IFM):
    """The audit of a solution that was found for another case. It is feasible, and its prices are its own."""
    solution = clear(cleared_as, market)
    assert audit(true_case, solution.dispatch).failed() == set()
    findings, losses = audit_with_prices(true_case, solution)
    return findings.failed(), [(loss.resource, round(loss.amount_usd, 2), loss.cause) for loss in losses]


def with_first(base, **changes):
    return replace(base, units=(replace(base.units[0], **changes), *base.units[1:]))


@pytest.mark.parametrize("held_to", [0.0, -0.001])
def test_a_battery_left_idle_at_a_high_price_fails(held_to):
    # It offers $42 and has 91 MW free, but its binary says that it charges, so the price is $86.40.
    true = case(
        BUS,
        [store("BATTERY", 0, 91, 400, 300, bids=(29, 42), efficiency=0.88), generator("GAS", 0, 500, 86.4)],
        {0: 60},
    )
    charging = Mode(-91, held_to, np.array([-91.0, held_to]), np.array([29.0]))
    failed, [(name, amount, cause)] = judged(true, with_first(true, modes=(charging,), curtailment=Penalty(1e5, 1e5)))
    assert (failed, name, cause) == ({"lost_opportunity"}, "BATTERY", "unexplained")
    assert amount == pytest.approx(91 * (86.4 - 42), abs=0.1)


def test_a_negative_hour_does_not_excuse_idling_in_another():
    wind = replace(
        generator("WIND", 0, 300, -400),
        modes=(Mode(0, np.array([300.0, 0]), np.array([0.0, 300]), np.array([-400.0])),),
    )
    true = case(
        BUS, [store("BATTERY", 0, 90, 100, 100, bids=(0, 42)), wind, generator("GAS", 0, 500, 86.4)], {0: [100, 60]}
    )
    idle = with_first(true, modes=(Mode(-90, 0, np.array([-90.0, 0]), np.zeros(1)),))
    assert judged(true, idle) == ({"lost_opportunity"}, [("BATTERY", 3996, "unexplained")])


@pytest.mark.parametrize(
    ("unit", "held_back", "amount"),
    [
        ({}, {"ramp": ((np.inf, 1.0),)}, (200 - 160) * 30),
        ({"rate": 1.5}, {"ramp": ((np.inf, 1.0),)}, (190 - 160) * 30),
        ({"ramp": ((150, 1), (200, 2))}, {"ramp": ((np.inf, 1.0),)}, (170 - 160) * 30),
        ({"energy_limits": (0, 130)}, {"energy_limits": (0, 120)}, 10 * 30),
    ],
)
def test_the_amount_is_the_best_schedule_within_the_units_own_limits(unit, held_back, amount):
    true = case(
        BUS, [generator("G", 0, 200, 20, initial=State(0, 100), **unit), generator("DEAR", 0, 500, 50)], {0: 400}
    )
    failed, losses = judged(true, with_first(true, **held_back))
    assert ("lost_opportunity" in failed, losses) == (True, [("G", amount, "unexplained")])


@pytest.mark.parametrize("product", ["iru", "ird", "spin", "reg_down"])
def test_an_award_that_was_worth_having_counts(product):
    units = [generator(name, 0, 200, 20, offers={product: offer}) for name, offer in (("G", (30, 1)), ("B", (50, 4)))]
    true = case(BUS, units, {0: 150}, regions=(Region("R", np.array([True]), {product: 40}),))
    true = needing(true, product, {0: 40}) if product[0] == "i" else true
    failed, [(name, amount, _)] = judged(true, with_first(true, offers={product: Offer(10, 1)}))
    assert (failed, name, amount) == ({"lost_opportunity"}, "G", 20 * (4 - 1))


def test_a_unit_paid_the_wrong_intervals_price_fails():
    cleared = Cleared(hand_case("fru", minutes=5), markets.RTD)
    unpaid = replace(cleared.solution, unit_prices=cleared.solution.unit_prices | {"fru": np.zeros((3, 1))})
    findings, losses = audit_with_prices(cleared.case, unpaid)
    assert findings.failed() == {"lost_opportunity", "price_differences"}
    assert losses == [("G2", pytest.approx(40 * 30 / 12), "unexplained")]


def test_storage_at_a_negative_price_has_its_loss_reported_with_that_cause():
    # Full, it would sell 32 MWh at -$50 to buy 40 back, but there is only demand for 10.
    units = [store("STORE", 0, 40, 100, 100), generator("WIND", 0, 300, -50)]
    cleared = Cleared(case(BUS, units, {0: [10, 100]}))
    assert (cleared.mw("STORE"), cleared.prices()) == ([10, -12.5], [[-62.5, -50]])
    # At those prices it would rather buy in the first hour, but it starts full. With room it can, and loses.
    roomy = Cleared(case(BUS, [store("STORE", 0, 40, 100, 92), generator("WIND", 0, 300, -50)], {0: [10, 100]}))
    assert (roomy.mw("STORE"), roomy.prices()) == ([10, -22.5], [[-62.5, -50]])
    assert roomy.losses == [("STORE", pytest.approx(10 * 62.5 - (22.5 * 50 - 10 * 62.5)), "negative_price")]


def test_a_ramp_curve_that_leaves_no_supporting_prices_is_named():
    # Each MW at a loss of $30 in the first hour gains one at $10 in the second, until the faster segment is in reach.
    units = [
        generator("G", 0, 900, 50, ramp=((100, 1), (900, 9))),
        generator("CHEAP", 0, 100, 20),
        generator("DEAR", 0, 900, 60),
    ]
    cleared = Cleared(case(BUS, units, {0: [30, 900]}))
    assert (cleared.mw("G"), cleared.prices()) == ([0, 60], [[20, 60]])
    assert cleared.losses == [("G", pytest.approx(640 * 10 - 100 * 30 - 60 * 10), "ramp_rates")]


def test_a_pricing_penalty_above_the_scheduling_one_is_named_with_the_loss_that_it_causes():
    # The export is cut at $1,150, before the $1,500 unit runs, and then priced at a cap of $2,000.
    export = replace(consumer("LPT", 0, 30, 0, firm_mw=30, kind="export"), curtailment=Penalty(1150, 2000))
    cleared = Cleared(case(BUS, [generator("G", 0, 100, 20), generator("DEAR", 0, 10, 1500), export], {0: 90}))
    assert (cleared.relaxed(), cleared.prices()) == ({("self_schedule", "LPT"): 20}, [2000])
    assert cleared.losses == [("DEAR", pytest.approx(10 * 500), "relaxation")]


def test_a_shortage_excuses_no_other_loss():
    true = case(BUS, [generator("G", 0, 100, 20)], {0: 130})
    assert judged(true, with_first(true, modes=generator("G", 0, 99, 20).modes)) == (
        {"lost_opportunity"},
        [("G", 980, "unexplained")],
    )


def spoilt(cleared, **changes):
    return audit_with_prices(cleared.case, replace(cleared.solution, **changes))[0].failed()


@pytest.mark.parametrize(
    "entry",
    [
        ("flow_base", "L0", 0, -5),
        ("transfer_base", "T01", 0, -5),
        ("dc_line", "DC", 0, -5),
        ("spin_requirement", "ALL", 0, -5),
        ("unheard_of", "X", 0, 5),
    ],
)
def test_a_price_on_a_constraint_that_does_not_bind_that_way_fails(entry):
    network = system((0, 1, 999), baas=[0, 1], dc_lines=(DcLine("DC", 0, 1, 0, 5),))
    units = [generator("G", 0, 500, 20, offers={"spin": (99, 1)})]
    regions = (Region("ALL", np.ones(2, bool), {"spin": 9}),)
    cleared = Cleared(case(network, units, {1: 50}, transfers=(Transfer("T01", 0, 1, -99, 99),), regions=regions))
    idle = replace(cleared.dispatch, dc_flows_mw=np.array([[2.0]]))
    assert "shadow_prices" in spoilt(
        cleared, dispatch=idle, shadow_prices=[*cleared.solution.shadow_prices, Entry(*entry)]
    )


@pytest.mark.parametrize("seed", range(3))
def test_leaving_out_any_shadow_price_leaves_a_difference_unaccounted_for(seed):
    cleared = Cleared(random_case(seed, ("fru", "frd"), 5, pooled=[True, False, True]))
    entries = [entry for entry in cleared.solution.shadow_prices if abs(entry.value) > 1]
    assert {"balance", "flow", "spin"} <= {entry.constraint.split("_")[0] for entry in entries}
    for entry in entries:
        kept = [other for other in cleared.solution.shadow_prices if other is not entry]
        assert spoilt(cleared, shadow_prices=kept) == {"price_differences"}, entry


@pytest.mark.parametrize("part", ["energy", "loss", "congestion", "greenhouse_gas"])
def test_a_component_that_no_constraint_explains_fails(part):
    cleared = Cleared(hand_case("iru"))
    price = cleared.solution.prices["energy"]
    prices = cleared.solution.prices | {"energy": replace(price, **{part: getattr(price, part) + 0.02})}
    assert spoilt(cleared, prices=prices) == {"price_differences"}


def test_a_price_that_is_no_number_fails():
    cleared = Cleared(hand_case("iru"))
    assert "lost_opportunity" in spoilt(
        cleared, unit_prices=cleared.solution.unit_prices | {"iru": np.full((3, 1), np.nan)}
    )


@pytest.mark.parametrize(("published", "passes"), [(10, True), (50, False)])
def test_a_published_award_and_the_movement_must_fit_the_ramp_together(published, passes):
    # G moves 40 MW of its 50. An award of 50 would fit only the interval before, in which it stood still.
    units = [generator("G", 0, 500, 20, rate=10, initial=State(0, 100), offers={"fru": (99, 0)})]
    rules = {"minutes": 5, "ramp_shares": {"fru": 1}}
    cleared = Cleared(needing(case(BUS, units, {0: [100, 140]}, rules=rules), "fru", {0: [0, 10]}), markets.RTD)
    shown = replace(cleared.dispatch, awards={"fru": np.array([[published, 0.0]])})
    findings = audit_with_prices(cleared.case, cleared.solution, shown)[0]
    assert (findings.failed(), findings.worst["ramp_award"].max()) == ((set(), 0) if passes else ({"ramp_award"}, 40))
