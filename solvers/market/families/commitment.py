"""Which mode each unit is in: start-ups, shut-downs, transitions and minimum times."""

from collections.abc import Iterable

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import OFF, PHYSICAL, Penalty
from solvers.market.families.start_times import awaiting_start, least_offline_minutes
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear


def commitment(f: Formulation) -> None:
    """A unit is in one mode at most, changes mode only by an allowed transition, and keeps its minimum times.

    A mode is a way of being online: a configuration, pumping, or a simple unit's only one. With on[m] = 1 in mode m:

        u = Σ on[m] <= 1                                                       one_mode
        on[m, t] - on[m, t-1] = transitions into m - transitions out of m      mode_change
        Σ y over the last minimum up time   <= u[t]                            min_up
        Σ w over the last minimum down time <= 1 - u[t]                        min_down
        u >= 1, where the unit must run                                        must_run

    `mode_min_up` and `mode_min_down` do the same for each configuration's own minimum times. Start-up times may
    lengthen the minimum down time and delay the first start: see `start_times`.
    """
    units, owner, now = f.case.units, f.mode_unit, np.arange(f.case.intervals)
    committable = column((unit.committable for unit in units), bool)
    staged = column((len(unit.modes) > 1 for unit in units), bool)
    was_on = (
        column((unit.initial.mode if unit.initial else OFF for unit in units), int)[owner] == f.mode_number[:, None]
    )
    was_online = f.over_modes(np.maximum, was_on)
    least_offline = [least_offline_minutes(unit, f.case.rules) for unit in units]
    up_steps, down_steps = intervals_of(f, (u.min_up_minutes for u in units)), intervals_of(f, least_offline)

    # An outage ends a run whatever its minimum time, and then the minimum down time applies.
    offered = f.stack((mode.available for mode in f.modes), bool)
    out = ~f.over_modes(np.maximum, offered)
    trips = out & np.hstack([was_online, ~out[:, :-1]])
    recovering = _since(trips) < down_steps

    # What is left of the minimum times that began before the horizon.
    elapsed = now * f.case.rules.minutes
    age = elapsed + column(unit.initial.minutes_on_or_off if unit.initial else np.inf for unit in units)
    mode_age = elapsed + column(unit.initial.minutes_in_mode if unit.initial else np.inf for unit in units)[owner]
    resting = ~was_online & (age < column(least_offline))
    must_run = f.stack((unit.must_run for unit in units), bool) & ~out & ~resting & ~recovering
    must_run |= was_online & (age < column(unit.min_up_minutes for unit in units)) & np.isinf(_since(out))
    stays = was_on & (mode_age < column(mode.min_up_minutes for mode in f.modes)) & np.isinf(_since(~offered))

    required = f.stack((mode.required for mode in f.modes), bool)
    certain = ~committable | (must_run & ~staged & ~trips.any(axis=1, keepdims=True))
    waiting = resting | awaiting_start(f, must_run)
    least, most = required | stays | certain[owner], (offered & ~waiting[owner]) | required | ~committable[owner]
    min_load_cost = f.stack(mode.min_load_cost for mode in f.modes)
    f.on = f.program.variables(least * 1.0, most * 1.0, min_load_cost, integer=True, name="on", labels=f.mode_names)
    f.online = f.by_unit(f.on)
    f.constrain("one_mode", f.names, f.online, upper=1.0, where=staged)
    # Staying on forces its least output on the market, so stopping costs the penalty on each of those MW.
    stopping = Penalty(PHYSICAL.scheduling * np.maximum(f.over_modes(np.maximum, f.lower), 1.0), PHYSICAL.pricing)
    f.constrain("must_run", f.names, f.online, 1.0, where=must_run, penalty=stopping)

    counted = committable & (column((unit.initial is not None for unit in units), bool) | (now > 0))
    is_open = committable & f.over_modes(np.maximum, (most & ~least).any(axis=1, keepdims=True))
    transition_cost = _transition_variables(f, counted, is_open, was_on, offered)
    arrivals, departures = (f.transitions.grouped(modes, len(owner)) for modes in (f.transition_to, f.transition_from))
    change = f.on - f.on.shifted(1) - 1.0 * (was_on & (now == 0))
    f.constrain("mode_change", f.mode_names, change - arrivals + departures, 0.0, 0.0, where=(counted & is_open)[owner])

    starts, stops = (
        f.transitions.grouped(np.where(ends == OFF, f.transition_unit, -1), len(units))
        for ends in (f.transition_from, f.transition_to)
    )
    recent_stops = stops.trailing_sum(down_steps)
    f.constrain("min_up", f.names, starts.trailing_sum(_window(up_steps, out)) - f.online, upper=0.0, where=is_open)
    f.constrain("min_down", f.names, recent_stops + f.online, upper=1.0, where=is_open)
    f.startable = (1.0 - f.online - recent_stops) * (committable & ~resting)
    if staged.any():
        up_steps, down_steps = (
            intervals_of(f, (m.min_up_minutes for m in f.modes)),
            intervals_of(f, (m.min_down_minutes for m in f.modes)),
        )
        where = (is_open & staged)[owner]
        f.constrain(
            "mode_min_up",
            f.mode_names,
            arrivals.trailing_sum(_window(up_steps, ~offered)) - f.on,
            upper=0.0,
            where=where,
        )
        f.constrain("mode_min_down", f.mode_names, departures.trailing_sum(down_steps) + f.on, upper=1.0, where=where)
    f.costs["min_load"] = f.by_unit(f.on * min_load_cost)
    f.costs["start_up"] = (f.transitions * transition_cost).grouped(f.transition_unit, len(units))


