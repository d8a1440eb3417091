"""OASIS load, renewables and advisory forecasts: SLD_FCST, SLD_REN_FCST, SLD_ADV_FCST, and our SLD_FLEX_RAMP_FCST."""

import re

import pandas as pd

from flexramp.readers import oasis_runs, times, values
from flexramp.readers.layouts import Reading, checked
from flexramp.readers.sheets import Sheet
from flexramp.tables.columns import mw
from flexramp.tables.forecasts import FORECASTS, HUB_FORECASTS
from flexramp.tables.published_requirements import PUBLISHED_FORECASTS
from flexramp.tables.schema import Column
from flexramp.vocabulary.terms import AREAS

REPORTS = ("SLD_FCST", "SLD_REN_FCST", "SLD_ADV_FCST", "SLD_FLEX_RAMP_FCST")

_ADVISORY_RUNS = {"RTD": "rtd_advisory", "RTPD": "fmm_advisory", "FMM": "fmm_advisory"}
CISO_HUBS = ("NP15", "SP15", "ZP26")
# CSV and XML name the same field differently.
_SPELLINGS = {
    "start": ("intervalstarttime_gmt", "interval_start_gmt"),
    "end": ("intervalendtime_gmt", "interval_end_gmt"),
    "item": oasis_runs.ITEMS,
    "value": ("mw", "value"),
    "area": ("tac_area_name", "baa_grp_id", "trading_hub", "resource_name"),
    "fuel": ("renewable_type",),
}
_SERIES = ("demand_mw", "solar_mw", "wind_mw")
_TEXT = Column("text", "text", "")


def report_of(header: list[str]) -> str | None:
    """The report that a CSV header belongs to, if it is as OASIS wrote it."""
    if not set(_SPELLINGS["start"]) & set(header):
        return None
    is_whole = all(set(_SPELLINGS[field]) & set(header) for field in ("item", "value"))
    if is_whole and "tac_area_name" in header and {"load_type", "execution_type"} & set(header):
        return "SLD_FCST"
    if is_whole and {"trading_hub", "renewable_type"} <= set(header):
        return "SLD_REN_FCST"
    if {"mkt_type", "run_type", "baa_grp_id", *_SERIES} <= set(header):
        return "SLD_FLEX_RAMP_FCST"
    if {"mkt_type", "baa_grp_id", "value"} <= set(header) and "ramp_type" not in header:
        return "SLD_ADV_FCST"
    return None


def names_another_report(file_name: str) -> bool:
    """Other reports may share SLD_ADV_FCST's few columns; OASIS's file names tell them apart."""
    stem = re.split(r"[/\\:]", file_name)[-1].upper()
    return bool(re.match(r"\d{8}_\d{8}_[A-Z]{2,4}_", stem)) and not any(report in stem for report in REPORTS)


def read(sheet: Sheet, report: str) -> Reading:
    area = values.without_apostrophe(values.parse(sheet, _TEXT, _heading(sheet, "area")))
    rows = pd.DataFrame({"interval_start": times.instants(sheet, _heading(sheet, "start"), zone="UTC")})
    values.refuse(sheet, _heading(sheet, "start"), rows["interval_start"].isna(), "is not a time")
    if report == "SLD_FLEX_RAMP_FCST":
        return _ramp_forecasts(sheet, rows.assign(baa=area))
    is_advisory = report == "SLD_ADV_FCST"
    if not is_advisory:
        _heading(sheet, "item")
    run = _advisory_run(sheet, rows["interval_start"]) if is_advisory else oasis_runs.named(sheet, report)
    value = values.parse(sheet, mw("value", "", nullable=True), _heading(sheet, "value"))
    series = by_fuel(sheet, _heading(sheet, "fuel"), value) if report == "SLD_REN_FCST" else {"demand_mw": value}
    rows = rows.assign(area=area, run=run, **series)
    reading = by_area(sheet, rows, report)
    if is_advisory:
        baas = area.map({name: baa_of(name) or name for name in area.unique()}).astype("str")
        published = rows.assign(baa=baas)[baas.isin(AREAS) | rows.index.isin(reading.rows[0][1].index)]
        reading.rows.append((PUBLISHED_FORECASTS, checked(sheet, PUBLISHED_FORECASTS, published)))
    return reading


