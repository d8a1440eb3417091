"""One interval's prices on the network, with the constraints that bind."""

from typing import Literal

from fastapi import APIRouter, Response

from flexramp.tables.dated import in_force_sql
from flexramp.tables.network import BRANCHES, DC_LINES, FLOWGATES
from portal import charts
from portal.marts import Marts, Row
from portal.page import Page
from portal.pages.choices import PRODUCTS, Choices, Clock, MarketRun, minutes
from portal.pages.full_transfers import arrows, full_transfers
from portal.pages.layout import places
from portal.pages.prices import cause_link, mark_corrected, settled_prices

router = APIRouter()

MOST_DRAWN, MOST_LABELLED = 500, 45
# What OASIS publishes. Any other constraint may be a resource's own.
PUBLIC_CONSTRAINTS = {
    "flow_base": "Flow, as scheduled",
    "flow_up": "Flow, deployed up",
    "flow_down": "Flow, deployed down",
    "intertie_import": "Intertie import",
    "intertie_export": "Intertie export",
    "intertie_import_awards": "Intertie import, awards alone",
    "intertie_export_awards": "Intertie export, awards alone",
    "intertie_import_deployed": "Intertie import, with awards",
    "intertie_export_deployed": "Intertie export, with awards",
    "fru_intertie_import": "Intertie import, in the next interval",
    "frd_intertie_export": "Intertie export, in the next interval",
    "fru_intertie_import_deployed": "Intertie import, with flexible ramp",
    "frd_intertie_export_deployed": "Intertie export, with flexible ramp",
    "fru_intertie_import_awards": "Intertie import, flexible ramp alone",
    "frd_intertie_export_awards": "Intertie export, flexible ramp alone",
    "transfer_base": "Transfer, as scheduled",
    "transfer_up": "Transfer, deployed up",
    "transfer_down": "Transfer, deployed down",
    "transfer_held_forward": "Transfer, with capacity held",
    "transfer_held_reverse": "Transfer in reverse, with capacity held",
    "diversity_benefit_up": "Diversity benefit, up",
    "diversity_benefit_down": "Diversity benefit, down",
    "iru_area": "Imbalance reserve up, whole area",
    "ird_area": "Imbalance reserve down, whole area",
    "dc_line": "DC line",
    "island_base": "Island balance",
    "island_up": "Island balance, deployed up",
    "island_down": "Island balance, deployed down",
    "net_transfer": "Net transfer",
    "fru_net_transfer_held": "Net transfer, deployed up",
    "frd_net_transfer_held": "Net transfer, deployed down",
    "fru_group": "Flexible ramp up, pass group",
    "frd_group": "Flexible ramp down, pass group",
} | {f"{product}_requirement": f"{name} requirement" for product, name in PRODUCTS.items()}
_SYMBOLS = ("circle", "square", "diamond", "hexagon", "triangle-up", "pentagon", "triangle-down", "star")
_SCALE = [[0, "#eaf2fa"], [0.5, "#5a9bd0"], [1, "#12395e"]]
_SPREADS = """
    select interval_start, max(congestion_component) - min(congestion_component) as spread from marts.prices
    where market_run = $run and product = $product and node_type = 'bus' group by all order by interval_start
"""
_BINDING = """
    select market_run, interval_start, constraint_name, element, shadow_price as shadow_price_usd_per_mwh, flow_mw
    from marts.shadow_prices
    where market_run = $run and interval_start = $start and list_contains($public, constraint_name)
    order by list_position($public, constraint_name), abs(shadow_price) desc, element
"""
_BRANCHES, _DC_LINES, _FLOWGATES = (in_force_sql(table, "$day") for table in (BRANCHES, DC_LINES, FLOWGATES))
_LINES = f"""
    select branch as name, from_bus, to_bus, 'Line' as kind from {_BRANCHES} where in_service
    union all select dc_line, from_bus, to_bus, 'DC line' from {_DC_LINES} order by all
"""


