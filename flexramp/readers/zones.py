"""Time zones as headings and cells name them."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from flexramp.vocabulary.trade_calendar import ZONE

_REGIONS = {
    "pacific": (ZONE, -8),
    "mountain": ("America/Denver", -7),
    "central": ("America/Chicago", -6),
    "eastern": ("America/New_York", -5),
}


class Zone(NamedTuple):
    """PST has a fixed `offset`, but people also write it for the clocks of its `region` in summer."""

    offset: tzinfo
    region: tzinfo | None = None


def _fixed(hours: float) -> tzinfo:
    return timezone(timedelta(hours=hours))


def _named() -> dict[str, Zone]:
    named = dict.fromkeys(("utc", "gmt"), Zone(UTC))
    for word, (name, standard) in _REGIONS.items():
        region, initial = ZoneInfo(name), word[0]
        named |= dict.fromkeys((word, f"{initial}t", f"{initial}pt"), Zone(region))
        named[f"{initial}st"] = Zone(_fixed(standard), region)
        named[f"{initial}dt"] = Zone(_fixed(standard + 1), region)
    return named


IN_HEADINGS = _named()
PACIFIC = IN_HEADINGS["pacific"]


@cache
def named(text: str) -> Zone | None:
    """Such as UTC, PDT, Pacific Time, America/Denver, -07:00 or UTC-8. None if it is no zone."""
    name = text.strip().lower().replace("\u2212", "-")
    if words := re.fullmatch(r"(pacific|mountain|central|eastern)(?: (standard|daylight|prevailing))?(?: time)?", name):
        name = f"{words[1][0]}{(words[2] or 'p')[0]}t"
    if name in IN_HEADINGS or name in {"z", "local"}:
        return IN_HEADINGS[{"z": "utc", "local": "pacific"}.get(name, name)]
    if offset := re.fullmatch(r"(?:utc|gmt)? ?(?:([+-])(0?[0-9]|1[0-4])(?::?([0-5][0-9])|\.0)?|0)", name):
        hours = int(offset[2] or 0) + int(offset[3] or 0) / 60
        return Zone(_fixed(-hours if offset[1] == "-" else hours))
    return Zone(ZoneInfo(_database()[name])) if "/" in name and name in _database() else None


def is_pacific(zone: Zone) -> bool:
    return str(zone.offset) in {ZONE, "US/Pacific"}


@cache
def _database() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones()}
