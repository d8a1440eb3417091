"""A network's plants as resources with bids, and the batteries and turbines that are added to them."""

from typing import Any

import numpy as np
import pandas as pd

from solvers.synthetic.networks import HOST, Network
from solvers.synthetic.technologies import TECHNOLOGIES, Technology

_BATTERY_SHARE = 0.14  # Of a BAA's load.
_FIRM_SHARE = 1.05  # Of a BAA's load: what it can supply by itself, without sun or wind.
_COST_SPREAD = 0.15
_MERCHANTS = 12
_LEAST_RESERVE_MW = 10.0  # A smaller plant bids only energy.
_MIN_LOAD_MARKUP = 1.2
# Each capacity product's minutes of ramp, and its price in $/MWh before the plant's own factor.
_RESERVES = {"iru": (30, 3.0), "ird": (30, 1.5), "rcu": (60, 2.0), "rcd": (60, 1.0)}
_SERVICES = {"reg_up": (5, 7.0), "reg_down": (5, 6.0), "spin": (10, 3.0), "non_spin": (10, 1.0)}


def utility(baa: str) -> str:
    return f"{baa}_UTILITY"


def plants_of(network: Network, random: np.random.Generator) -> pd.DataFrame:
    """The network's plants and the added ones, each with its BAA, coordinator and the factor on its prices."""
    baa_of = network.buses.set_index("bus")["baa"]
    plants = pd.concat([network.plants, _added(network)], ignore_index=True)
    plants = plants.assign(baa=plants["bus"].map(baa_of), pmax_mw=plants["pmax_mw"].round(2).clip(lower=0.01))
    site = pd.factorize(plants["bus"])[0]
    merchants = np.array([f"MERCHANT_{n + 1:02}" for n in random.integers(_MERCHANTS, size=site.max() + 1)])
    is_merchant = (plants["baa"] == HOST) & ~plants["technology"].isin(["nuclear", "reservoir", "pumped_storage"])
    return plants.assign(
        sc=np.where(is_merchant, merchants[site], plants["baa"].map(utility)),
        factor=random.uniform(1 - _COST_SPREAD, 1 + _COST_SPREAD, len(plants)),
        reserve_factor=random.uniform(0.5, 1.5, len(plants)),
    )


def _added(network: Network) -> pd.DataFrame:
    """At each BAA's strongest buses: those whose branches have the most rating."""
    ends = network.branches.melt("limit_mw", ["from_bus", "to_bus"], value_name="bus")
    strength = ends.groupby("bus")["limit_mw"].sum()
    firm_shares = {
        name: (technology.daily_share or technology.offered_share) * (name not in {"solar", "wind"})
        for name, technology in TECHNOLOGIES.items()
    }
    firm_mw = network.plants["pmax_mw"] * network.plants["technology"].map(firm_shares)
    added = []
    for baa, buses in network.buses.groupby("baa"):
        sites = strength.reindex(buses["bus"]).sort_values(ascending=False, kind="stable").index
        load_mw, own_mw = buses["load_mw"].sum(), firm_mw[network.plants["bus"].isin(sites)].sum()
        wanted = {"battery": _BATTERY_SHARE * load_mw, "turbine": (_FIRM_SHARE - _BATTERY_SHARE) * load_mw - own_mw}
        for technology, mw in wanted.items():
            count = int(np.ceil(mw / network.added_mw))
            added += [
                (f"{baa}_{technology.upper()}_{n + 1}", sites[n % len(sites)], technology, mw / count)
                for n in range(count)
            ]
    return pd.DataFrame(added, columns=["resource", "bus", "technology", "pmax_mw"])


