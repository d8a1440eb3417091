"""Small market cases with AC data."""

from dataclasses import replace

import numpy as np

from solvers.market.case import PowerFlowRules
from solvers.network.ac import AcData
from tests.support.random_cases import random_case

EXACT = PowerFlowRules(tolerance=1e-7, loss_factor_tolerance=1e-7, most_rounds=30)


def with_ac(case, *, held=(0,), load_mvar=None, resources=None, charging=0.0, rules=EXACT):
    """The buses `held` keep 1 p.u. without limit. `resources` have (bus, Mvar) of range each way, while online.

    The typical load is the first interval's demand, or else 1 MW at the reference. `load_mvar` is by bus, at that load.
    """
    grid, resources = case.system.grid, resources or {}
    buses, branches = np.arange(len(grid.buses)), np.ones(len(grid.branches))
    room = np.where(np.isin(buses, held), 1e6, 0.0)
    data = AcData(
        charging_pu=charging * branches,
        tap_ratio=branches,
        load_mw=case.demand_mw[:, 0] if case.demand_mw.any() else grid.reference,
        load_mvar=np.array([(load_mvar or {}).get(bus, 0.0) for bus in buses.tolist()], float),
        shunt_mvar=0.0 * buses,
        setpoint_pu=1.0 * np.isin(buses, [*held, *(bus for bus, _ in resources.values())]),
        lower_mvar=-room,
        upper_mvar=room,
        resource_mvar={name: (-mvar, mvar) for name, (_, mvar) in resources.items()},
    )
    return replace(case, system=replace(case.system, ac=data), rules=replace(case.rules, losses=True, power_flow=rules))


def random_ac_case(seed, rules=None, **options):
    """`random_case`, with resistances, charging, reactive load and reactive limits. Some BAAs' demand includes losses."""
    base, rng = random_case(seed, **options), np.random.default_rng([seed, 1])
    grid = replace(base.system.grid, resistance=base.system.grid.reactance * rng.uniform(0.05, 0.25, 6))
    base = replace(base, system=replace(base.system, grid=grid), demand_includes_losses=rng.random((3, 1)) < 0.5)
    return with_ac(
        base,
        held=(0, 3),
        load_mvar=dict(enumerate(base.demand_mw[:, 0] * rng.uniform(0.05, 0.3, 5))),
        resources={f"G{bus}": (bus, rng.uniform(10, 60)) for bus in (1, 2, 4)},
        charging=0.02,
        rules=rules or PowerFlowRules(),
    )
