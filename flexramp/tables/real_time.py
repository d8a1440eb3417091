"""The real-time market's own inputs and results."""

from dataclasses import replace

from flexramp.tables.columns import (
    BAA,
    DIRECTION,
    HOUR_ENDING,
    INTERVAL_START,
    MARKET,
    ON_THE_HOUR,
    RESOURCE,
    TRADE_DATE,
    flag,
    mw,
    number,
    on_the_grid,
    price,
    text,
)
from flexramp.tables.market_results import result_table
from flexramp.tables.schema import Column, Rule, Table
from flexramp.tables.sufficiency import DEMAND_CHANGE, MINUTES_BEFORE, RAMP_TERMS

BASE_SCHEDULES = Table(
    "base_schedules",
    "A resource's plan for an hour, in place of its day-ahead schedule. Rows within the hour give a ramped schedule.",
    ("resource", "interval_start"),
    (TRADE_DATE, INTERVAL_START, RESOURCE, mw("schedule_mw", "Positive for supply, negative for exports and load")),
    rules=(on_the_grid(5),),
)

TRANSFER_TAGS = Table(
    "transfer_tags",
    "Hourly schedules of base transfers. A tag on a path to or from the host BAA is ignored.",
    ("transfer", "interval_start"),
    (TRADE_DATE, INTERVAL_START, text("transfer", "A base transfer"), mw("schedule_mw", "Positive from its from_baa")),
    rules=(ON_THE_HOUR,),
)

SUFFICIENCY_RESULTS = Table(
    "sufficiency_results",
    "Results of the sufficiency test that replace the computed ones, by 15-minute interval.",
    ("baa", "direction", "interval_start"),
    (TRADE_DATE, INTERVAL_START, BAA, DIRECTION, flag("passed", "Whether it passed")),
    rules=(on_the_grid(15),),
)

BAA_CONTINGENCIES = Table(
    "baa_contingencies",
    "When a BAA was in contingency.",
    ("baa", "contingency_start"),
    (
        BAA,
        Column("contingency_start", "instant", "When it began"),
        Column("contingency_end", "instant", "When it ended"),
    ),
    rules=(Rule("it ends after it begins", "contingency_end > contingency_start"),),
    holds_from="contingency_start",
    holds_until="contingency_end",
)

METER_READINGS = Table(
    "meter_readings",
    "Five-minute meter data. In our own market, a resource with none on a trade date gets simulated readings.",
    ("resource", "interval_start"),
    (TRADE_DATE, INTERVAL_START, RESOURCE, number("metered_mwh", "Negative for consumption", "MWh", -1e9)),
    rules=(on_the_grid(5),),
)

TAG_VALIDATIONS = Table(
    "tag_validations",
    "Each hour in which an import or export holds IRU or RCU and has an e-tag to check. If that fails, real time takes "
    "its upper limit to be zero.",
    ("trade_date", "interval_start", "resource"),
    (
        TRADE_DATE,
        INTERVAL_START,
        RESOURCE,
        mw("required_mw", "Its IFM schedule, with an import's IRU and RCU", minimum=0),
        mw("transmission_profile_mw", "What its tag reserved; empty if only the result was given", 0, nullable=True),
        flag("passed", "Whether that is enough, or else the result that intertie_tags gives"),
    ),
)

INPUTS = (BASE_SCHEDULES, TRANSFER_TAGS, SUFFICIENCY_RESULTS, BAA_CONTINGENCIES, METER_READINGS)


_MEMBERS = text("members", "The group's BAAs, in order, joined by +")
_RAMP = text("product", "Flexible ramp up or down", choices=("fru", "frd"))

SUFFICIENCY_TESTS = Table(
    "sufficiency_tests",
    "The real-time market's ramp sufficiency test of each BAA and 15 minutes, at each of the three times that it is run.",
    ("trade_date", "interval_start", "baa", "direction", "minutes_before"),
    (
        TRADE_DATE,
        INTERVAL_START,
        BAA,
        DIRECTION,
        MINUTES_BEFORE,
        DEMAND_CHANGE,
        mw("uncertainty_mw", "The BAA's own 15-minute requirement"),
        mw("need_mw", "Demand change, and uncertainty less the diversity benefit and credit"),
        mw("capability_mw", "How far its resources can move by then"),
        flag("passed", "Whether that covers the need and the capacity test is passed, or the supplied result"),
        flag("supplied", "Whether the result came from sufficiency_results"),
        *(term.but(nullable=True, may_be_unstored=True) for term in RAMP_TERMS),
    ),
    hourly=True,
)

