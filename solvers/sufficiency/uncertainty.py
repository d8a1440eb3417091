"""The uncertainty that a ramp test asks of each BAA, and what belonging to the area takes off it."""

from dataclasses import dataclass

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
    area_mw: Floats
    in_area: Bools  # By BAA: the area's requirement is of these together.


def _benefit(own: Floats, members: Bools, area: Floats) -> Floats:
    """U - U x (U of the area) / (sum of its members' U). With no requirement for the area there is none."""
    inside = own * members[:, np.newaxis]
    total = inside.sum(axis=0)
    return inside * (1 - np.divide(area, total, out=np.ones_like(total), where=(total > 0) & ~np.isnan(area)))


def _modelled(day: Day, known: Known, direction: Direction) -> tuple[Floats, np.ndarray, Floats]:
    """Each BAA's requirement at the test's own forecast, its source, and the area's."""
    sizer = Sizer(day, "fmm", direction, known.smooth, known.steps, np.arange(1, 5))
    sized = [sizer.own(baa) for baa in range(len(day.members))]
    return (
        np.array([each.mw for each in sized]),
        np.array([[each.source] * 4 for each in sized], object),
        sizer.area().mw,
    )


def in_the_market(day: Day, known: Known, direction: Direction) -> Uncertainty:
    """A BAA outside the area has none."""
    own, source, area = _modelled(day, known, direction)
    own = own * day.members[:, np.newaxis]
    return Uncertainty(own, _benefit(own, day.members, area), source)


def best_there_is(day: Day, known: Known, direction: Direction, stored: Stored) -> Uncertainty:
    """The market's for a BAA whose real-time forecasts have begun, and otherwise the stored requirement."""
    own, source, area = _modelled(day, known, direction)
    quarters, members = day.quarters(known.steps[1:]), day.members
    is_supplied = source == "supplied"
    takes_stored = ~known.in_real_time[:, np.newaxis] & ~is_supplied
    ahead = stored.own_mw[:, quarters]
    own = np.where(takes_stored, np.nan_to_num(ahead), own)
    source = np.where(takes_stored, np.where(np.isnan(ahead), "none", "requirements"), source)
    if not known.in_real_time[stored.in_area].all():
        members = stored.in_area
        has_all = (~is_supplied & (source != "none"))[members].all(axis=0)
        area = np.where(has_all, stored.area_mw[quarters], np.nan)
    return Uncertainty(own, _benefit(own, members, area), source)
