"""Congestion revenue and CRRs, from determinants to lines."""

import pytest

from tests.support import proves, rows
from tests.support.settlement import DAY, party, settle, totals, whole_market

pytestmark = pytest.mark.slow

HOLDER = party(sc="HOLDER")
RIGHTS = (
    HOLDER("10:00", attribute="CRR1", crr_notional=700, crr_shortfall=120),
    HOLDER("10:00", attribute="CRR2", crr_notional=-200),
    HOLDER("10:00", attribute="up", crr_clawback=30),
)


@proves("DAME-BRQ-09520", "DAME-BRQ-09540", "DAME-BRQ-09560", "DAME-BRQ-09580", "DAME-BRQ-09600")
def test_congestion_revenue_balances_the_reserve_pools_and_reaches_crrs_demand_and_entities(home):
    """IRU clears at $10 before congestion, and IRD at $1. A is the host. On the next day only the holder is known."""
    unit, load, area = party("G", "GEN", "SELLER"), party("L", "LOAD", "BUYER"), party(sc=None)
    other, midnight = party(sc=None, baa="B"), f"{DAY} 00:00"
    settle(
        home,
        whole_market(),
        area(midnight, host_baa=1, day_ahead_baa=1),
        other(midnight, day_ahead_baa=1),
        party(sc="ENTITY", baa="B")(midnight, baa_entity=1),
        unit("10:00", day_ahead_energy=100),
        unit("10:00", attribute="A", energy_congestion=-4),
        unit("10:00", attribute="B", energy_congestion=-1),
        load("10:00", day_ahead_energy=-100, metered_energy=-8),
        load("10:00", attribute="A", energy_congestion=6),
        unit("10:00", "up", reserve_award=40, reserve_price=8),
        unit("10:00", "up", "B", reserve_congestion=-2),
        area("10:00", "up", reserve_requirement=50, reserve_hub_price=13),
        area("10:00", "up", "B", hub_congestion=3),
        area("10:00", "up", "ZONE", reserve_surplus=10, reserve_zone_price=15),
        other("10:00", "up", "ZONE", zone_congestion=5),
        # The requirement is worth -$40, and its allocation cost is floored at zero.
        unit("10:00", "down", reserve_award=20, reserve_price=1),
        area("10:00", "down", reserve_requirement=20, reserve_hub_price=-2),
        area("10:00", "down", "A", hub_congestion=-3),
        *RIGHTS,
        HOLDER("2026-06-18 10:00", attribute="CRR1", crr_notional=55),
        days=(DAY, "2026-06-18"),
    )

    assert totals(home, "charge_code", "pool", "sc", where=f"product = 'congestion' and trade_date = '{DAY}'") == {
        (90210, "A", "MARKET_OPERATOR"): 1000,
        (90231, "A", "MARKET_OPERATOR"): -60 + 40,
        (6700, "A", "HOLDER"): -(700 - 120 - 200),
        (90200, "A", "HOLDER"): 30,
        (6790, "A", "BUYER"): -(1000 - 20 - 380 + 30),
        (90210, "B", "MARKET_OPERATOR"): 100,
        (90221, "B", "MARKET_OPERATOR"): 150 - 50 + 80,
        (8704, "B", "ENTITY"): -280,
    }
    assert totals(home, "charge_code", where="charge like '%congestion_transfer'") == {90220: -180, 90230: 20}
    pools = "select product, pool, imbalance_usd from marts.settlement_pools where charges_usd > 0 order by all"
    assert rows(home, pools) == [
        ("congestion", "A", 0),
        ("congestion", "B", 0),
        ("ird", "A", 0),
        ("iru", "A", 0),
    ]
    assert totals(home, "charge_code", where="trade_date = '2026-06-18'") == {6700: -55}
