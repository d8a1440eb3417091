"""One interval's requirements on the fit that gave them, with each step from the forecast to the result."""

import shlex
from math import isfinite

from fastapi import APIRouter, Response

from flexramp.causes import requirements
from flexramp.causes.mosaic import mosaic_terms, polynomial
from flexramp.causes.requirements import Sizing, Working
from flexramp.vocabulary.trade_calendar import PACIFIC
from portal import charts
from portal.marts import Row
from portal.page import Page
from portal.pages.choices import Choices, Clock, MarketName, minutes
from portal.pages.requirements import with_causes
from portal.pages.shapes import evenly

router = APIRouter()

_UPWARD = """
    select interval_start, requirement_mw from marts.requirements
    where market = $market and baa = $baa and direction = 'up' order by interval_start
"""
_SAMPLES = """
    select demand_mw, solar_mw, wind_mw, net_demand_error_mw from marts.adjusted_samples
    where market = $market and baa = $baa and hour_ending = $hour
"""
_HAS_CURVE = (
    "select 1 from marts.demand_curves where market = $market and baa = $baa and interval_start = $start limit 1"
)
# By the values of `bound_by`.
_BOUNDS = {
    "histogram_low": "Low histogram bound",
    "histogram_high": "High histogram bound",
    "min_threshold": "Least threshold",
    "max_threshold": "Greatest threshold",
}


@router.get("/requirements/fit")
def requirement_fit(page: Page, market: MarketName | None = None, baa: str | None = None, at: Clock = None) -> Response:
    choices = Choices(page)
    chosen, baa = choices.model("requirements", market, baa)
    model = {"market": chosen, "baa": baa}
    if not (upward := page.marts.rows(_UPWARD, **model)):
        return page.csv([], "requirement_fit") if page.wants_csv else page.render("requirement_fit.html", sized=[])
    peak = max(upward, key=lambda row: row["requirement_mw"])["interval_start"]
    start = choices.interval(at, [row["interval_start"] for row in upward], minutes(chosen), peak)
    with page.marts.cursor(requirements.MARTS_READ) as cursor:
        sizings = requirements.sizings(page.home, cursor, chosen, baa, start)
    if not all(sizing.working for sizing in sizings):
        sizings = [Sizing(sizing.requirement, None, None) for sizing in sizings]
    steps = _side_by_side(sizings)
    if page.wants_csv:
        return page.csv(steps, f"requirement_fit_{chosen}_{baa}", ("step", "up_mw", "down_mw", "meaning"))

    hour, working = start.astimezone(PACIFIC).hour + 1, sizings[0].working
    # A published model was fitted to the ISO's samples, not to ours.
    samples = page.marts.rows(_SAMPLES, **model, hour=hour) if working and working.method != "published" else []
    command = ["flexramp", "explain", "requirement", "--market", chosen, "--baa", baa, "--interval"]
    return page.render(
        "requirement_fit.html",
        choices=choices,
        sized=with_causes(page, [sizing.requirement for sizing in sizings]),
        bounds=requirements.BOUNDS,
        working=working,
        forecast=sizings[0].forecast,
        hour=hour,
        samples=len(samples),
        figures=[(each.working, _figure(each, each.working, samples)) for each in sizings if each.working],
        steps=steps,
        has_curve=bool(page.marts.values(_HAS_CURVE, **model, start=start)),
        command=shlex.join([*command, start.astimezone(PACIFIC).isoformat(" ", "minutes")]),
    )


def _side_by_side(sizings: list[Sizing]) -> list[Row]:
    """A row for each step and a column for each direction. A bound that holds has a badge."""
    rows: dict[str, Row] = {}
    for sizing in sizings:
        column = f"{sizing.requirement['direction']}_mw"
        for step, mw, meaning in _steps(sizing):
            row = rows.setdefault(step, {"step": step, "up_mw": None, "down_mw": None, "meaning": meaning})
            row[column] = mw if isfinite(mw) else None
            row[f"{column}_tone"] = "warn" if step in map(_BOUNDS.get, sizing.bounds_that_hold) else None
    return list(rows.values())