@router.get("/network")
def network(
    page: Page,
    run: MarketRun | None = None,
    product: str | None = None,
    at: Clock = None,
    table: Literal["prices", "constraints"] = "prices",
) -> Response:
    choices = Choices(page)
    chosen, product = choices.traded("marts.prices where node_type = 'bus'", run, product)
    rows, binding = [], []
    if spreads := page.marts.rows(_SPREADS, run=chosen, product=product):
        widest = max(spreads, key=lambda row: row["spread"])["interval_start"]
        start = choices.interval(at, [row["interval_start"] for row in spreads], minutes(chosen), widest)
        rows = settled_prices(page.marts, chosen, product, "node_type = 'bus' and interval_start = $start", start=start)
        binding = page.marts.rows(_BINDING, run=chosen, start=start, public=list(PUBLIC_CONSTRAINTS))
    if page.wants_csv:
        return page.csv(rows if table == "prices" else binding, f"network_{table}_{chosen}_{product}")
    for row in rows:
        row["price_usd_per_mwh_href"] = cause_link(page, row)
        row["node_href"] = page.link("/prices", run=chosen, product=product, node=row["node"])
    for row in binding:
        row["constraint"] = PUBLIC_CONSTRAINTS[row["constraint_name"]]
    transfers = full_transfers(page.marts, binding)
    return page.render(
        "network.html",
        choices=choices,
        rows=rows,
        binding=binding,
        transfers=transfers,
        corrected=mark_corrected(rows),
        figure=_figure(page.marts, rows, binding, transfers) if 0 < len(rows) <= MOST_DRAWN else None,
        most=MOST_DRAWN,
    )


def _binding_branches(marts: Marts, binding: list[Row]) -> set[str]:
    """An element is a branch or a flowgate, with "after" and a contingency if it has one."""
    query = f"""
        with monitored as (select branch as name, branch from {_BRANCHES} union select flowgate, branch from {_FLOWGATES})
        select branch from monitored, unnest($elements::varchar[]) as binding (element)
        where element = name or starts_with(element, name || ' after ')
    """
    flows = [row["element"] for row in binding if row["constraint_name"].startswith("flow_")]
    return set(marts.values(query, elements=flows))


def _figure(marts: Marts, rows: list[Row], binding: list[Row], transfers: list[Row]) -> charts.Figure:
    buses = {row["node"]: row["baa"] for row in rows}
    lines = [line for line in marts.rows(_LINES) if line["from_bus"] in buses and line["to_bus"] in buses]
    at = places(tuple(buses.items()), tuple((line["from_bus"], line["to_bus"]) for line in lines))
    full = {("Line", name) for name in _binding_branches(marts, binding)}
    full |= {("DC line", row["element"]) for row in binding if row["constraint_name"] == "dc_line"}
    styles = {
        "Line": {"color": "#b4c0cc", "width": 1.2},
        "DC line": {"color": charts.GREY, "width": 1.5, "dash": "dot"},
        "Binding": {"color": charts.RED, "width": 5},
    }
    traces = []
    for kind, style in styles.items():
        drawn = [x for x in lines if kind == ("Binding" if (x["kind"], x["name"]) in full else x["kind"])]
        ends = [end for line in drawn for end in (at[line["from_bus"]], at[line["to_bus"]], (None, None))]
        points = [{"x": x, "y": y} for x, y in ends]
        traces.append(charts.trace(points, "x", "y", kind, line=style, hoverinfo="skip", showlegend=kind != "Line"))
    traces += arrows(transfers, buses, at)
    for n, baa in enumerate(sorted(set(buses.values()))):
        own = [row | dict(zip("xy", at[row["node"]], strict=True)) for row in rows if row["baa"] == baa]
        traces.append(_buses(own, _SYMBOLS[n % len(_SYMBOLS)], labelled=len(rows) <= MOST_LABELLED))
    hidden, bar = {"visible": False}, {"title": {"text": "$/MWh"}, "thickness": 12, "outlinewidth": 0}
    layout = {
        "legend": {"y": 1.06},
        "xaxis": hidden,
        "yaxis": hidden,
        "coloraxis": {"colorscale": _SCALE, "colorbar": bar},
    }
    return charts.figure(traces, x="", y="", height=480, margin={"l": 8, "r": 8, "t": 56, "b": 8}, **layout)


def _buses(rows: list[Row], symbol: str, *, labelled: bool) -> charts.Trace:
    labels = [f"{r['node']}\n{r['price_usd_per_mwh']:z,.2f}{' corrected' if r['corrected_by'] else ''}" for r in rows]
    marker: Row = {"color": [row["price_usd_per_mwh"] for row in rows], "coloraxis": "coloraxis", "symbol": symbol}
    marker |= {"size": 16 if labelled else 9, "line": {"color": "#33475b", "width": 1}}
    style = {
        "cliponaxis": False,
        "text": labels,
        "textposition": "top center",
        "textfont": {"size": 10, "color": "#1b2733"},
    }
    mode, hover = "markers+text" if labelled else "markers", "%{text} ($/MWh)"
    return charts.trace(rows, "x", "y", rows[0]["baa"], mode=mode, marker=marker, hovertemplate=hover, **style)
