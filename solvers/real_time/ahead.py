"""Getting a slow unit ready for a stop, a transition, a derate or a rerate that lies past a run's horizon.

A unit that ramps 1 MW/min needs over three hours to come down 200 MW, and RTD sees one. So each run must end where
the unit can still get there in time: `Mode.final_mw`. Arrays have a row for each mode of the slow units.
"""

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import OFF
from solvers.real_time.day import Day
from solvers.real_time.state import Carried

_ALWAYS_IN_TIME_MINUTES = 45  # A unit that crosses its range in this sees anything soon enough in RTD's own horizon.


def slow_units(day: Day) -> Bools:
    return (day.arrays.crossing_minutes > _ALWAYS_IN_TIME_MINUTES) & ~day.arrays.is_ver


def needed_mw(day: Day, modes: Ints, steps: Ints, length: int, plan: Ints, follows: Bools) -> tuple[Floats, Floats]:
    """The least and the most output in the run's last interval from which each mode can meet all that comes later.

    `plan` is each unit's mode by quarter hour from the run's first, which counts for those that the run `follows`.
    """
    arrays, end = day.arrays, int(steps[-1]) + length
    rows, each = arrays.mode_unit[modes], np.arange(modes.size)
    sees_to = end + (arrays.crossing_minutes[rows] / 5).astype(int) + 3
    settled = max(12 * day.hourly.intervals, steps[0] + 3 * plan.shape[1], end) + 3  # Nothing changes after this.
    later = np.arange(-(-end // 3) * 3, min(sees_to.max(), settled), 3)  # Each starts a quarter hour.
    hours, planned = day.hours(later), plan[:, np.minimum(later // 3 - steps[0] // 3, plan.shape[1] - 1)]
    possible = arrays.available[:, hours] | ~arrays.committable[arrays.mode_unit, np.newaxis]
    possible &= (planned[arrays.mode_unit] == arrays.mode_number[:, np.newaxis]) | ~follows[arrays.mode_unit, None]

    # In each later quarter the unit must be between `low` and `high`, which it has `time` to reach.
    low, high = arrays.lower_mw[modes][:, hours], arrays.upper_mw[modes][:, hours]
    time = np.tile(5.0 * (later - end) + 5.0 * length, (modes.size, 1))  # Between the intervals' middles.
    seen = later < sees_to[:, np.newaxis]
    gone = ~possible[modes] & seen
    if (ending := each[gone.any(axis=1)]).size:
        leaves = gone[ending].argmax(axis=1)
        seen[ending] &= np.arange(later.size) <= leaves[:, np.newaxis]
        low[ending, leaves], high[ending, leaves], time[ending, leaves] = _leaving(
            day, modes[ending], later[leaves], possible, leaves, length, time[ending, leaves]
        )
    return (
        arrays.reach(Direction.UP, rows, low, -time).max(axis=1, where=seen, initial=-np.inf),
        arrays.reach(Direction.DOWN, rows, high, time).min(axis=1, where=seen, initial=np.inf),
    )


def _leaving(
    day: Day, modes: Ints, step: Ints, possible: Bools, quarter: Ints, length: int, time: Floats
) -> tuple[Floats, Floats, Floats]:
    """The range from which each mode is left at `step`, for another or to stop, and the time to get there."""
    arrays, rows = day.arrays, day.arrays.mode_unit[modes]
    before, then = day.hours(step - 1), day.hours(step)
    lower, upper = arrays.lower_mw[modes, before], arrays.upper_mw[modes, before]
    next_lower, next_upper = np.full(modes.size, np.inf), np.full(modes.size, -np.inf)
    for number in range(arrays.mode_number.max() + 1):
        other = np.minimum(arrays.first_mode[rows] + number, arrays.mode_unit.size - 1)
        entered = (arrays.mode_unit[other] == rows) & possible[other, quarter]
        next_lower = np.where(entered, np.minimum(next_lower, arrays.lower_mw[other, then]), next_lower)
        next_upper = np.where(entered, np.maximum(next_upper, arrays.upper_mw[other, then]), next_upper)
    stops = np.isinf(next_lower)

    # A stop has half an interval of ramp. With a shut-down limit it has a whole one, as far as that limit.
    limit = arrays.shut_down_limit_mw[rows]
    limited = ~np.isnan(limit)
    whole_interval = arrays.reach(Direction.DOWN, rows, lower[:, np.newaxis], 5.0 * length)[:, 0]
    stops_from = np.where(limited, np.clip(limit, lower, whole_interval), lower)
    return (
        np.where(stops, arrays.lower_mw[modes].min(axis=1), np.minimum(upper, next_lower)),
        np.where(stops, stops_from, np.maximum(lower, next_upper)),
        time - stops * np.where(limited, 5.0, 2.5) * length,
    )


def final_mw(
    day: Day,
    modes: Ints,
    needed: tuple[Floats, Floats],
    limits: tuple[Floats, Floats],
    carried: Carried,
    minutes: float,
) -> tuple[Floats, Floats]:
    """No more is asked than a unit can do in the run's `minutes` from where it is. `limits` are by mode and interval."""
    arrays, rows, (least, most) = day.arrays, day.arrays.mode_unit[modes], needed
    known = ~np.isnan(carried.output_mw[rows])
    output, stays = np.nan_to_num(carried.output_mw[rows]), carried.mode[rows] == arrays.mode_number[modes]
    lowest = arrays.reach(Direction.DOWN, rows, output[:, np.newaxis], -minutes)[:, 0]
    highest = arrays.reach(Direction.UP, rows, output[:, np.newaxis], minutes)[:, 0]
    # Otherwise it enters this mode from below, or from above.
    from_below = (carried.mode[rows] == OFF) | (output <= limits[1].max(axis=1))
    least = np.where(known, np.where(stays, np.minimum(least, highest), np.where(from_below, -np.inf, least)), least)
    most = np.where(known, np.where(stays, np.maximum(most, lowest), np.where(from_below, most, np.inf)), most)
    lower, upper = limits[0][:, -1], limits[1][:, -1]
    most = np.where(most < upper, np.maximum(most, lower), np.inf)
    return np.where(least > lower, np.minimum(np.minimum(least, upper), most), -np.inf), most
