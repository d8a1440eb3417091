"""While the host is in contingency, the other BAAs get the last RTD's advisory results (FRPDY-BRQ111).

The run itself holds their dispatch, and clears only the host. Their awards, prices and requirements are put in after it.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats
from solvers.market.families.transfers import TRANSFER_NOISE
from solvers.market.runs import Run
from solvers.market.solution import Entry
from solvers.network.system import sum_by
from solvers.real_time.binding import RAMP_INTERVAL, Change, flat, with_products_changed, with_ramp_changed
from solvers.real_time.requirements import SOURCES, Procurement

# Values by element, layer and interval from the current one, under their kind of element and their name.
Advisory = dict[tuple[str, str], Floats]
Procurements = dict[Direction, list[Procurement]]
DEMAND = ("bus", "demand")


def kept(run: Run, procurements: Procurements) -> Advisory:
    """An RTD run's advisory intervals."""
    advisory: Advisory = {DEMAND: run.case.demand_mw[:, np.newaxis]}
    _changed(run, lambda kind, name, values: advisory.setdefault((kind, name), values))
    for direction, bought in procurements.items():
        sources = np.full((len(run.case.system.baas), 1, run.case.intervals), -1.0)
        for procurement in bought:
            sources[list(procurement.members), 0, procurement.interval] = SOURCES.index(procurement.source)
        advisory["baa", f"{direction.value} source"] = sources
    return advanced(advisory)


def advanced(advisory: Advisory) -> Advisory:
    """One interval later. Once the intervals run out there is none, and every BAA is dispatched again."""
    return {key: values[..., 1:] for key, values in advisory.items() if values.shape[-1] > 1}


def over(values: Floats, intervals: int) -> Floats:
    """With the last interval repeated to fill a horizon."""
    return values[..., np.minimum(np.arange(intervals), values.shape[-1] - 1)]


def _changed(run: Run, change: Change) -> Run:
    products = ["energy", "ghg"] if "ghg" in run.solution.dispatch.awards else ["energy"]
    run = with_products_changed(with_ramp_changed(run, change), products, change)
    dispatch = replace(run.solution.dispatch, losses_mw=flat(change, "baa", "losses", run.solution.dispatch.losses_mw))
    return replace(run, solution=replace(run.solution, dispatch=dispatch))


def put_in(run: Run, advisory: Advisory, frozen: Bools) -> tuple[Run, Procurements]:
    """The run with the advisory results of the BAAs that are `frozen`, and what those had bought."""
    case, system = run.case, run.case.system
    theirs = {
        "baa": frozen,
        "bus": frozen[system.bus_baa],
        "node": frozen[system.node_baa],
        "unit": frozen[case.unit_baa],
        "zone": frozen[system.zone_baa],
        "transfer": np.ones(len(case.transfers), bool),
    }

    def change(kind: str, name: str, values: Floats) -> Floats:
        if (kind, name) not in advisory:
            return values
        given = over(advisory[kind, name], case.intervals)
        return np.where(theirs[kind][:, np.newaxis, np.newaxis], given, values if values.shape == given.shape else 0.0)

    transfers = run.solution.dispatch.transfers_mw
    deployed = {side.value: transfers["base"] for side in Direction if ("transfer", side.value) in advisory}
    dispatch = replace(run.solution.dispatch, transfers_mw=deployed | transfers)
    run = _changed(replace(run, solution=replace(run.solution, dispatch=dispatch)), change)
    own = [entry for entry in run.solution.shadow_prices if not entry.constraint.startswith("transfer_")]
    run = replace(run, solution=replace(run.solution, shadow_prices=[*own, *_shadow_prices(run, frozen)]))
    return run, {direction: _procurements(run, direction, advisory, frozen) for direction in case.uncertainty}


def _shadow_prices(run: Run, frozen: Bools) -> Iterator[Entry]:
    """The frozen BAAs' balances and requirements. Every transfer is held, so it takes what lies between its ends."""
    system = run.case.system
    buses = [int(np.argmax(system.bus_baa == baa)) for baa in range(len(system.baas))]
    rows = [
        (
            "balance" if product == "energy" else f"{product}_requirement",
            name,
            (price.energy + price.greenhouse_gas)[bus],
        )
        for product, price in run.solution.prices.items()
        for name, bus, is_frozen in zip(system.baas, buses, frozen, strict=True)
        if is_frozen
    ]
    energy = run.solution.prices["energy"].energy[buses]
    rows += [("transfer_base", path.name, energy[path.from_baa] - energy[path.to_baa]) for path in run.case.transfers]
    for constraint, element, values in rows:
        yield from (
            Entry(constraint, element, t, float(values[t]))
            for t in np.flatnonzero(abs(values) > TRANSFER_NOISE).tolist()
        )


def _procurements(run: Run, direction: Direction, advisory: Advisory, frozen: Bools) -> list[Procurement]:
    """The pass group stays as it was, less the host and its share of the requirement."""
    if ("baa", f"{direction.value} source") not in advisory:
        return []
    need, system, t = run.case.uncertainty[direction], run.case.system, RAMP_INTERVAL
    sources = over(advisory["baa", f"{direction.value} source"], run.case.intervals)[:, 0, t].astype(int)
    buying, mw = frozen & (sources >= 0), sum_by(system.bus_baa, len(system.baas), need.distributed_mw[:, t])
    groups = [[baa] for baa in np.flatnonzero(buying & ~need.pooled[:, t]).tolist()]
    groups.append(np.flatnonzero(buying & need.pooled[:, t]).tolist())
    return [Procurement(tuple(baas), float(mw[baas].sum()), SOURCES[sources[baas[0]]], t) for baas in groups if baas]
