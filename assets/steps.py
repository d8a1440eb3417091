"""Building what is missing or stale, validating it, and publishing what passes."""

import hashlib
import logging
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cache
from importlib import resources
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
from filelock import Timeout

from assets import suites
from flexramp import catalog, pruned, trade_calendar
from flexramp.errors import DamagedError, FlexrampError
from flexramp.home import Home
from flexramp.lineage import Lineage, Span
from flexramp.schema import Table
from flexramp.settings import Settings
from flexramp.store import Partition, Provenance, Recipe, Store
from flexramp.tables import TABLES

log = logging.getLogger("flexramp")

Day = tuple[Partition, dict[Table, pa.Table | pd.DataFrame]]
_LOCKS = 64  # For each step. Dates share them, since each takes an open file.
_ROWS_PER_VALIDATION = 2_000_000  # Bounds the memory of a long range.


@dataclass(frozen=True)
class Workspace:
    home: Home
    store: Store
    settings: Settings

    @classmethod
    def of(cls, home: Home) -> "Workspace":
        return cls(home, Store(home), home.settings())

    def frames(self, spans: Iterable[Span]) -> dict[str, pd.DataFrame]:
        """Each span's rows, by table name."""
        store = self.store
        return {span.table.name: store.frame(span.table, *span.among(store.partitions(span.table))) for span in spans}


@dataclass(frozen=True)
class Step:
    """Tables that are built together, a trade date or an hour at a time.

    `inputs` says what a table's partition reads, and `sections` which settings. `build` may also
    yield partitions for other dates than it was asked for, if `history` names them.
    """

    name: str
    tables: tuple[Table, ...]
    inputs: Callable[[Workspace, Table, Any], Iterable[Span]]
    sections: Callable[[Table], tuple[str, ...]]
    build: Callable[[Workspace, list[Any]], Iterator[Day]]
    history: Callable[[Workspace, list[Any]], Iterable[tuple[Table, Partition]]] = lambda workspace, dates: ()
    widen: Callable[[Workspace, list[Any]], list[Any]] = lambda workspace, dates: dates  # What goes with the dates.
    needs: tuple[Table, ...] = ()  # Derived tables whose partition must be there, and fresh.
    sequential: bool = False  # Each partition starts from the one before, so trade dates are published one by one.


@dataclass
class Outcome:
    published: set[tuple[Table, Partition]] = field(default_factory=set)
    failed: dict[tuple[Table, Partition], list[str]] = field(default_factory=dict)

    def failure(self) -> str:
        (table, day), broken = next(iter(self.failed.items()))
        others = f" ({len(self.failed) - 1} more partitions failed too)" if len(self.failed) > 1 else ""
        return (
            f"{table.name} for {day} failed its checks and was not published: expected that {'; '.join(broken)}{others}"
        )


@cache
def code_version() -> str:
    """A digest of the code that computes results, so that an upgrade makes them stale."""
    digest = hashlib.sha256()
    for package in ("assets", "dbt_project", "solvers", "flexramp.tables"):
        for file in sorted(Path(str(resources.files(package))).rglob("*")):
            if file.suffix in {".py", ".sql"}:
                digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def refresh(step: Step, workspace: Workspace, dates: Sequence[Partition]) -> Outcome:
    """Bring a step's tables up to date. A day's tables are published together, or not at all."""
    outcome, dates = Outcome(), step.widen(workspace, list(dates))
    for group in (
        [list(keys) for _, keys in groupby(dates, trade_calendar.trade_date_of)] if step.sequential else [list(dates)]
    ):
        if not outcome.failed:
            with _alone(step, workspace.home, group):
                _refresh(step, workspace, group, outcome)
    return outcome


@contextmanager
def _alone(step: Step, home: Home, dates: Sequence[Partition]) -> Iterator[None]:
    """A second run of a step on a trade date waits for the first, and then finds its work done."""
    with ExitStack() as held:
        # Always in one order, so that two runs cannot each wait for the other.
        for slot in sorted({trade_calendar.trade_date_of(key).toordinal() % _LOCKS for key in dates}):
            lock = home.lock(f"{step.name}-{slot}")
            try:
                held.enter_context(lock.acquire(blocking=False))
            except Timeout:
                log.info("%s: waiting for another run", step.name)
                held.enter_context(lock)
        yield


