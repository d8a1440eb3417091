"""A trade date, an hour ending and an interval, in place of the time that an interval starts."""

import pandas as pd

from flexramp.readers import times, values, zones
from flexramp.readers.sheets import Sheet
from flexramp.readers.timing import roles
from flexramp.tables.schema import Column
from flexramp.vocabulary.trade_calendar import ZONE

_HOUR = r"(?i)^(?:H[EB][ _-]?)?([0-9]{1,2})(?:[.,]0+|:00(?::00)?)? ?([x*]?)$"
_REPEATED = 25
_COUNT = Column("count", "integer", "", nullable=True, minimum=0, maximum=60)


def starts(
    sheet: Sheet, days: pd.Series, heading: str, interval: str | None, minutes: pd.Series, zone: str | pd.Series
) -> pd.Series:
    """UTC instants. `minutes` is the length of each row's interval, or NaN where that is not known."""
    names = zone.unique() if isinstance(zone, pd.Series) else [zone]
    is_pacific = all(zones.is_pacific(times.zone_named(name)) for name in names)
    if is_pacific and roles.role(heading) != "hour_beginning":
        hour_starts = times.midnights(days) + pd.to_timedelta(_hours_before(sheet, heading, days, minutes > 60), "h")
    else:
        hour_starts = times.localised(sheet, heading, days + pd.to_timedelta(_clock_hours(sheet, heading), "h"), zone)
    return (hour_starts + pd.to_timedelta(_minutes_before(sheet, interval, minutes), "min")).dt.as_unit("us")


def skipped(sheet: Sheet, days: pd.Series, heading: str) -> pd.Series:
    """Hour ending 3 of the short day, where that day has an hour 24 too."""
    hour, _ = _numbers(sheet.cells[heading])
    short = _hours_in(days) == 23
    return short & (hour == 3) & days.isin(days[short & (hour == 24)])


def disagree(sheet: Sheet, heading: str, starts: pd.Series, clock: pd.Series, daily: pd.Series) -> pd.Series:
    """Where the column is not the hour of `starts`, by any way of numbering the days that the clocks change."""
    hour, _ = _numbers(sheet.cells[heading])
    elapsed = (starts - times.midnights(clock.dt.normalize())) // pd.Timedelta(hours=1)
    is_repeated = (elapsed == 2) & (clock.dt.hour == 1)
    by_the_trade_date = clock == times.clocks(starts, ZONE)
    beginning = (hour == clock.dt.hour) | (by_the_trade_date & (hour == elapsed))
    ending = (hour == clock.dt.hour + 1) | (by_the_trade_date & (hour == elapsed + 1))
    ending |= (is_repeated & (hour == _REPEATED)) | (daily & (hour == 0))
    readings = {"hour_ending": [ending], "hour_beginning": [beginning]}.get(
        str(roles.role(heading)), [ending, beginning]
    )
    return ~max(readings, key=pd.Series.sum)


def _numbers(cells: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Each cell's hour, and whether it is marked as the repeated one, like 2X."""
    text = cells.astype("str").fillna("").str.strip()
    spellings = text.drop_duplicates()
    read = spellings.str.extract(_HOUR).set_axis(spellings).reindex(text).set_axis(text.index)
    return read[0].astype("float64"), read[1].fillna("") != ""


def _hours_in(days: pd.Series) -> pd.Series:
    return (times.midnights(days + pd.Timedelta(days=1)) - times.midnights(days)) / pd.Timedelta(hours=1)


def _refuse_unless_ending(sheet: Sheet, heading: str, hour: pd.Series) -> None:
    if roles.role(heading) == "hour" and len(hour) and hour.max() < 24:
        cause = "its hours could be beginning or ending; call it hour_beginning or hour_ending"
        raise sheet.fault(cause, column=heading)


def _clock_hours(sheet: Sheet, heading: str) -> pd.Series:
    """What the clock shows as each hour begins."""
    hour, marked = _numbers(sheet.cells[heading])
    if roles.role(heading) == "hour_beginning":
        values.refuse(sheet, heading, ~hour.between(0, 23) | marked, "is not an hour beginning from 0 to 23")
        return hour
    _refuse_unless_ending(sheet, heading, hour)
    values.refuse(sheet, heading, ~hour.between(1, 24) | marked, "is not an hour ending from 1 to 24")
    return hour - 1


def _hours_before(sheet: Sheet, heading: str, days: pd.Series, daily: pd.Series) -> pd.Series:
    text = sheet.cells[heading].astype("str").fillna("").str.strip()
    hour, marked = _numbers(text.mask(daily & text.isin(("", "0", "0.0")), "1"))
    _refuse_unless_ending(sheet, heading, hour)
    values.refuse(sheet, heading, ~hour.between(1, 25) | (marked & (hour != 2)), "is not an hour ending from 1 to 25")
    length = _hours_in(days)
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
            "hour is 25 and the skipped one is 3, as in OASIS, or --hours elapsed if the hours are numbered in "
            "order from midnight"
        )
        values.refuse(sheet, heading, unsettled, cause)
    if numbering == "elapsed":
        values.refuse(
            sheet, heading, marked | (hour > length), "is not an hour of that day, numbered in order from midnight"
        )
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


def _minutes_before(sheet: Sheet, heading: str | None, minutes: pd.Series) -> pd.Series:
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
