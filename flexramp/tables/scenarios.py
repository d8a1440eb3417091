"""A what-if scenario's results beside its base's."""

from dataclasses import dataclass

from flexramp.tables.columns import TRADE_DATE, text
from flexramp.tables.market_results import DAY_AHEAD, REAL_TIME
from flexramp.tables.real_time import STRANDED_RAMP
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.tables.resources import CONFIGURATIONS, RESOURCES
from flexramp.tables.samples import REALISED_SAMPLES
from flexramp.tables.schema import Column, Rule, Table
from flexramp.tables.settlement.ledger import SETTLEMENT_LINES
from flexramp.tables.settlement.participant import SETTLEMENT_GAPS
from flexramp.tables.settlement.revenue import REVENUE

_KINDS = ("awards", "prices", "commitments", "zone_procurement", "relaxations", "market_runs")
# What the comparison reads of each stage.
COMPARED = {
    "requirements": (REQUIREMENTS, REALISED_SAMPLES),
    "day-ahead": tuple(DAY_AHEAD[kind] for kind in _KINDS),
    "real-time": (*(REAL_TIME[kind] for kind in _KINDS), STRANDED_RAMP),
    "settle": (SETTLEMENT_LINES, REVENUE, SETTLEMENT_GAPS),
}
# With the inputs that it reads, which a scenario may have changed.
READ_OF_BOTH_SIDES = (*(table for tables in COMPARED.values() for table in tables), RESOURCES, CONFIGURATIONS)


@dataclass(frozen=True)
class Measure:
    """`labels` are the columns that it is split by. A mean carries weights; anything else adds up."""

    name: str
    title: str
    unit: str
    labels: tuple[str, ...]
    note: str = ""
    mean: bool = False


_RUN = ("market", "product")
_BILL = "Positive is a charge and negative a payment."
_REVENUE = (
    "Revenue is as settled, before the resource's own costs; earnings are positive. "
    "Supplied awards and meter readings stay as they were given."
)
_DAY_AHEAD_REVENUE = (
    "For dates that were not settled: day-ahead awards times their prices. "
    "It leaves out real time, cost recovery, fees and the resource's own costs."
)

_SIZED = ("market", "baa", "direction")
# How the requirements fared against the realised errors.
SCORES = {
    measure.name: measure
    for measure in (
        Measure("scored_samples", "Samples scored", "samples", _SIZED),
        Measure("target_coverage", "Target coverage", "%", _SIZED, mean=True),
        Measure("coverage", "Coverage", "%", _SIZED, mean=True),
        Measure("exceedances", "Errors beyond the requirement", "samples", _SIZED),
        Measure("mean_exceedance", "Mean exceedance", "MW", _SIZED, mean=True),
        Measure("pinball_loss", "Pinball loss at the base's target", "MW", _SIZED, mean=True),
        Measure("own_pinball_loss", "Pinball loss at each side's own target", "MW", _SIZED, mean=True),
        Measure("unscored", "Intervals that could not be scored", "intervals", (*_SIZED, "item")),
    )
}

MEASURES = {
    measure.name: measure
    for measure in (
        Measure("requirement", "Mean requirement", "MW", _SIZED, mean=True),
        *SCORES.values(),
        Measure("award", "Awards", "MWh", _RUN, "Energy counts supply only. Each run's awards are whole, not changes."),
        Measure("mean_price", "Mean price over buses and intervals", "$/MWh", (*_RUN, "baa"), mean=True),
        Measure(
            "weighted_price",
            "Price weighted by awards",
            "$/MWh",
            (*_RUN, "baa"),
            "Energy is weighted by supply. A side with no awards has no price.",
            mean=True,
        ),
        Measure("stranded_ramp", "Stranded ramp", "MWh", _RUN, "Awards that the network could not have delivered."),
        Measure("unbought", "Requirement left unbought", "MWh", (*_RUN, "baa")),
        Measure("relaxation", "Constraints relaxed at a penalty", "MWh", ("market", "item")),
        Measure(
            "bid_cost",
            "Bid cost of supply",
            "$",
            ("market",),
            "Each side is only within its commitment gap of its least cost, so a smaller difference may be chance. "
            "RUC's cost is on top of the IFM's. The FMM and RTD each cost the same day again, so do not add them. "
            "Both leave out energy held to an hourly schedule, and RTD ancillary services. No cost has penalties.",
        ),
        Measure("bid_cost_part", "Bid cost of supply, by part", "$", ("market", "item")),
        Measure(
            "demand_value",
            "Bid value of demand, exports and charging",
            "$",
            ("market",),
            "Serving less demand lowers the cost of supply, and this with it.",
        ),
        Measure(
            "commitment_gap",
            "Mean commitment gap",
            "%",
            ("market",),
            "The most by which a run's cost may exceed the least, as a share of its bid cost.",
            mean=True,
        ),
        Measure("bill", "Each coordinator's bill", "$", ("sc",), _BILL),
        Measure("charge", "Each coordinator's bill, by charge code", "$", ("sc", "charge_code"), _BILL),
        Measure("revenue", "Each resource's revenue", "$", ("resource",), _REVENUE),
        Measure("revenue_by_product", "Each resource's revenue, by product", "$", ("resource", "product"), _REVENUE),
        Measure("day_ahead_revenue", "Each resource's day-ahead revenue", "$", ("resource",), _DAY_AHEAD_REVENUE),
        Measure(
            "day_ahead_revenue_by_product",
            "Each resource's day-ahead revenue, by product",
            "$",
            ("resource", "product"),
            _DAY_AHEAD_REVENUE,
        ),
        Measure(
            "unsettled",
            "Lines that could not be settled, by the input that they lack",
            "lines",
            ("resource", "item"),
        ),
    )
}

_LABELS = (
    text("market", "The requirement's market, or the market run. Like each label, empty text where it does not apply"),
    text("product", "The product"),
    text("baa", "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"),
    text("direction", "Of a requirement"),
    text("sc", "Scheduling coordinator"),
    text("charge_code", "The charge code"),
    text(
        "item", "The kind of constraint, the part of the bid cost, the input that is lacking, or why there is no score"
    ),
    text("resource", "The resource", may_be_unstored=True),
)
LABELS = tuple(column.name for column in _LABELS)
SIDES = ("base", "scenario")

SCENARIO_COMPARISON = Table(
    "scenario_comparison",
    "A what-if scenario's results beside its base's, by trade date. Empty in a home that is not a scenario.",
    ("trade_date", "measure", *LABELS),
    (
        TRADE_DATE,
        text("measure", "What is compared; docs/how-to/what-if.md defines each", choices=tuple(MEASURES)),
        *_LABELS,
        text("unit", "Of both values", choices=tuple(dict.fromkeys(measure.unit for measure in MEASURES.values()))),
        *(
            Column(f"{side}_value", "float", f"In the {side}; empty for a mean of nothing", nullable=True)
            for side in SIDES
        ),
        *(
            Column(
                f"{side}_weight",
                "float",
                f"What to weight {side}_value by over several days; empty if it adds up",
                nullable=True,
                minimum=0,
            )
            for side in SIDES
        ),
    ),
    rules=tuple(
        Rule(
            f"{side}_value is empty exactly when its weight is zero",
            f"({side}_value is null) = ({side}_weight is not distinct from 0)",
        )
        for side in SIDES
    ),
)
