"""The state that one hour leaves for the next, as rows and back."""

from dataclasses import fields

import numpy as np
import pandas as pd

from assets.frames import Rows
from solvers.real_time.day import Day
from solvers.real_time.rolling import RTD_INTERVALS
from solvers.real_time.state import Carried


def _elements(day: Day, quantity: str) -> list[str]:
    case = day.hourly
    if quantity == "injections_mw":
        return case.system.grid.buses
    return [path.name for path in case.transfers] if "transfers" in quantity else list(case.unit_index)


def restore(day: Day, hour: int, rows: pd.DataFrame) -> Carried:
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
    return carried


def record(day: Day, carried: Carried, out: Rows, **labels: object) -> None:
    for field in fields(carried):
        elements = np.array(_elements(day, field.name), object)[:, np.newaxis]
        if elements.size:
            values = getattr(carried, field.name).reshape(len(elements), -1).astype(float)
            steps = np.arange(values.shape[1])
            out.add(
                **labels,
                quantity=field.name,
                element=elements,
                step=steps,
                value=np.where(np.isinf(values), np.nan, values),
            )
