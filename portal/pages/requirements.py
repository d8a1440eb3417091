"""Each interval's requirements against the net demand errors that followed."""

from collections import Counter
from datetime import timedelta
from typing import Annotated

import pyarrow.compute as pc
from fastapi import APIRouter, Query, Response

from flexramp.causes.caveats import Caveats
from flexramp.plausibility import notes
from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from flexramp.vocabulary.terms import MARKETS
from portal import charts
from portal.marts import Marts, Row
from portal.page import Page, PageRequest
from portal.pages.choices import Choices, MarketName, clock, minutes
from portal.pages.shapes import HOVER, dots, steps

router = APIRouter()

PEAKS = """
    from marts.requirements
    qualify row_number() over (partition by market, baa, direction order by requirement_mw desc, interval_start) = 1
    order by baa, market, direction desc
"""
# An area has an error only where every member has one, as in its samples.
_AGAINST_ERRORS = """
    with members as (
        select trade_date, baa, count(*) over (partition by trade_date) as members
        from marts.area_members where market = $market and area = $baa
    ),
    errors as (
        select trade_date, baa, interval_start, basis, realised_start, demand_error_mw
            - if(contains(zero_fuels, 'solar'), 0, solar_error_mw) - if(contains(zero_fuels, 'wind'), 0, wind_error_mw)
            as error_mw
        from marts.forecast_errors
        left join (select trade_date, market, baa, zero_fuels from marts.requirement_status) using (trade_date, market, baa)
        where market = $market
    ),
    realised as (
        select interval_start, basis, sum(error_mw) as error_mw
        from errors left join members using (trade_date, baa)
        where baa = $baa or members is not null
        group by interval_start, basis, realised_start
        having count(error_mw) = coalesce(max(members), 1)
    ),
    extremes as (
        select interval_start, basis, max(error_mw) as highest_error_mw, min(error_mw) as lowest_error_mw
        from realised group by all
    ),
    required as (
        select trade_date, market, baa, interval_start, basis, forecast_run,
            max(requirement_mw) filter (direction = 'up') as up_mw,
            max(requirement_mw) filter (direction = 'down') as down_mw,
            max(bound_by) filter (direction = 'up') as up_bound_by,
            max(bound_by) filter (direction = 'down') as down_bound_by
        from marts.requirements where market = $market and baa = $baa group by all
    )
    select * exclude (forecast_run), highest_error_mw > up_mw as exceeded_up,
        lowest_error_mw < -down_mw as exceeded_down, forecast_run
    from required left join extremes using (interval_start, basis) order by interval_start
"""


@router.get("/requirements")
def requirements(
    page: Page, market: MarketName | None = None, baa: str | None = None, days: Annotated[int, Query(ge=1, le=7)] = 1
) -> Response:
    choices = Choices(page)
    chosen, baa = choices.model("requirement_status", market, baa)
    marts = page.warehouse.marts(page.day - timedelta(days - 1), page.day)
    rows = against_errors(marts, chosen, baa)
    if page.wants_csv:
        return page.csv(rows, f"requirements_{chosen}_{baa}")
    query = "select reason from marts.requirement_status where market = $market and baa = $baa and reason <> ''"
    choices.notices += [f"{baa}: {reason}." for reason in page.marts.values(query, market=chosen, baa=baa)]
    choices.notices += _stand_ins(rows, chosen) if rows else []
    query = "select distinct model_date from marts.stand_in_models where market = $market and baa = $baa order by all"
    published = page.marts.values(query, market=chosen, baa=baa)
    choices.notices += [f"The model that was published for {day} stands in for ours." for day in published]
    figure = band(rows, chosen, height=380)
    for row in rows:
        row["up_mw_href"] = row["down_mw_href"] = fit_link(page, row)
        ways = [way for way in ("up", "down") if row[f"exceeded_{way}"]]
        row |= {"exceeded": " and ".join(ways).capitalize(), "exceeded_tone": "bad" if ways else None}
    known = [row for row in rows if row["highest_error_mw"] is not None]
    context = {"rows": rows, "known": known, "figure": figure, "findings": _findings(page, chosen, baa, days)}
    peaks = [peak for peak in marts.rows(PEAKS) if (peak["market"], peak["baa"]) == (chosen, baa)]
    return page.render("requirements.html", choices=choices, days=days, peaks=with_causes(page, peaks), **context)


def fit_link(page: PageRequest, row: Row) -> str:
    """The address of the fit that gave an interval's requirements."""
    model = {"date": row["trade_date"], "market": row["market"], "baa": row["baa"]}
    return page.link("/requirements/fit", **model, at=clock(row["interval_start"]))


def with_causes(page: PageRequest, rows: list[Row]) -> list[Row]:
    """Rows of marts.requirements, each with the `href` of its fit and its `caveats`."""
    caveats = Caveats(Store(page.home))
    return [row | {"href": fit_link(page, row), "caveats": caveats.of_requirement(row)} for row in rows]


def _stand_ins(rows: list[Row], market: str) -> list[str]:
    own = MARKETS[market].forecast_run
    others = Counter(row["forecast_run"] for row in rows if row["forecast_run"] not in {None, own})
    return [
        f"The {run} forecast stands in for {own} in {count:,} of {len(rows):,} intervals."
        for run, count in others.items()
    ]


def _findings(page: PageRequest, market: str, baa: str, days: int) -> list[str]:
    """In the forecasts and history of the BAA, or of the area's members."""
    query = "select baa from marts.area_members where market = $market and area = $baa"
    baas = [baa, *page.marts.values(query, market=market, baa=baa)]
    found = notes.behind(Store(page.home), ["requirements"], page.day - timedelta(days - 1), page.day)
    return notes.summary(found.filter(pc.field("subject").isin(baas) & (pc.field("table_name") == FORECASTS.name)))


def against_errors(marts: Marts, market: str, baa: str) -> list[Row]:
    return marts.rows(_AGAINST_ERRORS, market=market, baa=baa)


def band(rows: list[Row], market: str, height: int = 320) -> charts.Figure:
    length, edge = minutes(market), {"color": charts.BLUE, "width": 1.2}
    shade = {"fill": "tozeroy", "fillcolor": "rgba(31,95,153,0.12)", "legendgroup": "band"}
    below = [row | {"down_mw": row["down_mw"] and -row["down_mw"]} for row in rows]
    errors = [
        {
            "interval_start": row["interval_start"],
            "mw": error,
            "beyond": error > row["up_mw"] or error < -row["down_mw"],
        }
        for row in rows
        for error in dict.fromkeys((row["highest_error_mw"], row["lowest_error_mw"]))
        if error is not None
    ]
    within, beyond = ([error for error in errors if error["beyond"] is out] for out in (False, True))
    traces = [
        steps(rows, "up_mw", "Requirement", length, edge, **shade),
        steps(below, "down_mw", "Requirement", length, edge, showlegend=False, **shade),
        dots(within, "mw", "Realised error", length, color="#33475b", size=4.5),
        dots(beyond, "mw", "Exceedance", length, color=charts.RED, size=9, symbol="x"),
    ]
    return charts.figure(traces, y="Net demand error (MW)", height=height, **HOVER | {"hovermode": "closest"})
