"""RTS-GMLC's network, resources and bids."""

from typing import Any

import numpy as np
import pandas as pd

from flexramp.readers.rts_gmlc.source import Source

TYPES = {
    "PV": "solar",
    "RTPV": "solar",
    "WIND": "wind",
    "HYDRO": "hydro",
    "ROR": "hydro",
    "CSP": "hydro",
    "STORAGE": "storage",
}
FIXED_OUTPUT = ("RTPV", "HYDRO", "ROR")
# A reserve bid as a share of the unit's marginal cost at full output.
_RESERVE_SHARES = {"iru": 0.04, "ird": 0.02, "rcu": 0.03, "rcd": 0.015}
_STORAGE_BID = (20.0, 28.0)  # $/MWh up to which it charges, and from which it discharges.
# The data set has no lead times: its start times are hours since shutdown, which choose the kind of start.
_START_UP_MINUTES = {"CT": 10.0, "CC": 120.0, "STEAM": 360.0, "NUCLEAR": 2880.0}
_OTHER_START_UP_MINUTES = 60.0
_POINTS = range(1, 5)


def buses(source: Source) -> pd.DataFrame:
    rows = source.table("bus", "bus_id area", "mw_load sub_area")
    return rows.assign(bus=rows["bus_id"], baa="RTS" + rows["area"], load_mw=rows["mw_load"])


def generators(source: Source) -> pd.DataFrame:
    numbers = (
        "pmax_mw pmin_mw min_down_time_hr min_up_time_hr ramp_rate_mw_min start_heat_cold_mbtu "
        "start_heat_warm_mbtu non_fuel_start_cost fuel_price_mmbtu hr_avg_0 vom pump_load_mw storage_roundtrip_efficiency"
    )
    curve = " ".join(f"output_pct_{n} hr_incr_{n}" for n in _POINTS)
    rows = source.table("gen", "gen_uid bus_id unit_type", numbers, curve).query("pmax_mw > 0")
    rows = rows.merge(buses(source), on="bus_id", how="left")
    rows[["gen_uid", "unit_type"]] = rows[["gen_uid", "unit_type"]].apply(lambda names: names.str.upper())
    if len(lost := rows[rows["baa"].isna()]):
        raise source.fault(
            f"gen.csv puts {lost['gen_uid'].iloc[0]} at bus {lost['bus_id'].iloc[0]}, which bus.csv lacks"
        )
    return rows


def _stores(source: Source, units: pd.DataFrame) -> pd.DataFrame:
    """Each storage unit's head reservoir."""
    rows = source.table("storage", "gen_uid position", "max_volume_gwh initial_volume_gwh")
    heads = rows.set_index(rows["gen_uid"].str.upper()).loc[lambda found: found["position"].str.lower() == "head"]
    for name in units.query("unit_type == 'STORAGE'")["gen_uid"]:
        if (count := (heads.index == name).sum()) != 1:
            raise source.fault(f"storage.csv has {count} head rows for {name}, and needs one")
    return heads


def tables(source: Source) -> dict[str, pd.DataFrame]:
    nodes = buses(source)
    lines = source.table("branch", "uid from_bus to_bus", "r x cont_rating lte_rating tr_ratio")
    direct = source.table("dc_branch", "uid from_bus to_bus", "mw_load")
    ratings = pd.concat([lines, direct.rename(columns={"mw_load": "cont_rating"})])
    ends = np.sort(
        [ratings[end].map(nodes.set_index("bus")["baa"]).fillna("") for end in ("from_bus", "to_bus")], axis=0
    )
    ties = ratings.assign(from_baa=ends[0], to_baa=ends[1]).query("from_baa != to_baa")
    paths = ties.groupby(["from_baa", "to_baa"], as_index=False).agg(limit_mw=("cont_rating", "sum"))
    units = generators(source)
    stores = _stores(source, units)
    offers = [_resource(row, stores) for row in units.itertuples()]
    return {
        "buses": nodes,
        "branches": lines.assign(
            branch=lines["uid"],
            reactance_pu=lines["x"] * lines["tr_ratio"].replace(0, 1),
            resistance_pu=lines["r"],
            limit_mw=lines["cont_rating"],
            emergency_limit_mw=lines["lte_rating"],
        ),
        "dc_lines": direct.rename(columns={"uid": "dc_line", "mw_load": "limit_mw"}),
        "transfers": paths.assign(transfer=paths["from_baa"] + "_" + paths["to_baa"]),
        "resources": pd.DataFrame([resource for resource, _ in offers]),
        "standing_bids": pd.DataFrame(
            [bid | {"resource": resource["resource"]} for resource, bids in offers for bid in bids]
        ),
    }


