"""Getting a slow unit ready for a stop, a transition, a derate or a rerate that lies past a run's horizon.

A unit that ramps 1 MW/min needs over three hours to come down 200 MW, and RTD sees one. So each run must end where
the unit can still get there in time: `Mode.final_mw`.
"""

from dataclasses import replace

import numpy as np

from solvers.arrays import Ints
from solvers.market.case import OFF, Mode, Unit
from solvers.market.ramp_curve import reach
from solvers.real_time.day import Day

_ALWAYS_IN_TIME_MINUTES = 45  # A unit that crosses its range in this sees anything soon enough in RTD's own horizon.


def is_slow(day: Day, row: int) -> bool:
    return day.crossing_minutes[row] > _ALWAYS_IN_TIME_MINUTES and day.hourly.units[row].kind not in {"solar", "wind"}


def ready(unit: Unit, day: Day, row: int, steps: Ints, length: int, plan: Ints | None) -> Unit:
    """`plan` is its mode by quarter hour from the run's first, if the run must follow one."""
    end = int(steps[-1]) + length
    later = np.arange(-(-end // 3) * 3, end + int(day.crossing_minutes[row] / 5) + 3, 3)  # Each starts a quarter hour.
    minutes = 5.0 * (later - end) + 2.5 * length  # From the middle of the last interval.
    lower, upper, available = (
        np.array([np.broadcast_to(getattr(mode, name), day.hourly.intervals) for mode in day.hourly.units[row].modes])
        for name in ("lower_mw", "upper_mw", "available")
    )
    hours = day.hours(later)
    possible = available[:, hours] | (not unit.committable)
    if plan is not None:
        possible &= plan[np.minimum(later // 3 - steps[0] // 3, plan.size - 1)] == np.arange(len(lower))[:, np.newaxis]

    modes = []
    for number, mode in enumerate(unit.modes):
        # In each later quarter the unit must be between `low` and `high`, which it has `time` to reach.
        low, high, time = lower[number, hours], upper[number, hours], minutes + 2.5 * length
        if not possible[number].all():
            leaves = int(possible[number].argmin())
            low, high, time = low[: leaves + 1], high[: leaves + 1], time[: leaves + 1]
            before, others = day.hours(later[leaves] - 1), possible[:, leaves]
            if others.any():
                low[-1] = min(upper[number, before], lower[others, hours[leaves]].min())
                high[-1] = max(lower[number, before], upper[others, hours[leaves]].max())
            else:  # A stop has half an interval of ramp.
                low[-1], high[-1], time[-1] = lower[number].min(), lower[number, before], minutes[leaves]
        least, most = reach(unit.ramp, low, -time).max(), reach(unit.ramp, high, time).min()
        modes.append(_ending_within(unit, number, mode, least, most, 5.0 * length * steps.size))
    return replace(unit, modes=tuple(modes))


def _ending_within(unit: Unit, number: int, mode: Mode, least: float, most: float, horizon_minutes: float) -> Mode:
    """No more is asked than the unit can do from where it is."""
    if unit.initial and unit.initial.mode == number:
        lowest, highest = reach(unit.ramp, unit.initial.output_mw, np.array([-horizon_minutes, horizon_minutes]))
        least, most = min(least, highest), max(most, lowest)
    elif unit.initial:  # It enters this mode from below, or from above.
        from_below = unit.initial.mode == OFF or unit.initial.output_mw <= np.max(mode.upper_mw)
        least, most = (-np.inf, most) if from_below else (least, np.inf)
    lower, upper = np.ravel(mode.lower_mw)[-1], np.ravel(mode.upper_mw)[-1]
    most = max(most, lower) if most < upper else np.inf
    least = min(least, upper, most) if least > lower else -np.inf
    return replace(mode, final_mw=(float(least), float(most)))
