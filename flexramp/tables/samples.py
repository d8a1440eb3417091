"""What dbt prepares for the uncertainty models."""

from flexramp.tables.columns import (
    BAA,
    BAA_OR_AREA,
    BASIS,
    DIRECTION,
    HOUR_ENDING,
    INTERVAL_START,
    MARKET,
    RUN,
    TRADE_DATE,
    mw,
    per_series,
)
from flexramp.tables.schema import Column, Rule, Table
from flexramp.vocabulary.terms import AREAS

_HISTORY_DATE = Column("history_date", "date", "A day in the retention window")
EXTREME = Column(
    "extreme",
    "text",
    "Which of the interval's realised values this is; `only` where there is one",
    choices=("max", "min", "only"),
)
_IN_THE_PAST = Rule("history_date is before trade_date", "history_date < trade_date")

FORECAST_ERRORS = Table(
    "forecast_errors",
    "Realised minus forecast: one row per market, BAA and realised interval, before any adjustment.",
    key=("market", "baa", "basis", "realised_start"),
    columns=(
        TRADE_DATE,
        MARKET,
        BAA,
        BASIS,
        INTERVAL_START.but(description="Start of the forecast's interval"),
        Column("realised_start", "instant", "Start of the realised interval within it"),
        HOUR_ENDING,
        *per_series("_mw", "The earlier {} forecast", nullable=True),
        *per_series("_error_mw", "Realised {} minus that forecast", nullable=True),
    ),
    rules=(
        Rule(
            "the realised interval starts within the hour after interval_start",
            "epoch(realised_start) - epoch(interval_start) between 0 and 3599",
        ),
    ),
)

RETENTION_WINDOW = Table(
    "retention_window",
    "The days that each market's model learns from: one row per trade date, market and past day.",
    key=("trade_date", "market", "history_date"),
    columns=(
        TRADE_DATE,
        MARKET,
        _HISTORY_DATE,
        Column("day_type", "text", "The day type of both days", choices=("weekday", "weekend_holiday")),
    ),
    rules=(_IN_THE_PAST,),
)

AREA_MEMBERS = Table(
    "area_members",
    "The BAAs summed into each market's area: one row per trade date, market and member.",
    key=("trade_date", "market", "baa"),
    columns=(TRADE_DATE, MARKET, Column("area", "text", "The area", choices=AREAS), BAA),
)

CAPACITY_FACTORS = Table(
    "capacity_factors",
    "VER capacity on the trade date over that on a past day: one row per BAA or area and window day.",
    key=("trade_date", "market", "baa", "history_date"),
    columns=(
        TRADE_DATE,
        MARKET,
        BAA_OR_AREA,
        _HISTORY_DATE,
        *(
            column
            for fuel in ("solar", "wind")
            for column in (
                mw(f"{fuel}_capacity_mw", f"Total {fuel} capacity on the trade date", minimum=0),
                mw(f"past_{fuel}_capacity_mw", f"Total {fuel} capacity on the past day", minimum=0),
                Column(f"{fuel}_factor", "float", "Their ratio; 1 where the past capacity is zero", minimum=0),
            )
        ),
    ),
    rules=(_IN_THE_PAST,),
)

ADJUSTED_SAMPLES = Table(
    "adjusted_samples",
    "What the models are fitted to: one row per BAA or area, past interval and extreme.",
    key=("trade_date", "market", "baa", "hour_ending", "interval_start", "extreme"),
    columns=(
        TRADE_DATE,
        MARKET,
        BAA_OR_AREA,
        BASIS,
        HOUR_ENDING,
        INTERVAL_START.but(description="Start of the past interval"),
        EXTREME,
        *per_series("_mw", "The earlier {} forecast, at the trade date's capacity"),
        *per_series("_error_mw", "The {} error, at the trade date's capacity"),
        mw("net_demand_error_mw", "The error of demand less solar and wind"),
    ),
    rules=(Rule("a sample is from before the trade date", "epoch(interval_start) < epoch(trade_date) + 8 * 3600"),),
)