def _resource(unit: Any, stores: pd.DataFrame) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    kind = TYPES.get(unit.unit_type, "thermal")
    resource = {
        "resource": unit.gen_uid,
        "resource_type": kind,
        "sc": f"SC{unit.sub_area:.0f}",
        "node": unit.bus_id,
        "pmax_mw": unit.pmax_mw,
    }
    if unit.unit_type in FIXED_OUTPUT:
        return resource | dict.fromkeys((f"{product}_eligible" for product in _RESERVE_SHARES), False), []
    curve, room, offline = [(unit.pmax_mw, unit.vom)], unit.pmax_mw, False
    if kind == "storage":
        volume = stores.loc[unit.gen_uid]
        resource |= {"pmin_mw": -unit.pump_load_mw, "efficiency": unit.storage_roundtrip_efficiency / 100}
        resource |= {
            "max_soc_mwh": 1000 * volume["max_volume_gwh"],
            "initial_soc_mwh": 1000 * volume["initial_volume_gwh"],
        }
        curve = list(zip((0.0, unit.pmax_mw), _STORAGE_BID, strict=True))
    elif kind == "thermal":
        fuel = unit.fuel_price_mmbtu / 1000  # Heat rates are in Btu/kWh.
        points = [(getattr(unit, f"output_pct_{n}"), getattr(unit, f"hr_incr_{n}")) for n in _POINTS]
        curve = [
            (min(round(share * unit.pmax_mw, 4), unit.pmax_mw), rate * fuel + unit.vom)
            for share, rate in points
            if share > 0
        ]
        start_up_minutes = _START_UP_MINUTES.get(unit.unit_type, _OTHER_START_UP_MINUTES)
        room, offline = unit.pmax_mw - unit.pmin_mw, start_up_minutes <= 15
        resource |= {
            "pmin_mw": unit.pmin_mw,
            "ramp_mw_per_min": unit.ramp_rate_mw_min,
            "start_up_minutes": start_up_minutes,
            "start_up_cost_usd": (unit.start_heat_warm_mbtu or unit.start_heat_cold_mbtu) * unit.fuel_price_mmbtu
            + unit.non_fuel_start_cost,
            "min_load_cost_usd_per_h": unit.pmin_mw * (unit.hr_avg_0 * fuel + unit.vom),
            "min_up_minutes": 60 * unit.min_up_time_hr,
            "min_down_minutes": 60 * unit.min_down_time_hr,
            "must_run": unit.unit_type == "NUCLEAR",
            "variable_cost": curve[-1][1],
        }
    bids = [
        {"product": "energy", "segment": n, "quantity_mw": mw, "price": price} for n, (mw, price) in enumerate(curve, 1)
    ]
    if unit.unit_type != "NUCLEAR":
        for product, share in _RESERVE_SHARES.items():
            if kind in {"thermal", "storage"} or product in {"ird", "rcd"}:
                whole = offline and product in {"iru", "rcu"}
                mw = (
                    unit.pmax_mw
                    if whole
                    else min(room, unit.ramp_rate_mw_min * (30 if product.startswith("ir") else 60))
                )
                bids.append({"product": product, "quantity_mw": mw, "price": round(share * max(curve[-1][1], 25.0), 2)})
    if kind != "storage" and unit.unit_type != "NUCLEAR":
        for product, minutes in (("reg_up", 5), ("reg_down", 5), ("spin", 10)):
            bids.append({"product": product, "quantity_mw": min(room, unit.ramp_rate_mw_min * minutes), "price": 0.0})
    return resource, bids
