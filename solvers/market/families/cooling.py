"""Start-up costs that rise with the time since the unit stopped.

Each step of a unit's `cooling_costs` has a time offline and a rise in cost. A start pays the rise (`cooled` = 1) unless
the unit stopped within that time. A start into pumping pays no rise. With y a start-up and w a shut-down:

    cooled[t] >= y[t] - Σ w within the step's time before t

That is exact for whole commitments, but weak in the relaxation, where one fractional stop can excuse many fractional
starts. So `warm[t]` counts the recent stops that no start has used yet, and each stop excuses one start only. This
rules out no commitment. It does the work of pairing starts with stops, with a variable for each interval, not each pair.

    y[t] - cooled[t] + warm[t] <= Σ w within the step's time before t      cooled_start
    y[t] - cooled[t] + warm[t] <= warm[t-1] + w[t - minimum down time]     warm_stop
"""

import numpy as np

from solvers.arrays import Bools, Ints
from solvers.market.case import OFF
from solvers.market.families.commitment import intervals_of, starts_and_stops
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear


class _Steps:
    """A row for each step of each unit's `cooling_costs`."""

    def __init__(self, f: Formulation) -> None:
        found = [
            (row, after, usd - (unit.cooling_costs[number - 1][1] if number else 0.0))
            for row, unit in enumerate(f.case.units)
            for number, (after, usd) in enumerate(unit.cooling_costs)
        ]
        self.f, self.owner = f, np.array([row for row, _, _ in found])
        self.minutes, self.rise_usd = column(after for _, after, _ in found), column(usd for _, _, usd in found)
        self.intervals = intervals_of(f, self.minutes[:, 0])
        starts, stops = starts_and_stops(f)
        self.starts, self.stops = f.by_unit(starts * (f.upper >= 0))[self.owner], f.by_unit(stops)[self.owner]

    def charge(
        self, nearest: Ints, farthest: Ints, may_have_cooled: Bools | bool, matched: Bools | bool = False
    ) -> None:
        """Add the rows and the cost. A stop counts as recent if it is `nearest` to `farthest` intervals before a start.

        Looking back past the first interval wraps round to the last, for a horizon that repeats. Where `matched`, a stop
        excuses only one start.
        """
        f, count = self.f, self.f.case.intervals
        back = nearest[..., np.newaxis] + np.arange(max((farthest - nearest).max() + 1, 1))
        source = (np.arange(count)[:, np.newaxis] - back) % count
        stops = self.stops[np.arange(self.owner.size)[:, np.newaxis, np.newaxis], source]
        uncovered = (self.starts - (stops * (back <= farthest[..., np.newaxis])).sum_last()) * may_have_cooled

        undecided = uncovered.varies & (self.starts.varies | (self.starts.constant > 0))
        known, cost = np.clip(uncovered.constant, 0.0, 1.0), self.rise_usd / f.case.hours
        labels = [
            f"{f.names[row]} after {after:g} min" for row, after in zip(self.owner, self.minutes[:, 0], strict=True)
        ]
        least, most = np.where(undecided, 0.0, known), np.where(undecided, 1.0, known)
        cooled = f.program.variables(least, most, cost, name="cooled", labels=labels)
        warm = f.program.variables(0.0, np.broadcast_to(matched, known.shape) * 1.0, name="warm", labels=labels)
        expiring = warm * (farthest == self.intervals - 1)
        f.constrain("cooled_start", labels, cooled - uncovered - expiring, 0.0, where=undecided)
        unused = warm.shifted(1) + stops[:, :, 0] - (self.starts * may_have_cooled - cooled)
        f.constrain("warm_stop", labels, unused - warm, 0.0, where=matched)
        f.costs["start_up"] += (cooled * cost).grouped(self.owner, len(f.names))


def cooling_costs(f: Formulation, whole_lags_only: bool = False) -> None:
    """The rows `cooled_start` and `warm_stop`, as the module's docstring states them.

    A unit with no initial state is taken to have been off for long. `whole_lags_only` is pglib-uc's reading, for a unit
    that begins offline: a step looks at stops only once all of its time lies within the horizon, and until then at the
    initial state alone.
    """
    if not any(unit.cooling_costs for unit in f.case.units):
        return
    steps, now = _Steps(f), np.arange(f.case.intervals)
    units = [f.case.units[row] for row in steps.owner]
    was_online = column((unit.initial is not None and unit.initial.mode != OFF for unit in units), bool)
    already = np.where(
        was_online, 0.0, column(unit.initial.minutes_on_or_off if unit.initial else np.inf for unit in units)
    )
    may_have_cooled = already + now * f.case.rules.minutes >= steps.minutes - 1e-9
    farthest = np.minimum(steps.intervals - 1, now)
    if whole_lags_only:
        is_whole = steps.intervals <= now + 1
        seen = np.where(is_whole, farthest, 0)
        for step in np.flatnonzero(steps.owner[1:] == steps.owner[:-1]) + 1:  # A hot start is no colder one either.
            seen[step] = np.maximum(seen[step], seen[step - 1])
        farthest, may_have_cooled = np.where(was_online, farthest, seen), may_have_cooled | (is_whole & ~was_online)
    # No start follows a stop within the minimum down time, unless an earlier market ordered both.
    is_open = steps.starts.varies.any(axis=1, keepdims=True)
    nearest = np.where(is_open, intervals_of(f, (unit.min_down_minutes for unit in units)), 1)
    is_reused = (nearest < steps.intervals - 1) & (may_have_cooled & (now > nearest)).any(axis=1, keepdims=True)
    steps.charge(nearest, farthest, may_have_cooled, is_open & is_reused & (now >= nearest))


def cooling_in_a_cycle(f: Formulation, first_starts: Linear, first_stops: Linear) -> None:
    """For a horizon that repeats. The arguments are by unit: the starts and stops between its end and its beginning."""
    steps = _Steps(f)
    steps.starts += first_starts[steps.owner]
    steps.stops += first_stops[steps.owner]
    count = f.case.intervals
    steps.charge(np.ones_like(steps.intervals), np.minimum(steps.intervals, count) - 1, steps.intervals < count)
