"""Lost opportunity: what a resource would earn, at a run's prices, with its best other schedule.

Its commitment is given. Whether storage charges or discharges is not, nor whether a unit regulates. Prices support a run
when nobody could gain. Four things can leave a run with no such prices, and a loss that one of them explains is
no failure:

- `relaxation`: a constraint gave way, and was priced at more than it was scheduled at.
- `negative_price`: storage would gain by wasting energy, at a price far enough below its bid to charge.
- `ramp_rates`: a unit would gain only by moving to where its ramp rate is different.
- `regulating_range`: a unit would gain only by beginning or ceasing to regulate, which changes its limits.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.audit.findings import TOLERANCE, Findings
from solvers.audit.ramp import Ramps
from solvers.audit.schedules import Schedules
from solvers.market.case import PHYSICAL, Case, Penalty
from solvers.market.solution import Entry, Solution

_PRICE_TOLERANCE = 1e-4  # $/MWh, on the resource's whole range.
_PRICING_ROOM_MW = 1e-3  # More than the pricing run moves a relaxed constraint by.


class Loss(NamedTuple):
    """Over the run's whole horizon. A cause of `unexplained` fails the audit."""

    resource: str
    amount_usd: float
    cause: str


def lost_opportunity(ramps: Ramps, solution: Solution) -> list[Loss]:
    fleet, case = ramps.fleet, ramps.fleet.case
    if not np.isfinite([fleet.mw, *fleet.awards.values(), *solution.unit_prices.values()]).all():
        fleet.findings.note("lost_opportunity", "a value that is not a number", np.full(case.intervals, np.nan))
        return []
    schedules = Schedules(ramps, solution.unit_prices)
    model = schedules.model
    tolerance = TOLERANCE + _PRICE_TOLERANCE * case.hours * (fleet.high - fleet.low + fleet.offline_top).sum(axis=1)

    def gaining(values: Floats) -> Bools:
        return ~(model.gains(values) <= tolerance)  # So that a failed solve is no pass.

    # Each test is dearer than the last, and is put only to those that could still gain.
    suspects = gaining(model.best_unlimited()) & ~np.isin(case.unit_baa, case.unbalanced)
    if not suspects.any():
        return []
    schedules.add_limits(suspects)
    relaxed = model.best(suspects)
    suspects &= gaining(relaxed)
    if not suspects.any():
        return []
    nearby = model.gains(schedules.best_nearby(suspects))
    explained = tolerance + sum(_mispriced_usd(case, fleet.findings, entry) for entry in solution.dispatch.relaxations)

    losses, would_waste = [], schedules.would_waste(relaxed)
    for row in np.flatnonzero(suspects).tolist():
        unit = case.units[row]
        amount = max(nearby[row], model.gains(model.best(np.arange(suspects.size) == row, whole=True))[row])
        causes = {
            "negative_price": would_waste[row],
            "regulating_range": schedules.narrowed[row].any(),
            "ramp_rates": any(curve.several[row, 0] for curve in ramps.curves.values()),
        }
        not_convex = next((cause for cause, applies in causes.items() if applies), None)
        unsupported = nearby[row] if not_convex else amount
        if not unsupported <= explained[row]:
            fleet.findings.note("lost_opportunity", unit.name, np.where(np.arange(case.intervals) == 0, amount, 0.0))
            losses.append(Loss(unit.name, amount, "unexplained"))
        elif unsupported > tolerance[row]:
            losses.append(Loss(unit.name, amount, "relaxation"))
        elif not_convex and amount > tolerance[row]:
            losses.append(Loss(unit.name, amount, not_convex))
    return losses


def _mispriced_usd(case: Case, findings: Findings, entry: Entry) -> float:
    """The most that all resources together can lose by one relaxation.

    The schedule stays the best at a pricing penalty below the scheduling one. Above it, it may not.
    """
    penalty = findings.penalties.get(entry.constraint) or _penalty(case, entry)
    scheduling, pricing = (np.broadcast_to(x, case.intervals)[entry.interval] for x in vars(penalty).values())
    return (
        float(entry.value * max(pricing - scheduling, 0.0) + _PRICING_ROOM_MW * abs(scheduling - pricing)) * case.hours
    )


def _penalty(case: Case, entry: Entry) -> Penalty:
    name, rules = entry.constraint, case.rules
    if name == "self_schedule":
        return next(u.curtailment for u in case.units for m in u.modes if f"{u.name} {m.name}".strip() == entry.element)
    if name == "proxy_rcu" and (proxy := case.units[case.unit_index[entry.element]].proxy):
        return proxy.penalty
    if name.startswith(("flow_", "intertie_", "ghg_")):
        return rules.transmission
    by_ending = {"_requirement_short": rules.ancillary_service, "_held_short": rules.held_award}
    by_ending |= {"balance_short": rules.balance, "balance_over": rules.balance}
    by_ending |= {f"{need.product}_short": need.penalty for need in case.uncertainty.values()}
    return next((penalty for ending, penalty in by_ending.items() if name.endswith(ending)), PHYSICAL)
