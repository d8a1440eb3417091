"""The stored results of `flexramp compare`. Public: each figure is of a BAA or a node, and OASIS publishes its like."""

import pyarrow.compute as pc
from fastapi import APIRouter, Response

from flexramp.causes.caveats import KINDS_OF_REQUIREMENT, Caveats
from flexramp.storage.store import Store
from flexramp.studies.comparison_summary import summarise
from flexramp.tables.comparison import COMPARED_INTERVALS
from portal.formats import Numeral
from portal.marts import Row
from portal.page import Page

router = APIRouter()

_VALUES = ("ours", "published", "difference", "tolerance")


@router.get("/compare")
def comparison(page: Page, market: str = "", baa: str = "") -> Response:
    """With a market and a BAA, their intervals are listed."""
    page.shows(COMPARED_INTERVALS, mended_by=f"flexramp compare --date {page.day}")
    intervals = Store(page.home).read(COMPARED_INTERVALS, page.day)
    chosen = intervals
    for name, value in (("market", market), ("baa", baa)):
        chosen = chosen.filter(pc.field(name) == value) if value else chosen
    if page.wants_csv:
        return page.csv(chosen.to_pylist(), "comparison", COMPARED_INTERVALS.names)
    if not len(intervals):
        return page.render("comparison.html", summary=None)
    summary = summarise(intervals)
    by_baa, firsts = summary.by_baa.to_pylist(), summary.first_differences.to_pylist()
    for row in (*by_baa, *firsts):
        row["baa_href"] = page.here(market=row["market"], baa=row["baa"])
        row["market"] = row["market"].upper()
    for row in by_baa:
        row["differs_tone"] = "bad" if row["differs"] else None
    for row in firsts:
        row |= {name: Numeral(row[name]) for name in _VALUES if name in row}
    compared = {(row["market"].lower(), row["baa"]) for row in by_baa}
    behind = (row for row in page.marts.rows(KINDS_OF_REQUIREMENT) if (row["market"], row["baa"]) in compared)
    return page.render(
        "comparison.html",
        summary=summary,
        caveats=Caveats(Store(page.home)).of_requirements(behind),
        by_baa=by_baa,
        firsts=firsts,
        chosen=f"{market.upper()} {baa}" if market and baa else None,
        rows=[_shown(row) for row in chosen.sort_by("interval_start").to_pylist()] if market and baa else [],
    )


def _shown(row: Row) -> Row:
    """A coefficient may differ in its eighth place, so figures are not rounded as others are."""
    return row | {
        **{name: Numeral(f"{row[name]:.8g}") for name in _VALUES if row[name] is not None},
        "outcome": row["outcome"].replace("_", " "),
        "outcome_tone": {"equal": "good", "differs": "bad"}.get(row["outcome"]),
        "figure": " ".join(filter(None, (row["direction"], row["subject"], row["figure"]))) or None,
    }
