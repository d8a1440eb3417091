"""RUC's reliability energy: REN = EN + RCU - RCD, with the IFM's EN held (DAME-BRQ-05001, 05010, 05050)."""

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.market.case import Offer, Penalty
from solvers.market.formulation import Formulation
from solvers.market.linear import Linear

_NO_OFFER = Offer(0.0)


def reliability_bids(f: Formulation) -> None:
    """With EN the IFM's schedule, which is a constant here:

        REN = EN + RCU + proxy RCU - RCD
        0 <= RCU <= the MW bid, and RCD likewise
        RCU <= the MW bid x u, for a unit with no IFM schedule      rcu_online

    Proxy RCU is an export's schedule that RUC may count on curtailing, at a penalty. REN then takes the place of EN in
    the balance, flow, capacity and ramp rows.
    """
    units = f.case.units
    f.schedule = Linear.of(f.stack(0.0 if unit.schedule_mw is None else unit.schedule_mw for unit in units))
    for product in ("rcu", "rcd"):
        offers = [unit.offers.get(product, _NO_OFFER) for unit in units]
        prices = f.stack(offer.price for offer in offers)
        offered = f.stack(offer.mw for offer in offers)  # DAME-BRQ-05080
        award = f.program.variables(0.0, offered, prices, name=product, labels=f.names)
        f.scheduled_awards[product], f.costs[product] = award, award * prices

    # A unit that RUC starts has nothing but RCU. Saying so changes no solution, and tightens the relaxation.
    offered = f.stack(unit.offers.get("rcu", _NO_OFFER).mw for unit in units)
    may_start = f.online.varies & (f.schedule.constant == 0) & (offered < f.over_modes(np.maximum, f.upper))
    f.constrain("rcu_online", f.names, f.scheduled_awards["rcu"] - f.online * offered, upper=0.0, where=may_start)

    # DAME-BRQ-05002. As a slack it is held in the pricing run, where it is worth the RCU cap.
    penalties = [unit.proxy.penalty if unit.proxy else Penalty(0.0, 0.0) for unit in units]
    f.scheduled_awards["rcu"] += f.program.slack(
        "proxy_rcu",
        f.names,
        f.stack(unit.proxy.mw if unit.proxy else 0.0 for unit in units),
        Penalty(f.stack(p.scheduling for p in penalties), f.stack(p.pricing for p in penalties)),
    )
    f.energy = f.schedule + f.scheduled_awards["rcu"] - f.scheduled_awards["rcd"]

    # DAME-BRQ-05090. A self-schedule that the IFM cut stays cut.
    breaks, _ = f.curves
    scheduled = f.schedule.constant[f.mode_unit]
    in_range = (scheduled >= f.lower - 1e-6) & (scheduled <= f.upper + 1e-6)
    for direction, end, widen in ((Direction.UP, -1, np.maximum), (Direction.DOWN, 0, np.minimum)):
        limit = np.where(in_range, widen(breaks[..., end], scheduled), breaks[..., end])
        f.economic_limits[direction] = f.by_unit(f.on * limit)
    f.mode_energy = Linear.of(np.where(in_range, scheduled, 0.0))
    f.generation = Linear.of(np.maximum(f.schedule.constant, 0.0))
