"""Dates and times as people write them. A time with no offset is Pacific."""

import re
import warnings
from datetime import datetime
from typing import Any

import pandas as pd
from dateutil import parser

from flexramp.readers.sheets import Sheet
from flexramp.vocabulary.trade_calendar import ZONE

_ISO = r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?"
_OFFSET = r"(?:Z|[+-]\d\d(?::?\d\d)?)"
_ZONES = {"PST": -8 * 3600, "PDT": -7 * 3600, "UTC": 0, "GMT": 0, "Z": 0}
_DAY_AND_MONTH = re.compile(r"(?<![\d/.:-])(\d{1,2})[/. -]+(\d{1,2})[/. -]+\d{2,4}(?![\d:])")
_SERIAL = r"[3-7]\d{4}(?:[.,]\d+)?"  # A spreadsheet's count of days, in a cell that has lost its date format.
_YEARS = (1990, 2100)


def instants(sheet: Sheet, heading: str, zone: str = ZONE) -> pd.Series:
    """UTC instants. `zone` is that of times with no offset."""
    clock, offset_given = _read(sheet, heading)
    local = clock.mask(offset_given).dt.tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    unclear = clock.notna() & ~offset_given & local.isna()
    if unclear.any():
        row = unclear.idxmax()
        cause = "occurs twice, as the clocks go back" if clock[row].month > 6 else "is skipped as the clocks go forward"
        raise sheet.fault(f"{clock[row]} Pacific {cause}; write the times with a UTC offset", row, heading)
    return clock.dt.tz_localize("UTC").where(offset_given, local.dt.tz_convert("UTC"))


def midnights(days: pd.Series) -> pd.Series:
    """The UTC instants at which trade dates start."""
    return days.dt.tz_localize(ZONE).dt.tz_convert("UTC")


def dates(sheet: Sheet, heading: str) -> pd.Series:
    """Calendar dates, as midnights with no zone."""
    if heading == "month" and pd.api.types.is_string_dtype(sheet.cells[heading]):
        months = sheet.cells[heading].str.replace(r"^(\d{4})[/-](\d\d?)$", r"\1-\2-01", regex=True)
        months = months.str.replace(r"^([A-Za-z]+)[ -](?:20)?(\d\d)$", r"1 \1 20\2", regex=True)
        sheet = sheet.with_cells(heading, months)
    clock, offset_given = _read(sheet, heading)
    pacific = clock.dt.tz_localize("UTC").dt.tz_convert(ZONE).dt.tz_localize(None)
    clock = clock.mask(offset_given & (clock != clock.dt.normalize()), pacific)
    timed = clock.notna() & (clock != clock.dt.normalize())
    if timed.any():
        raise sheet.fault("a date is needed, without a time of day", timed.idxmax(), heading)
    return clock


def _read(sheet: Sheet, heading: str) -> tuple[pd.Series, pd.Series]:
    """Each cell's clock time, in UTC where it gave an offset, and whether it gave one."""
    cells = sheet.cells[heading]
    if pd.api.types.is_datetime64_any_dtype(cells):
        aware = cells.dt.tz is not None
        clock = (cells.dt.tz_convert(None) if aware else cells).astype("datetime64[us]")
        offset_given = pd.Series(aware, cells.index)
    else:
        text = cells.astype("str").fillna("").str.strip()
        spellings = text.drop_duplicates()
        parsed = _parse(sheet, heading, spellings).set_axis(spellings).reindex(text).set_axis(text.index)
        clock, offset_given = parsed["clock"], parsed["offset_given"]
    unlikely = clock.notna() & ~clock.dt.year.between(*_YEARS)
    if unlikely.any():
        raise sheet.fault(f"the year is not within {_YEARS[0]} to {_YEARS[1]}", unlikely.idxmax(), heading)
    return clock, offset_given


