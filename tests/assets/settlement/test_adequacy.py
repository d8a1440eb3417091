"""The resource adequacy true-up, from determinants."""

import random
from fractions import Fraction

import pytest

from flexramp import FlexrampError
from tests.support import dame, proves, put, rows
from tests.support.settlement import party, settle, totals, whole_market

pytestmark = pytest.mark.slow


@proves(*dame(9380, 9310))
def test_the_true_up_moves_money_to_the_lses_and_charges_nothing_else(home):
    """IDLE is shown and opted in, but has no IR or RC bid or award."""
    draw, idle = random.Random(1), party("IDLE", "GEN")
    given = whole_market() + idle("00:00", ra_showing=50) + idle("00:00", attribute="X", opted_in_showing=50)
    expected = {}
    for name in (f"G{number}" for number in range(20)):
        unit = party(name, "GEN", sc="OWNER")
        x, y, opted_out, reserve, reliability, price, cost = (draw.randint(1, 90) for _ in range(7))
        given += unit("00:00", ra_showing=x + y + opted_out)
        given += unit("00:00", attribute="X", opted_in_showing=x) + unit("00:00", attribute="Y", opted_in_showing=y)
        given += unit("10:00", draw.choice(("up", "down")), reserve_overlap=reserve, opportunity_cost=cost)
        given += unit("10:45", draw.choice(("up", "down")), reliability_overlap=reliability)
        for direction in ("up", "down"):
            given += unit("10:00", direction, reserve_price=price, reliability_price=3)
        per_mw = (Fraction(reserve * price + reliability * 3, 4) - cost) / (x + y + opted_out)
        expected |= {(name, "OWNER"): per_mw * (x + y), (name, "X"): -per_mw * x, (name, "Y"): -per_mw * y}
    settle(home, given)

    assert totals(home, "resource", "sc", where="resource <> ''") == pytest.approx(expected, abs=0.00501)
    assert sum(totals(home, "product").values()) == 0


@proves(*dame(13010, 13012))
def test_each_sides_elections_add_to_the_earlier_ones(home):
    header = "resource,lse,submitted_by,submitted_date,election\n"
    put(home, "first.csv", header + "G,L,lse,2026-05-02,opt_in\nG,L,resource,2026-05-02,opt_out")
    put(home, "second.csv", header + "G,L,resource,2026-05-09,opt_in")
    assert rows(home, "select submitted_by, election from marts.true_up_elections order by submitted_date, 1") == [
        ("lse", "opt_in"),
        ("resource", "opt_out"),
        ("resource", "opt_in"),
    ]


def test_a_showing_is_for_a_whole_month(home):
    with pytest.raises(FlexrampError, match="month is the first day of a month"):
        put(home, "showings.csv", "month,resource,lse,generic_mw\n2026-06-17,G,L,10")
