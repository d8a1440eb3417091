"""Ramp, shared between energy and awards (Deliverability 6.4.13; DAME-BRQ-04300, 05100).

With S an output in scaled MW (see `ramp_segments`), R the ramp capability of an interval, and each award weighted by
its share of the ramp:

    S(EN[t] + IRU + FRU) - S(EN[t-1]) + upward services   <= R
    S(EN[t-1]) - S(EN[t] - IRD - FRD) + downward services <= R

So energy, imbalance reserves and flexible ramp use the rate where the unit is, and ancillary services its slowest. A
start or a stop has half of R. It crosses the gap between 0 MW and the operating range for nothing, as a transition
crosses that between two configurations.
"""

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import ANCILLARY_SERVICES, OFF, PHYSICAL, Penalty
from solvers.market.families.ramp_segments import Scaler, scaled, slowest
from solvers.market.formulation import Formulation, column

_SERVICE_MINUTES = 10


def _too_fast(f: Formulation) -> Penalty:
    """A MW gained once lasts through the horizon, so it must cost more than a shortage in every interval."""
    return Penalty(PHYSICAL.scheduling * f.case.intervals, PHYSICAL.pricing)


class _Ranges:
    """Operating limits in scaled MW by mode and interval, with those of the interval before, and the initial state."""

    def __init__(self, f: Formulation) -> None:
        units, self.f = f.case.units, f
        self.lower, self.upper = self._scaled(f.lower), self._scaled(f.upper)
        self.initial_mw = column(scaled(u, np.array(u.initial.output_mw if u.initial else 0.0)) for u in units)
        self.was_online = column((unit.initial is not None and unit.initial.mode != OFF for unit in units), bool)
        numbers = np.array([max(unit.initial.mode, 0) if unit.initial else 0 for unit in units])
        self.initial_mode = np.searchsorted(f.mode_unit, np.arange(len(units))) + numbers
        self.lower_before, self.upper_before = (np.hstack([x[:, :1], x[:, :-1]]) for x in (self.lower, self.upper))
        for unit, mode in zip(units, self.initial_mode, strict=True):
            if unit.initial and unit.initial.limits_mw:
                self.lower_before[mode, 0], self.upper_before[mode, 0] = scaled(unit, np.array(unit.initial.limits_mw))

    def _scaled(self, by_mode: Floats) -> Floats:
        units = self.f.case.units
        return np.array([scaled(units[unit], mw) for unit, mw in zip(self.f.mode_unit, by_mode, strict=True)])

    def gaps(self, direction: Direction) -> Floats:
        """By transition: from the range that the unit was in to the one that it enters."""
        left, entered = self.f.transition_from, self.f.transition_to
        if direction is Direction.UP:
            return np.maximum(_of_modes(self.lower, entered) - _of_modes(self.upper_before, left), 0.0)
        return np.maximum(_of_modes(self.lower_before, left) - _of_modes(self.upper, entered), 0.0)

    def forced(self, direction: Direction, capability: Floats, committable: Bools) -> Floats:
        """By unit: the jump made by an outage, derate or rerate that comes sooner than it can ramp from where it is."""
        mode, elapsed = self.initial_mode, np.arange(1, self.f.case.intervals + 1)
        out = committable & (self.lower[mode] == 0) & (self.upper[mode] == 0)
        if direction is Direction.UP:
            distance = self.lower[mode] - self.initial_mw
        else:
            distance = self.initial_mw - np.where(out, self.lower_before[mode] - capability / 2, self.upper[mode])
        still_running = self.was_online & (out.cumsum(axis=1) <= out)
        beyond_reach = np.maximum(distance - capability * elapsed, 0.0) * still_running
        return np.diff(np.maximum.accumulate(beyond_reach, axis=1), prepend=0.0)


def _of_modes(by_mode: Floats, modes: Ints) -> Floats:
    return np.where((modes == OFF)[:, np.newaxis], 0.0, by_mode[modes])


