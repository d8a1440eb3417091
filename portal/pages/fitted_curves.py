"""One hour's quantile regressions over the samples that they were fitted to."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response

from flexramp.causes.mosaic import model_at, mosaic_terms, polynomial
from portal import charts
from portal.marts import Row
from portal.page import Page
from portal.pages.choices import Choices, MarketName, clock
from portal.pages.shapes import evenly

router = APIRouter()

SERIES = {"mosaic": "Net demand (mosaic)", "demand": "Demand", "solar": "Solar", "wind": "Wind"}
_HOUR = "market = $market and baa = $baa and hour_ending = $hour"
_SIDES = {"high": charts.ORANGE, "low": charts.TEAL}
_SIZED = """
    select interval_start, bool_or(model_source = 'published') as is_published,
        max(requirement_mw) filter (direction = 'up') as up_mw, max(requirement_mw) filter (direction = 'down') as down_mw
    from marts.requirements
    where market = $market and baa = $baa and hour(timezone('America/Los_Angeles', interval_start)) + 1 = $hour
    group by all order by interval_start
"""


@router.get("/fitted-curves")
def fitted_curves(
    page: Page,
    market: MarketName | None = None,
    baa: str | None = None,
    hour: Annotated[int | None, Query(ge=1, le=24)] = None,
    series: Literal["mosaic", "demand", "solar", "wind"] = "mosaic",
    percentile: Annotated[float | None, Query(gt=50, lt=100)] = None,
) -> Response:
    choices = Choices(page)
    chosen, baa = choices.model("polynomials", market, baa)
    query = "select distinct hour_ending from marts.polynomials where market = $market and baa = $baa order by 1"
    hours = sorted(page.marts.values(query, market=chosen, baa=baa), key=lambda h: h != 18)
    ending = choices.pick("hour", (hour and str(hour)) or None, {str(h): str(h) for h in hours}, [str(hour)])
    if not ending:
        if page.wants_csv:
            return page.csv([], "fitted_curves")
        published = page.marts.values("select 1 from marts.requirements where model_source = 'published' limit 1")
        return page.render("fitted_curves.html", fits=[], published=bool(published))
    choices.options["hour"] = {str(h): f"{h} ({h - 1:02}:00 to {h:02}:00)" for h in sorted(hours)}
    choices.pick("series", series, SERIES)
    model = {"market": chosen, "baa": baa, "hour": int(ending)}
    polynomials = page.marts.rows(f"from marts.polynomials where {_HOUR}", **model)
    histograms = page.marts.rows(f"from marts.histograms where {_HOUR}", **model)
    upper = sorted({round(row["percentile"], 9) for row in polynomials if row["percentile"] > 0.5}, reverse=True)
    pairs = {f"{100 * p:g}": f"{100 - 100 * p:g} and {100 * p:g}" for p in upper}
    high = round(float(choices.pick("percentile", f"{percentile:g}" if percentile else None, pairs)) / 100, 9)
    samples = page.marts.rows(f"from marts.adjusted_samples where {_HOUR} order by interval_start, extreme", **model)

    error = "net_demand_error_mw" if series == "mosaic" else f"{series}_error_mw"
    rows = [{"interval_start": s["interval_start"], "extreme": s["extreme"], "error_mw": s[error]} for s in samples]
    fits = []
    for side, p in zip(_SIDES, (high, round(1 - high, 9)), strict=True):
        # A model has solar and wind at the complement of its own percentile.
        curves = model_at(1 - p if series in {"solar", "wind"} else p, polynomials, histograms)
        for row, sample in zip(rows, samples, strict=True):
            x = mosaic_terms(curves, sample).term_mw if series == "mosaic" else sample[f"{series}_mw"]
            fitted = polynomial(curves, series, x)
            row |= {f"{side}_percentile": p, f"{side}_regressor_mw": x, f"{side}_fitted_mw": fitted}
        # The curve passes through some samples, which rounding must not put on either side.
        above = sum(row["error_mw"] > row[f"{side}_fitted_mw"] + 1e-4 for row in rows)
        fits.append({"curves": curves, "side": side, "name": f"{100 * p:g}", "samples": len(rows), "above": above})
    if page.wants_csv:
        return page.csv(rows, f"fitted_{series}_{chosen}_{baa}_he{ending}")
    groups = [[fit] for fit in fits] if series == "mosaic" else [fits]
    figures = {" and ".join(fit["name"] for fit in group): _figure(rows, group, series) for group in groups if rows}
    sized = page.marts.rows(_SIZED, **model)
    for row in sized:
        address = page.link("/requirements/fit", market=chosen, baa=baa, at=clock(row["interval_start"]))
        row["up_mw_href"] = row["down_mw_href"] = address
    if any(row["is_published"] for row in sized):
        choices.notices.append("A published model set this hour's requirements, not these curves.")
    elif page.marts.values(f"select 1 from marts.calibrations where {_HOUR} limit 1", **model):
        choices.notices.append("The mosaic is only one part of the method that is selected for these requirements.")
    context = {"fits": fits, "figures": figures, "sized": sized, "basis": polynomials[0]["basis"]}
    return page.render("fitted_curves.html", choices=choices, **context)


def _figure(rows: list[Row], fits: list[Row], series: str) -> charts.Figure:
    x = f"{fits[0]['side']}_regressor_mw"
    marker = {"color": charts.BLUE, "size": 4, "opacity": 0.4}
    traces = [charts.trace(rows, x, "error_mw", "Samples", mode="markers", marker=marker)]
    along = evenly(min(traces[0]["x"]), max(traces[0]["x"]))
    for fit in fits:
        line = {"color": _SIDES[fit["side"]], "width": 3, "dash": "solid" if fit["side"] == "high" else "dash"}
        curve = [{"x": value, "y": polynomial(fit["curves"], series, value)} for value in along]
        mode = "lines" if len(along) > 1 else "markers"
        traces.append(charts.trace(curve, "x", "y", f"Percentile {fit['name']}", line=line, mode=mode))
    if series == "mosaic":
        titles = f"Mosaic term m at percentile {fits[0]['name']} (MW)", "Net demand error (MW)"
    else:
        scaled = "" if series == "demand" else ", at the trade date's capacity"
        titles = f"{SERIES[series]} forecast{scaled} (MW)", f"{SERIES[series]} error (MW)"
    return charts.figure(traces, x=titles[0], y=titles[1], height=360)
