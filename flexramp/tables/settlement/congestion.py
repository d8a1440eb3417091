"""Day-ahead congestion revenue, who gets it, and congestion revenue rights (CRRs)."""

from datetime import date

from flexramp.tables.columns import BAA, HOUR_ENDING, INTERVAL_START, TRADE_DATE, keyed, mw, number, price, text
from flexramp.tables.dated import dated
from flexramp.tables.schema import Column, Rule
from flexramp.tables.settlement.ledger import ALLOCATIONS
from flexramp.tables.settlement.topic import DAY, SC, Charge, Determinant, Topic, exact, up_and_down

_CRR = text("crr", "The right's name")
_HOLDER = SC.but(description="The coordinator that holds it")
_LIMIT = (
    text("element", "A flow limit as in shadow_prices, or an intertie followed by `import` or `export`"),
    text("scenario", "The IFM's base case, or a deployment scenario", choices=("base", "up", "down")),
)


def _usd(name: str, description: str, minimum: float = -1e9) -> Column:
    return number(name, description, "$", minimum)


CRRS = dated(
    keyed(
        "crrs",
        "Congestion revenue rights on the host BAA's limits.",
        (_CRR,),
        _HOLDER,
        text("source_node", "A bus, <BAA>_LAP or intertie"),
        text("sink_node", "Another"),
        mw("crr_mw", "Its size", 0),
        Column("first_date", "date", "First trade date of its term", default=date(2000, 1, 1)),
        Column("last_date", "date", "The last; empty for no end", nullable=True),
        text(
            "time_of_use",
            "Peak is the peak hours of Monday to Saturday, except NERC holidays",
            choices=("all", "peak", "off_peak"),
            default="all",
        ),
        HOUR_ENDING.but(name="first_hour_ending", description="It holds only from this hour of the day", default=1),
        HOUR_ENDING.but(name="last_hour_ending", description="And to this one", default=24),
        text(
            "hedge_type",
            "An option is not charged for an hour in which its value is negative",
            choices=("obligation", "option"),
            default="obligation",
        ),
        rules=(
            Rule("the source and the sink differ", "source_node <> sink_node"),
            Rule("last_date is not before first_date", "last_date >= first_date"),
            Rule("last_hour_ending is not before first_hour_ending", "last_hour_ending >= first_hour_ending"),
        ),
        replaced_by=("crr",),
        holds_from="first_date",
    )
)

CRR_CONSTRAINTS = keyed(
    "crr_constraints",
    "The 1B test of each host limit that binds in the IFM, on days with CRRs. Flows are in the binding direction.",
    (TRADE_DATE, INTERVAL_START, *_LIMIT),
    price("host_price", "The size of its shadow price, times the host BAA's share in the limit"),
    mw("energy_flow_mw", "From day-ahead schedules"),
    mw("reserve_flow_mw", "From IRU or IRD awards and surplus, less requirements, times the deployment factor"),
    mw("crr_flow_mw", "From all CRRs, net"),
    mw("prevailing_flow_mw", "From the CRRs that flow in the binding direction", 0),
    mw("shortfall_mw", "crr_flow_mw less the energy and reserve flows, between zero and prevailing_flow_mw", 0),
)

CRR_VALUES = keyed(
    "crr_values",
    "Each CRR's hourly value on each binding limit of the host BAA.",
    (TRADE_DATE, INTERVAL_START, _CRR, *_LIMIT),
    _HOLDER,
    mw("flow_mw", "crr_mw times the source's shift factor less the sink's, in the binding direction"),
    _usd("notional_usd", "flow_mw * host_price; positive for the holder"),
    _usd("shortfall_usd", "Its part of the limit's shortfall, which it is not paid", 0),
)

CRR_CLAWBACKS = keyed(
    "crr_clawbacks",
    "The hours in which a holder's virtual awards moved a host limit, in its CRRs' favour, by more than the threshold.",
    (TRADE_DATE, INTERVAL_START, _HOLDER, *_LIMIT),
    text("period", "The time of use", choices=("peak", "off_peak")),
    mw("limit_mw", "The limit", 0),
    mw("impact_mw", "The flow from its virtual awards, and from intertie schedules that it reduced in HASP"),
    mw("portfolio_flow_mw", "The flow from its CRRs"),
    _usd("day_ahead_usd", "Their value on this limit in this scenario, after any shortfall"),
    _usd("fmm_usd", "Their value on the same limit in the FMM's base case"),
    _usd("clawback_usd", "The difference, if the differences of the period's hours add to more than zero"),
)

CONGESTION_REVENUE = keyed(
    "congestion_revenue",
    "What each BAA's day-ahead schedules and reserves pay for congestion, on days when the whole market is known.",
    (
        TRADE_DATE,
        INTERVAL_START,
        BAA.but(description="The BAA of the schedules, awards and requirement"),
        BAA.but(name="causing_baa", description="The BAA whose limits cause the congestion, and whose pool gets it"),
        text("product", "What was scheduled or awarded", choices=("energy", "iru", "ird")),
    ),
    exact("requirement_usd", "The requirement times its hub's congestion component", "$"),
    exact("surplus_usd", "Each zone's surplus times the zone's", "$"),
    exact("awards_usd", "Each schedule or award times its resource's", "$"),
    exact("floor_usd", "What the floor at zero adds to the reserve's allocation cost", "$"),
    exact("revenue_usd", "requirement_usd - surplus_usd - awards_usd + floor_usd", "$"),
)

