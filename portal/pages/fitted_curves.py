"""One hour's quantile regressions over the samples that they were fitted to."""

from typing import Annotated, Literal

import numpy as np
from fastapi import APIRouter, Query, Response

from portal import charts
from portal.marts import Row
from portal.page import Page
from portal.pages.choices import Choices, MarketName

router = APIRouter()

SERIES = {"mosaic": "Net demand (mosaic)", "demand": "Demand", "solar": "Solar", "wind": "Wind"}
_HOUR = "market = $market and baa = $baa and hour_ending = $hour"
_SIDES = {"high": charts.ORANGE, "low": charts.TEAL}
Keyed = dict[tuple[str, float], Row]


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
        return page.csv([], "fitted_curves") if page.wants_csv else page.render("fitted_curves.html", fits=[])
    choices.options["hour"] = {str(h): f"{h} ({h - 1:02}:00 to {h:02}:00)" for h in sorted(hours)}
    choices.pick("series", series, SERIES)
    model = {"market": chosen, "baa": baa, "hour": int(ending)}
    polynomials, histograms = (
        {(row["series"], round(row["percentile"], 9)): row for row in page.marts.rows(query, **model)}
        for query in (f"from marts.polynomials where {_HOUR}", f"from marts.histograms where {_HOUR}")
    )
    upper = sorted({p for _, p in polynomials if p > 0.5}, reverse=True)
    pairs = {f"{100 * p:g}": f"{100 - 100 * p:g} and {100 * p:g}" for p in upper}
    high = round(float(choices.pick("percentile", f"{percentile:g}" if percentile else None, pairs)) / 100, 9)
    samples = page.marts.rows(f"from marts.adjusted_samples where {_HOUR} order by interval_start, extreme", **model)

    error = "net_demand_error_mw" if series == "mosaic" else f"{series}_error_mw"
    rows = [{"interval_start": s["interval_start"], "extreme": s["extreme"], "error_mw": s[error]} for s in samples]
    fits = []
    for side, p in zip(_SIDES, (high, round(1 - high, 9)), strict=True):
        polynomial = polynomials[series, p]
        for row, sample in zip(rows, samples, strict=True):
            x = _mosaic_term(sample, p, polynomials, histograms) if series == "mosaic" else sample[f"{series}_mw"]
            row |= {f"{side}_percentile": p, f"{side}_regressor_mw": x, f"{side}_fitted_mw": _value(polynomial, x)}
        # The curve passes through some samples, which rounding must not put on either side.
        above = sum(row["error_mw"] > row[f"{side}_fitted_mw"] + 1e-4 for row in rows)
        fits.append(polynomial | {"side": side, "name": f"{100 * p:g}", "samples": len(rows), "above": above})
    if page.wants_csv:
        return page.csv(rows, f"fitted_{series}_{chosen}_{baa}_he{ending}")
    groups = [[fit] for fit in fits] if series == "mosaic" else [fits]
    figures = {" and ".join(fit["name"] for fit in group): _figure(rows, group, series) for group in groups if rows}
    return page.render("fitted_curves.html", choices=choices, fits=fits, figures=figures)


def _value(polynomial: Row, x: float) -> float:
    return float((polynomial["a"] * x + polynomial["b"]) * x + polynomial["c"])


def _mosaic_term(sample: Row, p: float, polynomials: Keyed, histograms: Keyed) -> float:
    """m of FRPDY-BRQ004 and DAME-BRQ-02110. Each percentile has its own."""
    term = float(histograms["net_demand", p]["value_mw"])
    for name, sign, q in (("demand", 1, p), ("solar", -1, round(1 - p, 9)), ("wind", -1, round(1 - p, 9))):
        term += sign * (_value(polynomials[name, q], sample[f"{name}_mw"]) - histograms[name, q]["value_mw"])
    return term


def _figure(rows: list[Row], fits: list[Row], series: str) -> charts.Figure:
    x = f"{fits[0]['side']}_regressor_mw"
    marker = {"color": charts.BLUE, "size": 4, "opacity": 0.4}
    traces = [charts.trace(rows, x, "error_mw", "Samples", mode="markers", marker=marker)]
    along = np.unique(np.linspace(min(traces[0]["x"]), max(traces[0]["x"]), 60)).tolist()
    for fit in fits:
        line = {"color": _SIDES[fit["side"]], "width": 3, "dash": "solid" if fit["side"] == "high" else "dash"}
        curve = [{"x": value, "y": _value(fit, value)} for value in along]
        mode = "lines" if len(along) > 1 else "markers"
        traces.append(charts.trace(curve, "x", "y", f"Percentile {fit['name']}", line=line, mode=mode))
    if series == "mosaic":
        titles = f"Mosaic term m at percentile {fits[0]['name']} (MW)", "Net demand error (MW)"
    else:
        scaled = "" if series == "demand" else ", at the trade date's capacity"
        titles = f"{SERIES[series]} forecast{scaled} (MW)", f"{SERIES[series]} error (MW)"
    return charts.figure(traces, x=titles[0], y=titles[1], height=360)