def tables(plants: pd.DataFrame, regulated: frozenset[str]) -> dict[str, pd.DataFrame]:
    resources, bids, limits = [], [], []
    for plant in plants.itertuples():
        technology = TECHNOLOGIES[plant.technology]
        resources.append(_resource(plant, technology))
        offers = [*_energy_bid(plant, technology), *_capacity_bids(plant, technology)]
        if plant.baa not in regulated:
            offers.append(("ghg", 1, plant.pmax_mw, technology.ghg_price * plant.factor))
        bids += [(plant.resource, *offer) for offer in offers]
        if technology.daily_share:
            limits.append((plant.resource, round(24 * technology.daily_share * plant.pmax_mw)))
    imports = plants.query("technology == 'import'").groupby("bus", as_index=False)["pmax_mw"].sum()
    return {
        "resources": pd.DataFrame(resources).round(3),
        "standing_bids": pd.DataFrame(bids, columns=["resource", "product", "segment", "quantity_mw", "price"]).round(
            2
        ),
        "energy_limits": pd.DataFrame(limits, columns=["resource", "max_mwh"]),
        "interties": pd.DataFrame(
            {
                "intertie": "TIE_" + imports["bus"],
                "bus": imports["bus"],
                "import_limit_mw": imports["pmax_mw"],
                "export_limit_mw": imports["pmax_mw"],
            }
        ),
    }


def _pmin_mw(plant: Any, technology: Technology) -> float:
    return float(-plant.pmax_mw if technology.storage_hours else round(technology.pmin_share * plant.pmax_mw, 2))


def _resource(plant: Any, technology: Technology) -> dict[str, Any]:
    pmin_mw = _pmin_mw(plant, technology)
    row = {
        "resource": plant.resource,
        "resource_type": technology.resource_type,
        "sc": plant.sc,
        "node": plant.bus,
        "pmin_mw": pmin_mw,
        "pmax_mw": plant.pmax_mw,
        "ramp_mw_per_min": max(technology.ramp_share * plant.pmax_mw, 0.01),
    }
    if pd.notna(getattr(plant, "max_mvar", None)):
        row |= {"min_mvar": plant.min_mvar, "max_mvar": plant.max_mvar}
    if technology.resource_type in {"thermal", "hydro"}:
        row["variable_cost"] = round(technology.prices[-1] * plant.factor, 2)
    if technology.pmin_share:
        row |= {
            "start_up_minutes": technology.start_up_minutes,
            "start_up_cost_usd": round(technology.start_up_usd_per_mw * plant.factor * plant.pmax_mw),
            "min_load_cost_usd_per_h": round(_MIN_LOAD_MARKUP * technology.prices[0] * plant.factor * pmin_mw),
            "min_up_minutes": 60 * technology.min_up_hours,
            "min_down_minutes": 60 * technology.min_down_hours,
            "must_run": technology.must_run,
        }
    if technology.storage_hours:
        size_mwh = technology.storage_hours * plant.pmax_mw
        row |= {"max_soc_mwh": size_mwh, "initial_soc_mwh": size_mwh / 4, "efficiency": technology.efficiency}
    if technology.resource_type == "import":
        row |= {"intertie": f"TIE_{plant.bus}", "dispatch_minutes": 15}
    return row


def _energy_bid(plant: Any, technology: Technology) -> list[tuple[str, int, float, float]]:
    top_mw = max(technology.offered_share * plant.pmax_mw, 0.01)
    ends = np.linspace(_pmin_mw(plant, technology), top_mw, len(technology.prices) + 1)[1:]
    return [
        ("energy", segment, mw, price * plant.factor)
        for segment, (mw, price) in enumerate(zip(ends, technology.prices, strict=True), 1)
    ]


def _capacity_bids(plant: Any, technology: Technology) -> list[tuple[str, int, float, float]]:
    if plant.pmax_mw < _LEAST_RESERVE_MW:
        return []
    products = {}
    if technology.resource_type in {"solar", "wind"}:
        products = {product: _RESERVES[product] for product in ("ird", "rcd")}
    elif technology.flexible:
        products = _RESERVES | (_SERVICES if plant.baa == HOST and technology.resource_type != "import" else {})
    room_mw = plant.pmax_mw - max(_pmin_mw(plant, technology), 0.0)
    bids = []
    for product, (minutes, price) in products.items():
        mw = min(room_mw, minutes * technology.ramp_share * plant.pmax_mw)
        if product in {"iru", "rcu"} and 0 < technology.start_up_minutes <= 15:
            mw = plant.pmax_mw  # From offline.
        bids.append((product, 1, mw, price * plant.reserve_factor))
    return bids
