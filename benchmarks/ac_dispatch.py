"""Every published dispatch of a day, put through PYPOWER. `python -m benchmarks.ac_dispatch [demo] [rts-gmlc]`.

An interval passes if its flow converges, no limit that was enforced and not relaxed is exceeded by more than 1%, intact
or after a contingency, and its losses are within 2% of the market's. Each system is cleared with AC flows and with DC.
"""

import argparse
import sys
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

import flexramp
from benchmarks.peers.pypower_dispatch import Dispatch, Flow, Network
from benchmarks.plexos import rts_gmlc
from flexramp import sample
from flexramp.readers import frames
from flexramp.tables import TABLES

MOST_LOADING, MOST_LOSS_ERROR = 1.01, 0.02
RTS_DATE = "2020-07-10"
Tables = Mapping[str, pd.DataFrame]
_INTERVAL = ["market_run", "interval_start"]
_NETWORK = (
    "buses",
    "branches",
    "phase_shifts",
    "dc_lines",
    "flowgates",
    "contingencies",
    "constraint_switches",
    "resources",
    "overrides",
)


def cleared(system: str, power_flow: str, job: str = "real-time") -> tuple[Tables, Tables]:
    """The inputs and the marts."""
    settings = {"network.power_flow": power_flow}
    if system == "demo":
        tables, day = sample.sample_tables(), sample.DEMO_DATE
        settings["network.host_baa"] = sample.HOST_BAA
    else:
        tables, day = flexramp.read(rts_gmlc()), RTS_DATE
    return tables, flexramp.run(job, tables, day, settings=settings)


def _with_every_column(tables: Tables) -> dict[str, pd.DataFrame]:
    read = {name: frames.read(name, tables[name], TABLES[name]).rows[0][1] for name in _NETWORK if name in tables}
    return {name: TABLES[name].conform(rows).to_pandas() for name, rows in read.items()}


def _dispatches(tables: Tables, marts: Tables, baas: list[str]) -> Iterator[tuple[tuple, Dispatch]]:
    def wide(mart: str, by: str, value: str, names: list[str]) -> pd.DataFrame:
        rows = marts[mart].query("scenario == 'base'") if "scenario" in marts[mart] else marts[mart]
        return rows.pivot(index=_INTERVAL, columns=by, values=value).astype(float).reindex(columns=names)

    resources, lines = list(tables["resources"]["resource"]), list(tables.get("dc_lines", {}).get("dc_line", ()))
    parts = [
        wide("commitments", "resource", "output_mw", resources),
        wide("commitments", "resource", "online", resources),
        wide("baa_balances", "baa", "price_taking_demand_mw", baas),
        wide("baa_balances", "baa", "net_export_mw", baas),
        wide("transfer_schedules", "transfer", "schedule_mw", lines),
    ]
    intervals = [key for key in parts[2].index if not key[0].endswith("_mpm")]
    arrays = [part.reindex(intervals).fillna(0.0).to_numpy() for part in parts]
    for key, output, online, *others in zip(intervals, *arrays, strict=True):
        yield key, Dispatch(output, online > 0, *others)


class _Limits:
    """The rated branches, then the flowgates, that the base scenario enforces."""

    def __init__(self, tables: Tables, branches: pd.DataFrame) -> None:
        gates = tables.get("flowgates", TABLES["flowgates"].empty.to_pandas())
        switches = tables.get("constraint_switches", TABLES["constraint_switches"].empty.to_pandas())
        enforced = switches.query("scenario == 'base'").set_index("constraint_name")["enforced"].to_dict()
        rows = pd.concat([branches.set_index("branch"), gates.groupby("flowgate").first()])
        weights = gates.pivot(index="flowgate", columns="branch", values="coefficient")
        self.weights = weights.reindex(columns=branches["branch"]).fillna(0.0).to_numpy(float)
        on = [enforced.get(name, enforced.get(group, True)) for name, group in rows["constraint_group"].items()]
        self.normal = rows["limit_mw"].where(on)
        self.emergency = rows["emergency_limit_mw"].fillna(rows["limit_mw"]).where(self.normal.notna())
        overrides = tables.get("overrides", TABLES["overrides"].empty.to_pandas())
        self.overrides = overrides.query("override_type == 'flowgate_limit'").dropna(subset="override_mw")

    def changes(self, run: str, start: pd.Timestamp) -> pd.Series:
        """What operators' overrides add to each limit, normal and emergency alike."""
        given = self.overrides[(self.overrides["interval_start"] == start.floor("15min")) & (run not in {"ifm", "ruc"})]
        return (given.set_index("element")["override_mw"].reindex(self.normal.index) - self.normal).fillna(0.0)

    def loadings(self, flow: Flow, contingency: str | None, changes: pd.Series) -> pd.Series:
        loads = np.r_[np.maximum(np.abs(flow.sent), np.abs(flow.received)), np.abs(self.weights @ flow.sent.real)]
        if contingency is None:
            return (loads / (self.normal + changes)).dropna()
        return (loads / (self.emergency + changes)).dropna().add_suffix(f" after {contingency}")


