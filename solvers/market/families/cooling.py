"""Start-up costs that rise with the time since the unit stopped."""

import numpy as np

from solvers.market.case import OFF
from solvers.market.families.commitment import intervals_of, starts_and_stops
from solvers.market.formulation import Formulation, column


def cooling_costs(f: Formulation, whole_lags_only: bool = False) -> None:
    """Each step of a unit's `cooling_costs` adds its rise in cost to a start that follows no recent stop:

    cooled[t] >= start[t] - Σ stops less than the step's time before t

    A unit with no initial state is taken to have been off for long. A start into pumping pays nothing more.

    `whole_lags_only` is pglib-uc's reading, for a unit that begins offline: a step looks at stops only once all of its
    time lies within the horizon, and until then at the initial state alone.
    """
    units, minutes = f.case.units, f.case.rules.minutes
    steps = [
        (row, after, usd - (unit.cooling_costs[number - 1][1] if number else 0.0))
        for row, unit in enumerate(units)
        if unit.committable
        for number, (after, usd) in enumerate(unit.cooling_costs)
    ]
    if not steps:
        return
    owner = np.array([row for row, _, _ in steps])
    after, rise = column(after for _, after, _ in steps), column(usd for _, _, usd in steps) / f.case.hours
    starts, stops = starts_and_stops(f)
    starts, stops = f.by_unit(starts * (f.upper >= 0))[owner], f.by_unit(stops)[owner]

    now, lag = np.arange(f.case.intervals), intervals_of(f, after[:, 0])
    states = [units[row].initial for row in owner]
    was_online = column((state is not None and state.mode != OFF for state in states), bool)
    # The longest that it can have been off for by each interval.
    off_for = column(state.minutes_on_or_off if state else np.inf for state in states)
    may_have_cooled = np.where(was_online, 0.0, off_for) + now * minutes >= after - 1e-9
    farthest = np.minimum(lag - 1, now)
    if whole_lags_only:
        fits = np.where(lag <= now + 1, lag - 1, 0)
        may_have_cooled |= (lag <= now + 1) & ~was_online
        for step in np.flatnonzero(owner[1:] == owner[:-1]) + 1:  # A hotter start rules out every colder one.
            fits[step] = np.maximum(fits[step], fits[step - 1])
        farthest = np.where(was_online, farthest, fits)

    # A stop within the minimum down time cannot come before a start, unless an earlier market ordered both.
    is_open = starts.varies.any(axis=1, keepdims=True)
    nearest = np.where(is_open, intervals_of(f, (units[row].min_down_minutes for row in owner)), 1)
    back = nearest[..., np.newaxis] + np.arange(max((farthest - nearest).max() + 1, 1))
    inside = back <= farthest[..., np.newaxis]
    source = np.where(inside, now[:, np.newaxis] - back, 0)
    recent = (stops[np.arange(owner.size)[:, np.newaxis, np.newaxis], source] * inside).sum_last()

    uncovered = (starts - recent) * may_have_cooled
    undecided, known = starts.varies & may_have_cooled, np.clip(uncovered.constant, 0.0, 1.0)
    cooled = f.program.variables(np.where(undecided, 0.0, known), np.where(undecided, 1.0, known), rise)
    labels = [f"{f.names[row]} after {minutes_off:g} min" for row, minutes_off, _ in steps]
    f.constrain("cooled_start", labels, cooled - uncovered, 0.0, where=undecided)
    f.costs["start_up"] += (cooled * rise).grouped(owner, len(units))