def _stored(store: Store, table: Table, key: Partition) -> Provenance | None:
    """A damaged partition is as good as missing."""
    try:
        store.verify(table, key)
    except DamagedError:
        log.warning("%s for %s is damaged, so it is built again", table.name, key)
        return None
    return store.provenance(table, key)


def _refresh(step: Step, workspace: Workspace, dates: Sequence[Partition], outcome: Outcome) -> None:
    started = time.perf_counter()
    store, lineage = workspace.store, Lineage(workspace.store, workspace.settings)
    for table in step.needs:
        for day in dict.fromkeys(map(trade_calendar.trade_date_of, dates)):
            if store.provenance(table, day) is None or lineage.is_stale(table, day):
                raise FlexrampError(
                    f"{step.name} for {day} needs {table.name}, which is missing or stale; "
                    "materialise the upstream assets with it"
                )

    def recipes_of(partitions: Iterable[tuple[Table, Partition]]) -> dict[tuple[Table, Partition], Recipe]:
        return {
            (table, key): lineage.recipe(step.inputs(workspace, table, key), step.sections(table), code_version())
            for table, key in partitions
        }

    def outdated(recipes: dict[tuple[Table, Partition], Recipe]) -> dict[tuple[Table, Partition], Recipe]:
        stored = {place: _stored(store, *place) for place in recipes}
        return {place: recipes[place] for place, found in stored.items() if not found or found.recipe != recipes[place]}

    # Recipes are taken before anything is read, so an input that changes meanwhile leaves them stale.
    wanted = recipes_of((table, key) for key in dates for table in step.tables)
    recipes = outdated(wanted)
    due = list(dict.fromkeys(key for _, key in recipes))
    if not due:
        log.info("%s: up to date", step.name)
        return
    if step.sequential:  # What follows a rebuilt partition starts from its new state.
        due = list(dates[dates.index(due[0]) :])
        recipes = {place: recipe for place, recipe in wanted.items() if place[1] in due}
    pruned.refuse_thinned(workspace.home, step.name, recipes)
    log.info("%s: building %s", step.name, trade_calendar.describe(sorted(set(map(trade_calendar.trade_date_of, due)))))
    recipes |= outdated(recipes_of(step.history(workspace, due)))

    pending: dict[tuple[Table, Partition], pa.Table] = {}
    try:
        for key, tables in step.build(workspace, due):
            pending |= {(table, key): table.conform(rows) for table, rows in tables.items() if (table, key) in recipes}
            if sum(map(len, pending.values())) >= _ROWS_PER_VALIDATION:
                _publish(step, store, pending, recipes, outcome)
                pending = {}
                log.info("%s: done to %s", step.name, key)
        _publish(step, store, pending, recipes, outcome)
    finally:
        catalog.refresh(workspace.home)
    log.info("%s: %.1f s", step.name, time.perf_counter() - started)


def _publish(
    step: Step,
    store: Store,
    pending: dict[tuple[Table, Partition], pa.Table],
    recipes: dict[tuple[Table, Partition], Recipe],
    outcome: Outcome,
) -> None:
    pruned.refuse_thinned(store.home, step.name, recipes)  # Again, in case a prune came while it was building.

    @cache
    def failed() -> set[str]:
        for table in dict.fromkeys(table for table, _ in pending):
            outcome.failed |= suites.failures(table, {at: rows for at, rows in pending.items() if at[0] is table})
        return {str(key) for _, key in outcome.failed}

    written = {str(key) for _, key in outcome.published}
    for key, group in groupby(pending, lambda place: place[1]):
        places = list(group)
        with store.batch() as batch:
            for place in places:
                # State that this run itself made has a digest only now that it is written.
                for span in (span for span in recipes[place].get("carried", []) if span[1] in written):
                    span[3] = store.digest(TABLES[span[0]], [span[1]])
                batch.write(*place, pending[place], recipes[place])
            # The suites run only now, while other threads write the files under their temporary names.
            if str(key) in failed() or (step.sequential and any(earlier < str(key) for earlier in failed())):
                batch.discarded = True
                continue
        outcome.published.update(places)
        written.add(str(key))
