"""Meter readings that cover more than five minutes, spread evenly over five-minute rows."""

from dataclasses import replace

import numpy as np
import pandas as pd

from flexramp.readers import values
from flexramp.readers.sheets import Sheet
from flexramp.readers.timing import lengths
from flexramp.readers.timing.intervals import Intervals
from flexramp.tables.schema import Column
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import counted, some

STEP = 5
_USUAL = (15, 30, 60)
_EVIDENCE = 3  # Equal gaps in a row that show how long the readings are.
_PLACES = 9  # Of a bill determinant, so that settlement's sum of the parts is the whole reading too.
_REMEDY = "add a column interval_minutes to say how long each reading is"


def timed(sheet: Sheet) -> tuple[pd.Series, pd.Series]:
    """When each reading starts, and how many five-minute intervals it covers."""
    intervals = Intervals(sheet, pd.Series(np.nan, sheet.cells.index))
    if intervals.is_by_the_hour and intervals.numbered_by and not intervals.states_lengths:
        _refuse_quarters(sheet, intervals.numbered_by)
        intervals = replace(intervals, fixed=pd.Series(float(STEP), sheet.cells.index))
    has_only_ends = intervals.has_only_ends and intervals.ends is not None
    stamps = intervals.ends if has_only_ends else intervals.starts()
    assert stamps is not None
    minutes = intervals.stated_minutes
    if (unstated := minutes.isna() & stamps.notna()).any():
        shown = _shown_by_spacing(sheet.where(unstated), stamps[unstated], ending=has_only_ends)
        if intervals.is_by_the_hour and not intervals.numbered_by and (shown != 60).any():
            cause = "it is for 5 minutes, so it needs an interval from 1 to 12; for an hour, add interval_minutes"
            raise sheet.fault(cause, (shown != 60).idxmax(), "interval")
        minutes = minutes.fillna(shown)
    intervals.refuse_length(intervals.stated_minutes > 60, "but a reading is spread over an hour at most")
    starts = replace(intervals, fixed=minutes).starts() if has_only_ends else stamps
    return starts, lengths.counts(intervals, minutes, STEP)


def spread(sheet: Sheet, rows: pd.DataFrame, count: pd.Series) -> tuple[pd.DataFrame, list[str]]:
    """The five-minute rows, and a notice if any were spread. A reading's last part takes what rounding leaves."""
    if (count == 1).all():
        return rows, []
    whole = rows["metered_mwh"]
    part = (whole / count).round(_PLACES)
    is_last = np.zeros(count.sum(), bool)
    is_last[count.cumsum().to_numpy() - 1] = True
    last = (whole - part * (count - 1)).round(_PLACES).where(count > 1, whole)
    five_minutes = lengths.repeated(rows, count, STEP)
    five_minutes["metered_mwh"] = np.where(is_last, last.repeat(count).to_numpy(), part.repeat(count).to_numpy())
    sizes = " or ".join(str(n * STEP) for n in sorted(count[count > 1].unique()))
    notice = (
        f"{sheet.name}: {counted((count > 1).sum(), 'reading')} of {some(rows['resource'][count > 1].unique(), 3)} "
        f"taken as the energy of {sizes} minutes each, and spread evenly over five-minute intervals; "
        "a column interval_minutes can say otherwise"
    )
    return five_minutes, [notice]


def _refuse_quarters(sheet: Sheet, heading: str) -> None:
    """Intervals 1 to 4 with none above are more likely quarters of an hour than its first twenty minutes."""
    number = values.parse(sheet, Column(heading, "integer", "", nullable=True)).fillna(0)
    by_resource = number.groupby(sheet.cells["resource"].astype("str").fillna(""))
    highest, rows = by_resource.transform("max"), by_resource.transform("size")
    doubtful = highest.isin((2, 4)) & (by_resource.transform("nunique") == highest) & (rows >= 4) & (number == highest)
    values.refuse(
        sheet,
        heading,
        doubtful,
        f"is the resource's highest interval number, so its readings may be longer than five minutes; {_REMEDY}",
    )


def _shown_by_spacing(sheet: Sheet, stamps: pd.Series, *, ending: bool) -> pd.Series:
    """Each reading's length in minutes, judged by the spacing of its resource's readings on its trade date."""
    minute = ((stamps - pd.Timestamp(0, tz="UTC")) // pd.Timedelta(minutes=1)).to_numpy()
    resource = pd.factorize(sheet.cells["resource"])[0]
    order = np.lexsort((minute, resource))
    if not ((np.diff(minute[order]) > STEP) & (np.diff(resource[order]) == 0)).any():
        return pd.Series(float(STEP), stamps.index)
    days = trade_calendar.trade_dates(stamps - pd.Timedelta(seconds=int(ending)))
    rows = pd.DataFrame({"resource": resource, "day": pd.factorize(days)[0], "minute": minute}, stamps.index)
    rows = rows.assign(past=minute % 60, midnight=stamps.dt.tz_convert(trade_calendar.ZONE).dt.hour == 0)
    distinct = rows.iloc[order].drop_duplicates(["resource", "minute"])
    distinct = distinct.assign(gap=distinct.groupby("resource")["minute"].diff())
    length = _by_day(sheet, distinct)
    return pd.Series(length.reindex(pd.MultiIndex.from_frame(rows[["resource", "day"]])).to_numpy(), stamps.index)


def _by_day(sheet: Sheet, readings: pd.DataFrame) -> pd.Series:
    """By resource and day. `readings` are in order, each with the gap since its resource's last."""

    def refuse(doubtful: pd.Series, cause: str) -> None:
        if doubtful.any():
            raise sheet.fault(f"{cause}; {_REMEDY}", doubtful.idxmax())

    gap, keys = readings["gap"], [readings["resource"], readings["day"]]
    in_a_row = gap.groupby((gap != gap.shift()).cumsum()).transform("size")
    is_regular = (in_a_row >= _EVIDENCE) & gap.notna()
    # The longest interval that all of a day's readings could start: 60 if they are all on the hour.
    grid = pd.Series(STEP, readings.index)
    for minutes in (10, *_USUAL):
        grid = grid.mask((readings["past"] % minutes == 0).groupby(keys).transform("all"), minutes)
    shown = gap.where(is_regular & (gap == grid)).groupby(keys).transform("max")
    is_long = is_regular & gap.isin(_USUAL)
    refuse(
        is_long & (gap != shown),
        "some of its resource's readings are five minutes long or off the hour, and others seem longer",
    )
    shown = shown.mask(shown.isna() & (gap == STEP).groupby(keys).transform("any"), STEP)

    # A day with too few readings to tell, such as the midnight that closes a file, follows its resource or its file.
    for by in (readings["resource"], pd.Series(0, readings.index)):
        least, most = (shown.groupby(by).transform(each) for each in ("min", "max"))
        follows = (least == most) & (grid % most == 0) & ((most > STEP) | (by is readings["resource"]))
        refuse(
            shown.isna() & (most > STEP) & (grid % most == 0) & ~follows, "other readings here have different lengths"
        )
        shown = shown.fillna(most.where(follows))
    unknown = shown.isna() & (grid > STEP)
    refuse(unknown & gap.isin(_USUAL), "its resource's readings are too few to show whether they are five minutes long")
    is_daily = gap.notna() & (readings["midnight"] & (readings["past"] == 0)).groupby(readings["resource"]).transform(
        "all"
    )
    refuse(unknown & (is_regular | is_daily), "its resource's readings are evenly spaced, but not five minutes apart")
    return shown.fillna(STEP).groupby(keys).first()
