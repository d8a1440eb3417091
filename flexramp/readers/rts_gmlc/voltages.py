"""What a system gives for AC power flows: reactive loads, shunts, set points and reactive ranges."""

import pandas as pd

from flexramp.readers.rts_gmlc.source import Source


def with_ac_data(source: Source, nodes: pd.DataFrame, units: pd.DataFrame) -> pd.DataFrame | None:
    """The buses with their AC columns; None if no unit has both a range and a set point, as in a system for DC flows.

    A bus has its units' ranges whether or not they run. That stands in for the switched shunts and moving taps that the
    format lacks: with only the committed units' ranges, RTS-GMLC's voltages run from 0.88 to 1.28 p.u.
    """
    if len(backward := units.query("qmin_mvar > qmax_mvar")):
        raise source.fault(f"gen.csv gives {backward['gen_uid'].iloc[0]} a QMin above its QMax")
    holding = units.query("qmin_mvar < qmax_mvar and v_setpoint_p_u > 0")
    if holding.empty:
        return None
    if nodes["mw_shunt_g"].fillna(0.0).any():
        source.left_out.append("the shunt conductances of bus.csv")
    controls = holding.groupby("bus").agg(
        voltage_setpoint_pu=("v_setpoint_p_u", "last"), min_mvar=("qmin_mvar", "sum"), max_mvar=("qmax_mvar", "sum")
    )
    return nodes.assign(load_mvar=nodes["mvar_load"], shunt_mvar=nodes["mvar_shunt_b"]).join(controls, on="bus")
