"""A system's network, resources and bids."""

from typing import Any

import numpy as np
import pandas as pd

from flexramp.readers.rts_gmlc import voltages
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
# A reserve bid as a share of the unit's marginal cost at full output.
_RESERVE_SHARES = {"iru": 0.04, "ird": 0.02, "rcu": 0.03, "rcd": 0.015}
_STORAGE_BID = (20.0, 28.0)  # $/MWh up to which it charges, and from which it discharges.
# The data set has no lead times: its start times are hours since shutdown, which choose the kind of start.
_START_UP_MINUTES = {"CT": 10.0, "CC": 120.0, "STEAM": 360.0, "NUCLEAR": 2880.0}
_OTHER_START_UP_MINUTES = 60.0
_KINDS_OF_START = ("hot", "warm", "cold")
_POINTS = range(1, 21)  # Of a heat rate curve, after the first.
_UNLIMITED_MW = 1e5


def buses(source: Source) -> pd.DataFrame:
    rows = source.table(
        "bus", "bus_id", "mw_load", "mvar_load mvar_shunt_b mw_shunt_g", optional_texts="area sub_area zone"
    )
    source.refuse_repeats("bus", rows["bus_id"])
    if rows["area"].isna().any() and rows["area"].notna().any():
        raise source.fault(f"bus.csv gives bus {rows['bus_id'][rows['area'].isna()].iloc[0]} no area")
    rows = rows.assign(area=rows["area"].fillna("1").str.upper(), zone=rows["zone"].str.upper())
    return rows.assign(bus=rows["bus_id"], baa="RTS" + rows["area"], load_mw=rows["mw_load"])


def generators(source: Source, nodes: pd.DataFrame) -> pd.DataFrame:
    """`is_fixed` marks those whose least and greatest output are one series."""
    zero_if_empty = (
        "pmin_mw min_down_time_hr min_up_time_hr start_heat_cold_mbtu start_heat_warm_mbtu start_heat_hot_mbtu "
        "non_fuel_start_cost vom"
    )
    curve = " ".join(f"output_pct_{n} hr_incr_{n}" for n in _POINTS)
    others = "ramp_rate_mw_min fuel_price_mmbtu hr_avg_0 output_pct_0 pump_load_mw storage_roundtrip_efficiency"
    others += " qmin_mvar qmax_mvar v_setpoint_p_u"
    others += "".join(f" start_time_{kind}_hr" for kind in _KINDS_OF_START)
    rows = source.table("gen", "gen_uid bus_id unit_type", "pmax_mw", f"{zero_if_empty} {others} {curve}")
    rows = rows.fillna(dict.fromkeys(zero_if_empty.split(), 0.0))
    rows[["gen_uid", "unit_type"]] = rows[["gen_uid", "unit_type"]].apply(lambda names: names.str.upper())
    source.refuse_repeats("gen", rows["gen_uid"])
    rows = rows.merge(nodes, on="bus_id", how="left")
    if len(lost := rows[rows["baa"].isna()]):
        raise source.fault(
            f"gen.csv puts {lost['gen_uid'].iloc[0]} at bus {lost['bus_id'].iloc[0]}, which bus.csv lacks"
        )
    least, most = (source.pointed("day_ahead", "generator", limit) for limit in ("pmin_mw", "pmax_mw"))
    return rows.assign(is_fixed=[name in least and least[name] == most.get(name) for name in rows["gen_uid"]])


def _stores(source: Source, units: pd.DataFrame) -> pd.DataFrame:
    """Each storage unit's head reservoir."""
    if not (units["unit_type"] == "STORAGE").any():
        return pd.DataFrame()
    rows = source.table("storage", "gen_uid position", "max_volume_gwh initial_volume_gwh")
    heads = rows.set_index(rows["gen_uid"].str.upper()).loc[lambda found: found["position"].str.lower() == "head"]
    for name in units.query("unit_type == 'STORAGE'")["gen_uid"]:
        if (count := (heads.index == name).sum()) != 1:
            raise source.fault(f"storage.csv has {count} head rows for {name}, and needs one")
    return heads