def checked(tables: Tables, marts: Tables) -> pd.DataFrame:
    """A row for each interval of each run. Its figures are NaN if a flow does not converge."""
    tables = _with_every_column(tables)
    network = Network(tables)
    limits = _Limits(tables, network.branches)
    set_aside = set(marts["market_notices"].query("notice == 'contingency_set_aside'")["element"])
    losses = {
        name: (
            Network(tables, tuple(rows.query("element_type == 'branch'")["element"])),
            list(rows.query("element_type == 'resource'")["element"]),
        )
        for name, rows in (tables["contingencies"].groupby("contingency") if "contingencies" in tables else ())
        if name not in set_aside
    }
    relaxed = (
        marts["relaxations"]
        .query("constraint_name.str.startswith('flow_base')")
        .groupby(_INTERVAL)["element"]
        .agg(list)
        .to_dict()
    )
    expected = marts["power_flows"].query("scenario == 'base'").set_index(_INTERVAL)["market_losses_mw"].to_dict()

    found, flow = [], None
    for key, dispatch in _dispatches(tables, marts, network.baas):
        flow = network.solve(dispatch, flow) or network.solve(dispatch)
        flows = {None: flow} | {
            name: after.solve(after.without_resources(dispatch, units), flow) for name, (after, units) in losses.items()
        }
        row = dict(zip(_INTERVAL, key, strict=True))
        if all(flows.values()):
            changes = limits.changes(*key)
            loadings = pd.concat([limits.loadings(each, name, changes) for name, each in flows.items()])
            loadings = loadings.drop(relaxed.get(key, []), errors="ignore")
            market_mw = expected[key] if key in expected else network.dc_losses_mw(dispatch)
            row |= {
                "loading": loadings.max(),
                "limit": loadings.idxmax(),
                "loss_error": abs(flow.losses_mw / market_mw - 1),
            }
            row |= {"lowest_pu": np.abs(flow.voltage).min(), "highest_pu": np.abs(flow.voltage).max()}
        found.append(row)
    rows = pd.DataFrame(found)
    return rows.assign(passed=(rows["loading"] <= MOST_LOADING) & (rows["loss_error"] <= MOST_LOSS_ERROR))


def report(rows: pd.DataFrame) -> None:
    worst = rows.loc[rows["loading"].idxmax()]
    runs = ", ".join(f"{count} {run}" for run, count in rows["market_run"].value_counts(sort=False).items())
    print(
        f"  {(~rows['passed']).sum()} of {len(rows)} intervals fail ({runs}); {rows['loading'].isna().sum()} have no flow"
    )
    print(f"  {(rows['loading'] > MOST_LOADING).sum()} on a limit: at most {worst['loading']:.2%}, on {worst['limit']}")
    print(f"  {(rows['loss_error'] > MOST_LOSS_ERROR).sum()} on losses: off by at most {rows['loss_error'].max():.2%}")
    print(f"  voltages from {rows['lowest_pu'].min():.3f} to {rows['highest_pu'].max():.3f} p.u.", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", nargs="*", default=["demo", "rts-gmlc"], help="demo or rts-gmlc")
    systems, met = parser.parse_args().systems, True
    if unknown := set(systems) - {"demo", "rts-gmlc"}:
        parser.error(f"there is no system called {min(unknown)}")
    for system in systems:
        for power_flow in ("ac", "dc"):
            tables, marts, *rest = cleared(system, power_flow)
            rows = checked(tables, marts, *rest)
            print(f"{system}, cleared with {power_flow.upper()} flows")
            report(rows)
            if power_flow == "ac":
                binding = marts["power_flows"].query("scenario == 'base' and market_run in ('ifm', 'fmm', 'rtd')")
                errors = binding["loss_factor_error"]
                print(
                    f"  priced loss factors are out by a median {errors.median():.4f}, and at most {errors.max():.4f}"
                )
            met &= power_flow == "dc" or bool(rows["passed"].all())
    print(f"Every dispatch with AC flows passes: {'met' if met else 'MISSED'}")
    sys.exit(not met)


if __name__ == "__main__":
    main()
