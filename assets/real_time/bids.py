"""The real-time energy bids, with the day-ahead awards' must-offer obligations, and the e-tags' validation."""

from collections.abc import Iterator
from datetime import date

from assets.day_ahead.bids import REFERENCE, SETTINGS, parameters
from assets.dbt import database
from assets.steps import Built, Step, View
from flexramp.storage.spans import Span
from flexramp.tables.bids import BIDS, PROVISIONAL_BIDS, REAL_TIME_BID_CHANGES, REAL_TIME_BIDS
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.real_time import TAG_VALIDATIONS
from flexramp.tables.settlement.energy import INTERTIE_TAGS

_TABLES = (REAL_TIME_BIDS, PROVISIONAL_BIDS, REAL_TIME_BID_CHANGES, TAG_VALIDATIONS)
_DAILY = (BIDS, DAY_AHEAD["awards"], INTERTIE_TAGS)


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    sources = dict.fromkeys((*_DAILY, *REFERENCE))
    with database.build_from(view, _TABLES, sources, parameters(view.settings, dates)) as built:
        yield from built.days(_TABLES, dates)


REAL_TIME_BID_VALIDATION = Step(
    "real_time_bid_validation",
    _TABLES,
    inputs=lambda workspace, table, day: [Span.on(source, day) for source in (*_DAILY, *REFERENCE)],
    sections=lambda table: SETTINGS,
    build=_build,
    needs=(DAY_AHEAD["awards"],),
)
