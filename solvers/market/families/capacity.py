"""Capacity awards, and the room that they and energy share (Deliverability 6.4.7, 6.4.12; DAME-BRQ-04290)."""

import numpy as np

from flexramp.terms import Direction
from solvers.arrays import Bools
from solvers.market.case import ANCILLARY_SERVICES, DOWNWARD, UPWARD, Offer
from solvers.market.families.commitment import transitioning
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear

_NO_OFFER = Offer(0.0)
_LEAST_SERVICE_COST = 1e-5
_REGULATION = ("reg_up", "reg_down")


def capacity_awards(f: Formulation) -> None:
    """An online part for every product, and an offline part for units that start in time."""
    offered = {product for unit in f.case.units for product in unit.offers} - {"rcu", "rcd"}
    for product in (product for product in (*UPWARD, *DOWNWARD) if product in offered):
        offers = [unit.offers.get(product, _NO_OFFER) for unit in f.case.units]
        mw, prices = f.stack(offer.mw for offer in offers), f.stack(offer.price for offer in offers)
        # A free service would otherwise be awarded beyond its requirement, to no purpose.
        costs = np.maximum(prices, _LEAST_SERVICE_COST) if product in ANCILLARY_SERVICES else prices
        f.online_awards[product] = f.program.variables(0.0, mw * _may_be_one(f.online), costs)
        offline_mw = np.minimum(mw, column(offer.offline_mw for offer in offers)) * _may_be_one(f.startable)
        if offline_mw.any():  # DAME-BRQ-04260
            f.offline_awards[product] = offline = f.program.variables(0.0, offline_mw, costs)
            f.constrain(
                f"{product}_offline", f.names, offline - f.startable * offline_mw, upper=0.0, where=offline_mw > 0
            )
        held = f.stack(offer.held_mw for offer in offers)
        f.constrain(f"{product}_held", f.names, f.award(product), held, where=held > 0, penalty=f.case.rules.held_award)
        f.costs[product] = f.award(product) * prices
        if product in {"iru", "ird"}:  # DAME-BRQ-04260: none while a multi-stage generator changes configuration.
            f.constrain(f"{product}_transition", f.names, f.award(product) + transitioning(f) * mw, upper=mw)


def _may_be_one(expression: Linear) -> Bools:
    return expression.varies | (expression.constant > 0.5)


def capacity_limits(f: Formulation) -> None:
    """Everything fits within the operating limits, and all but regulation within the energy bid."""
    for direction, limits in ((Direction.UP, f.upper), (Direction.DOWN, f.lower)):
        sign, word = direction.sign, direction.value
        operating, economic = f.by_unit(f.on * limits), f.economic_limits[direction]
        regulation = f.online_total(direction, dict.fromkeys(_REGULATION, 1.0))
        reserves = f.online_total(direction, {p: 1.0 for p in f.online_awards if p not in _REGULATION})
        regulates, reserved = regulation.varies, reserves.varies
        bid_falls_short = ~operating.equals(economic)
        f.constrain(
            f"capacity_{word}",
            f.names,
            (f.energy - operating) * sign + regulation + reserves,
            upper=0.0,
            where=regulates,
        )
        # In RUC no bid segments hold energy within its limits, so this row is always needed there.
        needed = (reserved | (f.schedule is not f.energy)) & (bid_falls_short | ~regulates)
        f.constrain(f"economic_{word}", f.names, (f.energy - economic) * sign + reserves, upper=0.0, where=needed)
    if len(f.offline_awards) > 1:
        offline = sum(f.offline_awards.values(), f.zeros())
        f.constrain("capacity_offline", f.names, offline, upper=np.maximum(f.over_modes(np.maximum, f.upper), 0.0))
