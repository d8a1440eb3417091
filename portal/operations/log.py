"""Who changed what, and when."""

from collections.abc import Callable
from datetime import timedelta

import pyarrow.compute as pc
from fastapi import APIRouter, Response

from flexramp.operations.elections import pairs
from flexramp.operations.elements import elements, flow_limits
from flexramp.operations.registered import registered
from flexramp.storage.store import Store
from flexramp.tables.operations import CHANGE_LOG, OVERRIDE_TYPES
from flexramp.vocabulary import trade_calendar
from portal.marts import Row
from portal.page import Page, PageRequest, only

router = APIRouter(dependencies=[only()])

_SETTINGS = {
    "base": "Base case",
    "up": "Upward deployment",
    "down": "Downward deployment",
    "lse": "LSE's election",
    "resource": "Resource's election",
    "ver_forecast": "Solar or wind forecast",
}
_QUARTER = timedelta(minutes=15)
_COLUMNS = ["change", "changed_at", "changed_by", "input", "element", "lse", "setting"]
_COLUMNS += ["start_time", "end_time", "old_value", "new_value", "submitted_mw"]


@router.get("/operations/log")
def change_log(page: Page) -> Response:
    rows = sorted(_periods(visible_entries(page)), key=lambda row: -row["change"])
    if page.wants_csv:
        return page.csv(rows, "change_log", _COLUMNS)
    return page.render("operations/log.html", rows=[_in_words(row) for row in rows])


def visible_entries(page: PageRequest, change: int | None = None) -> list[Row]:
    """A BAA's are those on its elements, and a coordinator's the elections of its own side."""
    store = Store(page.home)
    entries = store.read(CHANGE_LOG)
    if change is not None:
        entries = entries.filter(pc.field("change") == change)
    return list(filter(_is_own(page, store), entries.to_pylist()))


def _is_own(page: PageRequest, store: Store) -> Callable[[Row], bool]:
    viewer = page.viewer
    if viewer.sees_all:
        return lambda entry: True
    if viewer.sc:
        sides = {
            (pair.resource, pair.lse, side)
            for pair in pairs(store, trade_calendar.today())
            for side, sc in pair.coordinators.items()
            if sc == viewer.sc
        }
        return lambda entry: (entry["element"], entry["lse"], entry["setting"]) in sides
    frames = registered(store)
    own = {
        (kind, x) for kind in OVERRIDE_TYPES for x, baas in elements(frames, kind)["baas"].items() if viewer.baa in baas
    }
    limits = flow_limits(frames)
    names = {name for x in limits.itertuples() if viewer.baa in x.baas for name in (x.Index, x.constraint_group)}
    own |= {(scenario, name) for scenario in ("base", "up", "down") for name in names}
    return lambda entry: (entry["setting"], entry["element"]) in own


def _periods(entries: list[Row]) -> list[Row]:
    """Consecutive intervals that changed alike make one row."""
    rows: list[Row] = []
    for entry in entries:
        start = entry["interval_start"]
        alike = {name: value for name, value in entry.items() if name not in ("entry", "interval_start")}
        if entry["input"] != "overrides":  # A dated switch has a start, and no end.
            rows.append(alike | {"start_time": start, "end_time": None})
        elif rows and rows[-1]["end_time"] == start and alike.items() <= rows[-1].items():
            rows[-1]["end_time"] += _QUARTER
        else:
            rows.append(alike | {"start_time": start, "end_time": start + _QUARTER})
    return rows


def _in_words(row: Row) -> Row:
    def value(held: str | None) -> str:
        if row["input"] != "overrides":
            return (
                (held or ("default" if row["input"] == "constraint_switches" else "none"))
                .replace("_", " ")
                .capitalize()
            )
        submitted = "No override" if row["submitted_mw"] is None else f"{row['submitted_mw']:,.1f} MW submitted"
        return submitted if held is None else f"{float(held):,.10g} MW"

    start, end = (row[name] and row[name].astimezone(trade_calendar.PACIFIC) for name in ("start_time", "end_time"))
    return {
        "no.": row["change"],
        "when": f"{row['changed_at'].astimezone(trade_calendar.PACIFIC):%Y-%m-%d %H:%M %Z}",
        "who": row["changed_by"],
        "element": row["element"] + (f" with {row['lse']}" if row["lse"] else ""),
        "setting": f"File {row['setting']}"
        if row["input"] == "files"
        else _SETTINGS.get(row["setting"], row["setting"].replace("_", " ").capitalize()),
        "start_time": start and f"{start:%Y-%m-%d %H:%M %Z}",
        "end_time": end and (f"{end:%H:%M %Z}" if end.date() == start.date() else f"{end:%Y-%m-%d %H:%M %Z}"),
        "old_value": value(row["old_value"]),
        "new_value": value(row["new_value"]),
    }
