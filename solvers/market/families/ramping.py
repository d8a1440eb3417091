"""Ramp capability, shared between energy and awards (Deliverability 6.4.13; DAME-BRQ-04300, 05100).

With S an output in scaled MW (see `ramp_segments`), and R = the slowest ramp rate x the interval's minutes:

    S(EN[t] + GAF (IRU + FRU)) - S(EN[t-1]) + ASF (α RU + β (SR + NR)) <= R      ramp_up
    S(EN[t-1]) - S(EN[t] - GAF (IRD + FRD)) + ASF α RD                 <= R      ramp_down
    RU + SR + NR <= 10 minutes at the slowest rate, and RD likewise              service_ramp_up, service_ramp_down

`Rules.ramp_shares` holds each product's whole coefficient. So energy, imbalance reserves and flexible ramp use the rate
where the unit is, and ancillary services its slowest.

In the interval of a start-up or shut-down a unit has R / 2, counted from its lower limit: the step between 0 MW and
that limit takes no ramp. Nor does a transition's step between two configurations' ranges. A unit with a start-up or
shut-down limit has all of R, as far as that limit. Before a shut-down, downward awards share that last ramp:

    S(EN[t]) - S(LOL) + the ramp that downward awards take <= R / 2              ramp_shut_down

The downward row cannot bind at a start-up, nor the upward row at a shut-down. There they are given no more room than
they need, which tightens the relaxation (Damci-Kurt and others' two-period inequalities).
"""  # noqa: RUF002

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import ANCILLARY_SERVICES, OFF, PHYSICAL, PRODUCTS, Penalty
from solvers.market.families.ramp_segments import Rates, Scaler
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear

_SERVICE_MINUTES = 10


def too_fast(f: Formulation) -> Penalty:
    """The penalty on ramping too fast. A MW gained once lasts through the horizon, so it is the penalty of every interval."""
    return Penalty(PHYSICAL.scheduling * f.case.intervals, PHYSICAL.pricing)


class _Fleet:
    """By unit: what the rows of both directions need."""

    def __init__(self, f: Formulation) -> None:
        units = f.case.units
        self.committable = column((unit.committable for unit in units), bool)
        self.known = column((unit.initial is not None for unit in units), bool)
        self.initial_mw = column(unit.initial.output_mw if unit.initial else 0.0 for unit in units)
        numbers = np.array([unit.initial.mode if unit.initial else OFF for unit in units])
        self.was_online = (numbers != OFF)[:, np.newaxis]
        self.initial_mode = np.searchsorted(f.mode_unit, np.arange(len(units))) + np.maximum(numbers, 0)
        # NaN where there is none.
        self.start_up_limit = column(unit.start_up_limit_mw for unit in units)
        self.shut_down_limit = column(unit.shut_down_limit_mw for unit in units)

        # By mode: the operating limits of the interval before.
        self.lower_before, self.upper_before = (np.hstack([x[:, :1], x[:, :-1]]) for x in (f.lower, f.upper))
        given = np.array([(u.initial and u.initial.limits_mw) or (np.nan, np.nan) for u in units], float)
        for limits, mw in zip((self.lower_before, self.upper_before), given.T, strict=True):
            limits[self.initial_mode, 0] = np.where(np.isnan(mw), limits[self.initial_mode, 0], mw)

        self.lowest, self.highest = f.over_modes(np.minimum, f.lower), f.over_modes(np.maximum, f.upper)
        before = np.where(self.committable & ~self.was_online, self.lowest[:, :1], self.initial_mw)
        self.span = np.ptp(np.hstack([self.lowest, self.highest, before]), axis=1, keepdims=True)


