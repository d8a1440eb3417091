"""What the page of a valuation holds."""

from datetime import date, timedelta
from itertools import accumulate
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.storage.home import Home
from flexramp.studies.value.valuation import Valuation, totals
from flexramp.tables.published import MARKET_RUN_MINUTES
from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import dollars
from portal import charts
from portal.charts import Figure, Trace
from portal.marts import Row
from portal.pages.choices import PRODUCTS
from portal.pages.days import day_axis
from portal.pages.schedules import RUN_COLOURS
from portal.pages.shapes import HOVER, steps

TEMPLATE = "studies/value.html"
_BEST_DAYS = 3


def content(home: Home, valuation: Valuation, ceiling: Valuation | None, drawn: date | None = None) -> dict[str, Any]:
    """`ceiling` is the same valuation with perfect foresight, unless this one has it. `drawn` defaults to the best day."""
    days = valuation.valued
    best = max(days, key=lambda day: day["profit_usd"])["trade_date"]
    possible = {day["trade_date"]: day["profit_usd"] for day in ceiling.valued} if ceiling else {}
    if not all(day["trade_date"] in possible for day in days):
        possible = {}
    energy = valuation.schedule_rows.filter(pc.equal(valuation.schedule_rows["product"], "energy"))
    real = energy.filter(pc.equal(energy["market_run"], valuation.request.market_runs[-1]))
    return {
        "valuation": valuation,
        "synthetic": home.holds_sample,
        "stats": _stats(valuation, possible),
        "best_day": best,
        "drawn_day": drawn or best,
        "by_product": [
            row | {"market_run": row["market_run"].upper(), "product": PRODUCTS[row["product"]]}
            for row in valuation.by_product
        ],
        "by_month": [_filled(row) for row in valuation.by_month],
        "by_day": [_filled({"trade_date": day["trade_date"], **totals([day])}) for day in days],
        "figures": {
            **_over_time(valuation, possible),
            "products": _products(valuation),
            "hours": _by_hour(real),
            **_of_a_day(valuation, energy.filter(pc.equal(energy["trade_date"], drawn or best)).to_pylist()),
        },
    }


def _filled(row: Row) -> Row:
    return {name: value for name, value in row.items() if value is not None}


def _usd(amount: float) -> str:
    return dollars(amount, places=0)


def _stats(valuation: Valuation, possible: dict[date, float]) -> list[tuple[str, str, str, str]]:
    days, total = valuation.valued, totals(valuation.valued)
    stats = [
        (
            "Profit",
            _usd(valuation.profit_usd),
            "",
            f"{_usd(total['revenue_usd'])} of revenue, less {_usd(total['cost_usd'])} of costs",
        )
    ]
    if valuation.usd_per_kw_month is not None:
        stats.append(
            (
                "For its size",
                f"{valuation.usd_per_kw_month:,.2f}",
                "$/kW-month",
                f"Of {valuation.resource['pmax_mw']:,g} MW",
            )
        )
    if (most := sum(possible.get(day["trade_date"], 0.0) for day in days)) > 0:
        stats.append(
            (
                "Of the ceiling",
                f"{valuation.profit_usd / most:.0%}",
                "",
                f"Perfect foresight earns {_usd(most)} on the same days",
            )
        )
    elif len(days) > 2 * _BEST_DAYS and valuation.profit_usd > 0:
        share = sum(sorted(day["profit_usd"] for day in days)[-_BEST_DAYS:]) / valuation.profit_usd
        stats.append((f"Its {_BEST_DAYS} best days", f"{share:.0%}", "of the profit", f"Among {len(days):,} days"))
    if total["cycles"] is not None:
        stats.append(
            ("Cycles", f"{total['cycles'] / len(days):.2f}", "a day", f"{total['output_mwh']:,.0f} MWh discharged")
        )
    else:
        stats.append(("Output", f"{total['output_mwh']:,.0f}", "MWh", "Over the days that were valued"))
    return stats


def _over_time(valuation: Valuation, possible: dict[date, float]) -> dict[str, Figure]:
    dates = [day["trade_date"] for day in valuation.valued]
    if len(dates) == 1:
        return {}
    own, strategy = [day["profit_usd"] for day in valuation.valued], valuation.request.question.strategy
    series = [(strategy, own, charts.BLUE)]
    if possible:
        series.append(("perfect", [possible[day] for day in dates], charts.GREY))
    lines = [
        {"x": dates, "y": list(accumulate(usd)), "name": name, "mode": "lines", "line": {"color": colour}}
        for name, usd, colour in series
    ]
    bars = {"x": dates, "y": own, "name": strategy, "type": "bar", "marker": {"color": charts.BLUE}}
    axis = day_axis(dates)
    return {
        "daily": charts.figure([bars], x="Trade date", y="Profit ($)", xaxis=axis),
        "cumulative": charts.figure(
            lines, x="Trade date", y="Profit so far ($)", xaxis=axis, showlegend=bool(possible)
        ),
    }


def _products(valuation: Valuation) -> Figure:
    rows = [row | {"product": PRODUCTS[row["product"]]} for row in valuation.by_product]
    bars = charts.traces(rows, "product", "revenue_usd", "market_run", type="bar")
    for bar in bars:
        bar |= {"marker": {"color": RUN_COLOURS[bar["name"]]}, "name": bar["name"].upper()}
    return charts.figure(bars, x="Product", y="Revenue ($)", showlegend=True)


def _by_hour(rows: pa.Table) -> Figure:
    frame = rows.select(["interval_start", "award_mw"]).to_pandas()
    means = frame["award_mw"].groupby(frame["interval_start"].dt.tz_convert(PACIFIC).dt.hour + 1).mean().to_dict()
    colours = [charts.BLUE if mw >= 0 else charts.PURPLE for mw in means.values()]
    bars = {"x": list(means), "y": list(means.values()), "name": "Mean", "type": "bar", "marker": {"color": colours}}
    return charts.figure([bars], x="Hour ending", y="Mean output (MW)", xaxis={"tickvals": [1, *range(3, 25, 3)]})


def _of_a_day(valuation: Valuation, rows: list[Row]) -> dict[str, Figure]:
    runs = valuation.request.market_runs
    by_run = {run: [row for row in rows if row["market_run"] == run] for run in runs}

    def line(run: str, column: str) -> Trace:
        style = {"color": RUN_COLOURS[run], "width": 2 if run == runs[-1] else 1.2}
        return steps(by_run[run], column, run.upper(), MARKET_RUN_MINUTES[run], style)

    figures = {
        name: charts.figure([line(run, column) for run in runs], y=title, showlegend=True, **HOVER)
        for name, column, title in (
            ("prices", "price", "Energy price ($/MWh)"),
            ("schedule", "award_mw", "Position (MW)"),
        )
    }
    real, length = by_run[runs[-1]], timedelta(minutes=MARKET_RUN_MINUTES[runs[-1]])
    if real[0]["state_of_charge_mwh"] is not None:
        ends = [row | {"interval_start": row["interval_start"] + length} for row in real]
        ends.insert(0, real[-1] | {"interval_start": real[0]["interval_start"]})  # A day ends where it began.
        charge = charts.trace(
            ends, "interval_start", "state_of_charge_mwh", "Charge", fill="tozeroy", line={"color": charts.PURPLE}
        )
        figures["charge"] = charts.figure([charge], y="State of charge (MWh)", **HOVER)
    return figures
