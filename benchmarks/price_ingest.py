"""Ingesting a month of synthetic prices at 100 nodes in all three markets: `python -m benchmarks.price_ingest`.

The files have OASIS's columns and order, with a row for the LMP and each of its four components: 6.3 million rows and
1.1 GB. They are ingested twice, into new homes: as three plain files, and as OASIS serves them, zipped, ten nodes each.
"""

import sys
import tempfile
import zipfile
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

import flexramp as library
from benchmarks.measure import flexramp, measure
from flexramp.tables.reports.prices import LMPS
from flexramp.tables.reports.report import Report
from flexramp.vocabulary import trade_calendar

_FIRST, _LAST = date(2026, 7, 1), date(2026, 7, 31)
_NODES = [f"SYNTHETIC_{n}_N{n:03}" for n in range(100)]
_ITEMS = {"LMP": "LMP_PRC", "MCC": "LMP_CONG_PRC", "MCE": "LMP_ENE_PRC", "MCL": "LMP_LOSS_PRC", "MGHG": "LMP_GHG_PRC"}
_TARGET = "30 s and 2 GB"


def _lines(report: Report, nodes: list[str], draws: np.random.Generator) -> Iterator[str]:
    minutes = report.minutes[0]
    starts = trade_calendar.intervals(_FIRST, minutes, _LAST)
    local, ends = starts.tz_convert(trade_calendar.ZONE), starts + pd.Timedelta(minutes=minutes)
    shared = {
        "INTERVALSTARTTIME_GMT": starts.strftime("%Y-%m-%dT%H:%M:%S-00:00"),
        "INTERVALENDTIME_GMT": ends.strftime("%Y-%m-%dT%H:%M:%S-00:00"),
        "OPR_DT": local.strftime("%Y-%m-%d"),
        "OPR_HR": local.hour + 1,
        "OPR_INTERVAL": local.minute // minutes + (minutes < 60),
        "MARKET_RUN_ID": report.market,
        "GRP_TYPE": "ALL",
        "POS": 1,
        "GROUP": 1,
    }
    for node in nodes:
        parts = draws.normal([[0], [40], [0], [2]], [[5], [15], [1], [1]], (4, len(starts))).round(5)
        for (kind, item), prices in zip(_ITEMS.items(), [parts.sum(axis=0).round(5), *parts], strict=True):
            cells = shared | {"LMP_TYPE": kind, "XML_DATA_ITEM": item} | dict.fromkeys(("MW", "PRC", "VALUE"), prices)
            rows = pd.DataFrame({heading: cells.get(heading, node) for heading in report.layout})
            yield rows.to_csv(header=False, index=False)


def _write(folder: Path) -> None:
    draws = np.random.default_rng(0)
    for form in ("plain", "zipped"):
        (folder / form).mkdir(parents=True)
    for report in LMPS:
        header = ",".join(report.layout) + "\n"
        with (folder / "plain" / f"{report.query}.csv").open("w") as plain:
            plain.write(header)
            for first in range(0, len(_NODES), 10):
                text, name = "".join(_lines(report, _NODES[first : first + 10], draws)), f"{report.query}_{first}"
                plain.write(text)
                with zipfile.ZipFile(folder / "zipped" / f"{name}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
                    archive.writestr(f"{name}.csv", header + text)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure(sys.executable, "-m", "benchmarks.price_ingest", folder)  # Or its memory would count in each child's.
        for form in ("plain", "zipped"):
            home = folder / f"{form}-home"
            taken = flexramp("ingest", folder / form, "--home", home)
            with library.connect(home) as marts:
                stored = marts.sql("select count(price), count(ghg_component) from marts.published_prices").fetchall()
            assert stored == [(len(_NODES) * 31 * (24 + 96 + 288),) * 2], stored
            print(f"{form}: {taken}; the target is {_TARGET}")


if __name__ == "__main__":
    if sys.argv[1:]:
        _write(Path(sys.argv[1]))
    else:
        main()