def ramping(f: Formulation) -> None:
    units, shares, ranges = f.case.units, f.case.rules.ramp_shares, _Ranges(f)
    service_shares = {product: share for product, share in shares.items() if product in ANCILLARY_SERVICES}
    reserve_shares = {product: share for product, share in shares.items() if product not in ANCILLARY_SERVICES}
    rate, committable = column(map(slowest, units)), column((unit.committable for unit in units), bool)
    capability, first = rate * f.case.rules.minutes, np.arange(f.case.intervals) == 0
    lowest, highest = f.over_modes(np.minimum, f.lower), f.over_modes(np.maximum, f.upper)

    # A unit that can cross its whole range in half an interval needs no rows.
    before = np.where(committable & ~ranges.was_online, lowest[:, :1], column(_initial_mw(f)))
    span = np.ptp(np.hstack([lowest, highest, before]), axis=1, keepdims=True) * (1 + max(shares.values(), default=0.0))
    limited = capability * np.where(committable, 0.5, 1.0) < span

    scaler = Scaler(f, limited)
    output = scaler.of("ramp", f.energy, lowest, highest)
    # With no state before the horizon, the first interval stands in for it.
    unknown = first & column((unit.initial is None for unit in units), bool)
    output_before = output.shifted(1) + ranges.initial_mw * first + output * unknown
    online_before = f.online.shifted(1) + ranges.was_online * first + f.online * unknown
    beyond = max(max(reserve_shares.values(), default=0.0) - 1, 0.0) * (highest - lowest)
    awards, forced = {}, {}
    for direction in Direction:
        sign, word, reserves = direction.sign, direction.value, f.online_total(direction, reserve_shares)
        deployed = output + reserves * sign
        if reserves.varies[scaler.rows].any():
            least, most = (lowest, highest + beyond) if sign > 0 else (lowest - beyond, highest)
            deployed = scaler.of(f"ramp_{word}", f.energy + reserves * sign, least, most, side=sign)
        awards[direction] = reserves * scaler.others + f.online_total(direction, service_shares)
        if scaler.rows.size:
            awards[direction] += (deployed - output) * (sign * ~scaler.others)
        forced[direction] = ranges.forced(direction, capability, committable)
        allowance = (f.online + online_before) * (capability / 2) + online_before * forced[direction]
        allowance += (f.transitions * ranges.gaps(direction)).grouped(f.transition_unit, len(units))
        used = (output - output_before) * sign + awards[direction]
        f.constrain(f"ramp_{word}", f.names, used - allowance, upper=0.0, where=limited, penalty=_too_fast(f))
        services = f.online_total(direction, dict.fromkeys(ANCILLARY_SERVICES, 1.0))
        f.constrain(f"service_ramp_{word}", f.names, services, upper=rate * _SERVICE_MINUTES)

    # Before a shut-down, downward awards share the half interval's ramp to the lower limit.
    stopping = f.transitions.grouped(np.where(f.transition_to == OFF, f.transition_unit, -1), len(units)).shifted(-1)
    last_step = capability / 2 + np.pad(forced[Direction.DOWN][:, 1:], ((0, 0), (0, 1)))
    room = (f.online - stopping) * span + stopping * last_step
    used = output - f.by_unit(f.on * ranges.lower) + awards[Direction.DOWN]
    may_stop = stopping.varies | (stopping.constant > 0)
    where = limited & may_stop & f.online_total(Direction.DOWN, shares).varies
    f.constrain("ramp_shut_down", f.names, used - room, upper=0.0, where=where, penalty=_too_fast(f))


def _initial_mw(f: Formulation) -> list[float]:
    return [unit.initial.output_mw if unit.initial else 0.0 for unit in f.case.units]


def ramp_ahead(f: Formulation) -> None:
    """The last interval's EN is within `final_mw`, from where the unit can meet what lies past the horizon."""
    final, last = np.array([mode.final_mw for mode in f.modes]), np.arange(f.case.intervals) == f.case.intervals - 1
    for name, sign, end, limits in (("ramp_ahead_up", -1, 0, f.lower), ("ramp_ahead_down", 1, 1, f.upper)):
        if (given := np.isfinite(final[:, [end]])).any():
            beyond = (f.energy - f.by_unit(f.on * np.where(given, final[:, [end]], limits))) * sign
            where = f.over_modes(np.maximum, given) & last
            f.constrain(name, f.names, beyond, upper=0.0, where=where, penalty=_too_fast(f))
