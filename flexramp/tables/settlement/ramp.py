"""Flexible ramp: uncertainty awards, forecasted movement, and who pays for them."""

from typing import Any

from flexramp.tables.columns import BAA, DIRECTION, INTERVAL_START, RESOURCE, TRADE_DATE, keyed, mw, text
from flexramp.tables.settlement.ledger import ALLOCATIONS
from flexramp.tables.settlement.topic import (
    DAY,
    POOL,
    SC,
    Charge,
    Determinant,
    Topic,
    exact,
    up_and_down,
)

SCHEDULE_MOVEMENT = keyed(
    "schedule_movement",
    "The change in each resource's day-ahead or base schedule from the hour before, virtual awards included.",
    (TRADE_DATE, INTERVAL_START, RESOURCE),
    mw("schedule_mw", "This hour's schedule"),
    mw("movement_mw", "Over the hour; zero in the day's first if the day before is not stored"),
)

RAMP_CAPABLE_PORTIONS = keyed(
    "ramp_capable_portions",
    "How much of each imbalance reserve award could be delivered in five minutes.",
    (TRADE_DATE, INTERVAL_START, RESOURCE, DIRECTION),
    mw("award_mw", "The IRU or IRD award", 0),
    mw("five_minute_ramp_mw", "Five minutes at its ramp rate at the day-ahead schedule", 0),
    mw("ramp_capable_mw", "The award, up to what the schedule's own movement leaves of that ramp", 0),
)

# Outputs 1 to 16 of the configuration guide, in its order: column, name, minutes, unit and meaning.
_OUTPUTS = (
    ("total_usd", "BA5mResTotalFR{U}UncertaintySTLMTAmount", 5, "$", "assessment_usd + rescission_usd"),
    ("adjustment_usd", "BA5mResFR{U}UncertaintySTLMTAdjustmentAmount", 5, "$", "Pass-through adjustments"),
    ("rtd_usd", "BA5mResRTDFR{U}UncertaintyAmount", 5, "$", "-rtd_increment_mwh * the RTD price"),
    ("rtd_increment_mwh", "BA5mResRTDIncFR{U}UncertaintyQuantity", 5, "MWh", "(rtd_award_mw - fmm_award_mw) / 12"),
    ("fmm_usd", "BA15mResFMMFR{U}UncertaintyAmount", 15, "$", "-fmm_mwh * the FMM price, for the whole 15 minutes"),
    (
        "fmm_mwh",
        "BA15mResFMMFR{U}UncertaintyQuantity",
        15,
        "MWh",
        "(fmm_award_mw - the ramp-capable portion of any imbalance reserve award) / 4",
    ),
    ("fmm_award_mw", "BA15mResourceFMMFR{U}UncertaintyCapacityAwardQuantity", 15, "MW", "The FMM award"),
    ("rtd_award_mw", "BA5mResourceRTDFR{U}UncertaintyCapacityAwardQuantity", 5, "MW", "The RTD award"),
    ("rescission_usd", "BA5mResFR{U}UncertaintyRescissionAmount", 5, "$", "award_rescinded_mwh * the RTD price"),
    (
        "movement_rescinded_mwh",
        "BA5mResFR{U}ForecastedMovementRescissionQuantity",
        5,
        "MWh",
        "rescinded_mwh - award_rescinded_mwh",
    ),
    (
        "award_rescinded_mwh",
        "BA5mResFR{U}UncertaintyCapacityRescissionQuantity",
        5,
        "MWh",
        "min(rtd_award_mw / 12, rescinded_mwh)",
    ),
    ("rescinded_mwh", "BA5mResourceTotalFR{U}RescissionQuantity", 5, "MWh", "min(total_ramp_mwh, deviation_mwh)"),
    (
        "deviation_mwh",
        "BA5mResourceGross{Positive}DeviationQuantity",
        5,
        "MWh",
        "Uninstructed energy, unless exempt, and operational adjustment, in this direction; GEN, ITIE and ETIE only",
    ),
    ("total_ramp_mwh", "BA5mResTotalFlexRamp{Up}Quantity", 5, "MWh", "(rtd_award_mw + gross_movement_mw) / 12"),
    ("gross_movement_mw", "BA5mResGrossFR{U}ForecastedMovementQuantity", 5, "MW", "RTD's movement in this direction"),
    (
        "assessment_usd",
        "BA5mResFlexRamp{Up}UncertaintyAwardAssessmentAmount",
        5,
        "$",
        "rtd_usd + fmm_usd / 3 + adjustment_usd",
    ),
)
GUIDE_OUTPUTS = {column: (name, minutes) for column, name, minutes, _, _ in _OUTPUTS}

