"""Which forecast run a row of OASIS data belongs to, from whichever columns a tool or a person has kept."""

import re

import numpy as np
import pandas as pd

from flexramp.readers import times, values
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import column_name
from flexramp.tables.schema import Column
from flexramp.vocabulary.terms import RUN_MINUTES
from flexramp.vocabulary.trade_calendar import ZONE

ITEMS = ("xml_data_item", "data_item")
# The earlier counts. MARKET_RUN_ID is RTM for both of the real-time runs, so it comes last.
NAMING = ("run", "execution_type", "label", "market_run_id", "market_run", "market")
PUBLISHED = ("publish_time", "publish_time_utc", "publish_time_local")
# The middle of a data item's name, as in SYS_FCST_DA_MW, gives the run.
_MIDDLES = {
    "7DA": "7da",
    "3DA": "3da",
    "2DA": "2da",
    "DA": "dam",
    "HASP": "hasp",
    "15MIN": "fmm_binding",
    "5MIN": "rtd_binding",
    "ACT": "actual",
}
# In the codes and in labels such as "Demand Forecast 2-Day Ahead".
_WORDS = {
    "7da": "7da|7_day_ahead",
    "3da": "3da|3_day_ahead",
    "2da": "2da|2_day_ahead",
    "dam": "dam|day_ahead",
    "hasp": "hasp",
    "fmm_binding": "rtpd|fmm|15_?min",
    "rtd_binding": "rtd|5_?min",
    "actual": "actuals?",
}
_REAL_TIME = {5: "rtd_binding", 15: "fmm_binding"}
_BY_DAYS_AHEAD = {1: "dam", 2: "2da", 3: "3da", 7: "7da"}
_HASP_LEAD = pd.Timedelta(minutes=90)
REMEDY = "add OASIS's column XML_DATA_ITEM, or a column run with dam, 2da, fmm_binding, rtd_binding, actual and so on"


def named(sheet: Sheet, report: str) -> pd.Series:
    """NaN where no column names the run."""
    if item := sheet.heading(*ITEMS):
        prefix = "SYS" if report == "SLD_FCST" else "RENEW"
        runs = {f"{prefix}_FCST_{middle}_MW": run for middle, run in _MIDDLES.items()}
        return values.parse(sheet, Column(item, "text", "", choices=tuple(runs))).map(runs)
    found = pd.Series(np.nan, sheet.cells.index, "str")
    for heading in filter(None, map(sheet.heading, NAMING)):
        text = sheet.cells[heading].astype("str").fillna("")
        said = text.map({cell: _run_in(cell) for cell in text.unique()}).astype("str")
        is_unknown = found.isna() & said.isna() & ~text.str.lower().isin(("", "rtm"))
        values.refuse(
            sheet, heading, is_unknown & (heading != "label"), "is not a forecast run, like DAM, RTD or ACTUAL"
        )
        found = found.fillna(said)
    return found


def inferred(sheet: Sheet, starts: pd.Series, minutes: pd.Series) -> pd.Series:
    """gridstatus drops the run, but each run has its own length and its own time of publication. NaN if unclear."""
    runs = minutes.map(_REAL_TIME).astype("str")
    if heading := sheet.heading(*PUBLISHED):
        published = times.instants(sheet, heading, "utc" if heading.endswith("utc") else ZONE)
        days = (times.clocks(starts, ZONE).dt.normalize() - times.clocks(published, ZONE).dt.normalize()).dt.days
        runs = runs.fillna(days.map(_BY_DAYS_AHEAD).where(minutes == 60).astype("str"))
        runs = runs.mask((starts - published == _HASP_LEAD) & minutes.isin((15, 60)), "hasp")
    return runs


def _run_in(cell: str) -> str | None:
    name = column_name(cell)
    if name in RUN_MINUTES:
        return name
    return next((run for run, words in _WORDS.items() if re.search(f"(?:^|_)(?:{words})(?:_|$)", name)), None)
