"""Reading what was typed into a form."""

import re
from datetime import UTC, date, datetime, timedelta

from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import FIRST_TRADE_DATE, PACIFIC
from flexramp.vocabulary.words import pacific
from portal.page import LAST_DATE

_NUMBER = re.compile(r"[+-]?(\d{1,3}(,\d{3})+|\d+|(?=\.\d))(\.\d*)?", re.ASCII)
_TIME = re.compile(r"(?:(\d{4}-\d\d-\d\d)[T ]\s*)?(\d{1,2}):(\d\d)(?::00)?\s*(P[DS]T|Z|[+-]\d\d:\d\d)?", re.ASCII)


def megawatts(label: str, typed: str) -> float:
    text = typed.strip().replace("\N{MINUS SIGN}", "-")
    if not _NUMBER.fullmatch(text):
        raise FlexrampError(f"{label}: {typed[:40]!r} is not a number of MW; write it like 250 or 87.5")
    return float(text.replace(",", "")) + 0.0  # Never a negative zero.


def period(start: str, end: str, day: date) -> tuple[datetime, datetime]:
    """A start with no date is on `day`. An end with no date is on the start's."""
    first = instant("Start", start, day)
    start_date, start_offset = _date_and_offset(start)
    last = instant("End", end, date.fromisoformat(start_date) if start_date else day)
    end_date, end_offset = _date_and_offset(end)
    if bool(start_offset) != bool(end_offset):
        raise FlexrampError("give an offset from UTC to both the start and the end, or to neither")
    if last <= first and not end_date:
        raise FlexrampError(
            f"the end, {pacific(last)}, must be after the start, {pacific(first)}; write 24:00 for midnight, "
            "or give the end its date"
        )
    return first, last


def _date_and_offset(typed: str) -> tuple[str | None, str | None]:
    match = _TIME.fullmatch(typed.strip().upper())
    on, _, _, zone = match.groups() if match else (None,) * 4
    return on, None if zone in ("PDT", "PST") else zone


def instant(label: str, typed: str, day: date) -> datetime:
    """A Pacific time on `day`, or on a date of its own. 24:00 ends the day."""
    unread = FlexrampError(f"{label}: {typed[:40]!r} is not a time; write it like 13:15 or {day} 13:15")
    if not (match := _TIME.fullmatch(typed.strip().upper())):
        raise unread
    on, hour, minute, zone = match.groups()
    offset, midnight = zone if zone and not zone.startswith("P") else "", (hour, minute) == ("24", "00")
    try:
        clock = datetime.fromisoformat(f"{on or day}T{0 if midnight else int(hour):02}:{minute}{offset}")
    except ValueError:
        raise unread from None
    if not FIRST_TRADE_DATE <= clock.date() <= LAST_DATE:
        raise FlexrampError(f"{label}: the date is not within {FIRST_TRADE_DATE} to {LAST_DATE}")
    clock += timedelta(days=midnight)
    if offset:
        return clock.astimezone(UTC)
    readings = _readings(clock)
    if not readings:
        raise FlexrampError(
            f"{label}: {clock:%H:%M on %Y-%m-%d} is skipped as the clocks go forward; 03:00 follows 01:45"
        )
    if zone and zone not in readings:
        raise FlexrampError(f"{label}: {clock:%H:%M on %Y-%m-%d} is in {next(iter(readings))}, not {zone}")
    if not zone and len(readings) > 1:
        raise FlexrampError(
            f"{label}: {clock:%H:%M on %Y-%m-%d} occurs twice, as the clocks go back; "
            f"write {clock:%H:%M} PDT for the first or {clock:%H:%M} PST for the second"
        )
    return readings[zone] if zone else next(iter(readings.values()))


def as_typed(moment: datetime, day: date) -> str:
    """The shortest text that `instant` reads back, for a moment up to the end of `day`."""
    local = moment.astimezone(PACIFIC)
    if local.date() > day:
        return "24:00"
    if local.date() < day:
        return f"{local:%Y-%m-%d %H:%M}"
    return f"{local:%H:%M %Z}" if len(_readings(local.replace(tzinfo=None))) > 1 else f"{local:%H:%M}"


def _readings(clock: datetime) -> dict[str | None, datetime]:
    """The instants at which Pacific clocks show this time, by the zone's name."""
    instants = (clock.replace(tzinfo=PACIFIC, fold=fold).astimezone(UTC) for fold in (0, 1))
    return {x.astimezone(PACIFIC).tzname(): x for x in instants if x.astimezone(PACIFIC).replace(tzinfo=None) == clock}
