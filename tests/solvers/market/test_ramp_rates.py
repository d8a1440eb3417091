"""Ramp rates that change with output, and what one start can deliver."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market import markets
from solvers.market.case import OFF, Offer, Region, State
from solvers.market.ramp_curve import minutes_to, reach
from tests.support import dame, frpdy, proves
from tests.support.cases import Cleared, case, generator, needing, system, with_limits

BUS, CURVE = system(), ((100, 1), (600, 5))
FIVE = {"minutes": 5, "ramp_shares": {"fru": 1, "frd": 1, "reg_up": 0.5}}


def test_reach_and_time_follow_the_segments_both_ways():
    assert reach(CURVE, 60, np.array([30, 60, -70])) == pytest.approx([90, 200, -10])
    assert reach(CURVE, 300, np.array([-40, -60, 100])) == pytest.approx([100, 80, 800])
    assert minutes_to(CURVE, [-5, 50, 300]) == pytest.approx([-5, 50, 140])


def curved(mw, product, need, rules=None, price=1, **more):
    units = [
        generator("G", 0, 600, 20, ramp=CURVE, initial=State(0, mw), offers={product: (300, price)}),
        generator("RIVAL", 0, 500, 100, offers={product: (300, 40)} if product[0] == "i" else {}),
    ]
    units[1] = replace(
        units[1],
        modes=(
            replace(
                units[1].modes[0], lower_mw=-500, breaks=np.array([-500.0, 0, 500]), prices=np.array([-100.0, 100])
            ),
        ),
    )
    return Cleared(needing(case(BUS, units, {0: mw}, rules=rules), product, {0: need}, **more), markets.IFM)


@proves(*dame(4300))
@pytest.mark.parametrize(
    ("mw", "product", "need", "award", "price"),
    [
        (300, "iru", 100, 100, 1),
        (300, "iru", 200, 150, 40),  # Half of an hour at 5 MW/min.
        (80, "iru", 200, (20 + 40 * 5) / 2, 40),  # 20 minutes to reach the faster segment.
        (20, "iru", 200, 30, 40),
        (300, "ird", 200, (200 + 20) / 2, 40),  # 40 minutes down to the slower one.
    ],
)
def test_imbalance_reserve_uses_the_rate_where_the_unit_is(mw, product, need, award, price):
    cleared = curved(mw, product, need)
    assert (cleared.mw("G"), cleared.mw("G", product), cleared.prices(product)) == (mw, award, [price])


@proves(*frpdy(86, 87))
@pytest.mark.parametrize(
    ("mw", "product", "award", "price"),
    [(300, "fru", 20, 0), (50, "fru", 5, 55), (300, "frd", 20, 0), (110, "frd", 13, 55)],
)
def test_flexible_ramp_does_too(mw, product, award, price):
    cleared = curved(mw, product, 20, FIVE, price=0, surplus_price=55)
    assert (cleared.mw("G", product), cleared.prices(product)) == (award, [price])


def test_ancillary_services_use_the_slowest_rate():
    units = [
        generator("G", 0, 600, 20, ramp=CURVE, initial=State(0, 300), offers={"reg_up": (99, 1)}),
        generator("RIVAL", 0, 900, 21, offers={"reg_up": (99, 40)}),
    ]
    cleared = Cleared(case(BUS, units, {0: 900}, regions=(Region("R", np.array([True]), {"reg_up": 30}),)))
    # Ten minutes at 1 MW/min. Those take ten minutes of the hour, which leaves fifty at 5 MW/min.
    assert (cleared.mw("G", "reg_up"), cleared.mw("G"), cleared.unit_price("G", "reg_up")) == (10, 550, 40)


def offline(product, need, non_spin, *, reach=22, held=0.0, upper=100, initial=None, **more):
    """Pmin 10, 4 MW/min and a two-minute start reach 22 MW in five minutes, and 42 in ten."""
    offers = {product: Offer(99, 0, reach), "non_spin": Offer(99, 0, 42, held)}
    peaker = generator(
        "PEAK", 0, 100, 500, pmin=10, start=9000, initial=initial or State(OFF, 0), offers=offers, **more
    )
    units = [
        with_limits(peaker, upper=[upper]),
        generator("G", 0, 900, 20, offers={product: (99, 9), "non_spin": (99, 6)}),
    ]
    regions = (Region("R", np.array([True]), {"non_spin": non_spin}),)
    cleared = Cleared(needing(case(BUS, units, {0: 100}, regions=regions, rules=FIVE), product, {0: need}))
    assert cleared.mw("PEAK") == 0
    return cleared.mw("PEAK", product), cleared.mw("PEAK", "non_spin"), *cleared.prices(product)


@proves(*frpdy(87))
@pytest.mark.parametrize(("non_spin", "expected"), [(0, (22, 0, 9)), (20, (12, 20, 9)), (60, (2, 40, 9))])
def test_offline_half_the_non_spin_and_the_fru_fit_what_a_start_reaches_in_five_minutes(non_spin, expected):
    assert offline("fru", 50, non_spin) == expected


def test_an_earlier_non_spin_award_is_not_cut_to_fit_the_five_minutes():
    assert offline("fru", 50, 0, reach=12, held=32) == (0, 32, 9)


@proves(*dame(4260))
def test_offline_iru_and_non_spin_share_one_start_and_any_derate():
    assert offline("iru", 50, 60, reach=62) == (50, 12, 6)
    assert offline("iru", 50, 60, reach=62, upper=30) == (30, 0, 9)


def test_a_unit_that_is_out_or_resting_holds_nothing_offline():
    assert offline("fru", 50, 60, upper=0) == (0, 0, 9)
    assert offline("fru", 50, 0, initial=State(OFF, 0, 25), min_down_minutes=30) == (0, 0, 9)
    assert offline("fru", 50, 0, initial=State(OFF, 0, 30), min_down_minutes=30) == (22, 0, 9)
    assert offline("fru", 50, 0, initial=State(0, 10), no_load=9000) == (0, 0, 9)  # It has only just stopped.
