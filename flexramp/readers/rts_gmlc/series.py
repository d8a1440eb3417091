"""A system's time series, found through its pointers, and the intraday forecasts that it lacks."""

import re

import numpy as np
import pandas as pd

from flexramp.readers.rts_gmlc import fleet
from flexramp.readers.rts_gmlc.source import MINUTES, Source

# Each derived run's length, and how many minutes before its interval it last saw real time.
_DERIVED = {"rtd_advisory": (5, 5), "fmm_binding": (15, 40), "fmm_advisory": (15, 55)}
_LOAD_BY = {
    "area": "area",
    "region": "area",
    "zone": "zone",
    "bus": "bus",
}  # A pointer's category, and bus.csv's column.
_READ = {
    *(("generator", parameter) for parameter in ("pmax_mw", "pmin_mw", "natural_inflow")),
    *((category, "mw_load") for category in _LOAD_BY),
    ("reserve", "requirement"),
}
_RESERVES = {"REG_UP": "reg_up", "REG_DOWN": "reg_down", "SPIN_UP": "spin", "NONSPIN_UP": "non_spin"}


def tables(source: Source, buses: pd.DataFrame, generators: pd.DataFrame) -> dict[str, pd.DataFrame]:
    units = generators.set_index("gen_uid")
    kinds = units["unit_type"].map(fleet.TYPES)[units["pmax_mw"] > 0]
    ver = kinds[kinds.isin(("solar", "wind"))]
    for simulation, category, parameter in (
        source.pointers[["simulation", "category", "parameter"]].drop_duplicates().to_numpy()
    ):
        if simulation not in MINUTES or (category, parameter) not in _READ:
            source.left_out.append(f"the {simulation.upper()} series of {parameter} by {category}")

    load = {simulation: _load(source, simulation, buses) for simulation in MINUTES}
    if load["day_ahead"].empty:
        raise source.fault("timeseries_pointers.csv has no DAY_AHEAD series of MW Load")
    hours, has_real_time = load["day_ahead"].index, not load["real_time"].empty
    day_ahead, real_time = _outputs(source, units, list(ver.index) if has_real_time else [])
    if has_real_time and (lone := sorted(set(load["day_ahead"]) ^ set(load["real_time"]))):
        raise source.fault(f"the load of {lone[0]} has only one of a DAY_AHEAD and a REAL_TIME series")

    def by_baa(rows: pd.DataFrame) -> pd.DataFrame:
        return rows.T.groupby(units["baa"]).sum(skipna=False).T

    solar, wind = ([name for name in day_ahead if ver.get(name) == fuel] for fuel in ("solar", "wind"))
    by_unit = _runs(day_ahead[wind], real_time.filter(wind), units["pmax_mw"])
    solar_capacity = units.loc[solar].groupby("baa")["pmax_mw"].sum()
    totals = {
        "demand_mw": _runs(load["day_ahead"], load["real_time"]),
        "solar_mw": _runs(by_baa(day_ahead[solar]), by_baa(real_time.filter(solar)), solar_capacity),
        "wind_mw": {run: by_baa(rows) for run, rows in by_unit.items()},
    }
    forecasts = pd.DataFrame({name: rows for name, runs in totals.items() if len(rows := _long(runs, "baa"))})
    unshaped = buses[~buses["baa"].isin(load["day_ahead"].columns)].groupby("baa")["load_mw"].sum()
    return {
        "forecasts": forecasts.reset_index(),
        "standing_demand": unshaped[unshaped > 0].rename("standing_demand_mw").reset_index(),
        "resource_forecasts": _limits(source, units, {"dam": day_ahead.drop(columns=wind)}, by_unit),
        "energy_limits": _inflows(source, units),
        "ver_capacity": pd.DataFrame(
            {"effective_date": _days(hours)[0], "baa": units["baa"][ver.index], "resource": ver.index}
            | {"fuel": ver, "capacity_mw": units["pmax_mw"][ver.index]}
        ),
        "reserve_requirements": _reserves(source, set(buses["area"]), hours),
    }