_PARTY = (SC, BAA, text("resource_type", "As the determinants give it", nullable=True))

RAMP_UNCERTAINTY = keyed(
    "ramp_uncertainty",
    "The working of 7071 and 7081: the guide's outputs 1 to 16, unrounded. settlement_outputs has them by name.",
    (TRADE_DATE, RESOURCE, DIRECTION, INTERVAL_START),
    *_PARTY,
    POOL,
    *(exact(column, meaning, unit) for column, _, _, unit, meaning in _OUTPUTS),
)

RAMP_UNCERTAINTY_TOTALS = keyed(
    "ramp_uncertainty_totals",
    "The guide's outputs 17 and 18: ramp_uncertainty by BAA, and by BAA and constraint.",
    (TRADE_DATE, BAA, DIRECTION, INTERVAL_START),
    POOL.but(description="The constraint: EIM_AREA for the pass group, or the BAA itself"),
    exact("total_usd", "With rescission", "$"),
    exact("assessment_usd", "Without it", "$"),
)

RAMP_MOVEMENT = keyed(
    "ramp_movement",
    "The working of 7070. Movement is paid the up price and charged the down price.",
    (TRADE_DATE, RESOURCE, INTERVAL_START),
    *_PARTY[:2],
    exact("fmm_increment_mw", "FMM movement less a twelfth of the hourly schedule's", "MW"),
    exact("rtd_increment_mw", "RTD movement less FMM movement", "MW"),
    exact("rescinded_mwh", "Upward movement rescinded, less downward", "MWh"),
    exact("up_usd", "-fmm_increment_mw / 12 * the FMM price - (rtd_increment_mw / 12 - rescinded_mwh) * RTD's", "$"),
    exact("down_usd", "The same at the down prices, with the opposite sign", "$"),
    POOL.but(name="up_pool", description="The pool that pays up_usd"),
    POOL.but(name="down_pool", description="The pool that pays down_usd"),
)

UNCERTAINTY_BASES = keyed(
    "uncertainty_bases",
    "A day's quantities and allocations of uncertainty cost, peak and off-peak, from which the month is re-allocated.",
    (
        TRADE_DATE,
        DIRECTION,
        POOL,
        text("period", "Peak is hours ending 7 to 22", choices=("peak", "off_peak")),
        text("basis", "A category, or metered demand", choices=("load", "supply", "intertie", "metered_demand")),
        SC.but(description="Scheduling coordinator; MARKET_OPERATOR on the row of the category's own movement"),
        BAA,
        RESOURCE,
    ),
    exact("movement_mwh", "The category's net uncertainty movement in this direction, added over intervals", "MWh"),
    exact("weight_mwh", "The resource's quantity, added likewise", "MWh", minimum=0),
    exact("allocated_usd", "What it was allocated", "$"),
)

_AWARD: dict[str, Any] = {"attribute": "Pricing node", "in_guide": True}
DETERMINANTS = (
    *up_and_down(
        Determinant("fmm_award", "BA15mResourceFMMFlexRamp{Up}UncertaintyCapacityQty", 15, "MW", "FMM award", **_AWARD)
    ),
    *up_and_down(
        Determinant("rtd_award", "BA5mResourceRTDFlexRamp{Up}UncertaintyCapacityQty", 5, "MW", "RTD award", **_AWARD)
    ),
    *up_and_down(
        Determinant("fmm_price", "BA15ResourceFMMFlexRamp{Up}BAAPrice", 15, "$/MWh", "FMM price", in_guide=True)
    ),
    *up_and_down(
        Determinant("rtd_price", "BA5mResourceRTDFlexRamp{Up}BAAPrice", 5, "$/MWh", "RTD price", in_guide=True)
    ),
    *up_and_down(
        Determinant(
            "adjustment",
            "PTB_BAFR{U}UncertaintyCapacityAdjustmentAmount",
            5,
            "$",
            "Pass-through adjustment",
            attribute="Adjustment ID",
            in_guide=True,
        )
    ),
    *up_and_down(Determinant("reserve_award", "BAHourlyResIR{U}SchedQty", 60, "MW", "IR{U} award", **_AWARD)),
    *up_and_down(
        Determinant(
            "ramp_capable", "BAHourlyResIR{U}5MRampCapableQty", 60, "MW", "Its five-minute portion", in_guide=True
        )
    ),
    Determinant(
        "rtd_movement",
        "BA5mResourceRTDFlexRampForecastedMovementMWQty",
        5,
        "MW",
        "RTD forecasted movement",
        **_AWARD,
    ),
    Determinant(
        "filtered_movement",
        "BA5mResourceRTDFlexRampForecastedMovementMWFilteredQuantity",
        5,
        "MW",
        "The same, added over pricing nodes; it is used where both are given",
        in_guide=True,
    ),
    Determinant(
        "fmm_movement",
        "BA15mResourceFMMFlexRampForecastedMovementMWQty",
        15,
        "MW",
        "FMM forecasted movement, per five minutes",
        attribute="Pricing node",
    ),
    Determinant(
        "schedule_movement",
        "BAHourlyResScheduleForecastedMovementMWQty",
        60,
        "MW",
        "Day-ahead or base forecasted movement, per hour",
    ),
    Determinant(
        "wholesale_exemption",
        "ResourceWholesaleExemptionFlag",
        5,
        "flag",
        "1 leaves uninstructed energy out of rescission",
        in_guide=True,
    ),
    *up_and_down(
        Determinant(
            "outside_pass_group",
            "BAA15mFR{U}OutsidePassGroupFlag",
            15,
            "flag",
            "1 if the FMM bought its {up} ramp apart from the pass group's",
            of="baa",
        )
    ),
)

