"""How long the intervals of a table's rows are, and rows that a file says are longer, cut to that length."""

import numpy as np
import pandas as pd

from flexramp.readers import determinants, limits, values
from flexramp.readers.sheets import Sheet
from flexramp.readers.timing.intervals import Intervals
from flexramp.tables.published import MARKET_RUN_MINUTES
from flexramp.tables.real_time import BASE_SCHEDULES
from flexramp.tables.schema import Table
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS
from flexramp.vocabulary.terms import RUN_MINUTES

_BY_COLUMN = {"run": RUN_MINUTES, "market_run": MARKET_RUN_MINUTES}
_LONGEST = 366 * 24 * 60


def minutes(sheet: Sheet, table: Table) -> pd.Series:
    """NaN where the table does not fix it."""
    if table is BILL_DETERMINANTS:
        return determinants.minutes(sheet.cells["name"].astype("str").fillna(""))
    for column in table.columns:
        if column.name in _BY_COLUMN:
            runs = values.parse(sheet, column).astype("category")  # Each name is then looked up once.
            return runs.map(_BY_COLUMN[column.name]).astype("float64")
    conditions = {rule.condition for rule in table.rules}
    grids = [n for n in (5, 15, 60) if f"epoch_us(interval_start) % {n * 60_000_000} = 0" in conditions]
    fixed = grids and table is not BASE_SCHEDULES  # A base schedule is hourly unless it has more rows.
    return pd.Series(grids[0] if fixed else None, sheet.cells.index, "float64")


def to_repeat(intervals: Intervals, table: Table, starts: pd.Series) -> tuple[pd.Series, int]:
    """For how many of the table's intervals each row holds, and their length.

    A bid from 10:00 to 14:00 holds for four hours. Where a row's run or name fixes its length, it must have that.
    """
    stated, once = intervals.stated_minutes, pd.Series(1, starts.index)
    if stated.isna().all():
        return once, 0
    if table is BILL_DETERMINANTS or _BY_COLUMN.keys() & set(table.names):
        intervals.refuse_other_lengths()
        return once, 0
    if table is BASE_SCHEDULES:
        _refuse_a_gap_within_the_hour(intervals, starts)
        return counts(intervals, stated.where(stated > 60), 60), 60
    step = int(intervals.fixed.iloc[0])
    return counts(intervals, stated, step), step


def counts(intervals: Intervals, minutes: pd.Series, step: int) -> pd.Series:
    """How many intervals of `step` each row covers; one where `minutes` is NaN."""
    intervals.refuse_length(minutes % step > 0, f"which is not a whole number of this table's {step}-minute intervals")
    intervals.refuse_length(minutes > _LONGEST, "which is more than a year")
    found = (minutes // step).fillna(1).astype("int64")
    if found.sum() - len(found) > limits.SPREAD_ROWS:
        raise intervals.sheet.fault(f"its rows cover more than {limits.SPREAD_ROWS:,} intervals; split it")
    return found


def repeated(rows: pd.DataFrame, count: pd.Series, step: int) -> pd.DataFrame:
    """Each row `count` times, `step` minutes apart. They keep its label, so that an error names its line."""
    if (count == 1).all():
        return rows
    times = count.to_numpy()
    place = np.arange(times.sum()) - np.repeat(times.cumsum() - times, times)
    rows = rows.iloc[np.repeat(np.arange(len(rows)), times)]
    return rows.assign(interval_start=rows["interval_start"] + (place * step).astype("timedelta64[m]"))


def _refuse_a_gap_within_the_hour(intervals: Intervals, starts: pd.Series) -> None:
    """A base schedule holds until the next one in its hour, or else to the end of that hour."""
    stated, resource = intervals.stated_minutes, intervals.sheet.cells["resource"].astype("str")
    ends = starts + pd.to_timedelta(stated.clip(upper=_LONGEST), "min")
    is_followed = pd.MultiIndex.from_arrays([resource, ends]).isin(pd.MultiIndex.from_arrays([resource, starts]))
    crosses = (starts.dt.minute > 0) & (starts.dt.minute + stated > 60)
    intervals.refuse_length(crosses, "which runs from within one hour into the next; give each hour its own rows")
    cause = "but a base schedule holds to the end of its hour; add a row for the rest of the hour"
    intervals.refuse_length(stated.notna() & (ends.dt.minute > 0) & ~is_followed, cause)
