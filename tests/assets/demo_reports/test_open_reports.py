"""The demo day's public and participants' reports against the marts that they come from."""

import hashlib

import pytest

from flexramp.tables.reports import REPORTS
from tests.support import dame, frpdy, frpre, proves
from tests.support.reports import AT, CAPACITY, ORIGINAL, RAMP, REAL_TIME, RUN, rows


@proves(*frpre(97, 98, 99, 100), *dame(10300, 10320))
@pytest.mark.parametrize(
    ("query", "published", "mart", "stored"),
    [
        ("ENE_UNCERTAINTY_HIST", "histogram_mw", "histograms", "value_mw"),
        ("ENE_UNCERTAINTY_POLY", "1e6 * coefficient_a, coefficient_b, coefficient_c", "polynomials", "1e6 * a, b, c"),
    ],
)
def test_models_are_published_at_the_low_and_high_percentiles(same, read, query, published, mart, stored):
    same(
        query,
        "public",
        f"{RUN}, baa_grp_id, opr_hr, lower(series), percentile, {published}",
        f"market, baa, hour_ending, series, percentile, {stored} from marts.{mart} where percentile in (0.025, 0.975)",
    )
    assert set(read(query, "mkt_type, baa_grp_id", "baa_grp_id like '%AREA'")) == {
        ("DAM", "DAM_AREA"),
        ("RTPD", "EIM_AREA"),
        ("RTD", "EIM_AREA"),
    }


@proves(*frpre(101, 102, 104), "FRPRE-BRQ095C", *dame(10280))
def test_thresholds(same):
    same(
        "ENE_UNCERTAINTY_THRESHOLD",
        "public",
        f"{RUN}, baa_grp_id, opr_hr, lower(ramp_type), histogram_low_mw, histogram_high_mw, min_threshold_mw, max_threshold_mw",
        """market, baa, hour_ending, direction, min(value_mw), max(value_mw), min_mw, max_mw
        from marts.histograms join marts.requirement_thresholds using (trade_date, market, baa)
        where series = 'net_demand' and percentile in (0.01, 0.99) group by all""",
    )


@proves(*dame(10280, 10300, 10320, 10340))
def test_a_reader_can_work_out_the_reserve_requirements_from_the_public_reports(marts):
    def report(name, index):
        found = marts.execute(f"from marts.report_ene_{name}").df()
        return (found[found["mkt_type"] == "DAM"] if "mkt_type" in found else found).set_index(index).sort_index()

    place = ["baa_grp_id", AT]
    forecast, thresholds = report("ir_fcst", place), report("uncertainty_threshold", ["ramp_type", *place])
    histograms, polynomials = (report(f"uncertainty_{n}", ["ramp_type", "series", *place]) for n in ("hist", "poly"))

    def fitted(direction, series, x):
        row = polynomials.loc[direction, series]
        return row["coefficient_a"] * x**2 + row["coefficient_b"] * x + row["coefficient_c"]

    for direction, sign in (("UP", 1), ("DOWN", -1)):
        percentile, limits = histograms.loc[direction]["histogram_mw"], thresholds.loc[direction]
        mosaic = percentile["NET_DEMAND"] + sum(
            weight * (fitted(direction, series, forecast[f"{series.lower()}_mw"]) - percentile[series])
            for series, weight in (("DEMAND", 1), ("SOLAR", -1), ("WIND", -1))
        )
        error = fitted(direction, "MOSAIC", mosaic).clip(limits["histogram_low_mw"], limits["histogram_high_mw"])
        worked_out = (sign * error).clip(limits["min_threshold_mw"], limits["max_threshold_mw"])
        stored = "select requirement_mw from marts.requirements where market = 'dam' and direction = ? order by baa, interval_start"
        assert worked_out.tolist() == pytest.approx([mw for (mw,) in rows(marts, stored, direction.lower())])
    assert REPORTS["ENE_IR_FCST"].audience == "public"


@proves(*dame(10360))
def test_reserve_demand_curves(same):
    same(
        "ENE_IR_DC",
        "public",
        f"{AT}, baa_grp_id, product, segment, segment_mw, segment_prc",
        "interval_start, baa, upper('ir' || direction[1]), segment, quantity_mw, price from marts.demand_curves where market = 'dam'",
    )


def test_the_final_sufficiency_tests_requirements(same):
    same(
        "ENE_FLEX_RAMP_REQT",
        "public",
        f"{AT}, baa_grp_id, lower(ramp_type), flex_ramp_req_mw, net_demand_mw, uncertainty_mw",
        "interval_start, baa, direction, need_mw, demand_change_mw, uncertainty_mw from marts.sufficiency_tests where minutes_before = 40",
    )