class _Side:
    """One direction's ramp, in its scaled MW."""

    def __init__(self, f: Formulation, fleet: _Fleet, direction: Direction) -> None:
        self.f, self.fleet, self.direction, self.rates = f, fleet, direction, Rates(f.case.units, direction)
        self.capability = self.rates.slowest * f.case.rules.minutes
        self.initial_mw = self.rates.scaled(fleet.initial_mw, np.arange(len(f.names)))
        self.lower, self.upper, self.lower_before, self.upper_before = (
            self.rates.scaled(mw, f.mode_unit) for mw in (f.lower, f.upper, fleet.lower_before, fleet.upper_before)
        )
        # The most ramp that a MW of the unit's range can take, as energy or as an award.
        self.most_share = max(1.0, *(f.case.rules.ramp_shares.get(product, 0.0) for product in PRODUCTS[direction]))
        self.at_start, self.at_stop = self._at_start(), self._at_stop()
        self.forced = self._forced()

    def _at_start(self) -> Floats:
        """By mode: the ramp of the interval in which it starts."""
        limit, whole = self.fleet.start_up_limit[self.f.mode_unit], self.capability[self.f.mode_unit]
        useful = np.maximum(limit - self.f.lower, 0.0) * self.most_share if self.direction is Direction.UP else whole
        return np.where(np.isnan(limit), whole / 2, np.minimum(whole, useful)) + np.zeros_like(self.lower)

    def _at_stop(self) -> Floats:
        """By mode: the ramp of the first interval offline."""
        limit, whole = self.fleet.shut_down_limit[self.f.mode_unit], self.capability[self.f.mode_unit]
        useful = whole
        if self.direction is Direction.DOWN:
            scaled = self.rates.scaled(np.nan_to_num(limit), self.f.mode_unit)
            useful = np.maximum(scaled - np.maximum(self.lower_before, 0.0), 0.0)
        return np.where(np.isnan(limit), whole / 2, np.minimum(whole, useful)) + np.zeros_like(self.lower)

    def _forced(self) -> Floats:
        """By unit: the jump made by an outage, derate or rerate that comes sooner than it can ramp from where it is."""
        mode, elapsed = self.fleet.initial_mode, np.arange(1, self.f.case.intervals + 1)
        out = self.fleet.committable & (self.lower[mode] == 0) & (self.upper[mode] == 0)
        if self.direction is Direction.UP:
            distance = self.lower[mode] - self.initial_mw
        else:
            to_stop = self.lower_before[mode] + self.at_stop[mode] - self.capability
            distance = self.initial_mw - np.where(out, to_stop, self.upper[mode])
        still_running = self.fleet.was_online & (out.cumsum(axis=1) <= out)
        beyond_reach = np.maximum(distance - self.capability * elapsed, 0.0) * still_running
        return np.diff(np.maximum.accumulate(beyond_reach, axis=1), prepend=0.0)

    def may_bind(self) -> Bools:
        """A unit that can cross its whole range in its shortest step needs no rows."""
        f, fleet = self.f, self.fleet
        half_steps = fleet.committable & (np.isnan(fleet.start_up_limit) | np.isnan(fleet.shut_down_limit))
        slow = self.capability * np.where(half_steps, 0.5, 1.0) < fleet.span * self.most_share
        # `start_stop_limits` leaves two stops to these rows: one from the initial state, and one for an outage.
        from_above = (fleet.initial_mw > fleet.shut_down_limit) & (np.arange(f.case.intervals) == 0)
        out = f.over_modes(np.maximum, (f.lower == 0) & (f.upper == 0)) & ~np.isnan(fleet.shut_down_limit)
        return np.asarray(slow | ((from_above | out) & fleet.committable & (self.direction is Direction.DOWN)))

    def by_transition(self, has_awards: Bools) -> Linear:
        """By unit: the change in ramp capability in an interval with a start-up, a shut-down or a transition.

        The rows give a unit R / 2 for being online in the interval, and R / 2 for the one before. This is added to that.
        """
        f, left, entered = self.f, self.f.transition_from, self.f.transition_to
        starts, stops = (left == OFF)[:, np.newaxis], (entered == OFF)[:, np.newaxis]
        half = self.capability[f.transition_unit] / 2
        own = np.where(starts, self.at_start[entered] - half, np.where(stops, self.at_stop[left] - half, 0.0))
        if self.direction is Direction.UP:
            gap = _of_modes(self.lower, entered) - _of_modes(self.upper_before, left)
            least = np.hstack([self.initial_mw[f.transition_unit], self.lower_before[left, 1:]])
            cannot_bind = stops & f.transitions.varies
        else:
            gap = _of_modes(self.lower_before, left) - _of_modes(self.upper, entered)
            least = self.lower[entered]
            cannot_bind = starts & f.transitions.varies & ~has_awards[f.transition_unit]
        room = own + np.maximum(gap, 0.0)
        room = np.where(cannot_bind, np.minimum(room, -least - half), room)
        return (f.transitions * room).grouped(f.transition_unit, len(f.names))


def _of_modes(by_mode: Floats, modes: Ints) -> Floats:
    return np.where((modes == OFF)[:, np.newaxis], 0.0, by_mode[modes])


