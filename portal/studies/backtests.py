"""The stored back-tests, and what the page of one holds."""

import time
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from flexramp.causes.caveats import Caveats
from flexramp.stages.watch import SETTLED_NANOSECONDS
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.studies import backtests
from flexramp.tables.backtests import BACKTEST_INTERVALS, BACKTEST_SCORES
from flexramp.vocabulary import terms, trade_calendar
from flexramp.vocabulary.words import spans
from portal.formats import Numeral
from portal.marts import Marts, Row
from portal.pages.choices import MARKETS
from portal.studies import backtest_charts, findings

TEMPLATE = "studies/backtest.html"
SIGNIFICANCE = 0.05
_SETTINGS = (
    *("high_percentile", "low_percentile", "high_threshold_percentile", "low_threshold_percentile"),
    *("sampling", "retention_days", "days_backward", "days_forward"),
    *("min_samples", "min_threshold_mw", "max_threshold_mw", "engine"),
)
_UNUSED = {"rolling": ("days_backward", "days_forward"), "symmetric": ("retention_days",)}
_OF_RANGE = "trade_date = $last and first_date = $first and market = $market"
_METHOD_ORDER = f"list_position({list(terms.METHODS)}, method)"
_SCORES = f"""
    select *, 100 * columns('^(coverage|target_coverage|.*_share)$') as "\\1_percent",
        round(samples * (1 - coverage))::int as exceedances
    from marts.backtest_scores where {_OF_RANGE} order by baa, {_METHOD_ORDER}, direction desc, period
"""
_DIFFERENCES = f"from marts.backtest_differences where {_OF_RANGE} order by {_METHOD_ORDER} desc, reference desc"
_DIAGNOSTICS = f"""
    from marts.backtest_diagnostics where {_OF_RANGE} and baa = $baa order by direction desc, hour_ending
"""
_DAYS = """
    select trade_date, bool_or(basis = 'actual') as on_actuals from marts.backtest_intervals
    where market = $market and baa = $baa group by trade_date
"""


@dataclass(frozen=True)
class Backtest:
    market: str
    first: date
    last: date
    baas: tuple[str, ...]

    @property
    def period(self) -> str:
        return spans(trade_calendar.days(self.first, self.last))

    @property
    def command(self) -> str:
        return f"flexramp backtest --market {self.market} --date {self.first} --to {self.last}"

    def default_baa(self, home: Home) -> str:
        """The host, else the market's area, else the first."""
        liked = (home.settings().network.host_baa, terms.MARKETS[self.market].area)
        return next((baa for baa in liked if baa in self.baas), self.baas[0])

    def is_stale(self, home: Home) -> bool:
        """Tracing months of days takes seconds, so the answer is kept until the tables or the settings change."""
        stamps = tuple(path.stat().st_mtime_ns for path in (*home.tables.iterdir(), *home.path.glob("*.toml")))
        settled = time.time_ns() - max(stamps) > SETTLED_NANOSECONDS
        return (_is_stale if settled else _is_stale.__wrapped__)(home, self.last, stamps)


@lru_cache(64)
def _is_stale(home: Home, last: date, stamps: tuple[int, ...]) -> bool:
    return Lineage(Store(home), home.settings()).is_stale(BACKTEST_SCORES, last)


def stored(home: Home, last: date | None = None) -> list[Backtest]:
    """All of them, latest first, or those that end on a date."""
    return [Backtest(*each) for each in backtests.stored(Store(home), last)]


def find(home: Home, market: str, first: date, last: date) -> Backtest | None:
    return next((study for study in stored(home, last) if (study.market, study.first) == (market, first)), None)


def download(marts: Marts, study: Backtest) -> list[Row]:
    """Every BAA's scores, as the mart has them."""
    query = f"from marts.backtest_scores where {_OF_RANGE} order by all"
    return marts.rows(query, first=study.first, last=study.last, market=study.market)


