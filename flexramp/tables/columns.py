"""Columns that several tables share, so that one quantity has one name."""

from flexramp.schema import Column
from flexramp.terms import DIRECTIONS, MARKETS, RUN_MINUTES

LARGEST_MW = 1e7

TRADE_DATE = Column("trade_date", "date", "Pacific trade date; the partition")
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
