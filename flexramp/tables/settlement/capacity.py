"""Imbalance reserves and reliability capacity: payments, no-pay, and the two tiers that pay for them."""

from typing import Any

from flexramp.tables.columns import (
    BAA,
    DIRECTION,
    EFFECTIVE_DATE,
    INTERVAL_START,
    ON_THE_HOUR,
    RESOURCE,
    TRADE_DATE,
    flag,
    keyed,
    mw,
    text,
)
from flexramp.tables.schema import Rule
from flexramp.tables.settlement.ledger import ALLOCATIONS
from flexramp.tables.settlement.topic import DAY, POOL, SC, Charge, Determinant, Topic, exact, up_and_down

_PRODUCT = text("product", "Imbalance reserve or reliability capacity", choices=("iru", "ird", "rcu", "rcd"))

SUBSYSTEM_ELECTIONS = keyed(
    "subsystem_elections",
    "Whether a metered subsystem follows its own load. A row holds until its next one; with none it does not.",
    (SC, EFFECTIVE_DATE),
    flag("load_following", "Its election"),
)

CONTRACT_SELF_SCHEDULES = keyed(
    "contract_self_schedules",
    "Valid hourly self-schedules under existing transmission contracts (ETC) and ownership rights (TOR).",
    (TRADE_DATE, INTERVAL_START, text("contract", "The contract or right"), RESOURCE),
    mw("contract_mw", "Positive at a source, negative at a sink"),
    rules=(ON_THE_HOUR,),
)

EX_POST_CAPACITY = keyed(
    "ex_post_capacity",
    "The range in which the FMM could have scheduled each resource, by 15 minutes. Consumption is negative.",
    (TRADE_DATE, INTERVAL_START, RESOURCE),
    mw("day_ahead_mw", "Its day-ahead energy schedule"),
    mw("operating_reserve_mw", "Its day-ahead spinning and non-spinning reserve", 0),
    mw("min_mw", "The least, given its self-schedule and any rerate"),
    mw("max_mw", "The most, given its bid, operating reserve, derate, forecast, tag and start-up time"),
    mw("short_mw", "How far max_mw is under the schedule; for an export, how far its self-schedule exceeds it", 0),
    mw("over_mw", "How far min_mw, or an import's self-schedule, is over it; for an export, what its tag cuts", 0),
    rules=(Rule("min_mw is at most max_mw", "min_mw <= max_mw"),),
)

EX_POST_ALLOCATIONS = keyed(
    "ex_post_allocations",
    "How much of each imbalance reserve and reliability capacity award that range covers, by 15 minutes.",
    (TRADE_DATE, INTERVAL_START, RESOURCE, _PRODUCT),
    DIRECTION,
    mw("award_mw", "The award", 0),
    mw("allocated_mw", "The part that is covered, after operating reserve and, for RC, imbalance reserve", 0),
    rules=(Rule("no more is allocated than was awarded", "allocated_mw <= award_mw"),),
)

CAPACITY_SETTLEMENT = keyed(
    "capacity_settlement",
    "The working of 8071, 8081, 8800 and 8810: each hourly award, its payment and its no-pay.",
    (TRADE_DATE, RESOURCE, _PRODUCT, INTERVAL_START),
    DIRECTION,
    SC,
    BAA,
    exact("award_mw", "The award", "MW"),
    exact("price", "The resource's marginal price of the product", "$/MWh"),
    exact("unavailable_mw", "What its FMM ex-post capacity did not cover, as the hour's mean", "MW"),
    exact("no_pay_mw", "The same, less an imbalance reserve's ramp-capable portion in each 15 minutes", "MW"),
    exact("payment_usd", "-award_mw * price", "$"),
    exact("no_pay_usd", "No-pay at price or, for imbalance reserve, the FMM's ramp price if that is higher", "$"),
    exact("total_usd", "payment_usd + no_pay_usd", "$"),
)

CAPACITY_COSTS = keyed(
    "capacity_costs",
    "Each BAA's hourly cost of imbalance reserve and reliability capacity, and its split between the two tiers.",
    (TRADE_DATE, _PRODUCT, POOL.but(description="The BAA"), INTERVAL_START),
    exact("cost_usd", "For IR the requirement's cost, for RC the payments, each less no-pay", "$"),
    exact("procured_mw", "For IR the requirement less the surplus, for RC the awards, each less no-pay", "MW"),
    exact("tier_1_mwh", "The sum of the tier-1 quantities", "MWh", minimum=0),
    exact("tier_1_usd", "cost_usd * tier_1_mwh / max(tier_1_mwh, procured_mw)", "$"),
    exact("tier_2_usd", "The rest", "$"),
    exact(
        "area_usd",
        "The part of cost_usd that moves to it from other BAAs, where the area needs more than they do together",
        "$",
        nullable=True,
        may_be_unstored=True,
    ),
)

