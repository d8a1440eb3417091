"""What the requirements are computed from. With these a reader can work each one out."""

from flexramp.tables.columns import BASIS, mw, number, per_series, price, text
from flexramp.tables.reports.labels import RAMP_TYPE, RESERVE_PRODUCT, SEGMENT
from flexramp.tables.reports.report import BAA_GRP_ID, START, report
from flexramp.tables.schema import Column

_MODEL = (
    START,
    text("mkt_type", "The 60-, 15- or 5-minute model", choices=("DAM", "RTPD", "RTD")),
    BAA_GRP_ID,
    RAMP_TYPE,
)
_PERCENTILE = number("percentile", "The one that sizes this direction; its complement for solar and wind", maximum=1)

HISTOGRAMS = report(
    "ENE_UNCERTAINTY_HIST",
    "Requirement inputs: uncertainty histograms",
    "public",
    (*_MODEL, text("series", "Whose error", choices=("DEMAND", "NET_DEMAND", "SOLAR", "WIND"))),
    _PERCENTILE,
    mw("histogram_mw", "The error at that percentile: realised minus forecast"),
    BASIS,
    requirements=("FRPRE-BRQ097", "FRPRE-BRQ098", "DAME-BRQ-10320", "DAME-BRQ-11420"),
    minutes=(60,),
)

POLYNOMIALS = report(
    "ENE_UNCERTAINTY_POLY",
    "Requirement inputs: polynomials",
    "public",
    (*_MODEL, text("series", "Which regression", choices=("DEMAND", "MOSAIC", "SOLAR", "WIND"))),
    _PERCENTILE,
    Column("coefficient_a", "float", "Of the regressor's square", "1/MW"),
    Column("coefficient_b", "float", "Of the regressor"),
    Column("coefficient_c", "float", "The constant", "MW"),
    BASIS,
    requirements=("FRPRE-BRQ099", "FRPRE-BRQ100", "DAME-BRQ-10300", "DAME-BRQ-11420"),
    minutes=(60,),
)

THRESHOLDS = report(
    "ENE_UNCERTAINTY_THRESHOLD",
    "Requirement thresholds",
    "public",
    _MODEL,
    mw("histogram_low_mw", "Net demand error at the low threshold percentile; empty with no model", nullable=True),
    mw("histogram_high_mw", "Likewise at the high one", nullable=True),
    mw("min_threshold_mw", "Least requirement; positive in both directions", 0),
    mw("max_threshold_mw", "Greatest requirement", 0),
    requirements=("FRPRE-BRQ095C", "FRPRE-BRQ101", "FRPRE-BRQ102", "FRPRE-BRQ104", "DAME-BRQ-10280", "DAME-BRQ-11420"),
    minutes=(60,),
)

RESERVE_FORECASTS = report(
    "ENE_IR_FCST",
    "Forecasts behind the imbalance reserve requirements",
    "public",
    (START, BAA_GRP_ID),
    *per_series("_mw", "The {} forecast"),
    requirements=("DAME-BRQ-10340", "DAME-BRQ-11420"),
    minutes=(60,),
    market="DAM",
)

RESERVE_CURVES = report(
    "ENE_IR_DC",
    "Imbalance reserve demand curves",
    "public",
    (START, BAA_GRP_ID, RESERVE_PRODUCT, SEGMENT),
    mw("segment_mw", "Where it ends, counted from zero, before the market fits the curve to the requirement", 0),
    price("segment_prc", "What a MW in it is worth"),
    requirements=("DAME-BRQ-10360", "DAME-BRQ-11420"),
    minutes=(60,),
    market="DAM",
)

REPORTS = (HISTOGRAMS, POLYNOMIALS, THRESHOLDS, RESERVE_FORECASTS, RESERVE_CURVES)
