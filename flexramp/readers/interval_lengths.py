"""How long the intervals of an input's rows are, which an interval's number within its hour depends on."""

import pandas as pd

from flexramp.readers import determinants, values
from flexramp.readers.sheets import Sheet
from flexramp.tables.published import MARKET_RUN_MINUTES
from flexramp.tables.real_time import BASE_SCHEDULES
from flexramp.tables.schema import Table
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS
from flexramp.vocabulary.terms import RUN_MINUTES

_BY_COLUMN = {"run": RUN_MINUTES, "market_run": MARKET_RUN_MINUTES}


def minutes(sheet: Sheet, table: Table) -> pd.Series:
    """NaN where the table does not fix it."""
    if table is BILL_DETERMINANTS:
        return determinants.minutes(sheet.cells["name"].astype("str").fillna(""))
    for column in table.columns:
        if column.name in _BY_COLUMN:
            return values.parse(sheet, column).map(_BY_COLUMN[column.name]).astype("float64")
    conditions = {rule.condition for rule in table.rules}
    grids = [n for n in (5, 15, 60) if f"epoch_us(interval_start) % {n * 60_000_000} = 0" in conditions]
    fixed = grids and table is not BASE_SCHEDULES  # A base schedule is hourly unless it has more rows.
    return pd.Series(grids[0] if fixed else None, sheet.cells.index, "float64")
