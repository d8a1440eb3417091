"""A statement that the viewer sends, beside ours, as `flexramp reconcile` gives it. Nothing of the file is kept."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

import pandas as pd
from fastapi import APIRouter, Form, Response, UploadFile

from flexramp.billing.reconcile import Reconciliation, read_tolerance, reconcile
from flexramp.billing.reconcile_notes import scope, verdict
from flexramp.readers import archives, file_kinds, limits
from flexramp.readers.documents import Document, expand
from flexramp.readers.hints import DateOrder, DecimalMark, Hints, Hours
from flexramp.readers.statements import read_with_notices
from flexramp.tables.settlement.ledger import SETTLEMENT_VERSIONS
from flexramp.vocabulary.errors import FlexrampError, InputError
from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import in_cents, spans
from portal.downloads import csv_download
from portal.formats import Numeral
from portal.marts import Row
from portal.page import Page, PageRequest
from portal.pages.choices import clock
from portal.pages.statements import BILLED, refuse_others

router = APIRouter(dependencies=[BILLED])

MOST_BYTES, MOST_DAYS, SHOWN = 32 * limits.MB, 31, 300  # Every viewer shares one process, so larger work is refused.
_READ = (
    "marts.settlement_lines marts.settlement_versions marts.settlement_gaps marts.input_findings marts.charge_codes "
    "marts.energy_settlement marts.service_settlement "
    "marts.bill_determinants marts.market_determinants marts.participant_determinants"
)
_AMOUNTS = ("theirs_usd", "ours_usd", "difference_usd")


@router.get("/reconcile")
def form(page: Page) -> Response:
    page.shows("settle")  # Our bill should be brought up to date before a statement is compared with it.
    return _render(page, 200)


@router.post("/reconcile")
def reconciled(
    page: Page,
    statement: UploadFile,
    sc: Annotated[str, Form()] = "",
    tolerance: Annotated[str, Form()] = "",
    codes: Annotated[Literal["shared", "every"], Form()] = "shared",
    dates: Annotated[DateOrder | None, Form()] = None,
    decimal: Annotated[DecimalMark | None, Form()] = None,
    hours: Annotated[Hours | None, Form()] = None,
) -> Response:
    refuse_others(page, sc)
    sent = {"sc": sc, "tolerance": tolerance, "codes": codes, "dates": dates, "decimal": decimal, "hours": hours}
    document = Document(statement.filename or "The file", statement.file.read(), Hints(None, dates, decimal, hours))
    try:
        allowed = read_tolerance(tolerance.strip(), "The tolerance") if tolerance.strip() else None
        lines, notices = _read(document)
        first, last = _period(document, lines)
    except FlexrampError as error:
        return _render(page, 422, sent=sent, fault=str(error))
    try:
        with page.warehouse.marts(first, last).cursor(_READ) as cursor:
            found = reconcile(cursor, lines, allowed, page.viewer.sc or sc or None, every_code=codes == "every")
    except InputError:  # A damaged file of the server's, whose name is not for the viewer.
        raise
    except FlexrampError as error:
        return _render(page, 422, sent=sent, fault=str(error))
    if page.wants_csv:
        rows = [_in_cents(row) for row in found.differences.to_pylist()]
        return csv_download(rows, page.marked(f"differences_{first}_{last}"), found.differences.column_names)
    result = {
        "name": document.name,
        "agrees": found.agrees,
        "verdict": list(verdict(found, allowed)),
        "scope": [*scope(found), *notices],
        "columns": _columns(found),
        "count": len(found.differences),
        "rows": [_shown(page, found, row) for row in found.differences.slice(0, SHOWN).to_pylist()],
    }
    return _render(page, 200, sent=sent, result=result)


def _render(page: PageRequest, status: int, **context: Any) -> Response:
    settled = page.warehouse.dates([SETTLEMENT_VERSIONS])
    unsent: dict[str, Any] = {"sent": {}, "fault": None, "result": None}
    return page.render("reconciliation.html", status, settled=spans(settled), most_days=MOST_DAYS, **unsent | context)


def _read(document: Document) -> tuple[pd.DataFrame, list[str]]:
    """A small upload can unpack to gigabytes, so its size is measured before its cells are read."""
    allowance = archives.Allowance(document.name, MOST_BYTES)
    for member in expand(document, MOST_BYTES):
        if file_kinds.is_parquet(member.data):
            raise InputError(member.name, "the portal takes no Parquet; send CSV, or use `flexramp reconcile`")
        if file_kinds.is_workbook(member.data):
            archives.open_zip(member.data, allowance).close()
    return read_with_notices(document)


def _period(document: Document, lines: pd.DataFrame) -> tuple[date, date]:
    first, last = lines["trade_date"].min().date(), lines["trade_date"].max().date()
    if (last - first).days >= MOST_DAYS:
        cause = f"its lines run from {first} to {last}; send at most {MOST_DAYS} days, or use `flexramp reconcile`"
        raise InputError(document.name, cause)
    return first, last


def _columns(found: Reconciliation) -> dict[str, str | None]:
    """Lines are matched by coordinator and by BAA only if the file names them."""
    named = [name for name in ("sc", "baa") if any(found.differences[name].unique().to_pylist())]
    amounts = dict(zip(_AMOUNTS, ("The file ($)", None, "The file less ours ($)"), strict=True))
    return dict.fromkeys(("status", "charge_code", *named, "resource", "interval_start")) | amounts | {"detail": None}


def _in_cents(row: Row) -> Row:
    return row | {name: in_cents(row[name]) for name in _AMOUNTS if isinstance(row[name], Decimal)}


def _shown(page: PageRequest, found: Reconciliation, row: Row) -> Row:
    """Amounts keep any fraction of a cent, which may be the whole difference. Ours leads to its working."""
    shown = row | {name: Numeral(f"{in_cents(row[name]):,f}") for name in _AMOUNTS if row[name] is not None}
    shown["status_tone"] = "bad" if row["status"] == "differs" else "warn"
    sc = row["sc"] or (found.coordinators[0] if len(found.coordinators) == 1 else None)
    if row["ours_usd"] is not None and sc:
        start = row["interval_start"]
        line = {"code": row["charge_code"], "resource": row["resource"] or None, "baa": row["baa"] or None}
        day = start.astimezone(PACIFIC).date()
        shown["ours_usd_href"] = page.link("/statements/charge", date=day, sc=sc, at=clock(start), **line)
    return shown
