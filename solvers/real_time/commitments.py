"""Which commitments a run may change, so that no start or stop strands the five-minute dispatch."""

import math
from dataclasses import replace

import numpy as np

from solvers.arrays import Ints
from solvers.market.case import OFF, Unit
from solvers.market.ramp_curve import minutes_to

FAST_START_MINUTES = 15


def quarters_to_leave(unit: Unit, target: int) -> int:
    """How many quarter hours the unit needs, at RTD's pace, before it can move to `target`."""
    if unit.initial is None or unit.initial.mode in {OFF, target}:
        return 0
    output, mode = unit.initial.output_mw, unit.modes[unit.initial.mode]
    low, high = float(np.ravel(mode.lower_mw)[0]), float(np.ravel(mode.upper_mw)[0])
    if target == OFF:
        nearest, last_step = low, 2.5
    else:
        other = unit.modes[target]
        nearest = float(np.clip(np.clip(output, np.ravel(other.lower_mw)[0], np.ravel(other.upper_mw)[0]), low, high))
        last_step = 5.0
    minutes = float(minutes_to(unit.ramp, output) - minutes_to(unit.ramp, nearest))
    return max(math.ceil(((minutes if target == OFF else abs(minutes)) - last_step) / 15 - 1e-9), 0)


def following(unit: Unit, plan: Ints) -> Unit:
    """The unit held to a mode in each interval. An outage switches it off."""
    modes = []
    for number, mode in enumerate(unit.modes):
        runs = (plan == number) & mode.available
        modes.append(replace(mode, available=runs, required=runs))
    return replace(unit, modes=tuple(modes), must_run=False)


def delayed(unit: Unit, plan: Ints) -> Ints:
    """A plan by quarter hour, with its first change put off until the unit can make it."""
    if unit.initial is None or not (changes := np.flatnonzero(plan != unit.initial.mode)).size:
        return plan
    return np.where(np.arange(plan.size) < quarters_to_leave(unit, int(plan[changes[0]])), unit.initial.mode, plan)


def free(unit: Unit, base: Ints, plan: Ints, lead_minutes: float) -> Unit:
    """The unit open to commitment. Day-ahead hours stay, and so do starts that are already under way.

    With an infinite `lead_minutes` the run may keep it on, but not start it before its day-ahead start.
    """
    quarters, state = np.arange(base.size), unit.initial
    online = state is not None and state.mode != OFF
    ordered = (plan != OFF) & (15 * quarters < lead_minutes) & (not online) & np.isfinite(lead_minutes)
    must_run = unit.must_run | (base != OFF) | ordered | (quarters < quarters_to_leave(unit, OFF))
    may_run = online | (15 * quarters >= lead_minutes) | np.logical_or.accumulate(must_run)
    modes = tuple(
        replace(mode, available=mode.available & may_run & (quarters >= quarters_to_leave(unit, number)))
        for number, mode in enumerate(unit.modes)
    )
    return replace(unit, modes=modes, must_run=must_run)
