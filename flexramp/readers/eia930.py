"""The US EIA's hourly grid monitor, form EIA-930: its balance files, its workbooks, its API, and gridstatus's frames.

EIA stamps each hour with its end, in UTC.
"""

import json
import re
from dataclasses import replace

import pandas as pd

from flexramp.readers import decoding, times, values
from flexramp.readers.documents import Document
from flexramp.readers.layouts import Reading, checked
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import column_name, heading_among
from flexramp.readers.timing import roles
from flexramp.readers.timing.intervals import Intervals
from flexramp.tables.columns import mw
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.schema import Column
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.words import some

_BAAS = ("balancing_authority", "respondent", "ba", "area_id")
_ENDS = ("utc_time_at_end_of_hour", "utc_time")
# Demand is taken as it was reported. EIA's adjusted demand has estimates in it, and counts only where it is alone.
_COLUMNS = {
    "dam": ("demand_forecast_mw", "demand_forecast", "load_forecast", "df"),
    "actual": ("demand_mw", "demand", "load", "d", "demand_mw_adjusted", "adjusted_demand", "adjusted_d"),
}
# The API's long layout, by a row's code or by that code's name.
_KINDS = ("fueltype", "type", "type_name")
_SERIES = {
    "df|day_ahead_demand_forecast": ("dam", "demand_mw"),
    "d|demand": ("actual", "demand_mw"),
    "sun|snb|solar|solar_battery|solar_with_integrated_battery_storage": ("actual", "solar_mw"),
    "wnd|wnb|wind|wind_with_integrated_battery_storage": ("actual", "wind_mw"),
}
_REGIONS = ("US48", "CAL", "CAR", "CENT", "FLA", "MIDA", "MIDW", "NE", "NW", "NY", "SE", "SW", "TEN", "TEX")
_PARTS = ("sub_region", "subba", "directly_interconnected_balancing_authority")
_NUMBER = mw("value", "", nullable=True)
_HOUR = pd.Timedelta(hours=1)


def is_header(header: list[str]) -> bool:
    """A header that lacks a column counts, so that the column is named."""

    def has(*spellings: str) -> bool:
        return heading_among(header, *spellings) is not None

    has_demand = has(*_COLUMNS["dam"], *_COLUMNS["actual"])
    if has(*_PARTS):
        return False
    if has("respondent"):
        return (has("period") + has(*_KINDS) + has("value") >= 2) or (has_demand and roles.give_an_interval(header))
    if has("utc_time_at_end_of_hour", "local_time_at_end_of_hour") or (has("data_date") and has("hour_number")):
        return has(*_BAAS) or has_demand
    return has_demand and ((has("ba") and has("utc_time")) or (has("area_id") and has("area_type")))


def is_reply(document: Document) -> bool:
    """Whether it is the API's JSON."""
    start = decoding.decode(document.data[:8192]).lstrip()
    return start.startswith(("{", "[")) and '"respondent"' in start and '"period"' in start


def read_reply(document: Document) -> Reading:
    try:
        reply = json.loads(decoding.text(document))
    except (ValueError, RecursionError) as error:
        raise InputError(document.name, f"the JSON is damaged or incomplete ({error})") from error
    response = reply.get("response", reply) if isinstance(reply, dict) else {"data": reply}
    records = response.get("data") if isinstance(response, dict) else None
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise InputError(document.name, "it looks like a reply of EIA's API but has no list response.data")
    cells = [
        {column_name(name): "" if value is None else str(value) for name, value in each.items()} for each in records
    ]
    frame = pd.DataFrame(cells, range(1, len(cells) + 1), dtype="str").fillna("")
    reading = read(Sheet(document.name, frame, "record", hints=document.hints))
    if (total := str(response.get("total", ""))).isdecimal() and len(total) < 12 and int(total) > len(records):
        reading.notices.append(f"{document.name}: it is one page, with {len(records):,} of {int(total):,} records")
    return reading


def read(sheet: Sheet) -> Reading:
    baa = values.parse(sheet, Column("baa", "text", ""), _needed(sheet, "Balancing Authority", *_BAAS)).str.upper()
    notices: list[str] = []
    keys = pd.DataFrame({"interval_start": _starts(sheet), "baa": baa})
    is_long = sheet.heading("value", *_KINDS) and not sheet.heading(*_COLUMNS["dam"], *_COLUMNS["actual"])
    rows = _long(sheet, keys, notices) if is_long else _wide(sheet, keys, notices)
    if (is_region := rows["baa"].isin(_REGIONS)).any():
        notices.append(
            f"{sheet.name}: left out EIA's regions, which are sums of BAAs: {some(rows['baa'][is_region].unique())}"
        )
    return Reading([(FORECASTS, checked(sheet, FORECASTS, rows[~is_region]))], notices)


