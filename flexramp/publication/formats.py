"""A report's rows as CSV or XML. Numbers keep every digit, and text stays text."""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any
from xml.sax.saxutils import escape

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.tables import sql
from flexramp.tables.reports.report import END, START, Report
from flexramp.vocabulary.inert import inert

_ROWS_AT_ONCE = 100_000
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NAMESPACE = "http://www.caiso.com/soa/OASISReport_v1.xsd"
_DISCLAIMER = "Computed by flexramp, which has no tie to the California ISO. These are not official results."
# The elements of an item's header, each with the columns that may hold it.
_ITEM_HEADER = {"MKT_TYPE": ("market_run_id", "mkt_type"), "EXECUTION_TYPE": ("execution_type",)}


def csv(report: Report, rows: pa.Table) -> Iterator[bytes]:
    shown = _laid_out(report, rows, report.layout)
    yield (",".join(shown.column_names) + "\n").encode()
    ends = [*"," * (shown.num_columns - 1), "\n"]
    yield from _lines(shown, _csv_text, [("", end) for end in ends])


def xml(report: Report, rows: pa.Table, made: datetime) -> Iterator[bytes]:
    opening, closing = _envelope(made)
    yield opening
    for header, item in _items(report, rows):
        yield f"<REPORT_ITEM>\n<REPORT_HEADER>\n{_elements(header)}</REPORT_HEADER>\n".encode()
        shown = _laid_out(report, item, report.xml_layout or report.layout)
        tags = [(f"<{name}>", f"</{name}>") for name in shown.column_names]
        tags[0] = ("<REPORT_DATA>" + tags[0][0], tags[0][1])
        tags[-1] = (tags[-1][0], tags[-1][1] + "</REPORT_DATA>\n")
        yield from _lines(shown, _xml_text, tags)
        yield b"</REPORT_ITEM>\n"
    yield closing


def xml_error(code: int, description: str, made: datetime) -> bytes:
    """Unlike its reports, OASIS's errors give every element the prefix m, and clients search for it."""
    now = made.astimezone(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
    elements = (
        f'<OASISReport xmlns:m="{_NAMESPACE}">\n<MessageHeader>\n'
        + _elements({"TimeDate": now, "Source": "OASIS", "Version": "v20131201"})
        + "</MessageHeader>\n<MessagePayload>\n<RTO>\n<name>flexramp</name>\n"
        + f"<DISCLAIMER_ITEM>\n{_elements({'DISCLAIMER': _DISCLAIMER})}</DISCLAIMER_ITEM>\n"
        + f"<ERROR>\n{_elements({'ERR_CODE': code, 'ERR_DESC': description})}</ERROR>\n"
        + "</RTO>\n</MessagePayload>\n</OASISReport>\n"
    )
    return ('<?xml version="1.0" encoding="UTF-8"?>\n' + re.sub("</?", r"\g<0>m:", elements)).encode()


def _envelope(made: datetime) -> tuple[bytes, bytes]:
    opening = (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<OASISReport xmlns="{_NAMESPACE}">\n<MessageHeader>\n'
        + _elements({"TimeDate": made, "Source": "OASIS", "Version": "v20140401"})
        + "</MessageHeader>\n<MessagePayload>\n<RTO>\n<name>flexramp</name>\n"
    )
    closing = (
        f"<DISCLAIMER_ITEM>\n{_elements({'DISCLAIMER': _DISCLAIMER})}</DISCLAIMER_ITEM>\n"
        "</RTO>\n</MessagePayload>\n</OASISReport>\n"
    )
    return opening.encode(), closing.encode()


def _items(report: Report, rows: pa.Table) -> Iterator[tuple[dict[str, Any], pa.Table]]:
    """The rows of each market and interval length, with their header."""
    fields = {tag: rows[name] for tag, names in _ITEM_HEADER.items() for name in names if name in rows.column_names}
    if {START.name, END.name} <= set(rows.column_names):
        fields["SEC_PER_INTERVAL"] = pc.seconds_between(rows[START.name], rows[END.name])
    shared = {"SYSTEM": "OASIS", "TZ": "PPT", "REPORT": report.query, "MKT_TYPE": report.market, "INTERVAL": "ENDING"}
    if not fields:
        yield shared, rows
        return
    numbered = pa.table(fields | {"row": pa.arange(0, len(rows))})
    groups = numbered.group_by(list(fields), use_threads=False).aggregate([("row", "list")])
    for header, members in zip(groups.select(list(fields)).to_pylist(), groups["row_list"], strict=True):
        yield shared | header, rows.take(members.values)


def _elements(values: Mapping[str, Any]) -> str:
    return "".join(f"<{tag}>{_cell(value, _xml_text)}</{tag}>\n" for tag, value in values.items())


def _laid_out(report: Report, rows: pa.Table, layout: Mapping[str, str]) -> pa.Table:
    if not layout:
        shown = rows.drop_columns("trade_date")
        return shown.rename_columns([name.upper() for name in shown.column_names])
    columns = ", ".join(f"{value} as {sql.identifier(heading)}" for heading, value in layout.items())
    order = ", ".join(f"chosen.{sql.identifier(name)}" for name in report.table.key)
    with sql.cursor() as connection:
        connection.register("chosen", rows)
        return connection.sql(f"select {columns} from chosen order by {order}").to_arrow_table()


def _lines(rows: pa.Table, text: Callable[[str], str], around: list[tuple[str, str]]) -> Iterator[bytes]:
    """Each row's cells, with what stands before and after each."""
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        columns = rows.slice(first, _ROWS_AT_ONCE).columns
        cells = [_cells(column.combine_chunks(), text, *ends) for column, ends in zip(columns, around, strict=True)]
        lines = pc.binary_join_element_wise(*cells, "")
        yield lines.buffers()[2][: pc.sum(pc.binary_length(lines)).as_py()].to_pybytes()


def _cells(column: pa.Array, text: Callable[[str], str], before: str, after: str) -> pa.Array:
    if pa.types.is_floating(column.type):  # Adding zero turns -0 into 0.
        return pc.binary_join_element_wise(before, pc.add(column, 0.0).cast(pa.string()).fill_null(""), after, "")
    coded = column.dictionary_encode(null_encoding="encode")  # Other values repeat, so each is written once.
    written = [before + _cell(value, text) + after for value in coded.dictionary.to_pylist()]
    return pa.array(written, pa.string()).take(coded.indices)


def _cell(value: Any, text: Callable[[str], str]) -> str:
    match value:
        case None:
            return ""
        case str():
            return text(value)
        case bool():
            return str(value).lower()
        case datetime():
            return f"{value.astimezone(UTC):%Y-%m-%dT%H:%M:%S}-00:00"
        case Decimal():
            return f"{value:f}"
    return str(value)


def _csv_text(text: str) -> str:
    text = inert(text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]', text) else text


def _xml_text(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text), {"\r": "&#13;"})
