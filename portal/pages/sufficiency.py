"""The ramp sufficiency test's passes and failures, and the contingencies beside them."""

from datetime import datetime, timedelta
from typing import Literal

from fastapi import APIRouter, Response

from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import DIRECTIONS
from portal.marts import Marts, Row
from portal.page import Page
from portal.pages.choices import Choices, Clock, clock, instant

router = APIRouter()

TESTS = {"40": "Final, 40 minutes before", "55": "55 minutes before", "75": "75 minutes before"}
_TESTS = """
    select interval_start, baa, direction, minutes_before, demand_change_mw, uncertainty_mw, need_mw, capability_mw,
        capability_mw - need_mw as margin_mw, passed, supplied
    from marts.sufficiency_tests where minutes_before = $before order by interval_start, baa, direction desc
"""
# Settlement's status, which has the corrections, replaces the declared one once it exists.
_CONTINGENCIES = """
    with intervals as (
        select interval_start, baa, exists (
            from marts.baa_contingencies as declared where declared.baa = balances.baa
                and contingency_start <= interval_start and interval_start < contingency_end
        ) as is_declared
        from marts.baa_balances as balances where market_run = 'rtd'
    ),
    statuses as (
        select baa, interval_start, coalesce(in_contingency, is_declared) as in_contingency,
            coalesce(in_contingency <> original, false) as corrected
        from intervals left join marts.contingency_status using (interval_start, baa)
    ),
    runs as (
        select *, epoch(interval_start) / 300 - row_number() over (
            partition by baa, in_contingency, corrected order by interval_start
        ) as run
        from statuses where in_contingency or corrected
    )
    select baa, min(interval_start) as start, max(interval_start) + interval 5 minutes as until,
        5 * count(*) as minutes, in_contingency, corrected
    from runs group by baa, in_contingency, corrected, run order by start, baa
"""


@router.get("/sufficiency")
def sufficiency(
    page: Page, test: Literal["40", "55", "75"] = "40", baa: str | None = None, at: Clock = None
) -> Response:
    choices = Choices(page)
    choices.pick("test", test, TESTS)
    rows, events = page.marts.rows(_TESTS, before=int(test)), contingencies(page.marts)
    baas = sorted({row["baa"] for row in rows})
    if baa and page.choose("BAA", baa, baas):
        rows, events = ([row for row in each if row["baa"] == baa] for each in (rows, events))
    for row in rows:
        row["in_contingency"] = _touches(events, row["baa"], row["interval_start"])
    hour = instant(page.day, at).replace(minute=0) if at else None
    if page.wants_csv:
        return page.csv(rows, f"sufficiency_{test}")

    hours = trade_calendar.intervals(page.day, 60).to_pydatetime().tolist()
    failed = [row for row in rows if not row["passed"]]
    detail = [row for row in rows if row["interval_start"].replace(minute=0) == hour] if hour else failed
    for row in detail:
        result = ("Pass" if row["passed"] else "Fail") + (", as supplied" if row["supplied"] else "")
        row |= {"result": result, "result_tone": "good" if row["passed"] else "bad"}
    return page.render(
        "sufficiency.html",
        choices=choices,
        baas=baas,
        baa=baa,
        hours=[(clock(start), page.here(at=clock(start)) + "#figures") for start in hours],
        hour=hour and clock(hour),
        grid=_grid(rows, events, hours),
        tests=len(rows),
        failed=failed,
        detail=detail,
        events=events,
    )


def contingencies(marts: Marts) -> list[Row]:
    """Each unbroken spell in contingency, and each that a correction withdrew."""
    return marts.rows(_CONTINGENCIES)


def _touches(events: list[Row], baa: str, quarter: datetime) -> bool:
    end = quarter + timedelta(minutes=15)
    return any(e["baa"] == baa and e["in_contingency"] and e["start"] < end and quarter < e["until"] for e in events)


def _grid(rows: list[Row], events: list[Row], hours: list[datetime]) -> dict[str, dict[str, list[list[str]]]]:
    """By BAA, row and hour, the state of each quarter."""
    states = {(r["baa"], r["direction"], r["interval_start"]): "passed" if r["passed"] else "failed" for r in rows}
    quarters = [[hour + timedelta(minutes=15 * n) for n in range(4)] for hour in hours]
    grid = {}
    for baa in sorted({row["baa"] for row in rows}):
        grid[baa] = {
            way: [[states.get((baa, way, start), "not run") for start in hour] for hour in quarters]
            for way in DIRECTIONS
        }
        if any(event["baa"] == baa and event["in_contingency"] for event in events):
            grid[baa]["contingency"] = [
                ["in contingency" if _touches(events, baa, start) else "none" for start in hour] for hour in quarters
            ]
    return grid