def _days(starts: pd.DatetimeIndex) -> pd.DatetimeIndex:
    return (starts - pd.Timedelta(hours=8)).normalize().tz_localize(None)


def _side_by_side(columns: dict[str, pd.Series]) -> pd.DataFrame:
    return pd.DataFrame(columns) if columns else pd.DataFrame(index=pd.DatetimeIndex([], dtype="datetime64[us, UTC]"))


def _needed(source: Source, simulation: str, path: str, *names: str) -> pd.Series:
    if (series := source.column(simulation, path, *names)) is None:
        raise source.no_column(path, names[0])
    return series


def _load(source: Source, simulation: str, buses: pd.DataFrame) -> pd.DataFrame:
    """By BAA. A zone's load is shared among its buses' BAAs, and a bus that no series covers keeps its MW Load."""
    totals: dict[str, pd.Series] = {}
    covered = pd.Series(False, buses.index)
    for category, column in _LOAD_BY.items():
        for name, path in source.pointed(simulation, category, "mw_load").items():
            within = buses[column].str.upper() == name
            if not within.any() or (within & covered).any():
                cause = "whose buses have another too" if within.any() else "which bus.csv lacks"
                raise source.fault(f"timeseries_pointers.csv has a load for {category} {name}, {cause}")
            covered |= within
            weights = buses["load_mw"][within] if buses["load_mw"][within].sum() > 0 else within[within].astype(float)
            series, by_baa = _needed(source, simulation, path, name), weights.groupby(buses["baa"]).sum()
            for baa, share in (by_baa / by_baa.sum()).items():
                totals[str(baa)] = totals.get(str(baa), 0.0) + share * series
    rest = buses[~covered].groupby("baa")["load_mw"].sum()
    return _side_by_side({baa: series + rest.get(baa, 0.0) for baa, series in totals.items()})


