"""Capacity awards, and the room that they and energy share (Deliverability 6.4.7, 6.4.12; DAME-BRQ-04290)."""

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats
from solvers.market.case import ANCILLARY_SERVICES, DOWNWARD, REGULATION, UPWARD, Offer
from solvers.market.families.commitment import transitioning
from solvers.market.families.energy_bids import bounded_in_sum
from solvers.market.families.start_stop_limits import limit_output
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear

_NO_OFFER = Offer(0.0)
_LEAST_SERVICE_COST = 1e-5


def capacity_awards(f: Formulation) -> None:
    """An award has an online part and, for a unit that can start in time, an offline part. For each product:

        0 <= online award <= the MW bid
        offline award <= min(MW bid, UEL, output that a start reaches in time) x startable     <product>_offline
        online + offline award >= an earlier market's award                                    <product>_held
        IRU <= MW bid x (1 - changing configuration), and IRD likewise                         <product>_transition

    `startable` is 1 when the unit is offline and has served its minimum down time.
    """
    case = f.case
    offered = {product for unit in case.units for product in unit.offers} - {"rcu", "rcd"}
    bought = {need.product: need.bought_in(case.system)[case.unit_baa] for need in case.uncertainty.values()}
    for product in (product for product in (*UPWARD, *DOWNWARD) if product in offered):
        offers = [unit.offers.get(product, _NO_OFFER) for unit in case.units]
        mw, prices = f.stack(offer.mw for offer in offers), f.stack(offer.price for offer in offers)
        mw *= bought.get(product, True)
        # A free service would otherwise be awarded beyond its requirement, to no purpose.
        costs = np.maximum(prices, _LEAST_SERVICE_COST) if product in ANCILLARY_SERVICES else prices
        f.online_awards[product] = f.program.variables(
            0.0, mw * _may_be_one(f.online), costs, name=product, labels=f.names
        )
        offline_mw = np.minimum(mw, _offline_reach(f, product)) * _may_be_one(f.startable)
        if offline_mw.any():  # DAME-BRQ-04260
            offline_mw = np.minimum(offline_mw, _offline_room(f))
            f.offline_awards[product] = offline = f.program.variables(
                0.0, offline_mw, costs, name=f"offline_{product}", labels=f.names
            )
            f.constrain(
                f"{product}_offline", f.names, offline - f.startable * offline_mw, upper=0.0, where=offline_mw > 0
            )
        held = f.stack(offer.held_mw for offer in offers)
        f.held_shortfalls[product] = short = f.program.slack(
            f"{product}_held_short", f.names, np.where(held > 0, np.inf, 0.0), case.rules.held_award
        )
        f.constrain(f"{product}_held", f.names, f.award(product), held, where=held > 0, slack=short)
        f.costs[product] = f.award(product) * prices
        if product in {"iru", "ird"}:  # DAME-BRQ-04260: none while a multi-stage generator changes configuration.
            f.constrain(f"{product}_transition", f.names, f.award(product) + transitioning(f) * mw, upper=mw)
            if (under_way := f.transitions_under_way) is not None:
                awarded = f.award(product) + under_way * mw
                f.constrain(f"{product}_transition_time", f.names, awarded, upper=mw, where=under_way.varies)


def _offline_reach(f: Formulation, product: str) -> Floats:
    """By unit: the output that it reaches from offline within the product's response time."""
    return column(unit.offers.get(product, _NO_OFFER).offline_mw for unit in f.case.units)


def _offline_room(f: Formulation) -> Floats:
    """The top of the energy bid, within any derate. It is zero during an outage."""
    return np.maximum(f.over_modes(np.maximum, f.curves[0][..., -1]), 0.0)


def _may_be_one(expression: Linear) -> Bools:
    return expression.varies | (expression.constant > 0.5)


def capacity_limits(f: Formulation) -> None:
    """Energy and online awards fit the operating limits and, apart from regulation, the energy bid:

        EN + RU + SR + NR + IRU + FRU <= UOL u      capacity_up
        EN - RD - IRD - FRD           >= LOL u      capacity_down
        EN + SR + NR + IRU + FRU      <= UEL u      economic_up
        EN - IRD - FRD                >= LEL u      economic_down

    A row that another implies is left out. In RUC, REN takes the place of EN.
    """
    for direction, limits in ((Direction.UP, f.upper), (Direction.DOWN, f.lower)):
        sign, word = direction.sign, direction.value
        operating, economic = f.by_unit(f.on * limits), f.economic_limits[direction]
        regulation = f.online_total(direction, dict.fromkeys(REGULATION, 1.0))
        reserves = f.online_total(direction, {p: 1.0 for p in f.online_awards if p not in REGULATION})
        regulates, reserved = regulation.varies, reserves.varies
        bid_falls_short = ~operating.equals(economic)
        # The rows of a start-up or shut-down limit say all that this one would.
        implied = limit_output(f) if direction is Direction.UP else np.zeros_like(regulates)
        f.constrain(
            f"capacity_{word}",
            f.names,
            (f.energy - operating) * sign + regulation + reserves,
            upper=0.0,
            where=regulates & ~implied,
        )
        # In RUC no bid segments hold energy within its limits, so this row is always needed there.
        needed = reserved | (f.schedule is not f.energy)
        if direction is Direction.UP:
            needed |= bounded_in_sum(f)
        needed &= bid_falls_short | ~(regulates | implied)
        f.constrain(f"economic_{word}", f.names, (f.energy - economic) * sign + reserves, upper=0.0, where=needed)
    if len(f.offline_awards) > 1:
        _offline_limits(f)


def _offline_limits(f: Formulation) -> None:
    """One start must deliver all of a unit's offline awards (Deliverability 6.4.12, 6.4.13).

    NR + IRU + FRU <= min(UEL, output that a start reaches in the longest of their times)     capacity_offline
    NR / 2 + FRU   <= output that a start reaches in five minutes                             ramp_offline
    """
    offline = f.offline_awards
    reach = np.max([_offline_reach(f, product) for product in offline], axis=0)
    f.constrain(
        "capacity_offline", f.names, sum(offline.values(), f.zeros()), upper=np.minimum(_offline_room(f), reach)
    )
    if "fru" in offline and "non_spin" in offline:
        held = f.stack(unit.offers.get("non_spin", _NO_OFFER).held_mw for unit in f.case.units)
        five_minutes = np.maximum(_offline_reach(f, "fru"), held / 2)  # An earlier award is never cut to make room.
        shared = offline["non_spin"] * 0.5 + offline["fru"]
        f.constrain("ramp_offline", f.names, shared, upper=five_minutes, where=offline["fru"].varies)
