from datetime import datetime

import pytest

from flexramp import FlexrampError
from flexramp.billing.explain import explain_charge
from flexramp.tables.settlement import CHARGES, DETERMINANTS
from tests.support.billing import LATE, NEXT_TEN, TEN

pytestmark = pytest.mark.slow


def explained(marts, code, time, **party):
    return explain_charge(marts, code, datetime.fromisoformat(time), **party)


def replace_view(marts, name, query):
    marts.execute(f"create table new_{name} as {query}; create or replace view marts.{name} as from new_{name}")


def test_a_line_is_explained_down_to_its_determinants_and_their_sources(marts):
    replace_view(
        marts,
        "market_determinants",
        """select * replace (99 as value) from marts.bill_determinants where name like '%Price'
        union all select * replace (replace(name, 'BA5mResourceRTD', 'BA15ResourceFMM') as name, 2 as value)
        from marts.bill_determinants where name like '%Price'""",
    )
    [found] = explained(marts, 7081, LATE)
    assert (found.line["amount_usd"], [row["rtd_increment_mwh"] for row in found.working]) == (-6, [2])
    assert [(row["name"], row["value"], row["source"], row["replaced"]) for row in found.determinants] == [
        ("BA5mResourceRTDFlexRampDownUncertaintyCapacityQty", 24, "supplied", None),
        ("BA15ResourceFMMFlexRampDownBAAPrice", 2, "markets", None),
        ("BA5mResourceRTDFlexRampDownBAAPrice", 3, "supplied", 99),
    ]
    assert "SettlementIntervalRealTimeUIE" in found.absent


def test_both_lines_of_movement_are_explained(marts):
    assert [each.line["amount_usd"] for each in explained(marts, 7070, TEN)] == [-5, 2]


def test_an_allocation_shows_its_cost_weight_and_total(marts):
    [found] = explained(marts, 7077, NEXT_TEN, sc="GAMMA")
    assert [(row["cost_usd"], row["weight"], row["total_weight"]) for row in found.working] == [(9, 2, 3)]
    assert [(row["subject"], row["value"]) for row in found.determinants] == [("CITY", -2)]


def test_a_daily_line_is_found_at_any_time_of_its_day(marts):
    [found] = explained(marts, 90000, "2026-11-02 23:55-08:00")
    assert [(row["charge"], row["exact_usd"]) for row in found.working] == [("ramp_down_daily_allocation", 4)]


@pytest.mark.parametrize(
    ("charge", "pools"), [("iru_congestion_revenue", ["A"]), ("iru_congestion_transfer", ["A", "B"])]
)
def test_a_charge_shows_only_its_own_rows_of_shared_working(marts, charge, pools):
    line = f"'{charge}' as charge, 'iru' as product, 'A' as pool, 'A' as baa, '' as resource"
    replace_view(marts, "settlement_lines", f"select * replace ({line}) from marts.settlement_lines where sc = 'BETA'")
    replace_view(
        marts,
        "congestion_revenue",
        """select trade_date, interval_start, baa, p as causing_baa, c as product
        from marts.settlement_lines, unnest(['A', 'B']) as pools(p), unnest(['energy', 'iru']) as products(c)""",
    )
    [found] = explained(marts, 7077, NEXT_TEN)
    assert [(row["causing_baa"], row["product"]) for row in found.working] == [(pool, "iru") for pool in pools]


def test_a_monthly_reversal_shows_the_months_other_days(marts):
    moved = "date '2026-11-30' as trade_date, timestamptz '2026-11-30 08:00Z' as interval_start"
    reversal = f"{moved}, 7078 as charge_code, 'ramp_up_monthly_reversal' as charge"
    replace_view(
        marts, "settlement_lines", f"select * replace ({reversal}) from marts.settlement_lines where sc = 'BETA'"
    )
    replace_view(
        marts,
        "settlement_versions",
        "select * replace (date '2026-11-30' as trade_date) from marts.settlement_versions",
    )
    [found] = explained(marts, 7078, "2026-11-30 00:00-08:00")
    assert {row["trade_date"].day for row in found.working} == {2}
    assert sum(row["allocated_usd"] for row in found.working) == 3


@pytest.mark.parametrize(
    ("code", "time", "party", "message"),
    [
        (7077, NEXT_TEN, {}, "choose with --resource: CITY, TOWN"),
        (7077, NEXT_TEN, {"resource": "CITY", "sc": "BETA"}, "no line of 7077 for CITY of BETA, nor of any other code"),
        (1, TEN, {}, "there are lines of 7070, 7071, 7081"),
        (7081, "2026-11-01 01:05-08:00", {}, "the nearest is at 2026-11-01 01:00 PST"),
        (7081, "2026-11-09 01:05-08:00", {}, "2026-11-09 is not settled"),
    ],
)
def test_no_single_line_says_what_there_is(marts, code, time, party, message):
    with pytest.raises(FlexrampError, match=message):
        explained(marts, code, time, **party)


def test_every_charge_asks_for_working_that_its_table_can_give(marts):
    for charge in CHARGES.values():
        marts.execute(f"describe from marts.{charge.detail.mart} where {charge.detail_where or 'true'}")
        assert charge.pool_column in {"pool", *charge.detail.key}


def test_every_charge_has_working_and_names_only_known_determinants():
    terms = {known.term for known in DETERMINANTS.values()}
    assert [name for name, charge in CHARGES.items() if not charge.detail or set(charge.terms) - terms] == []
