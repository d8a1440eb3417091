"""Transfers between BAAs, in the base and deployment scenarios (Deliverability 6.4.5, 6.4.11.3)."""

import numpy as np

from solvers.market.case import Flags
from solvers.market.formulation import Formulation
from solvers.market.linear import Linear

SPARE_MW = 1.0  # A variable may pass its limit by this, so that the limit is a named row, with a dual.
UNLIMITED_MW = 1e6  # The limit of a transfer that has none.
TRANSFER_NOISE = 1e-3  # $/MWh. A transfer's dual this small is only the cost that stops transfers circling.


def transfer_schedules(f: Formulation, scenario: str, active: Flags = True) -> Linear:
    """Make a scenario's transfers, with lower limit <= T <= upper limit, and return each BAA's net export.

    In the base scenario a tiny cost stops transfers from circling. In intervals where a deployment scenario is not
    `active`, its transfers are the base scenario's.
    """
    paths, is_base = f.case.transfers, scenario == "base"
    lower, upper = f.stack(path.lower_mw for path in paths), f.stack(path.upper_mw for path in paths)
    names = [path.name for path in paths]
    if is_base:
        for row, path in enumerate(paths):
            if path.base_mw is not None:
                lower[row] = upper[row] = path.base_mw
        cost = f.case.rules.transfer_cost * (upper > lower)
        forward, backward = (
            f.program.variables(0.0, np.maximum(end, 0.0) + SPARE_MW, cost, name=f"transfer_{way}", labels=names)
            for way, end in (("forward", upper), ("backward", -lower))
        )
        schedules = forward - backward
    else:
        schedules = f.program.variables(
            (lower - SPARE_MW) * active, (upper + SPARE_MW) * active, name=f"transfer_{scenario}_mw", labels=names
        )
        schedules += f.transfers["base"] * np.logical_not(active)
    f.constrain(
        f"transfer_{scenario}",
        names,
        schedules,
        lower,
        upper,
        where=active,
        yields=not is_base,
        published=True,
        noise=TRANSFER_NOISE,
    )
    f.transfers[scenario] = schedules
    return net_exports(f, scenario)


def net_exports(f: Formulation, scenario: str = "base") -> Linear:
    paths, count = f.case.transfers, len(f.case.system.baas)
    sent, received = (np.array([getattr(path, end) for path in paths], int) for end in ("from_baa", "to_baa"))
    return f.transfers[scenario].grouped(sent, count) - f.transfers[scenario].grouped(received, count)
