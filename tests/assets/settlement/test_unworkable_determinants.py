"""Determinants from which the true-up, the fees or the HASP reversal cannot be worked out."""

import pytest

from flexramp import FlexrampError
from tests.support import put
from tests.support.settlement import party, settle

pytestmark = pytest.mark.slow


def test_each_is_a_fault(home):
    put(home, "rates.csv", "rate,usd_per_mwh\nreal_time_dispatch,0.2")
    unit, tie = party("G", "GEN"), party("IMPORT", "ITIE")
    with pytest.raises(FlexrampError, match=r"G has a quantity .* no BAHourlyResIRU.* \(6 more faults"):
        settle(
            home,
            party(sc=None)("00:00", host_baa=1),
            unit("10:00", "up", reserve_overlap=4),  # No price.
            unit("00:00", attribute="X", opted_in_showing=10),  # More than was shown.
            unit("10:00", untagged=1),  # No intertie.
            party("AWAY", "GEN", baa="B")("10:00", metered_energy=5),  # An unknown kind of BAA.
            tie("10:00", untagged=1, day_ahead_energy=100, hour_ahead_schedule=-60),  # No price, and the wrong sign.
            *(tie(time, fmm_energy_price=30) for time in ("10:00", "10:15", "10:30")),  # One is missing.
        )
