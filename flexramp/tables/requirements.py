"""The fitted models, and the requirements and demand curves that they give."""

from flexramp.tables.columns import (
    BAA_OR_AREA,
    BASIS,
    DIRECTION,
    HOUR_ENDING,
    INTERVAL_START,
    MARKET,
    RUN,
    TRADE_DATE,
    mw,
)
from flexramp.tables.schema import Column, Rule, Table

_PERCENTILE = Column("percentile", "float", "As a fraction, such as 0.975", minimum=0, maximum=1)
_MODEL_KEY = ("trade_date", "market", "baa", "hour_ending", "series", "percentile")
_MODEL = (TRADE_DATE, MARKET, BAA_OR_AREA, HOUR_ENDING)
_INTERVAL_KEY = ("trade_date", "market", "baa", "interval_start")
_INTERVAL = (TRADE_DATE, MARKET, BAA_OR_AREA, INTERVAL_START)
_FORECAST_RUN = RUN.but(
    name="forecast_run",
    description="The forecast run that it rests on; the oldest, where series or an area's members differ",
    nullable=True,
    may_be_unstored=True,
)
_CURVE = "over (partition by trade_date, market, baa, interval_start, direction order by segment)"

HISTOGRAMS = Table(
    "histograms",
    "Sample percentiles of each error, on the grid and at the two threshold percentiles.",
    key=_MODEL_KEY,
    columns=(
        *_MODEL,
        Column("series", "text", "Whose error", choices=("demand", "net_demand", "solar", "wind")),
        _PERCENTILE,
        mw("value_mw", "The error at that percentile"),
        Column("samples", "integer", "Number of samples", minimum=1),
        BASIS,
    ),
    rules=(
        Rule(
            "a histogram never falls as the percentile rises",
            "value_mw >= lag(value_mw) over "
            "(partition by trade_date, market, baa, hour_ending, series order by percentile) - 1e-6",
        ),
    ),
)

POLYNOMIALS = Table(
    "polynomials",
    "Quantile regressions a x² + b x + c of each error on its regressor x, in MW, on the grid.",
    key=_MODEL_KEY,
    columns=(
        *_MODEL,
        Column("series", "text", "Which regression", choices=("demand", "mosaic", "solar", "wind")),
        _PERCENTILE,
        Column("a", "float", "Quadratic coefficient", "1/MW"),
        Column("b", "float", "Linear coefficient"),
        Column("c", "float", "Constant", "MW"),
        BASIS,
    ),
)

CALIBRATIONS = Table(
    "calibrations",
    "The adaptive or the calibrated method's models, where one is selected. They are blended with the polynomials.",
    key=("trade_date", "market", "baa", "hour_ending", "parameter", "position"),
    columns=(
        *_MODEL,
        Column(
            "parameter",
            "text",
            "docs/explanation/sizing.md has the formulas. Those from `steadiness` on are the adaptive method's alone",
            choices=(
                *("centre", "spread", "least_spread", "shape", "low_net_demand_mw", "lowest_mw", "highest_mw"),
                *("steadiness", "mosaic_share", "correction", "size", "level_demand_mw", "level_size_mw"),
                *("base_demand_mw", "recent_net_demand_mw"),
            ),
        ),
        Column("position", "integer", "Its place among the parameter's values", minimum=0),
        Column("term", "text", "The feature, term, percentile, level or series; empty text for a single value"),
        Column("value", "float", "For MW, unscaled"),
    ),
)

BOUND_BY = Column(
    "bound_by",
    "text",
    "The bound that set the requirement",
    choices=("none", "histogram_high", "histogram_low", "max_threshold", "min_threshold"),
)
_REQUIREMENT = (
    DIRECTION,
    mw("requirement_mw", "The bounded requirement; positive in both directions", minimum=0),
    Column("unbounded_mw", "float", "The method's own value, signed like requirement_mw", "MW"),
    BOUND_BY,
    BASIS,
    _FORECAST_RUN,
    Column(
        "model_source",
        "text",
        "Whether it rests on our own model, or on a published one of stand_in_models",
        choices=("own", "published"),
        default="own",
        may_be_unstored=True,
    ),
)
_BOUND_NAMED = Rule(
    "bound_by names a bound exactly when one changed the value",
    "(bound_by = 'none') = (requirement_mw = unbounded_mw)",
)

REQUIREMENTS = Table(
    "requirements",
    "Flexible ramp (fmm, rtd) and imbalance reserve (dam) requirements by interval and direction.",
    key=(*_INTERVAL_KEY, "direction"),
    columns=(*_INTERVAL, *_REQUIREMENT),
    rules=(_BOUND_NAMED,),
)

ADVISORY_REQUIREMENTS = Table(
    "advisory_requirements",
    "Imbalance reserve requirements for the two days after trade_date, from trade_date's model.",
    key=(*_INTERVAL_KEY, "direction"),
    columns=(
        *_INTERVAL,
        Column("days_ahead", "integer", "2 for D+2 and 3 for D+3, where trade_date is D+1", minimum=2, maximum=3),
        *_REQUIREMENT,
    ),
    rules=(_BOUND_NAMED,),
)

ALLOCATION_FACTORS = Table(
    "allocation_factors",
    "The shares of each requirement that fall on demand, solar and wind.",
    key=(*_INTERVAL_KEY, "direction"),
    columns=(
        *_INTERVAL,
        DIRECTION,
        *(
            Column(f"{series}_factor", "float", f"The share of {series}", minimum=0, maximum=1)
            for series in ("demand", "solar", "wind")
        ),
        _FORECAST_RUN,
    ),
    rules=(Rule("the shares add to one", "abs(demand_factor + solar_factor + wind_factor - 1) < 1e-9"),),
)

ZERO_PERCENTILES = Table(
    "zero_percentiles",
    "The percentile at which each interval's net demand error is zero: where both curves start.",
    key=_INTERVAL_KEY,
    columns=(*_INTERVAL, _PERCENTILE),
)

DEMAND_CURVES = Table(
    "demand_curves",
    "What each further MW of ramp or reserve is worth: one row per interval, direction and segment.",
    key=(*_INTERVAL_KEY, "direction", "segment"),
    columns=(
        *_INTERVAL,
        DIRECTION,
        Column("segment", "integer", "From 1, the dearest", minimum=1),
        Column("quantity_mw", "float", "Where the segment ends, counted from zero; positive", "MW", minimum=0),
        Column("price", "float", "The segment's price; positive", "$/MWh", minimum=0),
        BASIS,
        _FORECAST_RUN,
    ),
    rules=(
        Rule("quantities rise along a curve", f"quantity_mw > lag(quantity_mw, 1, 0) {_CURVE}"),
        Rule("prices never rise along a curve", f"price <= lag(price) {_CURVE}"),
    ),
)