def _parse(sheet: Sheet, heading: str, text: pd.Series) -> pd.DataFrame:
    offset_given = text.str.fullmatch(_ISO + _OFFSET) & text.str.contains(":")
    iso = offset_given | text.str.fullmatch(_ISO)
    clock = pd.Series(pd.NaT, text.index, "datetime64[us]")
    for group in (group for group in (offset_given, iso & ~offset_given) if group.any()):
        moments = pd.to_datetime(text[group], format="ISO8601", utc=True, errors="coerce")
        clock[group] = moments.dt.tz_localize(None).astype("datetime64[us]")
    serial = text.str.fullmatch(_SERIAL)
    if serial.any():
        days = pd.to_timedelta(text[serial].str.replace(",", ".").astype("float64"), "D").dt.round("s")
        clock[serial] = (pd.Timestamp(sheet.day_zero) + days.where(days == days.dt.round("min"))).dt.as_unit("us")
    others = text[~iso & ~serial & ~text.str.fullmatch(r"\d{0,7}")]
    day_first = _day_comes_first(sheet, heading, others)
    found = {row: moment for row, spelling in others.items() if (moment := _free_form(spelling, day_first))}
    if found:
        clock[list(found)] = pd.to_datetime(list(found.values()), utc=True).tz_localize(None).as_unit("us")
        offset_given[list(found)] = [moment.tzinfo is not None for moment in found.values()]
    unread = clock.isna() & (text != "")
    if unread.any():
        row = unread.idxmax()
        raise sheet.fault(f"{text[row][:60]!r} is not a date or time; write it like 2026-06-17 13:00", row, heading)
    return pd.DataFrame({"clock": clock, "offset_given": offset_given})


def _day_comes_first(sheet: Sheet, heading: str, text: pd.Series) -> bool:
    """A date that reads only one way, such as 13/06/2026, decides: one in the column, else those in the sheet."""
    day_first, month_first, unclear = _orders(text)
    if day_first is not None and month_first is not None:
        cause = f"{text[day_first]!r} has the day first, but {text[month_first]!r} the month"
        raise sheet.fault(cause, day_first, heading)
    if sheet.hints.dates:
        contrary = month_first if sheet.hints.dates == "day-first" else day_first
        if contrary is not None:
            raise sheet.fault(f"{text[contrary]!r} is not {sheet.hints.dates}", contrary, heading)
        return sheet.hints.dates == "day-first"
    if day_first is None and month_first is None and unclear is not None:
        dated = sheet.cells.filter(regex="date$|_start$|_end$").astype("str").stack().dropna().drop_duplicates()
        day_first, month_first, _ = _orders(pd.Series(dated))
        if (day_first is None) == (month_first is None):
            cause = "could have the day or the month first; write it like 2026-06-17, or use --dates month-first"
            raise sheet.fault(f"{text[unclear]!r} {cause} or --dates day-first", unclear, heading)
    return day_first is not None


def _orders(text: pd.Series) -> tuple[Any, Any, Any]:
    """The first rows that must have the day first, that must have the month first, and where it matters."""
    pairs = {row: (int(m[1]), int(m[2])) for row, spelling in text.items() if (m := _DAY_AND_MONTH.search(spelling))}
    return (
        next((row for row, (first, _) in pairs.items() if first > 12), None),
        next((row for row, (_, second) in pairs.items() if second > 12), None),
        next((row for row, (first, second) in pairs.items() if first != second), None),
    )


def _free_form(spelling: str, day_first: bool) -> datetime | None:
    """None unless the spelling gives a whole date, in a zone that is known."""
    if re.search(r"(?:UTC|GMT)\s*[+-]", spelling):  # dateutil reads these with the POSIX, reversed, sign.
        spelling = re.sub(r"\s*(?:UTC|GMT)\s*", "", spelling)
    spelling = re.sub(r"\s+(?:PT|PPT|Pacific)$", "", spelling)
    day_first = day_first and bool(_DAY_AND_MONTH.search(spelling))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            first, second = (
                parser.parse(spelling, default=datetime(year, month, month), dayfirst=day_first, tzinfos=_zone)  # noqa: DTZ001
                for year, month in ((2000, 1), (2004, 3))
            )
    except (ValueError, OverflowError, Warning):
        return None
    return first if first == second else None


def _zone(name: str | None, offset: int | None) -> int | None:
    if offset is None and name is not None:
        if name not in _ZONES:
            raise ValueError(name)
        return _ZONES[name]
    return offset
