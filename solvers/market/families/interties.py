"""Intertie scheduling limits (Deliverability 6.4.10; DAME-BRQ-04320, 05130)."""

from functools import partial
from typing import Any

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats, Ints
from solvers.market.case import PRODUCTS, Case
from solvers.market.formulation import Formulation, column
from solvers.market.prices import PriceSheet
from solvers.market.program import Block

SIDES = {Direction.UP: "import", Direction.DOWN: "export"}


def unit_ties(case: Case) -> Ints:
    """Each unit's intertie; -1 for none."""
    return np.array([-1 if unit.intertie is None else unit.intertie for unit in case.units], int)


def inward_transfers(case: Case) -> Floats:
    """The import at each tie (rows) per MW on each transfer (columns)."""
    ties = case.system.interties
    inward = np.zeros((len(ties), len(case.transfers)))
    for position, path in enumerate(case.transfers):
        if path.intertie is not None:
            inward[path.intertie, position] = 1 if path.to_baa == case.system.bus_baa[ties[path.intertie].bus] else -1
    return inward


def intertie_limits(f: Formulation) -> None:
    """At each tie, with net import = Σ EN of its resources + the transfers that come in over it:

        net import                                   <= import limit      intertie_import
        net import + Σ upward awards + held capacity <= import limit      intertie_import_deployed
        Σ upward awards                              <= import limit      intertie_import_awards

    The export rows mirror these, with net export and downward awards. So imports and exports of energy net against each
    other, but counterflow never lets the awards alone exceed the limit. Held capacity is what `diversity_benefit` holds
    on the tie's transfers. RUC has only the last two rows, and its `intertie_import` is the second.
    """
    ties = f.case.system.interties
    if not ties:
        return
    names, penalty = [tie.name for tie in ties], f.case.rules.transmission
    tie_of, inward = unit_ties(f.case), inward_transfers(f.case)
    energy = f.schedule.grouped(tie_of, len(ties)) + f.transfers["base"].weighted(inward)
    for direction, word in SIDES.items():
        name = f"intertie_{word}"
        limits = f.case.intertie_limits.get(word, column(getattr(tie, f"{word}_limit_mw") for tie in ties))
        scheduled = energy * direction.sign
        awards = sum((f.award(product) for product in PRODUCTS[direction]), f.zeros()).grouped(tie_of, len(ties))
        reserved = awards
        for way, sign in (("forward", 1), ("reverse", -1)) if f.held_transfers else ():
            reserved += f.held_transfers[way].weighted(inward == sign * direction.sign)
        # The rows are one limit, so it gives way once for all of them.
        slack = -f.program.slack(f"{name}_over", names, np.full(energy.shape, np.inf), penalty)
        shared: dict[str, Any] = {"upper": limits, "slack": slack, "published": True}
        if f.scheduled_awards:  # RUC has one scenario.
            with_energy = [f.constrain(name, names, scheduled + reserved, **shared)]
        else:
            with_energy = [
                f.constrain(name, names, scheduled, **shared),
                f.constrain(
                    f"{name}_deployed", names, scheduled + reserved, where=reserved.varies, yields=True, **shared
                ),
            ]
        with_awards = [with_energy[-1], f.constrain(f"{name}_awards", names, awards, yields=True, **shared)]
        f.priced(partial(_congestion, direction, with_energy, with_awards))


def _congestion(direction: Direction, with_energy: list[Block], with_awards: list[Block], sheet: PriceSheet) -> None:
    """A MW pays for the room that it takes in each row that counts it. An import makes room for exports."""
    sheet.add_at_interties("energy", direction.sign * np.sum([sheet.dual(rows) for rows in with_energy], axis=0))
    for product in PRODUCTS[direction]:
        sheet.add_at_interties(product, np.sum([sheet.dual(rows) for rows in with_awards], axis=0))
