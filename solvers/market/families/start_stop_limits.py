"""Start-up and shut-down limits: the most that a unit can run at in its first interval online, and in its last.

With y a start-up, w a shut-down, and SU and SD the two limits:

    EN[t] + upward awards <= UOL u[t] - (UOL - SU) y[t] - (UOL - SD) w[t+1]      start_up_limit, shut_down_limit

This is the tight form of Knueven, Ostrowski and Watson, "On mixed integer programming formulations for the unit
commitment problem". A unit that may run for a single interval needs two rows, since y[t] and w[t+1] can then both be 1.
A unit whose minimum up time is longer gets more terms: i intervals after a start it is below SU + i x its ramp, and
likewise before a stop. Each bid segment gets the same bounds. Those add nothing to the rules, but they bring the
relaxation much closer to the best commitment.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import UPWARD, Unit
from solvers.market.families.commitment import intervals_of, starts_and_stops
from solvers.market.families.ramping import too_fast
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear

# Given an output that the unit is held below, the MW that this takes off a bound. Both are by row, interval and term.
Loss = Callable[[Floats], Floats]


@dataclass(frozen=True)
class _Edge:
    """The start-up or the shut-down end of a unit's time online. Arrays are by mode.

    `events` are its starts, or the stops of the next interval. `limit_mw` is the most output next to such an event.
    """

    events: Linear
    limit_mw: Floats
    ramp_mw: Floats  # An interval's, at its fastest rate.
    intervals: Ints  # How many, counted from the event, it may be held below its upper limit for.
    step: int  # 1 if the events lie behind the interval that they limit, and -1 if they lie ahead.

    def terms(self, modes: Ints, counts: Ints, loss: Loss) -> Linear:
        """Σ loss x event, over the `counts` nearest events."""
        away, now = np.arange(counts.max()), np.arange(self.events.shape[1])[:, np.newaxis]
        source = now - self.step * away
        inside = (source >= 0) & (source < now.size) & (away < counts[..., np.newaxis])
        held_to = self.limit_mw[modes, :, np.newaxis] + self.ramp_mw[modes, :, np.newaxis] * away
        return (self.events[modes][:, np.clip(source, 0, now.size - 1)] * (loss(held_to) * inside)).sum_last()

    def nearest(self, modes: Ints, loss: Loss) -> Floats:
        return loss(self.limit_mw[modes, :, np.newaxis])[..., 0]


class _Runs:
    """How far start-ups and shut-downs lower each mode's upper bounds. A "run" here is an unbroken time online."""

    def __init__(self, f: Formulation) -> None:
        units, owner = f.case.units, f.mode_unit
        offered = f.stack((mode.available for mode in f.modes), bool)
        # Minimum up times bind only a commitment that this run decides.
        is_open = f.over_modes(np.maximum, np.any(f.on.varies, axis=1, keepdims=True))[owner]
        self.min_up = np.where(is_open, intervals_of(f, (unit.min_up_minutes for unit in units))[owner], 1)
        self.may_run_once = (self.min_up == 1) | ~np.roll(offered, -1, axis=1)
        # A steady unit has one mode and constant limits, so its output can never jump. In RUC a held schedule can.
        steady = column((len(unit.modes) == 1 and unit.schedule_mw is None for unit in units), bool)[owner]
        steady &= (offered & (f.lower == f.lower[:, :1]) & (f.upper == f.upper[:, :1])).all(axis=1, keepdims=True)

        def edge(events: Linear, limits: list[float | None], direction: Direction) -> _Edge:
            limit = np.maximum(column(np.inf if mw is None else mw for mw in limits)[owner], f.lower)
            ramp = (
                column(max(rate for _, rate in unit.ramp_in(direction)) for unit in units)[owner] * f.case.rules.minutes
            )
            climb = np.ceil(np.maximum(f.upper - limit, 0.0)[:, :1] / np.maximum(ramp, 1e-6))
            intervals = np.where(steady, np.clip(climb, 1, f.case.intervals), 1).astype(int)
            return _Edge(events, limit, ramp, intervals, direction.sign)

        starts, stops = starts_and_stops(f)
        stops *= (f.lower != 0) | (f.upper != 0)  # An outage may come too soon. The ramp rows allow for that.
        self.start = edge(starts, [unit.start_up_limit_mw for unit in units], Direction.UP)
        self.stop = edge(stops.shifted(-1), [unit.shut_down_limit_mw for unit in units], Direction.DOWN)

    def losses(self, modes: Ints, loss: Loss, after: Ints | int, before: Ints | int) -> Iterator[tuple[Linear, Bools]]:
        """For the start-up row and then the shut-down row: the MW taken off its bound, and where the row is needed.

        The first row counts starts up to `after` intervals back and stops up to `before` intervals ahead. Both windows
        are cut to fit the minimum up time, so that at most one of its terms can be 1.
        """
        min_up, once = self.min_up[modes], self.may_run_once[modes]
        stop_count = np.clip(np.minimum(self.stop.intervals[modes], before), 1, np.maximum(min_up - 1, 1))
        start_count = np.clip(np.minimum(self.start.intervals[modes], after), 1, np.maximum(min_up - stop_count, 1))
        at_start, at_stop = self.start.nearest(modes, loss), self.stop.nearest(modes, loss)
        starts, stops = self.start.events[modes], self.stop.events[modes]
        shared = np.minimum(at_start, at_stop) * once  # A run of one interval must not lose this twice.
        first = self.start.terms(modes, start_count, loss) + self.stop.terms(modes, stop_count, loss) - stops * shared
        yield first, _may_happen(starts * at_start) | _may_happen(stops * at_stop) | (start_count + stop_count > 2)
        yield stops * at_stop + starts * (at_start - shared), _may_happen(stops * shared)


