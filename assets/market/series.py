"""Forecasts and requirements as arrays with a column per interval."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from assets.market.references import Frames, require
from solvers.arrays import Floats
from solvers.market.case import ANCILLARY_SERVICES, Region
from solvers.network.system import System, sum_by


def grid_of(rows: pd.DataFrame, by: str, names: Sequence[str], value: str, starts: pd.DatetimeIndex) -> Floats:
    """A row for each of `names`; NaN where the table has no value."""
    found = np.full((len(names), len(starts)), np.nan)
    row, column = pd.Index(names).get_indexer(rows[by]), starts.get_indexer(rows["interval_start"])
    inside = (row >= 0) & (column >= 0)
    found[row[inside], column[inside]] = rows[value].to_numpy(float)[inside]
    return found


def at_load_buses(system: System, by_baa: Floats) -> Floats:
    return np.array([system.aggregates[f"{baa}_LAP"] for baa in system.baas]).T @ by_baa


def ver_output(resources: pd.DataFrame, own: Floats, totals: dict[str, Floats], weights: Floats) -> Floats:
    """`own` forecasts by resource, completed for solar and wind.

    Those with none share what is left of their BAA's forecast for the fuel, pro rata on `weights`, up
    to their Pmax. `resources` needs baa_position, and `totals` is by fuel and BAA. NaN stays where there is nothing.
    """
    output, baa = own.copy(), resources["baa_position"].to_numpy()
    for fuel, total in totals.items():
        of_fuel = (resources["resource_type"] == fuel).to_numpy()[:, np.newaxis]
        lacking = of_fuel & np.isnan(own)
        left = np.maximum(total - sum_by(baa, len(total), np.nan_to_num(own) * of_fuel), 0.0)
        sharing = sum_by(baa, len(total), weights * lacking)[baa]
        share = np.divide(weights, sharing, out=np.zeros_like(sharing), where=sharing > 0)
        output[lacking] = np.minimum(left[baa] * share, resources[["pmax_mw"]].to_numpy())[lacking]
    return output


def ver_at_buses(system: System, resources: pd.DataFrame, output: Floats, fuel: str) -> Floats:
    of_fuel = (resources["resource_type"] == fuel).to_numpy()
    locations = pd.Index(system.locations).get_indexer(resources["node"][of_fuel])
    return system.placement @ sum_by(locations, len(system.locations), np.nan_to_num(output[of_fuel]))


def regions(frames: Frames, system: System, starts: pd.DatetimeIndex) -> tuple[Region, ...]:
    buses = {"SYSTEM": np.ones(len(system.bus_baa), bool)} | {
        baa: system.bus_baa == n for n, baa in enumerate(system.baas)
    }
    buses |= {
        name: np.isin(system.grid.buses, rows["bus"]) for name, rows in frames["reserve_regions"].groupby("region")
    }
    needs = frames["reserve_requirements"]
    services = needs["product"].isin(ANCILLARY_SERVICES)
    require(frames, "reserve_requirements", "region", buses, "a BAA, a reserve region or SYSTEM", needs[services])
    require(frames, "reserve_requirements", "region", system.baas, "a BAA, as reserves and ramp need", needs[~services])
    return tuple(
        Region(
            name,
            buses[name],
            {
                service: np.nan_to_num(grid_of(of_service, "region", [name], "requirement_mw", starts)[0])
                for service, of_service in rows.groupby("product")
            },
        )
        for name, rows in needs[services].groupby("region")
    )
