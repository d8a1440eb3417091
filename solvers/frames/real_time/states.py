"""The state that one hour leaves for the next, as rows and back."""

from collections import defaultdict

import numpy as np
import pandas as pd

from solvers.arrays import Floats
from solvers.frames.rows import Rows
from solvers.market.case import OFF
from solvers.real_time.advisory import Advisory
from solvers.real_time.day import Day
from solvers.real_time.rolling import RTD_INTERVALS
from solvers.real_time.state import Carried

_ADVISORY = "advisory: "  # Then the kind of element, the name and the layer.
_FOR_HASP, _FOR_THE_FMM = "for hasp: ", "for fmm {}: "  # Then a quantity of an expected state.


def _elements(day: Day, quantity: str) -> list[str]:
    return _of_kind(day, "bus" if quantity == "injections_mw" else "transfer" if "transfers" in quantity else "unit")


def _of_kind(day: Day, kind: str) -> list[str]:
    case, system = day.hourly, day.hourly.system
    return {
        "baa": system.baas,
        "bus": system.grid.buses,
        "node": system.nodes,
        "transfer": [path.name for path in case.transfers],
        "unit": list(case.unit_index),
        "zone": system.zones,
    }[kind]


def restore(day: Day, hour: int, rows: pd.DataFrame) -> Carried:
    """The state that the hour before left, with those that its runs expected. An earlier release kept none of those."""
    quantities = rows["quantity"].astype(str)

    def under(prefix: str) -> Carried | None:
        own = quantities.str.startswith(prefix)
        return _restore(day, hour, rows[own].assign(quantity=quantities[own].str[len(prefix) :])) if own.any() else None

    carried = _restore(day, hour, rows[~quantities.str.contains(": ")])
    carried.advisory = _restore_advisory(day, rows[quantities.str.startswith(_ADVISORY)])
    carried.for_hasp = under(_FOR_HASP)
    while state := under(_FOR_THE_FMM.format(len(carried.expected))):
        carried.expected.append(state)
    return carried


def _restore(day: Day, hour: int, rows: pd.DataFrame) -> Carried:
    """The stored state where there is one. Otherwise a unit is in its base mode, at any output, and storage has the
    charge that its base schedule leads to."""
    units, paths = day.hourly.units, len(day.hourly.transfers)
    quarters = 4 * hour + np.arange(day.settings.real_time.stuc_intervals)
    plan = np.where([[unit.committable] for unit in units], day.base_mode[:, day.hours(3 * quarters)], 0)
    so_far = np.nan_to_num(day.base_mw[:, : 4 * hour]) / 4
    weights = np.array([[unit.storage.efficiency if unit.storage else unit.modes[-1].energy_weight] for unit in units])
    carried = Carried(
        mode=plan[:, 0].copy(),
        output_mw=np.full(len(units), np.nan),
        lowest_mw=np.full(len(units), np.nan),
        highest_mw=np.full(len(units), np.nan),
        minutes_on_or_off=np.full(len(units), np.inf),
        minutes_in_mode=np.full(len(units), np.inf),
        charge_mwh=np.zeros(len(units)),
        used_mwh=(so_far * np.where(so_far < 0, weights, 1.0)).sum(axis=1),
        plan=plan,
        advisory_mw=np.full((len(units), RTD_INTERVALS), np.nan),
        transfers_mw=np.full(paths, np.nan),
        advisory_transfers_mw=np.full((paths, RTD_INTERVALS), np.nan),
        injections_mw=np.full(len(day.hourly.system.grid.buses), np.nan),
    )
    carried.charge_mwh = (
        np.array([unit.storage.initial_mwh if unit.storage else 0.0 for unit in units]) - carried.used_mwh
    )
    for quantity, stored in rows.dropna(subset="value").groupby("quantity"):
        values = getattr(carried, quantity).reshape(len(_elements(day, quantity)), -1)
        element, step = pd.Index(_elements(day, quantity)).get_indexer(stored["element"]), stored["step"].to_numpy()
        known = (element >= 0) & (step < values.shape[1])
        values[element[known], step[known]] = stored["value"].to_numpy()[known]
    # A unit that has been registered anew may no longer have the mode that it was in.
    modes = np.array([len(unit.modes) for unit in units])
    changed = (carried.plan.max(axis=1) >= modes) | (carried.mode >= modes)
    changed |= (carried.mode < 0) & ~np.array([unit.committable for unit in units])
    carried.output_mw[changed], carried.mode[changed], carried.plan[changed] = np.nan, 0, 0
    _cooling_since_the_day_ahead(day, hour, carried)
    return carried


def _cooling_since_the_day_ahead(day: Day, hour: int, carried: Carried) -> None:
    """With no state of its own a unit would count as off for ever, and its next start as its dearest."""
    if day.minutes_off is not None:
        cools = np.array([bool(unit.cooling_costs) for unit in day.hourly.units])
        rows = cools & np.isnan(carried.output_mw) & (carried.mode == OFF) & ~np.isnan(day.minutes_off[:, hour])
        carried.output_mw[rows] = 0.0
        carried.minutes_on_or_off[rows] = carried.minutes_in_mode[rows] = day.minutes_off[rows, hour]


def _restore_advisory(day: Day, rows: pd.DataFrame) -> Advisory:
    """None at all if the network or the resources have changed since."""
    layers: dict[tuple[str, str], dict[int, Floats]] = defaultdict(dict)
    for quantity, stored in rows.groupby("quantity"):
        kind, name, layer = quantity.removeprefix(_ADVISORY).split(", ")
        values = stored.pivot(index="element", columns="step", values="value")
        if set(values.index) != set(_of_kind(day, kind)):
            return {}
        layers[kind, name][int(layer)] = values.loc[_of_kind(day, kind)].to_numpy()
    return {key: np.stack([found[layer] for layer in sorted(found)], axis=1) for key, found in layers.items()}


def record(day: Day, carried: Carried, out: Rows, **labels: object) -> None:
    own = {name: x for name, x in carried.for_a_run().items() if name not in {"lowest_mw", "highest_mw"}}
    arrays = {"": own | {"advisory_mw": carried.advisory_mw}}
    if carried.for_hasp:
        arrays[_FOR_HASP] = carried.for_hasp.for_a_run()
    for position, state in enumerate(carried.expected):  # The plan that the FMM takes is the one of that moment.
        arrays[_FOR_THE_FMM.format(position)] = {name: x for name, x in state.for_a_run().items() if name != "plan"}
    quantities = [
        (prefix + name, _elements(day, name), x) for prefix, named in arrays.items() for name, x in named.items()
    ]
    for (kind, name), values in carried.advisory.items():
        for layer in range(values.shape[1]):
            quantities.append((f"{_ADVISORY}{kind}, {name}, {layer}", _of_kind(day, kind), values[:, layer]))
    for quantity, elements, values in quantities:
        if elements:
            values = values.reshape(len(elements), -1).astype(float)
            out.add(
                **labels,
                quantity=quantity,
                element=np.array(elements, object)[:, np.newaxis],
                step=np.arange(values.shape[1]),
                value=np.where(np.isinf(values), np.nan, values),
            )
