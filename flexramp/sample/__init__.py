"""A seeded synthetic system. It resembles no real BAA's data."""

from datetime import date
from pathlib import Path

from flexramp.files import replacing
from flexramp.sample import history, network, resources

DEMO_DATE = date(2026, 6, 17)


def write_sample(folder: Path, seed: int = 0) -> list[Path]:
    """Write the system as input files, in the layouts that a user would supply."""
    files, tables = [], history.tables(DEMO_DATE, seed) | network.tables()
    for name, rows in (tables | resources.tables(tables["forecasts"], DEMO_DATE)).items():
        files.append(folder / (f"{name}.parquet" if len(rows) > 50_000 else f"{name}.csv"))
        with replacing(files[-1]) as temporary:
            (rows.to_parquet if files[-1].suffix == ".parquet" else rows.to_csv)(temporary, index=False)
    return files
