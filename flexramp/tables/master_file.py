"""What follows on each trade date from what is registered about resources."""

from flexramp.tables.columns import BAA, RESOURCE, TRADE_DATE, flag, number, price, text
from flexramp.tables.coordinators import SC
from flexramp.tables.resources import CAPACITY_PRODUCT, RAMP_DOWN_RATE, RAMP_RATE, RESOURCE_TYPE
from flexramp.tables.schema import Column, Rule, Table

MASTER_FILE = Table(
    "master_file",
    "Each resource as the market sees it on a trade date.",
    ("trade_date", "resource"),
    (
        TRADE_DATE,
        RESOURCE,
        RESOURCE_TYPE,
        SC,
        BAA,
        text("portfolio", "Its portfolio in competitive path assessment; empty for a net buyer", nullable=True),
        flag("in_day_ahead_market", "Whether its BAA has joined"),
        flag("ruc_opt_in", "Whether its coordinator takes part in RUC: always"),
        flag("committable", "Whether the market decides when it is online"),
        RAMP_RATE.but(description="Its highest ramp rate"),
        price("default_energy_bid", "Variable cost and grid management charges, times the scalar", nullable=True),
        RAMP_DOWN_RATE.but(description="Its highest ramp rate down; empty if it ramps alike both ways"),
    ),
)

CERTIFIED_CAPACITIES = Table(
    "certified_capacities",
    "Eligibility, certified MW and default availability bid: one row per trade date, resource and product.",
    ("trade_date", "resource", "product"),
    (
        TRADE_DATE,
        RESOURCE,
        CAPACITY_PRODUCT,
        flag("eligible", "Whether it may bid the product"),
        number("certified_mw", "The most that it may be awarded", "MW"),
        number("offline_mw", "The most that it can reach from offline in time", "MW"),
        Column("calculated_rank", "integer", "Rank of the calculated default bid", nullable=True),
        Column("negotiated_rank", "integer", "Rank of the negotiated one", nullable=True),
        price("default_bid_price", "The default availability bid", nullable=True),
        number("default_bid_mw", "Its one segment: pmax_mw less pmin_mw", "MW", nullable=True),
    ),
    rules=(Rule("only an eligible resource is certified", "eligible or certified_mw = 0"),),
)

IMBALANCE_HUBS = Table(
    "imbalance_hubs",
    "Default distribution factors of each BAA's imbalance demand hub: its load, and its solar and wind capacity.",
    ("trade_date", "baa", "bus"),
    (
        TRADE_DATE,
        BAA,
        text("bus", "A bus of the hub"),
        text("surplus_zone", "The bus's surplus zone"),
        number("factor", "Its share of the hub", maximum=1),
    ),
    rules=(Rule("a hub's factors add to one", "abs(sum(factor) over (partition by trade_date, baa) - 1) < 1e-9"),),
)
