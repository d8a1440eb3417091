"""Requirements as the ISO published them, with what they were worked out from. They never mix with our own."""

from flexramp.tables.columns import (
    DIRECTION,
    INTERVAL_START,
    MARKET,
    ON_THE_HOUR,
    RUN,
    TRADE_DATE,
    keyed,
    mw,
    number,
    on_the_grid,
    per_series,
    price,
    text,
)
from flexramp.tables.forecasts import ON_THE_GRID
from flexramp.tables.schema import Column, Rule

FINAL_TEST = 40  # Minutes before the hour.

_BAA = text("baa", "A BAA, an area or a pass group, as published")
_HOUR = (TRADE_DATE, MARKET, _BAA, INTERVAL_START.but(description="Start of the hour"))
_INTERVAL = (TRADE_DATE, MARKET, _BAA, INTERVAL_START, DIRECTION)
_PERCENTILE = number("percentile", "Of the series' own error, as a fraction such as 0.975", maximum=1)
_STARTS_AN_INTERVAL = Rule(
    "interval_start begins an interval of its market",
    "epoch_us(interval_start) % (60000000::bigint * case market when 'rtd' then 5 when 'fmm' then 15 else 60 end) = 0",
)

PUBLISHED_FORECASTS = keyed(
    "published_forecasts",
    "The forecasts that the ISO published beside its requirements.",
    (
        TRADE_DATE,
        _BAA,
        RUN.but(choices=("dam", "fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding")),
        INTERVAL_START,
    ),
    *per_series("_mw", "The {} forecast", nullable=True),
    rules=(ON_THE_GRID,),
)

PUBLISHED_HISTOGRAMS = keyed(
    "published_histograms",
    "Percentiles of each forecast error, as the ISO published them for each hour.",
    (*_HOUR, text("series", "Whose error", choices=("demand", "net_demand", "solar", "wind")), _PERCENTILE),
    mw("value_mw", "The error at that percentile: realised minus forecast"),
    rules=(
        ON_THE_HOUR,
        Rule(
            "a histogram never falls as the percentile rises",
            "value_mw >= lag(value_mw) over (partition by market, baa, interval_start, series order by percentile) - 1e-6",
        ),
    ),
)

PUBLISHED_POLYNOMIALS = keyed(
    "published_polynomials",
    "Quantile regressions a x² + b x + c, as the ISO published them for each hour.",
    (*_HOUR, text("series", "Which regression", choices=("demand", "mosaic", "solar", "wind")), _PERCENTILE),
    Column("a", "float", "Quadratic coefficient", "1/MW"),
    Column("b", "float", "Linear coefficient"),
    Column("c", "float", "Constant", "MW"),
    rules=(ON_THE_HOUR,),
)

PUBLISHED_THRESHOLDS = keyed(
    "published_thresholds",
    "The bounds on each hour's requirements, as the ISO published them.",
    (*_HOUR, DIRECTION),
    mw("histogram_low_mw", "Net demand error at the low threshold percentile", nullable=True),
    mw("histogram_high_mw", "Likewise at the high one", nullable=True),
    mw("min_mw", "Least requirement; positive in both directions", 0, nullable=True),
    mw("max_mw", "Greatest requirement", 0, nullable=True),
    rules=(
        ON_THE_HOUR,
        Rule("min_mw is at most max_mw", "min_mw <= max_mw"),
        Rule("histogram_low_mw is at most histogram_high_mw", "histogram_low_mw <= histogram_high_mw"),
    ),
)

PUBLISHED_REQUIREMENTS = keyed(
    "published_requirements",
    "Flexible ramp (fmm, rtd) and imbalance reserve (dam) requirements, as the ISO published them.",
    (
        *_INTERVAL,
        Column(
            "days_ahead",
            "integer",
            "1 if binding; 2 or 3 if advisory, from so many days before",
            minimum=1,
            maximum=3,
            default=1,
        ),
    ),
    mw("requirement_mw", "The BAA's own uncertainty requirement; positive in both directions", 0, nullable=True),
    mw("procured_mw", "What the market set out to buy for it, after the diversity benefit", 0, nullable=True),
    price("shadow_price", "The dual of that constraint", nullable=True),
    rules=(_STARTS_AN_INTERVAL, Rule("only imbalance reserve has advisory days", "days_ahead = 1 or market = 'dam'")),
)

PUBLISHED_CURVES = keyed(
    "published_curves",
    "Imbalance reserve demand curves (dam) and flexible ramp surplus curves (fmm, rtd), as the ISO published them.",
    (*_INTERVAL, Column("segment", "integer", "From 1, the nearest to zero MW", minimum=1)),
    mw("quantity_mw", "Where the segment ends, counted from zero; positive in both directions", 0),
    number("price", "The segment's price; positive in both directions", "$/MWh"),
    rules=(_STARTS_AN_INTERVAL,),
    replaced_by=("market", "baa", "interval_start", "direction"),
)

PUBLISHED_TESTS = keyed(
    "published_tests",
    "Each BAA's sufficiency tests for each 15 minutes, as the ISO published them.",
    (
        TRADE_DATE,
        text("test", "Which test", choices=("flexible_ramp", "capacity"), default="flexible_ramp"),
        _BAA,
        INTERVAL_START,
        DIRECTION,
        Column("minutes_before", "integer", "75, 55 or 40 before the hour", "min", minimum=0, default=FINAL_TEST),
    ),
    mw("demand_change_mw", "From the last interval before the hour, in this direction", nullable=True),
    mw("uncertainty_mw", "The BAA's own 15-minute requirement", 0, nullable=True),
    mw("diversity_benefit_mw", "Its share of the area's diversity", nullable=True),
    mw("credit_mw", "Its credit for net transfers", nullable=True),
    mw("import_capability_mw", "Its net import capability", nullable=True),
    mw("export_capability_mw", "Its net export capability", nullable=True),
    mw("need_mw", "What it had to show", nullable=True),
    mw("capability_mw", "What it showed", nullable=True),
    mw("insufficiency_mw", "By how much that fell short, if positive", nullable=True),
    Column("passed", "boolean", "Whether it passed", nullable=True),
    rules=(on_the_grid(15),),
)

PUBLISHED_PASS_GROUPS = keyed(
    "published_pass_groups",
    "Whether each BAA bought flexible ramp with the pass group, as the ISO published it.",
    (TRADE_DATE, MARKET.but(choices=("fmm", "rtd")), _BAA, INTERVAL_START, DIRECTION),
    text("status", "Its part in the procurement", choices=("passed", "failed", "contingency")),
    rules=(_STARTS_AN_INTERVAL,),
)

MODELS = (PUBLISHED_HISTOGRAMS, PUBLISHED_POLYNOMIALS, PUBLISHED_THRESHOLDS)
INPUTS = (
    PUBLISHED_FORECASTS,
    *MODELS,
    PUBLISHED_REQUIREMENTS,
    PUBLISHED_CURVES,
    PUBLISHED_TESTS,
    PUBLISHED_PASS_GROUPS,
)
