"""Each BAA's share of the area's imbalance reserve requirement, and its diversity benefit (DAME-BRQ-04280)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from flexramp.settings.markets import DayAheadSettings
from flexramp.tables.grids import grid_of
from solvers.arrays import Bools, Floats, rises
from solvers.market import distribution
from solvers.market.case import Area
from solvers.market.families.area import AREA
from solvers.network.system import System, sum_by

_ROUNDING_MW = 1e-6


@dataclass(frozen=True)
class Shares:
    """By BAA and interval. A share is NaN where the BAA has no requirement."""

    share_mw: Floats
    benefit_mw: Floats
    excess_mw: Floats  # By interval: what the area needs beyond the sum of its BAAs' own requirements.


def shares(
    computed: pd.DataFrame,
    supplied: pd.DataFrame,
    sized_together: pd.Series,
    baas: list[str],
    members: Bools,
    starts: pd.DatetimeIndex,
    options: DayAheadSettings,
) -> Shares:
    """A share is the BAA's own requirement times the area's over the sum of the BAAs', at most 1.

    The computed area is that of the BAAs `sized_together`, and a supplied requirement stands as it is. A supplied area
    is that of the market's `members`, whichever way each came by its requirement.
    """
    sized, given = (
        grid_of(rows, column, [*baas, AREA], "requirement_mw", starts)
        for rows, column in ((computed, "baa"), (supplied, "region"))
    )
    is_given, area_is_given = ~np.isnan(given[:-1]), ~np.isnan(given[-1])
    needs = np.where(np.isnan(given), sized, given)
    own, area = needs[:-1], needs[-1]
    in_market = np.nan_to_num(own) * members[:, np.newaxis]
    together = grid_of(computed, "baa", sized_together, "requirement_mw", starts)
    whole = np.where(area_is_given, in_market.sum(axis=0), np.nansum(together, axis=0))
    takes_part = area_is_given | (np.isin(baas, sized_together)[:, np.newaxis] & ~is_given)
    factor = distribution.diversity_factor(area, whole) if options.diversity_benefit else 1.0
    share = np.where(takes_part, own * factor, own)

    # A network of one BAA has no transfers to hold, and stands for only its part of a computed area.
    several = options.area_reserve and members.sum() > 1
    benefit = (in_market - np.nan_to_num(share)) * (members[:, np.newaxis] & (share > 0) & several)
    compared = (area_is_given & options.area_reserve) | (several & ~np.isnan(together).any(axis=0))
    above = np.divide(area - whole, whole, out=np.zeros_like(whole), where=compared & (area > whole) & (whole > 0))
    excess = above * (in_market * takes_part).sum(axis=0)
    return Shares(share, *(np.where(mw > _ROUNDING_MW, mw, 0.0) for mw in (benefit, excess)))


def area_of(
    system: System, found: Shares, distributed_mw: Floats, curves: pd.DataFrame, starts: pd.DatetimeIndex, cap: float
) -> Area | None:
    """None if there is neither a benefit nor an excess. `curves` are the demand curves of the BAAs and the area.

    A benefit is the last MW of what its BAA would need alone, and the excess the last of what the area needs. So each
    may go unbought at the prices of that part of its curve.
    """
    last_mw = np.vstack([found.benefit_mw, found.excess_mw])
    if not last_mw.any():
        return None
    in_zone = sum_by(system.bus_zone, len(system.zones), distributed_mw)
    in_baa = sum_by(system.zone_baa, len(system.baas), in_zone)
    whole_mw, names = np.vstack([in_baa, in_baa.sum(axis=0)]) + last_mw, [*system.baas, AREA]
    by_place = curves[curves["baa"].isin(names)].groupby(["baa", "interval_start"])
    widths, prices = np.zeros((2, *last_mw.shape, np.max(by_place.size().to_numpy(), initial=0)))
    for (name, start), curve in by_place:
        place = names.index(name), starts.get_loc(start)
        if last_mw[place] > 0:
            ends, values = (curve[column].to_numpy()[np.newaxis] for column in ("quantity_mw", "price"))
            all_widths, all_prices = distribution.surplus_curves(ends, values, whole_mw[place][np.newaxis], cap)
            widths[place][: len(curve)] = rises(np.minimum(all_widths.cumsum(axis=1), last_mw[place]))[0]
            prices[place][: len(curve)] = all_prices[0]
    totals = in_baa[system.zone_baa]
    return Area(np.divide(in_zone, totals, out=np.zeros_like(in_zone), where=totals > 0), last_mw[-1], widths, prices)
