"""The charge that storage must have at given times. Every expected value is worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.audit.market import audit, audit_with_prices
from solvers.market import markets
from solvers.market.case import ChargeTargets, Offer, Penalty
from solvers.market.clearing import clear
from solvers.market.reliability import Outlook, reliability_case
from tests.support.cases import Cleared, case, generator, needing, store, system

BUS = system()
NONE = np.inf
FLEET = [generator("BASE", 0, 500, 20), generator("PEAK", 0, 500, 60)]


def battery(least=-NONE, most=NONE, initial=100, sustain_hours=None, **more):
    """100 MW and 400 MWh. It stores 80% of what it draws, charges at up to $10 and discharges from $40."""
    unit, band = store("B", 0, 100, 400, initial, bids=(10, 40), **more), (np.array(least), np.array(most))
    targets = ChargeTargets({"end_of_day_charge": band}, band, Penalty(1600, 1000), sustain_hours or {})
    return replace(unit, storage=replace(unit.storage, targets=targets))


def market(unit, demand, fleet=FLEET, **rules):
    return case(BUS, [unit, *fleet], {0: demand}, rules=rules)


def test_it_buys_back_in_the_cheap_hour_what_it_must_end_with():
    """Selling at $60 gains $20 a MWh, and buying it back at $20 loses $10 / 0.8."""
    run = Cleared(market(battery([-NONE, 120]), [700, 300]))
    assert (run.mw("B"), run.prices(), run.relaxed()) == ([60, -100], [[60, 20]], {})


def test_the_value_of_the_charge_that_it_must_keep_can_set_the_price():
    """Its last 8 MW at the peak are bought back at $20: 40 + (20 - 10) / 0.8."""
    run = Cleared(market(battery([-NONE, 100]), [508, 300]))
    assert (run.mw("B"), run.prices()) == ([8, -10], [[52.5, 20]])


def test_a_most_charge_makes_it_sell_below_its_bid():
    run = Cleared(market(battery(most=[NONE, 70]), [300, 520], [FLEET[0], generator("MID", 0, 500, 30)]))
    assert (run.mw("B"), run.prices()) == ([10, 20], [[20, 20]])


@pytest.mark.parametrize(
    ("least", "most", "initial", "mw", "missed"),
    [([-NONE, 400], NONE, 100, -100, {"short": 140}), (-NONE, [NONE, 50], 400, 100, {"over": 150})],
)
def test_a_target_out_of_reach_is_reported_and_is_in_no_price(least, most, initial, mw, missed):
    run = Cleared(market(battery(least, most, initial), [300, 300]))
    assert (run.mw("B"), run.prices()) == ([mw, mw], [[20, 20]])
    assert run.relaxed() == {(f"end_of_day_charge_{side}", "B"): mwh for side, mwh in missed.items()}


def test_it_gives_way_before_demand_does_however_many_hours_it_is_missed_in():
    """Six hours' targets at $1,600 would add up to more than the $6,500 of unserved demand."""
    run = Cleared(market(battery([100] * 6), [1030, *[1000] * 5]))
    assert (run.mw("B"), run.prices()[0][0]) == ([30, 0, 0, 0, 0, 0], 40 + 1000)
    assert run.relaxed() == {("end_of_day_charge_short", "B"): 30}


def test_the_penalty_is_for_a_mwh_whatever_the_length_of_an_interval():
    run = Cleared(market(battery([100]), [1060], minutes=5))
    assert (run.prices(), run.relaxed()) == ([1040], {("end_of_day_charge_short", "B"): 5})


@pytest.mark.parametrize(("product", "band", "mw"), [("fru", {"least": [95]}, 20), ("frd", {"most": [105]}, 25)])
def test_flexible_ramp_is_sold_only_from_what_the_target_leaves(product, band, mw):
    unit = battery(**band, sustain_hours={product: 0.25}, offers={product: Offer(100)})
    rival = generator("BASE", 0, 500, 20, offers={product: (100, 1)})
    run = Cleared(needing(market(unit, [300], [rival], minutes=15), product, {0: 60}))
    assert (run.mw("B"), run.mw("B", product), run.prices(product)) == (0, mw, [1])


def test_ruc_does_not_report_the_miss_again():
    ifm = Cleared(market(battery([400]), [300]))
    outlook = Outlook(np.zeros(1, int), np.zeros(1, int), np.array([[300.0]]), {}, np.ones(1, bool))
    ruc = reliability_case(ifm.case, ifm.dispatch, outlook, Penalty(1600, 250), (-150, 1000))
    assert (len(ifm.relaxed()), Cleared(ruc, markets.RUC).relaxed()) == (1, {})


def test_the_audit_finds_a_miss_that_is_not_reported_and_one_that_was_needless():
    free, bound = market(battery(), [700]), market(battery([80]), [700])
    assert audit(bound, clear(free, markets.IFM).dispatch).worst["state_of_charge"].tolist() == [pytest.approx(80)]
    unit = bound.units[0]
    ignoring = replace(unit.storage, targets=replace(unit.storage.targets, sought=(-NONE, NONE)))
    reported = clear(market(replace(unit, storage=ignoring), [700]), markets.IFM)
    findings, losses = audit_with_prices(bound, reported)
    assert (findings.failed(), losses) == ({"lost_opportunity"}, [("B", pytest.approx(80 * 980), "unexplained")])
