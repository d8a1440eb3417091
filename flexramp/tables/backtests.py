"""How each method's requirements would have fared."""

from flexramp.tables.columns import (
    BAA_OR_AREA,
    BASIS,
    DIRECTION,
    HOUR_ENDING,
    INTERVAL_START,
    MARKET,
    TRADE_DATE,
    keyed,
    mw,
    number,
    text,
)
from flexramp.tables.requirements import BOUND_BY
from flexramp.tables.samples import EXTREME
from flexramp.tables.schema import Column, Rule
from flexramp.vocabulary.terms import METHODS

_METHOD = text("method", "How the requirement was sized", choices=METHODS)
_RANGE = (
    TRADE_DATE.but(description="The range's last trade date. Several back-tests may end on it"),
    Column("first_date", "date", "Its first, which tells them apart"),
    MARKET,
    BAA_OR_AREA,
)


def _share(name: str, description: str, nullable: bool = False) -> Column:
    return number(name, description, maximum=1, nullable=nullable)


BACKTEST_INTERVALS = keyed(
    "backtest_intervals",
    "Each method's requirement beside each realised sample. A 15- or 60-minute interval may have two.",
    (TRADE_DATE, MARKET, BAA_OR_AREA, _METHOD, DIRECTION, INTERVAL_START, EXTREME),
    HOUR_ENDING,
    BASIS,
    number("target_coverage", "The share of samples that the requirement is sized to cover", maximum=1),
    mw("requirement_mw", "As it would have been published", minimum=0),
    BOUND_BY,
    mw("error_mw", "The net demand error, positive in this direction"),
)

BACKTEST_SCORES = keyed(
    "backtest_scores",
    "A range's scores, in all and by hour and month.",
    (
        *_RANGE,
        _METHOD,
        DIRECTION,
        text("breakdown", "What the row covers", choices=("all", "hour", "month")),
        text("period", "`all`, the hour ending as 01 to 24, or the month as 2026-06"),
    ),
    Column("samples", "integer", "How many were scored", minimum=1),
    _share("target_coverage", "What coverage should be"),
    _share("coverage", "The share of samples whose error was within the requirement"),
    mw("mean_mw", "The mean requirement", minimum=0),
    mw("pinball_mw", "The mean pinball loss at the target; lower is better", minimum=0),
    mw("mean_exceedance_mw", "The mean excess of the errors that were not covered", minimum=0, nullable=True),
    mw("max_exceedance_mw", "The largest", minimum=0, nullable=True),
    *(_share(f"{bound}_share", f"How often {bound} set the requirement") for bound in BOUND_BY.choices[1:]),
    rules=(Rule("there is an exceedance unless all were covered", "(coverage = 1) = (max_exceedance_mw is null)"),),
)

BACKTEST_DIFFERENCES = keyed(
    "backtest_differences",
    "One method's score less another's, with a 95% interval from resampling the range in blocks of a week.",
    (
        *_RANGE,
        _METHOD,
        _METHOD.but(name="reference", description="The method that it is compared with"),
        text("direction", "One direction, or the two added", choices=("up", "down", "both")),
        text(
            "measure",
            "pinball_share is the difference in pinball loss over the reference's",
            choices=("coverage", "mean_mw", "pinball_mw", "pinball_share"),
        ),
    ),
    Column("difference", "float", "In the measure's own unit", nullable=True),
    Column("low", "float", "The interval's lower end; empty for a range of under four weeks", nullable=True),
    Column("high", "float", "Its upper end", nullable=True),
    rules=(Rule("the ends are in order", "low <= high"),),
)

BACKTEST_DIAGNOSTICS = keyed(
    "backtest_diagnostics",
    "statsmodels' view of the mosaic polynomials of a range's last day. It takes the samples to be independent.",
    (*_RANGE, HOUR_ENDING, DIRECTION),
    Column("samples", "integer", "How many it was fitted to", minimum=1),
    Column(
        "pseudo_r_squared", "float", "The share of the histogram's pinball loss that it removes, in sample", maximum=1
    ),
    _share("linear_p_value", "Of the slope at the regressor's mean; empty if it cannot be estimated", nullable=True),
    _share("quadratic_p_value", "Of the curvature", nullable=True),
)

SUMMARIES = (BACKTEST_SCORES, BACKTEST_DIFFERENCES, BACKTEST_DIAGNOSTICS)  # Of a range.