_OF_ZONE: dict[str, Any] = {"of": "baa", "attribute": "Surplus zone"}
_UNAVAILABLE = "The part of the award that FMM ex-post capacity does not cover"
_DIRECTED = (
    Determinant("reserve_price", "BAHourlyResIR{U}Price", 60, "$/MWh", "IR{U} marginal price"),
    Determinant("reserve_unavailable", "BA15mResIR{U}UnavailableQty", 15, "MW", _UNAVAILABLE),
    Determinant("reliability_award", "BAHourlyResRC{U}AwardedQty", 60, "MW", "RC{U} award; never a proxy award"),
    Determinant("reliability_price", "BAHourlyResRC{U}Price", 60, "$/MWh", "RC{U} marginal price"),
    Determinant("reliability_unavailable", "BA15mResRC{U}UnavailableQty", 15, "MW", _UNAVAILABLE),
    Determinant("reserve_requirement", "BAAHourlyIR{U}ReqQty", 60, "MW", "IR{U} requirement", of="baa"),
    Determinant("reserve_hub_price", "BAAHourlyIR{U}ReqPrice", 60, "$/MWh", "Price at its demand hub", of="baa"),
    Determinant("reserve_surplus", "BAAHourlyIR{U}SurplusQty", 60, "MW", "Requirement left unbought", **_OF_ZONE),
    Determinant("reserve_zone_price", "BAAHourlyIR{U}SurplusPrice", 60, "$/MWh", "The zone's price", **_OF_ZONE),
    Determinant("reserve_for_area", "BAAHourlyIR{U}AreaQty", 60, "MW", "Its requirement's part for the area", of="baa"),
    Determinant(
        "reserve_area_price", "HourlyIR{U}AreaPrice", 60, "$/MWh", "Shadow price of the area's constraint", of="market"
    ),
    Determinant(
        "unsupported_schedule",
        "BA15mResIR{U}Tier1CapacityQty",
        15,
        "MW",
        "How far FMM ex-post capacity misses the day-ahead schedule, on the side that needs {up}ward reserve",
    ),
)
DETERMINANTS = (
    *(determinant for template in _DIRECTED for determinant in up_and_down(template)),
    Determinant(
        "balanced_contract", "BAHourlyResBalancedContractQty", 60, "MW", "Balanced ETC and TOR self-schedules; positive"
    ),
    Determinant("load_following", "BADailyMSSLoadFollowingFlag", DAY, "flag", "1 if it follows its load", of="sc"),
)

_TIER_TERMS = ("metered_energy", "uninstructed_energy", "schedule", "balanced_contract", "load_following")
_RESERVE_TERMS = (
    "reserve_requirement",
    "reserve_hub_price",
    "reserve_surplus",
    "reserve_zone_price",
    "reserve_for_area",
    "reserve_area_price",
    "unsupported_schedule",
    *_TIER_TERMS,
)
_TIER_1 = "cost_usd is tier_1_usd of capacity_costs. It is shared by"
_TIER_2 = (
    "cost_usd is tier_2_usd of capacity_costs. It is shared by metered demand beyond balanced contracts, "
    "or falls on the BAA's entity if there is no demand. A load-following subsystem"
)


def _hourly(product: str, name: str, codes: tuple[int, int], *rest: Any) -> tuple[Charge, ...]:
    return up_and_down(Charge(f"{product}_{name}", codes[0], product, 60, *rest), code=codes[1])


CHARGES = (
    *up_and_down(
        Charge(
            "ir{u}_payment",
            8071,
            "ir{u}",
            60,
            "Imbalance reserve {up}",
            "total_usd = -award_mw * price + no_pay_usd. In each 15 minutes, what is unavailable beyond the ramp-capable "
            "portion is charged the higher of that price and the FMM's price of flexible ramp.",
            ("reserve_award", "reserve_price", "reserve_unavailable", "ramp_capable", "fmm_price"),
            CAPACITY_SETTLEMENT,
        ),
        code=8081,
        source="specified",
    ),
    *_hourly(
        "ir{u}",
        "tier_1",
        (8076, 8086),
        "Imbalance reserve {up}, tier 1",
        f"{_TIER_1} what needed {{up}}ward reserve: schedules that ex-post capacity missed, load's uninstructed energy, "
        "and a load-following subsystem's net uninstructed energy.",
        _RESERVE_TERMS,
        ALLOCATIONS,
    ),
    *_hourly(
        "ir{u}",
        "tier_2",
        (8077, 8087),
        "Imbalance reserve {up}, tier 2",
        f"{_TIER_2} counts its net uninstructed energy instead.",
        _RESERVE_TERMS,
        ALLOCATIONS,
    ),
    *up_and_down(
        Charge(
            "ir{u}_area_transfer",
            90222,
            "ir{u}",
            60,
            "IR{U} bought for the area, between the BAAs' pools",
            "Minus area_usd: the area's shadow price, times the BAA's share of what the area needs beyond its BAAs less "
            "the part that was bought in it. The shares follow the BAAs' own requirements.",
            ("reserve_requirement", "reserve_for_area", "reserve_area_price"),
            CAPACITY_COSTS,
            detail_where="product = 'ir{u}'",
            source="own",
        ),
        code=90232,
    ),
    *_hourly(
        "rc{u}",
        "payment",
        (8800, 8810),
        "Reliability capacity {up}",
        "total_usd = -(award_mw - no_pay_mw) * price",
        ("reliability_award", "reliability_price", "reliability_unavailable"),
        CAPACITY_SETTLEMENT,
    ),
    *_hourly(
        "rc{u}",
        "tier_1",
        (8806, 8816),
        "Reliability capacity {up}, tier 1",
        f"{_TIER_1} each coordinator's net load deviation that needed {{up}}ward capacity, plus its net virtual award "
        "if both that and the BAA's did.",
        _TIER_TERMS,
        ALLOCATIONS,
    ),
    *_hourly(
        "rc{u}",
        "tier_2",
        (8807, 8817),
        "Reliability capacity {up}, tier 2",
        f"{_TIER_2} pays neither tier.",
        _TIER_TERMS,
        ALLOCATIONS,
    ),
)

TOPIC = Topic(
    DETERMINANTS,
    CHARGES,
    inputs=(SUBSYSTEM_ELECTIONS, CONTRACT_SELF_SCHEDULES),
    quality=(EX_POST_CAPACITY, EX_POST_ALLOCATIONS),
    settled=(CAPACITY_SETTLEMENT, CAPACITY_COSTS),
)
