"""Traces that several pages draw."""

from datetime import timedelta
from itertools import pairwise
from typing import Any

import numpy as np

from portal.charts import Trace
from portal.marts import Row

_TICKS = [{"dtickrange": [None, 6 * 3_600_000], "value": "%H:%M"}]  # Dates show only over several days.
HOVER: dict[str, Any] = {
    "hovermode": "x unified",
    "xaxis": {"hoverformat": "%b %d %H:%M", "tickformatstops": _TICKS},
    "yaxis": {"hoverformat": ",.2f"},
}
DASHES = ("solid", "dash", "dot", "dashdot")


def evenly(least: float, greatest: float) -> list[float]:
    """Enough points to draw a curve through, or one if the two are equal."""
    return [float(x) for x in np.unique(np.linspace(least, greatest, 60))]


def steps(rows: list[Row], y: str, name: str, minutes: int, line: Row | None = None, **style: Any) -> Trace:
    """Each value holds for its whole interval, and an interval with no row is a gap."""
    xs: list[Any] = []
    ys: list[Any] = []
    for row, following in pairwise([*rows, {}]):
        end = row["interval_start"] + timedelta(minutes=minutes)
        xs.append(row["interval_start"])
        ys.append(row[y])
        if following.get("interval_start") != end or following[y] is None:
            xs += [end, end]
            ys += [row[y], None]
    line = {"shape": "hv", "width": 1.6} | (line or {})
    return {"x": xs[:-1], "y": ys[:-1], "name": name, "mode": "lines", "line": line} | style


def steps_by_baa(rows: list[Row], y: str, minutes: int) -> list[Trace]:
    return [
        steps([row for row in rows if row["baa"] == baa], y, baa, minutes, {"dash": DASHES[n // 8 % len(DASHES)]})
        for n, baa in enumerate(sorted({row["baa"] for row in rows}))
    ]


def dots(rows: list[Row], y: str, name: str, minutes: int, **marker: Any) -> Trace:
    """In the middle of each interval, so that a dot stands clear of the steps at its ends."""
    middles = [row["interval_start"] + timedelta(minutes=minutes / 2) for row in rows]
    return {"x": middles, "y": [row[y] for row in rows], "name": name, "mode": "markers", "marker": marker}