def ramping(f: Formulation) -> None:
    """The rows `ramp_*` and `service_ramp_*`, as the module's docstring states them."""
    shares, fleet = f.case.rules.ramp_shares, _Fleet(f)
    service_shares = {product: share for product, share in shares.items() if product in ANCILLARY_SERVICES}
    reserve_shares = {product: share for product, share in shares.items() if product not in ANCILLARY_SERVICES}
    sides = {direction: _Side(f, fleet, direction) for direction in Direction}
    limited = {direction: side.may_bind() for direction, side in sides.items()}

    stopping = f.transitions.grouped(np.where(f.transition_to == OFF, f.transition_unit, -1), len(f.names)).shifted(-1)
    down = sides[Direction.DOWN]
    last_step = down.capability * np.where(np.isnan(fleet.shut_down_limit), 0.5, 1.0)
    most_used = fleet.span * (1 + max(shares.values(), default=0.0))
    shares_last_step = (stopping.varies | (stopping.constant > 0)) & f.online_total(Direction.DOWN, shares).varies
    shares_last_step &= last_step < most_used

    has_rows = np.any(limited[Direction.UP] | limited[Direction.DOWN] | shares_last_step, axis=1, keepdims=True)
    scaler = Scaler(f, {direction: side.rates for direction, side in sides.items()}, has_rows)
    lowest, highest, first = fleet.lowest, fleet.highest, np.arange(f.case.intervals) == 0
    outputs = scaler.of("ramp", f.energy, lowest, highest)
    unknown = first & ~fleet.known  # With no state before the horizon, the first interval stands in for it.
    online_before = f.online.shifted(1) + fleet.was_online * first + f.online * unknown
    beyond = max(max(reserve_shares.values(), default=0.0) - 1, 0.0) * (highest - lowest)
    awards = {}
    for direction, side in sides.items():
        sign, word, output = direction.sign, direction.value, outputs[direction]
        reserves = f.online_total(direction, reserve_shares)
        deployed = output + reserves * sign
        if reserves.varies[scaler.rows].any():
            least, most = (lowest, highest + beyond) if sign > 0 else (lowest - beyond, highest)
            deployed = scaler.of(f"ramp_{word}", f.energy + reserves * sign, least, most, side=sign)[direction]
        awards[direction] = reserves * scaler.others + f.online_total(direction, service_shares)
        if scaler.rows.size:
            awards[direction] += (deployed - output) * (sign * ~scaler.others)
        allowance = (f.online + online_before) * (side.capability / 2) + online_before * side.forced
        allowance += side.by_transition(f.online_total(direction, shares).varies)
        output_before = output.shifted(1) + side.initial_mw * first + output * unknown
        used = (output - output_before) * sign + awards[direction]
        f.constrain(f"ramp_{word}", f.names, used - allowance, upper=0.0, where=limited[direction], penalty=too_fast(f))
        services = f.online_total(direction, dict.fromkeys(ANCILLARY_SERVICES, 1.0))
        f.constrain(f"service_ramp_{word}", f.names, services, upper=side.rates.slowest * _SERVICE_MINUTES)

    # Before a shut-down, downward awards share the last step's ramp to the lower limit.
    room = (f.online - stopping) * most_used + stopping * (last_step + np.pad(down.forced[:, 1:], ((0, 0), (0, 1))))
    used = outputs[Direction.DOWN] - f.by_unit(f.on * down.lower) + awards[Direction.DOWN]
    f.constrain("ramp_shut_down", f.names, used - room, upper=0.0, where=shares_last_step, penalty=too_fast(f))


def ramp_ahead(f: Formulation) -> None:
    """least <= EN <= most in the last interval, where (least, most) is the mode's `final_mw`.

    From that range the unit can still ramp to a stop, a transition or a limit that lies past the horizon.
    """
    final, last = np.array([mode.final_mw for mode in f.modes]), np.arange(f.case.intervals) == f.case.intervals - 1
    for name, sign, end, limits in (("ramp_ahead_up", -1, 0, f.lower), ("ramp_ahead_down", 1, 1, f.upper)):
        if (given := np.isfinite(final[:, [end]])).any():
            beyond = (f.energy - f.by_unit(f.on * np.where(given, final[:, [end]], limits))) * sign
            where = f.over_modes(np.maximum, given) & last
            f.constrain(name, f.names, beyond, upper=0.0, where=where, penalty=too_fast(f))
