"""The day at a glance."""

from collections import defaultdict
from datetime import date
from itertools import groupby

from fastapi import APIRouter, Response

from flexramp.causes.caveats import Caveats
from flexramp.storage.store import Store
from flexramp.tables.published import MARKET_RUN_MINUTES
from flexramp.vocabulary import terms
from portal import charts, navigation
from portal.marts import Row
from portal.page import Page, PageRequest
from portal.pages.choices import MARKETS, clock, minutes
from portal.pages.prices import cause_link, settled_prices
from portal.pages.requirements import PEAKS, against_errors, band, with_causes
from portal.pages.shapes import HOVER, steps, steps_by_baa
from portal.pages.statements import Bill
from portal.pages.sufficiency import contingencies

router = APIRouter()

_FAILED = """
    select baa, count(*) filter (not passed) as failed, count(*) as tests
    from marts.sufficiency_tests where minutes_before = 40 group by all
"""
_PUBLISHED = """
    select market_run, node, interval_start, price from marts.published_prices where product = 'energy'
    qualify dense_rank() over (order by node, market_run) <= $most order by node, market_run, interval_start
"""
MOST_PUBLISHED = 8  # Lines in the chart of published prices.
_PRODUCTS = {("fmm", "up"): "fru", ("fmm", "down"): "frd", ("dam", "up"): "iru", ("dam", "down"): "ird"}


@router.get("/")
def overview(page: Page) -> Response:
    peaks = sorted(page.marts.rows(PEAKS), key=lambda row: row["baa"] not in terms.AREAS)
    tests = page.marts.rows(_FAILED)
    prices = {run: settled_prices(page.marts, run, "energy", "node_type = 'lap'") for run in ("rtd", "ifm")}
    events = [event for event in contingencies(page.marts) if event["in_contingency"]]
    baas = _by_baa(peaks, prices, tests, events)
    if page.wants_csv:
        return page.csv(baas, "overview")
    peaks = with_causes(page, peaks)
    doubtful = _link_peaks(baas, peaks)
    for row in baas:
        row["baa_href"] = page.link("/requirements", baa=row["baa"]) if peaks else None
        row["failed_tests_tone"] = "bad" if row["failed_tests"] else None
        row["contingency_minutes_tone"] = "warn" if row["contingency_minutes"] else None

    # Each market's area comes first, and a BAA stands in where there is none.
    headlines = {row["market"]: row for row in reversed(peaks) if row["direction"] == "up"}
    shown = next((headlines[market] for market in MARKETS if market in headlines), None)
    run = "rtd" if prices["rtd"] else "ifm"
    lines = steps_by_baa(prices[run], "price_usd_per_mwh", minutes(run))
    price_caveats = Caveats(Store(page.home)).of_prices(page.day)
    dearest = max(prices[run], key=lambda row: row["price_usd_per_mwh"], default=None)
    return page.render(
        "overview.html",
        baas=baas,
        columns=[name for name in (baas[0] if baas else ()) if any(row.get(name) is not None for row in baas)],
        headlines=headlines,
        shown=shown,
        markets=MARKETS,
        band=shown and band(against_errors(page.marts, shown["market"], shown["baa"]), shown["market"], height=250),
        run=run,
        dearest=dearest and dearest | {"href": cause_link(page, dearest), "caveats": price_caveats},
        doubtful=doubtful,
        corrected=sum(bool(row["corrected_by"]) for rows in prices.values() for row in rows),
        price_figure=charts.figure(lines, y="Price ($/MWh)", height=250, showlegend=True, **HOVER),
        tests=tests,
        events=events,
        settled=bool(page.marts.values("select 1 from marts.settlement_versions limit 1")),
        bill=_own_bill(page),
        clock=clock,
        published=None if prices[run] else _published_prices(page),
        most_published=MOST_PUBLISHED,
        holdings=_holdings(page),
    )


def _published_prices(page: PageRequest) -> charts.Figure | None:
    """For a date with no market run of ours."""
    rows = page.marts.rows(_PUBLISHED, most=MOST_PUBLISHED)
    lines = [
        steps(list(own), "price", f"{node}, {run.upper()}", MARKET_RUN_MINUTES[run])
        for (node, run), own in groupby(rows, lambda row: (row["node"], row["market_run"]))
    ]
    return charts.figure(lines, y="Price ($/MWh)", height=250, showlegend=True, **HOVER) if lines else None


def _holdings(page: PageRequest) -> list[tuple[list[date], list[navigation.Link]]]:
    """The pages that have data, gathered by their dates."""
    alike = defaultdict(list)
    for links in navigation.menu(page.viewer.role).values():
        for link in links:
            if link.path != "/" and (dates := page.dates_of(link.tables)):
                alike[tuple(dates)].append(link)
    return [(list(dates), links) for dates, links in alike.items()]


def _link_peaks(baas: list[Row], peaks: list[Row]) -> list[Row]:
    """Lead each of the table's peaks to its fit. Those with caveats get a badge, and are returned."""
    rows, doubtful = {row["baa"]: row for row in baas}, []
    for peak in peaks:
        if peak["baa"] in rows and (product := _PRODUCTS.get((peak["market"], peak["direction"]))):
            tone = "warn" if peak["caveats"] else None
            rows[peak["baa"]] |= {f"peak_{product}_mw_href": peak["href"], f"peak_{product}_mw_tone": tone}
            if peak["caveats"]:
                doubtful.append(peak | {"product": product.upper(), "caveat": " ".join(peak["caveats"])})
    return doubtful


def _own_bill(page: PageRequest) -> Bill | None:
    return bill if page.viewer.sc and (bill := Bill(page)).settled else None


def _by_baa(peaks: list[Row], prices: dict[str, list[Row]], tests: list[Row], events: list[Row]) -> list[Row]:
    peak = {(row["baa"], row["market"], row["direction"]): row["requirement_mw"] for row in peaks}
    failed = {row["baa"]: row["failed"] for row in tests}
    names = {row["baa"] for rows in (peaks, tests, *prices.values()) for row in rows} - set(terms.AREAS)
    table = []
    for baa in sorted(names):
        row: Row = {"baa": baa} | {f"peak_{name}_mw": peak.get((baa, *key)) for key, name in _PRODUCTS.items()}
        for run in ("ifm", "rtd"):
            own = [price["price_usd_per_mwh"] for price in prices[run] if price["baa"] == baa]
            row[f"mean_{run}_price_usd_per_mwh"] = sum(own) / len(own) if own else None
        spent = sum(event["minutes"] for event in events if event["baa"] == baa)
        table.append(row | {"failed_tests": failed.get(baa), "contingency_minutes": spent if prices["rtd"] else None})
    return table
