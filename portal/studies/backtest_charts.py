"""A back-test's charts. A method has one colour in all of them."""

import math
from datetime import date, timedelta
from itertools import pairwise
from typing import Any

from flexramp.vocabulary.terms import DIRECTIONS
from portal import charts
from portal.charts import Figure, Trace
from portal.marts import Marts, Row
from portal.pages.choices import minutes
from portal.pages.shapes import HOVER, dots, steps
from portal.studies import findings

COLOURS = {"histogram": charts.GREY, "mosaic": charts.BLUE, "calibrated": charts.ORANGE, "adaptive": charts.TEAL}
_MEASURES = {"coverage_percent": "Coverage (%)", "mean_mw": "Mean requirement (MW)", "pinball_mw": "Pinball loss (MW)"}
_HOUR_AXIS = {"tickvals": [1, *range(3, 25, 3)], "range": [0.5, 24.5]}
_DAYS_SHOWN = {"dam": 7, "fmm": 3, "rtd": 1}
_MOST_BINS = 7
_INK = "#1b2733"
_OWN = "from marts.backtest_intervals where market = $market and baa = $baa"
_EXCEEDANCES = f"select *, error_mw - requirement_mw as excess_mw {_OWN} and error_mw > requirement_mw"
_DAILY = f"""
    select trade_date, method, direction, sum(excess_mw order by excess_mw) as total_mw, max(excess_mw) as largest_mw,
        if(direction = 'up', 1, -1) * largest_mw as signed_mw
    from ({_EXCEEDANCES}) group by trade_date, method, direction order by trade_date, method, direction
"""
_SIZES = f"""
    select method, ceil(excess_mw / $width)::int as bin, count(*) as count
    from ({_EXCEEDANCES}) where direction = $direction group by all order by bin
"""
_SPELL = f"""
    select method, direction, interval_start, if(direction = 'up', 1, -1) as sign,
        sign * max(requirement_mw) as requirement_mw, sign * max(error_mw) as error_mw
    {_OWN} and trade_date between $first and $last group by method, direction, interval_start
    order by interval_start, direction
"""


def of_scores(scores: list[Row], differences: list[Row], diagnostics: list[Row]) -> dict[str, Any]:
    methods = findings.methods(scores)
    by_period = {
        breakdown: {
            direction: [
                _by_period(
                    [row for row in scores if (row["breakdown"], row["direction"]) == (breakdown, direction)],
                    y,
                    methods,
                )
                for y in _MEASURES
            ]
            for direction in DIRECTIONS
        }
        for breakdown in ("hour", "month")
        if breakdown == "hour" or len({row["period"] for row in scores if row["breakdown"] == breakdown}) > 1
    }
    fits = charts.traces(diagnostics, "hour_ending", "pseudo_r_squared", "direction", type="bar")
    for fit in fits:
        fit["marker"] = {"color": charts.BLUE if fit["name"] == "up" else charts.PURPLE}
    return by_period | {
        "colours": {method: COLOURS[method] for method in methods},
        "differences": _differences(differences),
        "diagnostics": charts.figure(fits, x="Hour ending", y="Pseudo R²", xaxis=_HOUR_AXIS, showlegend=True),
    }


def _by_method(rows: list[Row], methods: list[str], x: str, y: str, **style: Any) -> list[Trace]:
    return [
        charts.trace([row for row in rows if row["method"] == method], x, y, method, **style)
        | {"marker": {"color": COLOURS[method]} | style.get("marker", {})}
        for method in methods
    ]