def tables(source: Source, nodes: pd.DataFrame, units: pd.DataFrame) -> dict[str, pd.DataFrame]:
    ac_buses = voltages.with_ac_data(source, nodes, units)
    units = units[units["pmax_mw"] > 0]
    lines = source.table("branch", "uid from_bus to_bus", "x", "r b cont_rating lte_rating tr_ratio")
    lines = lines.assign(
        **{name: lines[name].mask(lines[name] == 0) for name in ("cont_rating", "lte_rating", "tr_ratio")}
    )
    direct = source.table("dc_branch", "uid from_bus to_bus", "mw_load")
    ratings = pd.concat([lines, direct.rename(columns={"mw_load": "cont_rating"})]).fillna(
        {"cont_rating": _UNLIMITED_MW}
    )
    for end in ("from_bus", "to_bus"):
        if len(lost := ratings[~ratings[end].isin(nodes["bus"])]):
            raise source.fault(f"branch {lost['uid'].iloc[0]} ends at bus {lost[end].iloc[0]}, which bus.csv lacks")
    ends = np.sort([ratings[end].map(nodes.set_index("bus")["baa"]) for end in ("from_bus", "to_bus")], axis=0)
    ties = ratings.assign(from_baa=ends[0], to_baa=ends[1]).query("from_baa != to_baa")
    paths = ties.groupby(["from_baa", "to_baa"], as_index=False).agg(limit_mw=("cont_rating", "sum"))
    stores = _stores(source, units)
    offers = [_resource(source, row, stores) for row in units.itertuples()]
    return {
        "buses": nodes if ac_buses is None else ac_buses,
        "branches": lines.assign(
            branch=lines["uid"],
            reactance_pu=lines["x"] * lines["tr_ratio"].fillna(1),
            resistance_pu=lines["r"],
            **({"charging_pu": lines["b"], "tap_ratio": lines["tr_ratio"]} if ac_buses is not None else {}),
            limit_mw=lines["cont_rating"],
            emergency_limit_mw=lines["lte_rating"],
        ),
        "dc_lines": direct.rename(columns={"uid": "dc_line", "mw_load": "limit_mw"}),
        "transfers": paths.assign(transfer=paths["from_baa"] + "_" + paths["to_baa"]),
        "resources": pd.DataFrame([resource for resource, _ in offers]),
        "start_up_costs": pd.DataFrame(
            [
                (unit.gen_uid, minutes, usd)
                for unit in units[~units["unit_type"].isin(list(TYPES))].itertuples()
                if len(starts := _starts(unit)) > 1
                for minutes, usd in starts
            ],
            columns=["resource", "offline_minutes", "start_up_cost_usd"],
        ),
        "standing_bids": pd.DataFrame(
            [bid | {"resource": resource["resource"]} for resource, bids in offers for bid in bids]
        ),
    }


