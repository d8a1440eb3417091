"""Two weeks of RTS-GMLC beside the published PLEXOS solution: `python -m benchmarks.plexos [HOME]`.

With HOME, it compares the results that are already there.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import flexramp
from flexramp import connect

# The market that production cost models clear: no new products, no mitigation and no losses.
CLASSIC = """
[network]
losses = false
[day_ahead]
imbalance_reserves = false
reliability_capacity = false
mitigate_energy = false
mitigate_iru = false
"""
# Requirements are still computed, but nothing buys them, so a coarse grid will do.
_SHORTCUTS = "gap = 0.01\n[ramp]\ngrid_step = 0.025\n[reserve]\ngrid_step = 0.025\n"
_AIM = 0.03
_OURS = """
    select interval_start - interval 8 hour as hour, resource, output_mw, start_up_cost_usd,
        min_load_cost_usd + energy_cost_usd as running_cost_usd
    from marts.commitments
    where market_run = 'ifm' and interval_start >= '2020-07-05 08:00' and interval_start < '2020-07-19 08:00'
"""


def rts_gmlc() -> Path:
    if not (folder := os.environ.get("FLEXRAMP_REFERENCE_DATA")):
        sys.exit("FLEXRAMP_REFERENCE_DATA is not set; docs/how-to/rts-gmlc.md says where to get the data")
    return Path(folder, "rts-gmlc").resolve()


def _published(name: str) -> pd.DataFrame:
    path = rts_gmlc() / "results" / "plexos" / "allTX" / f"PLEXOS_DA_solution_{name}.csv"
    return pd.read_csv(path, index_col="time", parse_dates=True)


def _on_curve(output: pd.DataFrame, units: pd.DataFrame) -> pd.DataFrame:
    """What each hour's output costs by the data set's heat rates."""
    costs = output * 0.0
    for name, unit in units[units["Fuel Price $/MMBTU"] > 0].iterrows():
        mw = np.array([unit[f"Output_pct_{n}"] * unit["PMax MW"] for n in range(4)])
        heat = np.cumsum(np.diff(mw, prepend=0.0) * [unit["HR_avg_0"], *(unit[f"HR_incr_{n}"] for n in (1, 2, 3))])
        costs[name] = np.interp(output[name], mw, heat * unit["Fuel Price $/MMBTU"] / 1000) * (output[name] > 0)
    return costs


def compare(home: Path) -> None:
    units = pd.read_csv(rts_gmlc() / "SourceData" / "gen.csv", index_col="GEN UID")
    with connect(home) as marts:
        rows = marts.sql(_OURS).df()
        gap, timed_out = marts.sql("select max(gap), sum(timed_out::int) from marts.market_runs").fetchall()[0]
    rows["hour"] = rows["hour"].dt.tz_localize(None)
    output, start_up, running = (
        rows.pivot(index="hour", columns="resource", values=column)
        for column in ("output_mw", "start_up_cost_usd", "running_cost_usd")
    )
    running = running.drop(columns=units.index[units["Unit Type"] == "STORAGE"])  # A bid, not a production cost.
    their_output, their_cost = _published("generation"), _published("cost")
    if not output.index.equals(their_output.index):
        sys.exit(f"{home} does not have every hour of 5 to 18 July 2020")

    # PLEXOS reports one cost an hour. What the heat rates leave over in an hour of change is a start or a stop.
    thermal = units.index[units["Fuel Price $/MMBTU"] > 0]
    changes, their_changes = ((mw[thermal] > 1e-3).astype(int).diff() for mw in (output, their_output))
    rest = (their_cost - _on_curve(their_output, units))[thermal]
    their_starts, their_stops = (rest[their_changes == step].sum() for step in (1, -1))
    their_running = their_cost.sum().sub(their_starts + their_stops, fill_value=0.0)

    kinds = units["Fuel"].where(units.index.isin(thermal), units["Unit Type"])
    by_unit = {
        "our MWh": output.sum(),
        "PLEXOS MWh": their_output.sum(),
        "our running $": running.sum(),
        "PLEXOS running $": their_running,
        "our start $": start_up.sum(),
        "PLEXOS start $": their_starts,
        "PLEXOS stop $": their_stops,
        "our starts": (changes == 1).sum(),
        "PLEXOS starts": (their_changes == 1).sum(),
    }
    table = pd.DataFrame(by_unit).groupby(kinds).sum()
    table.loc["total"] = table.sum()
    print(table.to_string(float_format="{:,.0f}".format))

    prices = _published("price")
    for name in output.columns.difference(their_output.columns):
        worth = (output[name] * prices[str(units.loc[name, "Bus ID"])]).sum()
        print(f"{name} is not in PLEXOS's solution; our output is worth ${worth:,.0f} at PLEXOS's prices")
    for kind in ("PV", "WIND"):
        series = pd.read_csv(rts_gmlc() / "timeseries_data_files" / kind / f"DAY_AHEAD_{kind.lower()}.csv")
        available = series.query("Month == 7 and 5 <= Day <= 18").iloc[:, 4:].to_numpy().sum()
        lost, their_lost = available - table.loc[kind, ["our MWh", "PLEXOS MWh"]]
        print(f"{kind} curtailed: ours {lost:,.0f} MWh, PLEXOS {their_lost:,.0f} MWh")
    print(f"largest gap {gap:.2%}; {timed_out} runs timed out")
    ours, theirs = running.sum().sum() + start_up.sum().sum(), their_cost.sum().sum()
    verdict = "met" if abs(ours / theirs - 1) <= _AIM else "MISSED"
    print(f"ours ${ours:,.0f}, PLEXOS ${theirs:,.0f}: {ours / theirs - 1:+.2%} (aim: within {_AIM:.0%}, {verdict})")


def _run(title: str, home: Path) -> None:
    # Trade dates are in daylight time, so PLEXOS's last hour is the first of 19 July.
    print(f"\n{title}:", flexramp("run", "day-ahead", "--date", "2020-07-05", "--to", "2020-07-19", "--home", home))
    compare(home)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder, "home")
        print("ingest:", flexramp("ingest", rts_gmlc(), "--home", home))
        (home / "flexramp.toml").write_text(CLASSIC + _SHORTCUTS)
        _run("As read", home)
        days = pd.date_range("2020-07-05", "2020-07-19").date
        limits = pd.DataFrame({"effective_date": days, "resource": "212_CSP_1", "min_mwh": None, "max_mwh": 0})
        limits.to_csv(path := Path(folder, "energy_limits.csv"), index=False)
        flexramp("ingest", path, "--home", home)
        _run("With no energy from the CSP plant, which PLEXOS's solution lacks", home)


if __name__ == "__main__":
    compare(Path(sys.argv[1])) if len(sys.argv) > 1 else main()
