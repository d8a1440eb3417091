"""Someone's settlement statement: a charge code, resource, interval and amount on each line."""

import logging

import numpy as np
import pandas as pd

from flexramp.readers import file_kinds, values
from flexramp.readers.documents import Document, expand
from flexramp.readers.sheets import Sheet, sheets
from flexramp.readers.timing import roles
from flexramp.readers.timing.intervals import Intervals
from flexramp.tables.schema import Column
from flexramp.tables.settlement.topic import DAY
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.trade_calendar import trade_dates

log = logging.getLogger(__name__)

_STARTS = ("intervalstart", "intervalstarttime", "starttime", "start", "datetime", "timestamp", "interval", "time")
# Without their underscores. Where a header has two spellings of a column, the earlier counts.
_SPELLINGS = {
    "charge_code": ("chargecode", "code", "chargecodeid", "cc", "chargetype", "charge"),
    "resource": ("resource", "resourceid", "resourcename", "resid", "rsrcid"),
    "interval_start": tuple(start + zone for start in _STARTS for zone in ("", "pacific", "pt", "utc", "gmt")),
    "amount_usd": ("amountusd", "amount", "currentusd", "currentamount", "current", "settlementamount"),
    "sc": ("sc", "scid", "schedulingcoordinator", "coordinator"),
    "baa": ("baa", "baaid", "balancingauthorityarea"),
}
_NEEDED = ("charge_code", "resource", "interval_start", "amount_usd")


def read_statement(document: Document) -> pd.DataFrame:
    """The lines of all its sheets. Amounts are exact decimal text, and an absent name is empty text."""
    lines, notices = read_with_notices(document)
    for notice in notices:
        log.warning("%s", notice)
    return lines


def read_with_notices(document: Document) -> tuple[pd.DataFrame, list[str]]:
    """The lines, and what was assumed in reading them."""
    found = [sheet for member in expand(document) for sheet in sheets(member, _is_header)]
    if not found:
        cause = file_kinds.why_unopened(document.data) or f"it has no header with the columns {', '.join(_NEEDED)}"
        raise InputError(document.name, cause)
    whole = [sheet for sheet in found if not _lacking(list(sheet.cells.columns))]
    if not whole:
        raise found[0].fault(f"it has no column {_lacking(list(found[0].cells.columns))[0]}")
    lines = pd.concat([_lines(sheet) for sheet in whole], ignore_index=True)
    if lines.empty:
        raise InputError(document.name, "it has no lines")
    return lines, list(dict.fromkeys(notice for sheet in whole for notice in sheet.notices))


def _headings(header: list[str]) -> dict[str, str]:
    given = {heading.replace("_", ""): heading for heading in header}
    found = {name: given[s] for name, spellings in _SPELLINGS.items() for s in reversed(spellings) if s in given}
    if roles.give_an_interval(header) and found.get("interval_start") in {None, "interval"}:
        found["interval_start"] = roles.having(header, "start", "date", "end")[0]
    return found


def _lacking(header: list[str]) -> list[str]:
    return [name for name in _NEEDED if name not in _headings(header)]


def _is_header(header: list[str]) -> bool:
    """One that lacks a single column counts, so that the column is named."""
    return len(_lacking(header)) <= 1


def _lines(sheet: Sheet) -> pd.DataFrame:
    headings = _headings(list(sheet.cells.columns))
    code, start = headings["charge_code"], headings["interval_start"]
    sheet = sheet.where(~_is_total(sheet, start))
    sheet = sheet.with_cells(code, sheet.cells[code].astype("str").str.replace(r"(?i)^CC[ _-]?", "", regex=True))
    lines = pd.DataFrame(
        {
            "charge_code": values.parse(sheet, Column(code, "integer", "", minimum=0)),
            "interval_start": _starts(sheet, start),
            "amount_usd": values.amounts(sheet, headings["amount_usd"]),
        }
        | {name: _names(sheet, headings[name]) if name in headings else "" for name in ("sc", "baa", "resource")}
    )
    for name in ("interval_start", "amount_usd"):
        if lines[name].isna().any():
            raise sheet.fault("a value is needed", lines[name].isna().idxmax(), headings[name])
    starts = lines["interval_start"]
    values.refuse(sheet, start, starts != starts.dt.floor("5min"), "does not start a five-minute interval")
    return lines.assign(trade_date=trade_dates(starts))


def _starts(sheet: Sheet, heading: str) -> pd.Series:
    """A line's length is its charge's. One with a date and no hour is for the whole day."""
    minutes = pd.Series(np.nan, sheet.cells.index)
    if roles.role(heading) not in {"date", "end"}:
        return Intervals(sheet, minutes, heading).starts()
    if hours := roles.having(list(sheet.cells.columns), "hour_ending", "hour"):
        minutes = minutes.mask(sheet.cells[hours[0]].astype("str").fillna("") == "", DAY)
    return Intervals(sheet, minutes).starts()


def _is_total(sheet: Sheet, start: str) -> pd.Series:
    timeless = sheet.cells[sheet.cells[start].astype("str").fillna("").str.fullmatch(f"{values.TOTAL}|")].astype("str")
    labelled = [row for row, cells in timeless.iterrows() if cells.str.fullmatch(values.TOTAL).any()]
    return pd.Series(sheet.cells.index.isin(labelled), sheet.cells.index)


def _names(sheet: Sheet, heading: str) -> pd.Series:
    return values.without_apostrophe(values.parse(sheet, Column(heading, "text", "", default="")))
