"""The sufficiency tests' passes and failures, and the contingencies beside them."""

from collections import Counter, defaultdict
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Literal

from fastapi import APIRouter, Response

from flexramp.causes.caveats import KINDS_OF_REQUIREMENT, Caveats
from flexramp.storage.store import Store
from flexramp.vocabulary import trade_calendar
from portal.marts import Marts, Row
from portal.page import Page, PageRequest
from portal.pages.choices import Choices, Clock, clock, instant
from portal.pages.sufficiency_terms import OF_THE_MARKET, WITH_NO_MARKET, Kind, for_display, state

router = APIRouter()
Tests = list[tuple[Kind, list[Row]]]

TESTS = {"40": "Final, 40 minutes before", "55": "55 minutes before", "75": "75 minutes before"}
SOURCES = {"market": "The real-time market's", "own": "From schedules and bids alone"}
_KINDS = {"market": OF_THE_MARKET, "own": WITH_NO_MARKET}
_FLOWS = "select * exclude (trade_date) from marts.feasibility_tests order by interval_start, margin_mw, element"
# The other notices name resources, and so are for those who may see every resource.
_NOTICES = """
    select if(notice = 'contingency_set_aside', 'The ', '') || detail from marts.sufficiency_notices
    where ($everything or notice in ('not_tested', 'no_hour_before', 'no_uncertainty', 'no_bids', 'no_network'))
        and not list_contains($other_baas::varchar[], subject)
    order by subject, notice
"""
# The download of the market's tests begins with these.
_FIRST = (
    *("interval_start", "baa", "direction", "minutes_before", "demand_change_mw", "uncertainty_mw", "need_mw"),
    *("capability_mw", "margin_mw", "passed", "supplied", "in_contingency"),
)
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
    page: Page,
    test: Literal["40", "55", "75"] = "40",
    baa: str | None = None,
    at: Clock = None,
    source: Literal["market", "own"] | None = None,
) -> Response:
    choices, marts = Choices(page), page.marts
    choices.pick("test", test, TESTS)
    stored = {
        name: words for name, words in SOURCES.items() if marts.rows(f"from marts.{_KINDS[name][0].mart} limit 1")
    }
    first = next(iter(stored), "market")
    shown = str(source) if source in stored else first
    tests = [(kind, kind.rows(marts, int(test))) for kind in _KINDS[shown]]
    events = contingencies(marts) if shown == "market" else []
    baas = sorted({row["baa"] for _, rows in tests for row in rows})
    if baa and page.choose("BAA", baa, baas):
        tests = [(kind, [row for row in rows if row["baa"] == baa]) for kind, rows in tests]
        events = [event for event in events if event["baa"] == baa]
    hour = instant(page.day, at).replace(minute=0) if at else None
    if page.wants_csv:
        return _download(page, shown, tests, events, f"sufficiency_{test}")

    def in_detail(rows: list[Row], is_bad: Callable[[Row], bool]) -> list[Row]:
        return [row for row in rows if (row["interval_start"].replace(minute=0) == hour if hour else is_bad(row))]

    hours = trade_calendar.intervals(page.day, 60).to_pydatetime().tolist()
    every = [row for _, rows in tests for row in rows]
    flows = marts.rows(_FLOWS) if shown == "own" else []
    other_baas = [name for name in baas if baa in baas and name != baa]

    return page.render(
        "sufficiency.html",
        choices=choices,
        sources=stored,
        source=shown,
        baas=baas,
        baa=baa,
        hours=[(clock(start), page.here(at=clock(start)) + "#figures") for start in hours],
        hour=hour and clock(hour),
        grid=_grid(tests, events, hours),
        counts=Counter(map(state, every)),
        details=[
            (kind, list(map(for_display, in_detail(rows, lambda row: row["passed"] is False)))) for kind, rows in tests
        ],
        flows=in_detail(flows, lambda row: row["overloaded"]) if flows else None,
        notices=marts.values(_NOTICES, everything=page.viewer.sees_all, other_baas=other_baas)
        if shown == "own"
        else [],
        caveats=_caveats(page, every),
        without_chances=sorted({row["chance_basis"] for row in every if row.get("chance_of_failing", 0) is None}),
        events=events,
    )


def _caveats(page: PageRequest, tests: list[Row]) -> list[str]:
    """On the day's inputs, and on the requirements that gave the tests their uncertainty."""
    modelled = {row["baa"] for row in tests if row.get("uncertainty_source") not in {None, "supplied", "none"}}
    requirements = page.marts.rows(f"{KINDS_OF_REQUIREMENT} where market = 'fmm'") if modelled else []
    caveats = Caveats(Store(page.home))
    behind = caveats.of_requirements(row for row in requirements if row["baa"] in modelled)
    return [*behind, *caveats.of_prices(page.day)]


def _download(page: PageRequest, source: str, tests: Tests, events: list[Row], stem: str) -> Response:
    if source == "market":
        rows = [row | {"in_contingency": _touches(events, row["baa"], row["interval_start"])} for row in tests[0][1]]
        return page.csv([dict.fromkeys(_FIRST) | row for row in rows], stem)
    rows = [{"test": kind.mart.removesuffix("_tests")} | row for kind, of_kind in tests for row in of_kind]
    columns = dict.fromkeys(name for row in rows for name in row)
    return page.csv([columns | row for row in rows], stem)


def contingencies(marts: Marts) -> list[Row]:
    """Each unbroken spell in contingency, and each that a correction withdrew."""
    return marts.rows(_CONTINGENCIES)


def _touches(events: list[Row], baa: str, quarter: datetime) -> bool:
    end = quarter + timedelta(minutes=15)
    return any(e["baa"] == baa and e["in_contingency"] and e["start"] < end and quarter < e["until"] for e in events)


def _grid(tests: Tests, events: list[Row], hours: list[datetime]) -> dict[str, dict[str, list[list[str]]]]:
    """By BAA, line and hour, the state of each quarter, or of the hour as a whole."""
    quarters = [[hour + timedelta(minutes=15 * n) for n in range(4)] for hour in hours]
    grid: dict[str, dict[str, list[list[str]]]] = defaultdict(dict)
    for kind, rows in tests:
        states = {(row["baa"], kind.label(row), row["interval_start"]): state(row) for row in rows}
        for baa, line in dict.fromkeys(key[:2] for key in states):
            starts = (hour[:1] if kind.is_hourly else hour for hour in quarters)
            grid[baa][line] = [[states.get((baa, line, start), "not run") for start in hour] for hour in starts]
    for baa in {event["baa"] for event in events if event["in_contingency"]} & set(grid):
        grid[baa]["Contingency"] = [
            ["in contingency" if _touches(events, baa, start) else "none" for start in hour] for hour in quarters
        ]
    return dict(sorted(grid.items()))
