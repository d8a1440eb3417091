"""The trade dates on which a stage is missing or stale."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from flexramp.operations.staleness import commands
from flexramp.publication.extracts import MANIFEST
from flexramp.stages import STAGES, mending
from flexramp.stages.plan import furthest_stages, stages_run_by
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.bids import BIDS, STANDING_BIDS
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.reports import REPORT_TABLES
from flexramp.tables.schema import Table
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS
from flexramp.upkeep.findings import Finding
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.words import spans

RESULTS = {name: stage.results for name, stage in STAGES.items()}
_MOST_COMMANDS = 3


def unfinished(store: Store, asked: list[date] | None, pruned: set[date]) -> Iterator[Finding]:
    """With no dates asked for, those before a stage's first result are its history, and are not missed."""
    lineage = Lineage(store, settings := store.home.settings())
    keys = {name: _by_date(store, (*stage.results, *stage.optional), asked or None) for name, stage in STAGES.items()}
    fed = set(_by_date(store, (FORECASTS, BILL_DETERMINANTS), asked or None))
    start = min((day for built in keys.values() for day in built), default=max(fed, default=date.max))
    dates = sorted(day for day in fed - pruned if asked or day >= start)
    possible = {day: _possible_stages(store, day) for day in dates}
    found: dict[tuple[str, str, str], list[date]] = defaultdict(list)
    behind = defaultdict(set)
    for stage, built in keys.items():
        optional = STAGES[stage].optional if settings.advisory.days else ()
        for day in possible:
            if stage in possible[day] and day not in built and (asked or day > min(built, default=date.min)):
                found[stage, "missing", "it has inputs but has not been run"].append(day)
        for day in sorted(set(built) - pruned):
            if fault := _fault(store, lineage, stage, day, built[day], optional):
                found[stage, *fault].append(day)
                if fault[0] == "stale":
                    behind[stage].add(day)
    for (stage, state, cause), days in found.items():
        if state == "stale":  # Running this stage alone would leave the later ones stale.
            runs = mending.runs(store, {name: stale.intersection(days) for name, stale in behind.items()})
        else:
            runs = commands(stage, days)
        remedy = "; ".join(runs[:_MOST_COMMANDS]) + ("; and so on" if len(runs) > _MOST_COMMANDS else "")
        yield Finding("stale" if state == "stale" else "missing", stage, spans(days), cause, remedy)


def _by_date(store: Store, tables: tuple[Table, ...], dates: list[date] | None) -> dict[date, set[tuple[Table, str]]]:
    stored = defaultdict(set)
    for table in tables:
        for key in store.on_dates(table, dates):
            stored[trade_calendar.trade_date_of(key)].add((table, key))
    return dict(stored)


def _possible_stages(store: Store, day: date) -> set[str]:
    """Those that `flexramp run all` would run, if their time has come."""
    try:
        stages = {each for stage in furthest_stages(store, day) for each in stages_run_by(store, stage, day)} | {
            "publish"
        }
    except InputError:
        return set()
    if not any(store.provenance(table, day) for table in (BIDS, STANDING_BIDS)):
        stages -= {"day-ahead", "real-time"} | (set() if store.provenance(BILL_DETERMINANTS, day) else {"settle"})
    if day >= trade_calendar.today():
        stages -= {"real-time", "settle", "publish"}
    if not store.partitions(REPORT_TABLES[0]) and stages <= {"requirements", "publish"}:
        stages -= {"publish"}  # A home that only sizes requirements need not publish them.
    return stages if day <= trade_calendar.today() + timedelta(1) else set()


def _fault(
    store: Store, lineage: Lineage, stage: str, day: date, stored: set[tuple[Table, str]], optional: tuple[Table, ...]
) -> tuple[str, str] | None:
    tables, keys = RESULTS[stage], trade_calendar.hour_keys(day) if stage == "real-time" else [str(day)]
    for cause in filter(None, (lineage.cause(*place) for place in sorted(stored, key=lambda at: (at[1], at[0].name)))):
        return "stale", cause
    whole = sum(all((table, key) in stored for table in tables) for key in keys)
    if whole < len(keys):
        hours_run = f"{whole} of its {len(keys)} hours have run"
        return "missing", hours_run if stage == "real-time" else "some of its tables are gone"
    if any((table, str(day)) not in stored for table in optional):
        return "missing", "its advisory runs have not been made"
    if stage == "publish" and not (store.home.extracts / str(day) / MANIFEST).exists():
        has_rows = any((found := store.provenance(*place)) and found.rows for place in stored)
        return ("missing", "its files have not been written") if has_rows else None
    return None
