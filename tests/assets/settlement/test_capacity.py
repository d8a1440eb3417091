"""Imbalance reserves and reliability capacity from a determinants file."""

import random

import pytest

from flexramp import FlexrampError
from tests.support import proves
from tests.support.settlement import party, settle, totals, whole_market


def day_ahead_baa(baa):
    return party(sc=None, baa=baa)("00:00", day_ahead_baa=1)


@proves("DAME-BRQ-09140", "DAME-BRQ-09160", "DAME-BRQ-09180", "DAME-BRQ-09260")
def test_each_kind_of_party_pays_its_share_of_the_two_tiers(home):
    area, supplier, load = party(sc=None), party("G", "GEN", "SELLER"), party("L", "LOAD", "LSE")
    exporter = party("H", "GEN", "REMOTE", "GEN_ONLY")
    settle(
        home,
        whole_market(),
        day_ahead_baa("A"),
        area("10:00", "up", reserve_requirement=100, reserve_hub_price=5),
        area("10:00", "up", "ZONE", reserve_surplus=20, reserve_zone_price=5),
        supplier("10:00", "up", reserve_award=80, reserve_price=5, reserve_unavailable=40, fmm_price=12),
        supplier("10:00", "up", reliability_award=10, reliability_price=6),
        party("D", "GEN", "SELLER")("10:00", "down", reliability_award=43, reliability_price=1),
        # Its contract covers the lowest 80 MW of a schedule that is 48 MW short, which leaves 28 MW for 15 minutes.
        party("W", "GEN", "WIND")("10:00", "up", schedule=108, balanced_contract=80, unsupported_schedule=48),
        load("10:00", metered_energy=-20, uninstructed_energy=-10),
        load("10:05", metered_energy=-21, uninstructed_energy=3),
        # Of 7 MWh scheduled and 12 used, only 2 lie beyond the contract's 10.
        party("C", "LOAD", "ETC")("10:00", balanced_contract=120, metered_energy=-12, uninstructed_energy=-5),
        party(sc="MSS")("00:00", load_following=1),
        party("ML", "LOAD", "MSS")("10:00", metered_energy=-10, uninstructed_energy=-6),
        party("MG", "GEN", "MSS")("10:00", "up", metered_energy=5, uninstructed_energy=2, unsupported_schedule=99),
        party("VS", "VSUP", "TRADER")("10:00", schedule=9),
        party("VD", "VDEM", "TRADER")("10:00", schedule=-3),
        party("XD", "VDEM", "CONTRARY")("10:00", schedule=-2),
        day_ahead_baa("GEN_ONLY"),
        party(sc="ENTITY", baa="GEN_ONLY")("00:00", baa_entity=1),
        party(sc=None, baa="GEN_ONLY")("10:00", "down", reserve_requirement=10, reserve_hub_price=2),
        exporter("10:00", "down", reserve_award=10, reserve_price=2, unsupported_schedule=16),
        party("E", "LOAD", "OUTSIDER", "EIM_ONLY")("10:00", metered_energy=-50, uninstructed_energy=-20),
        party("EG", "GEN", "OUTSIDER", "EIM_ONLY")("10:00", "up", reliability_award=1, reliability_price=3),
    )
    assert totals(home, "charge", "sc", where="product in ('iru', 'ird', 'rcu', 'rcd')") == {
        # $400 less $120 of no-pay, over 70 MW, is $4. The other $188 falls on 41 + 2 + 4 MWh.
        ("iru_payment", "SELLER"): -280,
        ("iru_tier_1", "WIND"): 28,
        ("iru_tier_1", "LSE"): 40,
        ("iru_tier_1", "ETC"): 8,
        ("iru_tier_1", "MSS"): 16,
        ("iru_tier_2", "LSE"): 164,
        ("iru_tier_2", "ETC"): 8,
        ("iru_tier_2", "MSS"): 16,
        # 7 + 2 + 6 MWh is more than was bought, so tier 1 pays it all.
        ("rcu_payment", "SELLER"): -60,
        ("rcu_tier_1", "LSE"): 28,
        ("rcu_tier_1", "ETC"): 8,
        ("rcu_tier_1", "TRADER"): 24,
        # The BAA has net virtual supply, so CONTRARY's virtual demand pays nothing.
        ("rcd_payment", "SELLER"): -43,
        ("rcd_tier_2", "LSE"): 41,
        ("rcd_tier_2", "ETC"): 2,
        ("ird_payment", "REMOTE"): -20,
        ("ird_tier_1", "REMOTE"): 8,
        ("ird_tier_2", "ENTITY"): 12,
        # Load outside the day-ahead market is charged nothing, even for an award in its BAA.
        ("rcu_payment", "OUTSIDER"): -3,
        ("unallocated", "MARKET_OPERATOR"): 3,
    }


@proves("DAME-BRQ-09180", "DAME-BRQ-09280")
def test_tier_1_is_charged_the_lesser_of_the_average_and_derived_prices(home):
    draw, given, expected = random.Random(9180), [whole_market()], {}
    for baa in (f"B{number}" for number in range(30)):
        award, price, short = draw.randint(5, 60), draw.randint(1, 9000) / 100, draw.randint(0, 5)
        over = {f"{baa}_{number}": draw.randint(-20, 20) for number in range(4)}
        given += [
            day_ahead_baa(baa),
            party(f"{baa}_G", "GEN", baa=baa)(
                "10:00", "down", reliability_award=award, reliability_price=price, reliability_unavailable=short
            ),
            *(party(sc, "LOAD", sc, baa)("10:30", metered_energy=-50, uninstructed_energy=over[sc]) for sc in over),
        ]
        net_mw, caused = award - short / 4, sum(max(mwh, 0) for mwh in over.values())
        rate = min(price, net_mw * price / caused) if caused else 0
        expected |= {sc: max(mwh, 0) * rate + (net_mw * price - caused * rate) / 4 for sc, mwh in over.items()}
    settle(home, *given)
    charged = totals(home, "sc", where="charge like 'rcd_tier%'")
    assert {sc: charged.get(sc, 0) for sc in expected} == pytest.approx(expected, abs=0.0101)


@pytest.mark.slow
def test_a_coordinator_settles_its_own_awards_once_it_gives_their_prices(home):
    unit = party("G", "GEN")
    awards = unit("10:00", "up", reserve_award=40, reserve_price=5) + unit("10:15", "up", reserve_unavailable=20)
    with pytest.raises(FlexrampError, match=r"G has .* 10:15 Pacific.* no BA15ResourceFMMFlexRampUpBAAPrice"):
        settle(home, awards)
    # An award with no price of its own is only an input of 7081.
    settle(home, unit("10:15", "up", fmm_price=8), party("H", "GEN")("10:00", "down", reserve_award=9))
    assert totals(home, "charge_code", where="amount_usd <> 0") == {8071: -160}
