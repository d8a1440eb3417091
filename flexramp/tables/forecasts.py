"""The inputs of the requirements stage."""

from flexramp.tables.columns import (
    BAA,
    BAA_OR_AREA,
    DIRECTION,
    EFFECTIVE_DATE,
    INTERVAL_START,
    MARKET,
    RESOURCE,
    RUN,
    TRADE_DATE,
    mw,
    per_series,
)
from flexramp.tables.dated import dated
from flexramp.tables.schema import Column, Rule, Table
from flexramp.vocabulary.terms import AREAS, RUN_MINUTES

_MINUTES = " ".join(f"when '{run}' then {minutes}" for run, minutes in RUN_MINUTES.items())
ON_THE_GRID = Rule(
    "interval_start is the start of one of the run's intervals (5 minutes for RTD, 15 for FMM and HASP, else 60)",
    f"epoch_us(interval_start) % (60000000::bigint * case run {_MINUTES} end) = 0",
)
_NOT_AN_AREA = Rule("baa is not the name of a whole area, which is summed from its members", f"baa not in {AREAS}")

FORECASTS = Table(
    "forecasts",
    "Demand, solar and wind by BAA, forecast run and interval, as ingested.",
    key=("baa", "run", "interval_start"),
    columns=(TRADE_DATE, INTERVAL_START, BAA, RUN, *per_series("_mw", "Total {}", nullable=True)),
    rules=(ON_THE_GRID, _NOT_AN_AREA),
)

HUB_FORECASTS = Table(
    "hub_forecasts",
    "CISO's solar and wind by trading hub, from OASIS. Their sums are CISO's rows in forecasts.",
    key=("hub", "run", "interval_start"),
    columns=(
        TRADE_DATE,
        INTERVAL_START,
        Column("hub", "text", "Trading hub", choices=("NP15", "SP15", "ZP26")),
        RUN,
        *per_series("_mw", "The hub's {}", nullable=True)[1:],
    ),
    rules=(ON_THE_GRID,),
)

REPORTED_SERIES = Table(
    "reported_series",
    "Each series that a BAA has ever reported in a run. In forecast_errors, a fuel with no row at all is zero.",
    key=("baa", "run", "series"),
    columns=(BAA, RUN, Column("series", "text", "What was reported", choices=("demand", "solar", "wind"))),
)

VER_CAPACITY = Table(
    "ver_capacity",
    "Maximum capacity of each solar and wind resource. A row holds until the resource's next one.",
    key=("baa", "resource", "fuel", "effective_date"),
    columns=(
        EFFECTIVE_DATE.but(default=None),
        BAA,
        RESOURCE,
        Column("fuel", "text", "Fuel type", choices=("solar", "wind")),
        mw("capacity_mw", "Maximum capacity; 0 retires the resource", minimum=0),
    ),
    rules=(_NOT_AN_AREA,),
)

BAAS = dated(
    Table(
        "baas",
        "When each BAA joins the real-time and the day-ahead market's area.",
        key=("baa",),
        columns=(
            BAA,
            Column("eim_join_date", "date", "First trade date in EIM_AREA; empty if none is set", nullable=True),
            Column("dam_join_date", "date", "First trade date in DAM_AREA; empty if none is set", nullable=True),
            Column(
                "ghg_regulated",
                "boolean",
                "Whether imports into it bear a carbon cost; empty for the setting",
                nullable=True,
            ),
        ),
        rules=(_NOT_AN_AREA,),
    )
)

HOLIDAYS = Table(
    "holidays",
    "The load forecast's holidays. In each year that it names, it replaces the six NERC holidays.",
    key=("holiday_date",),
    columns=(
        Column("holiday_date", "date", "The day on which it is observed"),
        Column("name", "text", "Its name", nullable=True),
    ),
)

THRESHOLDS = Table(
    "thresholds",
    "Least and greatest requirement of a BAA or area. A row holds until its next one.",
    key=("market", "baa", "direction", "effective_date"),
    columns=(
        EFFECTIVE_DATE,
        MARKET,
        BAA_OR_AREA,
        DIRECTION,
        mw("min_mw", "Least requirement; empty for the setting", minimum=0, nullable=True),
        mw("max_mw", "Greatest requirement; empty for the setting", minimum=0, nullable=True),
    ),
    rules=(Rule("min_mw is at most max_mw", "min_mw <= max_mw"),),
)

INPUTS = (FORECASTS, REPORTED_SERIES, VER_CAPACITY, BAAS, HOLIDAYS, THRESHOLDS)
