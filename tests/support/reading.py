"""Reading a file's bytes with no home around them."""

import io

import openpyxl

from flexramp.readers import recognise
from flexramp.readers.documents import Document, expand
from flexramp.readers.hints import Hints


def readings(content, **hints):
    document = Document("file", content.encode() if isinstance(content, str) else content, Hints(**hints))
    return [reading for member in expand(document) for reading in recognise.read(member)]


def read(content, **hints):
    """The one table that the file holds: its name and its rows."""
    ((table, rows),) = (found for reading in readings(content, **hints) for found in reading.rows)
    return table.name, table.conform(rows).to_pylist()


def column(name, content, **hints):
    return [row[name] for row in read(content, **hints)[1]]


def workbook(*grids, merged=None):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for grid in grids:
        tab = book.create_sheet()
        for row in grid:
            tab.append(row)
        if merged:
            tab.merge_cells(merged)
    book.save(buffer)
    return buffer.getvalue()
