"""The HASP reversal, from determinants."""

import pytest

from tests.support import dame, proves
from tests.support.settlement import party, settle, totals, whole_market

pytestmark = pytest.mark.slow

IMPORT = party("IMPORT", "ITIE")
UNTAGGED = party(sc=None)("00:00", host_baa=1) + IMPORT(
    "10:00", untagged=1, day_ahead_energy=100, day_ahead_energy_price=40, hour_ahead_schedule=60
)


@proves(*dame(9610))
def test_the_reversal_is_credited_to_demand(home):
    """It gives up 100 - 20 - 60 MW for an hour, $10 below its day-ahead price."""
    given = whole_market() + UNTAGGED + IMPORT("10:00", "down", reliability_award=20, reliability_price=0)
    for time in ("10:00", "10:15", "10:30", "10:45"):
        given += IMPORT(time, fmm_energy_price=30)
        given += party("BIG", "LOAD")(time, metered_energy=-3) + party("SMALL", "LOAD")(time, metered_energy=-1)
    settle(home, given)
    assert totals(home, "resource", where="product = 'hasp_reversal'") == {"IMPORT": 200, "BIG": -150, "SMALL": -50}
