"""Commitment costs and bid cost recovery."""

from flexramp.tables.columns import BAA, INTERVAL_START, RESOURCE, TRADE_DATE, keyed, number, text
from flexramp.tables.settlement.ledger import ALLOCATIONS
from flexramp.tables.settlement.topic import DAY, SC, Charge, Determinant, Topic, exact, up_and_down

_MARKETS = {"ifm": "IFM", "ruc": "RUC", "real_time": "RTM"}
_MARKET = text("market", "The market that caused it", choices=tuple(_MARKETS))

COMMITMENT_COSTS = keyed(
    "commitment_costs",
    "The commitment costs that may be recovered. Each is counted once, and only if the resource ran.",
    (TRADE_DATE, INTERVAL_START, RESOURCE, _MARKET),
    number("start_up_cost_usd", "Starts and transitions, in the hour in which they were made", "$", 0),
    number(
        "min_load_cost_usd", "In RUC and real time, beyond the IFM's configuration: negative for a lower one", "$", -1e9
    ),
)

BID_COST_RECOVERY = keyed(
    "bid_cost_recovery",
    "The working of 6630 and 6620: each eligible resource's hourly costs and revenues. What it earns is positive.",
    (
        TRADE_DATE,
        RESOURCE,
        text("product", "The hours that are netted together", choices=("ifm_recovery", "real_time_recovery")),
        _MARKET,
        INTERVAL_START,
    ),
    SC,
    BAA,
    exact("start_up_cost_usd", "Starts and transitions", "$"),
    exact("min_load_cost_usd", "Minimum load; negative for a lower configuration or the value of pumping", "$"),
    exact("energy_cost_usd", "Energy at its bid; in real time, for the change from the schedule", "$"),
    exact("capacity_cost_usd", "IR or RC at its bid, less no-pay and RC's overlap with RA capacity", "$"),
    exact("service_cost_usd", "Ancillary services and greenhouse gas attribution at their bids", "$"),
    exact("day_ahead_energy_usd", "The part of 6011 that is for energy that was bid", "$"),
    exact("fmm_energy_usd", "That of the FMM's instructed energy", "$"),
    exact("rtd_energy_usd", "That of RTD's", "$"),
    exact("capacity_revenue_usd", "The same IR or RC at its marginal price", "$"),
    exact("service_revenue_usd", "Their lines, before no-pay", "$"),
    exact("ramp_revenue_usd", "Flexible ramp awards and forecasted movement, less what was rescinded", "$"),
    exact("shortfall_usd", "The five costs less the six revenues", "$"),
)

RECOVERY_PAYMENTS = keyed(
    "recovery_payments",
    "Each eligible resource's shortfalls, netted over the day, and what it is paid. A surplus is negative.",
    (TRADE_DATE, RESOURCE),
    SC,
    BAA,
    *(exact(f"{market}_shortfall_usd", f"The day's, in the {name}", "$") for market, name in _MARKETS.items()),
    exact("ifm_paid_usd", "max(0, ifm_shortfall_usd)", "$", minimum=0),
    exact("real_time_paid_usd", "max(0, ruc_shortfall_usd + real_time_shortfall_usd)", "$", minimum=0),
    exact("ruc_share_usd", "The part of that which RUC's shortfall explains", "$", minimum=0),
)


def _hourly(market: str, item: str, description: str) -> Determinant:
    name = f"BAHourlyRes{_MARKETS[market]}{item.title().replace('_', '')}Amount"
    return Determinant(f"{market}_{item}", name, 60, "$", description)


def _commitment(market: str) -> tuple[Determinant, ...]:
    return (
        _hourly(market, "start_up_cost", "Recoverable cost of starts and transitions"),
        _hourly(market, "min_load_cost", "Recoverable cost of minimum load"),
    )


def _sales(market: str) -> tuple[Determinant, ...]:
    return (
        _hourly(market, "energy_cost", "Bid cost of the bid energy above minimum load, as mitigated"),
        _hourly(market, "service_cost", "Bid cost of ancillary services and greenhouse gas attribution"),
        _hourly(market, "service_revenue", "In place of their lines before no-pay; positive when earned"),
    )


