"""Small inputs for the sufficiency tests, written as CSV text."""

import io
from pathlib import Path

import pandas as pd

EXAMPLE = Path(__file__).parents[2] / "examples" / "sufficiency"
DAY = "2026-06-18"


def csv(text):
    """Rows are apart by white space. A time like 10:15 is on DAY."""
    rows = pd.read_csv(io.StringIO("\n".join(text.split())))
    return rows.assign(interval_start=f"{DAY} " + rows["interval_start"]) if "interval_start" in rows else rows


def at(rows, clock, minutes_before=40, **values):
    """The rows of the hour that starts at a Pacific time."""
    start = pd.Timestamp(f"{DAY} {clock}", tz="America/Los_Angeles")
    chosen = rows["interval_start"].between(start, start + pd.Timedelta(minutes=59))
    if "minutes_before" in rows:
        chosen &= rows["minutes_before"] == minutes_before
    for name, value in values.items():
        chosen &= rows[name] == value
    return rows[chosen].sort_values("interval_start")
