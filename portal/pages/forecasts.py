"""Load, solar and wind forecasts beside what happened. Public, as they are on OASIS."""

from itertools import groupby

from fastapi import APIRouter, Response

from flexramp.vocabulary.terms import RUN_MINUTES
from portal import charts
from portal.marts import Row
from portal.page import Page
from portal.pages.shapes import HOVER, steps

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
    figures = {}
    for series in ("demand", "solar", "wind"):
        if given := [row for row in rows if row[f"{series}_mw"] is not None]:
            by_run = groupby(given, lambda row: row["run"])
            lines = [_line(run, list(its_rows), f"{series}_mw") for run, its_rows in by_run]
            figures[series] = charts.figure(lines, y=f"{series.capitalize()} (MW)", **HOVER)
    rows = [row | {"run": _RUNS[row["run"]]} for row in rows]
    return page.render("forecasts.html", baas=baas, baa=baa, rows=rows, figures=figures)


def _line(run: str, rows: list[Row], column: str) -> charts.Trace:
    """OASIS gives HASP's forecast by the hour, though its run is of 15 minutes."""
    is_hourly = run == "hasp" and all(row["interval_start"].minute == 0 for row in rows)
    return steps(rows, column, _RUNS[run], 60 if is_hourly else RUN_MINUTES[run])
