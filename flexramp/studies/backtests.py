"""A home's stored back-tests. Those that end on one trade date share its partition, and are fresh or stale together."""

from contextlib import suppress
from datetime import date
from typing import Any

import pyarrow.compute as pc
from filelock import FileLock

from flexramp.storage import catalog
from flexramp.storage.base import Readable
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.backtests import BACKTEST_INTERVALS, BACKTEST_SCORES, SUMMARIES
from flexramp.vocabulary.errors import DamagedError, FlexrampError

LISTED = ("market", "first", "last", "days", "stale", "baas")
# Whose day-ahead errors each method was tuned on, and from when to when. A back-test of those flatters it.
TUNED_BAAS = {"calibrated": ("CISO",), "adaptive": ("AZPS", "BANC", "CISO", "IPCO", "PACE", "PGE", "SCL", "SRP")}
TUNED_DAYS = (date(2022, 3, 1), date(2023, 2, 28))


def ranges_lock(home: Home) -> FileLock:
    """Held from reading which ranges there are to storing them again, so that none is lost."""
    return home.lock("backtest-ranges")


def first_dates(store: Readable, last: date) -> set[date]:
    """Of the back-tests that end on a date. Any of the tables will tell, should another be damaged or deleted."""
    found: set[date] = set()
    for table in SUMMARIES:
        with suppress(DamagedError):
            found.update(store.read(table, last)["first_date"].unique().to_pylist())
    return found


def stored(store: Readable, last: date | None = None) -> list[tuple[str, date, date, tuple[str, ...]]]:
    """Each one's market, first and last dates, and BAAs: of all, the latest first, or of those that end on a date."""
    rows = store.read(BACKTEST_SCORES, *([last] if last else store.partitions(BACKTEST_SCORES)))
    found = rows.group_by(["trade_date", "first_date", "market"]).aggregate([("baa", "distinct")])
    order = [("trade_date", "descending"), ("first_date", "descending"), ("market", "ascending")]
    return [
        (row["market"], row["first_date"], row["trade_date"], tuple(sorted(row["baa_distinct"])))
        for row in found.sort_by(order).to_pylist()
    ]


def listing(home: Home) -> list[tuple[Any, ...]]:
    """With the columns of LISTED."""
    store = Store(home)
    lineage = Lineage(store, home.settings())
    return [
        (market, first, last, (last - first).days + 1, lineage.is_stale(BACKTEST_SCORES, last), ", ".join(baas))
        for market, first, last, baas in stored(store)
    ]


def no_such(first: date, last: date, market: str = "") -> FlexrampError:
    which = f"{market} back-test" if market else "back-test"
    return FlexrampError(f"there is no {which} from {first} to {last}; `flexramp backtests list` has those there are")


def remove(home: Home, first: date, last: date) -> None:
    """A range's scores, in every market. Its intervals stay, since other ranges share them."""
    store, own_input = Store(home), [BACKTEST_INTERVALS.name, str(first), str(last)]
    with ranges_lock(home):
        if first not in (firsts := first_dates(store, last)):
            raise no_such(first, last)
        with store.batch() as batch:
            for table in SUMMARIES:
                if len(firsts) == 1:
                    batch.remove(table, last)
                elif found := store.provenance(table, last):
                    inputs = [entry for entry in found.recipe.get("inputs", ()) if entry[:3] != own_input]
                    kept = store.read(table, last).filter(pc.field("first_date") != first)
                    batch.write(table, last, kept, found.recipe | {"inputs": inputs})
    catalog.refresh(home)
