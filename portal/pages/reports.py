"""The catalogue of reports and a trade date's published files, for the viewer's audience."""

from datetime import datetime

from fastapi import APIRouter, HTTPException, Response

from flexramp.publication import extracts
from flexramp.publication.extracts import Extract
from flexramp.publication.rows import having, one_version
from flexramp.storage.store import Store
from flexramp.tables.reports import REPORTS
from flexramp.tables.reports.report import READER
from portal.downloads import attachment
from portal.page import Page
from portal.viewer import Role

router = APIRouter()
PREVIEW_ROWS = 100
_READS_AS: dict[Role | None, extracts.Viewer] = {
    None: "public",
    "baa": "participant",
    "coordinator": "coordinator",
    "regulator": "regulator",
    "operator": "operator",
}
_AUDIENCES = {
    "public": "Public (OASIS)",
    "coordinator": "Coordinator (CMRI)",
    "participant": "Market participants",
    "regulator": "Regulator (FERC)",
}


@router.get("/reports")
def catalogue(page: Page, sc: str | None = None) -> Response:
    page.shows("publish")
    coordinators, sc, files = _files(page, sc)
    if page.wants_csv:
        return page.csv([vars(file) for file in files], "report_files", list(Extract.__annotations__))
    reports = extracts.reports_for(_READS_AS[page.viewer.role])
    listing = {
        label: [(report, [file for file in files if file.report == report.query]) for report in chosen]
        for audience, label in _AUDIENCES.items()
        if (chosen := [report for report in reports if report.audience == audience])
    }
    return page.render("reports.html", listing=listing, coordinators=coordinators, sc=sc, published=bool(files))


@router.get("/reports/view")
def view(page: Page, name: str = "", sc: str | None = None) -> Response:
    offered = [report.query for report in extracts.reports_for(_READS_AS[page.viewer.role])]
    report = REPORTS[page.choose("report", name, offered) or name]
    page.shows(report.table)
    coordinators, sc, files = _files(page, sc)
    rows = Store(page.home).read(report.table, page.day)
    if report.audience == "coordinator":
        rows = having(rows, READER.name, [sc] if sc else [])
    rows = page.sort.table(one_version(report, rows).drop_columns("trade_date"))
    return page.render(
        "report.html",
        report=report,
        audience=_AUDIENCES[report.audience],
        coordinators=coordinators if report.audience == "coordinator" else [],
        sc=sc,
        files=[file for file in files if file.report == report.query],
        rows=[{name: _as_filed(x) for name, x in row.items()} for row in rows.slice(0, PREVIEW_ROWS).to_pylist()],
        count=len(rows),
        headings={name: name.upper() for name in rows.column_names},
        columns=[
            {"column": column.name.upper(), "unit": column.unit or None, "meaning": column.description}
            for column in report.table.columns
            if column.name in rows.column_names
        ],
    )


@router.get("/reports/file")
def file(page: Page, path: str) -> Response:
    data = extracts.read_extract(page.home, page.day, path, _READS_AS[page.viewer.role], page.viewer.sc)
    if data is None:
        raise HTTPException(404, f"There is no such file among those that you can have for {page.day}.")
    return attachment(data, path.rpartition("/")[2], "application/zip")


def _as_filed(value: object) -> object:
    return f"{value:%Y-%m-%d %H:%M} GMT" if isinstance(value, datetime) else value


def _files(page: Page, asked: str | None) -> tuple[list[str], str | None, list[Extract]]:
    """The coordinators whose files the viewer may have, the chosen one, and its files with the shared ones."""
    files = extracts.list_extracts(page.home, page.day, _READS_AS[page.viewer.role], page.viewer.sc)
    coordinators = sorted({file.sc for file in files if file.sc is not None})
    sc = page.choose("coordinator", asked, coordinators)
    return coordinators, sc, [file for file in files if file.sc in (None, sc)]
