"""What a real-time run publishes under its first interval, t.

Energy and ancillary services are t's own. Flexible ramp binds in the first advisory interval (FRPDY-BRQ111A, 137, 138;
Deliverability 6.4.2), so its awards, prices, requirements, curves and deployment scenarios are those of t + 1. They
share the ramp from t to t + 1 with the forecasted movement. Nothing is bought for t, where nothing is uncertain.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from solvers.arrays import Floats
from solvers.market.runs import Run
from solvers.market.solution import Entry, Price
from solvers.real_time.day import RAMP

RAMP_INTERVAL = 1
_OF_RAMP = ("fru_", "frd_", *(f"{name}_{side}" for name in ("flow", "island", "transfer") for side in ("up", "down")))
_SHARED_WITH_RAMP = {"intertie_import": "fru", "intertie_export": "frd"}

# Takes the kind of element, a name, and values by element, layer and interval. Gives the values to use in their place.
Change = Callable[[str, str, Floats], Floats]


def published(run: Run) -> Run:
    """The run with all that belongs to flexible ramp moved one interval earlier."""
    run = with_ramp_changed(run, lambda kind, name, values: np.roll(values, -RAMP_INTERVAL, axis=-1))
    solution, dispatch = run.solution, run.solution.dispatch
    moved = {
        flow.limit: flow
        for flow in (replace(x, interval=0) for x in solution.binding_flows if x.interval == RAMP_INTERVAL)
        if flow.limit.scenario != "base"
    }
    solution = replace(
        solution,
        dispatch=replace(dispatch, relaxations=list(_entries(dispatch.relaxations))),
        shadow_prices=list(_entries(solution.shadow_prices)),
        binding_flows=[*(flow for flow in solution.binding_flows if flow.interval == 0), *moved.values()],
    )
    assessments = [
        replace(found, binding=replace(found.binding, interval=0))
        for found in run.assessments
        if found.binding.interval == (0 if found.binding.limit.scenario == "base" else RAMP_INTERVAL)
    ]
    return replace(run, solution=solution, assessments=assessments)


def with_greenhouse_gas_inside(run: Run) -> Run:
    """The greenhouse gas price as a positive component inside the regulated area, and not a negative one outside it.

    The energy component is lower by as much, so every total stays the same.
    """
    case, solution, price = run.case, run.solution, run.solution.prices["energy"]
    if case.ghg_regulated is None:
        return run
    # Every resource has the same price, except where its BAA has an earlier run's.
    a_unit_of_each = (case.unit_baa == np.arange(len(case.system.baas))[:, np.newaxis]).argmax(axis=1)
    inside = (solution.unit_prices["ghg"][a_unit_of_each] * case.ghg_regulated[:, np.newaxis])[case.system.node_baa]
    price = replace(price, energy=price.energy + price.greenhouse_gas - inside, greenhouse_gas=inside)
    return replace(run, solution=replace(solution, prices=solution.prices | {"energy": price}))


def _entries(entries: list[Entry]) -> Iterator[Entry]:
    """An intertie limits both t's energy and t + 1's ramp, so the second is named after its product."""
    for entry in entries:
        if entry.interval == (RAMP_INTERVAL if entry.constraint.startswith(_OF_RAMP) else 0):
            yield entry._replace(interval=0)
        elif entry.interval == RAMP_INTERVAL:
            for limit, product in _SHARED_WITH_RAMP.items():
                if entry.constraint.startswith(limit):
                    yield entry._replace(constraint=f"{product}_{entry.constraint}", interval=0)


def with_ramp_changed(run: Run, change: Change) -> Run:
    """The run with `change` applied to each array of its flexible ramp requirements and results."""
    case, dispatch = run.case, run.solution.dispatch
    needs, surplus, transfers = {}, {}, dict(dispatch.transfers_mw)
    for direction, need in case.uncertainty.items():
        product = need.product
        widths, prices = (
            change("zone", f"{product} {name}", values.swapaxes(1, 2)).swapaxes(1, 2)
            for name, values in (("curve widths", need.surplus_mw), ("curve prices", need.surplus_prices))
        )
        needs[direction] = replace(
            need,
            distributed_mw=flat(change, "bus", f"{product} requirement", need.distributed_mw),
            surplus_mw=widths,
            surplus_prices=prices,
            pooled=flat(change, "baa", f"{product} pooled", need.pooled.astype(float)) > 0,
        )
        surplus[product] = flat(change, "zone", f"{product} surplus", dispatch.surplus_mw[product])
        if direction.value in transfers:
            transfers[direction.value] = flat(change, "transfer", direction.value, transfers[direction.value])
    dispatch = replace(dispatch, surplus_mw=surplus, transfers_mw=transfers)
    run = replace(run, case=replace(case, uncertainty=needs), solution=replace(run.solution, dispatch=dispatch))
    return with_products_changed(run, [product for product in RAMP.values() if product in surplus], change)


def with_products_changed(run: Run, products: list[str], change: Change) -> Run:
    """The run with `change` applied to some products' prices, and to their awards if they are flexible ramp."""
    solution = run.solution
    awards, prices, unit_prices = dict(solution.dispatch.awards), dict(solution.prices), dict(solution.unit_prices)
    for product in products:
        unit_prices[product] = flat(change, "unit", f"{product} price", unit_prices[product])
        if product in RAMP.values():
            mw = awards.get(product, np.zeros_like(solution.dispatch.energy_mw))
            awards[product] = flat(change, "unit", f"{product} award", mw)
        if price := prices.get(product):
            prices[product] = Price(
                energy=flat(change, "node", f"{product} energy component", price.energy),
                loss=flat(change, "node", f"{product} loss component", price.loss),
                congestion=change("node", f"{product} congestion", price.congestion.swapaxes(0, 1)).swapaxes(0, 1),
                greenhouse_gas=flat(change, "node", f"{product} greenhouse gas component", price.greenhouse_gas),
                at_units=unit_prices[product],
            )
    dispatch = replace(solution.dispatch, awards=awards)
    return replace(run, solution=replace(solution, dispatch=dispatch, prices=prices, unit_prices=unit_prices))


def flat(change: Change, kind: str, name: str, values: Floats) -> Floats:
    """`change`, for values that have only one layer."""
    return change(kind, name, values[:, np.newaxis])[:, 0]
