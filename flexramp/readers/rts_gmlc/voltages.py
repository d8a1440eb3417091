"""What a system gives for AC power flows: reactive loads, shunts, set points and reactive ranges."""

import pandas as pd

from flexramp.readers.rts_gmlc.source import Source


def controls(source: Source, nodes: pd.DataFrame, units: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """The buses with their AC columns, and the range of each unit by name. A condenser's range goes to its bus.

    A system in which no unit has both a range and a set point was written for DC flows, and gives neither.
    """
    units = units.rename(columns={"qmin_mvar": "min_mvar", "qmax_mvar": "max_mvar"})
    if len(backward := units.query("min_mvar > max_mvar")):
        raise source.fault(f"gen.csv gives {backward['gen_uid'].iloc[0]} a QMin above its QMax")
    holding, ends = units.query("min_mvar < max_mvar and v_setpoint_p_u > 0"), ["min_mvar", "max_mvar"]
    if holding.empty:
        return nodes, None
    if nodes["mw_shunt_g"].fillna(0.0).any():
        source.left_out.append("the shunt conductances of bus.csv")
    nodes = nodes.assign(
        load_mvar=nodes["mvar_load"],
        shunt_mvar=nodes["mvar_shunt_b"],
        voltage_setpoint_pu=nodes["bus"].map(holding.groupby("bus")["v_setpoint_p_u"].last()),
    )
    condensers = holding.query("pmax_mw <= 0").groupby("bus")[ends].sum()
    return nodes.join(condensers, on="bus"), holding.set_index("gen_uid")[ends]
