"""OASIS's load and renewables reports once they have been through gridstatus, a spreadsheet or a script."""

from dataclasses import replace

import numpy as np
import pandas as pd

from flexramp.readers import oasis, oasis_runs, times, values
from flexramp.readers.layouts import Reading
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import heading_among
from flexramp.readers.timing import roles
from flexramp.readers.timing.intervals import Intervals
from flexramp.tables.columns import mw
from flexramp.tables.schema import Column
from flexramp.vocabulary.terms import RUN_MINUTES
from flexramp.vocabulary.trade_calendar import ZONE
from flexramp.vocabulary.words import counted

_LOAD_AREAS = ("tac_area_name", "tac_area")
_HUBS = ("trading_hub", "location", "hub", "baa")
_FORECAST = ("load_forecast", "load_forecast_mw")
_ACTUAL = ("load", "load_mw")
_VALUES = ("mw", "value")
_FUELS = {"solar_mw": ("solar_mw", "solar"), "wind_mw": ("wind_mw", "wind")}
_FIRST_INTERVAL = "forecast_time"  # In gridstatus's early releases. It says nothing of a row.
_WHOLE_ISO = "CA ISO-TAC"
_NUMBER = mw("value", "", nullable=True)


def report_of(header: list[str]) -> str | None:
    """The report that the columns come from. A header that lacks one of them counts, so that it is named."""

    def has(*spellings: str) -> bool:
        return heading_among(header, *spellings) is not None

    is_timed = bool(roles.of_time(header))
    has_fuels = any(has(*spellings) for spellings in _FUELS.values())
    if has(*_LOAD_AREAS) and (is_timed or has(*_VALUES, *_FORECAST, *_ACTUAL)):
        return "SLD_FCST"
    if has("renewable_type") and is_timed + has(*_HUBS) + has(*_VALUES) >= 2:
        return "SLD_REN_FCST"
    if has("trading_hub") and is_timed and (has_fuels or (has("mw") and has(*oasis_runs.NAMING, *oasis_runs.ITEMS))):
        return "SLD_REN_FCST"
    if not (roles.having(header, "start") and roles.having(header, "end")):
        return None
    if has_fuels and (has("location") or (has("baa") and has(*oasis_runs.PUBLISHED) and not has("run"))):
        return "SLD_REN_FCST"
    others = set(header) - {*roles.of_time(header), *oasis_runs.PUBLISHED, "unnamed_0", "index", "run", ""}
    return "SLD_FCST" if len(others) == 1 and others <= {*_FORECAST, *_ACTUAL} else None


def read(sheet: Sheet, report: str) -> Reading:
    is_load, notices = report == "SLD_FCST", list[str]()
    series = {"demand_mw": _demand(sheet)} if is_load else _fuels(sheet)
    area = _load_areas(sheet, notices) if is_load else _hubs(sheet, notices)
    run = oasis_runs.named(sheet, report)
    intervals = _intervals(sheet, run)
    starts = intervals.starts()
    minutes = intervals.stated_minutes.fillna(intervals.fixed)
    rows = pd.DataFrame({"interval_start": starts, "area": area, **series})

    if run.isna().all() and _is_actual(sheet, is_load, minutes):
        notices.append(f"{sheet.name}: it names no run and no publish time, so it is read as actual, not as a forecast")
        rows = rows.assign(run="actual")
        if is_load and (minutes < 60).any():
            rows = _hourly_means(sheet, rows, minutes, notices)
    else:
        run = run.fillna(oasis_runs.inferred(sheet, starts, minutes))
        if run.isna().any():
            raise sheet.fault(
                f"it has no column MARKET_RUN_ID that tells this row's run; {oasis_runs.REMEDY}", run.isna().idxmax()
            )
        # OASIS gives HASP's forecast by the hour.
        replace(intervals, fixed=run.map(RUN_MINUTES).astype("float64").mask(run == "hasp")).refuse_other_lengths()
        rows = rows.assign(run=run)
    reading = oasis.by_area(sheet, rows[rows["area"].notna()], report)
    reading.notices += notices
    return reading


def _needed(sheet: Sheet, *spellings: str) -> str:
    if heading := sheet.heading(*spellings):
        return heading
    raise sheet.fault(f"it looks like an OASIS forecast but has no column {spellings[0].upper()}")


def _demand(sheet: Sheet) -> pd.Series:
    if sheet.heading(*_FORECAST) and sheet.heading(*_ACTUAL):
        raise sheet.fault("it has both a load and a load forecast; give each in a file of its own")
    return values.parse(sheet, _NUMBER, _needed(sheet, *_VALUES, *_FORECAST, *_ACTUAL))


def _fuels(sheet: Sheet) -> dict[str, pd.Series]:
    side_by_side = {name: heading for name, spellings in _FUELS.items() if (heading := sheet.heading(*spellings))}
    if side_by_side and not sheet.heading("renewable_type"):
        return {name: values.parse(sheet, _NUMBER, heading) for name, heading in side_by_side.items()}
    return oasis.by_fuel(
        sheet, _needed(sheet, "renewable_type"), values.parse(sheet, _NUMBER, _needed(sheet, *_VALUES))
    )


