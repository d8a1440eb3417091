"""The demo day's regulator's reports against the marts that they come from."""

import pytest

from flexramp.tables.reports import REPORTS
from tests.support import dame, frpdy, proves
from tests.support.reports import AT, CAPACITY, ORIGINAL, OWNED, RUN


@proves(*dame(11420))
@pytest.mark.parametrize(("query", "audience"), [("CMRI_CAP_BIDS", "coordinator"), ("FERC_CAP_BIDS", "regulator")])
def test_clean_bids(same, query, audience):
    same(
        query,
        audience,
        f"{AT}, sc, resource, lower(product), bid_mw, clean_price",
        f"interval_start, sc, resource, product, quantity_mw, price from marts.clean_bids {OWNED} where {CAPACITY}",
    )


@proves(*frpdy(99), "FRPDY-BRQ111C", "FRPDY-BRQ138B", *dame(10720, 10740, 11420))
@pytest.mark.parametrize(
    ("query", "audience", "runs"),
    [("CMRI_AWARDS", "coordinator", "'ifm', 'ruc', 'fmm', 'rtd'"), ("FERC_AWARDS", "regulator", "'ifm', 'ruc'")],
)
def test_awards_and_their_prices(same, query, audience, runs):
    same(
        query,
        audience,
        f"{RUN}, {AT}, sc, resource, lower(product), award_mw, price",
        f"""market_run, interval_start, sc, resource, product, award_mw, price from marts.awards {OWNED}
        where market_run in ({runs}) and ({CAPACITY} or product like 'fr_')""",
        f"{ORIGINAL} and award_mw > 0",
    )
    split = "market_run <> 'ruc'" if audience == "coordinator" else "true"
    same(
        query,
        audience,
        f"{RUN}, {AT}, resource, lower(product), capacity_price, congestion_price",
        f"""market_run, interval_start, resource, product, energy_component, congestion_component
        from (select awards.*, coalesce(intertie, node) as node from marts.awards join marts.resources using (resource))
        join marts.prices using (market_run, interval_start, node, product)
        where market_run in ({runs}) and ({CAPACITY} or product like 'fr_') and {split}""",
        f"{ORIGINAL} and award_mw > 0 and capacity_price is not null",
    )


@proves(*dame(10730))
def test_reliability_energy_is_the_ifm_schedule_plus_rcu_less_rcd(same):
    same(
        "CMRI_REN",
        "coordinator",
        f"{AT}, sc, resource, ren_mw",
        f"""interval_start, sc, resource, sum(if(product = 'rcd', -award_mw, award_mw)) from marts.awards {OWNED}
        where (market_run = 'ruc' or (market_run = 'ifm' and product = 'energy'))
        and resource_type not in ('load', 'virtual_supply', 'virtual_demand', 'solar', 'wind') group by all""",
        "resource not in (select resource from marts.resources where resource_type in ('solar', 'wind'))",
    )


@proves(*dame(10780, 11420))
def test_overlaps_reach_the_resources_coordinator_and_its_lses(same, read):
    columns = f"{AT}, resource, lower(product), overlap_mw, coalesce(opportunity_cost_usd, 0)"
    stored = "interval_start, resource, product, overlap_mw, opportunity_cost_usd from marts.ra_overlaps"
    same("FERC_RA_OVERLAP", "regulator", columns, stored)
    same("CMRI_RA_OVERLAP", "coordinator", f"distinct {columns}", stored)
    same(
        "CMRI_RA_OVERLAP",
        "coordinator",
        columns,
        f"{stored} where resource in ('BAY_COMBINED', 'VALLEY_PEAKER')",
        "sc = 'CITY_CHOICE'",
    )
    readers = read("CMRI_RA_OVERLAP", "distinct sc", "resource = 'BAY_COMBINED'")
    assert sorted(readers) == [("CITY_CHOICE",), ("COAST_UTILITY",), ("MERCHANT_ONE",)]


@proves(*dame(10800, 10810, 11420))
@pytest.mark.parametrize(("query", "audience"), [("CMRI_MOVEMENT", "coordinator"), ("FERC_MOVEMENT", "regulator")])
def test_schedule_movement_by_resource_and_virtual_movement_by_node(same, query, audience):
    moved = "from marts.schedule_movement join marts.resources using (resource) where resource_type"
    same(
        query,
        audience,
        f"{AT}, sc, resource, movement_mw",
        f"interval_start, sc, resource, movement_mw {moved} not like 'virtual%'",
        "schedule_type <> 'VIRTUAL'",
    )
    same(
        query,
        audience,
        f"{AT}, sc, node, movement_mw",
        f"interval_start, sc, node, sum(movement_mw) {moved} like 'virtual%' group by all",
        "schedule_type = 'VIRTUAL'",
    )


