"""Each BAA's power balance, with transfers and losses (Deliverability 6.4.4, 6.4.5; DAME-BRQ-05070)."""

import numpy as np

from solvers.arrays import Floats
from solvers.market.case import PHYSICAL
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear
from solvers.network.system import sum_by


def transfer_schedules(f: Formulation, scenario: str) -> Linear:
    """Make a scenario's transfers, and return each BAA's net export. A tiny cost stops them circling."""
    paths, cost = f.case.transfers, f.case.rules.transfer_cost if scenario == "base" else 0.0
    lower, upper = f.stack(path.lower_mw for path in paths), f.stack(path.upper_mw for path in paths)
    for row, path in enumerate(paths):
        if scenario == "base" and path.base_mw is not None:
            lower[row] = upper[row] = path.base_mw
    forward = f.program.variables(np.maximum(lower, 0.0), np.maximum(upper, 0.0), cost)
    f.transfers[scenario] = forward - f.program.variables(np.maximum(-upper, 0.0), np.maximum(-lower, 0.0), cost)
    return net_exports(f, scenario)


def net_exports(f: Formulation, scenario: str = "base") -> Linear:
    paths, count = f.case.transfers, len(f.case.system.baas)
    sent, received = (np.array([getattr(path, end) for path in paths], int) for end in ("from_baa", "to_baa"))
    return f.transfers[scenario].grouped(sent, count) - f.transfers[scenario].grouped(received, count)


def dc_ends(f: Formulation) -> Floats:
    """MW injected at each bus (rows) per MW on each DC line (columns)."""
    ends = np.zeros((len(f.case.system.grid.buses), len(f.case.system.dc_lines)))
    for position, line in enumerate(f.case.system.dc_lines):
        ends[line.from_bus, position], ends[line.to_bus, position] = -1.0, 1.0
    return ends


def unit_marginal_losses(f: Formulation) -> Floats:
    if f.loss_point is None:
        return np.zeros((len(f.names), f.case.intervals))
    return (f.case.system.placement.T @ f.loss_point.marginal)[f.case.unit_location]


def power_balance(f: Formulation) -> None:
    case, system = f.case, f.case.system
    count, every = len(system.baas), np.ones(case.intervals)
    lines = system.dc_lines
    f.dc_flows = f.program.variables(
        column(x.lower_mw for x in lines) * every, column(x.upper_mw for x in lines) * every
    )

    f.losses = f.zeros(count)
    if point := f.loss_point:
        # A BAA answers for the change in losses that its own injections cause.
        constant = sum_by(system.bus_baa, count, point.marginal * (-case.demand_mw - point.injections_mw))
        f.losses += f.by_baa(f.energy * unit_marginal_losses(f)) + constant
        f.losses += point.losses_mw * ~np.asarray(case.demand_includes_losses)
        for end, sign in (("from_bus", -1.0), ("to_bus", 1.0)):
            buses = np.array([getattr(line, end) for line in lines], int)
            f.losses += (f.dc_flows * (sign * point.marginal[buses])).grouped(system.bus_baa[buses], count)

    supply = f.by_baa(f.energy) - f.losses - transfer_schedules(f, "base")
    demand = sum_by(system.bus_baa, count, case.demand_mw)
    f.constrain("balance", system.baas, supply, demand, demand, penalty=case.rules.balance)
    if case.net_transfer_limits:  # FRPDY-BRQ080, 081 and 108. These outrank the balance: a BAA may not lean on others.
        f.constrain("net_transfer", system.baas, net_exports(f), *case.net_transfer_limits, penalty=PHYSICAL)
