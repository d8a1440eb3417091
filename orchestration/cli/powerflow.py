"""`flexramp powerflow`."""

import json
import sys
from pathlib import Path

import pandas as pd

from orchestration.cli.output import print_rows
from solvers.frames.powerflow import power_flow_of_file

_FINE = {"vm_pu": 9, "va_degrees": 8}  # Decimals. MW and Mvar have six.


def print_power_flow(path: Path, q_limits: bool, all_pv: bool, by_branch: bool, output_format: str) -> None:
    flow = power_flow_of_file(path, q_limits, all_pv)
    for notice in flow.notices:
        print(f"Notice: {notice}.", file=sys.stderr)
    buses, branches = _rounded(flow.buses), _rounded(flow.branches)
    if output_format == "json":
        by_bus = buses.set_index("bus")
        result = {
            "converged": True,
            "iterations": flow.iterations,
            "losses_mw": round(flow.losses_mw, 6) + 0.0,
            "slack_mw": {bus: round(mw, 6) + 0.0 for bus, mw in flow.slack_mw.items()},
            **{name: by_bus[name].to_dict() for name in ("vm_pu", "va_degrees", "generation_mw", "generation_mvar")},
            "reactive_limit": by_bus["reactive_limit"].dropna().to_dict(),
        }
        if by_branch:
            result["branches"] = branches.set_index("branch").to_dict("index")
        print(json.dumps(result, indent=1))
        return
    lowest, highest = (flow.buses.loc[row] for row in flow.buses["vm_pu"].agg(["idxmin", "idxmax"]))
    print(
        f"Losses: {flow.losses_mw:,.4f} MW. Voltages: {lowest['vm_pu']:.5f} p.u. at bus {lowest['bus']} "
        f"to {highest['vm_pu']:.5f} at bus {highest['bus']}.",
        file=sys.stdout if output_format == "table" else sys.stderr,
    )
    shown = branches if by_branch else buses
    print_rows(list(shown.columns), shown.itertuples(index=False), output_format)


def _rounded(rows: pd.DataFrame) -> pd.DataFrame:
    """With no negative zeros, and None for what is missing."""
    rows = rows.assign(**{name: rows[name].round(_FINE.get(name, 6)) + 0.0 for name in rows.select_dtypes(float)})
    return rows.astype(object).where(rows.notna(), None)
