"""The Master File's inputs: what is registered about resources."""

from collections.abc import Mapping
from typing import Any

from flexramp import old_paths
from flexramp.tables.columns import (
    BAA,
    REACTIVE_RULES,
    REGISTERED_RESOURCE,
    RESOURCE,
    flag,
    number,
    price,
    reactive_range,
    text,
)
from flexramp.tables.coordinators import COORDINATORS, GMC_RATES, SC
from flexramp.tables.dated import dated
from flexramp.tables.schema import Column, Rule, Table

__getattr__ = old_paths.moved_from(__name__)

DEMAND_TYPES = ("load", "participating_load", "export", "virtual_demand")
RESOURCE_TYPES = (
    "thermal",
    "hydro",
    "solar",
    "wind",
    "storage",
    "pumped_hydro",
    "demand_response",
    "reliability_demand_response",
    "import",
    "virtual_supply",
    *DEMAND_TYPES,
)
_CAPACITY_PRODUCTS = ("iru", "ird", "rcu", "rcd")

RESOURCE_TYPE = text("resource_type", "What it is", choices=RESOURCE_TYPES)
CAPACITY_PRODUCT = text("product", "Imbalance reserve or reliability capacity", choices=_CAPACITY_PRODUCTS)
_RANGE = (
    number("pmin_mw", "Least output when online; for storage, the most charging, negative", "MW", -1e7, default=0.0),
    number("pmax_mw", "Most output; for load and exports, most consumption", "MW"),
)
_ORDERED = Rule("pmin_mw is at most pmax_mw", "pmin_mw <= pmax_mw")
_START_COST = number("start_up_cost_usd", "Cost of a start", "$", default=0.0)
_COMMITMENT = (
    number("min_load_cost_usd_per_h", "Cost of running at pmin_mw", "$/h", default=0.0),
    number("min_up_minutes", "Least time online", "min", default=0.0),
    number("min_down_minutes", "Least time offline", "min", default=0.0),
)
RAMP_RATE = number("ramp_mw_per_min", "Ramp rate: up, and down unless that is given", "MW/min")
RAMP_DOWN_RATE = number(
    "ramp_down_mw_per_min",
    "Ramp rate towards less supply or more demand; empty for ramp_mw_per_min",
    "MW/min",
    1e-3,
    nullable=True,
    may_be_unstored=True,
)
_MAY_COMMIT = "resource_type in ('thermal', 'hydro', 'pumped_hydro', 'demand_response', 'reliability_demand_response')"
_EDGE_LIMITS = tuple(
    number(
        name,
        f"Most output, with upward awards, in its {which} interval online; empty for pmin_mw and half an interval's ramp",
        "MW",
        nullable=True,
        may_be_unstored=True,
    )
    for name, which in (("start_up_limit_mw", "first"), ("shut_down_limit_mw", "last"))
)
_INITIAL_STATE = tuple(
    number(
        name, f"{words}, for a day-ahead market with no earlier state stored", unit, nullable=True, may_be_unstored=True
    )
    for name, words, unit in (
        ("initial_mw", "The output at which it begins online", "MW"),
        ("initial_online_minutes", "How long it has then been online; empty for long", "min"),
        ("initial_offline_minutes", "Or how long it has been offline", "min"),
    )
)
_REGULATING_RANGE = tuple(
    number(name, description, "MW", -1e7, nullable=True, may_be_unstored=True)
    for name, description in (
        ("regulating_min_mw", "Least output, less downward awards, while it regulates; empty for pmin_mw"),
        ("regulating_max_mw", "Most output, with upward awards, while it regulates; empty for pmax_mw"),
    )
)
_REGULATES_WITHIN_ITS_LIMITS = (
    *(Rule(f"{end.name} is within its limits", f"{end.name} between pmin_mw and pmax_mw") for end in _REGULATING_RANGE),
    Rule("regulating_min_mw is at most regulating_max_mw", "regulating_min_mw <= regulating_max_mw"),
)
_END_OF_DAY = tuple(
    number(name, f"Storage: {which} charge at the end of the IFM's day", "MWh", nullable=True, may_be_unstored=True)
    for name, which in (("min_end_of_day_mwh", "least"), ("max_end_of_day_mwh", "most"))
)

