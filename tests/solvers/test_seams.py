"""The checks at a seam, on one unit's rows."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from flexramp.vocabulary import trade_calendar
from solvers.frames import seams
from solvers.market.case import OFF, Mode, Unit

DAY = date(2025, 6, 2)
# From 100 to 400 MW at 1 MW a minute. It stays up for 8 hours and down for 6, and a start costs $900.
UNIT = Unit(
    "G",
    0,
    (Mode(100, 400, np.array([100, 400]), np.zeros(1)),),
    committable=True,
    transitions={(OFF, 0): 900.0, (0, OFF): 0.0},
    min_up_minutes=480,
    min_down_minutes=360,
    ramp=((np.inf, 1.0),),
)
FINDINGS = (
    "min_up_short_minutes",
    "min_down_short_minutes",
    "ramp_excess_mw",
    "uncounted_start_up_cost_usd",
    "start_short_minutes",
)


def found(stored, warm_up, after, unit=UNIT, minutes=60, notice=None, stages=None):
    """`stored` and `warm_up` are each MW, and hours since it started or stopped. `after` is the day's MW."""

    def rows(outputs, first, hours=None):
        starts = trade_calendar.day_start(DAY) + pd.to_timedelta(minutes * (first + np.arange(len(outputs))), "min")
        elapsed = np.nan if hours is None else 60.0 * hours
        columns = {"interval_start": starts, "output_mw": outputs, "online": np.array(outputs) > 0}
        unused = {
            "configuration": [stages and stages.get(mw) for mw in outputs],
            "state_of_charge_mwh": np.nan,
            "minutes_in_configuration": elapsed,
        }
        return pd.DataFrame(columns | unused | {"resource": "G", "market_run": "ifm", "minutes_on_or_off": elapsed})

    schedule = pd.concat([rows([stored[0]], -1, stored[1]), rows(after, 0)])
    [row] = seams.compare(
        {"G": unit}, rows([warm_up[0]], -1, warm_up[1]).assign(warm_up_days=1), schedule, DAY, minutes, notice
    )
    return {name: row[name] for name in FINDINGS if row[name]}


@pytest.mark.parametrize(
    ("stored", "warm_up", "after", "expected"),
    [
        ((100, 3), (100, 3), [160] * 24, {}),
        # It has run for 3 hours, and stops after 2 more: 3 short of its 8.
        ((100, 3), (100, None), [100, 100, *[0] * 22], {"min_up_short_minutes": 180}),
        # It stopped 2 hours before midnight, and starts an hour after: 3 short of its 6.
        ((0, 2), (0, None), [0, *[100] * 23], {"min_down_short_minutes": 180}),
        # Joined up, it starts at midnight, where half an hour's ramp reaches 130 MW, and it runs for 5 of its 8 hours.
        (
            (0, None),
            (200, None),
            [200, 160, 130, 100, 100, *[0] * 19],
            {"min_up_short_minutes": 180, "ramp_excess_mw": 70, "uncounted_start_up_cost_usd": 900},
        ),
        # It was online already, so the start that the day counts is not made.
        ((100, None), (0, None), [100] * 24, {"uncounted_start_up_cost_usd": -900}),
        # Joined up, it stops from 150 MW, 20 above what half an hour's ramp allows, and is back after 4 of its 6 hours.
        ((150, None), (0, None), [0] * 4 + [100] * 20, {"min_down_short_minutes": 120, "ramp_excess_mw": 20}),
        ((200, None), (300, None), [330] * 24, {"ramp_excess_mw": 70}),
        ((400, None), (300, None), [330] * 24, {"ramp_excess_mw": 10}),
        # An outage stops it too soon from either state, so that is not the seam's doing.
        ((100, 1), (100, 1), [0] * 24, {}),
    ],
)
def test_what_the_joined_schedule_breaks(stored, warm_up, after, expected):
    assert found(stored, warm_up, after) == expected


def test_a_five_minute_interval_has_five_minutes_of_ramp():
    assert found((200, None), (220, None), [222] * 288, minutes=5) == {"ramp_excess_mw": 17}


def test_a_units_own_rate_down_start_up_limit_and_cold_start_count():
    unit = replace(UNIT, ramp_down=((np.inf, 0.5),), start_up_limit_mw=150, cooling_costs=((600, 50.0), (1200, 200.0)))
    assert found((400, None), (330, None), [330] * 24, unit) == {"ramp_excess_mw": 40}
    assert found((0, 12), (200, None), [200] * 24, unit) == {"ramp_excess_mw": 50, "uncounted_start_up_cost_usd": 950}


@pytest.mark.parametrize(
    ("stored", "warm_up", "after", "notice", "short"),
    [
        # The warm-up had it online. From the stored day it needs four hours, or six if it is cold.
        ((0, 7), (100, None), [100] * 24, 0, 240),
        ((0, 12), (100, None), [100] * 24, 0, 360),
        ((0, 12), (100, None), [100] * 24, 180, 60),
        ((0, 12), (0, 7), [0] * 4 + [100] * 20, 0, 120),
        # Joined up, it stops at midnight and is back after two hours.
        ((100, None), (0, None), [0] * 2 + [100] * 22, 660, 120),
        ((0, 7), (100, None), [100] * 24, None, None),
    ],
)
def test_a_start_may_come_sooner_than_its_start_up_time(stored, warm_up, after, notice, short):
    unit = replace(UNIT, start_up_times=((0, 240), (600, 360)))
    assert found(stored, warm_up, after, unit, notice=notice).get("start_short_minutes") == short


def test_so_may_a_transition():
    modes = tuple(replace(UNIT.modes[0], name=name) for name in ("ONE", "TWO"))
    unit, stages = replace(UNIT, modes=modes, transition_minutes={(0, 1): 150}), {100: "ONE", 120: "TWO"}
    assert found((100, 9), (120, 9), [120] * 24, unit, notice=0, stages=stages) == {"start_short_minutes": 150}
    assert found((100, 9), (120, 9), [120] * 24, unit, notice=660, stages=stages) == {}
