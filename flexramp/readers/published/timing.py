"""The market and the interval of each line of a published report."""

from dataclasses import replace

import numpy as np
import pandas as pd

from flexramp.readers import times, values
from flexramp.readers.published.headings import Headings
from flexramp.readers.sheets import Sheet
from flexramp.readers.timing import roles
from flexramp.readers.timing.intervals import Intervals
from flexramp.vocabulary.terms import MARKETS, RUN_MINUTES

_MINUTES = {name: RUN_MINUTES[market.forecast_run] for name, market in MARKETS.items()}
_LONGEST_HOURS = 32 * 24
_NO_MARKET = (
    "nothing says whether this is for RTD, RTPD or DAM; add a column MKT_TYPE, or give the report's full name with "
    "--report, like RTPD_FLEX_RAMP_REQ_THRESH_GRP"
)


def by_interval(sheet: Sheet, found: Headings, rows: pd.DataFrame, otherwise: str | None) -> pd.DataFrame:
    """`rows` with their starts. A market that nothing else gives is that of the interval's length, or `otherwise`."""
    market = rows["market"].groupby(level=0).first()
    if otherwise and not roles.having(list(found.times.values()), "end", "length"):
        market, rows = market.fillna(otherwise), rows.fillna({"market": otherwise})
    intervals = _intervals(sheet, found, market.map(_MINUTES).astype("float64"))
    starts = _starts(intervals)
    by_length = intervals.stated_minutes.map({minutes: name for name, minutes in _MINUTES.items()}).astype("str")
    intervals.refuse_other_lengths()
    rows = rows.assign(interval_start=starts, market=rows["market"].fillna(by_length.reindex(rows.index)))
    return _with_a_market(sheet, rows)


def by_hour(sheet: Sheet, found: Headings, rows: pd.DataFrame, otherwise: str | None) -> pd.DataFrame:
    """`rows` for each hour that they cover. Models are hourly in every market, so a length does not tell which."""
    rows, lines = _with_a_market(sheet, rows.fillna({"market": otherwise}) if otherwise else rows), rows.index.unique()
    header = list(found.times.values())
    if not roles.give_an_interval(header) and (dates := roles.having(header, "date")):
        days = times.dates(_times(sheet, found, lines), dates[0])
        starts, ends = times.midnights(days), times.midnights(days + pd.Timedelta(days=1))
    else:
        # Which of an hour's intervals a row is for does not matter.
        hourly = replace(
            found, times={own: name for own, name in found.times.items() if roles.role(name) != "interval"}
        )
        intervals = _intervals(sheet, hourly, pd.Series(np.nan, lines))
        if intervals.is_by_the_hour:
            intervals = replace(intervals, fixed=pd.Series(60.0, lines))
        starts = _starts(intervals)
        ends = starts + pd.to_timedelta(intervals.stated_minutes.fillna(1), unit="min")
    first = starts.dt.floor("h")
    hours = (ends.dt.ceil("h") - first) / pd.Timedelta(hours=1)
    if (wrong := ~(hours <= _LONGEST_HOURS)).any():
        raise sheet.fault("this row has no time, or covers more than a month", wrong.idxmax())
    counts = hours.reindex(rows.index).to_numpy(int)
    rows = rows.assign(interval_start=first).iloc[np.repeat(np.arange(len(rows)), counts)]
    later = np.arange(len(rows)) - np.repeat(counts.cumsum() - counts, counts)
    return rows.assign(interval_start=rows["interval_start"] + later * np.timedelta64(1, "h"))


def _with_a_market(sheet: Sheet, rows: pd.DataFrame) -> pd.DataFrame:
    if rows["market"].isna().any():
        raise sheet.fault(_NO_MARKET, rows.index[rows["market"].isna()][0])
    return rows


def _times(sheet: Sheet, found: Headings, lines: pd.Index) -> Sheet:
    """Only the columns of time. Where there are starts in GMT, OASIS's dates and hours are not needed."""
    names = dict(found.times)
    if any(roles.role(name) == "start" and roles.zone(name) for name in names.values()):
        names = {own: name for own, name in names.items() if roles.role(name) in {"start", "end"}}
    return replace(sheet, cells=sheet.cells.loc[lines, list(names)]).named(list(names.values()))


def _intervals(sheet: Sheet, found: Headings, minutes: pd.Series) -> Intervals:
    if not roles.give_an_interval(list(found.times.values())):
        raise sheet.fault("it has no column INTERVAL_START_GMT or interval_start, nor OPR_DT and OPR_HR")
    return Intervals(_times(sheet, found, minutes.index), minutes)


def _starts(intervals: Intervals) -> pd.Series:
    starts = intervals.starts()
    values.refuse(intervals.sheet, intervals.sheet.cells.columns[0], starts.isna(), "is not a time")
    return starts
