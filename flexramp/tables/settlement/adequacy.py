"""Capacity awards that overlap resource adequacy, and their true-up with the load-serving entities."""

from flexramp.tables.columns import BAA, INTERVAL_START, RESOURCE, TRADE_DATE, flag, keyed, mw, number, price, text
from flexramp.tables.schema import Column, Rule
from flexramp.tables.settlement.topic import DAY, SC, Charge, Determinant, Topic, exact, up_and_down

_LSE = text("lse", "Load-serving entity")
_ELECTIONS = ("opt_in", "opt_out")
_AWARDS = ("iru", "ird", "rcu", "rcd")

RA_SHOWINGS = keyed(
    "ra_showings",
    "Monthly resource adequacy showings, before any substitution. A later file replaces whole rows.",
    (Column("month", "date", "The month's first day"), RESOURCE, _LSE),
    text("lse_sc", "The coordinator that settles for the LSE; empty for the LSE's name", nullable=True),
    number("generic_mw", "System and local capacity shown", "MW", default=0.0),
    number("flex_mw", "Flexible capacity shown, in all categories", "MW", default=0.0),
    rules=(Rule("month is the first day of a month", 'day("month") = 1'),),
    replaced_by=("month", "resource", "lse"),
)

DAILY_RA_CAPACITIES = keyed(
    "daily_ra_capacities",
    "Resource adequacy capacity on one trade date, after substitution. Only settlement reads it.",
    (TRADE_DATE, RESOURCE),
    mw("daily_ra_mw", "Generic capacity; empty for the resource's ra_mw", 0, nullable=True),
    mw("daily_flex_ra_mw", "Flexible capacity; empty for the resource's flex_ra_mw", 0, nullable=True),
)

TRUE_UP_ELECTIONS = keyed(
    "true_up_elections",
    "Each side's submissions on the true-up of a resource with an LSE. Keep the earlier ones: they date the flag.",
    (
        RESOURCE,
        _LSE,
        text("submitted_by", "Whose coordinator submitted it", choices=("lse", "resource")),
        Column("submitted_date", "date", "When it was submitted"),
    ),
    text("election", "What that side chose", choices=_ELECTIONS),
)

TRUE_UP_FLAGS = keyed(
    "true_up_flags",
    "The effective true-up flag of each pair that has a showing that month or an election.",
    (TRADE_DATE, RESOURCE, _LSE),
    text("lse_election", "The LSE's choice that counts that day; empty if none", choices=_ELECTIONS, nullable=True),
    text("resource_election", "The resource's, likewise", choices=_ELECTIONS, nullable=True),
    Column("effective_from", "date", "The first trade date on which those choices count", nullable=True),
    flag("opted_in", "Whether both opted in, and the transitional period is running"),
    rules=(
        Rule(
            "a pair is opted in only by both sides",
            "not opted_in or concat(lse_election, ' ', resource_election) = 'opt_in opt_in'",
        ),
    ),
)

_OVERLAP = (TRADE_DATE, INTERVAL_START, RESOURCE, text("product", "The award", choices=_AWARDS))
_OPPORTUNITY_COST = number("opportunity_cost_usd", "Over the 15 minutes; zero for RCU and RCD", "$", -1e9)

RA_OVERLAP_SEGMENTS = keyed(
    "ra_overlap_segments",
    "Each 15-minute overlap of an award with resource adequacy capacity, by final day-ahead energy bid segment.",
    (*_OVERLAP, Column("segment", "integer", "0 for capacity with no priced bid, such as minimum load", minimum=0)),
    mw("overlap_mw", "The part of the overlap in this segment", 0),
    price("bid_price", "The segment's price, after mitigation", nullable=True),
    price("energy_price", "The resource's IFM price of energy", nullable=True),
    _OPPORTUNITY_COST,
)

RA_OVERLAPS = keyed(
    "ra_overlaps",
    "Each 15-minute overlap of an award with resource adequacy capacity, in total.",
    _OVERLAP,
    mw("award_mw", "The hour's award", 0),
    mw("overlap_mw", "The part of it within resource adequacy capacity and the FMM's limits", 0),
    _OPPORTUNITY_COST,
    rules=(Rule("the overlap is part of the award", "overlap_mw <= award_mw + 1e-4"),),
)

