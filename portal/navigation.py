"""The side bar, and where each page's data is. It only hides links: each route checks the role itself."""

from collections.abc import Callable
from dataclasses import dataclass

from flexramp.storage.home import Home
from flexramp.studies import scenarios
from portal.viewer import ROLES, Role


@dataclass(frozen=True)
class Link:
    """A page has data on the dates that any of its `tables` has rows.

    Those dates are its default and its date picker's, and the menu leads to the nearest or says that there is none.
    A page that names no table is on offer on the dates that have results. A page below it shares its tables.
    If it does not go by date, it has no data while the home has no rows in any of the tables that it `needs`,
    and `also_shows`, which lists what it shows that is in no table, finds nothing.
    """

    label: str
    path: str
    roles: tuple[Role, ...] | None = None  # None for a public page.
    tables: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    also_shows: Callable[[Home], list[str]] | None = None


MARKET_RUNS = ("day_ahead_market_runs", "real_time_market_runs")
RESULTS = (*MARKET_RUNS, "requirements", "settlement_versions", "balancing_tests")
SECTIONS: dict[str, list[Link]] = {
    "Day": [
        Link("Overview", "/", tables=RESULTS),
    ],
    "Requirements": [
        Link("Against errors", "/requirements", tables=("requirements",)),
        Link("Fitted curves", "/fitted-curves", tables=("polynomials",)),
        Link("Demand curves", "/demand-curves", tables=("requirements",)),
    ],
    "Markets": [
        Link("Sufficiency test", "/sufficiency", tables=("sufficiency_tests", "balancing_tests")),
        Link("Prices", "/prices", tables=MARKET_RUNS),
        Link("Highest prices", "/prices/highest", tables=MARKET_RUNS),
        Link("Published prices", "/prices/published", tables=("published_prices",)),
        Link("Network", "/network", tables=MARKET_RUNS),
        Link("Awards", "/awards", tables=MARKET_RUNS),
        Link("Awards by resource", "/awards/resources", ROLES, tables=MARKET_RUNS),
    ],
    "Settlement": [
        Link("Statements", "/statements", ("coordinator", "operator", "regulator"), tables=("settlement_versions",)),
        Link("Resources", "/resources", ROLES, tables=(*MARKET_RUNS, "settlement_versions", "reported_awards")),
        Link("Valuations", "/studies/values", ("coordinator", "operator", "regulator"), needs=("value_days",)),
        Link("Reconcile", "/reconcile", ("coordinator", "operator", "regulator"), tables=("settlement_versions",)),
    ],
    "Operations": [
        Link(
            "Inputs and overrides",
            "/operations/inputs",
            ("operator", "baa", "regulator"),
            needs=("resources", "branches", "transfers", "interties"),
        ),
        Link("Constraint switches", "/operations/switches", ("operator", "baa", "regulator"), needs=("branches",)),
        Link(
            "Reserve curve inputs",
            "/operations/reserve-curves",
            ("operator", "baa", "regulator"),
            tables=("requirements",),
        ),
        Link(
            "True-up elections",
            "/operations/elections",
            ("operator", "coordinator", "regulator"),
            needs=("ra_showings", "true_up_elections"),
        ),
        Link("Change log", "/operations/log", ("operator", "baa", "coordinator", "regulator"), needs=("change_log",)),
    ],
    "Data": [
        Link("Forecasts", "/forecasts", tables=("forecasts",)),
        Link("Input findings", "/inputs/findings"),
        Link("Ingested files", "/inputs/files", ("operator", "regulator")),
        Link("Ours beside the ISO's", "/compare", tables=("compared_intervals",)),
        Link("Reports", "/reports", tables=("report_sld_fcst", "report_prc_lmp", "report_ferc_settlement")),
        Link("Studies", "/studies", needs=("backtest_scores",), also_shows=scenarios.names),
    ],
}


def menu(role: Role | None) -> dict[str, list[Link]]:
    shown = {name: [x for x in links if x.roles is None or role in x.roles] for name, links in SECTIONS.items()}
    return {name: links for name, links in shown.items() if links}


def link_of(path: str) -> Link | None:
    """The page's own entry, or else that of the nearest page above it."""
    above = [x for links in SECTIONS.values() for x in links if path == x.path or path.startswith(f"{x.path}/")]
    return max(above, key=lambda link: len(link.path), default=None)
