"""Grid management charges, from determinants."""

import pytest

from tests.support import dame, frpdy, proves, put
from tests.support.settlement import party, settle, totals

pytestmark = pytest.mark.slow

DAYS = ("2025-12-31", "2026-01-01")
RATES = """rate,usd_per_mwh
market_services,0.15
bid_segment,0.005
system_operations,0.3
eim_system_operations,0.11
real_time_dispatch,0.2
baa_services,0.1
"""


@proves(*dame(1220, 9240, 9250), *frpdy(122))
def test_system_operations_splits_in_2026_and_flexible_ramp_pays_no_fee(home):
    put(home, "rates.csv", RATES)
    host, given = party("H", "GEN", baa="HOST"), []
    for day in DAYS:
        midnight, ten = f"{day} 00:00", f"{day} 10:00"
        for baa, is_host, day_ahead in (("HOST", 1, 1), ("EDAM", 0, 1), ("EIM", 0, 0)):
            given += party(sc=None, baa=baa)(midnight, host_baa=is_host, day_ahead_baa=day_ahead)
            given += party(f"{baa}_LOAD", "LOAD", baa=baa)(ten, metered_energy=-10)
        given += host(ten, bid_segments=4, day_ahead_energy=100)
        given += host(ten, "up", reliability_award=20, reliability_price=1)
        given += party("RAMP", "GEN", baa="HOST")(ten, "up", rtd_award=12, rtd_price=10)
    settle(home, given, days=DAYS)

    both = {(4515, "H"): 0.02, (4560, "H"): 18}
    assert totals(home, "charge_code", "resource", where=f"product = 'fees' and trade_date = '{DAYS[0]}'") == both | {
        (4561, "HOST_LOAD"): 3,
        (4561, "EDAM_LOAD"): 3,
        (4564, "EIM_LOAD"): 1.1,
    }
    assert totals(home, "charge_code", "resource", where=f"product = 'fees' and trade_date = '{DAYS[1]}'") == both | {
        (4567, "HOST_LOAD"): 2,
        (4567, "EDAM_LOAD"): 2,
        (4568, "HOST_LOAD"): 1,
        (4564, "EIM_LOAD"): 2,
    }
