"""Load, solar and wind forecasts beside what happened. Public, as they are on OASIS."""

from fastapi import APIRouter, Response

from portal import charts
from portal.page import Page

router = APIRouter()
_RUNS = {
    "7da": "7 days ahead",
    "3da": "3 days ahead",
    "2da": "2 days ahead",
    "dam": "Day ahead",
    "hasp": "HASP",
    "fmm_advisory": "FMM advisory",
    "fmm_binding": "FMM",
    "rtd_advisory": "RTD advisory",
    "rtd_binding": "RTD",
    "actual": "Actual",
}


@router.get("/forecasts")
def forecasts(page: Page, baa: str | None = None) -> Response:
    # The default is the BAA with the most: OASIS gives most of them a day-ahead load forecast and nothing else.
    fullest_first = page.marts.values("select baa from marts.forecasts group by baa order by count(*) desc, baa")
    baa, baas = page.choose("BAA", baa, fullest_first), sorted(fullest_first)
    rows = page.marts.rows(
        "select * exclude (trade_date) from marts.forecasts where baa = $baa order by run, interval_start", baa=baa
    )
    if page.wants_csv:
        return page.csv(rows, f"forecasts_{baa}")
    rows = [row | {"run": _RUNS.get(row["run"], row["run"])} for row in rows]
    figures = {}
    for series in ("demand", "solar", "wind"):
        if given := [row for row in rows if row[f"{series}_mw"] is not None]:
            lines = charts.traces(given, "interval_start", f"{series}_mw", by="run", line={"shape": "hv", "width": 1.5})
            figures[series] = charts.figure(lines, y=f"{series.capitalize()} (MW)", hovermode="x unified")
    return page.render("forecasts.html", baas=baas, baa=baa, rows=rows, figures=figures)
