"""Each BAA's power balance, with transfers and losses (Deliverability 6.4.4, 6.4.5; DAME-BRQ-05070)."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.market.case import PHYSICAL
from solvers.market.corrections import LossPoint
from solvers.market.families.transfers import SPARE_MW, TRANSFER_NOISE, net_exports, transfer_schedules
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear
from solvers.market.prices import PriceSheet
from solvers.network.system import sum_by


def dc_ends(f: Formulation) -> Floats:
    """MW injected at each bus (rows) per MW on each DC line (columns)."""
    ends = np.zeros((len(f.case.system.grid.buses), len(f.case.system.dc_lines)))
    for position, line in enumerate(f.case.system.dc_lines):
        ends[line.from_bus, position], ends[line.to_bus, position] = -1.0, 1.0 - line.loss_share
    return ends


def dc_lines(f: Formulation) -> None:
    """lower limit <= flow <= upper limit, on each DC line. A line with a cost curve pays it on its flow."""
    lines = f.case.system.dc_lines
    lower, upper = f.stack(line.lower_mw for line in lines), f.stack(line.upper_mw for line in lines)
    names = [line.name for line in lines]
    f.dc_flows = f.program.variables(lower - SPARE_MW, upper + SPARE_MW, name="dc_flow", labels=names)
    f.constrain("dc_line", names, f.dc_flows, lower, upper, published=True)
    for row, line in enumerate(lines):
        if line.breaks is not None and line.prices is not None:
            # The end segments reach past the limits too, so that only the row above binds.
            ends = np.r_[line.breaks[0] - SPARE_MW, line.breaks[1:-1], line.breaks[-1] + SPARE_MW]
            taken = f.program.variables(
                0.0,
                np.diff(ends) * np.ones((1, f.case.intervals, 1)),
                line.prices,
                name="dc_segment",
                labels=[line.name],
            )
            f.program.offset -= SPARE_MW * line.prices[0] * f.case.intervals
            f.constrain(f"dc_cost_{row}", [line.name], f.dc_flows[[row]] - taken.sum_last(), ends[0], ends[0])


def injected(f: Formulation, weights: Floats, groups: Ints, count: int) -> Linear:
    """Σ weight x net injection over the buses of each group. `weights` is by bus and interval; group -1 is none."""
    system, case = f.case.system, f.case
    total = Linear.of(-sum_by(groups, count + 1, weights * case.demand_mw)[:count])
    at_buses = system.placement[:, case.unit_location].tocoo()
    # An aggregate's buses mostly lie in one group, so they are added up first.
    pairs, pair = np.unique(np.c_[groups[at_buses.row], at_buses.col], axis=0, return_inverse=True)
    factors = sum_by(pair.ravel(), len(pairs), at_buses.data[:, np.newaxis] * weights[at_buses.row])
    total += (f.energy[pairs[:, 1]] * factors).grouped(pairs[:, 0], count)
    ends = dc_ends(f)
    buses, lines = np.nonzero(ends)
    return total + (f.dc_flows[lines] * (ends[buses, lines, np.newaxis] * weights[buses])).grouped(groups[buses], count)


def losses(f: Formulation, groups: Ints, count: int) -> Linear:
    """The AC losses that each group of buses must supply, linearised around the loss point:

        losses = Σ marginal loss x (injection - injection at the loss point) + losses at the loss point

    The last term is left out where the demand is a forecast, which includes it already. A branch's losses belong to its
    two ends, half each.
    """
    if (point := f.loss_point) is None:
        return f.zeros(count)
    return injected(f, point.marginal, groups, count) + sum_by(groups, count + 1, _fixed_losses(f, point))[:count]


def _fixed_losses(f: Formulation, point: LossPoint) -> Floats:
    """By bus: the constant term of `losses`, which does not depend on the injection."""
    system, grid = f.case.system, f.case.system.grid
    at_buses = sum(sum_by(end, len(grid.buses), point.branch_losses_mw / 2) for end in (grid.from_bus, grid.to_bus))
    included = np.broadcast_to(f.case.demand_includes_losses, (len(system.baas), f.case.intervals))[system.bus_baa]
    return np.asarray(at_buses * ~included - point.marginal * point.injections_mw + point.adjustment_mw)


def losses_by_bus(f: Formulation, point: LossPoint, injections_mw: Floats) -> Floats:
    """The losses that each bus would have to supply at these injections, when linearised around `point`."""
    return _fixed_losses(f, point) + point.marginal * injections_mw


def losses_added(f: Formulation, before: LossPoint, now: LossPoint, groups: Ints, count: int) -> Linear:
    """What a move of the loss point adds to `losses`."""
    fixed = sum_by(groups, count + 1, _fixed_losses(f, now) - _fixed_losses(f, before))[:count]
    change = now.marginal - before.marginal
    return injected(f, change, groups, count) + fixed if change.any() else Linear.of(fixed)


def power_balance(f: Formulation) -> None:
    """For each BAA, with D its price-taking demand:

        Σ EN - losses - net export = D                             balance
        least net export <= net export <= greatest net export      net_transfer

    The second holds only for a BAA that has failed a sufficiency test or is in contingency. The first one's dual is λ.
    """
    case, system = f.case, f.case.system
    count, lines, pieces = len(system.baas), system.dc_lines, system.pieces
    receivers = system.bus_baa[[line.to_bus for line in lines]]
    dc_losses = (f.dc_flows * column(line.loss_share for line in lines)).grouped(receivers, count)
    f.losses = losses(f, system.bus_baa, count) + dc_losses

    # A BAA in several islands can be short in each, and the island's own balance must know which.
    balanced = ~np.isin(np.arange(count), case.unbalanced)[:, np.newaxis]
    piece_baa, names = np.array([piece.baa for piece in pieces]), [piece.name for piece in pieces]
    room = np.where(balanced[piece_baa], np.inf, 0.0) + np.zeros(case.intervals)
    short, over = (f.program.slack(f"balance_{side}", names, room, case.rules.balance) for side in ("short", "over"))
    f.imbalance = short - over

    supply = f.by_baa(f.energy) - f.losses - transfer_schedules(f, "base") + f.imbalance.grouped(piece_baa, count)
    demand = sum_by(system.bus_baa, count, case.demand_mw)
    rows = f.constrain("balance", system.baas, supply, demand, demand, where=balanced, published=True)
    if case.net_transfer_limits:  # FRPDY-BRQ080, 081 and 108. These outrank the balance: a BAA may not lean on others.
        limits = case.net_transfer_limits
        f.constrain(
            "net_transfer", system.baas, net_exports(f), *limits, penalty=PHYSICAL, published=True, noise=TRANSFER_NOISE
        )

    @f.on_new_loss_point
    def follow_losses(before: LossPoint, now: LossPoint) -> None:
        added = losses_added(f, before, now, system.bus_baa, count)
        f.losses += added
        f.program.revise(rows, -added)

    @f.priced
    def energy_and_loss_components(sheet: PriceSheet) -> None:
        """λ, and -λ x the bus's marginal loss."""
        for product, mw in sheet.balanced.items():
            sheet.add_energy(product, mw * sheet.dual(rows))
            if f.loss_point:
                sheet.add_loss(product, -mw * sheet.dual(rows)[system.bus_baa] * f.loss_point.marginal)
