"""Corrections, and the month."""

import shutil
from datetime import date

import pandas as pd
import pytest

from assets import steps, suites
from flexramp import FlexrampError
from flexramp.storage import lineage
from flexramp.tables.settlement.ledger import SETTLEMENT_POOLS
from flexramp.vocabulary import trade_calendar
from tests.support import put, rows
from tests.support.settlement import party, settle, totals, whole_market

pytestmark = pytest.mark.slow

NOVEMBER = [str(day) for day in trade_calendar.month_of(date(2025, 11, 1))]
G, WIND, LOAD = party("G", "GEN"), party("WIND", "GEN"), party("LOAD", "LOAD")


def _november():
    """Each noon costs $10. Wind causes it on the 1st, and load on the other 29 days, by a 29th as much each.

    Both 01:00s of the 2nd cost $10 as well, and nobody causes them.
    """
    given = []
    for day in NOVEMBER:
        given += whole_market(day) + G(f"{day} 12:00", "up", rtd_award=12, rtd_price=10)
        if day == NOVEMBER[0]:
            given += WIND(f"{day} 12:00", uncertainty_movement=-29)
        else:
            given += LOAD(f"{day} 12:00", uncertainty_movement=-1, uninstructed_energy=-1)
    for time in ("2025-11-02 01:00-07:00", "2025-11-02 01:00-08:00"):
        given += G(time, "up", rtd_award=12, rtd_price=10) + LOAD(time, metered_energy=-5)
    return given


def test_a_month_with_a_clock_change_is_reallocated_and_follows_a_correction(home):
    settle(home, _november(), days=NOVEMBER[:15])
    assert totals(home, "charge_code") == {7071: -170, 7077: 170}

    settle(home, days=NOVEMBER[-1:])  # The last day brings the rest of its month with it.
    assert totals(home, "resource", where="charge_code = 7077") == {"WIND": 10, "LOAD": 310}
    assert totals(home, "pool", "resource", where="charge_code = 7078 and trade_date = '2025-11-30'") == {
        ("EIM_AREA peak", "WIND"): 150 - 10,
        ("EIM_AREA peak", "LOAD"): 150 - 290,
        ("EIM_AREA off_peak", "LOAD"): 20 - 20,
    }
    assert settle(home, days=NOVEMBER) == set()

    settle(home, G("2025-11-01 12:00", "up", rtd_price=40), days=NOVEMBER[:1])
    assert totals(home, "resource", where="charge_code = 7078") == {"WIND": 165 - 40, "LOAD": 165 - 290}
    assert rows(home, "select day(trade_date) from marts.settlement_versions where version = 2 order by 1") == [
        (1,),
        (30,),
    ]


def test_a_new_release_settles_only_the_day_that_is_run_again(home, monkeypatch):
    settle(home, *(G(f"{day} 12:00", "up", rtd_award=12, rtd_price=10) for day in NOVEMBER), days=NOVEMBER)
    for module in (steps, lineage):
        monkeypatch.setattr(module, "code_version", lambda *place: "the next release")
    assert {str(day) for _, day in settle(home, days=NOVEMBER[4:5])} == {NOVEMBER[4]}


def test_each_correction_makes_a_version_and_the_earlier_ones_stay(home):
    lines = home.tables / "settlement_lines" / "2026-06-17.parquet"
    settle(home, G("10:00", "up", rtd_award=12, rtd_price=10), G("11:00", "up", rtd_award=12, rtd_price=5))
    first = shutil.copy(lines, home.path.parent / "first.parquet")
    settle(home, G("10:00", "up", rtd_price=11))
    # A run that was cut short before its lines were renamed into place does not count as a version.
    lines.unlink()
    shutil.copy(first, lines)
    settle(home, G("10:00", "up", rtd_price=12), G("11:00", "up", rtd_award=0))
    settle(home, G("12:00", "up", rtd_price=99))  # No amount changes.

    assert rows(home, "select version, amount_usd from marts.settlement_lines") == [(2, -12)]
    assert rows(home, "select version, previous_usd, current_usd from marts.settlement_changes order by all") == [
        (2, -10, -12),
        (2, -5, None),
    ]
    assert rows(home, "select version, lines, changed_lines from marts.settlement_versions order by 1") == [
        (1, 2, 0),
        (2, 1, 2),
    ]


@pytest.mark.parametrize(
    ("neutrality", "imbalance", "broken"),
    [(0.02, 0.0, "payments, charges and neutrality add to $0.00"), (0.01, 0.06, "neutrality holds only rounding")],
)
def test_a_pool_out_of_balance_fails_its_suite(neutrality, imbalance, broken):
    pool = {"trade_date": date(2026, 6, 17), "product": "fru", "pool": "A", "payments_usd": -5.0, "charges_usd": 4.99}
    pool |= {"neutrality_usd": neutrality, "unallocated_usd": 0.0, "imbalance_usd": imbalance}
    assert suites.failures(SETTLEMENT_POOLS, {"day": SETTLEMENT_POOLS.conform(pd.DataFrame([pool]))}) == {
        "day": [broken]
    }


def test_a_day_with_no_determinants_is_refused(home):
    put(home, "other.csv", pd.DataFrame(G("2026-06-16 10:00", "up", rtd_price=1)))
    with pytest.raises(FlexrampError, match="nothing to settle for 2026-06-17"):
        settle(home)
