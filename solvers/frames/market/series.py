"""Forecasts, requirements and side constraints as the engine takes them, with a column per interval."""

from typing import Any

import numpy as np
import pandas as pd

from flexramp.tables.grids import grid_of
from solvers.arrays import Floats
from solvers.frames.market.references import Frames, require
from solvers.market.case import ANCILLARY_SERVICES, Nomogram, Region
from solvers.market.families.area import AREA
from solvers.network.system import System, sum_by


def at_load_buses(system: System, by_baa: Floats) -> Floats:
    return np.array([system.aggregates[f"{baa}_LAP"] for baa in system.baas]).T @ by_baa


def ver_at_buses(system: System, resources: pd.DataFrame, output: Floats, fuel: str) -> Floats:
    of_fuel = (resources["resource_type"] == fuel).to_numpy()
    locations = pd.Index(system.locations).get_indexer(resources["node"][of_fuel])
    return system.placement @ sum_by(locations, len(system.locations), np.nan_to_num(output[of_fuel]))


def shared_constraints(frames: Frames, system: System, starts: pd.DatetimeIndex) -> dict[str, Any]:
    """The fields of a Case that the day-ahead and real-time markets fill alike."""
    return {"regions": _regions(frames, system, starts), "nomograms": _nomograms(frames)}


def _regions(frames: Frames, system: System, starts: pd.DatetimeIndex) -> tuple[Region, ...]:
    buses = {"SYSTEM": np.ones(len(system.bus_baa), bool)} | {
        baa: system.bus_baa == n for n, baa in enumerate(system.baas)
    }
    buses |= {
        name: np.isin(system.grid.buses, rows["bus"]) for name, rows in frames["reserve_regions"].groupby("region")
    }
    needs = frames["reserve_requirements"]
    services = needs["product"].isin(ANCILLARY_SERVICES)
    require(frames, "reserve_requirements", "region", buses, "a BAA, a reserve region or SYSTEM", needs[services])
    of_the_area = needs["product"].isin(["iru", "ird"]) & (needs["region"] == AREA)
    words = f"a BAA, as reserves and ramp need. IRU and IRD may have {AREA} too"
    require(frames, "reserve_requirements", "region", system.baas, words, needs[~services & ~of_the_area])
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


def _nomograms(frames: Frames) -> tuple[Nomogram, ...]:
    return tuple(
        Nomogram(
            name,
            dict(zip(rows["resource"], rows["burn_mmbtu_per_mwh"], strict=True)),
            rows["limit_mmbtu_per_h"].iloc[0],
        )
        for name, rows in frames["gas_nomograms"].groupby("nomogram")
    )
