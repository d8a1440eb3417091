"""The days that start from a warm-up. They are not stale, but they do not follow on from the day before."""

from collections.abc import Iterator
from datetime import date

from flexramp.stages.seams import MARKETS
from flexramp.storage.store import Store
from flexramp.upkeep.findings import Finding
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import spans

_CAUSE = "a backfill in chunks started it from a warm-up, and not from the stored day before; see marts.seams"


def open_seams(store: Store, asked: list[date] | None) -> Iterator[Finding]:
    for market in MARKETS:
        if days := market.seams(store, asked):
            # Mending a seam changes the days that follow on from it.
            stored = trade_calendar.stretches(map(trade_calendar.trade_date_of, store.partitions(market.commitments)))
            ranges = [(first, last) for first, last in stored if any(first <= day <= last for day in days)]
            mend = "; ".join(f"flexramp run {market.stage} --date {a} --to {b} --mend-seams" for a, b in ranges)
            yield Finding("seam", market.stage, spans(days), _CAUSE, f"if you want the ordered result, {mend}")
