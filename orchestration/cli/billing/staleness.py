"""A warning for figures that their inputs have left behind."""

from collections.abc import Iterable
from datetime import date

from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.settlement.ledger import SETTLEMENT_LINES
from flexramp.vocabulary.words import spans


def staleness(home: Home, dates: Iterable[date]) -> list[str]:
    lineage = Lineage(Store(home), home.settings())
    stale = [day for day in dates if lineage.is_stale(SETTLEMENT_LINES, day)]
    warning = (
        f"Stale: inputs or settings have changed since {spans(stale)} was settled. Run `flexramp run settle` again."
    )
    return [warning] if stale else []