def _needed(sheet: Sheet, name: str, *spellings: str) -> str:
    if heading := sheet.heading(*spellings):
        return heading
    raise sheet.fault(f"it looks like EIA-930 but has no column {name}")


def _starts(sheet: Sheet) -> pd.Series:
    if period := sheet.heading("period"):
        return _periods(sheet, period) - _HOUR
    own = roles.having(list(sheet.cells.columns), "start")
    if own and not sheet.heading(*_ENDS):
        bounds = sheet.cells[own + roles.having(list(sheet.cells.columns), "end")]
        intervals = Intervals(replace(sheet, cells=bounds), pd.Series(60.0, sheet.cells.index))
        intervals.refuse_other_lengths()
        return intervals.starts()
    # A BAA's local time will not do, since the file does not say which zone that is.
    name = "period" if sheet.heading("respondent") else "UTC Time at End of Hour"
    heading = _needed(sheet, name, *_ENDS)
    try:
        ends = times.instants(sheet, heading, "utc")
    except InputError:
        if sheet.hints.dates:
            raise
        ends = times.instants(replace(sheet, hints=replace(sheet.hints, dates="month-first")), heading, "utc")
    values.refuse(sheet, heading, ends.isna(), "is not a time")
    return ends - _HOUR


def _periods(sheet: Sheet, heading: str) -> pd.Series:
    """2026-07-01T06 is in UTC, and 2026-06-30T23-07 in local time."""
    if pd.api.types.is_string_dtype(sheet.cells[heading]):
        text = sheet.cells[heading].str.replace(
            r"^(\d{4}-\d\d-\d\dT\d\d)(Z|[+-]\d\d(?::?\d\d)?)?$", r"\1:00\2", regex=True
        )
        if len(text) and text.str.fullmatch(r"\d{4}-\d\d(?:-\d\d)?").all():
            raise sheet.fault("its periods are days or months; ask EIA's API for frequency=hourly", column=heading)
        sheet = sheet.with_cells(heading, text)
    ends = times.instants(sheet, heading, "utc")
    values.refuse(sheet, heading, ends.isna(), "is not a time")
    return ends


def _wide(sheet: Sheet, keys: pd.DataFrame, notices: list[str]) -> pd.DataFrame:
    _needed(sheet, "Demand (MW), nor Demand Forecast (MW)", *_COLUMNS["dam"], *_COLUMNS["actual"])
    headings = {run: heading for run, spellings in _COLUMNS.items() if (heading := sheet.heading(*spellings))}
    rows = pd.concat(keys.assign(run=run, demand_mw=values.parse(sheet, _NUMBER, h)) for run, h in headings.items())
    if any(re.search("solar|wind|ng_sun|ng_wnd", heading) for heading in sheet.cells.columns):
        notices.append(
            f"{sheet.name}: only demand is taken. EIA forecasts no solar or wind, and a BAA that reports them needs "
            "their forecasts too"
        )
    return rows.dropna(subset="demand_mw")


def _long(sheet: Sheet, keys: pd.DataFrame, notices: list[str]) -> pd.DataFrame:
    kind = values.parse(sheet, Column("type", "text", ""), _needed(sheet, "type", *_KINDS))
    value = values.parse(sheet, _NUMBER, _needed(sheet, "value", "value"))
    kind = kind.map({cell: column_name(cell) for cell in kind.unique()}).astype("str")
    parts, others = [], pd.Series(True, keys.index)
    for codes, (run, name) in _SERIES.items():
        wanted = kind.str.fullmatch(codes)
        others &= ~wanted
        given = keys.assign(run=run, kind=kind, line=keys.index, **{name: value})[wanted & value.notna()]
        given = given.drop_duplicates([*keys.columns, "kind", name])  # The API's pages can overlap.
        if (twice := given.duplicated([*keys.columns, "kind"])).any():
            raise sheet.fault(
                "an earlier row gives another value for the same hour, respondent and type", twice.idxmax()
            )
        # Solar with batteries and solar without are reported apart.
        sums = given.groupby([*keys.columns, "run"], as_index=False).agg({name: "sum", "line": "first"})
        parts.append(sums.set_index("line"))
    if others.any():
        notices.append(f"{sheet.name}: left out the types {some(kind[others].str.upper().unique())}")
    if len(parts[2]) or len(parts[3]):
        notices.append(
            f"{sheet.name}: a BAA with actual solar or wind needs forecasts of it too, which EIA does not give"
        )
    return pd.concat([part for part in parts if len(part)] or parts[:1])
