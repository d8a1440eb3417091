"""Cases whose BAAs form an area, with a diversity benefit or a requirement beyond theirs."""

from dataclasses import replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.market.case import Area
from solvers.network.system import sum_by


def in_an_area(base, product, benefit=0.0, excess=0.0, surplus_price=None):
    """`benefit` is by BAA, or by BAA and interval. With no surplus price neither goes unbought short of the penalty."""
    network, direction = base.system, Direction.UP if product.endswith("u") else Direction.DOWN
    need = base.uncertainty[direction]
    in_zone = sum_by(network.bus_zone, len(network.zones), need.distributed_mw)
    in_baa = sum_by(network.zone_baa, len(network.baas), in_zone)
    benefit = np.reshape(benefit, (len(network.baas) if np.ndim(benefit) else 1, -1)) + 0 * in_baa
    excess = excess + np.zeros(base.intervals)
    widths = np.vstack([benefit, excess])[..., None] * (surplus_price is not None)
    area = Area(in_zone / np.maximum(in_baa[network.zone_baa], 1e-9), excess, widths, 0 * widths + (surplus_price or 0))
    return replace(
        base,
        uncertainty=base.uncertainty | {direction: replace(need, area=area)},
        benefit_mw=base.benefit_mw | {direction: benefit},
    )
