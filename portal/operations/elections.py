"""True-up elections. Each side submits its own, and both see the effective flag (DAME-BRQ-13013)."""

from typing import Annotated

from fastapi import APIRouter, Form, Response

from flexramp.operations import changes
from flexramp.operations.elections import OTHER_SIDE, SIDES, pairs
from flexramp.storage.store import Store
from flexramp.vocabulary import trade_calendar
from portal.marts import Row
from portal.operations.shared import outcome, submit
from portal.page import Page, PageRequest, only

router = APIRouter(dependencies=[only("operator", "coordinator", "regulator")])

_COLUMNS = ["resource", "lse", "side", "sc", "election", "submitted_date", "effective_flag", "flag_changes_on"]
_COLUMNS += ["waits_for"]
Field = Annotated[str, Form()]


@router.get("/operations/elections")
def elections(page: Page) -> Response:
    return _show(page)


@router.post("/operations/elections", dependencies=[only("operator", "coordinator")])
def elect(page: Page, resource: Field = "", lse: Field = "", side: Field = "", election: Field = "") -> Response:
    viewer, today = page.viewer, trade_calendar.today()
    return submit(
        page,
        lambda: changes.elect(page.home, str(viewer.name), resource, lse, side, election, today, sc=viewer.sc),
        lambda error: _show(page, error),
    )


def _show(page: PageRequest, error: str | None = None) -> Response:
    settings, today = page.home.settings(), trade_calendar.today()
    rows: list[Row] = [
        {"resource": pair.resource, "lse": pair.lse, "side": side, "sc": pair.coordinators[side]}
        | {"election": pair.latest(side), "submitted_date": max(pair.submitted[side], default=None)}
        | {"effective_flag": "opt_in" if pair.opted_in(page.day, settings) else "opt_out"}
        | {"flag_changes_on": pair.next_change(page.day, settings)}
        | {"waits_for": OTHER_SIDE[side] if pair.waits(side) else None}
        for pair in pairs(Store(page.home), today, page.viewer.sc)
        for side in SIDES
        if page.viewer.owns(sc=pair.coordinators[side]) or (side == "lse" and page.viewer.owns(sc=pair.lse))
    ]
    if page.wants_csv and not error:
        return page.csv(rows, "true_up_elections", _COLUMNS)
    return page.render(
        "operations/elections.html",
        422 if error else 200,
        rows=rows,
        rules=settings.settlement,
        today=today,
        error=error,
        outcome=None if error else outcome(page),
    )
