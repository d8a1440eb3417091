"""Columns that several tables share, so that one quantity has one name."""

from datetime import date
from typing import Any

from flexramp.tables.schema import Column, Rule, Table
from flexramp.vocabulary.terms import DIRECTIONS, MARKETS, RUN_MINUTES

LARGEST_MW = 1e7

TRADE_DATE = Column("trade_date", "date", "Pacific trade date; the partition")
EFFECTIVE_DATE = Column("effective_date", "date", "First trade date on which the row holds", default=date(2000, 1, 1))
INTERVAL_START = Column("interval_start", "instant", "Start of the interval")
HOUR_ENDING = Column(
    "hour_ending", "integer", "Pacific clock hour plus one; the repeated autumn hour is 2", minimum=1, maximum=24
)
MARKET = Column("market", "text", "The market whose uncertainty this is", choices=tuple(MARKETS))
BAA = Column("baa", "text", "Balancing authority area")
BAA_OR_AREA = BAA.but(description="Balancing authority area, or EIM_AREA or DAM_AREA for the whole")
DIRECTION = Column("direction", "text", "Upward or downward", choices=DIRECTIONS)
RUN = Column("run", "text", "The forecast run", choices=tuple(RUN_MINUTES))
RESOURCE = Column("resource", "text", "Resource name")
REGISTERED_RESOURCE = RESOURCE.but(refers_to="resources.resource")
BASIS = Column(
    "basis",
    "text",
    "What forecasts were compared with: the binding forecast, or hourly actuals",
    choices=("binding", "actual"),
)


def mw(name: str, description: str, minimum: float = -LARGEST_MW, nullable: bool = False) -> Column:
    return Column(name, "float", description, "MW", nullable, minimum=minimum, maximum=LARGEST_MW)


def per_series(suffix: str, description: str, nullable: bool = False) -> tuple[Column, ...]:
    """A MW column each for demand, solar and wind; `description` has {} where the series goes."""
    return tuple(
        mw(f"{series}{suffix}", description.format(series), nullable=nullable) for series in ("demand", "solar", "wind")
    )


def keyed(name: str, description: str, key: tuple[Column, ...], *values: Column, **options: Any) -> Table:
    """A table whose key is its first columns."""
    return Table(name, description, tuple(column.name for column in key), (*key, *values), **options)


def text(name: str, description: str, **options: Any) -> Column:
    return Column(name, "text", description, **options)


def number(name: str, description: str, unit: str = "", minimum: float = 0.0, **options: Any) -> Column:
    return Column(name, "float", description, unit, minimum=minimum, **{"maximum": 1e9} | options)


def price(name: str, description: str, **options: Any) -> Column:
    return number(name, description, "$/MWh", minimum=-1e9, **options)


def flag(name: str, description: str, default: bool | None = None) -> Column:
    return Column(name, "boolean", description, default=default)


def reactive_range(of_what: str) -> tuple[Column, ...]:
    return tuple(
        number(
            name,
            f"{end} reactive power that {of_what}; empty for none",
            "Mvar",
            -1e9,
            nullable=True,
            may_be_unstored=True,
        )
        for name, end in (("min_mvar", "Least"), ("max_mvar", "Most"))
    )


REACTIVE_RULES = (
    Rule("min_mvar and max_mvar come together", "(min_mvar is null) = (max_mvar is null)"),
    Rule("min_mvar is at most max_mvar", "min_mvar <= max_mvar"),
)
ON_THE_HOUR = Rule("interval_start is on the hour", "epoch_us(interval_start) % 3600000000 = 0")


def on_the_grid(minutes: int) -> Rule:
    return Rule(
        f"interval_start is a multiple of {minutes} minutes", f"epoch_us(interval_start) % {minutes * 60_000_000} = 0"
    )
