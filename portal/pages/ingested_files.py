"""The files that a home has taken. A file has no owner, and its name may tell anyone's business, so few may see them."""

from fastapi import APIRouter, Response

from flexramp.ingestion.withdrawal import LISTED, listing
from flexramp.vocabulary.words import pacific
from portal.downloads import csv_download
from portal.formats import Numeral
from portal.marts import Row
from portal.page import Page, only

router = APIRouter(dependencies=[only("operator", "regulator")])


@router.get("/inputs/files")
def ingested_files(page: Page, table: str = "") -> Response:
    files = listing(page.home)[::-1]
    tables = sorted({name for file in files for name in file["tables"].split(", ") if name})
    if table and page.choose("input table", table, tables):
        files = [file for file in files if table in file["tables"].split(", ")]
    if page.wants_csv:
        return csv_download(files, "ingested_files", LISTED)
    rows = [_shown(file) for file in files]
    return page.render("ingested_files.html", rows=rows, tables=tables, table=table)


def _shown(file: Row) -> Row:
    """Files come over years, so their times have the year that the portal's others leave out."""
    withdrawn_at = file["withdrawn_at"]
    return file | {
        "rows": Numeral(f"{file['rows']:,}"),
        "ingested_at": pacific(file["ingested_at"]),
        "status": f"withdrawn {pacific(withdrawn_at)}" if withdrawn_at else file["status"],
        "status_tone": "warn" if withdrawn_at else None,
    }