_IFM = (
    *_commitment("ifm"),
    *_sales("ifm"),
    Determinant("ifm_bid_energy", "BAHourlyResDABidEnergyQty", 60, "MW", "The IFM schedule, less what it fixed itself"),
    *up_and_down(Determinant("reserve_bid_price", "BAHourlyResIR{U}BidPrice", 60, "$/MWh", "IR{U} bid, as mitigated")),
)
_REAL_TIME = (
    *_commitment("ruc"),
    *_commitment("real_time"),
    *_sales("real_time"),
    Determinant("fmm_bid_energy", "BA5mResFMMBidEnergyQty", 5, "MW", "FMM less the schedule, within the range bid"),
    Determinant("rtd_bid_energy", "BA5mResRTDBidEnergyQty", 5, "MW", "RTD less the FMM, within the range bid"),
    Determinant("not_dispatchable", "BAHourlyResNotDispatchableFlag", 60, "flag", "1 leaves ramp out of recovery"),
    *up_and_down(
        Determinant("reliability_bid_price", "BAHourlyResRC{U}BidPrice", 60, "$/MWh", "RC{U} bid, as mitigated")
    ),
)


def _terms(determinants: tuple[Determinant, ...], *others: str) -> tuple[str, ...]:
    return (*dict.fromkeys(determinant.term for determinant in determinants), *others)


_BY_DEMAND = "shared by the day's metered demand. A BAA that has none charges its own coordinator."
CHARGES = (
    Charge(
        "ifm_recovery",
        6630,
        "ifm_recovery",
        DAY,
        "IFM bid cost recovery",
        "-max(0, shortfall_usd added over the day)",
        _terms(_IFM, "day_ahead_energy_price", "reserve_award", "reserve_price"),
        BID_COST_RECOVERY,
        detail_where="market = 'ifm'",
    ),
    Charge(
        "ifm_recovery_tier_1",
        6636,
        "ifm_recovery",
        DAY,
        "IFM bid cost recovery, tier 1",
        "A coordinator's quantity is its day-ahead demand, exports and net virtual demand beyond its own self-scheduled "
        "supply, added over the hours. It pays the BAA's payments over the greater of all such quantities and the "
        "energy that the IFM chose from bids.",
        ("day_ahead_energy", "ifm_bid_energy"),
        ALLOCATIONS,
    ),
    Charge(
        "ifm_recovery_allocation",
        6637,
        "ifm_recovery",
        DAY,
        "IFM bid cost recovery, tier 2",
        f"The BAA's payments, less tier 1, are {_BY_DEMAND}",
        ("metered_energy",),
        ALLOCATIONS,
    ),
    Charge(
        "real_time_recovery",
        6620,
        "real_time_recovery",
        DAY,
        "RUC and real-time bid cost recovery",
        "-max(0, shortfall_usd added over the day and over both markets)",
        _terms(
            _REAL_TIME,
            "fmm_energy_price",
            "rtd_energy_price",
            "reliability_award",
            "reliability_price",
            "reliability_overlap",
        ),
        BID_COST_RECOVERY,
        detail_where="market <> 'ifm'",
    ),
    Charge(
        "ruc_recovery_tier_1",
        6806,
        "real_time_recovery",
        60,
        "RUC bid cost recovery, tier 1",
        "RUC's share of the BAA's payments in the hour, over the greater of the RCU paid for and all of RCU's tier-1 "
        "quantities, times this party's quantity.",
        detail=ALLOCATIONS,
    ),
    Charge(
        "ruc_recovery_tier_2",
        6807,
        "real_time_recovery",
        60,
        "RUC bid cost recovery, tier 2",
        "What tier 1 leaves is shared as RCU's second tier is.",
        ("metered_energy",),
        ALLOCATIONS,
    ),
    Charge(
        "real_time_recovery_allocation",
        6678,
        "real_time_recovery",
        DAY,
        "Real-time bid cost recovery, allocation",
        f"The BAA's payments, less RUC's share, are {_BY_DEMAND}",
        ("metered_energy",),
        ALLOCATIONS,
    ),
)

TOPIC = Topic(
    (*_IFM, *_REAL_TIME),
    CHARGES,
    quality=(COMMITMENT_COSTS,),
    settled=(BID_COST_RECOVERY, RECOVERY_PAYMENTS),
)
