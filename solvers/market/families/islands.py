"""Each AC island balances by itself, with what its DC lines bring. The main island's balance follows from the rest."""

import numpy as np

from solvers.arrays import Floats
from solvers.market.corrections import LossPoint
from solvers.market.families.balance import injected, losses, losses_added
from solvers.market.formulation import Formulation
from solvers.market.prices import PriceSheet
from solvers.market.program import Block


def island_balance(f: Formulation) -> None:
    """In each AC island but the main one:

        Σ EN + DC inflow - losses = demand          island_base
        Σ awards + surplus = requirement            island_up, island_down

    DC lines keep their schedules in the deployment scenarios, so no award reaches another island.
    """
    case, system, grid = f.case, f.case.system, f.case.system.grid
    names, inside, groups = grid.island_names[1:], grid.in_island[1:], grid.island - 1
    if not names:
        return
    f.island_losses = losses(f, groups, len(names))
    imbalance = f.imbalance.grouped(np.array([piece.island - 1 for piece in system.pieces]), len(names))
    net = injected(f, np.ones_like(case.demand_mw), groups, len(names)) - f.island_losses + imbalance
    balanced = (inside & ~np.isin(system.bus_baa, case.unbalanced)).any(axis=1, keepdims=True)
    base = f.constrain("island_base", names, net, 0.0, 0.0, where=balanced, yields=True, published=True)
    deployed = {}

    unit_shares = (inside @ system.placement)[:, case.unit_location]
    for direction, need in case.uncertainty.items():
        if need.deployed.any():
            in_zone = system.bus_zone == np.arange(len(system.zones))[:, np.newaxis]
            islands, zones = np.nonzero(inside @ in_zone.T)
            part, whole = (inside[islands] & in_zone[zones]) @ need.distributed_mw, in_zone[zones] @ need.distributed_mw
            shares = np.divide(part, whole, out=np.zeros_like(part), where=whole > 0)
            covered = f.award(need.product).weighted(unit_shares)
            covered += (f.surplus[direction][zones] * shares).grouped(islands, len(names))
            needed = inside @ need.distributed_mw
            deployed[need.product] = f.constrain(
                f"island_{direction.value}",
                names,
                covered,
                needed,
                needed,
                where=need.deployed,
                yields=True,
                published=True,
            )

    @f.on_new_loss_point
    def follow_losses(before: LossPoint, now: LossPoint) -> None:
        added = losses_added(f, before, now, groups, len(names))
        f.island_losses = added + (f.island_losses or 0.0)
        f.program.revise(base, -added)

    @f.priced
    def island_prices(sheet: PriceSheet) -> None:
        """What a MW is worth in an island beyond its BAA's price counts as congestion, and bears losses too."""

        def by_bus(rows: Block) -> Floats:
            return np.vstack([np.zeros(case.intervals), sheet.dual(rows)])[grid.island]

        for product, mw in sheet.balanced.items():
            sheet.add_congestion(product, mw * by_bus(base))
            if f.loss_point:
                sheet.add_loss(product, -mw * by_bus(base) * f.loss_point.marginal)
        for product, rows in deployed.items():
            sheet.add_congestion(product, by_bus(rows))
