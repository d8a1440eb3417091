"""A trade date, an hour ending and an interval, in place of the time that an interval starts."""

import pandas as pd

from flexramp.readers import times, values
from flexramp.readers.sheets import Sheet
from flexramp.tables.schema import Column

# Without their underscores. Where a header has two spellings of a column, the earlier counts.
_SPELLINGS = {
    "date": ("tradedate", "tradingdate", "oprdt", "oprdate", "operatingdate", "tradeday", "tradingday", "date"),
    "hour": ("hourending", "he", "oprhr", "tradehour", "tradinghour", "hour"),
    "interval": ("interval", "oprinterval", "tradeinterval", "tradinginterval", "intervalnumber"),
    "minutes": ("intervalminutes",),
}
_HOUR = r"(?i)^(?:HE[ _-]?)?(\d{1,2})(?:[.,]0+|:00(?::00)?)? ?([x*]?)$"
_REPEATED = 25
_COUNT = Column("count", "integer", "", nullable=True, minimum=0, maximum=60)


def headings(header: list[str]) -> dict[str, str]:
    """The heading of each part of the time. Empty unless there are both a date and an hour."""
    given = {heading.replace("_", ""): heading for heading in header}
    found = {part: given[s] for part, spellings in _SPELLINGS.items() for s in reversed(spellings) if s in given}
    return found if {"date", "hour"} <= set(found) else {}


def starts(sheet: Sheet, minutes: pd.Series) -> pd.Series:
    """UTC instants. `minutes` is the length of each row's interval, or NaN where its table does not fix one."""
    parts = headings(list(sheet.cells.columns))
    days = values.parse(sheet, Column(parts["date"], "date", ""))
    if "minutes" in parts:
        stated = values.parse(sheet, _COUNT, parts["minutes"]).astype("float64")
        values.refuse(sheet, parts["minutes"], stated.notna() & ~stated.isin((5, 15, 60)), "is not 5, 15 or 60")
        values.refuse(sheet, parts["minutes"], (stated - minutes).abs() > 0, "is not the length of this row's interval")
        minutes = minutes.fillna(stated)
    elapsed = _hours_before(sheet, parts["hour"], days, daily=minutes > 60) * 60 + _minutes_before(
        sheet, parts, minutes
    )
    return (times.midnights(days) + pd.to_timedelta(elapsed, "min")).dt.as_unit("us")


def _hours_before(sheet: Sheet, heading: str, days: pd.Series, daily: pd.Series) -> pd.Series:
    text = sheet.cells[heading].astype("str").fillna("").str.strip()
    text = text.mask(daily & text.isin(("", "0", "0.0")), "1")
    spellings = text.drop_duplicates()
    read = spellings.str.extract(_HOUR).set_axis(spellings).reindex(text).set_axis(text.index)
    hour, marked = read[0].astype("float64"), read[1].fillna("") != ""
    values.refuse(sheet, heading, ~hour.between(1, 25) | (marked & (hour != 2)), "is not an hour ending from 1 to 25")
    if heading == "hour" and len(hour) and hour.max() < 24:
        raise sheet.fault("its hours could be beginning or ending; if ending, call it hour_ending", column=heading)
    length = (times.midnights(days + pd.Timedelta(days=1)) - times.midnights(days)) / pd.Timedelta(hours=1)
    long, short = length == 25, length == 23
    extra = marked | (hour == _REPEATED)
    values.refuse(sheet, heading, extra & ~long, "is only an hour of the day that the clocks go back")
    unsettled = (long | short) & ((hour > 2) | marked)
    if not unsettled.any():
        return hour - 1
    numbering = sheet.hints.hours or _numbering(heading, hour, marked, days, short)
    if numbering is None:
        cause = (
            "is on a day that the clocks change, and could be either of two hours; use --hours clock if the repeated "
            "hour is 25 and the skipped one is 3, as in OASIS, or --hours elapsed if the hours are counted through"
        )
        values.refuse(sheet, heading, unsettled, cause)
    if numbering == "elapsed":
        values.refuse(sheet, heading, marked | (hour > length), "is not an hour of that day, counted through")
        return hour - 1
    values.refuse(sheet, heading, short & (hour == 3), "is skipped as the clocks go forward")
    return (hour - 1 + (length - 24).where(hour > 2, 0)).mask(extra, 2)


def _numbering(heading: str, hour: pd.Series, marked: pd.Series, days: pd.Series, short: pd.Series) -> str | None:
    """How the sheet shows that it numbers the days of 23 and 25 hours, if it does."""
    orders = (hour[days == day].unique().tolist() for day in days[hour == _REPEATED].unique())
    in_place = any(order[n : n + 3] == [2, _REPEATED, 3] for order in orders for n in range(len(order)))
    if heading.replace("_", "") == "oprhr" or marked.any() or in_place or (short & (hour == 24)).any():
        return "clock"
    # Hour 3 alone proves nothing: some number the clock's hours 1, 3, 4 and on to 24.
    return "elapsed" if set(hour[short].unique()) == set(range(1, 24)) else None


def _minutes_before(sheet: Sheet, parts: dict[str, str], minutes: pd.Series) -> pd.Series:
    heading = parts.get("interval")
    number = values.parse(sheet, _COUNT, heading).fillna(0).astype("float64") if heading else minutes.isna() * 0.0
    if (lacking := (minutes < 60) & (number == 0)).any():
        row = lacking.idxmax()
        cause = f"it is for {minutes[row]:.0f} minutes, so it needs an interval from 1 to {60 / minutes[row]:.0f}"
        raise sheet.fault(cause, row, heading or "interval")
    if heading:
        if not (minutes.isna() & (number > 4)).any():
            cause = "could count 5-minute or 15-minute intervals; add a column interval_minutes"
            values.refuse(sheet, heading, minutes.isna() & (number > 1), cause)
        past = (number - 1) * minutes.fillna(5) >= 60
        values.refuse(sheet, heading, past, "is past the end of the hour, for intervals of this row's length")
    return (number - 1).clip(lower=0) * minutes.fillna(5)