def _may_happen(events: Linear) -> Bools:
    return events.varies | (events.constant > 0)


def has_limit(unit: Unit) -> bool:
    return unit.committable and (unit.start_up_limit_mw is not None or unit.shut_down_limit_mw is not None)


def _limited_modes(f: Formulation) -> Ints:
    return np.flatnonzero(np.array([has_limit(unit) for unit in f.case.units])[f.mode_unit])


def limit_output(f: Formulation) -> Bools:
    """Add the rows on EN and awards. Returns, by unit, where they also hold those within the upper limit."""
    implied = np.zeros(f.online.shape, bool)
    if not (modes := _limited_modes(f)).size:
        return implied
    owner, count, shares = f.mode_unit[modes], len(f.names), f.case.rules.ramp_shares
    # Awards follow the climb after a start only if the ramp rows count them in full. They never follow a descent.
    in_full = all(shares.get(product, 0.0) >= 1 for product in UPWARD if product in f.online_awards)
    upper = f.upper[modes, :, np.newaxis]
    losses = _Runs(f).losses(modes, lambda mw: np.maximum(upper - mw, 0.0), f.case.intervals if in_full else 1, 1)
    excess = f.energy + f.online_total(Direction.UP) - f.by_unit(f.on * f.upper)
    in_ruc = f.schedule is not f.energy  # There a held schedule may leave no way to keep the limit.
    for name, (lost, needed) in zip(("start_up_limit", "shut_down_limit"), losses, strict=True):
        where = np.zeros_like(implied)
        np.logical_or.at(where, owner, needed)
        penalty = too_fast(f) if in_ruc else None
        f.constrain(name, f.names, excess + lost.grouped(owner, count), upper=0.0, where=where, penalty=penalty)
        implied |= where & (not in_ruc)
    return implied


def limit_segments(f: Formulation, segments: Linear, tops: Floats, widths: Floats, wanted: Bools, last: Bools) -> Bools:
    """segment <= width x u - the part of it that is out of reach next to a start-up or a shut-down.

    Arrays are by mode, interval and segment. Returns where these rows replace the `wanted` plain ones. A `last`
    segment is bounded by `limit_output`'s rows, and needs its own only for the descent to a stop.
    """
    covered = np.zeros_like(wanted)
    if not (limited := _limited_modes(f)).size:
        return covered
    runs = _Runs(f)
    descends = (np.minimum(runs.stop.intervals, runs.min_up - 1) > 1)[..., np.newaxis]
    wanted = wanted | (last & descends)
    rows, numbers = np.nonzero(wanted[limited].any(axis=1))
    if not rows.size:
        return covered
    modes = limited[rows]
    top, width = tops[modes, :, numbers, np.newaxis], widths[modes, :, numbers, np.newaxis]
    losses = runs.losses(modes, lambda mw: np.clip(top - mw, 0.0, width), f.case.intervals, f.case.intervals)
    excess = segments[modes, :, numbers] - f.on[modes] * width[..., 0]
    labels = [f"{f.mode_names[mode]} segment {number + 1}" for mode, number in zip(modes, numbers, strict=True)]
    for name, (lost, needed) in zip(("segment_start_up", "segment_shut_down"), losses, strict=True):
        where = needed & wanted[modes, :, numbers]
        f.constrain(name, labels, excess + lost, upper=0.0, where=where)
        covered[modes, :, numbers] |= where
    return covered
