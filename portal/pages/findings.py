"""What is wrong or doubtful in the inputs, as far as the viewer may know it."""

from typing import Literal

import pyarrow as pa
import pyarrow.compute as pc
from fastapi import APIRouter, Response

from flexramp.plausibility import notes
from flexramp.stages import STAGES
from flexramp.storage.store import Store
from flexramp.tables.findings import HISTORY_FINDINGS, MART
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.marts import MARTS
from portal.marts import Row
from portal.page import Page, PageRequest
from portal.pages.owners import own_resources

router = APIRouter()

SHOWN = 300
_TABLES = MARTS[MART].tables
_FIRST_SHOWN = [("severity", "ascending"), ("trade_date", "descending"), ("subject", "ascending")]


@router.get("/inputs/findings")
def findings(page: Page, scope: Literal["behind", "day"] = "behind", subject: str = "") -> Response:
    page.shows(*_TABLES)
    store = Store(page.home)
    if scope == "behind":
        found = notes.behind(store, STAGES, page.day, page.day)
    else:
        found = pa.concat_tables(store.read(table, page.day) for table in _TABLES)
    found = _visible(page, found)
    subjects = sorted(found["subject"].unique().to_pylist())
    if subject not in subjects:  # Another party's subject and one with no findings look alike.
        subject = ""
    if subject:
        found = found.filter(pc.field("subject") == subject)
    found = page.sort.table(found.sort_by([*_FIRST_SHOWN, ("interval_start", "ascending")]))
    if page.wants_csv:
        return page.csv(found.to_pylist(), f"findings_{scope}", HISTORY_FINDINGS.names)
    return page.render(
        "findings.html",
        scope=scope,
        subjects=subjects,
        subject=subject,
        count=len(found),
        notes=notes.first_notes(found),
        rows=[_shown(page, row) for row in found.slice(0, SHOWN).to_pylist()],
        is_checked=any(store.holds(table, page.day) for table in _TABLES),
    )


def _visible(page: PageRequest, found: pa.Table) -> pa.Table:
    """Forecasts are public, and a resource's values are its owners'.

    A finding with no series is about a name. It may quote the name that was likely meant, which can be anyone's.
    """
    if page.viewer.sees_all:
        return found
    own = pa.array(list(own_resources(page)), pa.string())
    is_own = pc.field("subject").isin(own) & (pc.field("trade_date") == page.day)  # Its owner may change with the date.
    return found.filter(pc.field("series").is_valid() & ((pc.field("table_name") == FORECASTS.name) | is_own))


def _shown(page: PageRequest, row: Row) -> Row:
    shown = row | {
        "finding": row["finding"].replace("_", " "),
        "severity_tone": "bad" if row["severity"] == "impossible" else "warn",
        "action": row["action"].replace("_", " "),
    }
    if row["series"] and row["table_name"] == FORECASTS.name:
        shown["subject_href"] = page.link("/forecasts", date=row["trade_date"], baa=row["subject"])
    elif row["series"]:
        shown["subject_href"] = page.link("/resources/one", date=row["trade_date"], resource=row["subject"])
    return shown
