"""What a backfill in chunks leaves at each seam. Their trade date is the seam's: the first day of a chunk."""

from dataclasses import replace

from flexramp.tables.columns import RESOURCE, TRADE_DATE, flag, keyed, mw, number, text
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.real_time import REAL_TIME_STATES
from flexramp.tables.schema import Column

_SEAM = TRADE_DATE.but(description="The trade date that starts from the warm-up; the partition")
_DAYS = Column("warm_up_days", "integer", "How many days the warm-up cleared", minimum=1)
_COMMITMENTS = DAY_AHEAD["commitments"]

DAY_AHEAD_WARM_UPS = replace(
    _COMMITMENTS,
    name="day_ahead_warm_ups",
    description="The commitments of a warm-up's last IFM or RTD interval. A chunk of a backfill starts from these, "
    "and not from the stored day before.",
    columns=(_SEAM, *_COMMITMENTS.columns[1:], _DAYS),
    part_of="warm_ups",
)
REAL_TIME_WARM_UPS = replace(DAY_AHEAD_WARM_UPS, name="real_time_warm_ups")
WARM_UP_STATES = replace(
    REAL_TIME_STATES,
    name="warm_up_states",
    description="All that a real-time warm-up's last hour left for the next, as real_time_states has it.",
    columns=(_SEAM, *REAL_TIME_STATES.columns[1:]),
    hourly=False,
)

SEAMS = keyed(
    "seams",
    "Each resource at a seam of a backfill in chunks: where the warm-up left it, where the stored day before did, "
    "and what the schedule breaks when the two days are joined.",
    (_SEAM, text("market_run", "The market whose state is carried", choices=("ifm", "rtd")), RESOURCE),
    _DAYS,
    flag("warm_up_online", "Whether the warm-up left it online"),
    flag("stored_online", "Whether the stored day before did"),
    flag("commitment_differs", "Whether those differ, or its configurations do"),
    mw("warm_up_mw", "Its output at the end of the warm-up"),
    mw("stored_mw", "Its output at the end of the stored day before"),
    number("warm_up_charge_mwh", "Storage: its charge at the end of the warm-up", "MWh", -1e-3, nullable=True),
    number("stored_charge_mwh", "Storage: its charge at the end of the stored day before", "MWh", -1e-3, nullable=True),
    number("min_up_short_minutes", "By how much the joined schedule cuts a minimum up time short", "min"),
    number("min_down_short_minutes", "By how much it cuts a minimum down time short", "min"),
    mw("ramp_excess_mw", "By how much its step over midnight exceeds the resource's ramp", minimum=0),
    number(
        "uncounted_start_up_cost_usd",
        "A start or transition at midnight that neither day counts; negative for one that is counted and not made",
        "$",
        minimum=-1e9,
    ),
    number(
        "start_short_minutes",
        "IFM: by how much it cuts the time for the day's first start or transition short, if the market ordered that",
        "min",
        default=0.0,
        may_be_unstored=True,
    ),
)

TABLES = (DAY_AHEAD_WARM_UPS, REAL_TIME_WARM_UPS, WARM_UP_STATES, SEAMS)