RESOURCES = dated(
    Table(
        "resources",
        "Everything that bids. A later file replaces whole rows.",
        ("resource",),
        (
            RESOURCE,
            RESOURCE_TYPE,
            SC,
            text("node", "Its bus, or <BAA>_LAP for a BAA's whole load; with no network, its published pricing node"),
            *_RANGE,
            RAMP_RATE.but(
                default=9999.0, description=f"{RAMP_RATE.description}. For an import or export, 0 means 9,999"
            ),
            Column("dispatch_minutes", "integer", "How often it can be dispatched: 5, 15 or 60", "min", default=5),
            number("start_up_minutes", "From the order to pmin_mw", "min", default=0.0),
            _START_COST,
            *_COMMITMENT,
            flag("must_run", "Online whenever it is available", default=False),
            number("min_soc_mwh", "Storage: least charge", "MWh", default=0.0),
            number("max_soc_mwh", "Storage: most charge", "MWh", nullable=True),
            number(
                "initial_soc_mwh",
                "Storage: charge when no earlier state is stored; empty for half",
                "MWh",
                nullable=True,
            ),
            number(
                "efficiency", "Storage and pumped hydro: MWh stored per MWh drawn", minimum=0.01, maximum=1, default=1.0
            ),
            number("pump_mw", "Pumped hydro: the pumping level", "MW", default=0.0),
            price("pump_price", "Pumped hydro: the most that it pays to pump", default=0.0),
            text(
                "intertie",
                "Imports and exports: the intertie whose limits apply",
                nullable=True,
                refers_to="interties.intertie",
            ),
            flag("registered", "False for an intertie transaction with no resource ID", default=True),
            text("export_priority", "Exports: priority of a self-schedule", choices=("pt", "lpt"), default="lpt"),
            text(
                "supporting_resource",
                "PT exports: the supply that backs it",
                nullable=True,
                refers_to="resources.resource",
            ),
            number("ra_mw", "Resource adequacy capacity", "MW", default=0.0),
            number("flex_ra_mw", "Flexible resource adequacy capacity, above pmin_mw", "MW", default=0.0),
            price("variable_cost", "Gives the default energy bid. Empty: its energy is never mitigated", nullable=True),
            *(
                flag(f"{p}_eligible", f"False bars it from {p.upper()}, whatever its type", True)
                for p in _CAPACITY_PRODUCTS
            ),
            BAA.but(
                description="Its BAA, in a home with no network; empty for that of its bus, or else the host",
                nullable=True,
                may_be_unstored=True,
            ),
            RAMP_DOWN_RATE,
            *_EDGE_LIMITS,
            *_INITIAL_STATE,
            *reactive_range("it can give while online"),
            *_REGULATING_RANGE,
            *_END_OF_DAY,
        ),
        rules=(
            _ORDERED,
            *(Rule(f"{limit.name} is at least pmin_mw", f"{limit.name} >= pmin_mw") for limit in _EDGE_LIMITS),
            Rule(
                "only thermal, hydro and demand response resources have a start-up or shut-down limit",
                f"coalesce(start_up_limit_mw, shut_down_limit_mw) is null or {_MAY_COMMIT}",
            ),
            Rule(
                "only thermal, hydro and demand response resources begin online or offline",
                f"coalesce(initial_mw, initial_offline_minutes) is null or {_MAY_COMMIT}",
            ),
            Rule("initial_mw is within its limits", "initial_mw between pmin_mw and pmax_mw"),
            Rule(
                "initial_online_minutes comes with initial_mw",
                "initial_online_minutes is null or initial_mw is not null",
            ),
            Rule("one that begins offline has no initial_mw", "initial_offline_minutes is null or initial_mw is null"),
            *REACTIVE_RULES,
            Rule("only storage has a negative pmin_mw", "pmin_mw >= 0 or resource_type = 'storage'"),
            Rule("dispatch_minutes is 5, 15 or 60", "dispatch_minutes in (5, 15, 60)"),
            Rule("the ramp rate is above zero", "ramp_mw_per_min > 0 or resource_type in ('import', 'export')"),
            Rule("storage has a max_soc_mwh", "resource_type <> 'storage' or max_soc_mwh is not null"),
            Rule("storage can stand idle: pmin_mw is at most zero", "resource_type <> 'storage' or pmin_mw <= 0"),
            Rule(
                "the initial charge is within its limits",
                "coalesce(initial_soc_mwh, max_soc_mwh) between min_soc_mwh and max_soc_mwh",
            ),
            Rule(
                "a resource that must be inserted for resource adequacy has a variable_cost",
                "ra_mw + flex_ra_mw = 0 or variable_cost is not null",
            ),
            *_REGULATES_WITHIN_ITS_LIMITS,
            Rule(
                "only storage has an end-of-day charge",
                "coalesce(min_end_of_day_mwh, max_end_of_day_mwh) is null or resource_type = 'storage'",
            ),
            *(
                Rule(f"{end.name} is within its limits", f"{end.name} between min_soc_mwh and max_soc_mwh")
                for end in _END_OF_DAY
            ),
            Rule("min_end_of_day_mwh is at most max_end_of_day_mwh", "min_end_of_day_mwh <= max_end_of_day_mwh"),
        ),
        replaced_by=("resource",),
    )
)


