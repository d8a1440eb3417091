"""Figures as plain dictionaries in Plotly's schema, which `static/portal.js` styles and draws."""

import html
import json
import math
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from decimal import Decimal
from typing import Any

from markupsafe import Markup

from flexramp.vocabulary.trade_calendar import PACIFIC
from portal.marts import Row

Trace = dict[str, Any]
Figure = dict[str, Any]
TIME_AXIS = "Pacific time"
BLUE, ORANGE, TEAL, PURPLE, RED, GREY = "#1f5f99", "#d9822b", "#23907f", "#7a5ba6", "#c0453e", "#7b8794"
_TEMPLATES = ("hovertemplate", "texttemplate")  # Ours, and full of markup. Never put a name in one.


def figure(traces: Iterable[Trace], *, y: str, x: str = TIME_AXIS, **layout: Any) -> Figure:
    """`x` and `y` are the axes' titles, with their units."""
    for axis, title in (("xaxis", x), ("yaxis", y)):
        layout[axis] = {"title": {"text": title}} | layout.get(axis, {})
    return {"data": list(traces), "layout": layout}


def trace(rows: list[Row], x: str, y: str, name: str, **style: Any) -> Trace:
    """A line, unless `style` gives another `mode` or `type`."""
    return {"x": [row[x] for row in rows], "y": [row[y] for row in rows], "name": name, "mode": "lines"} | style


def traces(rows: list[Row], x: str, y: str, by: str, **style: Any) -> list[Trace]:
    """One trace for each value of the column `by`."""
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(str(row[by]), []).append(row)
    return [trace(group, x, y, name, **style) for name, group in groups.items()]


def embed(drawn: Figure) -> Markup:
    """JSON that is safe inside a script element, with instants in Pacific time.

    Plotly renders some markup in labels, so all text is escaped; a newline breaks a line.
    """
    encoder = _Encoder()
    plain = encoder.plain(drawn)
    if encoder.clocks_change:
        plain["layout"]["xaxis"] |= encoder.axis()
    return Markup(json.dumps(plain, separators=(",", ":")).replace("<", "\\u003c"))


class _Encoder:
    """Plotly has no time zones. One offset is kept throughout, so that a repeated hour does not fold back."""

    def __init__(self) -> None:
        self.zone: tzinfo | None = None
        self.clocks_change = False
        self._instants: dict[datetime, str] = {}

    def plain(self, value: Any) -> Any:
        if isinstance(value, float | Decimal):
            return round(float(value), 6) if math.isfinite(value) else None
        if isinstance(value, str):
            return html.escape(value, quote=False).replace("\n", "<br>")
        if isinstance(value, datetime):
            return self._instants.get(value) or self._instants.setdefault(value, self._clock(value))
        if isinstance(value, dict):
            return {key: item if key in _TEMPLATES else self.plain(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [self.plain(item) for item in value]
        return str(value) if isinstance(value, date) else value

    def axis(self) -> dict[str, Any]:
        """Ticks that read as the clock did. Any other position can only be given in the one offset, so it is named."""
        first = min(self._instants).astimezone(UTC).replace(minute=0, second=0)
        hours = [first + timedelta(hours=n) for n in range((max(self._instants) - first) // timedelta(hours=1) + 1)]
        step, label = (24, "%b %d") if len(hours) > 50 else (3 if len(hours) > 8 else 1, "%H:%M<br>%Z")
        ticks = [hour for hour in hours if hour.astimezone(PACIFIC).hour % step == 0]
        return {
            "tickvals": [self._clock(tick) for tick in ticks],
            "ticktext": [tick.astimezone(PACIFIC).strftime(label) for tick in ticks],
            "hoverformat": f"%b %d %H:%M {self.zone}",
        }

    def _clock(self, instant: datetime) -> str:
        local = instant.astimezone(PACIFIC)
        zone = timezone(local.utcoffset() or timedelta(), f"{local:%Z}")
        self.zone = self.zone or zone
        self.clocks_change |= zone != self.zone
        return f"{instant.astimezone(self.zone):%Y-%m-%d %H:%M}"
