"""Which mode each unit is in: start-ups, shut-downs, transitions and minimum times."""

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import OFF
from solvers.market.formulation import PHYSICAL, Formulation, column
from solvers.market.linear import Linear


def commitment(f: Formulation) -> None:
    units, program, owner = f.case.units, f.program, f.mode_unit
    committable = column((unit.committable for unit in units), bool)
    staged = column(len(unit.modes) > 1 for unit in units) > 0
    known = column((unit.initial is not None for unit in units), bool)
    first_mode = np.searchsorted(owner, np.arange(len(units)))
    was_on = np.zeros((len(owner), 1))
    for position, unit in enumerate(units):
        if unit.initial and unit.initial.mode != OFF:
            was_on[first_mode[position] + unit.initial.mode] = 1
    was_online = f.over_modes(np.maximum, was_on) > 0

    # What is left of the minimum times that began before the horizon. An outage overrides them.
    elapsed = np.arange(f.case.intervals) * f.case.rules.minutes
    age = elapsed + column(unit.initial.minutes_on_or_off if unit.initial else np.inf for unit in units)
    mode_age = elapsed + column(unit.initial.minutes_in_mode if unit.initial else np.inf for unit in units)[owner]
    resting = ~was_online & (age < column(unit.min_down_minutes for unit in units))
    required = f.stack((mode.required for mode in f.modes), bool)
    available = f.stack((mode.available for mode in f.modes), bool) & ~resting[owner] | required
    up_steps, down_steps = (_steps(f, [getattr(unit, name) for unit in units]) for name in _TIMES)
    interrupted = _recently(~f.over_modes(np.maximum, available), np.maximum(up_steps, down_steps))
    outage = _recently(~f.over_modes(np.maximum, f.stack((mode.available for mode in f.modes), bool)), up_steps)
    must_run = f.stack((unit.must_run for unit in units), bool) & f.over_modes(np.maximum, available)
    must_run |= was_online & (age < column(unit.min_up_minutes for unit in units)) & ~outage
    stays = (was_on > 0) & (mode_age < column(mode.min_up_minutes for mode in f.modes))
    stays &= np.logical_and.accumulate(available, axis=1)
    certain = ~committable | (must_run & ~staged & ~interrupted.any(axis=1, keepdims=True))
    min_load_cost = f.stack(mode.min_load_cost for mode in f.modes)
    least, most = required | stays | certain[owner], available | ~committable[owner]
    f.on = program.variables(least * 1.0, most * 1.0, min_load_cost, integer=True)
    f.online = f.by_unit(f.on)
    f.constrain("one_mode", f.names, f.online, upper=1.0, where=staged)
    f.constrain("must_run", f.names, f.online, 1.0, where=must_run, penalty=PHYSICAL)

    counted = committable & (known | (elapsed > 0))
    is_open = f.over_modes(np.maximum, most & ~least).any(axis=1, keepdims=True)
    move_cost = _moves(f, first_mode, counted, was_on, is_open)
    arrivals, departures = (f.moves.grouped(modes, len(owner)) for modes in (f.move_to, f.move_from))
    change = f.on - f.on.shifted(1) - was_on * (elapsed == 0)
    f.constrain("mode_change", f.mode_names, change - arrivals + departures, 0.0, 0.0, where=(counted & is_open)[owner])

    starts, stops = (
        f.moves.grouped(np.where(ends == OFF, f.move_unit, -1), len(units)) for ends in (f.move_from, f.move_to)
    )
    decided = committable & is_open
    recent_starts = starts.trailing_sum(up_steps) * ~outage + starts * outage
    f.constrain("min_up", f.names, recent_starts - f.online, upper=0.0, where=decided)
    f.startable = (1.0 - f.online - stops.trailing_sum(down_steps)) * (committable & ~resting)
    f.constrain("min_down", f.names, stops.trailing_sum(down_steps) + f.online, upper=1.0, where=decided)
    if staged.any():
        up_steps, down_steps = (_steps(f, [getattr(mode, name) for mode in f.modes]) for name in _TIMES)
        where = (decided & staged)[owner]
        f.constrain("mode_min_up", f.mode_names, arrivals.trailing_sum(up_steps) - f.on, upper=0.0, where=where)
        f.constrain("mode_min_down", f.mode_names, departures.trailing_sum(down_steps) + f.on, upper=1.0, where=where)
    f.costs["min_load"] = f.by_unit(f.on * min_load_cost)
    f.costs["start_up"] = (f.moves * move_cost).grouped(f.move_unit, len(units))


_TIMES = ("min_up_minutes", "min_down_minutes")


def _steps(f: Formulation, minutes: list[float]) -> Ints:
    return np.maximum(np.ceil(np.array(minutes) / f.case.rules.minutes - 1e-9), 1).astype(int)


def _recently(happened: Bools, steps: Ints) -> Bools:
    """Whether it happened in an interval or the `steps` before it."""
    now = np.arange(happened.shape[1])
    return now - np.maximum.accumulate(np.where(happened, now, -np.inf), axis=1) <= steps[:, np.newaxis]


def _moves(f: Formulation, first_mode: Ints, counted: Bools, was_on: Floats, is_open: Bools) -> Floats:
    """Make a variable for each allowed transition, or a constant where the commitment is given. Returns their costs."""
    allowed = [
        (position, *(OFF if mode == OFF else first_mode[position] + mode for mode in modes), cost)
        for position, unit in enumerate(f.case.units)
        if unit.committable
        for modes, cost in unit.transitions.items()
    ]
    table = np.array(allowed, float).reshape(-1, 4)
    f.move_unit, f.move_from, f.move_to = table[:, :3].T.astype(int)
    on = np.hstack([was_on, f.on.constant])
    off = 1 - f.over_modes(np.maximum, on)[f.move_unit]
    source, target = (np.where((modes == OFF)[:, np.newaxis], off, on[modes]) for modes in (f.move_from, f.move_to))
    given, free = source[:, :-1] * target[:, 1:] * counted[f.move_unit], (counted & is_open)[f.move_unit]
    cost = table[:, 3:] / f.case.hours
    f.moves = f.program.variables(np.where(free, 0.0, given), np.where(free, 1.0, given), cost, integer=True)
    return cost


def transitioning(f: Formulation) -> Linear:
    """1 where a unit moves from one online mode to another."""
    between = (f.move_from != OFF) & (f.move_to != OFF)
    return f.moves.grouped(np.where(between, f.move_unit, -1), len(f.names))