def test_every_sufficiency_tests_inputs(same):
    same(
        "ENE_EIM_FLEX_RAMP_INPUT",
        "public",
        f"""{AT}, snapshot_indicator[2:3]::integer, baa_id, lower(ramp_type), net_demand_mw, flex_ramp_req_mw,
        diversity_benefit_uc, credit, requirement_amount, ramp_cap, -insufficiency_amount, status = 'PASSED'""",
        """interval_start, minutes_before, baa, direction, demand_change_mw, uncertainty_mw, diversity_benefit_mw,
        credit_mw, need_mw, capability_mw, margin_mw, passed from marts.sufficiency_tests""",
    )


@proves("FRPDY-BRQ101A", "FRPDY-BRQ101B", *frpdy(104, 131))
@pytest.mark.parametrize(("word", "product"), [("up", "fru"), ("down", "frd")])
def test_ramp_requirements_and_shadow_prices_of_groups_and_baas(same, word, product):
    values, used = f"ramp_{word}_cap_req, ramp_{word}_shadow_prc", f"{REAL_TIME} and product = '{product}'"
    same(
        "PRC_FLEX_RAMP",
        "public",
        f"{RUN}, {AT}, baa_grp_id, {values}",
        f"""market_run, interval_start, baa, distributed_mw, coalesce(duals.shadow_price, 0) from marts.ramp_requirements
        left join (select *, element as baa from marts.shadow_prices where constraint_name = '{product}_requirement') as duals
        using (market_run, interval_start, baa) where {used}""",
        "members is null",
    )
    same(
        "PRC_FLEX_RAMP",
        "public",
        f"{RUN}, {AT}, members, {values}",
        f"""market_run, interval_start, string_agg(baa, '+' order by baa), sum(distributed_mw),
        if(sum(distributed_mw) > 0, weighted_avg(shadow_price, distributed_mw), avg(shadow_price))
        from marts.ramp_requirements where {used} and status = 'passed' group by all""",
        f"baa_grp_id = '{product.upper()}_PASS_GRP'",
    )


@proves(*frpdy(109, 124), "FRPDY-BRQ124A")
def test_pass_groups(same, read):
    same(
        "ENE_FLEX_RAMP_GRP",
        "public",
        f"{RUN}, {AT}, baa_grp_id, {RAMP}, lower(status), members",
        f"market_run, interval_start, baa, product, status, members from marts.ramp_requirements where {REAL_TIME}",
    )
    labels = set(read("ENE_FLEX_RAMP_GRP", "mkt_type, status, group_id", "ramp_type = 'UP'"))
    for market in ("RTPD", "RTD"):
        assert {
            (market, "PASSED", "FRU_PASS_GRP"),
            (market, "FAILED", "DESERT"),
            (market, "CONTINGENCY", "RIVER"),
        } <= labels


@proves("FRPDY-BRQ111A", *frpdy(137, 138))
@pytest.mark.parametrize(("query", "place"), [("ENE_FLEX_RAMP_ZONE_DC", "surplus_zone"), ("ENE_FLEX_RAMP_DC", "baa")])
def test_surplus_curves_rise_in_price_and_end_at_the_requirement(same, read, query, place):
    curve, sign = f"{RUN}, {AT}, {place.replace('baa', 'baa_grp_id')}, {RAMP}", "if(product = 'fru', 1, -1)"
    same(
        query,
        "public",
        f"{curve}, arg_max(segment_mw, segment)",
        f"""market_run, interval_start, {place}, product, sum({sign} * requirement_mw) from marts.zone_procurement
        where {REAL_TIME} group by all having sum(requirement_mw) > 0""",
        "true group by all",
    )
    same(
        query,
        "public",
        f"{curve}, segment, segment_prc",
        f"distinct market_run, interval_start, {place}, product, segment, {sign} * price from marts.ramp_surplus_curves",
    )
    steps = read(query, f"abs(segment_prc) - lag(abs(segment_prc), 1, 0) over (partition by {curve} order by segment)")
    assert min(steps) >= (0,)


def test_aggregate_ramp_awards(same):
    same(
        "ENE_AGGR_FLEX_RAMP",
        "public",
        f"{RUN}, {AT}, baa_grp_id, {RAMP}, aggr_flex_ramp_mw",
        f"market_run, interval_start, baa, product, sum(award_mw) from marts.awards where {REAL_TIME} and product like 'fr_' group by all",
        "aggr_flex_ramp_mw > 0",
    )


