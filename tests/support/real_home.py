"""A home that holds only real OASIS forecasts and prices: no network, no resources and no bids."""

from datetime import date

import pandas as pd

import flexramp
from flexramp.storage.home import Home

# Forecasts run from 2022-07-01 to 2022-08-30 and prices from 2022-08-01 to 2022-09-04, so both outlast the results.
SIZED = [date(2022, 8, 24), date(2022, 8, 25), date(2022, 8, 26)]


def real_home(reference_data, folder):
    """With requirements for `SIZED`. Only CISO has actuals, so only its day-ahead requirement can be sized."""
    source, home = reference_data / "caiso-day-ahead", flexramp.open(folder)
    demand = pd.read_csv(source / "demand_actual.csv")
    actuals = folder.with_name("demand_actual.csv")
    demand[demand["interval_start"].between("2022-07-01T07", "2022-08-31T07")].to_csv(actuals, index=False)
    downloads = [file for name in ("20220701", "20220731", "20220801") for file in _named(source, name)]
    home.ingest(*downloads, actuals, reference_data / "caiso-prices" / "sp15-2022-08")
    home.run("requirements", SIZED[0], to=SIZED[-1])
    return Home.open(folder)


def _named(source, start):
    return sorted((source / "oasis").glob(f"{start}*"))
