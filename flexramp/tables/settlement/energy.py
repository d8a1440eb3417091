"""Who is in the market, what they were scheduled for and what they delivered. Most charges need these."""

from flexramp.tables.columns import BAA, INTERVAL_START, ON_THE_HOUR, RESOURCE, TRADE_DATE, keyed, mw, number, text
from flexramp.tables.dated import dated
from flexramp.tables.schema import Column, Rule
from flexramp.tables.settlement.topic import DAY, SC, Determinant, Topic

BAA_ENTITIES = dated(
    keyed(
        "baa_entities",
        "The coordinator that settles for each BAA. With no row it has the BAA's name.",
        (BAA,),
        text("entity_sc", "The BAA's own coordinator"),
    )
)

INTERTIE_TAGS = keyed(
    "intertie_tags",
    "Hour-ahead schedules and e-tags of imports and exports, in MW that are positive for both.",
    (TRADE_DATE, INTERVAL_START, RESOURCE),
    mw("hasp_mw", "The hour-ahead schedule; empty for the mean of HASP's four intervals", 0, nullable=True),
    mw("energy_profile_mw", "The final tag's energy; empty for the hour's first FMM result", 0, nullable=True),
    mw("transmission_profile_mw", "The transmission that it reserved; empty for no limit", 0, nullable=True),
    Column("tagged_before_hasp", "boolean", "Whether its energy was tagged before HASP; empty for yes", nullable=True),
    Column(
        "validated",
        "boolean",
        "Whether its tag for IRU or RCU passed validation; empty to judge by transmission_profile_mw",
        nullable=True,
        may_be_unstored=True,
    ),
    rules=(ON_THE_HOUR,),
)


def _mwh(name: str, description: str) -> Column:
    return number(name, description, "MWh", -1e9)


SETTLED_ENERGY = keyed(
    "settled_energy",
    "Each physical resource's five-minute energy, load included. Consumption is negative.",
    (TRADE_DATE, INTERVAL_START, RESOURCE),
    SC,
    BAA,
    _mwh("expected_mwh", "Its RTD dispatch; for load, its day-ahead or base schedule"),
    _mwh("metered_mwh", "What it delivered"),
    _mwh("uninstructed_mwh", "Metered less expected, except for imports and exports"),
    _mwh("operational_adjustment_mwh", "The same, for imports and exports"),
    _mwh("uncertainty_movement_mwh", "What it could not help changing between the advisory run and the binding one"),
    text(
        "source",
        "Of metered_mwh. A gap in supplied readings is estimated as the expected energy",
        choices=("supplied", "tagged", "estimated", "simulated"),
    ),
    rules=(
        Rule(
            "the deviations explain the meter",
            "abs(expected_mwh + uninstructed_mwh + operational_adjustment_mwh - metered_mwh) < 1e-5",
        ),
    ),
)

TOPIC = Topic(
    determinants=(
        Determinant("host_baa", "BAADailyHostFlag", DAY, "flag", "1 for the ISO's own BAA", of="baa"),
        Determinant("day_ahead_baa", "BAADailyDayAheadMarketFlag", DAY, "flag", "1 in the day-ahead market", of="baa"),
        Determinant("baa_entity", "BADailyBAAEntityFlag", DAY, "flag", "1 for the BAA's own coordinator", of="sc"),
        Determinant("schedule", "BAHourlyResScheduleQty", 60, "MW", "Day-ahead or base schedule; negative for demand"),
        Determinant("metered_energy", "BA5mResMeteredEnergyQty", 5, "MWh", "Meter value; negative for consumption"),
        Determinant(
            "uninstructed_energy",
            "SettlementIntervalRealTimeUIE",
            5,
            "MWh",
            "Uninstructed imbalance energy; positive for more supply or less demand",
            in_guide=True,
        ),
        Determinant(
            "operational_adjustment",
            "SettlementIntervalOAEnergy",
            5,
            "MWh",
            "Operational adjustment, with the same sign",
            in_guide=True,
        ),
        Determinant(
            "uncertainty_movement", "BA5mResUncertaintyMovementQty", 5, "MWh", "Uncertainty movement, likewise"
        ),
    ),
    inputs=(BAA_ENTITIES, INTERTIE_TAGS),
    quality=(SETTLED_ENERGY,),
)
