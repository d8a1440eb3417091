"""Awards: each BAA's totals for anyone, and each resource's for those who may see it."""

from typing import Literal

from fastapi import APIRouter, Response

from flexramp.tables.dated import in_force_sql
from flexramp.tables.resources import RESOURCES
from portal import charts
from portal.page import Page, only
from portal.pages.choices import BINDING_RUNS, Choices, minutes
from portal.pages.shapes import HOVER, steps, steps_by_baa

router = APIRouter()

BindingRun = Literal["rtd", "fmm", "hasp", "ifm", "ruc"]
# An award of nothing may have no row, so the balances say which intervals were run.
_TOTALS = """
    with totals as (
        select interval_start, baa, sum(greatest(award_mw, 0)) as supply_mw, sum(greatest(-award_mw, 0)) as demand_mw
        from marts.awards where market_run = $run and product = $product group by all
    )
    select market_run, $product as product, interval_start, baa,
        coalesce(supply_mw, 0) as award_mw, coalesce(demand_mw, 0) as demand_mw
    from marts.baa_balances left join totals using (interval_start, baa) where market_run = $run
    order by interval_start, baa
"""
_OWNERS = f"(select resource, sc, resource_type from {in_force_sql(RESOURCES, '$day')})"
_OWNED = f"marts.awards left join {_OWNERS} using (resource) where {{own}}"
_BY_RESOURCE = """
    select resource, baa, sc, replace(resource_type, '_', ' ') as type, sum(award_mw) * $hours as total_mwh,
        arg_max(award_mw, abs(award_mw)) as peak_mw, count(*) filter (award_mw <> 0) as intervals
    from {owned} and market_run = $run and product = $product group by all order by abs(total_mwh) desc, resource
"""
_BY_INTERVAL = """
    select market_run, product, interval_start, resource, baa, award_mw, price as price_usd_per_mwh
    from {owned} and market_run = $run and product = $product and $resource in ('', resource)
    order by resource, interval_start
"""


@router.get("/awards")
def awards(page: Page, run: BindingRun | None = None, product: str | None = None) -> Response:
    choices = Choices(page)
    chosen, product = choices.traded("marts.awards", run, product, BINDING_RUNS)
    rows = page.marts.rows(_TOTALS, run=chosen, product=product)
    measures = {"award_mw": "Supply", "demand_mw": "Demand"} if product == "energy" else {"award_mw": "Award"}
    if page.wants_csv:
        return page.csv(
            rows, f"awards_{chosen}_{product}", ["market_run", "product", "interval_start", "baa", *measures]
        )
    length = minutes(chosen)
    figures = {
        name: charts.figure(steps_by_baa(rows, column, length), y=f"{name} (MW)", showlegend=True, **HOVER)
        for column, name in measures.items()
    }
    totals = []
    for baa in sorted({row["baa"] for row in rows}):
        total = {"baa": baa}
        for column, name in measures.items():
            values = [row[column] for row in rows if row["baa"] == baa]
            total |= {f"{name.lower()}_mwh": sum(values) * length / 60, f"peak_{name.lower()}_mw": max(values)}
        totals.append(total)
    return page.render("awards.html", choices=choices, figures=figures, totals=totals)


@router.get("/awards/resources", dependencies=[only()])
def resource_awards(
    page: Page, run: BindingRun | None = None, product: str | None = None, resource: str = ""
) -> Response:
    choices = Choices(page)
    owned = _OWNED.format(own=page.viewer.own_rows(baa="baa", sc="sc"))
    chosen, product = choices.traded(owned, run, product, BINDING_RUNS)
    names = page.marts.values(f"select distinct resource from {owned} order by resource")
    resource = (resource and page.choose("resource", resource, names)) or ""
    wanted = {"run": chosen, "product": product, "resource": resource, "hours": minutes(chosen) / 60}
    rows = page.marts.rows(_BY_INTERVAL.format(owned=owned), **wanted) if resource or page.wants_csv else []
    if page.wants_csv:
        return page.csv(rows, f"awards_{chosen}_{product}_{resource or 'by_resource'}")
    totals = page.marts.rows(_BY_RESOURCE.format(owned=owned), **wanted)
    for total in totals:
        total["resource_href"] = page.here(run=chosen, product=product, resource=total["resource"])
    award = steps(rows, "award_mw", "Award", minutes(chosen), fill="tozeroy", fillcolor="rgba(31,95,153,0.12)")
    figure = charts.figure([award], y="Award (MW)", height=280, **HOVER)
    context = {"names": names, "resource": resource, "totals": totals, "rows": rows, "figure": figure}
    return page.render("resource_awards.html", choices=choices, **context)
