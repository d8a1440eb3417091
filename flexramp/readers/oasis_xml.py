"""OASIS replies in XML, as the same sheets that their CSV form gives."""

import io
import re
from xml.etree.ElementTree import ParseError

import pandas as pd
from defusedxml import DefusedXmlException, ElementTree

from flexramp.readers import decoding, oasis
from flexramp.readers.documents import Document
from flexramp.readers.layouts import Reading
from flexramp.readers.sheets import Sheet
from flexramp.vocabulary.errors import InputError


def is_oasis_xml(document: Document) -> bool:
    return bool(re.search(r"<(\w+:)?OASISReport\b", decoding.decode(document.data[:4096])))


def read(document: Document) -> list[Reading]:
    """One reading per forecast report in the reply; for an error reply, one with only a notice."""
    records: dict[str, list[dict[str, str]]] = {}
    report = ""
    try:
        for _, element in ElementTree.iterparse(io.StringIO(decoding.text(document).lstrip())):
            name = _local(element.tag)
            if name not in {"report_header", "report_data", "error"}:
                continue
            fields = {_local(child.tag): (child.text or "").strip() for child in element}
            element.clear()
            if name == "error":
                cause = f"OASIS error {fields.get('err_code')}: {fields.get('err_desc')}"
                return [Reading(notices=[f"Skipped {document.name}: it holds no data, only {cause}"])]
            if name == "report_header":
                report = fields.get("report", "")
            elif report in oasis.REPORTS:
                records.setdefault(report, []).append(fields)
    except ParseError as error:
        raise InputError(document.name, f"the XML is damaged or incomplete ({error})") from error
    except DefusedXmlException as error:
        raise InputError(document.name, "the XML declares entities, which OASIS never does") from error
    return [
        oasis.read(Sheet(document.name, pd.DataFrame(rows, range(1, len(rows) + 1)).fillna(""), "record"), report)
        for report, rows in records.items()
    ]


def _local(tag: str) -> str:
    return tag.rpartition("}")[2].lower()