def _by_period(rows: list[Row], y: str, methods: list[str]) -> Figure:
    hourly = rows[0]["breakdown"] == "hour"
    rows = [row | {"x": int(row["period"]) if hourly else row["period"]} for row in rows]
    months = sorted({row["period"] for row in rows})
    layout: dict[str, Any] = {"xaxis": _HOUR_AXIS if hourly else _month_axis(months)}
    if y == "coverage_percent":
        target = rows[0]["target_coverage_percent"]
        line = {"color": _INK, "dash": "dash", "width": 1}
        layout["shapes"] = [
            {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": target, "y1": target, "line": line}
        ]
    return charts.figure(
        _by_method(rows, methods, "x", y, mode="lines+markers", marker={"size": 5}),
        x="Hour ending" if hourly else "Month",
        y=_MEASURES[y],
        yaxis={"hoverformat": ",.1f", "rangemode": "normal" if y == "coverage_percent" else "tozero"},
        hovermode="x unified",
        showlegend=False,
        margin={"t": 12},
        height=230,
        **layout,
    )


def _month_axis(months: list[str]) -> dict[str, Any]:
    """A few ticks, each with its year where that is new."""
    ticks = months[:: math.ceil(len(months) / 7)]
    names = [
        date.fromisoformat(f"{month}-01").strftime("%b" if month[:4] == before[:4] else "%b\n%Y")
        for before, month in pairwise(["", *ticks])
    ]
    return {"type": "category", "tickvals": ticks, "ticktext": names, "tickangle": 0}


def _differences(differences: list[Row]) -> Figure:
    traces = []
    for row in differences:
        if (row["measure"], row["direction"]) == ("pinball_share", "both") and row["difference"] is not None:
            label, colour = f"{row['method'].capitalize()} against {row['reference']}", COLOURS[row["method"]]
            shared = {"name": label, "line": {"color": colour, "width": 3}, "hoverinfo": "x"}
            if row["low"] is not None:
                ends = {"x": [100 * row["low"], 100 * row["high"]], "y": [label] * 2, "mode": "lines+markers"}
                traces.append(shared | ends | {"marker": {"color": colour, "symbol": "line-ns-open", "size": 10}})
            dot = {"x": [100 * row["difference"]], "y": [label], "mode": "markers"}
            traces.append(shared | dot | {"marker": {"color": colour, "size": 11}})
    pairs = len({(row["method"], row["reference"]) for row in differences})
    return charts.figure(
        traces,
        x="Difference in pinball loss (%); left of zero is better",
        y="",
        xaxis={"rangemode": "tozero", "zerolinecolor": _INK, "hoverformat": "+.1f"},
        yaxis={"range": [pairs - 0.5, -0.5]},
        showlegend=False,
        height=130 + 30 * pairs,
    )


def of_intervals(marts: Marts, market: str, baa: str, methods: list[str]) -> dict[str, Any]:
    """The stretch of days that the methods missed by most, and all their exceedances by date and by size."""
    own = {"market": market, "baa": baa}
    days, daily = marts.values(f"select distinct trade_date {_OWN} order by all", **own), marts.rows(_DAILY, **own)
    missed = dict.fromkeys(days, 0.0)
    for row in daily:
        missed[row["trade_date"]] += row["total_mw"]
    length = _DAYS_SHOWN[market]
    starts = [day for day in days if day + timedelta(length - 1) <= days[-1]] or days[:1]
    first = max(starts, key=lambda day: sum(missed.get(day + timedelta(n), 0) for n in range(length)))
    last = min(first + timedelta(length - 1), days[-1])
    sizes = {}
    for direction in DIRECTIONS:
        if largest := max((row["largest_mw"] for row in daily if row["direction"] == direction), default=0):
            width = bin_width(largest)
            sizes[direction] = _sizes(marts.rows(_SIZES, **own, direction=direction, width=width), width, methods)
    return {
        "first": first,
        "last": last,
        "whole": (first, last) == (days[0], days[-1]),
        "spell": _spell(marts.rows(_SPELL, **own, first=first, last=last), minutes(market), methods),
        "daily": charts.figure(
            _by_method(daily, methods, "trade_date", "signed_mw", mode="markers", marker={"size": 6, "opacity": 0.8}),
            x="Trade date",
            y="Beyond the requirement (MW)",
            xaxis={"type": "date"} | ({"dtick": 86_400_000, "tickformat": "%b %d"} if len(days) < 15 else {}),
            yaxis={"hoverformat": ",.1f", "rangemode": "tozero"},
        ),
        "sizes": sizes,
    }


def bin_width(largest: float) -> float:
    """The least round width that holds everything in a few bins."""
    power = 10.0 ** math.floor(math.log10(largest / _MOST_BINS))
    return next(step * power for step in (1, 2, 5, 10, 20) if step * power * _MOST_BINS >= largest)


def _sizes(rows: list[Row], width: float, methods: list[str]) -> Figure:
    edges = [f"{n * width:,g}" for n in range(rows[-1]["bin"] + 1)]
    labels = [f"{low}\N{EN DASH}{high}" for low, high in pairwise(edges)]
    return charts.figure(
        _by_method([row | {"size": labels[row["bin"] - 1]} for row in rows], methods, "size", "count", type="bar"),
        x="Beyond the requirement (MW)",
        y="Exceedances",
        xaxis={"type": "category", "categoryarray": labels},
        hovermode="x unified",
    )


def _spell(rows: list[Row], length: int, methods: list[str]) -> Figure:
    traces = [
        steps(
            [row for row in rows if (row["method"], row["direction"]) == (method, direction)],
            "requirement_mw",
            method,
            length,
            {"color": COLOURS[method], "width": 1.4},
            legendgroup=method,
            showlegend=direction == "up",
        )
        for method in methods
        for direction in DIRECTIONS
    ]
    errors = list({(row["interval_start"], row["error_mw"]): row for row in rows}.values())
    traces.append(dots(errors, "error_mw", "Realised error", length, color=_INK, size=4.5))
    return charts.figure(traces, y="Net demand error (MW)", height=400, **HOVER | {"hovermode": "closest"})
