"""Days on which a forecast series lacks intervals."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from flexramp.upkeep.findings import Finding
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.terms import RUN_MINUTES
from flexramp.vocabulary.words import some, spans

_QUANTITIES = ("demand", "solar", "wind")
_MINUTES = RUN_MINUTES | {"hasp": 60}  # OASIS publishes HASP by the hour.
_DAYS_AHEAD = {"dam": 0, "2da": 1, "3da": 2, "7da": 6}  # Whole by the start of today. The others, up to yesterday.


class Series(NamedTuple):
    run: str
    baa: str
    quantity: str


def coverage(store: Store, day: date) -> dict[Series, bool]:
    """The series that have any value on a trade date, and whether each has them all."""
    try:
        rows = store.read(FORECASTS, day)
    except InputError:
        return {}
    minutes = (trade_calendar.day_start(day + timedelta(1)) - trade_calendar.day_start(day)) // timedelta(minutes=1)
    counts = rows.group_by(["run", "baa"]).aggregate([(f"{quantity}_mw", "count") for quantity in _QUANTITIES])
    return {
        Series(row["run"], row["baa"], quantity): count * _MINUTES[row["run"]] >= minutes
        for row in counts.to_pylist()
        for quantity in _QUANTITIES
        if (count := row[f"{quantity}_mw_count"])
    }


def in_words(series: Iterable[Series]) -> str:
    by_baa = defaultdict(list)
    for run, baa, quantity in sorted(series):
        by_baa[baa, run].append(quantity)
    return some((f"{baa} {run} ({'/'.join(quantities)})" for (baa, run), quantities in sorted(by_baa.items())), 6)


def input_gaps(store: Store, asked: list[date] | None, pruned: set[date]) -> Iterator[Finding]:
    """Each series is expected on every date asked for, or else from its own first date to its last."""
    stored = [day for day in map(date.fromisoformat, store.partitions(FORECASTS)) if asked is None or day in asked]
    seen: dict[Series, dict[date, bool]] = defaultdict(dict)
    for day in stored:
        for series, whole in coverage(store, day).items():
            seen[series][day] = whole
    today, remedy = trade_calendar.today(), "flexramp fetch or flexramp ingest"
    if not seen and (absent := [day for day in asked or () if day <= today and day not in pruned]):
        yield Finding("missing", FORECASTS.name, spans(absent), "there are none", remedy)
    lacking = defaultdict(list)
    for series, days in seen.items():
        due = today + timedelta(_DAYS_AHEAD.get(series.run, -1))
        expected = asked or trade_calendar.days(min(days), max(days))
        if gaps := [day for day in expected if day <= due and day not in pruned and not days.get(day)]:
            lacking[spans(gaps)].append(series)
    for dates, which in sorted(lacking.items()):
        yield Finding("missing", FORECASTS.name, dates, f"intervals are lacking in {in_words(which)}", remedy)
