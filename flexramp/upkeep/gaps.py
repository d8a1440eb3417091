"""Days on which a forecast series lacks intervals."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.network import BUSES
from flexramp.upkeep.findings import Finding
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.terms import RUN_MINUTES
from flexramp.vocabulary.words import some, spans

# By an interval's minutes, how many intervals a day may lack without an alert. On 23 real days of CISO's solar and
# wind, the most were 2, 1 and 4.
NORMALLY_MISSING = {60: 2, 15: 3, 5: 11}
_DAYS_COMPARED = 7  # A series that none of this many earlier days has is no longer expected.
_QUANTITIES = ("demand", "solar", "wind")
_MINUTES = RUN_MINUTES | {"hasp": 60}  # OASIS publishes HASP by the hour.
_DAYS_AHEAD = {"dam": 0, "2da": 1, "3da": 2, "7da": 6}  # Whole by the start of today. The others, up to yesterday.


class Series(NamedTuple):
    run: str
    baa: str
    quantity: str


def missing_intervals(store: Store, day: date) -> dict[Series, int]:
    """The series that have any value on a trade date, and how many intervals each lacks."""
    try:
        rows = store.read(FORECASTS, day)
    except InputError:
        return {}
    minutes = 60 * len(trade_calendar.hour_keys(day))
    counts = rows.group_by(["run", "baa"]).aggregate([(f"{quantity}_mw", "count") for quantity in _QUANTITIES])
    return {
        Series(row["run"], row["baa"], quantity): max(minutes // _MINUTES[row["run"]] - count, 0)
        for row in counts.to_pylist()
        for quantity in _QUANTITIES
        if (count := row[f"{quantity}_mw_count"])
    }


def usual_series(store: Store, day: date) -> set[Series]:
    """Those of the latest stored days before a trade date."""
    earlier = [key for key in store.partitions(FORECASTS) if key < str(day)][-_DAYS_COMPARED:]
    return {series for key in earlier for series in missing_intervals(store, date.fromisoformat(key))}


def with_real_gaps(expected: Iterable[Series], missing: dict[Series, int]) -> list[Series]:
    """The expected series that have not come, or that lack more intervals than is normal."""
    return [
        series
        for series in expected
        if series not in missing or missing[series] > NORMALLY_MISSING[_MINUTES[series.run]]
    ]


def awaited_forecasts(store: Store, day: date) -> list[Series]:
    """The usual day-ahead series that a trade date still lacks. A home that has had none awaits the host's demand.

    OASIS has some thirty BAAs, so where the host or a BAA of the network is among them, the others do not count.
    """
    host, missing = store.home.settings().network.host_baa, missing_intervals(store, day)
    usual = {series for series in (*usual_series(store, day), *missing) if series.run == "dam"}
    own = {host, *store.read(BUSES)["baa"].to_pylist()}
    expected = {series for series in usual if series.baa in own} or usual
    if not any(series.quantity == "demand" for series in expected):
        expected.add(Series("dam", host, "demand"))
    return with_real_gaps(expected, missing)


def in_words(series: Iterable[Series]) -> str:
    by_baa = defaultdict(list)
    for run, baa, quantity in sorted(series):
        by_baa[baa, run].append(quantity)
    return some((f"{baa} {run} ({'/'.join(quantities)})" for (baa, run), quantities in sorted(by_baa.items())), 6)


def input_gaps(store: Store, asked: list[date] | None, pruned: set[date]) -> Iterator[Finding]:
    """Each series is expected on every date asked for, or else from its own first date to its last."""
    seen: dict[Series, dict[date, bool]] = defaultdict(dict)
    for day in map(date.fromisoformat, store.partitions(FORECASTS)) if asked is None else asked:
        for series, missing in missing_intervals(store, day).items():
            seen[series][day] = missing == 0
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