PASS_GROUP_MODELS = Table(
    "pass_group_models",
    "The model of each pass group of the hour, at the percentiles that size and bound it.",
    ("trade_date", "interval_start", "market", "members", "series", "percentile"),
    (
        TRADE_DATE,
        INTERVAL_START.but(description="Start of the hour"),
        HOUR_ENDING,
        MARKET,
        _MEMBERS,
        text(
            "series",
            "Whose error; net_demand's polynomial is the mosaic",
            choices=("demand", "net_demand", "solar", "wind"),
        ),
        number("percentile", "As a fraction", maximum=1),
        mw("histogram_mw", "The sample percentile"),
        *(
            Column(name, "float", "Coefficient, as in polynomials; empty at a threshold", nullable=True)
            for name in "abc"
        ),
    ),
    hourly=True,
)

RAMP_REQUIREMENTS = replace(
    result_table(
        "ramp_requirements",
        "Who bought flexible ramp with whom, for the interval after each binding one: one row per BAA and product.",
        (BAA, _RAMP),
        text("status", "Its part in the procurement", choices=("passed", "failed", "contingency", "not_a_member")),
        _MEMBERS.but(description="The BAAs whose requirement it shares, joined by +"),
        mw("requirement_mw", "That of the pass group, or of the BAA alone", minimum=0),
        mw("distributed_mw", "The part of it that falls on this BAA", minimum=0),
        text(
            "source",
            "Where it came from",
            choices=("own_model", "group_model", "area_model", "published_model", "supplied", "none"),
        ),
        price("shadow_price", "The dual of the BAA's procurement constraint"),
    ),
    hourly=True,
)

RAMP_SURPLUS_CURVES = replace(
    result_table(
        "ramp_surplus_curves",
        "What going without flexible ramp cost in each surplus zone, in the first advisory interval of the FMM and RTD.",
        (
            BAA,
            text("surplus_zone", "The zone"),
            _RAMP,
            Column("segment", "integer", "From 1, the cheapest; a BAA's zones share the numbers", minimum=1),
        ),
        mw("width_mw", "The segment's width. They add up to the zone's requirement", minimum=0),
        price("price", "The cost of leaving it unbought; positive"),
    ),
    hourly=True,
)

FORECASTED_MOVEMENT = replace(
    result_table(
        "forecasted_movement",
        "Each resource's change from the binding interval to the first advisory one.",
        (BAA, RESOURCE),
        mw("movement_mw", "Per five minutes: a third of the FMM's change"),
    ),
    hourly=True,
)

STRANDED_RAMP = replace(
    result_table(
        "stranded_ramp",
        "How much of the flexible ramp awards the network and transfers could not deliver.",
        (_RAMP,),
        mw("awarded_mw", "All awards", minimum=0),
        mw("stranded_mw", "The least that must be left undeployed", minimum=0),
    ),
    hourly=True,
)

METERS = Table(
    "meters",
    "Five-minute energy by resource, beside its dispatch.",
    ("trade_date", "interval_start", "resource"),
    (
        TRADE_DATE,
        INTERVAL_START,
        RESOURCE,
        number("dispatched_mwh", "RTD's schedule", "MWh", -1e9),
        number("metered_mwh", "Empty where supplied readings have a gap", "MWh", -1e9, nullable=True),
        text("source", "Simulated readings are seeded noise, not data", choices=("supplied", "simulated")),
    ),
    hourly=True,
)

REAL_TIME_STATES = Table(
    "real_time_states",
    "What the next hour starts from: outputs, charge, commitment plans and advisory results.",
    ("trade_date", "interval_start", "quantity", "element", "step"),
    (
        TRADE_DATE,
        INTERVAL_START.but(description="Start of the hour that left this state"),
        text("quantity", "What is carried"),
        text("element", "The resource, transfer, node, zone or BAA"),
        Column("step", "integer", "Position in a plan", minimum=0),
        Column("value", "float", "Its value; empty for a time that reaches before any stored hour", nullable=True),
    ),
    hourly=True,
)

SOLVER_STARTS = Table(
    "solver_starts",
    "Where each market's solver ended an hour. The next hour's first run searches from there.",
    ("trade_date", "interval_start", "market_run"),
    (
        TRADE_DATE,
        INTERVAL_START.but(description="Start of the hour"),
        text("market_run", "The market", choices=("stuc", "fmm", "rtd")),
        text("flow_limits", "The scenario, element and contingency of each limit that was nearly full, as JSON"),
        text("basis_columns", "The simplex basis's columns, compressed"),
        text("basis_rows", "Its rows, likewise"),
    ),
    hourly=True,
)

CARRIED = (REAL_TIME_STATES, SOLVER_STARTS)

RESULTS = (
    SUFFICIENCY_TESTS,
    PASS_GROUP_MODELS,
    RAMP_REQUIREMENTS,
    RAMP_SURPLUS_CURVES,
    FORECASTED_MOVEMENT,
    STRANDED_RAMP,
    METERS,
    *CARRIED,
)
