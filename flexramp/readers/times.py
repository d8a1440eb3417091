"""Dates and times as people write them. A time with no offset is Pacific."""

import re
import warnings
from dataclasses import replace
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd
from dateutil import parser

from flexramp.readers import zones
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import NOTHING
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.trade_calendar import ZONE

_ISO = r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?"
_OFFSET = r"(?:Z|[+-]\d\d(?::?\d\d)?)"
_ZONES = {"PST": -8 * 3600, "PDT": -7 * 3600, "UTC": 0, "GMT": 0, "Z": 0}
_DAY_AND_MONTH = re.compile(r"(?<![\d/.:-])(\d{1,2})[/. -]+(\d{1,2})[/. -]+\d{2,4}(?![\d:])")
_SERIAL = r"[3-7]\d{4}(?:[.,]\d+)?"  # A spreadsheet's count of days, in a cell that has lost its date format.
_DAY_END = r"(?<=[T ])24:00(?=(?::00(?:\.0+)?)?(?![:.\d]))"
_SHORT_YEAR_LAST = r"(?<![\d/.:-])\d\d[/.-](?:0[1-9]|1[0-2])[/.-](?:0[1-9]|[12]\d|3[01])(?![\d:])"
_YEARS = (1990, 2100)


def instants(sheet: Sheet, heading: str, zone: str | pd.Series = ZONE, *, ending: bool = False) -> pd.Series:
    """UTC instants. `zone` names that of times with no offset, for all the rows or for each.

    With `ending`, the times end intervals, and one may end at the moment that the clocks go forward.
    """
    clock, offset_given = _read(sheet, heading)
    local = localised(sheet, heading, clock.mask(offset_given), zone, ending=ending)
    return clock.dt.tz_localize("UTC").where(offset_given, local)


def localised(
    sheet: Sheet, heading: str, clock: pd.Series, zone: str | pd.Series, *, ending: bool = False
) -> pd.Series:
    """The UTC instants at which a zone's clocks show these times."""
    if isinstance(zone, pd.Series):
        parts = [localised(sheet, heading, part, str(name), ending=ending) for name, part in clock.groupby(zone)]
        return pd.concat(parts).reindex(clock.index) if parts else clock.dt.tz_localize("UTC")
    offset, region = zone_named(zone)
    local = clock.dt.tz_localize(offset, ambiguous="NaT", nonexistent="NaT")
    if ending:
        moment = pd.Timedelta(seconds=1)
        local = local.fillna((clock - moment).dt.tz_localize(offset, ambiguous="NaT", nonexistent="NaT") + moment)
    if (unclear := clock.notna() & local.isna()).any():
        row, name = unclear.idxmax(), "Pacific" if zone == ZONE else zone
        is_skipped = pd.isna(clock[row].tz_localize(offset, ambiguous=True, nonexistent="NaT"))
        cause = "is skipped as the clocks go forward" if is_skipped else "occurs twice, as the clocks go back"
        raise sheet.fault(f"{clock[row]} {name} {cause}; write the times with a UTC offset", row, heading)
    if region and (unseasonal := clock.notna() & (local.dt.tz_convert(region).dt.tz_localize(None) != clock)).any():
        row = unseasonal.idxmax()
        cause = f"the clocks do not keep {zone.upper()} on {clock[row]:%Y-%m-%d}, so this could be either of two times"
        raise sheet.fault(f"{cause}; give the zone as {region} or as an offset, like -08:00", row, heading)
    return local.dt.tz_convert("UTC")


def clocks(moments: pd.Series, zone: str | pd.Series) -> pd.Series:
    """What a zone's clocks show at these instants."""
    if isinstance(zone, pd.Series) and len(moments):
        return pd.concat([clocks(part, str(name)) for name, part in moments.groupby(zone)]).reindex(moments.index)
    offset, region = zone_named(ZONE if isinstance(zone, pd.Series) else zone)
    return moments.dt.tz_convert(region or offset).dt.tz_localize(None)


def clock_times(sheet: Sheet, heading: str, zone: str | pd.Series = ZONE) -> pd.Series:
    """The times as they are written, except that those with an offset are put on the zone's clocks."""
    clock, offset_given = _read(sheet, heading)
    return clock.mask(offset_given, clocks(clock.dt.tz_localize("UTC"), zone)) if offset_given.any() else clock


def are_bare_midnights(sheet: Sheet, heading: str) -> bool:
    """Whether the column could be one of dates. A spreadsheet gives each date a time of 00:00."""
    for part in (replace(sheet, cells=sheet.cells.iloc[:3]), sheet):
        try:
            clock, offset_given = _read(part, heading)
        except InputError:
            continue  # The whole column may settle what a few cells leave open; if not, reading it will say so.
        if offset_given.any() or (clock.dropna() != clock.dropna().dt.normalize()).any():
            return False
    return True


def skipped(sheet: Sheet, heading: str) -> pd.Series:
    """Which times have no offset, and never show on Pacific clocks."""
    clock, offset_given = _read(sheet, heading)
    local = clock.dt.tz_localize(ZONE, ambiguous=np.ones(len(clock), bool), nonexistent="NaT")
    return clock.notna() & ~offset_given & local.isna()


def zone_names(sheet: Sheet, heading: str) -> pd.Series:
    """A column of zones, each of which is known."""
    names = sheet.cells[heading].astype("str").fillna("")
    for row, name in names.drop_duplicates().items():
        if not zones.named(name):
            raise sheet.fault(f"{name[:60]!r} is not a time zone, like UTC, US/Pacific or -07:00", row, heading)
    return names


def zone_named(name: str) -> zones.Zone:
    zone = zones.PACIFIC if name == ZONE else zones.named(name)
    assert zone, "names are checked where they are read"
    return zone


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
        parsed = (
            _parse(sheet, heading, spellings.mask(spellings.str.lower().isin(NOTHING), ""))
            .set_axis(spellings)
            .reindex(text)
            .set_axis(text.index)
        )
        clock, offset_given = parsed["clock"], parsed["offset_given"]
    unlikely = clock.notna() & ~clock.dt.year.between(*_YEARS)
    if unlikely.any():
        raise sheet.fault(f"the year is not within {_YEARS[0]} to {_YEARS[1]}", unlikely.idxmax(), heading)
    return clock, offset_given


def _parse(sheet: Sheet, heading: str, text: pd.Series) -> pd.DataFrame:
    ends_the_day = text.str.contains("24:00", regex=False)
    if ends_the_day.any():
        midnight = text.mask(ends_the_day, text[ends_the_day].map(lambda cell: re.sub(_DAY_END, "00:00", cell)))
        text, ends_the_day = midnight, midnight != text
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
    clock = clock.mask(ends_the_day, clock + pd.Timedelta(days=1))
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
    if day_first is not None and len(text) and all(re.search(_SHORT_YEAR_LAST, spelling) for spelling in text):
        cause = (
            "is ambiguous: it could have the year or the day first; write it like 2026-06-17, or use --dates day-first"
        )
        raise sheet.fault(f"{text.iloc[0]!r} {cause}", text.index[0], heading)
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