_DEVIATION = ("uninstructed_energy", "operational_adjustment", "metered_energy", "rtd_energy", "wholesale_exemption")
_MOVEMENT = ("rtd_movement", "filtered_movement")
_PRICES = ("fmm_price", "rtd_price")
_SHARED = ("uncertainty_movement", "uninstructed_energy", "operational_adjustment", "metered_energy")
_BY_CATEGORY = (
    "is split between load, supply and interties by each one's net uncertainty movement in that direction. Load shares "
    "its part by uninstructed energy, supply by uncertainty movement plus uninstructed energy, and interties by "
    "operational adjustment. What is left goes to metered demand."
)
CHARGES = (
    *up_and_down(
        Charge(
            "ramp_{up}_uncertainty",
            7071,
            "fr{u}",
            5,
            "Flexible ramp {up} uncertainty",
            "total_usd = rtd_usd + fmm_usd / 3 + adjustment_usd + rescission_usd",
            (
                "fmm_award",
                "rtd_award",
                *_PRICES,
                "adjustment",
                "reserve_award",
                "ramp_capable",
                *_MOVEMENT,
                *_DEVIATION,
            ),
            RAMP_UNCERTAINTY,
            source="specified",
        ),
        code=7081,
        source="assumed",
    ),
    *up_and_down(
        Charge(
            "ramp_{up}_daily_allocation",
            7077,
            "fr{u}",
            5,
            "Flexible ramp {up} uncertainty, daily allocation",
            f"The pool's cost in the interval {_BY_CATEGORY}",
            (*_SHARED, "outside_pass_group"),
            ALLOCATIONS,
        ),
        code=7087,
    ),
    *up_and_down(
        Charge(
            "ramp_{up}_monthly_reversal",
            7078,
            "fr{u}_monthly",
            DAY,
            "Flexible ramp {up} uncertainty, reversal of the daily allocations",
            "Minus allocated_usd, added over the month.",
            detail=UNCERTAINTY_BASES,
            monthly=True,
            source="specified",
        ),
        code=7088,
    ),
    *up_and_down(
        Charge(
            "ramp_{up}_monthly_allocation",
            7078,
            "fr{u}_monthly",
            DAY,
            "Flexible ramp {up} uncertainty, monthly allocation",
            f"With each quantity added over the month, the peak or off-peak cost {_BY_CATEGORY}",
            detail=ALLOCATIONS,
            source="specified",
        ),
        code=7088,
    ),
    *up_and_down(
        Charge(
            "movement_{up}",
            7070,
            "movement_{up}",
            5,
            "Forecasted movement at the {up} price",
            "{up}_usd. The two directions' lines are rounded so that they add to their rounded sum.",
            ("schedule_movement", "fmm_movement", *_MOVEMENT, *_PRICES, "rtd_award", *_DEVIATION),
            RAMP_MOVEMENT,
            source="specified",
        )
    ),
    *up_and_down(
        Charge(
            "movement_{up}_allocation",
            7076,
            "movement_{up}",
            5,
            "Forecasted movement at the {up} price, allocation",
            "The pool's cost in the interval, virtual awards' included, is shared by metered demand.",
            ("metered_energy", "outside_pass_group"),
            ALLOCATIONS,
            source="specified",
        )
    ),
)

TOPIC = Topic(
    DETERMINANTS,
    CHARGES,
    quality=(SCHEDULE_MOVEMENT, RAMP_CAPABLE_PORTIONS),
    settled=(RAMP_UNCERTAINTY, RAMP_UNCERTAINTY_TOTALS, RAMP_MOVEMENT, UNCERTAINTY_BASES),
)
