"""What each further MW of ramp or reserve is worth in one interval."""

from fastapi import APIRouter, Response

from flexramp.vocabulary.terms import DIRECTIONS
from portal import charts
from portal.marts import Row
from portal.page import Page
from portal.pages.choices import Choices, Clock, MarketName, minutes
from portal.pages.requirements import with_causes

router = APIRouter()

_REQUIREMENTS = "from marts.requirements where market = $market and baa = $baa order by interval_start"
_SEGMENTS = """
    select market, baa, interval_start, direction, segment,
        lag(quantity_mw, 1, 0) over (partition by direction order by segment) as from_mw,
        quantity_mw as to_mw, price as price_usd_per_mwh, requirement_mw
    from marts.demand_curves left join marts.requirements using (market, baa, interval_start, direction)
    where market = $market and baa = $baa and interval_start = $start order by direction desc, segment
"""


@router.get("/demand-curves")
def demand_curves(page: Page, market: MarketName | None = None, baa: str | None = None, at: Clock = None) -> Response:
    choices = Choices(page)
    chosen, baa = choices.model("requirements", market, baa)
    required = page.marts.rows(_REQUIREMENTS, market=chosen, baa=baa)
    rows, sized = [], []
    if required:
        peak = max(required, key=lambda row: (row["direction"] == "up", row["requirement_mw"]))["interval_start"]
        start = choices.interval(at, sorted({row["interval_start"] for row in required}), minutes(chosen), peak)
        rows = page.marts.rows(_SEGMENTS, market=chosen, baa=baa, start=start)
        sized = [row for row in required if row["interval_start"] == start]
    if page.wants_csv:
        return page.csv(rows, f"demand_curves_{chosen}_{baa}")
    curves = {way: [row for row in rows if row["direction"] == way] for way in DIRECTIONS}
    figures = {way: _figure(curve) for way, curve in curves.items() if curve}
    context = {"any": bool(required), "curves": curves, "figures": figures, "sized": with_causes(page, sized)}
    return page.render("demand_curves.html", choices=choices, **context)


def _figure(curve: list[Row]) -> charts.Figure:
    corners = [{"x": row[end], "y": row["price_usd_per_mwh"]} for row in curve for end in ("from_mw", "to_mw")]
    corners.append({"x": curve[-1]["to_mw"], "y": 0})
    needed = curve[0]["requirement_mw"]
    upright = [{"x": needed, "y": 0}, {"x": needed, "y": curve[0]["price_usd_per_mwh"]}]
    traces = [
        charts.trace(corners, "x", "y", "Demand curve", fill="tozeroy", fillcolor="rgba(31,95,153,0.12)"),
        charts.trace(upright, "x", "y", f"Requirement, {needed:,.1f} MW", line={"dash": "dash"}),
    ]
    return charts.figure(traces, x="Capacity held (MW)", y="Price ($/MWh)", xaxis={"rangemode": "tozero"})
