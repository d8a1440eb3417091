"""The public networks, as buses in BAAs, branches and plants."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from flexramp.readers import matpower, matpower_ac, values
from flexramp.readers.documents import load
from flexramp.readers.sheets import sheets
from flexramp.tables.schema import Column
from flexramp.vocabulary.errors import InputError

HOST = "CISO"
_NUMBER = Column("number", "float", "", minimum=-1e9, maximum=1e9)
_TEXT = Column("text", "text", "")


@dataclass(frozen=True)
class Network:
    """With AC data, each of the three frames also has the AC columns of its input table."""

    buses: pd.DataFrame  # bus, baa, load_mw
    branches: pd.DataFrame  # branch, from_bus, to_bus, reactance_pu, resistance_pu, limit_mw (NaN for none)
    plants: pd.DataFrame  # resource, bus, technology, pmax_mw
    regulated: frozenset[str]  # The BAAs that price greenhouse gas.
    added_mw: float  # The largest battery or turbine to add.


def _table(path: Path, texts: list[str], numbers: list[str]) -> pd.DataFrame:
    """From the sheet of the file that has all these columns."""
    wanted = [*texts, *numbers]
    sheet = next(sheets(load(path), lambda header: all(name in header for name in wanted)), None)
    if sheet is None or sheet.cells.empty:
        raise InputError(str(path), f"it has no table with the columns {', '.join(wanted)}")
    found = {name: values.whole_names(values.parse(sheet, _TEXT, name)) for name in texts}
    found |= {name: values.parse(sheet, _NUMBER, name) for name in numbers}
    return pd.DataFrame(found).reset_index(drop=True)


def _refuse_unknown(path: Path, what: str, names: pd.Series, known: object) -> None:
    if len(unknown := names[~names.isin(known)]):
        raise InputError(str(path), f"the {what} {unknown.iloc[0]} is not known")


# ---- California

_CALIFORNIA_FUELS = {
    "All Other": "biomass",
    "Batteries": "battery",
    "Conventional Hydroelectric": "reservoir",
    "Conventional Steam Coal": "coal",
    "Geothermal": "geothermal",
    "Hydroelectric Pumped Storage": "pumped_storage",
    "IMPORT": "import",
    "Landfill Gas": "biomass",
    "Municipal Solid Waste": "biomass",
    "Natural Gas Fired Combined Cycle": "combined_cycle",
    "Natural Gas Fired Combustion Turbine": "turbine",
    "Natural Gas Internal Combustion Engine": "engine",
    "Natural Gas Steam Turbine": "steam",
    "Nuclear": "nuclear",
    "Onshore Wind Turbine": "wind",
    "Other Gases": "engine",
    "Other Natural Gas": "engine",
    "Other Waste Biomass": "biomass",
    "Petroleum Coke": "coal",
    "Petroleum Liquids": "oil",
    "Solar Photovoltaic": "solar",
    "Solar Thermal without Energy Storage": "solar",
    "Wood/Wood Waste Biomass": "biomass",
}
# The BAAs beside the host: the latitude and longitude of each one's centre, and its share of the load.
_CALIFORNIA_BAAS = {
    "LOS_ANGELES": (34.05, -118.30, 0.11),
    "SACRAMENTO": (38.55, -121.45, 0.07),
    "IMPERIAL": (32.85, -115.55, 0.02),
    "TURLOCK": (37.50, -120.85, 0.02),
}
_SOLAR_GROWTH = 1.4
_LEAST_RESERVOIR_MW = 30.0
_LEAST_COMMITTED_MW = 10.0


def california(folder: Path) -> Network:
    case, path = matpower.read(folder / "CaliforniaTestSystem.m"), folder / "CATS_gens.csv"
    listed = _table(path, ["bus", "fueltype"], ["pmax", "lat", "lon"])
    listed = listed.assign(resource=[f"G{row + 1}" for row in listed.index]).query("pmax > 0")
    _refuse_unknown(path, "bus", listed["bus"], case.buses["bus"])
    _refuse_unknown(path, "fuel type", listed["fueltype"], _CALIFORNIA_FUELS)
    technology, pmax = listed["fueltype"].map(_CALIFORNIA_FUELS), listed["pmax"]
    technology[(technology == "reservoir") & (pmax < _LEAST_RESERVOIR_MW)] = "run_of_river"
    technology[technology.isin(["combined_cycle", "turbine", "steam"]) & (pmax < _LEAST_COMMITTED_MW)] = "engine"
    plants = pd.DataFrame(
        {
            "resource": listed["resource"] + "_" + technology.str.upper(),
            "bus": listed["bus"],
            "technology": technology,
            "pmax_mw": pmax * np.where(technology == "solar", _SOLAR_GROWTH, 1.0),
        }
    )
    branches = case.branches.drop(columns="shift_degrees").replace({"limit_mw": {np.inf: np.nan}})
    buses = case.buses.assign(baa=_grown_baas(case.buses, branches, listed))
    assert case.network
    ac = matpower_ac.columns(case.network, list(listed["resource"]))
    if ac.tables:
        buses, branches = buses.merge(ac.tables["buses"], on="bus"), branches.merge(ac.tables["branches"], on="branch")
        plants = plants.join(
            listed[["resource"]].join(ac.tables["resources"].set_index("resource"), on="resource")[
                ["min_mvar", "max_mvar"]
            ]
        )
    return Network(buses, branches, plants, frozenset(buses["baa"]), added_mw=100.0)


def _grown_baas(buses: pd.DataFrame, branches: pd.DataFrame, sites: pd.DataFrame) -> np.ndarray:
    """Each BAA takes the buses fewest branches from the plant nearest its centre, until it has its share of load."""
    names, load_mw = pd.Index(buses["bus"]), buses["load_mw"].to_numpy()
    ends = names.get_indexer(branches["from_bus"]), names.get_indexer(branches["to_bus"])
    links = sparse.csr_array((np.ones(len(branches)), ends), shape=(len(names), len(names)))
    baas = np.full(len(names), HOST, object)
    for baa, (latitude, longitude, share) in _CALIFORNIA_BAAS.items():
        nearest = np.hypot(sites["lat"] - latitude, sites["lon"] - longitude).idxmin()
        hops = shortest_path(links, directed=False, unweighted=True, indices=names.get_loc(sites["bus"][nearest]))
        order = np.argsort(hops, kind="stable")
        order = order[baas[order] == HOST]
        baas[order[: np.searchsorted(load_mw[order].cumsum(), share * load_mw.sum()) + 1]] = baa
    return baas


# ---- The west

# By the hundreds of a bus's number. The rest are the host's.
_WESTERN_BAAS = {
    "NEW_MEXICO": (10,),
    "EAST_ARIZONA": (11, 12),
    "SOUTH_NEVADA": (13,),
    "PHOENIX": (14,),
    "BAJA": (20,),
    "IMPERIAL": (21, 23),
    "LOS_ANGELES": (26,),
    "NORTH_NEVADA": (37, 64),
    "OREGON": (40,),
    "COLUMBIA": (41,),
    "CASCADES": (42,),
    "CANADA": (50,),
    "IDAHO": (61,),
    "MONTANA": (62,),
    "WYOMING": (63,),
    "UTAH": (65,),
    "COLORADO": (70,),
    "SACRAMENTO": (80,),
}
_WESTERN_REGULATED = frozenset({HOST, "IMPERIAL", "LOS_ANGELES", "SACRAMENTO"})
# Each type's technologies, with their shares of its capacity.
_WESTERN_TYPES = {
    "Biomass": {"biomass": 1.0},
    "Gas": {"combined_cycle": 0.65, "turbine": 0.35},
    "Geothermal": {"geothermal": 1.0},
    "Hydro-3": {"reservoir": 1.0},
    "Nuclear": {"nuclear": 1.0},
    "PV-1": {"solar": 1.0},
    "PV-2": {"solar": 1.0},
    "Steam": {"coal": 1.0},
    "Wind-2": {"wind": 1.0},
}
_LARGEST_UNIT_MW = {"combined_cycle": 800.0, "turbine": 500.0, "coal": 900.0, "nuclear": 1450.0}
_UNRATED_MW = 99_999
_RESISTANCE_SHARE = 1 / 20
_SETPOINT_PU = 1.05
_LOAD_MVAR_PER_MW, _PLANT_MVAR_PER_MW = 0.2, 0.33
_COMPENSATION = 0.25  # A bus's own Mvar, per MW of its branches' ratings.
_UNRATED_AS_MW = 2000.0


def western(folder: Path) -> Network:
    path = folder / "WECC240_2018_Generation_scheduling.xlsx"
    listed = _table(folder / "wecc240.csv", [], ["bus_i", "load"])
    stations = _table(path, ["genname", "busname", "gen_type"], ["pmin", "pmax"])
    stores = _table(path, ["essname", "busname"], ["dis_max"])
    lines = _table(path, ["startbusname", "endbusname"], ["x", "flowlim"])
    baa_of = {hundreds: baa for baa, all_hundreds in _WESTERN_BAAS.items() for hundreds in all_hundreds}
    numbers = listed["bus_i"].astype(int)
    buses = pd.DataFrame(
        {"bus": numbers.astype(str), "baa": (numbers // 100).map(baa_of).fillna(HOST), "load_mw": 1000 * listed["load"]}
    )
    for names in (stations["busname"], stores["busname"], lines["startbusname"], lines["endbusname"]):
        _refuse_unknown(path, "bus", names, buses["bus"])
    _refuse_unknown(path, "generator type", stations["gen_type"], _WESTERN_TYPES)

    plants = [
        (f"{row.busname}_PUMPED_STORAGE", row.busname, "pumped_storage", row.dis_max) for row in stores.itertuples()
    ]
    for station in stations.query("pmin >= 0 and pmax > 0").itertuples():  # Those that can pump are among the stores.
        for technology, share in _WESTERN_TYPES[station.gen_type].items():
            mw = share * station.pmax
            count = int(np.ceil(mw / _LARGEST_UNIT_MW.get(technology, mw)))
            name = f"{station.genname}_{technology.upper()}"
            plants += [(f"{name}_{n + 1}", station.busname, technology, mw / count) for n in range(count)]
    branches = pd.DataFrame(
        {
            "branch": [f"{line.Index + 1}:{line.startbusname}-{line.endbusname}" for line in lines.itertuples()],
            "from_bus": lines["startbusname"],
            "to_bus": lines["endbusname"],
            "reactance_pu": lines["x"],
            "resistance_pu": (_RESISTANCE_SHARE * lines["x"].abs()).round(8),
            "limit_mw": lines["flowlim"].where(lines["flowlim"] < _UNRATED_MW),
        }
    )
    fleet = pd.DataFrame(plants, columns=["resource", "bus", "technology", "pmax_mw"])
    return with_assumed_ac_data(Network(buses, branches, fleet, _WESTERN_REGULATED, added_mw=500.0))


def with_assumed_ac_data(network: Network) -> Network:
    """For a network that has only reactances. Every bus holds its voltage, since each stands for a whole district."""
    ends = network.branches.fillna({"limit_mw": _UNRATED_AS_MW}).melt(
        "limit_mw", ["from_bus", "to_bus"], value_name="bus"
    )
    room_mvar = _COMPENSATION * network.buses["bus"].map(ends.groupby("bus")["limit_mw"].sum()).fillna(0.0)
    buses = network.buses.assign(
        load_mvar=(_LOAD_MVAR_PER_MW * network.buses["load_mw"]).round(2),
        voltage_setpoint_pu=_SETPOINT_PU,
        min_mvar=-room_mvar.round(),
        max_mvar=room_mvar.round(),
    )
    most_mvar = (_PLANT_MVAR_PER_MW * network.plants["pmax_mw"]).round(2)
    return replace(network, buses=buses, plants=network.plants.assign(min_mvar=-most_mvar, max_mvar=most_mvar))


NETWORKS = {"california": california, "western": western}
