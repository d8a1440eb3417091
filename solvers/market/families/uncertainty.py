"""Buying imbalance reserves or flexible ramp against a demand curve.

Deliverability 6.4.8 and 6.4.11.3; DAME-BRQ-04131, 04135 and 04280.
"""

import numpy as np

from solvers.market.families.balance import net_exports, transfer_schedules
from solvers.market.formulation import Formulation
from solvers.network.system import sum_by


def uncertainty_procurement(f: Formulation) -> None:
    system = f.case.system
    baas, zones = len(system.baas), len(system.zones)
    for direction, need in f.case.uncertainty.items():
        product = need.product
        in_zone = sum_by(system.bus_zone, zones, need.distributed_mw)
        uncovered = in_zone - need.surplus_mw.sum(axis=-1)
        surplus = f.program.variables(0.0, need.surplus_mw, need.surplus_prices).sum_last()
        uncovered = np.where(uncovered > 1e-9, uncovered, 0.0)
        surplus += f.program.slack(f"{product}_short", system.zones, uncovered, need.penalty)
        # Where nothing is bought all of the above are at their bounds, and any price past the dearest would clear.
        top = need.surplus_prices.max(axis=-1, where=need.surplus_mw > 0, initial=0.0)
        surplus += f.program.ceiling(np.maximum(top, (uncovered > 0) * need.penalty.pricing), in_zone > 0)
        f.surplus[direction] = surplus

        excess = (
            f.by_baa(f.award(product)) + surplus.grouped(system.zone_baa, baas) - sum_by(system.zone_baa, baas, in_zone)
        )
        if not need.pooled.any():
            f.constrain(f"{product}_requirement", system.baas, excess, 0.0, 0.0)
        elif need.deployment_factor is None:
            f.constrain(f"{product}_requirement", system.baas, excess, 0.0, 0.0, where=~need.pooled)
            f.constrain(
                f"{product}_group", ["PASS_GROUP"], (excess * need.pooled).weighted(np.ones((1, baas))), 0.0, 0.0
            )
        else:
            # A pooled BAA's excess leaves it as a transfer. These rows add up to the group's constraint.
            active = need.required
            sent = (transfer_schedules(f, direction.value, active) - net_exports(f)) * direction.sign
            f.constrain(f"{product}_requirement", system.baas, excess - sent * need.pooled, 0.0, 0.0, where=active)
            f.constrain(f"{product}_net_transfer_held", system.baas, sent, 0.0, 0.0, where=~need.pooled & active)