_TRUED_UP = (TRADE_DATE, RESOURCE, INTERVAL_START, text("award", "The capacity product", choices=_AWARDS))
_AMOUNT = exact("overlap_usd", "overlap_mwh * price - opportunity_cost_usd", "$")
_SHOWN = exact("shown_mw", "All LSEs' generic and flexible showings of the resource", "MW")

RA_TRUE_UPS = keyed(
    "ra_true_ups",
    "The working of each resource's hourly true-up charge.",
    _TRUED_UP,
    SC,
    BAA,
    exact("overlap_mwh", "The four 15-minute overlaps / 4", "MWh"),
    exact("price", "The award's price", "$/MWh"),
    exact("opportunity_cost_usd", "The four 15-minute lost opportunity costs", "$"),
    _AMOUNT,
    _SHOWN,
    exact("opted_in_mw", "The showings of the LSEs that are opted in", "MW"),
    exact("charge_usd", "overlap_usd * opted_in_mw / shown_mw", "$"),
)

RA_TRUE_UP_SHARES = keyed(
    "ra_true_up_shares",
    "The working of the hourly true-up payments to the coordinators of LSEs.",
    (*_TRUED_UP, SC.but(description="The LSEs' coordinator")),
    BAA,
    _AMOUNT,
    _SHOWN,
    exact("opted_in_mw", "The showings of this coordinator's LSEs that are opted in", "MW"),
    exact("payment_usd", "-overlap_usd * opted_in_mw / shown_mw", "$"),
)

DETERMINANTS = (
    *up_and_down(
        Determinant("reserve_overlap", "BA15mResIR{U}OverlappingRACapacityQty", 15, "MW", "IR{U} within RA capacity")
    ),
    *up_and_down(
        Determinant(
            "reliability_overlap", "BA15mResRC{U}OverlappingRACapacityQty", 15, "MW", "RC{U} within RA capacity"
        )
    ),
    *up_and_down(
        Determinant(
            "opportunity_cost", "BA15mResIR{U}OverlappingRALOCAmount", 15, "$", "Lost opportunity cost of IR{U} overlap"
        )
    ),
    Determinant("ra_showing", "BADailyResRAShowingQty", DAY, "MW", "All LSEs' generic and flexible showings"),
    Determinant(
        "opted_in_showing",
        "BADailyResOptedInRAShowingQty",
        DAY,
        "MW",
        "Those of one coordinator's LSEs that are opted in to the true-up",
        attribute="The LSEs' coordinator",
    ),
)

_TERMS = (
    "reserve_overlap",
    "reliability_overlap",
    "opportunity_cost",
    "reserve_price",
    "reliability_price",
    "ra_showing",
    "opted_in_showing",
)
CHARGES = (
    Charge(
        "ra_true_up_charge",
        90301,
        "ra_true_up",
        60,
        "Resource adequacy true-up, charge to the resource",
        "charge_usd = (overlap_mwh * price - opportunity_cost_usd) * opted_in_mw / shown_mw, added over the awards",
        _TERMS,
        RA_TRUE_UPS,
        source="own",
    ),
    Charge(
        "ra_true_up_payment",
        90302,
        "ra_true_up",
        60,
        "Resource adequacy true-up, payment to the load-serving entity",
        "payment_usd = -overlap_usd * opted_in_mw / shown_mw, added over the awards",
        _TERMS,
        RA_TRUE_UP_SHARES,
        source="own",
    ),
)

TOPIC = Topic(
    DETERMINANTS,
    CHARGES,
    inputs=(RA_SHOWINGS, DAILY_RA_CAPACITIES, TRUE_UP_ELECTIONS),
    quality=(TRUE_UP_FLAGS, RA_OVERLAP_SEGMENTS, RA_OVERLAPS),
    settled=(RA_TRUE_UPS, RA_TRUE_UP_SHARES),
)
