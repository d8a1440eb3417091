"""The charge that storage must have through the day, for its day-ahead awards and for its end-of-hour bids.

Each plan is a least and a most MWh at every five-minute boundary from midnight, worked backwards from the day's end.

For awards, the least charge as an hour begins is the greater of

    the lower limit + what the hour's schedule draws + an hour of its upward awards (DAME-BRQ-04331A, 05144)
    the least as the next hour begins + what this hour must draw

An hour with a discharge, IRU or RCU must draw its schedule and its attenuated IRU and RCU (DAME-BRQ-04332). Any
other may charge as fast as its bid and its downward awards allow. The least is never more than the day-ahead market
itself left in store. The most charge mirrors all this, so the day-ahead path always lies between the two.

A 100 MW battery with no losses, and 100 MW to discharge from 18:00 to 20:00, needs 200 MWh at 18:00 and 100 at 17:00.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats
from solvers.market.case import ANCILLARY_SERVICES, PRODUCTS, Series, Storage, Unit

DAY_AHEAD_CHARGE, END_OF_HOUR_CHARGE = "day_ahead_charge", "end_of_hour_charge"
STEPS_PER_HOUR = 12
_HOURS_LEFT = np.arange(STEPS_PER_HOUR, 0, -1) / STEPS_PER_HOUR  # As each step of an hour begins.
_NO_AWARD_MW = 1e-6
Band = tuple[Floats, Floats]  # The least and the most.


@dataclass(frozen=True)
class Plan:
    """`due` is what must hold as each hour ends. `ahead` is what leaves all that comes later in reach, by boundary."""

    due: Band
    ahead: Band


@dataclass(frozen=True)
class DayAheadAwards:
    """By hour."""

    energy_mw: Floats
    capacity_mw: Mapping[str, Floats]  # By product.
    charge_mwh: Floats  # At the hour's end.
    attenuation: Mapping[str, Series]


def drawn(store: Storage, mw: Series) -> Floats:
    """MWh that an hour at an output takes from the store. Charging is negative."""
    return np.where(np.greater(mw, 0), mw, np.multiply(mw, store.efficiency))


def output_range(unit: Unit, intervals: int, set_aside: Mapping[str, Series]) -> Band:
    """Where its bid lets it be dispatched, by interval, beside some ancillary services."""
    mode, zero = unit.modes[0], np.zeros(intervals)
    up, down = (
        sum((set_aside.get(p, 0.0) for p in PRODUCTS[side] if p in ANCILLARY_SERVICES), zero) for side in Direction
    )
    lowest = np.clip(np.maximum(mode.breaks[..., 0], mode.lower_mw + down), mode.lower_mw, mode.upper_mw)
    highest = np.clip(np.minimum(mode.breaks[..., -1], mode.upper_mw - up), mode.lower_mw, mode.upper_mw)
    if mode.has_regulating_range:
        regulates = zero + set_aside.get("reg_up", 0.0) + set_aside.get("reg_down", 0.0) > 0
        lowest = np.where(regulates, np.maximum(lowest, mode.regulating_mw[0] + down), lowest)
        highest = np.where(regulates, np.minimum(highest, mode.regulating_mw[1] - up), highest)
    return np.minimum(lowest, highest), highest


def for_awards(store: Storage, awards: DayAheadAwards, outputs: Band) -> Plan:
    """`outputs` are the least and the most MW that real time can dispatch it at, by hour."""
    scheduled = drawn(store, awards.energy_mw)
    day_ahead = awards.charge_mwh[:, np.newaxis] + scheduled[:, np.newaxis] * _HOURS_LEFT
    deliverable = drawn(store, np.clip(awards.energy_mw, *outputs))
    ends = []
    # Times its sign, the most charge is a least one.
    for direction, limit, fastest in (
        (Direction.UP, store.lower_mwh, outputs[0]),
        (Direction.DOWN, store.upper_mwh, outputs[1]),
    ):
        sign, per_mwh = direction.sign, 1.0 if direction is Direction.UP else store.efficiency
        services, reserves, attenuated = np.zeros((3, scheduled.size))
        for product in PRODUCTS[direction]:
            mwh = awards.capacity_mw.get(product, 0.0) * per_mwh
            if product in ANCILLARY_SERVICES:
                services += mwh
            else:
                reserves += mwh
                attenuated += mwh * awards.attenuation.get(product, 0.0)
        is_committed = (sign * scheduled > _NO_AWARD_MW) | (reserves > _NO_AWARD_MW)
        must_draw = np.where(is_committed, sign * deliverable + attenuated, sign * drawn(store, fastest))
        own = sign * limit + services[:, np.newaxis] + (sign * deliverable + reserves)[:, np.newaxis] * _HOURS_LEFT
        needed, later = np.empty(own.shape), sign * limit
        for hour in reversed(range(scheduled.size)):
            both = np.maximum(own[hour], later + must_draw[hour] * _HOURS_LEFT)
            needed[hour] = np.maximum(np.minimum(both, sign * day_ahead[hour]), sign * limit)
            later = needed[hour, 0]
        ends.append(sign * np.r_[needed.ravel(), sign * limit])
    ahead = _where_it_limits(store, ends[0], ends[1])
    return Plan((ahead[0][STEPS_PER_HOUR::STEPS_PER_HOUR], ahead[1][STEPS_PER_HOUR::STEPS_PER_HOUR]), ahead)


def for_bids(store: Storage, bids: Band, outputs: Band) -> Plan:
    """`bids` are by hour, with NaN for none. Where two are too far apart, the earlier one comes first."""
    due = np.where(np.isnan(bids[0]), -np.inf, bids[0]), np.where(np.isnan(bids[1]), np.inf, bids[1])
    least, most = np.empty((2, due[0].size + 1, STEPS_PER_HOUR))
    least[-1], most[-1] = -np.inf, np.inf
    fastest_in, fastest_out = (drawn(store, mw) for mw in outputs)
    for hour in reversed(range(due[0].size)):
        # What later bids need as this hour ends, as far as the store and this hour's own bid allow.
        own = np.clip([due[0][hour], due[1][hour]], store.lower_mwh, store.upper_mwh)
        least[hour + 1, 0], most[hour + 1, 0] = np.clip([least[hour + 1, 0], most[hour + 1, 0]], *own)
        # A limit of the store itself asks nothing of earlier hours.
        at_end = _where_it_limits(store, least[hour + 1, :1], most[hour + 1, :1])
        least[hour], most[hour] = (
            at_end[0] + fastest_in[hour] * _HOURS_LEFT,
            at_end[1] + fastest_out[hour] * _HOURS_LEFT,
        )
    boundaries = slice(due[0].size * STEPS_PER_HOUR + 1)
    return Plan(due, _where_it_limits(store, least.ravel()[boundaries], most.ravel()[boundaries]))


def _where_it_limits(store: Storage, least: Floats, most: Floats) -> Band:
    """Infinite where the store's own limits say as much."""
    return (
        np.where(least > store.lower_mwh + _NO_AWARD_MW, np.minimum(least, store.upper_mwh), -np.inf),
        np.where(most < store.upper_mwh - _NO_AWARD_MW, np.maximum(most, store.lower_mwh), np.inf),
    )