CRR_SETTLEMENT = keyed(
    "crr_settlement",
    "The working of each holder's CRR lines. crr_values and crr_clawbacks have it by limit and scenario.",
    (TRADE_DATE, INTERVAL_START, _HOLDER, BAA),
    exact("notional_usd", "Its CRRs' value; positive for the holder", "$"),
    exact("shortfall_usd", "What the 1B rule takes from that", "$"),
    exact("clawback_usd", "What is clawed back, over all scenarios", "$"),
)

_CAUSE = "The BAA whose limits cause it"
DETERMINANTS = (
    Determinant(
        "energy_congestion",
        "BAHourlyResDAEnergyMCCPrice",
        60,
        "$/MWh",
        "Congestion component of the IFM energy price",
        attribute=_CAUSE,
    ),
    *up_and_down(
        Determinant(
            "reserve_congestion", "BAHourlyResIR{U}MCCPrice", 60, "$/MWh", "That of the IR{U} price", attribute=_CAUSE
        )
    ),
    *up_and_down(
        Determinant(
            "hub_congestion",
            "BAAHourlyIR{U}HubMCCPrice",
            60,
            "$/MWh",
            "That of the IR{U} price at the BAA's imbalance hub",
            of="baa",
            attribute=_CAUSE,
        )
    ),
    *up_and_down(
        Determinant(
            "zone_congestion",
            "BAAHourlyIR{U}SurplusZoneMCCPrice",
            60,
            "$/MWh",
            "What this BAA's limits add to the IR{U} price of a surplus zone, in any BAA",
            of="baa",
            attribute="Surplus zone",
        )
    ),
    Determinant(
        "crr_notional", "BAHourlyCRRNotionalValue", 60, "$", "Value to the holder", of="sc", attribute="CRR ID"
    ),
    Determinant(
        "crr_shortfall", "BAHourlyCRRShortfallAmount", 60, "$", "Withheld by the 1B rule", of="sc", attribute="CRR ID"
    ),
    Determinant(
        "crr_clawback", "BAHourlyCRRClawbackAmount", 60, "$", "CRR revenue clawed back", of="sc", attribute="Scenario"
    ),
)

_RESERVE = (
    "reserve_award",
    "reserve_congestion",
    "reserve_requirement",
    "hub_congestion",
    "reserve_surplus",
    "zone_congestion",
)
CHARGES = (
    Charge(
        "crr",
        6700,
        "congestion",
        60,
        "Congestion revenue rights",
        "shortfall_usd - notional_usd",
        ("crr_notional", "crr_shortfall"),
        CRR_SETTLEMENT,
    ),
    Charge(
        "crr_clawback",
        90200,
        "congestion",
        60,
        "Congestion revenue rights, clawback",
        "clawback_usd",
        ("crr_clawback",),
        CRR_SETTLEMENT,
        source="own",
    ),
    Charge(
        "energy_congestion_revenue",
        90210,
        "congestion",
        60,
        "Energy congestion revenue",
        "revenue_usd. It goes from the day-ahead energy pool into the pool of the BAA that causes it.",
        ("day_ahead_energy", "energy_congestion"),
        CONGESTION_REVENUE,
        detail_where="product = 'energy'",
        pool_column="causing_baa",
        source="own",
    ),
    *up_and_down(
        Charge(
            "ir{u}_congestion_transfer",
            90220,
            "ir{u}",
            60,
            "IR{U} congestion revenue, out of the reserve's pool",
            "Minus revenue_usd, added over the BAAs that cause it.",
            _RESERVE,
            CONGESTION_REVENUE,
            source="own",
        ),
        code=90230,
    ),
    *up_and_down(
        Charge(
            "ir{u}_congestion_revenue",
            90221,
            "congestion",
            60,
            "IR{U} congestion revenue, into the pool of the BAA that causes it",
            "revenue_usd = requirement_usd - surplus_usd - awards_usd + floor_usd",
            _RESERVE,
            CONGESTION_REVENUE,
            detail_where="product = 'ir{u}'",
            pool_column="causing_baa",
            source="own",
        ),
        code=90231,
    ),
    Charge(
        "crr_balancing_account",
        6790,
        "congestion",
        DAY,
        "CRR balancing account",
        "What CRRs leave of the host BAA's congestion revenue over the day is shared by its metered demand.",
        ("metered_energy",),
        ALLOCATIONS,
    ),
    Charge(
        "congestion_offset",
        8704,
        "congestion",
        60,
        "Day-ahead congestion offset",
        "The congestion revenue that the limits of a BAA other than the host cause is paid to its own coordinator.",
        ("baa_entity",),
        ALLOCATIONS,
    ),
)

TOPIC = Topic(
    DETERMINANTS,
    CHARGES,
    inputs=(CRRS,),
    quality=(CRR_CONSTRAINTS, CRR_VALUES, CRR_CLAWBACKS),
    settled=(CONGESTION_REVENUE, CRR_SETTLEMENT),
)
