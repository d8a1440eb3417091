"""The times of a sheet in one of our own layouts whose table has an interval_start."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from flexramp.readers import times, values
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import NOTHING
from flexramp.readers.timing import lengths, meters, roles
from flexramp.readers.timing.intervals import Intervals
from flexramp.tables.real_time import METER_READINGS
from flexramp.tables.schema import NUMBERS, Table
from flexramp.vocabulary.trade_calendar import ZONE
from flexramp.vocabulary.words import counted


@dataclass(frozen=True)
class When:
    sheet: Sheet  # With UTC instants in interval_start.
    count: pd.Series  # How many of the table's intervals each row covers.
    step: int  # Their minutes.
    ignored: list[str]
    notices: list[str]


def read(sheet: Sheet, table: Table, strangers: list[str]) -> When:
    sheet = _without_the_skipped_hour(sheet, table)
    intervals, notices = Intervals(sheet, lengths.minutes(sheet, table)), []
    if table is METER_READINGS:
        (starts, count), step = meters.timed(sheet), meters.STEP
    else:
        starts = intervals.starts()
        count, step = lengths.to_repeat(intervals, table, starts)
        if (count > 1).any():
            notices.append(
                f"{sheet.name}: repeated {counted((count > 1).sum(), 'row')} for each {step} minutes covered"
            )
    for heading in strangers:
        _refuse_another_time(sheet, heading, starts)
    if "interval_start" in sheet.cells and _seem_to_be_ends(sheet.cells["interval_start"]):
        notices.append(
            f"{sheet.name}: 24:00 is read as the midnight that starts the next day; if these times end their "
            "intervals, call the column interval_end"
        )
    return When(sheet.with_cells("interval_start", starts), count, step, intervals.unread, notices)


def _without_the_skipped_hour(sheet: Sheet, table: Table) -> Sheet:
    """A sheet that gives every day 24 hours has a row with no values for the hour that the clocks skip."""
    amounts = [c.name for c in table.columns if c.kind in NUMBERS and c.name in sheet.cells and c.name not in table.key]
    is_blank = np.full(len(sheet.cells), bool(amounts))
    for cells in (sheet.cells[name] for name in amounts if is_blank.any()):
        is_text = not pd.api.types.is_numeric_dtype(cells)
        is_blank &= (cells.isna() | (is_text and cells.astype("str").str.lower().isin(NOTHING))).to_numpy()
    if not is_blank.any():
        return sheet
    return sheet.where(~(Intervals(sheet, pd.Series(np.nan, sheet.cells.index)).skipped() & is_blank))


def _refuse_another_time(sheet: Sheet, heading: str, starts: pd.Series) -> None:
    """Dates or times under a heading that is not known may be what the rows are really for."""
    if roles.keeps_records(heading) or heading.replace("_", "").startswith(("asof", "run", "execution")):
        return
    if roles.all_are(sheet, heading, roles.is_a_zone):
        raise sheet.fault(
            "it holds time zones; call it timezone if they are those of the times, or else remove it", column=heading
        )
    if roles.all_are(sheet, heading, lambda cell: ":" not in cell and len(cell) > 3 and roles.minutes_in(cell)):
        raise sheet.fault(
            "it holds lengths of time; call it interval_length if they are the rows', or else remove it", column=heading
        )
    cause = "is a time, and not the row's start; call the column interval_end if it is the end, or else remove it"
    if roles.holds_times_of_day(sheet, heading):
        began = times.clocks(starts, ZONE)
        joined = began.dt.strftime("%Y-%m-%d ") + sheet.cells[heading].astype("str").fillna("")
        said = times.clock_times(sheet.with_cells(heading, joined), heading)
        values.refuse(sheet, heading, (said != began) & sheet.cells[heading].astype("str").str.contains(":"), cause)
    elif roles.holds_dates(sheet, heading):
        said, began = times.clock_times(sheet, heading), times.clocks(starts, ZONE)
        values.refuse(sheet, heading, said.notna() & (said != began) & (said != began.dt.normalize()), cause)


def _seem_to_be_ends(cells: pd.Series) -> bool:
    return pd.api.types.is_string_dtype(cells) and bool(cells.str.contains("[T ]24:00").any())
