"""Spreading a requirement over buses, and its demand curve over surplus zones."""

from collections import defaultdict

import numpy as np

from solvers.arrays import Floats, rises
from solvers.network.system import System, sum_by


def distribute(requirement_mw: Floats, factors: dict[str, Floats], forecasts: dict[str, Floats]) -> Floats:
    """MW by bus and interval: DAME-BRQ-04200 to 04220 and 04451; FRPDY-BRQ051 to 062.

    `forecasts` has demand, solar and wind by bus, zero outside the BAA or group. Each series takes its
    allocation factor's share, pro rata. The share of one with no forecast goes to the others.
    """
    weights = np.zeros_like(forecasts["demand"])
    for series, by_bus in forecasts.items():
        weights += factors[series] * _shares(np.maximum(by_bus, 0.0))
    weights = np.where(weights.sum(axis=0) > 0, weights, np.maximum(forecasts["demand"], 0.0))
    return requirement_mw * _shares(weights)


def _shares(weights: Floats) -> Floats:
    total = weights.sum(axis=0)
    return np.divide(weights, total, out=np.zeros_like(weights), where=total > 0)


def surplus_curves(quantities: Floats, prices: Floats, requirement_mw: Floats, cap: float) -> tuple[Floats, Floats]:
    """Each row's demand curve cut or stretched to end at the requirement, then flipped: DAME-BRQ-04134; FRPDY-BRQ072, 073.

    Returns the widths and the rising prices of going without, from the last MW of the requirement to the first.
    """
    ends = np.minimum(np.sort(quantities), requirement_mw[:, np.newaxis])
    ends[:, -1] = requirement_mw
    return rises(ends)[:, ::-1], np.minimum(np.minimum.accumulate(prices, axis=1), cap)[:, ::-1]


def zone_surplus(
    system: System, distributed_mw: Floats, curves: dict[tuple[int, int], tuple[Floats, Floats]], cap: float
) -> tuple[Floats, Floats]:
    """Widths and prices by zone, interval and segment, from demand curves by BAA and interval.

    Each zone takes its share of the BAA's requirement (DAME-BRQ-04134A; FRPDY-BRQ074, 075).
    """
    in_zone = sum_by(system.bus_zone, len(system.zones), distributed_mw)
    segments = max((quantities.size for quantities, _ in curves.values()), default=0)
    in_baa = sum_by(system.zone_baa, len(system.baas), in_zone)
    widths, prices = np.zeros((2, *in_baa.shape, segments))
    by_size = defaultdict(list)
    for place, (quantities, _) in curves.items():
        if in_baa[place] > 0:
            by_size[quantities.size].append(place)
    for size, places in by_size.items():
        baa, t = np.array(places).T
        quantities, demand_prices = np.array([curves[place] for place in places], float).swapaxes(0, 1)
        widths[baa, t, :size], prices[baa, t, :size] = surplus_curves(quantities, demand_prices, in_baa[baa, t], cap)
    totals = in_baa[system.zone_baa]
    shares = np.divide(in_zone, totals, out=np.zeros_like(in_zone), where=totals > 0)
    return shares[..., np.newaxis] * widths[system.zone_baa], prices[system.zone_baa]


def diversity_factor(area_mw: Floats, baa_total_mw: Floats) -> Floats:
    """The area's requirement over the sum of its BAAs', at most 1; and 1 where the area has none."""
    known = np.isfinite(area_mw) & (baa_total_mw > 0)
    return np.minimum(np.divide(area_mw, baa_total_mw, out=np.ones_like(baa_total_mw), where=known), 1.0)
