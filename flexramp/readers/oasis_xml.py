"""OASIS replies in XML, as the same sheets that their CSV form gives."""

import io
import re
from dataclasses import replace
from xml.etree.ElementTree import Element, ParseError

import pandas as pd
from defusedxml import DefusedXmlException, ElementTree

from flexramp.readers import decoding, oasis, prices, published
from flexramp.readers.documents import Document
from flexramp.readers.layouts import Reading
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import column_name
from flexramp.vocabulary.errors import InputError

_MARKETS = {"PRC_HASP_LMP": "HASP", "PRC_RTPD_LMP": "RTPD"}  # Whatever market the header names.


def is_oasis_xml(document: Document) -> bool:
    return bool(re.search(r"<(\w+:)?OASISReport\b", decoding.decode(document.data[:4096])))


def read(document: Document) -> list[Reading]:
    """One reading per report of forecasts, prices or requirements in the reply; for an error reply, one with only a notice."""
    records: dict[str, list[dict[str, str]]] = {}
    markets: dict[str, str] = {}  # Of each report that may be of requirements, if all its headers name the same.
    report, market, is_published = "", "", False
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
                is_published = "PRC" not in report and report not in oasis.REPORTS
                is_published |= published.name_of(document, report).table is not None
            elif is_published:
                markets[report] = market if markets.get(report, market) == market else ""
                records.setdefault(report, []).append(fields)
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
        if report in markets and (reading := _published(sheet, document, report, markets[report])):
            readings.append(reading)
        elif report in oasis.REPORTS:
            readings.append(oasis.read(sheet, report))
        elif "PRC" in report and prices.columns_used(list(sheet.cells.columns)):
            readings.append(prices.read([sheet], report))
    return readings


def _published(sheet: Sheet, document: Document, report: str, market: str) -> Reading | None:
    """In OASIS's older XML, RESOURCE_NAME holds whatever a row is about."""
    name = published.name_of(document, report)
    if report in oasis.REPORTS and {"value", "run_type"} & set(sheet.cells) and not document.hints.columns:
        return None
    if prices.columns_used(list(sheet.cells.columns)):
        return None
    if name.table and not sheet.heading("baa_grp_id", "baa_id", "baa"):
        sheet = sheet.named(["baa_grp_id" if heading == "resource_name" else heading for heading in sheet.cells])
    return published.read(replace(sheet, hints=document.hints), name.or_in(market))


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
