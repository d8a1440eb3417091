"""Energy schedules and their bid costs (Deliverability 6.4.3)."""

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools
from solvers.market.case import UPWARD, Penalty
from solvers.market.families.start_stop_limits import has_limit, limit_segments
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear


def bounded_in_sum(f: Formulation) -> Bools:
    """By unit and interval: whether a row of `capacity_limits` holds EN <= UEL u, so that the last segment needs no row.

    These units mostly have that row anyway, for their awards. The last segment is the dearest, so it never takes the
    place of a cheaper one.
    """
    units, breaks = f.case.units, f.curves[0]
    has_row = column(
        (len(u.modes) == 1 and (has_limit(u) or not u.offers.keys().isdisjoint(UPWARD)) for u in units), bool
    )
    has_segment = breaks[..., -1] > np.maximum(breaks[..., 0], 0.0)
    return np.asarray(has_row & f.over_modes(np.maximum, f.on.varies & has_segment))


def energy_bids(f: Formulation) -> None:
    """The anchor is the point of the bid curve that is nearest 0 MW, such as Pmin or a self-schedule. In each mode:

        EN = anchor x u + Σ segments - self-schedule cut      energy_bid
        0 <= a segment above the anchor <= its width x u      segment_above
        0 >= a segment below the anchor >= -its width x u     segment_below
        |cut| <= the MW self-scheduled x u                    self_schedule_online

    A segment costs its bid price, and a cut its penalty. `capacity_limits` bounds some last segments instead: see
    `bounded_in_sum`.
    """
    breaks, prices = f.curves
    anchor = np.clip(0.0, breaks[..., 0], breaks[..., -1])
    offsets = breaks - anchor[..., np.newaxis]
    above, below = np.diff(np.maximum(offsets, 0.0)), np.diff(np.minimum(offsets, 0.0))
    undecided = f.on.varies
    possible = np.where(undecided, 1.0, f.on.constant)
    segments = f.program.variables(
        -below * possible[..., np.newaxis],
        above * possible[..., np.newaxis],
        prices,
        name="segment",
        labels=f.mode_names,
    )
    on = f.on[:, np.arange(f.case.intervals).repeat(prices.shape[-1]).reshape(prices.shape[1:])]
    when_on = undecided[..., np.newaxis]
    bid = when_on & (above > 0)
    last = bid & bounded_in_sum(f)[f.mode_unit, :, np.newaxis] & (breaks[..., 1:] == breaks[..., -1:])
    plain = bid & ~last & ~limit_segments(f, segments, breaks[..., 1:], above, bid & ~last, last)
    f.constrain("segment_above", f.mode_names, segments - on * above, upper=0.0, where=plain)
    f.constrain("segment_below", f.mode_names, segments + on * below, 0.0, where=when_on & (below > 0))

    self_scheduled = anchor - np.clip(0.0, f.lower, f.upper)
    penalties = [f.case.units[unit].curtailment for unit in f.mode_unit]
    penalty = Penalty(f.stack(p.scheduling for p in penalties), f.stack(p.pricing for p in penalties))
    cut = f.program.slack("self_schedule", f.mode_names, np.abs(self_scheduled) * possible, penalty)
    f.constrain("self_schedule_online", f.mode_names, cut - f.on * np.abs(self_scheduled), upper=0.0, where=undecided)
    cut *= np.sign(self_scheduled)

    f.mode_energy = f.on * anchor + segments.sum_last() - cut
    f.energy = f.schedule = _as_one_term(f, f.by_unit(f.mode_energy))
    # At least what the unit generates: the anchor, the segments above zero, and the part above zero of one that spans it.
    supply = (segments * (below == 0)).sum_last() + f.on * (
        np.maximum(anchor, 0.0) + (above * (below > 0)).sum(axis=-1)
    )
    f.supply_bid = f.by_unit(supply)
    f.generation = f.by_unit(f.mode_energy * (f.upper > 0))
    f.economic_limits = {
        Direction.UP: f.by_unit(f.on * breaks[..., -1] - cut * (self_scheduled < 0)),
        Direction.DOWN: f.by_unit(f.on * breaks[..., 0] - cut * (self_scheduled > 0)),
    }
    f.costs["energy"] = f.by_unit((segments * prices).sum_last())


def _as_one_term(f: Formulation, offered: Linear) -> Linear:
    """EN as a single term. It appears in many rows, so where it is a sum it gets a variable of its own.

    Where it is one term already, it gets none: that variable would always be basic, with an entry in every flow row.
    """
    can_be_off = column((unit.committable for unit in f.case.units), bool)
    lowest, highest = f.over_modes(np.minimum, f.lower), f.over_modes(np.maximum, f.upper)
    several = np.count_nonzero(offered.weights, axis=-1) > 1
    own = f.program.variables(
        several * np.where(can_be_off, np.minimum(lowest, 0.0), lowest),
        several * np.where(can_be_off, np.maximum(highest, 0.0), highest),
        name="energy",
        labels=f.names,
    )
    f.constrain("energy_bid", f.names, own - offered, 0.0, 0.0, where=several)
    terms = own + offered * ~several
    return Linear(
        (terms.columns * (terms.weights != 0)).sum(axis=-1, keepdims=True),
        terms.weights.sum(axis=-1, keepdims=True),
        terms.constant,
    )
