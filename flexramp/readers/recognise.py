"""Which reader a document belongs to, decided by its content."""

from flexramp.readers import formats, frames, layouts, matpower_tables, oasis, oasis_xml, prices
from flexramp.readers.documents import Document
from flexramp.readers.layouts import Reading
from flexramp.readers.sheets import delimited, sheets


def read(document: Document) -> list[Reading]:
    """Empty if the document is none of the project's inputs."""
    if oasis_xml.is_oasis_xml(document):
        return oasis_xml.read(document)
    if formats.is_parquet(document.data):
        if packed := frames.read_packed(document):
            return [packed]
    elif not formats.is_workbook(document.data) and matpower_tables.is_case(document):
        return [matpower_tables.read(document)]
    elif pieces := delimited.pieces(document, prices.columns_used):
        return [prices.read(pieces)]
    readings = []
    for sheet in sheets(document, _is_known):
        header = list(sheet.cells.columns)
        if prices.columns_used(header):
            readings.append(prices.read([sheet]))
            continue
        if report := oasis.report_of(header):
            if not oasis.names_another_report(document.name):
                readings.append(oasis.read(sheet, report))
        elif layout := layouts.match(header):
            readings.append(layouts.read(sheet, layout))
        if readings:
            readings[-1].notices += sheet.notices
    return readings


def _is_known(header: list[str]) -> bool:
    return bool(oasis.report_of(header) or layouts.match(header) or prices.columns_used(header))
