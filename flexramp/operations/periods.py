"""Overrides stated back in words: what, how many MW, from when to when, and for how long."""

from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import counted, pacific

QUARTER = timedelta(minutes=15)
NAMES = {
    "interchange_schedule": "schedule",
    "transfer_schedule": "schedule",
    "transfer_limit": "forward limit",
    "transfer_reverse_limit": "reverse limit",
    "intertie_import_limit": "import limit",
    "intertie_export_limit": "export limit",
    "pseudo_tie_lower_limit": "lower limit",
    "pseudo_tie_upper_limit": "upper limit",
    "flowgate_limit": "limit",
    "ver_forecast": "forecast",
}


class Quarter(NamedTuple):
    """One quarter hour of an override. With no `mw` it is withdrawn."""

    element: str
    override_type: str
    start: datetime
    mw: float | None
    submitted_mw: float | None = None

    @classmethod
    def of_entry(cls, entry: Mapping[str, Any]) -> "Quarter":
        """From the change log."""
        mw = None if entry["new_value"] is None else float(entry["new_value"])
        return cls(entry["element"], entry["setting"], entry["interval_start"], mw, entry.get("submitted_mw"))

    def follows(self, other: "Quarter") -> bool:
        alike = (self.element, self.override_type, self.mw is None)
        return alike == (other.element, other.override_type, other.mw is None) and self.start == other.start + QUARTER


def stated(quarters: Iterable[Quarter]) -> list[str]:
    """A sentence for each unbroken period of an element's override."""
    periods: list[list[Quarter]] = []
    for quarter in sorted(quarters, key=lambda each: (each.element, each.override_type, each.start)):
        if not (periods and quarter.follows(periods[-1][-1])):
            periods.append([])
        periods[-1].append(quarter)
    return [_sentence(period) for period in periods]


def _sentence(period: list[Quarter]) -> str:
    first = period[0]
    what, when = f"The {NAMES[first.override_type]} of {first.element}", span(first.start, period[-1].start + QUARTER)
    mw, submitted = _megawatts(each.mw for each in period), _megawatts(each.submitted_mw for each in period)
    if mw is None:
        return f"{what} is no longer overridden {when}" + (f", and is {submitted} again." if submitted else ".")
    source = "registered" if first.override_type.endswith("limit") else "submitted"
    return f"{what} is {mw} {when}" + (f", in place of {submitted} as {source}." if submitted else ".")


def _megawatts(values: Iterable[float | None]) -> str | None:
    known = [round(mw, 3) for mw in values if mw is not None]
    if not known:
        return None
    least, most = f"{min(known):z,.10g}", f"{max(known):z,.10g}"
    return f"{least} MW" if least == most else f"between {least} and {most} MW"


def span(start: datetime, end: datetime) -> str:
    """Like `from 2026-06-01 13:00 PDT to 14:30 PDT (1 hour 30 minutes)`. The length is the time that passes."""
    first, last = start.astimezone(PACIFIC), end.astimezone(PACIFIC)
    hours, minutes = divmod(round((end.timestamp() - start.timestamp()) / 60), 60)
    length = " ".join(counted(count, unit) for count, unit in ((hours, "hour"), (minutes, "minute")) if count)
    if first.tzname() != last.tzname():
        length += f", as the clocks go {'back' if first.dst() else 'forward'}"
    until = f"{last:%H:%M %Z}" if last.date() == first.date() else pacific(end)
    return f"from {pacific(start)} to {until} ({length})"
