"""How much of a run's ramp awards could not be delivered."""

from dataclasses import replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.market import markets
from solvers.market.case import PHYSICAL, Case, Mode, Offer, Penalty, Rules, Unit
from solvers.market.clearing import Start, clear
from solvers.market.horizon import at
from solvers.market.solution import Dispatch
from solvers.network.system import sum_by

_FAR_MW, _NEVER = 1e5, 1e6


def stranded_mw(case: Case, dispatch: Dispatch, direction: Direction, interval: int = 0) -> float:
    """The least of an interval's awards that must stay undeployed, with its energy schedules held."""
    need, system, then = case.uncertainty[direction], case.system, np.array([interval])
    awards = np.maximum(dispatch.awards.get(need.product, 0 * dispatch.energy_mw)[:, interval], 0.0)
    if need.deployment_factor == 1 or not awards.any():  # The run enforced it, and the audit checks that.
        return 0.0
    units = tuple(
        Unit(
            unit.name,
            unit.location,
            (Mode(-_FAR_MW, _FAR_MW, np.array([-_FAR_MW, mw, _FAR_MW]), np.array([-_NEVER, _NEVER])),),
            offers={need.product: Offer(award)},
        )
        for unit, mw, award in zip(case.units, dispatch.energy_mw[:, interval], awards, strict=True)
    )
    in_zone = sum_by(system.bus_zone, len(system.zones), need.distributed_mw[:, then])
    bought = np.maximum(in_zone - dispatch.surplus_mw[need.product][:, then], 0.0)
    distributed = need.distributed_mw[:, then] * (bought / np.maximum(in_zone, 1e-12))[system.bus_zone]
    deployed = replace(
        need,
        distributed_mw=distributed,
        surplus_mw=bought[..., None],
        surplus_prices=np.ones((*bought.shape, 1)),
        pooled=need.pooled[:, then],
        deployment_factor=1.0,
    )
    lines = tuple(
        replace(line, lower_mw=mw, upper_mw=mw)
        for line, mw in zip(system.dc_lines, dispatch.dc_flows_mw[:, interval], strict=True)
    )
    transfers = tuple(
        replace(path, lower_mw=at(path.lower_mw, then), upper_mw=at(path.upper_mw, then), base_mw=mw, intertie=None)
        for path, mw in zip(case.transfers, dispatch.transfers_mw["base"][:, interval], strict=True)
    )
    # Losses are left to the balance's slack, which here costs nothing.
    rules = Rules(case.rules.minutes, Penalty(0.0, 0.0), replace(PHYSICAL, pricing=PHYSICAL.scheduling), PHYSICAL)
    held = Case(
        replace(system, dc_lines=lines),
        rules,
        units,
        case.demand_mw[:, then],
        transfers=transfers,
        uncertainty={direction: deployed},
        flow_limit_changes=None if case.flow_limit_changes is None else case.flow_limit_changes[:, then],
    )
    # With AC flows, deployment is added to the base scenario's through the shift factors.
    base = dispatch.corrections.get("base")
    start = Start(corrections=dict.fromkeys(("base", direction.value), base.at(then)) if base else {})
    return max(float(clear(held, markets.RTD, start).dispatch.surplus_mw[need.product].sum()), 0.0)
