"""What became of each BAA's diversity benefit, and of the area's requirement beyond its BAAs'."""

from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats
from solvers.market.case import Case
from solvers.market.solution import Dispatch
from solvers.network.system import sum_by


@dataclass(frozen=True)
class ZoneProcurement:
    """By zone and interval. requirement = own requirement - held + for the area."""

    requirement_mw: Floats
    surplus_mw: Floats
    own_requirement_mw: Floats
    held_transfer_mw: Floats
    for_area_mw: Floats


def held_benefit(case: Case, dispatch: Dispatch, direction: Direction) -> Floats:
    """By BAA and interval: the part of its benefit for which the IFM holds transfer capacity."""
    product = case.uncertainty[direction].product
    given_up = dispatch.added_mw.get(product, 0.0) + dispatch.unbought_mw.get(product, 0.0)
    return np.maximum(case.benefit_mw[direction] - given_up, 0.0)


def zone_procurement(case: Case, dispatch: Dispatch, direction: Direction) -> ZoneProcurement:
    """A benefit that is given up returns to its BAA's requirement, and to its surplus if it is not bought.

    What the area needs beyond its BAAs counts in the BAA that buys it. What none buys is spread over all, pro rata.
    """
    system, need = case.system, case.uncertainty[direction]
    share, surplus = sum_by(system.bus_zone, len(system.zones), need.distributed_mw), dispatch.surplus_mw[need.product]
    if (area := need.area) is None:
        return ZoneProcurement(share, surplus, share, 0 * share, 0 * share)

    def by_zone(by_baa: Floats) -> Floats:
        return by_baa[system.zone_baa] * area.zone_shares

    added, own, held = by_zone(dispatch.added_mw[need.product]), share, 0 * share
    if direction in case.benefit_mw:
        own, held = share + by_zone(case.benefit_mw[direction]), by_zone(held_benefit(case, dispatch, direction))
    inside = share * (area.zone_shares > 0)
    weights = np.divide(inside, inside.sum(axis=0), out=0 * inside, where=inside.sum(axis=0) > 0)
    left = weights * np.maximum(area.excess_mw - added.sum(axis=0), 0.0)
    for_area = (added + left) * (area.excess_mw > 0)
    requirement = own - held + for_area
    return ZoneProcurement(requirement, surplus + requirement - share, own, held, for_area)