def _resource(source: Source, unit: Any, stores: pd.DataFrame) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    kind = TYPES.get(unit.unit_type, "thermal")
    resource = {
        "resource": unit.gen_uid,
        "resource_type": kind,
        "sc": f"SC{unit.area if pd.isna(unit.sub_area) else unit.sub_area}",
        "node": unit.bus_id,
        "pmax_mw": unit.pmax_mw,
    }
    if unit.is_fixed and kind != "thermal":
        return resource | dict.fromkeys((f"{product}_eligible" for product in _RESERVE_SHARES), False), []
    curve, room, offline = [(unit.pmax_mw, unit.vom)], unit.pmax_mw, False
    ramp = np.inf if np.isnan(unit.ramp_rate_mw_min) else unit.ramp_rate_mw_min
    if kind == "storage":
        _need(source, unit, "pump_load_mw", "storage_roundtrip_efficiency")
        volume = stores.loc[unit.gen_uid]
        resource |= {"pmin_mw": -unit.pump_load_mw, "efficiency": unit.storage_roundtrip_efficiency / 100}
        resource |= {
            "max_soc_mwh": 1000 * volume["max_volume_gwh"],
            "initial_soc_mwh": 1000 * volume["initial_volume_gwh"],
        }
        curve = list(zip((0.0, unit.pmax_mw), _STORAGE_BID, strict=True))
    elif kind == "thermal":
        curve, min_load_cost = _costs(source, unit)
        start_up_minutes = _START_UP_MINUTES.get(unit.unit_type, _OTHER_START_UP_MINUTES)
        room, offline = unit.pmax_mw - unit.pmin_mw, start_up_minutes <= 15
        resource |= {
            "pmin_mw": unit.pmin_mw,
            "ramp_mw_per_min": unit.ramp_rate_mw_min,
            "start_up_minutes": start_up_minutes,
            "start_up_cost_usd": _starts(unit)[0][1],
            "min_load_cost_usd_per_h": min_load_cost,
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
                mw = unit.pmax_mw if whole else min(room, ramp * (30 if product.startswith("ir") else 60))
                bids.append({"product": product, "quantity_mw": mw, "price": round(share * max(curve[-1][1], 25.0), 2)})
    if kind != "storage" and unit.unit_type != "NUCLEAR":
        for product, minutes in (("reg_up", 5), ("reg_down", 5), ("spin", 10)):
            bids.append({"product": product, "quantity_mw": min(room, ramp * minutes), "price": 0.0})
    return resource, bids


def _starts(unit: Any) -> list[tuple[float, float]]:
    """A thermal unit's kinds of start, hottest first: the minutes offline from which each holds, and its cost.

    A kind is left out if it has no time or no fuel, or if a colder one holds as soon as it could.
    """
    heats: dict[float, float] = {}
    for kind in _KINDS_OF_START:
        hours, heat = getattr(unit, f"start_time_{kind}_hr"), getattr(unit, f"start_heat_{kind}_mbtu")
        if heat and not np.isnan(hours):
            since = max(hours, unit.min_down_time_hr, *heats)
            heats[since] = max([heat, *(hotter for earlier, hotter in heats.items() if earlier < since)])
    heats = heats or {0.0: unit.start_heat_warm_mbtu or unit.start_heat_cold_mbtu or unit.start_heat_hot_mbtu}
    starts: dict[float, float] = {}
    for hours, heat in heats.items():
        starts.setdefault(heat * unit.fuel_price_mmbtu + unit.non_fuel_start_cost, 60 * hours)
    return [(minutes, usd) for usd, minutes in starts.items()]


def _need(source: Source, unit: Any, *columns: str) -> None:
    for column in columns:
        if np.isnan(getattr(unit, column)):
            raise source.fault(f"gen.csv has no {column} for {unit.gen_uid}, whose type is {unit.unit_type}")


def _costs(source: Source, unit: Any) -> tuple[list[tuple[float, float]], float]:
    """A thermal unit's bid, as each segment's end and price, and its cost an hour at Pmin."""
    _need(source, unit, "fuel_price_mmbtu", "hr_avg_0")
    fuel = unit.fuel_price_mmbtu / 1000  # Heat rates are in Btu/kWh.
    average, curve = unit.hr_avg_0 * fuel + unit.vom, []
    for n in (n for n in _POINTS if getattr(unit, f"output_pct_{n}") > 0):
        _need(source, unit, f"hr_incr_{n}")
        mw = min(round(getattr(unit, f"output_pct_{n}") * unit.pmax_mw, 4), unit.pmax_mw)
        curve.append((mw, getattr(unit, f"hr_incr_{n}") * fuel + unit.vom))
    curve = curve or [(unit.pmax_mw, average)]
    # The average rate is that of the curve's first point. Where that is above Pmin, the first segment is extended down.
    above_pmin = unit.output_pct_0 * unit.pmax_mw - unit.pmin_mw
    extension = above_pmin * (average - curve[0][1]) if above_pmin > 0.005 * unit.pmax_mw else 0.0
    return curve, max(unit.pmin_mw * average + extension, 0.0)