REALISED_SAMPLES = Table(
    "realised_samples",
    "What the requirements are judged by: the trade date's own samples, of each BAA or area that has a window.",
    key=("trade_date", "market", "baa", "interval_start", "extreme"),
    columns=(
        TRADE_DATE,
        MARKET,
        BAA_OR_AREA,
        BASIS,
        HOUR_ENDING,
        INTERVAL_START,
        EXTREME,
        *per_series("_mw", "The earlier {} forecast"),
        mw("net_demand_error_mw", "The error of demand less solar and wind"),
    ),
)

REQUIREMENT_FORECASTS = Table(
    "requirement_forecasts",
    "The forecasts at which the models are evaluated: one row per BAA or area and complete interval.",
    key=("trade_date", "market", "baa", "interval_start"),
    columns=(
        TRADE_DATE,
        MARKET,
        BAA_OR_AREA,
        Column("days_ahead", "integer", "1 for the trade date (D+1), then 2 and 3", minimum=1, maximum=3),
        INTERVAL_START,
        HOUR_ENDING,
        RUN.but(description="The forecast run; the oldest, where series or an area's members differ"),
        *per_series("_mw", "The {} forecast"),
    ),
)

REQUIREMENT_THRESHOLDS = Table(
    "requirement_thresholds",
    "The thresholds in force: one row per trade date, market, BAA or area and direction.",
    key=("trade_date", "market", "baa", "direction"),
    columns=(
        TRADE_DATE,
        MARKET,
        BAA_OR_AREA,
        DIRECTION,
        mw("min_mw", "Least requirement", minimum=0),
        mw("max_mw", "Greatest requirement", minimum=0),
    ),
)

STAND_IN_MODELS = Table(
    "stand_in_models",
    "The published models that size requirements in the place of ours: one row per BAA, hour and direction.",
    key=("trade_date", "market", "baa", "hour_ending", "direction"),
    columns=(
        TRADE_DATE,
        MARKET,
        BAA,
        HOUR_ENDING,
        DIRECTION,
        Column("model_date", "date", "The trade date for which it was published"),
        Column("percentile", "float", "The one that sizes this direction; its complement for solar and wind"),
        *(
            Column(f"{series}_{name}", "float", f"The {series} polynomial's {term}")
            for series in ("demand", "solar", "wind", "mosaic")
            for name, term in (("a", "quadratic coefficient"), ("b", "linear coefficient"), ("c", "constant"))
        ),
        *per_series("_histogram_mw", "The {} error at that percentile"),
        mw("net_demand_histogram_mw", "The net demand error at that percentile"),
        mw("histogram_low_mw", "The histogram's low bound; empty if none is published", nullable=True),
        mw("histogram_high_mw", "Its high bound, likewise", nullable=True),
        mw("min_mw", "Least requirement; empty if none is published, and then ours holds", minimum=0, nullable=True),
        mw("max_mw", "Greatest requirement, likewise", minimum=0, nullable=True),
    ),
    rules=(Rule("a model is not from after the trade date", "model_date <= trade_date"),),
)

REQUIREMENT_STATUS = Table(
    "requirement_status",
    "Whether each BAA or area has a requirement, and why not: one row per trade date and market.",
    key=("trade_date", "market", "baa"),
    columns=(
        TRADE_DATE,
        MARKET,
        BAA_OR_AREA,
        BASIS.but(nullable=True),
        Column("fewest_samples", "integer", "Samples in the hour that has fewest", minimum=0),
        Column("intervals", "integer", "Intervals of the trade date with a requirement", minimum=0),
        Column(
            "zero_fuels",
            "text",
            "Fuels not reported as far back as the windows reach, and so taken as zero",
            nullable=True,
        ),
        Column("reason", "text", "Why some or all intervals have no requirement", nullable=True),
    ),
    rules=(Rule("a BAA with no requirement has a reason", "intervals > 0 or reason is not null"),),
)
