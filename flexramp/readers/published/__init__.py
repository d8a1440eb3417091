"""Published requirements and what they rest on: forecasts, models, thresholds, curves and test results.

A report is known by its name, or else by its headings and labels. docs/how-to/compare.md says what is understood.
"""

import pandas as pd

from flexramp.readers import oasis
from flexramp.readers.documents import Document
from flexramp.readers.hints import Hints
from flexramp.readers.layouts import Layout, Reading
from flexramp.readers.published import figures, headings, reports, tables, timing, words
from flexramp.readers.published.figures import Doubts
from flexramp.readers.published.headings import Headings
from flexramp.readers.published.reports import Named
from flexramp.readers.sheets import Sheet
from flexramp.tables import published_requirements as published
from flexramp.tables.forecasts import THRESHOLDS
from flexramp.tables.real_time import SUFFICIENCY_RESULTS
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError, InputError

_LOOK_ALIKES = (THRESHOLDS, SUFFICIENCY_RESULTS)  # Inputs of ours that a published report may have the columns of.
_OF_A_TEST = {"need_mw", "capability_mw", "insufficiency_mw", "credit_mw", "demand_change_mw"}


def name_of(document: Document, report: str = "") -> Named:
    """`report` is what the document itself says that it is."""
    headings.check(document.hints)
    if (given := document.hints.report) and not reports.named(given).table:
        raise FlexrampError(f"--report {given!r} is none of the published reports; docs/how-to/compare.md lists them")
    return reports.named(given, report, document.name)


def is_header(header: list[str], name: Named, hints: Hints) -> bool:
    """Under a report's name a header needs little, so that what it lacks is said."""
    found = headings.of(header, hints)
    if name.table:
        return sum(map(bool, header)) > 2 and bool(found.times or found.having("baa"))
    return found.could_be_a_report


def comes_first(sheet: Sheet, name: Named, layout: Layout | None = None) -> bool:
    """Whether to try it as a published report, before the known OASIS forecasts and the `layout` that it is nearest."""
    header, hints = list(sheet.cells.columns), sheet.hints
    if (report := oasis.report_of(header)) in {"SLD_FCST", "SLD_REN_FCST"}:
        return False
    if report == "SLD_ADV_FCST" and "sld_adv_fcst" not in name.words:  # Other reports have its few columns, and more.
        found = headings.of(header, hints)
        return bool(name.table or found.having("percentile") or len(found.having("label")) > 1)
    if report:
        return bool(hints.columns or hints.labels)
    if layout is None:
        return True
    if layout.lacks(header):
        return bool(name.table or "baa" not in header or "market" in header)
    return name.table is not None and (layout.table in _LOOK_ALIKES or name.table.name in name.words)


def read(sheet: Sheet, name: Named) -> Reading | None:
    """None if neither its name nor its content is that of a published report."""
    found = headings.of(list(sheet.cells.columns), sheet.hints)
    if not name.table and (not found.could_be_a_report or reports.is_of_another_report(sheet.name)):
        return None
    if not len(sheet.cells):
        return Reading([(name.table, pd.DataFrame())]) if name.table else None
    figures.settle_by_cells(sheet, found)
    doubts = Doubts(list(found.unknown))
    try:
        labelled = figures.labels(sheet, found, doubts)
        if not (table := name.table or _table_of(found, labelled)):
            return None
        rows = _rows(sheet, name._replace(table=table), found, labelled, doubts)
    except InputError as error:
        more = (*(f"it has {said}" for said in doubts.not_understood()), *doubts.assumed)
        error.args = (". ".join([str(error), *(said[0].upper() + said[1:] for said in more)]),)
        raise
    return Reading(rows, [f"{sheet.name}: {said}" for said in (*doubts.not_understood(), *doubts.assumed)])


def _rows(sheet: Sheet, name: Named, found: Headings, labelled: pd.DataFrame, doubts: Doubts) -> tables.Rows:
    assert name.table
    labelled = labelled.assign(baa=figures.baas(sheet, found).reindex(labelled.index))
    long, rows = figures.melted(sheet, found, labelled[labelled["baa"] != words.IGNORE]), []
    if len(long):
        long = long.fillna({"market": name.market}) if name.market else long
        otherwise = "fmm" if name.table is published.PUBLISHED_TESTS else name.last_resort
        with_times = timing.by_hour if name.table in published.MODELS else timing.by_interval
        report = tables.Report(sheet, name, with_times(sheet, found, long, otherwise), doubts)
        rows = [(table, own) for table, own in tables.READERS[name.table](report) if len(own)]
    if not rows and (doubts.not_understood() or not found.figures):
        raise sheet.fault(f"it is read as {name.table.name}, but none of its figures is understood")
    return rows or [(name.table, pd.DataFrame())]


def _table_of(found: Headings, labelled: pd.DataFrame) -> Table | None:
    """By the figures that it has, where only one report has those."""

    def given(aspect: str) -> set[object]:
        return {
            *labelled[aspect].dropna().unique(),
            *(said[aspect] for said in found.figures.values() if aspect in said),
        }

    names, is_directed = given("figure"), bool(given("direction"))
    at_percentiles = bool(given("percentile") or given("side"))
    if not (is_directed or at_percentiles):
        has_forecasts = names <= {"forecast"} and given("series") and "baa_grp_id" in found.about
        return published.PUBLISHED_FORECASTS if has_forecasts else None
    has_two_requirements = {"requirement", "uncertainty_mw"} <= names
    candidates = {
        published.PUBLISHED_POLYNOMIALS: bool(names & {"a", "b", "c"}),
        published.PUBLISHED_THRESHOLDS: bool(names & {"min_mw", "max_mw"}),
        published.PUBLISHED_CURVES: "price" in names and bool("quantity_mw" in names or found.having("segment")),
        published.PUBLISHED_TESTS: bool(
            names & _OF_A_TEST or has_two_requirements or given("minutes_before") or given("test")
        ),
        published.PUBLISHED_HISTOGRAMS: bool(given("series")) and ("histogram" in names or at_percentiles),
        published.PUBLISHED_REQUIREMENTS: bool(names & {"requirement", "uncertainty_mw", "procured_mw"}),
        published.PUBLISHED_PASS_GROUPS: bool(given("status") and given("market")),
    }
    return next((table for table, fits in candidates.items() if fits), None)