@proves(*dame(11420))
def test_ferc_gets_registrations_showings_and_flags(same, read):
    same(
        "FERC_RESOURCES",
        "regulator",
        "sc, resource, lower(product), eligible, default_bid_mw, default_bid_price, flex_ra_mw, generic_ra_mw",
        """sc, resource, product, eligible, default_bid_mw, default_bid_price, flex_ra_mw,
        if(resource = 'CITY_PEAKER', 100, ra_mw) from marts.certified_capacities join marts.resources using (resource)""",
    )
    assert sorted(read("FERC_RA_SHOWINGS", "resource, lse, generic_mw, flex_mw, resource_generic_mw, opted_in")) == [
        ("BAY_COMBINED", "CITY_CHOICE", 200, 0, 650, False),
        ("BAY_COMBINED", "COAST_RETAIL", 450, 0, 650, True),
        ("CITY_PEAKER", "COAST_RETAIL", 120, 0, 120, False),
        ("VALLEY_PEAKER", "CITY_CHOICE", 200, 160, 200, True),
    ]
    same(
        "FERC_DEPLOYMENT",
        "regulator",
        "constraint_id, product",
        """branch, 'IRD' from marts.branches where constraint_group = 'HARBOR_LINES'
        union select flowgate, 'IRD' from marts.flowgates where constraint_group = 'HARBOR_LINES'""",
        "value = 0",
    )


@proves(*dame(11420))
def test_only_ferc_gets_congestion_by_baa(same):
    place, cleared = f"{AT}, node, lower(product)", f"market_run in ('ifm', 'ruc') and {CAPACITY}"
    same(
        "FERC_CAP_PRICES",
        "regulator",
        f"{place}, baa, price",
        f"interval_start, node, product, baa, congestion_component from marts.congestion_by_baa where {cleared}",
        "component = 'CONGESTION'",
    )
    same(
        "FERC_CAP_PRICES",
        "regulator",
        f"{place}, sum(price) filter (component = 'TOTAL'), sum(price) filter (component <> 'TOTAL')",
        f"interval_start, node, product, price, price from marts.prices where {cleared}",
        "true group by all",
    )


@proves(*dame(11440))
@pytest.mark.parametrize(
    ("category", "codes"),
    [
        ("PAYMENT", "8071, 8081, 8800, 8810"),
        ("COST_ALLOCATION", "8076, 8077, 8086, 8087, 8806, 8807, 8816, 8817, 90220, 90222, 90230, 90232"),
        ("BCR", "6620, 6630, 6636, 6637, 6678, 6806, 6807"),
        ("GMC", "4515, 4560, 4561, 4564, 4567, 4568"),
        ("RAMP_DEVIATION", "7070, 7071, 7081"),
    ],
)
def test_ferc_gets_the_statement_lines(same, category, codes):
    same(
        "FERC_SETTLEMENT",
        "regulator",
        f"{AT}, charge_code, sc, resource, amount_usd",
        f"interval_start, charge_code, sc, resource, amount_usd from marts.settlement_lines where charge_code in ({codes}) and amount_usd <> 0",
        f"category = '{category}' and amount_usd <> 0 and charge not in ('neutrality', 'unallocated')",
    )


@proves(*dame(11440))
def test_ferc_gets_no_pay_even_where_it_takes_the_whole_payment(same):
    same(
        "FERC_SETTLEMENT",
        "regulator",
        f"{AT}, resource, product, no_pay_usd",
        "interval_start, resource, product, round(no_pay_usd, 2) as usd from marts.capacity_settlement where usd <> 0",
        "no_pay_usd <> 0",
    )


@proves("DAME-MSIM-15020")
def test_each_bid_that_clears_is_priced_and_paid_as_the_reports_say(marts, read):
    traced = (
        marts.execute(
            f"""
        select awards.product, awards.award_mw, awards.price, awards.resource_price, bids.bid_mw,
            nodal.marginal_clearing_price, lines.amount_usd::double as amount_usd, lines.no_pay_usd::double as no_pay_usd
        from marts.report_ferc_awards as awards
        join marts.resources using (resource)
        left join marts.report_cmri_cap_bids as bids using ({AT}, resource, product)
        left join marts.report_prc_cap as nodal
            on nodal.{AT} = awards.{AT} and nodal.product = awards.product and nodal.node = coalesce(intertie, resources.node)
        left join marts.report_ferc_settlement as lines
            on lines.{AT} = awards.{AT} and lines.resource = awards.resource and lines.charge = lower(awards.product) || '_payment'
        where awards.award_mw > 0
        """,
        )
        .df()
        .fillna({"amount_usd": 0, "no_pay_usd": 0})
    )
    assert set(traced["product"]) == {"IRU", "IRD", "RCU", "RCD"}
    assert (traced["award_mw"] <= traced["bid_mw"] + 1e-4).all()
    assert (traced["marginal_clearing_price"] + traced["resource_price"] - traced["price"]).abs().lt(1e-4).all()
    assert (traced["amount_usd"] - traced["no_pay_usd"] + traced["award_mw"] * traced["price"]).abs().lt(0.011).all()
    assert read("STLMT_CAP_DAILY", "sum(total_usd)::double") == [(pytest.approx(traced["amount_usd"].sum()),)]
    assert read("FERC_SETTLEMENT", "sum(amount_usd)", "category in ('PAYMENT', 'COST_ALLOCATION')") == [(0,)]
    listed = [query for query, report in REPORTS.items() if any("DAME" in name for name in report.requirements)]
    assert [query for query in listed if not read(query, "1", "true limit 1")] == ["STLMT_CAP_MONTHLY"]
