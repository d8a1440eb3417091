"""A whole market's input tables, from a network."""

import logging
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import counted
from solvers.synthetic import demand, fleet, planning, series
from solvers.synthetic.networks import NETWORKS, Network

log = logging.getLogger("flexramp")
CONTINGENCIES = 100
_MOST_DAYS = 366
_HIGH_DEMAND = 1.08  # Room for reserves to deploy, and for real time to differ.


def synthesize(system: str, folder: Path, first: date, last: date, seed: int = 0) -> dict[str, pd.DataFrame]:
    """`system` names one of the public networks, whose files are in `folder`."""
    if system not in NETWORKS:
        raise FlexrampError(f"there is no system called {system!r}; choose from {', '.join(NETWORKS)}")
    if not 0 <= (last - first).days < _MOST_DAYS:
        raise FlexrampError(f"{first} to {last} is not a range of 1 to {_MOST_DAYS} trade dates")
    if seed < 0:
        raise FlexrampError(f"the seed is {seed}, and may not be negative")
    return system_tables(NETWORKS[system](folder), first, last, seed)


def system_tables(
    network: Network,
    first: date,
    last: date,
    seed: int = 0,
    contingencies: int = CONTINGENCIES,
    history_days: int = series.HISTORY_DAYS,
) -> dict[str, pd.DataFrame]:
    """For the trade dates `first` to `last`, in the layouts that a user would supply."""
    for_plants, for_weather, for_traders = np.random.default_rng(seed).spawn(3)
    plants = fleet.plants_of(network, for_plants)
    ver = plants[plants["technology"].isin(["solar", "wind"])].groupby(["baa", "technology"])["pmax_mw"].sum().round(2)
    sizes = network.buses.groupby("baa")[["load_mw"]].sum()
    for fuel in ("solar", "wind"):
        sizes[f"{fuel}_mw"] = [ver.get((baa, fuel), 0.0) for baa in sizes.index]
    forecasts = series.forecasts(sizes, first, last, history_days, for_weather)
    dam = forecasts[
        (forecasts["run"] == "dam") & forecasts["interval_start"].isin(trade_calendar.intervals(first, 60, last))
    ]

    paths, hours = planning.transfers(network, plants), _studied_hours(dam, sizes)
    study = planning.Study(network, plants, paths)
    study.choose_contingencies(hours[0], contingencies)
    for hour in hours:
        study.reinforce(hour)
    log.info(
        "Raised %d normal ratings, and %d emergency ones alone, of %d branches", *study.raised(), len(network.branches)
    )
    if study.voltages and study.voltages.added:
        log.info("Added %s", counted(study.voltages.added, "condenser"))

    since = first - timedelta(history_days)
    capacity = ver.rename_axis(["baa", "fuel"]).reset_index(name="capacity_mw")
    tables = {
        **study.tables(),
        "transfers": paths,
        "baas": pd.DataFrame({"baa": sizes.index, "ghg_regulated": sizes.index.isin(network.regulated)}).assign(
            eim_join_date=since, dam_join_date=since
        ),
        "forecasts": forecasts,
        "ver_capacity": capacity.assign(
            effective_date=since, resource=capacity["baa"] + "_" + capacity["fuel"].str.upper()
        ),
        **fleet.tables(plants, network.regulated),
    }
    for name, rows in demand.tables(network.buses, plants, dam, for_traders).items():
        tables[name] = pd.concat([tables.get(name), rows], ignore_index=True)
    return {name: rows for name, rows in tables.items() if len(rows)}


def _studied_hours(dam: pd.DataFrame, sizes: pd.DataFrame) -> list[planning.Hour]:
    """The range's extremes, from its peak on, then some of its first day: each as forecast, and with more demand."""
    rows = dam.fillna(0.0).set_index(["interval_start", "baa"])
    totals = rows.groupby("interval_start")[["demand_mw", "solar_mw", "wind_mw"]].sum()
    net_mw = totals["demand_mw"] - totals["solar_mw"] - totals["wind_mw"]
    starts = [totals["demand_mw"].idxmax(), net_mw.idxmax(), net_mw.idxmin()]
    starts += [totals["solar_mw"].idxmax(), totals["demand_mw"].idxmin(), *totals.index[7:20:3]]
    hours = []
    for start in dict.fromkeys(starts):
        hour = rows.loc[start]
        solar, wind = (hour[column] / sizes[column] for column in ("solar_mw", "wind_mw"))
        hours += [planning.Hour(share * hour["demand_mw"], solar, wind) for share in (1.0, _HIGH_DEMAND)]
    return hours
