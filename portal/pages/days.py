"""The axis of a chart by trade date."""

from datetime import date
from typing import Any


def day_axis(dates: list[date]) -> dict[str, Any]:
    """Over a few days Plotly would put several ticks in each, all with the same label."""
    is_short = bool(dates) and (dates[-1] - dates[0]).days < 8
    return {"tickformat": "%b %d"} | ({"dtick": 86_400_000} if is_short else {})