def _names(sheet: Sheet, heading: str) -> pd.Series:
    return values.without_apostrophe(values.parse(sheet, Column(heading, "text", "")))


def _load_areas(sheet: Sheet, notices: list[str]) -> pd.Series:
    """gridstatus's frames of system load name no area, and are alike for every ISO but for their time zone."""
    if heading := sheet.heading(*_LOAD_AREAS):
        return _names(sheet, heading)
    start = roles.having(list(sheet.cells.columns), "start")[0]
    cells = sheet.cells[start].drop_duplicates()
    written = (
        cells.astype("str").str.extract(r"^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d)[:\d]*-0[78]:00$")[0].str.replace("T", " ")
    )
    pacific = times.clock_times(replace(sheet, cells=cells.to_frame()), start, ZONE).dt.strftime("%Y-%m-%d %H:%M")
    cause = (
        f"has no Pacific offset to show whose load this is; add a column TAC_AREA_NAME, with {_WHOLE_ISO} or the BAA"
    )
    values.refuse(sheet, start, written != pacific, cause)
    notices.append(f"{sheet.name}: it names no area, so it is read as CISO's")
    return pd.Series(_WHOLE_ISO, sheet.cells.index, "str")


def _hubs(sheet: Sheet, notices: list[str]) -> pd.Series:
    """gridstatus adds a row for CAISO, the sum of all the others. It is used only if it is all that there is."""
    hubs = _names(sheet, _needed(sheet, *_HUBS))
    is_sum = hubs.str.upper() == "CAISO"
    if is_sum.all():
        return pd.Series(_WHOLE_ISO, hubs.index, "str")
    if is_sum.any():
        notices.append(f"{sheet.name}: left out the rows for CAISO, which is summed from its hubs")
    given = set(hubs.str.upper().unique())
    if given & set(oasis.CISO_HUBS) and (absent := [hub for hub in oasis.CISO_HUBS if hub not in given]):
        notices.append(
            f"{sheet.name}: it has no {' or '.join(absent)}; CISO's total is of the hubs that have been given"
        )
    return hubs.mask(is_sum)


def _intervals(sheet: Sheet, run: pd.Series) -> Intervals:
    sheet = replace(sheet, cells=sheet.cells.drop(columns=_FIRST_INTERVAL, errors="ignore"))
    header = list(sheet.cells.columns)
    fixed = run.map(RUN_MINUTES).astype("float64")
    if roles.give_an_interval(header):
        intervals = Intervals(sheet, fixed.mask(run == "hasp", 60))
        if intervals.is_by_the_hour and intervals.numbered_by and run.isna().any():
            cause = f"it has no column EXECUTION_TYPE to tell RTD's intervals from RTPD's; {oasis_runs.REMEDY}"
            raise sheet.fault(cause, run.isna().idxmax())
        return intervals
    if "time" in header:  # gridstatus's first name for the start.
        return Intervals(sheet, fixed.mask(run == "hasp", np.nan), "time")
    raise sheet.fault("it looks like an OASIS forecast but has no column INTERVALSTARTTIME_GMT, nor OPR_DT and OPR_HR")


def _is_actual(sheet: Sheet, is_load: bool, minutes: pd.Series) -> bool:
    """Whether it has just the columns of gridstatus's frames of actual load, or of actual solar and wind."""
    if sheet.heading(*oasis_runs.PUBLISHED, *oasis_runs.NAMING) or minutes.isna().any():
        return False
    if is_load:
        return sheet.heading(*_ACTUAL) is not None
    return bool(sheet.heading("location") and sheet.heading("solar", "wind") and (minutes == 60).all())


def _hourly_means(sheet: Sheet, rows: pd.DataFrame, minutes: pd.Series, notices: list[str]) -> pd.DataFrame:
    """Actual demand is hourly here, and gridstatus's is by five minutes. Each row keeps its hour's first line."""
    key = ["area", "interval_start"]
    given = (
        rows.assign(minutes=minutes, line=rows.index).dropna(subset="demand_mw").drop_duplicates([*key, "demand_mw"])
    )
    if (twice := given.duplicated(key)).any():
        raise sheet.fault("an earlier row gives another load for the same interval", twice.idxmax())
    given = given.assign(
        interval_start=given["interval_start"].dt.floor("h"), mwh=given["demand_mw"] * given["minutes"] / 60
    )
    hours = given.groupby(key, as_index=False).agg(
        demand_mw=("mwh", "sum"), minutes=("minutes", "sum"), line=("line", "first")
    )
    is_whole = hours["minutes"] == 60
    partial = "" if is_whole.all() else f"; left out {counted((~is_whole).sum(), 'hour')} with intervals missing"
    notices.append(f"{sheet.name}: averaged to hours{partial}")
    return hours[is_whole].set_index("line").assign(run="actual").round({"demand_mw": 6})
