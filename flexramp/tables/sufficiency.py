"""The resource sufficiency tests, as `flexramp run sufficiency` gives them with no market run."""

from flexramp.tables.columns import BAA, DIRECTION, INTERVAL_START, RESOURCE, TRADE_DATE, flag, keyed, mw, number, text
from flexramp.tables.schema import Column, Rule
from flexramp.vocabulary.terms import RUN_MINUTES

MINUTES_BEFORE = Column("minutes_before", "integer", "75, 55 or 40 minutes before the hour; the last is final", "min")
_BY_DIRECTION = (TRADE_DATE, INTERVAL_START, BAA, DIRECTION, MINUTES_BEFORE)
_FORECAST_RUN = text(
    "forecast_run",
    "The run that the demand comes from; `projected` is the day-ahead shape, moved by the last known error",
    choices=(*RUN_MINUTES, "projected", "standing"),
)
_PLAN = (
    mw("demand_mw", "The demand forecast"),
    mw("generation_mw", "The base schedules of all but imports and exports; charging and pumping are negative"),
    mw("interchange_mw", "Scheduled imports less exports"),
    mw("base_transfer_mw", "Base transfers in, less those out"),
    mw("scheduled_mw", "Generation, interchange and base transfers together"),
)
_CURE_AND_CHANCE = (
    mw("cure_mw", "The least that would turn a failure into a pass; 0 if it does not fail", minimum=0),
    text("cure", "What those MW must be; empty if it does not fail", nullable=True),
    number(
        "chance_of_failing",
        "The share of past days whose forecast errors would make it fail; empty if chance_basis says why",
        maximum=1,
        nullable=True,
    ),
    text("chance_basis", "The errors that the chance rests on, or why there is none"),
)


def _adds_up(name: str, formula: str) -> Rule:
    return Rule(f"{name} is {formula}", f"abs({name} - ({formula})) < 1e-4")


_PLAN_ADDS_UP = _adds_up("scheduled_mw", "generation_mw + interchange_mw + base_transfer_mw")
_CURED = Rule("a test has a cure exactly when it fails", "coalesce(not passed, false) = (cure is not null)")

BALANCING_TESTS = keyed(
    "balancing_tests",
    "Whether each BAA's base schedules meet its demand forecast for the hour, at each of the three times of the test.",
    (TRADE_DATE, INTERVAL_START.but(description="Start of the hour"), BAA, MINUTES_BEFORE),
    _FORECAST_RUN,
    *_PLAN,
    mw("imbalance_mw", "Demand less what is scheduled; positive is a shortage"),
    number("imbalance_percent", "Its size, over the demand; empty with no demand", "%", maximum=None, nullable=True),
    mw("tolerance_mw", "The imbalance that is allowed either way", minimum=0),
    mw("margin_mw", "The tolerance less the size of the imbalance; negative fails"),
    flag("passed", "Whether the imbalance is within the tolerance"),
    *_CURE_AND_CHANCE,
    rules=(
        _PLAN_ADDS_UP,
        _adds_up("imbalance_mw", "demand_mw - scheduled_mw"),
        _adds_up("margin_mw", "tolerance_mw - abs(imbalance_mw)"),
        _CURED,
    ),
)

CAPACITY_TESTS = keyed(
    "capacity_tests",
    "Whether each BAA's bids reach from its base schedules to its demand forecast, for each 15 minutes.",
    _BY_DIRECTION,
    text("side", "The manual's word: up tests for being under the demand, and down over it", choices=("under", "over")),
    _FORECAST_RUN,
    *_PLAN,
    mw("imbalance_mw", "Up: demand less what is scheduled. Down: the reverse"),
    mw("bid_range_mw", "What is bid on that side of the base schedules, less what derates take from them"),
    mw("insufficiency_mw", "The imbalance less the bid range; positive fails"),
    mw("margin_mw", "The insufficiency, negated"),
    flag("passed", "Whether the bid range covers the imbalance"),
    *_CURE_AND_CHANCE,
    rules=(_PLAN_ADDS_UP, _adds_up("insufficiency_mw", "imbalance_mw - bid_range_mw"), _CURED),
)