def daily_charge_mwh(store: Mapping[str, Any]) -> float:
    """Where a valuation begins and ends each day of a row of `resources`: its initial charge, within its end-of-day limits."""
    initial, least, most = (store[name] for name in ("initial_soc_mwh", "min_end_of_day_mwh", "max_end_of_day_mwh"))
    mwh = (store["min_soc_mwh"] + store["max_soc_mwh"]) / 2 if initial is None else initial
    return float(min(max(mwh, mwh if least is None else least), store["max_soc_mwh"] if most is None else most))


CONFIGURATIONS = dated(
    Table(
        "configurations",
        "The configurations of multi-stage generators. A later file replaces all of a resource's.",
        ("resource", "configuration"),
        (
            REGISTERED_RESOURCE,
            text("configuration", "Configuration name"),
            *(column.but(minimum=0.0, default=None, description=column.description.split(";")[0]) for column in _RANGE),
            _START_COST.but(
                default=None, nullable=True, description="Empty if it cannot start into this, or stop from it"
            ),
            *_COMMITMENT,
            *(
                end.but(description=f"{end.description.split(';')[0]}; empty for the resource's")
                for end in _REGULATING_RANGE
            ),
        ),
        rules=(_ORDERED, *_REGULATES_WITHIN_ITS_LIMITS),
        replaced_by=("resource",),
    )
)

TRANSITIONS = dated(
    Table(
        "transitions",
        "The moves that a multi-stage generator may make between configurations.",
        ("resource", "from_configuration", "to_configuration"),
        (
            REGISTERED_RESOURCE,
            text("from_configuration", "Before"),
            text("to_configuration", "After"),
            number("cost_usd", "Cost of the move", "$", default=0.0),
            number(
                "transition_minutes",
                "From the order to the new configuration, in the day ahead",
                "min",
                default=0.0,
                may_be_unstored=True,
            ),
        ),
        rules=(Rule("the two configurations differ", "from_configuration <> to_configuration"),),
        replaced_by=("resource",),
    )
)

RAMP_SEGMENTS = dated(
    Table(
        "ramp_segments",
        "Ramp rates that change with output. They replace the resource's single rate.",
        ("resource", "up_to_mw"),
        (
            REGISTERED_RESOURCE,
            number("up_to_mw", "Output up to which the rate holds", "MW", -1e7),
            RAMP_RATE.but(minimum=1e-3),
            RAMP_DOWN_RATE.but(description="Ramp rate down; empty for the resource's, or else ramp_mw_per_min"),
        ),
        rules=(
            Rule(
                "all of a resource's segments have a ramp_down_mw_per_min, or none has",
                "count(ramp_down_mw_per_min) over (partition by resource, effective_date) = 0 "
                "or ramp_down_mw_per_min is not null",
            ),
        ),
        replaced_by=("resource",),
    )
)

START_UP_COSTS = dated(
    Table(
        "start_up_costs",
        "What a start costs by the time since the last stop, as for hot, warm and cold starts. One that is sooner "
        "than every row costs the resource's start_up_cost_usd. A later file replaces all of a resource's.",
        ("resource", "offline_minutes"),
        (
            REGISTERED_RESOURCE,
            number("offline_minutes", "Time offline from which the cost holds", "min"),
            _START_COST.but(
                default=None,
                description="Cost of such a start; for a multi-stage generator, into its cheapest configuration",
            ),
            number(
                "start_up_minutes",
                "From an order given after that time offline to pmin_mw; empty for as long as a hotter start takes",
                "min",
                nullable=True,
                may_be_unstored=True,
            ),
        ),
        rules=(
            Rule(
                "a start costs no less after a longer time offline",
                "start_up_cost_usd >= lag(start_up_cost_usd) "
                "over (partition by resource, effective_date order by offline_minutes)",
            ),
            Rule(
                "a start is no quicker after a longer time offline",
                "start_up_minutes >= max(start_up_minutes) "
                "over (partition by resource, effective_date order by offline_minutes)",
            ),
        ),
        replaced_by=("resource",),
    )
)

DEFAULT_BID_OPTIONS = dated(
    Table(
        "default_bid_options",
        "Which default availability bid a resource ranks first, alike for up and down. With no row it is the calculated one.",
        ("resource", "product"),
        (
            REGISTERED_RESOURCE,
            CAPACITY_PRODUCT,
            text("first_option", "The option ranked 1", choices=("calculated", "negotiated")),
            price("negotiated_price", "The agreed rate; empty until there is one", nullable=True),
        ),
        rules=(
            Rule(  # DAME-BRQ-01060
                "a product's up and down rankings agree",
                "first_option = first(first_option) over (partition by resource, left(product, 2), effective_date)",
            ),
        ),
        replaced_by=("resource", "product"),
    )
)

INPUTS = (
    RESOURCES,
    CONFIGURATIONS,
    TRANSITIONS,
    RAMP_SEGMENTS,
    START_UP_COSTS,
    DEFAULT_BID_OPTIONS,
    COORDINATORS,
    GMC_RATES,
)
