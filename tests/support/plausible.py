"""A synthetic history with a daily shape, and faults to put into it."""

from datetime import date

import numpy as np
import pandas as pd

from flexramp.plausibility import checks, history
from flexramp.storage.base import by_trade_date
from flexramp.storage.memory import MemoryStore
from flexramp.tables.forecasts import FORECASTS

ZONE = "America/Los_Angeles"
DAY = "2025-11-10"  # Its history has the autumn's day of 25 hours.
SETTINGS = {"reserve.sampling": "rolling", "reserve.retention_days": 12, "reserve.min_samples": 8}
SETTINGS |= {"reserve.grid_step": 0.475}


def shaped(baa="A", first="2025-10-05", last=DAY, seed=0, runs=("dam", "actual")):
    """Demand runs from about 700 to 1,300 MW, solar to 400 and wind to 300. Each run is within a few percent."""
    rng = np.random.default_rng(seed)
    starts = pd.date_range(first, f"{last} 23:00", freq="h", tz=ZONE)
    truth = {
        "demand_mw": 1000 - 200 * np.cos((starts.hour - 4) * np.pi / 12) + 100 * np.sin(starts.hour * np.pi / 4),
        "solar_mw": 400 * np.clip(np.cos((starts.tz_convert("UTC").hour - 20) * np.pi / 12), 0, None).round(6),
        "wind_mw": 170 + 120 * np.sin(np.arange(len(starts)) / 7),
    }
    return pd.concat(
        pd.DataFrame({"interval_start": starts, "baa": baa, "run": run}).assign(
            **{name: np.asarray(mw) * (1 + 0.005 * rng.standard_normal(len(starts))) for name, mw in truth.items()}
        )
        for run in runs
    ).reset_index(drop=True)


def during(rows, run, first, last=None):
    """Which rows are of a run from one Pacific time to another."""
    ends = (pd.Timestamp(time, tz=ZONE) for time in (first, last or first))
    return (rows["run"] == run) & rows["interval_start"].between(*ends)


def changed(rows, run, column, change, first, last=None):
    """`change` is a value, or a function of the whole column."""
    rows, chosen = rows.copy(), during(rows, run, first, last)
    rows.loc[chosen, column] = change(rows[column])[chosen] if callable(change) else change
    return rows


def stored(rows):
    store, dated = MemoryStore(), rows.assign(trade_date=rows["interval_start"].dt.tz_convert(ZONE).dt.date)
    with store.batch() as batch:
        for day, own in by_trade_date(FORECASTS.conform(dated.sort_values("interval_start"))):
            batch.write(FORECASTS, day, own)
    return store


def found_in(rows, judge=checks.directly):
    store = stored(rows)
    return history.findings(store, list(map(date.fromisoformat, store.partitions(FORECASTS))), judge).to_pandas()