def intervals_of(f: Formulation, minutes: Iterable[float]) -> Ints:
    """The whole intervals that cover each time, and at least one."""
    return np.maximum(np.ceil(column(minutes) / f.case.rules.minutes - 1e-9), 1).astype(int)


def _since(happened: Bools) -> Floats:
    """Intervals since it last happened: 0 as it does, and infinite before it ever has."""
    now = np.arange(happened.shape[1], dtype=float)
    return now - np.maximum.accumulate(np.where(happened, now, -np.inf), axis=1)


def _window(steps: Ints, out: Bools) -> Ints:
    """A minimum time looks back no further than the last outage."""
    return np.clip(_since(out), 1, steps).astype(int)


def _transition_variables(f: Formulation, counted: Bools, is_open: Bools, was_on: Bools, offered: Bools) -> Floats:
    """Make a variable for each allowed transition, or a constant where the commitment is given. Returns their costs."""
    allowed, first_mode = [], np.searchsorted(f.mode_unit, np.arange(len(f.names)))
    for row, unit in enumerate(f.case.units):
        forced_stops = {(mode, OFF): 0.0 for mode in range(len(unit.modes))}
        for modes, cost in (forced_stops | unit.transitions).items() if unit.committable else ():
            ends = (OFF if mode == OFF else first_mode[row] + mode for mode in modes)
            allowed.append((row, *ends, cost, modes in unit.transitions))
    table = np.array(allowed, float).reshape(-1, 5)
    f.transition_unit, f.transition_from, f.transition_to = table[:, :3].T.astype(int)
    on = np.hstack([was_on, f.on.constant])
    off = 1 - f.over_modes(np.maximum, on)[f.transition_unit]
    source, target = (
        np.where((modes == OFF)[:, np.newaxis], off, on[modes]) for modes in (f.transition_from, f.transition_to)
    )
    given, free = source[:, :-1] * target[:, 1:] * counted[f.transition_unit], (counted & is_open)[f.transition_unit]
    # A configuration with no shut-down of its own may still stop when it is no longer available.
    possible, costs = (table[:, 4:] > 0) | ~offered[f.transition_from], table[:, 3:4] / f.case.hours
    states = [*(mode.name or "on" for mode in f.modes), "off"]  # OFF is the last.
    joined = zip(f.transition_unit.tolist(), f.transition_from.tolist(), f.transition_to.tolist(), strict=True)
    labels = [f"{f.names[row]} {states[left]}>{states[entered]}" for row, left, entered in joined]
    f.transitions = f.program.variables(
        np.where(free, 0.0, given), np.where(free, possible, given), costs, True, name="transition", labels=labels
    )
    return costs


def starts_and_stops(f: Formulation) -> tuple[Linear, Linear]:
    """By mode: 1 where the unit starts into it, and 1 in the first interval offline after it."""
    starts = f.transitions.grouped(np.where(f.transition_from == OFF, f.transition_to, -1), len(f.modes))
    return starts, f.transitions.grouped(np.where(f.transition_to == OFF, f.transition_from, -1), len(f.modes))


def transitioning(f: Formulation) -> Linear:
    """1 where a unit moves from one online mode to another."""
    between = (f.transition_from != OFF) & (f.transition_to != OFF)
    return f.transitions.grouped(np.where(between, f.transition_unit, -1), len(f.names))