def _outputs(source: Source, units: pd.DataFrame, in_real_time: list[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each unit's greatest output in the day-ahead series, and that of `in_real_time` in the real-time ones."""
    files = {simulation: source.pointed(simulation, "generator", "pmax_mw") for simulation in MINUTES}
    if unknown := sorted({*files["day_ahead"], *files["real_time"]} - set(units.index)):
        raise source.fault(f"a time series names {unknown[0]}, which gen.csv lacks")
    files["real_time"] = {name: path for name, path in files["real_time"].items() if name in in_real_time}
    found = {
        simulation: {
            name: series.clip(0, units["pmax_mw"][name])
            for name, path in paths.items()
            if units["pmax_mw"][name] > 0 and (series := source.column(simulation, path, name)) is not None
        }
        for simulation, paths in files.items()
    }
    if lone := sorted((set(found["day_ahead"]) & set(in_real_time)) ^ set(found["real_time"])):
        raise source.fault(f"{lone[0]} has only one of a DAY_AHEAD and a REAL_TIME series")
    for name, path in files["day_ahead"].items():
        if units["pmax_mw"][name] > 0 and name not in found["day_ahead"]:
            raise source.no_column(path, name)
    return _side_by_side(found["day_ahead"]), _side_by_side(found["real_time"])


def _limits(source: Source, units: pd.DataFrame, *groups: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """`groups` have the greatest output of some units, by run."""
    most = [rows for runs in groups if len(rows := _long(runs, "resource"))]
    least = {
        name: _needed(source, "day_ahead", path, name).clip(0, units["pmax_mw"][name])
        for name, path in source.pointed("day_ahead", "generator", "pmin_mw").items()
        if name in units.index and units["pmax_mw"][name] > 0 and not units["is_fixed"][name]
    }
    given = {"max_mw": pd.concat(most)} if most else {}
    given |= {"min_mw": _long({"dam": _side_by_side(least)}, "resource")} if least else {}
    if not given:
        return pd.DataFrame()
    limits = pd.DataFrame(given).reindex(columns=["min_mw", "max_mw"]).reset_index()
    most_mw = limits["max_mw"].fillna(limits["resource"].map(units["pmax_mw"]))
    return limits.assign(
        max_mw=most_mw, min_mw=limits["min_mw"].mask(limits["resource"].map(units["is_fixed"]), most_mw)
    )


def _inflows(source: Source, units: pd.DataFrame) -> pd.DataFrame:
    """Each day's inflow, as the most that its unit may produce. A pointer may name the unit's storage."""
    inflows = {}
    for name, path in source.pointed("day_ahead", "generator", "natural_inflow").items():
        unit = name
        if name not in units.index:
            stores = source.table("storage", "gen_uid storage").apply(lambda names: names.str.upper())
            unit = next(iter(stores["gen_uid"][stores["storage"] == name]), name)
        if unit not in units.index:
            raise source.fault(f"a time series names {name}, which gen.csv and storage.csv lack")
        inflows[unit] = _needed(source, "day_ahead", path, unit, name)
    hourly = _side_by_side(inflows)
    daily = hourly.groupby(_days(hourly.index)).sum(min_count=1).stack().dropna()
    return daily.rename_axis(["effective_date", "resource"]).rename("max_mwh").reset_index()


def _runs(
    day_ahead: pd.DataFrame, real_time: pd.DataFrame, capacity: pd.Series | None = None
) -> dict[str, pd.DataFrame]:
    """A derived forecast is the day-ahead shape, shifted by the error that was last seen."""
    if day_ahead.empty or real_time.empty:
        return {"dam": day_ahead}
    centres = day_ahead.index.asi8 + 27.5 * 60e6
    shape = pd.DataFrame(
        {name: np.interp(real_time.index.asi8, centres, day_ahead[name]) for name in real_time}, real_time.index
    )
    runs = {"dam": day_ahead, "rtd_binding": real_time}
    for run, (minutes, lead) in _DERIVED.items():
        seen = (real_time - shape).shift(lead // 5).resample(f"{minutes}min").first(skipna=False)
        expected = shape.resample(f"{minutes}min").mean()
        forecast = (expected + seen).clip(lower=0)
        if capacity is not None:
            forecast = forecast.clip(upper=capacity[forecast.columns], axis="columns")
        runs[run] = forecast.dropna().round(3)
    return runs


def _long(runs: dict[str, pd.DataFrame], name: str) -> pd.Series:
    return pd.concat({run: rows.stack().dropna() for run, rows in runs.items()}, names=["run", "interval_start", name])


def _reserves(source: Source, areas: set[str], hours: pd.DatetimeIndex) -> pd.DataFrame:
    """A product's series, or else its constant in reserves.csv. Spin_Up_R1 is area 1's, and Reg_Up the system's.

    The Flex products are left out: imbalance reserves take their place.
    """
    stated = source.table("reserves", "reserve_product", optional="requirement_mw").dropna()
    constants = dict(zip(stated["reserve_product"].str.upper(), stated["requirement_mw"], strict=True))
    files, needs = source.pointed("day_ahead", "reserve", "requirement"), {}
    for name in constants | files:
        found = re.fullmatch(f"({'|'.join(_RESERVES)})(?:_R(.+))?", name)
        if found and found[2] in {None, *areas}:
            series = (
                _needed(source, "day_ahead", files[name], name) if name in files else pd.Series(constants[name], hours)
            )
            needs[f"RTS{found[2]}" if found[2] else "SYSTEM", _RESERVES[found[1]]] = series
        elif not name.startswith("FLEX"):
            source.left_out.append(f"the reserve product {name}")
    if not needs:
        return pd.DataFrame()
    return pd.concat(needs, names=["region", "product", "interval_start"]).rename("requirement_mw").reset_index()