@proves(*frpdy(98, 125))
def test_nodal_ramp_prices_as_cleared_and_as_corrected(same, read):
    columns = f"{RUN}, {AT}, node, lower(product), marginal_clearing_price"
    stored = "market_run, interval_start, node, product, price"
    cleared = f"{stored}, congestion_component from marts.prices where {REAL_TIME} and product like 'fr_'"
    same("PRC_FLEX_RAMP_NODE", "public", f"{columns}, congestion_price", cleared, ORIGINAL)
    same("PRC_FLEX_RAMP_NODE", "public", columns, f"{stored} from marts.corrected_prices", f"not {ORIGINAL}")
    assert {("BUS",), ("LAP",), ("INTERTIE",)} <= set(read("PRC_FLEX_RAMP_NODE", "distinct node_type"))


@proves("2018EIM-BRQ0028")
def test_contingency_intervals(same, read):
    expected = "interval_start, baa, 'RTD', 'Y' from marts.ramp_requirements where market_run = 'rtd' and product = 'fru' and status = 'contingency'"
    same("ENE_BAA_CONTINGENCY", "public", f"{AT}, baa_grp_id, mkt_type, contingency_status", expected, ORIGINAL)
    assert read("ENE_BAA_CONTINGENCY", "baa_grp_id, opr_hr, opr_interval, contingency_status", f"not {ORIGINAL}") == [
        ("RIVER", 15, 9, "Contingency - Corrected to Yes")
    ]


@proves(*(f"DAME-BRQ-{n}" for n in ("10180A", "10180B", "10200", "10200A", "10200B", "10200C")))
@pytest.mark.parametrize(
    ("run", "product", "kind", "constraint"),
    [
        *((run, "IRU", "FLOW", "flow_up") for run in ("ifm", "ifm_mpm")),
        *((run, "RC", "FLOW", "flow_base") for run in ("ruc", "ruc_mpm")),
        *((run, "IRU", "INTERTIE_IMPORT", "intertie_import") for run in ("ifm", "ifm_mpm")),
        *((run, "RC", "INTERTIE_IMPORT", "intertie_import") for run in ("ruc", "ruc_mpm")),
    ],
)
def test_binding_limits(same, run, product, kind, constraint):
    same(
        "PRC_CAP_CNSTR",
        "public",
        f"{AT}, constraint_id, shadow_price, flow_mw",
        f"interval_start, element, shadow_price, flow_mw from marts.shadow_prices where market_run = '{run}' and constraint_name = '{constraint}'",
        f"{RUN} = '{run}' and product = '{product}' and constraint_type = '{kind}'",
    )


@proves(*dame(10220))
def test_competitive_paths(same):
    same(
        "PRC_MPM_CNSTR_CMP",
        "public",
        f"{RUN}, {AT}, lower(scenario), constraint_id, competitive",
        "market_run, interval_start, scenario, element, competitive from marts.path_assessments where market_run like '%mpm' and intertie is null",
        "constraint_type = 'FLOW'",
    )


@proves("DAME-BRQ-10220A")
def test_each_binding_intertie_is_published_with_its_assessment(same):
    same(
        "PRC_MPM_CNSTR_CMP",
        "public",
        f"{RUN}, {AT}, lower(scenario), constraint_id, competitive",
        "distinct market_run, interval_start, scenario, intertie, competitive from marts.shadow_prices as binding "
        "join marts.path_assessments as assessed using (market_run, interval_start) "
        "where market_run like '%mpm' and constraint_name like 'intertie%' and binding.element = intertie",
        "constraint_type = 'INTERTIE'",
    )


@proves(*dame(10880))
def test_shift_factors(same, read):
    same(
        "MPP_SHIFT_FACTORS",
        "participant",
        f"{AT}, product, constraint_id, node, shift_factor",
        "interval_start, upper('ir' || scenario[1]), element, node, shift_factor from marts.shift_factors where market_run = 'ifm' and scenario in ('up', 'down')",
    )
    assert read("MPP_SHIFT_FACTORS", "node", "node = 'COAST_IMBALANCE_HUB'")


@proves("DAME-BRQ-10160A", "DAME-BRQ-10160B")
@pytest.mark.parametrize(
    ("query", "suffix", "nodes", "reserve_loss", "reliability_parts"),
    [
        ("PRC_CAP", "", "node = 'NORTH_TIE'", "null", "energy_component, congestion_component, loss_component"),
        ("PRC_CAP_MPM", "_mpm", "true", "loss_component", "null, null, null"),
    ],
)
def test_capacity_prices_at_interties_and_in_the_mitigation_passes(
    same, query, suffix, nodes, reserve_loss, reliability_parts
):
    same(
        query,
        "public",
        f"{AT}, node, lower(product), marginal_clearing_price, capacity_price, congestion_price, loss_price",
        f"""interval_start, node, product, price, energy_component, congestion_component, {reserve_loss}
        from marts.prices where market_run = 'ifm{suffix}' and {CAPACITY} and {nodes} union all
        select interval_start, node, product, price, {reliability_parts} from marts.prices
        where market_run = 'ruc{suffix}' and {nodes}""",
        nodes,
    )


