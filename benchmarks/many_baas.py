"""The day-ahead market on the sample's 4 BAAs, and on 40: `python -m benchmarks.many_baas [COPIES...]`.

The larger market is copies of the sample, each with its own weather, joined in a chain by one line and one transfer.
"""

import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import pandas as pd

from benchmarks.measure import flexramp, measure
from flexramp.sample import DEMO_DATE, HOST_BAA, sample_tables


def _renamed(rows: pd.DataFrame, prefix: str) -> pd.DataFrame:
    """In the sample, names and nothing else are in capitals."""
    texts = {name: rows[name].dropna().unique() for name in rows.select_dtypes(["object", "string"])}
    names = {
        name: {v: prefix + v for v in values if isinstance(v, str) and v.isupper()} for name, values in texts.items()
    }
    return rows.replace({name: new for name, new in names.items() if new})


def write_inputs(folder: Path, copies: int) -> None:
    prefixes = ["", *(f"C{copy}" for copy in range(1, copies))]
    parts: dict[str, list[pd.DataFrame]] = {}
    for seed, prefix in enumerate(prefixes):
        for name, rows in sample_tables(seed).items():
            if name == "reserve_requirements":  # The sample's figure for the area is for four BAAs.
                rows = rows[rows["region"] != "DAM_AREA"]
            parts.setdefault(name, []).append(_renamed(rows, prefix))
    for west, east in pairwise(prefixes):
        tie = {"from_bus": f"{west}MILL", "to_bus": f"{east}OASIS", "reactance_pu": 0.08, "resistance_pu": 0.007}
        parts["branches"].append(pd.DataFrame([tie | {"branch": f"{east}TIE", "limit_mw": 400}]))
        path = {"from_baa": f"{west}PLAINS", "to_baa": f"{east}DESERT", "transfer_type": "dynamic"}
        parts["transfers"].append(pd.DataFrame([path | {"transfer": f"{east}PATH", "limit_mw": 150}]))
    for name, frames in parts.items():
        rows = pd.concat(frames).drop_duplicates()
        if name == "forecasts":
            rows.to_parquet(folder / f"{name}.parquet", index=False)
        else:
            rows.to_csv(folder / f"{name}.csv", index=False)


def _clear(copies: int) -> None:
    with tempfile.TemporaryDirectory() as inputs, tempfile.TemporaryDirectory() as home:
        write = f"from benchmarks.many_baas import Path, write_inputs; write_inputs(Path({inputs!r}), {copies})"
        measure(sys.executable, "-c", write)  # A child's peak memory would count what this process held.
        Path(home, "flexramp.toml").write_text(f'[network]\nhost_baa = "{HOST_BAA}"\n')
        flexramp("ingest", inputs, "--home", home)
        flexramp("run", "requirements", "--date", DEMO_DATE, "--home", home)
        run = flexramp("run", "day-ahead", "--date", DEMO_DATE, "--home", home)
        passes = """
            select market_run, any_value(gap) as gap, any_value(gap_usd) as gap_usd, any_value(stopped_by) as stopped_by,
                any_value(total_seconds) as seconds, bool_and(passed) as audit_passed
            from marts.market_runs join marts.market_audit using (market_run) group by all order by all
        """
        print(f"{4 * copies} BAAs: {run}\n{flexramp('query', passes, '--home', home).output}", flush=True)


if __name__ == "__main__":
    for size in sys.argv[1:] or (1, 10):
        _clear(int(size))
