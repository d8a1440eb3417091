"""The routes of the input displays. A BAA sees and overrides only its own (2018EIM-BRQ0050, 0051)."""

from typing import Annotated

from fastapi import APIRouter, Form, Response
from pydantic import BaseModel

from flexramp.operations import changes
from flexramp.operations.elements import elements
from flexramp.operations.registered import registered
from flexramp.operations.submitted import Submissions
from flexramp.storage.store import Store
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import PACIFIC
from portal.marts import Row
from portal.operations import fields
from portal.operations.displays import DISPLAYS, Display
from portal.operations.shared import NO_FORM, baa_filter, outcome, submit
from portal.page import Page, PageRequest, only

router = APIRouter(dependencies=[only("operator", "baa", "regulator")])

_SHOWN = 1000  # Rows on the page. The download has them all.


class OverrideForm(BaseModel):
    action: str = "override"
    element: str = ""
    start: str = "00:00"
    end: str = "24:00"
    mw: list[str] = []  # One for each of the display's fields.


def _show(page: PageRequest, display: Display, form: OverrideForm, error: str | None = None) -> Response:
    page.shows("day-ahead")  # Its schedules stand in where none was submitted.
    given = Submissions(Store(page.home), page.day)
    baas, baa = baa_filter(page, given.frames)
    rows = [row for row in display.rows(given) if baa is None or baa in row["baas"]]
    names = sorted({row["element"] for row in rows})
    name = asked if (asked := page.request.query_params.get("name")) in names else None
    rows = [row | {"baa": baa or ", ".join(row["baas"])} for row in rows if name in (None, row["element"])]
    if page.wants_csv and not error:
        return page.csv(rows, display.tab.lower(), list(display.columns))
    types = {kind for kinds in display.fields.values() for kind in kinds}
    offered = {name for kind in types for name in elements(given.frames, kind).index} & set(names)
    may_change = page.viewer.role != "regulator" and bool(offered)
    overridden = [row for row in rows if row["overridden"]]
    for row in {id(row): row for row in overridden[:_SHOWN] + rows[:_SHOWN]}.values():
        _decorate(page, row, may_change)
    return page.render(
        "operations/inputs.html",
        422 if error else 200,
        display=display,
        displays=DISPLAYS,
        baas=baas,
        baa=baa,
        names=names,
        name=name,
        rows=rows,
        overridden=overridden,
        offered=sorted(offered) if may_change else [],
        limit=_SHOWN,
        form=form,
        limits=display.limits.format(ratio=page.home.settings().overrides.highest_limit_ratio),
        error=error,
        outcome=None if error else outcome(page),
    )


def _decorate(page: PageRequest, row: Row, may_change: bool) -> None:
    for name in [name for name in row if name.startswith("override") and name.endswith("_mw")]:
        row[f"{name}_tone"] = None if row[name] is None else "warn"
    if may_change:
        first, last = row.get("to_override", (row["start_time"], row["end_time"]))
        start = fields.as_typed(first, page.day)
        end = fields.as_typed(last, first.astimezone(PACIFIC).date())  # With no date, an end is on the start's.
        link = page.here(**NO_FORM | {"element": row["element"], "start": start, "end": end}) + "#override"
        row |= {f"{name}_href": link for name in ("element", "export_id", "import_id") if row.get(name)}
    row |= {name: fields.as_typed(row[name], page.day) for name in ("start_time", "end_time")}


def _save(page: PageRequest, display: Display, form: OverrideForm) -> int | None:
    if form.action not in ("override", "withdraw") or len(form.mw) > len(display.fields):
        raise FlexrampError("this is not the display's form; open the page again")
    start, end = fields.period(form.start, form.end, page.day)
    typed = dict(zip(display.fields, form.mw, strict=False))
    frames = registered(Store(page.home), start.astimezone(PACIFIC).date())
    values: dict[str, float | None] = {}
    for label, types in display.fields.items():
        fitting = [
            kind
            for kind in types
            if any(page.viewer.owns(baa=baa) for baa in elements(frames, kind)["baas"].get(form.element, ()))
        ]
        if len(fitting) > 1:
            raise FlexrampError(f"{form.element!r} is both a resource and a transfer; override it with a file")
        if form.action == "withdraw":
            values[(fitting or types)[0]] = None
        elif typed.get(label, "").strip():
            values[(fitting or types)[0]] = fields.megawatts(label, typed[label])
    if not values:
        raise FlexrampError(f"enter the {' or the '.join(label.lower() for label in display.fields)}, in MW")
    return changes.override(page.home, str(page.viewer.name), form.element, values, start, end, baa=page.viewer.baa)


def _add_routes(display: Display) -> None:
    @router.get(display.path)
    def show(page: Page, element: str = "", start: str = "00:00", end: str = "24:00") -> Response:
        mw = page.request.query_params.getlist("mw")
        return _show(page, display, OverrideForm(element=element, start=start, end=end, mw=mw))

    @router.post(display.path, dependencies=[only("operator", "baa")])
    def change(page: Page, form: Annotated[OverrideForm, Form()]) -> Response:
        return submit(page, lambda: _save(page, display, form), lambda error: _show(page, display, form, error))


for _display in DISPLAYS:
    _add_routes(_display)
