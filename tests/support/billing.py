"""One settled home for the tests of statements. An RTD award alone is paid MW / 12 * price.

2026-11-01, when the clocks go back, has only some determinants, and three versions:

    ALPHA  UNIT1  7081  01:00 PDT   -12  -14  -16
    ALPHA  UNIT1  7081  01:00 PST    -6   -6   -6
    ALPHA  UNIT1  7081  11:00             -1   -1
    ALPHA  UNIT1  7071  10:00        -5   -5   -5
    ALPHA  MOVER  7070  10:00        -3        -3    (-5 at the up price, 2 at the down price)
    ../=X  =2+2   7081  10:00        -1   -1   -1

2026-11-02 has the whole market. UNIT1 is paid 9, which BETA and GAMMA share 1 to 2, and ISLAND 4, which nobody does.
"""

from datetime import date

from flexramp.storage.home import Home
from tests.support.settlement import party, settle, whole_market

FIRST, SECOND = date(2026, 11, 1), date(2026, 11, 2)
EARLY, LATE, TEN, NEXT_TEN = (
    "2026-11-01 01:00-07:00",
    "2026-11-01 01:00-08:00",
    "2026-11-01 10:00-08:00",
    "2026-11-02 10:00-08:00",
)
ODD_SC = "../=X"


def settled_home(path):
    home = Home.open(path, create=True)
    unit, mover = party("UNIT1", "GEN", "ALPHA"), party("MOVER", "GEN", "ALPHA")
    settle(
        home,
        unit(EARLY, "down", rtd_award=24, rtd_price=6),
        unit(LATE, "down", rtd_award=24, rtd_price=3),
        unit(TEN, "up", rtd_award=12, rtd_price=5),
        mover(TEN, "up", fmm_movement=0, rtd_movement=12, rtd_price=5),
        mover(TEN, "down", rtd_price=2),
        party("DRIFTER", "GEN", "ALPHA")(TEN, rtd_movement=3),
        party("=2+2", "GEN", ODD_SC)(TEN, "down", rtd_award=12, rtd_price=1),
        whole_market(SECOND),
        unit(NEXT_TEN, "up", rtd_award=12, rtd_price=9),
        party("TOWN", "LOAD", "BETA")(NEXT_TEN, metered_energy=-1),
        party("CITY", "LOAD", "GAMMA")(NEXT_TEN, metered_energy=-2),
        party("ISLAND", "GEN", "DELTA", "B")(NEXT_TEN, "down", rtd_award=12, rtd_price=4),
        party(sc=None, baa="B")(NEXT_TEN, "down", outside_pass_group=1),
        days=(str(FIRST), str(SECOND)),
    )
    added = unit("2026-11-01 11:00-08:00", "down", rtd_award=12, rtd_price=1)
    settle(home, unit(EARLY, "down", rtd_price=7), added, mover(TEN, rtd_movement=0), days=(str(FIRST),))
    settle(home, unit(EARLY, "down", rtd_price=8), mover(TEN, rtd_movement=12), days=(str(FIRST),))
    return home
