"""Bids and the other inputs that change from hour to hour, and the bids as validation leaves them."""

from dataclasses import replace

from flexramp.tables.columns import (
    BAA,
    EFFECTIVE_DATE,
    INTERVAL_START,
    ON_THE_HOUR,
    REGISTERED_RESOURCE,
    RESOURCE,
    RUN,
    TRADE_DATE,
    mw,
    number,
    price,
    text,
)
from flexramp.tables.dated import dated
from flexramp.tables.forecasts import ON_THE_GRID
from flexramp.tables.schema import Column, Rule, Table

SERVICES = ("reg_up", "reg_down", "spin", "non_spin")
_BID = ("resource", "configuration", "product")
_NAMES = (
    RESOURCE,
    text("configuration", "For a multi-stage generator's energy; otherwise empty", default=""),
    text("product", "What is bid", choices=("energy", "self_schedule", "iru", "ird", "rcu", "rcd", "ghg", *SERVICES)),
    Column("segment", "integer", "Energy may have several, from 1", minimum=1, default=1),
)
_QUANTITY = mw("quantity_mw", "Where the segment ends, counted from zero; positive for load and exports too")
_PRICE = price(
    "price", "Rising along supply bids and falling along demand bids; empty for a self-schedule", nullable=True
)
_MARKET = text("market", "An rtm bid replaces the dam one in real time", choices=("dam", "rtm"), default="dam")
_ENERGY_IN_REAL_TIME = Rule(
    "only energy, self-schedules and ghg are bid in rtm",
    "market = 'dam' or product in ('energy', 'self_schedule', 'ghg')",
)
_PRICED = Rule("every bid but a self-schedule has a price", "price is not null or product = 'self_schedule'")

BIDS = Table(
    "bids",
    "Hourly bids. One replaces the resource's standing bid for that product and hour.",
    ("market", "interval_start", *_BID, "segment"),
    (TRADE_DATE, INTERVAL_START, _MARKET, *_NAMES, _QUANTITY, _PRICE),
    rules=(ON_THE_HOUR, _PRICED, _ENERGY_IN_REAL_TIME),
    replaced_by=("market", "interval_start", *_BID),
)

STANDING_BIDS = dated(
    Table(
        "standing_bids",
        "Bids for every hour, until the resource's next standing bid for that product.",
        ("market", *_BID, "effective_date", "segment"),
        (EFFECTIVE_DATE, _MARKET, *_NAMES, _QUANTITY, _PRICE),
        rules=(_PRICED, _ENERGY_IN_REAL_TIME),
        replaced_by=("market", "effective_date", *_BID),
    )
)

ENERGY_LIMITS = dated(
    Table(
        "energy_limits",
        "Daily energy limits, in net MWh supplied. A row holds until the resource's next one.",
        ("resource", "effective_date"),
        (
            EFFECTIVE_DATE,
            REGISTERED_RESOURCE,
            number("min_mwh", "Least in a day; negative allows net pumping or charging", "MWh", -1e9, nullable=True),
            number("max_mwh", "Most in a day", "MWh", -1e9, nullable=True),
        ),
        rules=(Rule("min_mwh is at most max_mwh", "min_mwh <= max_mwh"),),
        replaced_by=("resource", "effective_date"),
    )
)

STATE_OF_CHARGE_BIDS = Table(
    "state_of_charge_bids",
    "The charge that storage asks to have at the end of an hour, in real time.",
    ("resource", "interval_start"),
    (
        TRADE_DATE,
        INTERVAL_START,
        REGISTERED_RESOURCE,
        number("min_end_of_hour_mwh", "Least charge as the hour ends", "MWh", nullable=True),
        number("max_end_of_hour_mwh", "Most charge as the hour ends", "MWh", nullable=True),
    ),
    rules=(
        ON_THE_HOUR,
        Rule("min_end_of_hour_mwh is at most max_end_of_hour_mwh", "min_end_of_hour_mwh <= max_end_of_hour_mwh"),
    ),
)

RESOURCE_FORECASTS = Table(
    "resource_forecasts",
    "A resource's own limits by interval: a solar or wind forecast, a derate, an outage or a fixed output.",
    ("resource", "run", "interval_start"),
    (
        TRADE_DATE,
        INTERVAL_START,
        RESOURCE,
        RUN,
        mw("min_mw", "Least output", minimum=0, nullable=True),
        mw("max_mw", "Most output; under pmin_mw is an outage", minimum=0),
    ),
    rules=(ON_THE_GRID, Rule("min_mw is at most max_mw", "min_mw <= max_mw")),
)

RESERVE_REQUIREMENTS = Table(
    "reserve_requirements",
    "Hourly ancillary service requirements by region. IRU, IRD, FRU and FRD rows, by BAA, replace the computed ones. "
    "With an IRU or IRD row for DAM_AREA, the BAAs' are what each needs before its diversity benefit.",
    ("region", "product", "interval_start"),
    (
        TRADE_DATE,
        INTERVAL_START,
        text("region", "A BAA, a region of reserve_regions, SYSTEM, or DAM_AREA"),
        text("product", "What is required", choices=(*SERVICES, "iru", "ird", "fru", "frd")),
        mw("requirement_mw", "Of this service alone; better services may meet it", minimum=0),
    ),
    rules=(ON_THE_HOUR,),
)

STANDING_DEMAND = Table(
    "standing_demand",
    "A BAA's demand in every hour of a trade date for which it has no dam forecast. A row holds until its next one.",
    ("baa", "effective_date"),
    # Not demand_mw, or a forecast file that lacks its run would pass for this table.
    (EFFECTIVE_DATE, BAA, mw("standing_demand_mw", "The demand, with its losses", minimum=0)),
)

INPUTS = (
    BIDS,
    STANDING_BIDS,
    STANDING_DEMAND,
    ENERGY_LIMITS,
    RESOURCE_FORECASTS,
    RESERVE_REQUIREMENTS,
    STATE_OF_CHARGE_BIDS,
)

_CHECKED = (TRADE_DATE, INTERVAL_START, *(column.but(default=None) for column in _NAMES))

CLEAN_BIDS = Table(
    "clean_bids",
    "The bids that the day-ahead market clears: one row per hour, resource, product and segment.",
    ("interval_start", *_BID, "segment"),
    (*_CHECKED, _QUANTITY, _PRICE),
)

BID_CHANGES = Table(
    "bid_changes",
    "Each bid segment that validation changed, inserted or refused, with the rule that did it.",
    ("interval_start", *_BID, "segment", "action"),
    (
        *_CHECKED,
        text("action", "What happened", choices=("changed", "inserted", "refused")),
        text("rule", "The rules, each with its requirement where it has one"),
        _QUANTITY.but(name="submitted_mw", description="The quantity as submitted", nullable=True),
        _PRICE.but(name="submitted_price", description="The price as submitted"),
        _QUANTITY.but(description="The clean quantity", nullable=True),
        _PRICE.but(description="The clean price"),
    ),
)

REAL_TIME_BIDS = replace(
    CLEAN_BIDS,
    name="real_time_bids",
    description="The energy and greenhouse gas bids that the real-time market clears.",
)
PROVISIONAL_BIDS = replace(
    CLEAN_BIDS,
    name="provisional_bids",
    description="The real-time bids that stand for an hour until its bids close: the day-ahead and the standing ones.",
)
REAL_TIME_BID_CHANGES = replace(
    BID_CHANGES,
    name="real_time_bid_changes",
    description="Each real-time bid segment that a rule changed, inserted or refused.",
)
