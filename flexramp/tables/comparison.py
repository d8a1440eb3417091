"""Our requirements, models and prices beside the published ones."""

from flexramp.tables.columns import INTERVAL_START, TRADE_DATE, keyed, text
from flexramp.tables.schema import Column, Rule

# In the order in which each follows from those before it.
STAGES = (
    *("forecast", "histogram", "polynomial", "mosaic", "threshold", "requirement"),
    *("test_result", "pass_group", "procurement", "demand_curve", "price"),
)
MARKETS = ("dam", "2da", "3da", "fmm", "rtd")
OUTCOMES = ("equal", "differs", "partly_compared", "published_only", "ours_only")

_INTERVAL = (
    TRADE_DATE,
    text("market", "2da and 3da are the advisory days that follow trade_date", choices=MARKETS),
    text("baa", "A BAA, area or pass group; for prices at a node that we do not have, the node"),
    INTERVAL_START,
)
_STAGE = text("stage", "The step of the calculation", choices=STAGES)
_FIGURE = (
    text("direction", "up or down; empty text for a figure of both"),
    text("subject", "The series and percentile, test, segment or node; empty text if the figure needs none"),
    text("figure", "The column of the published table. passed and in_contingency are 1 or 0"),
)
_VALUES = (
    Column("ours", "float", "Our value, in the figure's unit", nullable=True),
    Column("published", "float", "The published value", nullable=True),
    Column("difference", "float", "Ours less the published one", nullable=True),
    Column("tolerance", "float", "What the published rounding can account for", nullable=True, minimum=0),
)

COMPARED_FIGURES = keyed(
    "compared_figures",
    "Each of our figures beside the published one. Those of a model or a threshold stand at the start of their hour.",
    (*_INTERVAL, _STAGE, *_FIGURE),
    *_VALUES,
    text("outcome", "How they compare", choices=tuple(each for each in OUTCOMES if each != "partly_compared")),
    rules=(
        Rule(
            "only figures that both sides have, within the tolerance, are equal",
            "(outcome = 'equal') = coalesce(abs(difference) <= tolerance, false)",
        ),
    ),
)

COMPARED_INTERVALS = keyed(
    "compared_intervals",
    "For each market, BAA and interval: whether our figures are the published ones, and the first stage at which they part.",
    _INTERVAL,
    text(
        "outcome",
        "equal if every published figure has its equal among ours; see docs/how-to/compare.md",
        choices=OUTCOMES,
    ),
    _STAGE.but(name="first_stage", description="The first stage at which they differ", nullable=True),
    *(
        each.but(nullable=True, description=f"Of that stage's greatest difference: {each.description}")
        for each in _FIGURE
    ),
    *_VALUES,
    text("equal_stages", "The stages whose published figures all equal ours", nullable=True),
    text("differing_stages", "Those with a difference", nullable=True),
    text("not_published", "Those with figures that only we have", nullable=True),
    text("not_ours", "Those with figures that are only published", nullable=True),
    rules=(Rule("a difference has a first stage", "(outcome = 'differs') = (first_stage is not null)"),),
)

TABLES = (COMPARED_FIGURES, COMPARED_INTERVALS)