def by_fuel(sheet: Sheet, heading: str, value: pd.Series) -> dict[str, pd.Series]:
    fuel = values.parse(sheet, _TEXT.but(choices=("Solar", "Wind")), heading)
    return {"solar_mw": value.where(fuel == "Solar"), "wind_mw": value.where(fuel == "Wind")}


def by_area(sheet: Sheet, rows: pd.DataFrame, report: str) -> Reading:
    """`rows` have an area as OASIS names it. Whole BAAs go to forecasts, and CISO's hubs to hub_forecasts."""
    area = rows["area"]
    rows = rows.assign(baa=area.map({name: baa_of(name) for name in area.unique()}).astype("str"))
    at_hub = area.str.upper().isin(CISO_HUBS) & (report == "SLD_REN_FCST")
    reading = Reading([(FORECASTS, checked(sheet, FORECASTS, rows[rows["baa"].notna() & ~at_hub]))])
    if at_hub.any():
        at_hubs = rows.assign(hub=area.str.upper())[at_hub]
        reading.rows.append((HUB_FORECASTS, checked(sheet, HUB_FORECASTS, at_hubs)))
    if rows["baa"].isna().any():
        reading.notices.append("Left out OASIS areas that overlap whole BAAs, such as CISO's TAC areas.")
    return reading


def _ramp_forecasts(sheet: Sheet, rows: pd.DataFrame) -> Reading:
    if lacking := sorted({"run_type", *_SERIES} - set(sheet.cells)):
        raise sheet.fault(f"it is a flexible ramping forecast but has no {lacking[0].upper()}")
    binding = values.parse(sheet, _TEXT.but(choices=("BINDING", "ADVISORY")), "run_type") == "BINDING"
    run = _advisory_run(sheet, rows["interval_start"])
    series = {name: values.parse(sheet, mw(name, "", nullable=True)) for name in _SERIES}
    rows = rows.assign(run=run.mask(binding, run.str.replace("advisory", "binding")), **series)
    parts = ((FORECASTS, rows[~rows["baa"].isin(AREAS)]), (PUBLISHED_FORECASTS, rows))
    return Reading([(table, checked(sheet, table, own)) for table, own in parts])


def baa_of(area: str) -> str | None:
    """None for a part of a BAA or a sum of BAAs. PGE is a BAA; PGE-TAC is a part of CISO."""
    name = area.upper()
    if name == "CA ISO-TAC":
        return "CISO"
    is_part = name.endswith("-TAC") or re.fullmatch("(BANC|WALC).+", name)
    return None if is_part or name in AREAS else area


def _heading(sheet: Sheet, field: str) -> str:
    for heading in _SPELLINGS[field]:
        if heading in sheet.cells:
            return heading
    raise sheet.fault(f"it is an OASIS forecast but has no {_SPELLINGS[field][0].upper()}")


def _advisory_run(sheet: Sheet, start: pd.Series) -> pd.Series:
    """From the row's own market where it has one; in XML, where only the header has, from its length."""
    if "mkt_type" in sheet.cells:
        return values.parse(sheet, _TEXT.but(choices=tuple(_ADVISORY_RUNS)), "mkt_type").map(_ADVISORY_RUNS)
    heading = _heading(sheet, "end")
    minutes = (times.instants(sheet, heading, zone="UTC") - start).dt.total_seconds() / 60
    values.refuse(sheet, heading, ~minutes.isin([5, 15]), "is neither 5 nor 15 minutes after the start")
    return minutes.map({5: "rtd_advisory", 15: "fmm_advisory"})
