"""The real-time market's public reports on flexible ramp."""

from flexramp.tables.columns import mw, price, text
from flexramp.tables.reports.labels import NODE, RAMP_TYPE, REAL_TIME_MARKET, SEGMENT, SURPLUS_ZONE
from flexramp.tables.reports.report import BAA_GRP_ID, DATA_VERSION, START, report
from flexramp.tables.schema import Rule

_BY_BAA = (START, BAA_GRP_ID, REAL_TIME_MARKET, RAMP_TYPE)
_MEMBERS = text("members", "The BAAs that share the requirement, joined by +")
_SURPLUS = (
    mw("segment_mw", "The surplus at which the segment ends, counted from zero; negative downward"),
    price("segment_prc", "The cost of a MW of surplus in it; negative downward"),
)

TEST_REQUIREMENTS = report(
    "ENE_FLEX_RAMP_REQT",
    "Flexible ramp requirements of the final sufficiency test",
    "public",
    _BY_BAA,
    mw("flex_ramp_req_mw", "The ramp that the BAA had to show, after the diversity benefit and credit"),
    mw("net_demand_mw", "Its change in demand since the last interval before the hour, in this direction"),
    mw("uncertainty_mw", "Its own 15-minute uncertainty requirement"),
    version=4,
    minutes=(15,),
    caiso_layout=True,
)

_OURS = " (our own column)"
# The terms of the relief are empty for an hour that an earlier release ran.
TEST_INPUTS = report(
    "ENE_EIM_FLEX_RAMP_INPUT",
    "Inputs and results of each flexible ramp sufficiency test",
    "public",
    (
        START,
        text("snapshot_indicator", "How long before the hour it was run", choices=("T75MIN", "T55MIN", "T40MIN")),
        text("baa_id", "Balancing authority area"),
        RAMP_TYPE,
    ),
    mw("flex_ramp_req_mw", "Its own 15-minute uncertainty requirement; positive in both directions"),
    mw("credit", "Up: its net export before the hour. Down: its net import", nullable=True),
    mw("net_import_capability", "What its transfers can still bring in", nullable=True),
    mw("net_export_capability", "What they can still take out", nullable=True),
    mw("diversity_benefit_uc", "Its uncertainty requirement, less its share of the area's", nullable=True),
    mw("ramp_cap", "How far its resources can move by then"),
    mw(
        "requirement_amount", "Demand change and uncertainty, less the benefit and credit up to the transfer capability"
    ),
    mw(
        "insufficiency_amount", "The requirement amount less the ramp capability; negative if it has more than it needs"
    ),
    mw("net_demand_mw", f"Its change in demand since the last interval before the hour, in this direction{_OURS}"),
    text("status", f"The result, with the tolerance and the capacity test{_OURS}", choices=("PASSED", "FAILED")),
    rules=(
        Rule(
            "the terms add up",
            "credit is null or abs(net_demand_mw + flex_ramp_req_mw - requirement_amount - least(diversity_benefit_uc "
            "+ credit, case ramp_type when 'UP' then net_import_capability else net_export_capability end)) < 1e-4",
        ),
    ),
    version=15,
    minutes=(15,),
    caiso_layout=True,
    market="RTPD",
)

CONSTRAINT_RESULTS = report(
    "PRC_FLEX_RAMP",
    "Flexible ramp constraint results",
    "public",
    (START, BAA_GRP_ID.but(description="A BAA, FRU_PASS_GRP or FRD_PASS_GRP"), REAL_TIME_MARKET),
    mw("ramp_up_cap_req", "A group's requirement, or what falls on a BAA; empty for FRD_PASS_GRP", 0, nullable=True),
    price("ramp_up_shadow_prc", "A BAA's shadow price, or the members' weighted by requirement", nullable=True),
    mw("ramp_down_cap_req", "Likewise downward; empty for FRU_PASS_GRP", 0, nullable=True),
    price("ramp_down_shadow_prc", "Likewise downward", nullable=True),
    _MEMBERS.but(nullable=True, description="A pass group's BAAs, joined by +; empty for a BAA"),
    requirements=("FRPDY-BRQ101A", "FRPDY-BRQ101B", "FRPDY-BRQ104", "FRPDY-BRQ131"),
    version=2,
    minutes=(5, 15),
    caiso_layout=True,
)

