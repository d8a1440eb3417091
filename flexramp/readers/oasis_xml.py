"""OASIS replies in XML, as the same sheets that their CSV form gives."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

import pandas as pd
from defusedxml import DefusedXmlException, ElementTree

from flexramp.readers import decoding, oasis, prices
from flexramp.readers.documents import Document
from flexramp.readers.layouts import Reading
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import column_name
from flexramp.vocabulary.errors import InputError

_MARKETS = {"PRC_HASP_LMP": "HASP", "PRC_RTPD_LMP": "RTPD"}  # Whatever market the header names.


def is_oasis_xml(document: Document) -> bool:
    return bool(re.search(r"<(\w+:)?OASISReport\b", decoding.decode(document.data[:4096])))


def read(document: Document) -> list[Reading]:
    """One reading per report of forecasts or prices in the reply; for an error reply, one with only a notice."""
    records: dict[str, list[dict[str, str]]] = {}
    report, market = "", ""
    try:
        for _, element in ElementTree.iterparse(io.StringIO(decoding.text(document).lstrip())):
            name = _local(element.tag)
            if name not in {"report_header", "report_data", "error"}:
                continue
            fields = _fields(element)
            element.clear()
            if name == "error":
                cause = f"OASIS error {fields.get('err_code')}: {fields.get('err_desc')}"
                return [Reading(notices=[f"Skipped {document.name}: it holds no data, only {cause}"])]
            if name == "report_header":
                report, market = fields.get("report", ""), fields.get("mkt_type", "")
            elif "PRC" in report:
                node = {"node": fields.pop("resource_name")} if "resource_name" in fields else {}
                records.setdefault(report, []).append({"mkt_type": _MARKETS.get(report, market)} | node | fields)
            elif report in oasis.REPORTS:
                records.setdefault(report, []).append(fields)
    except ParseError as error:
        raise InputError(document.name, f"the XML is damaged or incomplete ({error})") from error
    except DefusedXmlException as error:
        raise InputError(document.name, "the XML declares entities, which OASIS never does") from error
    readings = []
    for report, rows in records.items():
        sheet = Sheet(document.name, pd.DataFrame(rows, range(1, len(rows) + 1)).fillna(""), "record")
        if report in oasis.REPORTS:
            readings.append(oasis.read(sheet, report))
        elif prices.columns_used(list(sheet.cells.columns)):
            readings.append(prices.read([sheet], report))
    return readings


def _fields(record: Element) -> dict[str, str]:
    """From version 13, a record may hold several DATA elements, each with a data item and its value."""
    fields = {}
    for child in record:
        if len(child) and _local(child.tag) == "data":
            datum = _fields(child)
            fields[column_name(datum.get("data_item"))] = datum.get("value", "")
        else:
            fields[_local(child.tag)] = (child.text or "").strip()
    return fields


def _local(tag: str) -> str:
    return tag.rpartition("}")[2].lower()
