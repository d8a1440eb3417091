"""A home in which a resettlement removed lines. An RTD award alone is paid MW / 12 x price."""

from flexramp.storage.home import Home
from tests.support.billing import EARLY, FIRST, LATE, TEN
from tests.support.settlement import party, settle


def resettled_home(folder):
    """Version 2 takes away UNIT's award in the second 01:00 and its only upward one, and gives SOLD to BETA."""
    home, days = Home.open(folder, create=True), (str(FIRST),)
    unit, sold, bought = party("UNIT", "GEN", "ALPHA"), party("SOLD", "GEN", "ALPHA"), party("SOLD", "GEN", "BETA")
    awards = [unit(EARLY, "down", rtd_award=24, rtd_price=6), unit(LATE, "down", rtd_award=24, rtd_price=3)]
    awards += [unit(TEN, "up", rtd_award=12, rtd_price=5), sold(TEN, "down", rtd_award=12, rtd_price=4)]
    settle(home, *awards, days=days)
    taken = unit(LATE, "down", rtd_award=0), unit(TEN, "up", rtd_award=0)
    settle(home, *taken, bought(TEN, "down", rtd_award=12, rtd_price=977), days=days)
    return home