# The real-time market's own sufficiency_tests has these too.
RAMP_TERMS = (
    mw("demand_before_mw", "The demand forecast for the last 15 minutes before the hour"),
    mw("demand_mw", "The demand forecast for the interval"),
    text(
        "uncertainty_source",
        "Our own or a published model at the test's own forecast, marts.requirements, reserve_requirements, or nothing",
        choices=("own_model", "published_model", "requirements", "supplied", "none"),
    ),
    mw("diversity_benefit_mw", "The uncertainty, less its share of the area's"),
    mw("credit_mw", "Up: the net export before the hour. Down: the net import", minimum=0),
    mw("transfer_room_mw", "What the transfers can still bring in (up) or take out (down)"),
    mw("relief_mw", "The diversity benefit and the credit, up to the transfer room"),
    mw("resource_ramp_mw", "How far its resources can move from their schedules before the hour"),
    mw("transfer_change_mw", "The change in its base transfers, where that helps; negative where it does not"),
    mw("tolerance_mw", "By how much the capability may fall short", minimum=0),
    mw("margin_mw", "The capability less the need"),
    mw("capacity_insufficiency_mw", "The capacity test's; if positive, this test fails too"),
)
DEMAND_CHANGE = mw("demand_change_mw", "From the last interval before the hour, in this direction")

FLEXIBLE_RAMP_TESTS = keyed(
    "flexible_ramp_tests",
    "Whether each BAA can ramp to its demand and its uncertainty, for each 15 minutes.",
    _BY_DIRECTION,
    _FORECAST_RUN,
    *RAMP_TERMS[:2],
    DEMAND_CHANGE,
    mw("uncertainty_mw", "The BAA's own 15-minute requirement; empty if it has none", minimum=0, nullable=True),
    *RAMP_TERMS[2:7],
    mw("need_mw", "Demand change and uncertainty, less the relief"),
    *RAMP_TERMS[7:9],
    mw("capability_mw", "Resource ramp and transfer change together"),
    *RAMP_TERMS[9:],
    flag("passed", "Empty if it has no uncertainty requirement, and does not fail even without one").but(nullable=True),
    *_CURE_AND_CHANCE,
    rules=(
        _adds_up("relief_mw", "least(transfer_room_mw, diversity_benefit_mw + credit_mw)"),
        _adds_up("need_mw", "demand_change_mw + coalesce(uncertainty_mw, 0) - relief_mw"),
        _adds_up("capability_mw", "resource_ramp_mw + transfer_change_mw"),
        _adds_up("margin_mw", "capability_mw - need_mw"),
        Rule("no test passes without an uncertainty requirement", "uncertainty_mw is not null or passed is not true"),
        _CURED,
    ),
)

FEASIBILITY_TESTS = keyed(
    "feasibility_tests",
    "A DC power flow on the base schedules: each 15 minutes' overloads, and its most loaded limit. It fails nobody.",
    (
        TRADE_DATE,
        INTERVAL_START,
        text("element", "A branch or flowgate"),
        text("contingency", "What has been lost; empty text for the whole network"),
    ),
    mw("flow_mw", "Positive from its from_bus"),
    mw("limit_mw", "Its limit; after a contingency, the emergency one"),
    mw("margin_mw", "The limit less the size of the flow. If negative, the flow must fall by as much"),
    flag("overloaded", "Whether the flow is past the limit"),
    rules=(_adds_up("margin_mw", "limit_mw - abs(flow_mw)"),),
)

SUFFICIENCY_RESOURCES = keyed(
    "sufficiency_resources",
    "Each resource's part in its BAA's tests. The columns add up to those of the tests.",
    (TRADE_DATE, INTERVAL_START, BAA, RESOURCE, MINUTES_BEFORE),
    mw("scheduled_mw", "Its base schedule; for solar or wind with none, its forecast"),
    mw("bid_range_up_mw", "From there to the most that it can give; negative if a derate or its forecast is lower"),
    mw("bid_range_down_mw", "From there to the least"),
    mw("ramp_up_mw", "How far it can rise by then, from its schedule before the hour"),
    mw("ramp_down_mw", "How far it can fall"),
)

SUFFICIENCY_NOTICES = keyed(
    "sufficiency_notices",
    "What a trade date's tests lack, left out, or had to rest on.",
    (
        TRADE_DATE,
        text("notice", "Its kind"),
        text("subject", "The BAA, resource or table"),
        text("detail", "The same in words, with the remedy"),
    ),
)

RESULTS = (
    BALANCING_TESTS,
    CAPACITY_TESTS,
    FLEXIBLE_RAMP_TESTS,
    FEASIBILITY_TESTS,
    SUFFICIENCY_RESOURCES,
    SUFFICIENCY_NOTICES,
)