TEST_GROUPS = report(
    "ENE_FLEX_RAMP_GRP",
    "Flexible ramp test result groups",
    "public",
    _BY_BAA,
    text(
        "status",
        "CONTINGENCY if it bought no ramp because of its own contingency or the host BAA's",
        choices=("PASSED", "FAILED", "CONTINGENCY"),
    ),
    text("group_id", "FRU_PASS_GRP, FRD_PASS_GRP, or the BAA itself"),
    _MEMBERS,
    requirements=("FRPDY-BRQ109", "FRPDY-BRQ124", "FRPDY-BRQ124A"),
    minutes=(5, 15),
)

BAA_CURVES = report(
    "ENE_FLEX_RAMP_DC",
    "Flexible ramp surplus price curves by BAA",
    "public",
    (*_BY_BAA, SEGMENT),
    *_SURPLUS,
    requirements=("FRPDY-BRQ137", "FRPDY-BRQ138"),
    version=4,
    minutes=(5, 15),
    caiso_layout=True,
)

ZONE_CURVES = report(
    "ENE_FLEX_RAMP_ZONE_DC",
    "Flexible ramp surplus price curves by zone",
    "public",
    (*_BY_BAA, SURPLUS_ZONE, SEGMENT),
    *_SURPLUS,
    requirements=("FRPDY-BRQ111A",),
    minutes=(5, 15),
)

AGGREGATE_AWARDS = report(
    "ENE_AGGR_FLEX_RAMP",
    "Flexible ramp awards by BAA",
    "public",
    _BY_BAA,
    mw("aggr_flex_ramp_mw", "Its resources' uncertainty awards; positive in both directions", 0),
    version=4,
    minutes=(5, 15),
    caiso_layout=True,
)

NODAL_PRICES = report(
    "PRC_FLEX_RAMP_NODE",
    "Flexible ramp nodal prices",
    "public",
    (START, REAL_TIME_MARKET, NODE, text("product", "Flexible ramp up or down", choices=("FRU", "FRD")), DATA_VERSION),
    text("node_type", "What the node is", choices=("BUS", "LAP", "INTERTIE", "HUB", "ZONE")),
    price("marginal_clearing_price", "The nodal price"),
    price("capacity_price", "Its part from the BAA's requirement"),
    price("congestion_price", "Its part from flow and intertie limits, with any correction"),
    rules=(Rule("the parts add up", "abs(capacity_price + congestion_price - marginal_clearing_price) < 1e-5"),),
    requirements=("FRPDY-BRQ098", "FRPDY-BRQ125"),
    minutes=(5, 15),
)

CONTINGENCIES = report(
    "ENE_BAA_CONTINGENCY",
    "BAA contingency status",
    "public",
    (START, BAA_GRP_ID, REAL_TIME_MARKET.but(description="Always RTD", choices=("RTD",)), DATA_VERSION),
    text(
        "contingency_status",
        "A BAA that was not in contingency has no row, unless it is corrected",
        choices=("Y", "Contingency - Corrected to Yes", "Contingency - Corrected to No"),
    ),
    requirements=("2018EIM-BRQ0028",),
    minutes=(5,),
    market="RTM",
)

REPORTS = (
    TEST_REQUIREMENTS,
    TEST_INPUTS,
    CONSTRAINT_RESULTS,
    TEST_GROUPS,
    BAA_CURVES,
    ZONE_CURVES,
    AGGREGATE_AWARDS,
    NODAL_PRICES,
    CONTINGENCIES,
)
