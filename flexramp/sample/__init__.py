"""A seeded synthetic system. It resembles no real BAA's data."""

from datetime import date
from pathlib import Path

import pandas as pd

from flexramp.sample import history, network, real_time, resources, settlement
from flexramp.storage.files import replacing

DEMO_DATE = date(2026, 6, 17)
HOST_BAA = "COAST"


def sample_tables(seed: int = 0) -> dict[str, pd.DataFrame]:
    """The system, in the layouts that a user would supply."""
    tables = history.tables(DEMO_DATE, seed)
    tables |= resources.tables(tables["forecasts"], DEMO_DATE)
    tables |= network.tables(tables["resources"].dropna(subset="max_mvar")["node"])
    for name, rows in (real_time.tables(DEMO_DATE) | settlement.tables(DEMO_DATE)).items():
        tables[name] = pd.concat([tables.get(name), rows])
    return tables


def write_sample(folder: Path, seed: int = 0) -> list[Path]:
    files = []
    for name, rows in sample_tables(seed).items():
        files.append(folder / (f"{name}.parquet" if len(rows) > 50_000 else f"{name}.csv"))
        with replacing(files[-1]) as temporary:
            (rows.to_parquet if files[-1].suffix == ".parquet" else rows.to_csv)(temporary, index=False)
    return files
