"""A back-test of fifteen BAAs for six months: `python -m benchmarks.backtest DOWNLOADS...`.

The downloads are day-ahead forecasts and hourly actuals from 2022 to June 2023. A BAA with no actual demand is left out.
If fewer than fifteen remain, those other than CISO are repeated in order of name, each time at 90% of the size.
"""

import sys
import tempfile
from itertools import count, islice
from pathlib import Path

import pandas as pd

from benchmarks.measure import flexramp, measure

BAAS = 15
RANGE = ("--date", "2023-01-01", "--to", "2023-06-30")
TARGET_SECONDS = 60
_SERIES = ["demand_mw", "solar_mw", "wind_mw"]


def write_forecasts(file: str, *downloads: str) -> None:
    from flexramp import read

    rows = read(*downloads)["forecasts"].drop(columns="trade_date", errors="ignore")
    real = sorted(rows.query("run == 'actual'").dropna(subset="demand_mw")["baa"].unique())[:BAAS]
    if not (repeated := [baa for baa in real if baa != "CISO"] or real):
        sys.exit("the downloads have no actual demand")
    parts = [rows[rows["baa"].isin(real)]]
    for copy, baa in islice(((copy, baa) for copy in count(1) for baa in repeated), BAAS - len(real)):
        own = rows[rows["baa"] == baa]
        parts.append(own.assign(baa=f"{baa}_{copy}", **(own[_SERIES] * 0.9**copy)))
    pd.concat(parts).to_parquet(file, index=False)


def _time(downloads: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        file, home = str(Path(folder, "forecasts.parquet")), ("--home", Path(folder, "home"))
        write = "import sys; from benchmarks.backtest import write_forecasts; write_forecasts(*sys.argv[1:])"
        measure(sys.executable, "-c", write, file, *downloads)  # A child's peak memory would count what this one held.
        flexramp("ingest", file, *home)
        run = flexramp("backtest", "--market", "dam", *RANGE, *home)
        scored = flexramp("query", "select count(distinct baa) as baas_and_area from marts.backtest_scores", *home)
        print(f"{run}, against a target of {TARGET_SECONDS} s of processor time\n{scored.output}")


if __name__ == "__main__":
    _time(sys.argv[1:] or sys.exit(__doc__))