def content(home: Home, marts: Marts, study: Backtest, baa: str) -> dict[str, Any]:
    """`marts` covers the study's range."""
    chosen = {"first": study.first, "last": study.last, "market": study.market, "baa": baa}
    every_score, every_difference = marts.rows(_SCORES, **chosen), marts.rows(_DIFFERENCES, **chosen)
    scores, differences = ([row for row in rows if row["baa"] == baa] for rows in (every_score, every_difference))
    totals = [row for row in scores if row["breakdown"] == "all"]
    diagnostics, methods = marts.rows(_DIAGNOSTICS, **chosen), findings.methods(totals)

    store, days = Store(home), trade_calendar.days(study.first, study.last)
    provenance = store.provenance(BACKTEST_SCORES, study.last)
    recipe = provenance.recipe if provenance else {}
    # Back-tests share their intervals, so a later one under other settings replaces those of the days in common.
    intact = store.digest(BACKTEST_INTERVALS, days) in {digest for *_, digest in recipe.get("inputs", [])}
    scored = marts.rows(_DAYS, **chosen)
    unscored = set(days) - {row["trade_date"] for row in scored} if intact else set()
    on_actuals = any(row["on_actuals"] for row in scored)
    caveats = Caveats(store).of_backtest(study.market, baa, days, "actual" if on_actuals else "binding")
    if capped := max(row["max_threshold_share"] or 0 for row in totals):
        caveats.append(f"The cap alone set up to {capped:.1%} of a method's requirements.")
    section = terms.MARKETS[study.market].product
    return {
        "study": study,
        "baa": baa,
        "product": MARKETS[study.market],
        "days": len(days),
        "stale": study.is_stale(home),
        "synthetic": home.holds_sample,
        "on_actuals": on_actuals,
        "caveats": caveats,
        "unscored": len(unscored),
        "unscored_days": spans(unscored),
        "ours": methods[-1],
        "tuned": [method for method in methods if _was_tuned_on(study, baa, method)],
        "tuned_days": backtests.TUNED_DAYS,
        "finding": findings.of_backtest(totals, differences),
        "totals": [row | findings.against_target(row) | {"pinball_mw": _loss(row)} for row in totals],
        "losses": _losses(totals),
        "differences": findings.difference_rows(differences),
        "figures": backtest_charts.of_scores(scores, differences, diagnostics),
        "intervals": backtest_charts.of_intervals(marts, study.market, baa, methods) if intact else None,
        "diagnostics": [row | _p_values(row) for row in diagnostics],
        "significant": _significant(diagnostics),
        "every_baa": _every_baa(study, every_score, every_difference),
        "settings": _settings(home, section, recipe.get("settings", {}).get(section, {})),
    }


def _was_tuned_on(study: Backtest, baa: str, method: str) -> bool:
    overlaps = study.first <= backtests.TUNED_DAYS[1] and study.last >= backtests.TUNED_DAYS[0]
    shown = set(study.baas) if baa in terms.AREAS else {baa}
    return overlaps and study.market == "dam" and not shown.isdisjoint(backtests.TUNED_BAAS.get(method, ()))


def _loss(*scores: Row) -> Numeral:
    """To two places, since a small BAA's is about a MW."""
    return Numeral(f"{sum(row['pinball_mw'] for row in scores):,.2f}")


def _losses(totals: list[Row]) -> dict[str, Numeral]:
    """Each method's, up and down added."""
    return {method: _loss(*(row for row in totals if row["method"] == method)) for method in findings.methods(totals)}


def _every_baa(study: Backtest, scores: list[Row], differences: list[Row]) -> list[Row]:
    rows = []
    for baa in study.baas:
        losses = _losses([row for row in scores if row["baa"] == baa and row["breakdown"] == "all"])
        gain = findings.overall([row for row in differences if row["baa"] == baa], list(losses)[-1], "mosaic")
        rows.append(
            {"baa": baa} | {f"{name}_mw": loss for name, loss in losses.items()} | findings.difference_cells(gain)
        )
    return rows


def _p_values(row: Row) -> Row:
    cells: Row = {}
    for name in ("linear_p_value", "quadratic_p_value"):
        if (p := row[name]) is not None:
            cells |= {
                name: "< 0.001" if p < 0.001 else f"{p:.3f}",
                f"{name}_tone": "good" if p < SIGNIFICANCE else None,
            }
    return cells


def _significant(diagnostics: list[Row]) -> dict[str, tuple[int, int]]:
    """For each term, in how many of the fits that could estimate it."""
    found = {term: [row[f"{term}_p_value"] for row in diagnostics] for term in ("linear", "quadratic")}
    known = {term: [p for p in values if p is not None] for term, values in found.items()}
    return {term: (sum(p < SIGNIFICANCE for p in values), len(values)) for term, values in known.items()}


def _settings(home: Home, section: str, values: dict[str, Any]) -> list[Row]:
    """As they were when it ran."""
    fields = type(getattr(home.settings(), section)).model_fields
    return [
        {"setting": f"{section}.{name}", "value": str(values[name]), "meaning": fields[name].description}
        for name in _SETTINGS
        if name in values and name not in _UNUSED[values["sampling"]]
    ]
