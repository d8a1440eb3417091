"""What to tell someone who is shown results that have gone stale."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date

from flexramp.stages import STAGES, stage_of
from flexramp.stages.reach import DAYS_LISTED, Reach
from flexramp.storage.base import Partition, Writable
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables import INGESTED, TABLES
from flexramp.tables.marts import MARTS
from flexramp.tables.schema import Table
from flexramp.tables.settlement.outputs import OUTPUTS_READ
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import spans

DATES_CHECKED = 31  # Of a mart that is read whole. Tracing years would take longer than most queries.


def tables_behind(mart: str) -> list[Table]:
    return list(MARTS[mart].tables) or [table for name in OUTPUTS_READ for table in MARTS[name].tables]


def stale_after(home: Home, changed: Mapping[str, Iterable[Partition]], store: Writable | None = None) -> list[date]:
    """The trade dates that a change to these partitions of input tables has left stale, in order.

    Of dates that lie over two months apart, only the first and last are sure to be given; `now_stale` allows for that.
    `store` is the home as it would be, for a change that is only tried.
    """
    tables = {TABLES[name]: keys for name, keys in changed.items() if keys}
    if not tables:
        return []
    store = store or Store(home)
    return Reach(store, Lineage(store, home.settings()), tables).stale_dates()


def now_stale(dates: list[date]) -> str:
    """The dates that `stale_after` gives, in words."""
    if (dates[-1] - dates[0]).days > DAYS_LISTED:
        return f"{dates[0]}, {dates[-1]} and perhaps every day between"
    return trade_calendar.describe(dates)


def stale_stages(home: Home, days: Iterable[date] | None = None) -> Iterator[tuple[str, date, str]]:
    """Each stage and trade date that is stale, in order, with the cause."""
    store, wanted = Store(home), None if days is None else set(days)
    lineage = Lineage(store, home.settings())
    for name, stage in STAGES.items():
        causes: dict[date, str] = {}
        for table in stage.witnesses:
            for key in store.on_dates(table, wanted):
                day = trade_calendar.trade_date_of(key)
                if day not in causes and (cause := lineage.cause(table, key)):
                    causes[day] = cause
        yield from ((name, day, causes[day]) for day in sorted(causes))


def notes(home: Home, marts: Iterable[str], days: list[date] | None = None) -> list[str]:
    """A warning for each of the marts that is stale on any of the days: by default, its latest."""
    store, found = Store(home), []
    tables = {mart: [t for t in tables_behind(mart) if t not in INGESTED and t.partitioned] for mart in marts}
    try:
        lineage = Lineage(store, home.settings())
        for mart, own in tables.items():
            stale = {
                table: dates for table in own if (dates := lineage.stale_dates(table, days or _latest(store, table)))
            }
            if stale:
                table, dates = list(stale.items())[-1]
                keys = store.on_dates(table, dates[:1])
                cause = next(filter(None, (lineage.cause(table, key) for key in keys)))
                stage = stage_of(table)
                remedy = "Run its study again" if stage == "all" else f"`flexramp run {stage}` brings it up to date"
                every = spans(day for dates in stale.values() for day in dates)
                found.append(f"marts.{mart} is stale for {every}: {cause}. {remedy}.")
    except FlexrampError as error:
        return [f"These results may be stale, since the check failed: {error}"] if any(tables.values()) else []
    return found


def notes_on_query(home: Home, query: str) -> list[str]:
    """For the marts that a query names, from the first date that it names to the last."""
    names = re.findall(r"""\bmarts"?\s*\.\s*"?(\w+)""", query, re.IGNORECASE)
    dates = []
    for text in re.findall(r"'(\d{4}-\d\d-\d\d)", query):
        with suppress(ValueError):
            dates.append(date.fromisoformat(text))
    days = trade_calendar.days(min(dates), max(dates))[-DATES_CHECKED:] if dates else None
    return notes(home, dict.fromkeys(name.lower() for name in names if name.lower() in MARTS), days)


def _latest(store: Store, table: Table) -> list[date]:
    keys = store.partitions(table)[-25 * DATES_CHECKED :]
    return sorted(set(map(trade_calendar.trade_date_of, keys)))[-DATES_CHECKED:]
