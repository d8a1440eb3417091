"""Flexible ramp from a determinants file, as a coordinator or the whole market."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from flexramp import FlexrampError
from flexramp.storage.home import Home
from tests.support import command, dame, frpdy, proves, put, rows
from tests.support.settlement import party, settle, totals, whole_market

THIRDS = ("10:00", "10:05", "10:10")
GUIDES_CASE = """name,sc,baa,resource,resource_type,interval_start,value
BA15mResourceFMMFlexRampDownUncertaintyCapacityQty,ME,CISO,G,GEN,2026-06-17 10:00,24
BA15ResourceFMMFlexRampDownBAAPrice,ME,CISO,G,GEN,2026-06-17 10:00,4
BA5mResourceRTDFlexRampDownUncertaintyCapacityQty,ME,CISO,G,GEN,2026-06-17 10:00,30
BA5mResourceRTDFlexRampDownBAAPrice,ME,CISO,G,GEN,2026-06-17 10:00,6
BA5mResourceRTDFlexRampDownUncertaintyCapacityQty,ME,CISO,G,GEN,2026-06-17 10:05,24
BA5mResourceRTDFlexRampDownBAAPrice,ME,CISO,G,GEN,2026-06-17 10:10,1.5
BA5mResourceRTDFlexRampForecastedMovementMWFilteredQuantity,ME,CISO,G,GEN,2026-06-17 10:00,-12
SettlementIntervalRealTimeUIE,ME,CISO,G,GEN,2026-06-17 10:00,-3
"""


@proves("CC7081-1.0", "CC7081-2.0", "CC7081-9.0")
@pytest.mark.slow
def test_a_determinants_file_alone_settles_7081_with_all_of_the_guides_outputs(home):
    put(home, "mine.csv", GUIDES_CASE)
    done = command("run", "settle", "--date", "2026-06-17", "--home", home.path)
    assert done.returncode == 0, done.stderr
    # 10:05 has only the FMM's third. At 10:10 the absent award is zero, so 2 MWh are bought back at $1.50.
    assert rows(home, "select charge_code, amount_usd from marts.settlement_lines order by interval_start") == [
        (7081, Decimal("4.00")),
        (7081, Decimal("-8.00")),
        (7081, Decimal("-5.00")),
    ]
    outputs = dict(rows(home, "select name, value from marts.settlement_outputs where minute(interval_start) = 0"))
    assert outputs == {
        "BA5mResTotalFRDUncertaintySTLMTAmount": 4,
        "BA5mResFRDUncertaintySTLMTAdjustmentAmount": 0,
        "BA5mResRTDFRDUncertaintyAmount": -3,
        "BA5mResRTDIncFRDUncertaintyQuantity": 0.5,
        "BA15mResFMMFRDUncertaintyAmount": -24,
        "BA15mResFMMFRDUncertaintyQuantity": 6,
        "BA15mResourceFMMFRDUncertaintyCapacityAwardQuantity": 24,
        "BA5mResourceRTDFRDUncertaintyCapacityAwardQuantity": 30,
        "BA5mResFRDUncertaintyRescissionAmount": 15,
        "BA5mResFRDForecastedMovementRescissionQuantity": 0.5,
        "BA5mResFRDUncertaintyCapacityRescissionQuantity": 2.5,
        "BA5mResourceTotalFRDRescissionQuantity": 3,
        "BA5mResourceGrossNegativeDeviationQuantity": 3,
        "BA5mResTotalFlexRampDownQuantity": 3.5,
        "BA5mResGrossFRDForecastedMovementQuantity": 12,
        "BA5mResFlexRampDownUncertaintyAwardAssessmentAmount": -11,
        "BAA5mFlexRampDownUncertaintyAmount": 4,
        "BAAConstraint5mFlexRampDownUncertaintyAmount": -11,
    }
    assert rows(home, "select count(*) from marts.settlement_pools") == [(0,)]


def test_an_absent_price_is_named_and_nothing_is_published(home):
    put(home, "mine.csv", GUIDES_CASE.replace("2026-06-17 10:10,1.5", "2026-06-17 11:00,1.5"))
    with pytest.raises(
        FlexrampError, match=r"G has .* 2026-06-17 10:10 Pacific.* no BA5mResourceRTDFlexRampDownBAAPrice"
    ):
        settle(home)
    assert rows(home, "select count(*) from marts.settlement_versions") == [(0,)]


def _hour_of_equal_ramp(day):
    """What the guide of 7081 takes, which has the reserve award but not its price; and 36 MW an hour of movement."""
    unit = party("EQUAL", "GEN")
    given = unit(f"{day} 10:00", "down", reserve_award=40, ramp_capable=12, schedule_movement=36)
    for minute in range(0, 60, 5):
        time = f"{day} 10:{minute:02}"
        given += unit(time, "down", rtd_award=12, rtd_price=7, rtd_movement=3) + unit(time, "up", rtd_price=9)
        if minute % 15 == 0:
            given += unit(time, "down", fmm_award=12, fmm_price=5, fmm_movement=3) + unit(time, "up", fmm_price=8)
    return given


@proves("CC7081-3.0", *dame(9320, 9340))
def test_equal_ramp_in_every_market_has_no_deviation_from_go_live(home):
    days = ("2026-04-30", "2026-05-01")
    settle(home, *map(_hour_of_equal_ramp, days), days=days)
    # Before it, the FMM pays 12 MWh at $5 and 3 MWh of movement at $8 - $5.
    assert totals(home, "trade_date::varchar", "charge_code") == {
        ("2026-04-30", 7081): -60,
        ("2026-04-30", 7070): -9,
        ("2026-05-01", 7081): 0,
    }


def _to_the_cent(amount):
    cents = int(abs(amount) * 100 + Fraction(1, 2))
    return Decimal(cents if amount > 0 else -cents) / 100


@proves("CC7081-4.0", "CC7081-5.0", "CC7081-7.0", "CC7081-8.0")
@pytest.mark.slow
def test_random_determinants_match_the_guide_worked_in_fractions(home):
    draw, given, expected = random.Random(7081), [], {}

    def number(low, high):  # Few places, so that many amounts fall on half a cent.
        return Decimal(draw.randint(10 * low, 10 * high)) / 10

    for n in range(150):
        unit, (direction, sign) = party(f"G{n}", "GEN"), draw.choice([("up", 1), ("down", -1)])
        fmm, fmm_price = number(0, 30), number(-2, 20)
        given += unit("10:00", direction, fmm_award=fmm, fmm_price=fmm_price)
        for time in THIRDS:
            rtd, price, movement, uie, oa = number(0, 30), number(-2, 20), number(-20, 20), number(-4, 4), number(-1, 1)
            exempt, adjustments = int(draw.random() < 0.2), (number(-1, 1), number(-1, 1))
            given += unit(time, direction, rtd_award=rtd, rtd_price=price, rtd_movement=movement)
            given += unit(time, uninstructed_energy=uie, operational_adjustment=oa, wholesale_exemption=exempt)
            for name, amount in zip("ab", adjustments, strict=True):
                given += unit(time, direction, name, adjustment=amount)
            deviation = Fraction(max(sign * (oa if exempt else uie + oa), 0))
            rescinded = min(Fraction(rtd) / 12, Fraction(rtd + max(sign * movement, 0)) / 12, deviation)
            energy = Fraction(rtd - fmm) / 12 - rescinded
            exact = Fraction(sum(adjustments)) - Fraction(fmm * fmm_price) / 4 / 3 - energy * Fraction(price)
            expected[f"G{n}", int(time[3:]), 7071 if sign > 0 else 7081] = _to_the_cent(exact)
    settle(home, given)
    found = rows(home, "select resource, minute(interval_start), charge_code, amount_usd from marts.settlement_lines")
    assert {line[:3]: line[3] for line in found} == expected


@pytest.fixture(scope="module")
def market(tmp_path_factory):
    """A and B pass upward. C fails and has demand; D fails and has none. One interval is priced."""
    home = Home.open(tmp_path_factory.mktemp("market") / "home", create=True)
    given = whole_market()
    for baa in "ACD":
        given += party(f"G{baa}", "GEN", baa=baa)("10:00", "up", rtd_award=120, rtd_price=10)
    for baa in "CD":
        given += party(baa=baa)("10:00", "up", outside_pass_group=1)
    given += party("LA", "LOAD")("10:00", metered_energy=-10, uninstructed_energy=-1, uncertainty_movement=-3)
    given += party("LB", "LOAD", baa="B")("10:00", metered_energy=-10, uninstructed_energy=-2, uncertainty_movement=1)
    given += party("LB2", "LOAD", baa="B")("10:00", metered_energy=-10, uninstructed_energy=5)
    given += party("LC", "LOAD", baa="C")("10:00", metered_energy=-5)
    given += party("WIND", "GEN")("10:00", uncertainty_movement=-2, uninstructed_energy=0.5)
    given += party("TIE", "ITIE")("10:00", uncertainty_movement=4, operational_adjustment=-1)
    virtual, paused = party("VIRTUAL", "VSUP"), party("PAUSED", "GEN", baa="C")
    given += virtual("10:00", schedule_movement=-144)
    for minute in (0, 15, 30, 45):
        given += virtual(f"10:{minute:02}", "up", fmm_price=0) + virtual(f"10:{minute:02}", "down", fmm_price=0)
    given[-8]["value"] = 1
    for time in THIRDS:
        given += paused(time, "up", rtd_price=0, rtd_movement=9) + paused(time, "down", rtd_price=0)
    given += paused("10:00", fmm_movement=0)
    settle(home, given)
    return home


@proves(*frpdy(118), "FRPDY-BRQ117A", "CC7081-9.0")
def test_uncertainty_cost_stays_in_its_pool_and_follows_the_categories(market):
    # The pass group's $100: load and supply each moved 2 MWh the wrong way, and interties helped.
    assert totals(market, "pool", "resource", where="charge_code = 7077") == {
        ("EIM_AREA", "LA"): 16.67,
        ("EIM_AREA", "LB"): 33.33,
        ("EIM_AREA", "WIND"): 50,
        ("C", "LC"): 100,
    }


@proves(*frpdy(116), *dame(9350))
def test_a_virtual_awards_movement_is_allocated_to_the_pass_groups_demand(market):
    assert totals(market, "charge", "resource", where="product = 'movement_up' and minute(interval_start) = 0") == {
        ("movement_up", "VIRTUAL"): -1,
        **{("movement_up_allocation", load): 0.33 for load in ("LA", "LB", "LB2")},
        ("neutrality", ""): 0.01,
        ("unallocated", ""): 2,  # No load is metered at 10:05 or 10:10.
    }


@proves("2018EIM-BRQ0025")
def test_movement_at_a_zero_price_is_worked_out_and_costs_nothing(market):
    found = rows(market, "select rtd_increment_mw, up_usd, down_usd from marts.ramp_movement where resource = 'PAUSED'")
    assert found == [(9, 0, 0)] * 3


def test_every_pool_adds_to_zero_and_one_with_nobody_to_charge_is_reported(market):
    assert set(totals(market, "product", "pool").values()) == {0}
    assert rows(market, "select unallocated_usd from marts.settlement_pools where pool = 'D'") == [(100,)]
