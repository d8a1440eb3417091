"""Buying imbalance reserves or flexible ramp against a demand curve.

Deliverability 6.4.8 and 6.4.11.3; DAME-BRQ-04131, 04135 and 04280.
"""

from functools import partial

import numpy as np

from solvers.market.case import Uncertainty
from solvers.market.families.area import area_procurement
from solvers.market.families.transfers import TRANSFER_NOISE, net_exports, transfer_schedules
from solvers.market.formulation import Formulation
from solvers.market.prices import PriceSheet
from solvers.market.program import Block
from solvers.network.system import sum_by


def uncertainty_procurement(f: Formulation) -> None:
    """For IRU, IRD, FRU or FRD. A zone's surplus is the part of its requirement that goes unbought, at its curve's prices.

        Σ awards + Σ surplus = requirement + added, in each BAA       <product>_requirement

    In the day-ahead area a BAA's requirement is its share of the area's, and `diversity_benefit` decides what it adds.
    In real time the BAAs of the pass group meet theirs together. With ΔT a BAA's net export in the deployment scenario
    less that in the base one, and its sign reversed for FRD:

        Σ awards + Σ surplus - ΔT = requirement, in a BAA that passed      <product>_requirement
        ΔT = 0, in any other                                               <product>_net_transfer_held

    With no deployment scenarios the pass group has one row for all its members, `<product>_group`.
    """
    system = f.case.system
    baas, zones = len(system.baas), len(system.zones)
    for direction, need in f.case.uncertainty.items():
        product = need.product
        in_zone = sum_by(system.bus_zone, zones, need.distributed_mw)
        uncovered = in_zone - need.surplus_mw.sum(axis=-1)
        curve = need.surplus_mw, need.surplus_prices
        surplus = f.program.variables(0.0, *curve, name=f"{product}_surplus", labels=system.zones).sum_last()
        uncovered = np.where(uncovered > 1e-9, uncovered, 0.0)
        surplus += f.program.slack(f"{product}_short", system.zones, uncovered, need.penalty)
        # Where nothing is bought all of the above are at their bounds, and any price past the dearest would clear.
        top = need.surplus_prices.max(axis=-1, where=need.surplus_mw > 0, initial=0.0)
        top = np.maximum(top, (uncovered > 0) * need.penalty.pricing)
        surplus += f.program.ceiling(top, in_zone > 0, f"{product}_ceiling", system.zones)
        f.surplus[direction] = surplus

        excess = (
            f.by_baa(f.award(product)) + surplus.grouped(system.zone_baa, baas) - sum_by(system.zone_baa, baas, in_zone)
        )
        if need.area:
            area_procurement(f, product, need.area, need.penalty, excess)
            excess -= f.added[product]
            # In the deployment scenario what a BAA adds is drawn where its share is, as a negative surplus would be.
            f.surplus[direction] -= f.added[product][system.zone_baa] * need.area.zone_shares
        name, group = f"{product}_requirement", None
        if not need.pooled.any():
            own = f.constrain(name, system.baas, excess, 0.0, 0.0, published=True)
        elif need.deployment_factor is None:
            own = f.constrain(name, system.baas, excess, 0.0, 0.0, where=~need.pooled, published=True)
            together = (excess * need.pooled).weighted(np.ones((1, baas)))
            group = f.constrain(f"{product}_group", ["PASS_GROUP"], together, 0.0, 0.0, published=True)
        else:
            # A pooled BAA's excess leaves it as a transfer. These rows add up to the group's constraint.
            active = need.required
            sent = (transfer_schedules(f, direction.value, active) - net_exports(f)) * direction.sign
            own = f.constrain(name, system.baas, excess - sent * need.pooled, 0.0, 0.0, where=active, published=True)
            f.constrain(
                f"{product}_net_transfer_held",
                system.baas,
                sent,
                0.0,
                0.0,
                where=~need.pooled & active,
                published=True,
                noise=TRANSFER_NOISE,
            )
        f.priced(partial(_procurement_price, need, own, group))


def _procurement_price(need: Uncertainty, own: Block, group: Block | None, sheet: PriceSheet) -> None:
    """A BAA that buys none has no price (2018EIM-BRQ0023, 0025)."""
    sheet.add_energy(need.product, sheet.dual(own) + (need.pooled * sheet.dual(group) if group else 0.0))
    sheet.price_only_in(need.product, need.bought_in(sheet.system))
