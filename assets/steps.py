"""Building what is missing or stale, validating it, and publishing what passes."""

import hashlib
import logging
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from importlib import resources
from pathlib import Path

import pandas as pd
import pyarrow as pa

from assets import suites
from flexramp import catalog, trade_calendar
from flexramp.errors import FlexrampError
from flexramp.home import Home
from flexramp.lineage import Lineage, Span
from flexramp.schema import Table
from flexramp.settings import Settings
from flexramp.store import Recipe, Store

log = logging.getLogger("flexramp")

Day = tuple[date, dict[Table, pa.Table | pd.DataFrame]]
_ROWS_PER_VALIDATION = 2_000_000  # Bounds the memory of a long range.


@dataclass(frozen=True)
class Workspace:
    home: Home
    store: Store
    settings: Settings

    @classmethod
    def of(cls, home: Home) -> "Workspace":
        return cls(home, Store(home), home.settings())


@dataclass(frozen=True)
class Step:
    """Tables that are built together, a trade date at a time.

    `inputs` says what a table's partition reads, and `sections` which settings. `build` may also
    yield partitions for other dates than it was asked for, if `history` names them.
    """

    name: str
    tables: tuple[Table, ...]
    inputs: Callable[[Workspace, Table, date], Iterable[Span]]
    sections: Callable[[Table], tuple[str, ...]]
    build: Callable[[Workspace, list[date]], Iterator[Day]]
    history: Callable[[Workspace, list[date]], Iterable[tuple[Table, date]]] = lambda workspace, dates: ()
    needs: tuple[Table, ...] = ()  # Derived tables whose partition must be there, and fresh.
    sequential: bool = False  # Each date starts from the one before, so it is published before the next is built.


@dataclass
class Outcome:
    published: set[tuple[Table, date]] = field(default_factory=set)
    failed: dict[tuple[Table, date], list[str]] = field(default_factory=dict)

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


def refresh(step: Step, workspace: Workspace, dates: list[date]) -> Outcome:
    """Bring a step's tables up to date. A day's tables are published together, or not at all."""
    outcome = Outcome()
    for group in [[day] for day in dates] if step.sequential else [dates]:
        if not outcome.failed:
            _refresh(step, workspace, group, outcome)
    return outcome


def _refresh(step: Step, workspace: Workspace, dates: list[date], outcome: Outcome) -> None:
    started = time.perf_counter()
    store, lineage = workspace.store, Lineage(workspace.store, workspace.settings)
    for table in step.needs:
        for day in dates:
            if store.provenance(table, day) is None or lineage.is_stale(table, day):
                raise FlexrampError(
                    f"{step.name} for {day} needs {table.name}, which is missing or stale; "
                    "materialise the upstream assets with it"
                )

    def outdated(partitions: Iterable[tuple[Table, date]]) -> dict[tuple[Table, date], Recipe]:
        found = {}
        for table, day in partitions:
            recipe = lineage.recipe(step.inputs(workspace, table, day), step.sections(table), code_version())
            stored = store.provenance(table, day)
            if stored is None or stored.recipe != recipe:
                found[table, day] = recipe
        return found

    # Recipes are taken before anything is read, so an input that changes meanwhile leaves them stale.
    recipes = outdated((table, day) for day in dates for table in step.tables)
    due = sorted({day for _, day in recipes})
    if not due:
        log.info("%s: up to date", step.name)
        return
    log.info("%s: building %s", step.name, trade_calendar.describe(due))
    recipes |= outdated(step.history(workspace, due))

    pending: dict[tuple[Table, date], pa.Table] = {}
    try:
        for day, tables in step.build(workspace, due):
            pending |= {(table, day): table.conform(rows) for table, rows in tables.items() if (table, day) in recipes}
            if sum(map(len, pending.values())) >= _ROWS_PER_VALIDATION:
                _publish(store, pending, recipes, outcome)
                pending = {}
                log.info("%s: done to %s", step.name, day)
        _publish(store, pending, recipes, outcome)
    finally:
        catalog.refresh(workspace.home)
    log.info("%s: %.1f s", step.name, time.perf_counter() - started)


def _publish(
    store: Store,
    pending: dict[tuple[Table, date], pa.Table],
    recipes: dict[tuple[Table, date], Recipe],
    outcome: Outcome,
) -> None:
    for table in dict.fromkeys(table for table, _ in pending):
        outcome.failed |= suites.failures(table, {key: rows for key, rows in pending.items() if key[0] is table})
    failed_days = {day for _, day in outcome.failed}
    passed = [(table, day) for table, day in pending if day not in failed_days]
    with store.batch() as batch:
        for table, day in passed:
            batch.write(table, day, pending[table, day], recipes[table, day])
    outcome.published.update(passed)
