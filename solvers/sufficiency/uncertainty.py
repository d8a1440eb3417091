"""The uncertainty that a ramp test asks of each BAA, and what belonging to the area takes off it."""

from dataclasses import dataclass, replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats
from solvers.real_time.day import Day
from solvers.real_time.requirements import Sizer
from solvers.sufficiency.forecasts import Known


@dataclass(frozen=True)
class Uncertainty:
    """By BAA and quarter. Where the source is `none`, the MW are zero."""

    own_mw: Floats
    diversity_benefit_mw: Floats
    source: np.ndarray


@dataclass(frozen=True)
class Stored:
    """The 15-minute requirements that the requirements stage has sized, by quarter of the day. NaN is none."""

    own_mw: Floats  # By BAA too.
    area_share: Floats  # The area's, over the sum of its members'.
    in_area: Bools  # By BAA: the area's requirement is of these together.


def _modelled(day: Day, known: Known, direction: Direction) -> Uncertainty:
    """Each BAA's U at the test's own forecast. A member's benefit is U - U x (the area's U) / (the members' sum)."""
    sizer = Sizer(day, "fmm", direction, known.smooth, known.steps, np.arange(1, 5))
    sized = [sizer.own(baa) for baa in range(len(day.members))]
    own, source = np.array([each.mw for each in sized]), np.array([[each.source] * 4 for each in sized], object)
    inside = own * day.members[:, np.newaxis]
    total = inside.sum(axis=0)
    share = np.divide(sizer.area().mw, total, out=np.ones_like(total), where=total > 0)
    return Uncertainty(own, inside * (1 - share), source)


def in_the_market(day: Day, known: Known, direction: Direction) -> Uncertainty:
    """A BAA outside the area has none."""
    found = _modelled(day, known, direction)
    return replace(found, own_mw=found.own_mw * day.members[:, np.newaxis])


def best_there_is(day: Day, known: Known, direction: Direction, stored: Stored) -> Uncertainty:
    """What is supplied; or the market's, for a BAA whose real-time forecasts have begun; or the stored requirement.

    The area's is the market's too once all its members' have begun. It is void if any member's own is supplied.
    """
    modelled, quarters = _modelled(day, known, direction), day.quarters(known.steps[1:])
    is_supplied, ahead = modelled.source == "supplied", stored.own_mw[:, quarters]
    takes_stored = ~known.in_real_time[:, np.newaxis] & ~is_supplied
    own = np.where(takes_stored, np.nan_to_num(ahead), modelled.own_mw)
    source = np.where(takes_stored, np.where(np.isnan(ahead), "none", "requirements"), modelled.source)
    if known.in_real_time[stored.in_area].all():
        return Uncertainty(own, np.where(takes_stored, 0.0, modelled.diversity_benefit_mw), source)
    share = np.nan_to_num(stored.area_share[quarters], nan=1.0)
    benefits = stored.in_area[:, np.newaxis] & ~is_supplied[stored.in_area].any(axis=0)
    return Uncertainty(own, own * (1 - share) * benefits, source)
