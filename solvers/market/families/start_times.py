"""Start-up and transition times in the day ahead (DAME-BRQ-04260, 05050, 05060).

The specification lets a unit that starts within 60 minutes serve the hour in which it is called. So a time of one
interval or less delays nothing, and a longer one takes the whole intervals that cover it. No order is given earlier than
`Rules.notice_minutes` before the first interval. With t the minutes since that interval began:

    a start after a stop      time offline >= the hottest start-up time, as with a minimum down time
    the first start           t >= the start-up time for its time offline at the first order - the notice
    a transition              Σ transitions out of a mode that end within their time after t <= on[mode, t]

A unit that commits itself needs no order. A transition that an outage forces takes no time.
"""

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import OFF, Rules, Unit
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear


def delay_minutes(minutes: float, rules: Rules) -> float:
    """What counts of a start-up or transition time."""
    return minutes if rules.notice_minutes is not None and minutes > rules.minutes else 0.0


def least_offline_minutes(unit: Unit, rules: Rules) -> float:
    """The start-up runs within the minimum down time."""
    return max(unit.min_down_minutes, delay_minutes(unit.start_up_minutes(0.0), rules))


def first_start_minutes(unit: Unit, rules: Rules) -> float:
    """How long after the horizon begins the market can have a unit online that begins it offline."""
    if rules.notice_minutes is None or unit.initial is None or unit.initial.mode != OFF:
        return 0.0
    notice = min(rules.notice_minutes, unit.initial.minutes_on_or_off)
    return delay_minutes(unit.start_up_minutes(unit.initial.minutes_on_or_off - notice), rules) - notice


def awaiting_start(f: Formulation, must_run: Bools) -> Bools:
    """By unit and interval: no order could have it online yet, and it has not committed itself."""
    if f.case.rules.notice_minutes is None:
        return np.zeros_like(must_run)
    elapsed = np.arange(f.case.intervals) * f.case.rules.minutes
    too_soon = elapsed < column(first_start_minutes(unit, f.case.rules) for unit in f.case.units) - 1e-9
    return np.asarray(too_soon & ~np.logical_or.accumulate(must_run, axis=1))


def transition_times(f: Formulation) -> None:
    """The rows `transition_time`, which the module's docstring states, and `transition_notice`.

    A unit stays in the configuration that it is leaving until the transition ends, and no transition ends before its
    time has passed since the first possible order. Sets `f.transitions_under_way`.
    """
    units, rules, now = f.case.units, f.case.rules, np.arange(f.case.intervals)
    if rules.notice_minutes is None or not any(unit.transition_minutes for unit in units):
        return
    minutes = _minutes(f)
    if not (timed := np.flatnonzero(minutes)).size:
        return
    left, owner, minutes = f.transition_from[timed], f.transition_unit[timed], minutes[timed, np.newaxis]
    unforced = f.transitions[timed] * f.stack((f.modes[mode].available for mode in left), bool)

    ahead = np.arange(1, min(int(np.ceil(minutes.max() / rules.minutes)), now.size) + 1)
    ends = now[:, np.newaxis] + ahead
    within = (ends < now.size) & ((ahead - 1) * rules.minutes < minutes[..., np.newaxis] - 1e-9)
    under_way = (unforced[:, np.minimum(ends, now.size - 1)] * within).sum_last().grouped(left, len(f.modes))
    f.constrain("transition_time", f.mode_names, under_way - f.on, upper=0.0, where=under_way.varies)
    f.transitions_under_way = f.by_unit(under_way)

    too_soon = now * rules.minutes < minutes - _head_start_minutes(f, owner, left) - 1e-9
    early: Linear = (unforced * too_soon).grouped(left, len(f.modes))
    f.constrain("transition_notice", f.mode_names, early, upper=0.0, where=early.varies)


def _minutes(f: Formulation) -> Floats:
    """By transition."""
    found = np.zeros(f.transition_unit.size)
    for position in np.flatnonzero((f.transition_from != OFF) & (f.transition_to != OFF)):
        modes = f.mode_number.item(f.transition_from[position]), f.mode_number.item(f.transition_to[position])
        minutes = f.case.units[f.transition_unit[position]].transition_minutes.get(modes, 0.0)
        found[position] = delay_minutes(minutes, f.case.rules)
    return found


def _head_start_minutes(f: Formulation, owner: Ints, left: Ints) -> Floats:
    """How long before the horizon each transition could have begun. With no initial state, any time."""
    found = []
    for row, mode in zip(owner, left, strict=True):
        if (state := f.case.units[row].initial) is None:
            found.append(np.inf)
        elif state.mode == f.mode_number[mode]:
            found.append(min(state.minutes_in_mode, f.case.rules.notice_minutes or 0.0))
        else:
            found.append(0.0)
    return column(found)