def _steps(sizing: Sizing) -> list[tuple[str, float, str]]:
    row, working = sizing.requirement, sizing.working
    unbounded = ("Before its bounds", row["unbounded_mw"], "From here on, downward MW are positive too.")
    result = ("Requirement", row["requirement_mw"], "")
    if working is None:
        return [(*unbounded[:2], "As it was stored."), result]
    terms, (low, high), (least, greatest) = working.terms, working.histogram_mw, working.threshold_mw
    holds = "It holds only the mosaic's part." if working.is_blended else "A percentile of past net demand errors."
    steps = [
        ("Demand", terms.demand_mw, "The demand curve's error at the demand forecast."),
        ("Less solar", -terms.solar_mw, "The solar curve's, at the opposite percentile."),
        ("Less wind", -terms.wind_mw, "The wind curve's, likewise."),
        ("Diversity", terms.diversity_mw, "Net demand's histogram, less demand's, plus solar's and wind's."),
        ("Mosaic term m", terms.term_mw, "The sum of those four."),
        ("Mosaic value", terms.error_mw, "The net demand error on the mosaic's curve at m."),
        (_BOUNDS["histogram_low"], low, holds if isfinite(low) else "None is published."),
        (_BOUNDS["histogram_high"], high, holds if isfinite(high) else "None is published."),
    ]
    if working.is_blended:
        name, error = working.method.capitalize(), sizing.sign * row["unbounded_mw"]
        steps += [
            ("Bounded mosaic", working.bounded_mosaic_mw, "The mosaic value, held between those two."),
            (f"{name} part", working.own_mw(error), "The method's own estimate, from its centre, scale and shape."),
            (f"{name} value", error, f"{working.mosaic_share:.2%} of the bounded mosaic, and the rest of that part."),
        ]
    thresholds = [
        (_BOUNDS["min_threshold"], least, "The requirement is never below this."),
        (_BOUNDS["max_threshold"], greatest, "It is above this only where a lower bound holds it up."),
    ]
    return [*steps, unbounded, *thresholds, result]


def _figure(sizing: Sizing, working: Working, samples: list[Row]) -> charts.Figure:
    """In MW of net demand error, so a downward requirement is drawn below zero."""
    row, sign, term = sizing.requirement, sizing.sign, working.terms.term_mw
    xs = [mosaic_terms(working.model, sample).term_mw for sample in samples]
    least, greatest = min([term, *xs]), max([term, *xs])
    margin = 0.03 * (greatest - least) if greatest - least > 1 else max(abs(term) / 4, 1)
    along = evenly(least - margin, greatest + margin)

    def drawn(name: str, x: list[float], y: list[float], mode: str, **style: Row) -> charts.Trace:
        return {"name": name, "x": x, "y": y, "mode": mode} | style

    def level(bound: str, mw: float) -> charts.Trace:
        line = {"color": charts.RED if bound in sizing.bounds_that_hold else charts.GREY, "dash": "dash", "width": 1.5}
        return drawn(_BOUNDS[bound], [along[0], along[-1]], [mw, mw], "lines", line=line)

    def point(name: str, mw: float, symbol: str, colour: str, size: int) -> charts.Trace:
        marker = {"symbol": symbol, "color": colour, "size": size, "line": {"width": 2, "color": colour}}
        return drawn(name, [term], [mw], "markers", marker=marker)

    traces = []
    if samples:
        errors, faint = [each["net_demand_error_mw"] for each in samples], {"color": charts.BLUE, "opacity": 0.3}
        traces.append(drawn("Samples", xs, errors, "markers", marker=faint | {"size": 4}))
    curve = [polynomial(working.model, "mosaic", x) for x in along]
    traces.append(drawn("Mosaic", along, curve, "lines", line={"color": charts.ORANGE, "width": 2.5}))
    # A threshold that does not bind may be thousands of MW away, and would flatten the rest.
    levels = dict(zip(_BOUNDS, (*working.histogram_mw, *(sign * mw for mw in working.threshold_mw)), strict=True))
    shown = {"histogram_high" if sign > 0 else "histogram_low", *sizing.bounds_that_hold}
    traces += [level(bound, mw) for bound, mw in levels.items() if bound in shown and isfinite(mw)]
    traces.append(point("Mosaic value", working.terms.error_mw, "circle-open", "#1b2733", 17))
    if working.is_blended:
        name = f"{working.method.capitalize()} value"
        traces.append(point(name, sign * row["unbounded_mw"], "square-open", charts.PURPLE, 16))
    traces.append(point("Requirement", sign * row["requirement_mw"], "diamond", charts.TEAL, 9))
    axes = {"xaxis": {"hoverformat": ",.1f"}, "yaxis": {"hoverformat": ",.1f"}}
    return charts.figure(traces, x="Mosaic term m (MW)", y="Net demand error (MW)", height=420, **axes)