@proves(*dame(10180))
def test_reserve_bought_is_the_awards_and_its_shadow_price_the_hubs_capacity_price(same, read):
    """Where the area has a row, a BAA's capacity price is its own shadow price plus the area's."""
    same(
        "PRC_IR_CNSTR",
        "public",
        f"{AT}, baa_grp_id, lower(product), capacity_mw, "
        f"shadow_price + sum(if(baa_grp_id = 'DAM_AREA', shadow_price, 0)) over (partition by {AT}, product)",
        f"""interval_start, baa, product, coalesce(sum(award_mw), 0), energy_component
        from marts.prices left join marts.awards using (market_run, interval_start, baa, product)
        where market_run = 'ifm' and node_type = 'hub' and {CAPACITY} group by all""",
        "true qualify baa_grp_id <> 'DAM_AREA'",
    )
    [(in_all,)] = read(
        "PRC_IR_CNSTR", "sum(capacity_mw)", "opr_hr = 3 and product = 'IRU' and baa_grp_id <> 'DAM_AREA'"
    )
    of_the_area = read("PRC_IR_CNSTR", "opr_hr, product, capacity_mw", "baa_grp_id = 'DAM_AREA'")
    assert of_the_area == [(3, "IRU", pytest.approx(in_all))]


@proves("DAME-BRQ-10260A")
def test_surplus_by_zone(same, marts, read):
    same(
        "ENE_IR_SURPLUS",
        "public",
        f"{AT}, baa_grp_id, surplus_zone, lower(product), requirement_mw, surplus_mw",
        "interval_start, baa, surplus_zone, product, requirement_mw, surplus_mw from marts.zone_procurement where market_run = 'ifm'",
    )
    assert set(read("ENE_IR_SURPLUS", "apnode")) == set(
        rows(marts, "select node from marts.prices where node_type = 'zone'")
    )


@proves(*dame(10140))
def test_public_bids_keep_each_resources_together_under_a_pseudonym(same, read, marts):
    def bids(name, columns):
        return f"md5(list([{columns}] order by [{columns}])::varchar)", f"group by {name}"

    found, by_pseudonym = bids("resource_pseudonym", f"{AT}::text, lower(product), bid_mw::text, bid_price::text")
    stored, by_name = bids("resource", "interval_start::text, product, quantity_mw::text, price::text")
    same(
        "PUB_CAP_BID",
        "public",
        found,
        f"{stored} from marts.clean_bids where {CAPACITY} {by_name}",
        f"true {by_pseudonym}",
    )
    names = [name.encode() for (name,) in rows(marts, "select resource from marts.resources")]
    guesses = " ".join(hashlib.new(kind, name).hexdigest() for name in names for kind in ("md5", "sha1", "sha256"))
    assert not any(
        pseudonym[1:].lower() in guesses for (pseudonym,) in read("PUB_CAP_BID", "distinct resource_pseudonym")
    )


@pytest.mark.parametrize(
    "query", [query for query, report in REPORTS.items() if report.audience in {"public", "participant"}]
)
def test_an_open_report_names_no_coordinator_or_resource(marts, read, query):
    private = rows(marts, "select sc from marts.resources union select resource from marts.resources")
    texts = ", ".join(f'"{column.name}"' for column in REPORTS[query].table.columns if column.kind == "text")
    assert not set(private) & set(read(query, f"distinct unnest([{texts}])"))


@proves(*dame(10400))
def test_daily_payments_and_no_pay(same, read):
    same(
        "STLMT_CAP_DAILY",
        "public",
        "baa_grp_id, charge_code, total_usd",
        "baa, charge_code, sum(amount_usd) from marts.settlement_lines where charge_code in (8071, 8081, 8800, 8810) group by all",
    )
    same(
        "STLMT_CAP_DAILY",
        "public",
        "baa_grp_id, lower(product), payment_usd, no_pay_usd",
        "baa, product, round(sum(payment_usd), 2), round(sum(no_pay_usd), 2) from marts.capacity_settlement group by all",
    )
    assert read("STLMT_CAP_DAILY", "product", "no_pay_usd > 0")
    assert not read("STLMT_CAP_MONTHLY", "product")  # The month is not over.
