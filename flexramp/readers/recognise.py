"""Which reader a document belongs to, decided by its content."""

from flexramp.readers import (
    eia930,
    file_kinds,
    frames,
    layouts,
    matpower_matrices,
    matpower_tables,
    oasis,
    oasis_frames,
    oasis_xml,
    pglib_uc,
    pglib_uc_tables,
    prices,
    published,
)
from flexramp.readers.documents import Document
from flexramp.readers.layouts import Reading
from flexramp.readers.published.reports import Named
from flexramp.readers.sheets import Sheet, delimited, sheets


def read(document: Document) -> list[Reading]:
    """Empty if the document is none of the project's inputs."""
    if oasis_xml.is_oasis_xml(document):
        return oasis_xml.read(document)
    if eia930.is_reply(document):
        return [eia930.read_reply(document)]
    if pglib_uc.is_case(document):
        return [pglib_uc_tables.read(document)]
    if file_kinds.is_parquet(document.data):
        if packed := frames.read_packed(document):
            return [packed]
    elif not file_kinds.is_workbook(document.data) and matpower_matrices.is_case(document):
        return [matpower_tables.read(document)]
    elif pieces := delimited.pieces(document, prices.columns_used):
        return [prices.read(pieces)]
    readings = []
    name = published.name_of(document)

    def is_header(header: list[str]) -> bool:
        return _is_known(header) or published.is_header(header, name, document.hints)

    for sheet in sheets(document, is_header):
        if reading := _read(sheet, document, name):
            readings.append(reading)
    return readings


def _read(sheet: Sheet, document: Document, name: Named) -> Reading | None:
    header = list(sheet.cells.columns)
    if prices.columns_used(header):
        return prices.read([sheet])
    layout = layouts.match(header)
    is_ours = layout is not None and not layout.lacks(header)
    if published.comes_first(sheet, name, layout) and (reading := published.read(sheet, name)):
        reading.notices += sheet.notices
        return reading
    if report := oasis.report_of(header):
        reading = None if oasis.names_another_report(document.name) else oasis.read(sheet, report)
    elif not is_ours and eia930.is_header(header):
        reading = eia930.read(sheet)
    elif not is_ours and (report := oasis_frames.report_of(header)):
        reading = None if oasis.names_another_report(document.name) else oasis_frames.read(sheet, report)
    else:
        reading = layouts.read(sheet, layout) if layout else None
    if reading:
        reading.notices += sheet.notices
    return reading


def _is_known(header: list[str]) -> bool:
    tests = (oasis.report_of, layouts.match, prices.columns_used, eia930.is_header, oasis_frames.report_of)
    return any(test(header) for test in tests)
