"""The network tables' AC columns as the engine's AcData."""

import pandas as pd

from flexramp.vocabulary.words import some
from solvers.arrays import Bools
from solvers.frames.market.references import Frames
from solvers.network.ac import AcData
from solvers.network.system import Notice

_KIND = "ac_data_incomplete"


def ac_data(frames: Frames, branches: pd.DataFrame, dead: Bools) -> tuple[AcData | None, list[Notice]]:
    """A network has the data if some bus can hold a voltage: it has a set point, and it or a resource there has a range.

    `branches` are those in service. Half of such a pair does nothing, and gets a notice.
    """
    buses, resources = frames["buses"], frames["resources"].dropna(subset="max_mvar")
    has_setpoint, has_own_range = buses["voltage_setpoint_pu"].notna(), buses["max_mvar"].notna()
    has_range = has_own_range | buses["bus"].isin(resources["node"])
    holds = (has_setpoint & has_range).to_numpy() & ~dead
    if not holds.any():
        of_buses = has_setpoint | has_range | (buses["load_mvar"] != 0) | (buses["shunt_mvar"] != 0)
        of_branches = (branches["charging_pu"] != 0) | (branches["tap_ratio"] != 1)
        detail = "no bus has both a voltage_setpoint_pu and a reactive range, its own or a resource's, so flows are DC"
        return None, [Notice(_KIND, "buses", detail)] if of_buses.any() or of_branches.any() or len(resources) else []

    notices = []
    if len(idle := buses["bus"][has_setpoint & ~has_range]):
        detail = f"bus {some(idle)} has a voltage_setpoint_pu but no reactive range, so it does not hold its voltage"
        notices.append(Notice(_KIND, "voltage_setpoint_pu", detail))
    unguided = resources["resource"][~resources["node"].isin(buses["bus"][has_setpoint])]
    if unused := [*(f"bus {bus}" for bus in buses["bus"][has_own_range & ~has_setpoint]), *unguided]:
        detail = f"{some(unused)} has a reactive range but no bus with a voltage_setpoint_pu, so it gives no Mvar"
        notices.append(Notice(_KIND, "max_mvar", detail))

    by_bus = buses[["load_mw", "load_mvar", "shunt_mvar"]].mul(~dead, axis=0)
    held = buses[["voltage_setpoint_pu", "min_mvar", "max_mvar"]].astype(float).fillna(0.0).mul(holds, axis=0)
    holding = resources[resources["node"].isin(buses["bus"][holds])]
    data = AcData(
        charging_pu=branches["charging_pu"].to_numpy(float),
        tap_ratio=branches["tap_ratio"].to_numpy(float),
        load_mw=by_bus["load_mw"].to_numpy(float),
        load_mvar=by_bus["load_mvar"].to_numpy(float),
        shunt_mvar=by_bus["shunt_mvar"].to_numpy(float),
        setpoint_pu=held["voltage_setpoint_pu"].to_numpy(),
        lower_mvar=held["min_mvar"].to_numpy(),
        upper_mvar=held["max_mvar"].to_numpy(),
        resource_mvar={row.resource: (row.min_mvar, row.max_mvar) for row in holding.itertuples()},
    )
    return data, notices
