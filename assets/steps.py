"""Building what is missing or stale, validating it, and publishing what passes."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
from filelock import Timeout

from assets import data_docs, expectations, suites
from flexramp import stages
from flexramp.settings import Settings
from flexramp.stages.seams import is_fresh_seam
from flexramp.storage import catalog, pruned
from flexramp.storage.base import Partition, Provenance, Readable, Recipe, Writable
from flexramp.storage.code import code_version
from flexramp.storage.declared import DeclaredStore
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage, is_same
from flexramp.storage.spans import Span
from flexramp.storage.step_locks import slot_of
from flexramp.storage.store import Store
from flexramp.tables.schema import Table
from flexramp.vocabulary import progress, trade_calendar
from flexramp.vocabulary.errors import DamagedError, FlexrampError

__all__ = ["Built", "Outcome", "Place", "Step", "View", "Workspace", "code_version", "log", "refresh", "rehearse"]

log = logging.getLogger("flexramp")

Built = tuple[Partition, Mapping[Table, pa.Table | pd.DataFrame]]
Place = tuple[Table, Partition]
_ROWS_PER_VALIDATION = 2_000_000  # Bounds the memory of a long range.


@dataclass(frozen=True)
class View:
    """What a step builds from. Reading a table or a setting that it does not declare raises UndeclaredError."""

    home: Home
    store: Readable
    settings: Settings
    # For `flexramp.run`: the home is only a scratch folder, and neither dbt nor Great Expectations is started.
    # The SQL that dbt has compiled and the declared expectations are evaluated directly.
    in_memory: bool = False

    def frames(self, spans: Iterable[Span]) -> dict[str, pd.DataFrame]:
        """The rows of the spans, by table name."""
        spans = list(spans)
        chosen = DeclaredStore(self.store, spans)
        tables = dict.fromkeys(span.table for span in spans)
        return {table.name: chosen.frame(table, *chosen.partitions(table)) for table in tables}


@dataclass(frozen=True)
class Workspace(View):
    """All of a store and its settings."""

    store: Writable
    # Dates share locks, so the chunks of a long backfill would wait for each other. Each has a set of its own.
    lock_set: str = ""

    @classmethod
    def of(cls, home: Home) -> "Workspace":
        return cls(home, Store(home), home.settings())

    def lineage(self) -> Lineage:
        return Lineage(self.store, self.settings)


@dataclass(frozen=True)
class Step:
    """Tables that are built together, a trade date or an hour at a time.

    `inputs` says which rows a table's partition reads, and `sections` which settings: whole sections, or single ones
    as section.key. `build` is given those alone. It may also yield partitions for other dates than it was asked
    for, if `history` names them.
    """

    name: str
    tables: tuple[Table, ...]
    inputs: Callable[[Workspace, Table, Any], Iterable[Span]]
    sections: Callable[[Table], tuple[str, ...]]
    build: Callable[[View, list[Any]], Iterator[Built]]
    history: Callable[[Workspace, list[Any]], Iterable[Place]] = lambda workspace, dates: ()
    widen: Callable[[Workspace, list[Any]], list[Any]] = lambda workspace, dates: dates  # What goes with the dates.
    needs: tuple[Table, ...] = ()  # Derived tables whose partition must be there, and fresh.
    sequential: bool = False  # Each partition starts from the one before, so trade dates are published one by one.
    ready: Callable[[Workspace, list[Any]], None] = lambda workspace, dates: None  # Raises if it cannot be built yet.
    then: tuple["Step", ...] = ()  # These always follow it, with inputs of their own.
    # The dates whose own partitions may stand, but for which `history` is no longer all there.
    lacking_history: Callable[[Workspace, list[Any]], Iterable[Partition]] = lambda workspace, dates: ()
    alike: bool = False  # All its tables have the same inputs and settings, which then need working out only once.
    module: str = ""  # Where its code version starts from. By default, where `build` is written.

    def __post_init__(self) -> None:
        object.__setattr__(self, "module", self.module or self.build.__module__)

    def version(self, table: Table) -> str:
        return code_version(self.module, table.name)

    def view(self, workspace: Workspace, spans: Iterable[Span]) -> View:
        settings = workspace.settings.only({name for table in self.tables for name in self.sections(table)})
        return View(workspace.home, DeclaredStore(workspace.store, spans, self.tables), settings, workspace.in_memory)


@dataclass
class Outcome:
    published: set[Place] = field(default_factory=set)
    failed: dict[Place, list[str]] = field(default_factory=dict)  # The expectations that each breaks.
    examples: dict[Place, pd.DataFrame] = field(default_factory=dict)  # Its first offending rows.
    pages: dict[Place, Path] = field(default_factory=dict)  # Its page in the home's Data Docs.

    def add(self, other: "Outcome") -> None:
        self.published |= other.published
        self.failed |= other.failed
        self.examples |= other.examples
        self.pages |= other.pages

    def note_failure(self, workspace: Workspace, place: Place, rows: pa.Table, broken: list[str]) -> None:
        table, key = place
        self.failed[place] = broken
        self.examples[place] = expectations.examples(table, rows)
        if not workspace.in_memory and (page := data_docs.record(workspace.home, table, key, rows)):
            self.pages[place] = page

    def failure(self) -> str:
        place, broken = next(iter(self.failed.items()))
        table, day = place
        words = f"{table.name} for {day} failed its checks and was not published: expected that {'; '.join(broken)}"
        if len(self.failed) > 1:
            words += f" ({len(self.failed) - 1} more partitions failed too)"
        if place in self.examples and len(self.examples[place]):
            first = self.examples[place].iloc[0].drop(expectations.BROKEN).dropna()
            words += f". The first such row has {', '.join(f'{name} {value}' for name, value in first.items())}"
        if place in self.pages:
            words += f". The rows are in {self.pages[place].as_uri()}"
        return words


def refresh(step: Step, workspace: Workspace, dates: Sequence[Partition]) -> Outcome:
    """Bring a step's tables up to date. A day's tables are published together, or not at all."""
    outcome, dates = Outcome(), step.widen(workspace, list(dates))
    groups = [list(keys) for _, keys in groupby(dates, trade_calendar.trade_date_of)] if step.sequential else [dates]
    with progress.counting(step.name, len(dates), "hours" if step.tables[0].hourly else "days") as counter:
        for group in groups:
            if not outcome.failed:
                with _alone(step, workspace, group):
                    _refresh(step, workspace, group, outcome, counter)
            for follower in () if outcome.failed else step.then:
                outcome.add(refresh(follower, workspace, group))
    return outcome


def rehearse(step: Step, workspace: Workspace, dates: Sequence[Partition]) -> None:
    """Build the partitions and keep nothing, which runs the step's dbt tests."""
    read = {key: [span for table in step.tables for span in step.inputs(workspace, table, key)] for key in dates}
    for keys in _between_changes(workspace.lineage(), read):
        for _ in step.build(step.view(workspace, (span for key in keys for span in read[key])), keys):
            pass


@contextmanager
def _alone(step: Step, workspace: Workspace, dates: Sequence[Partition]) -> Iterator[None]:
    """A second run of a step on a trade date waits for the first, and then finds its work done."""
    slots = {slot_of(trade_calendar.trade_date_of(key)) for key in dates if not workspace.in_memory}
    with ExitStack() as held:
        for slot in sorted(slots):  # Always in one order, so that two runs cannot each wait for the other.
            lock = workspace.home.lock(f"{step.name}{workspace.lock_set}-{slot}")
            try:
                held.enter_context(lock.acquire(blocking=False))
            except Timeout:
                progress.log.info("%s: waiting for another run", step.name)
                held.enter_context(lock)
        yield


def _stored(store: Writable, table: Table, key: Partition) -> Provenance | None:
    """A damaged partition is as good as missing."""
    try:
        store.verify(table, key)
    except DamagedError:
        log.warning("%s for %s is damaged, so it is built again", table.name, key)
        return None
    return store.provenance(table, key)


def _require_upstream(step: Step, workspace: Workspace, lineage: Lineage, dates: Sequence[Partition]) -> None:
    for table in step.needs:
        for day in dict.fromkeys(map(trade_calendar.trade_date_of, dates)):
            if workspace.store.provenance(table, day) is None or lineage.is_stale(table, day):
                raise FlexrampError(
                    f"{step.name} for {day} needs {table.name}, which is missing or stale; materialise the upstream "
                    f"assets with it, or first run `flexramp run {stages.stage_of(table)} --date {day}`"
                )


def _refresh(
    step: Step, workspace: Workspace, dates: Sequence[Partition], outcome: Outcome, counter: progress.Counter
) -> None:
    started, store, lineage = time.perf_counter(), workspace.store, workspace.lineage()
    _require_upstream(step, workspace, lineage, dates)
    inputs: dict[Place, list[Span]] = {}

    def recipes_of(places: Iterable[Place]) -> dict[Place, Recipe]:
        recipes: dict[Place, Recipe] = {}
        for table, key in places:
            if step.alike and (twin := (step.tables[0], key)) in recipes:
                inputs[table, key], recipes[table, key] = inputs[twin], recipes[twin] | {"code": step.version(table)}
            else:
                spans = inputs[table, key] = list(step.inputs(workspace, table, key))
                recipes[table, key] = lineage.recipe(spans, step.sections(table), step.version(table), step.module)
        return recipes

    def outdated(recipes: dict[Place, Recipe]) -> dict[Place, Recipe]:
        return {
            place: recipe
            for place, recipe in recipes.items()
            if not (found := _stored(store, *place))
            or not (is_same(found.recipe, recipe) or is_fresh_seam(lineage, *place, found.recipe))
        }

    # Recipes are taken before anything is read, so an input that changes meanwhile leaves them stale.
    wanted = recipes_of((table, key) for key in dates for table in step.tables)
    recipes = outdated(wanted)
    unfinished = {*(key for _, key in recipes), *step.lacking_history(workspace, list(dates))}
    due = [key for key in dates if key in unfinished]
    if not due:
        progress.log.info("%s: up to date", step.name)
        counter.extend(-len(dates))
        return
    if step.sequential:  # What follows a rebuilt partition starts from its new state.
        due = list(dates[dates.index(due[0]) :])
        recipes = {place: recipe for place, recipe in wanted.items() if place[1] in due}
    counter.extend(len(due) - len(dates))
    read = {key: dict.fromkeys(span for table in step.tables for span in inputs[table, key]) for key in due}
    pruned.refuse_thinned(store, step.name, read)
    step.ready(workspace, due)
    progress.log.info(
        "%s: building %s", step.name, trade_calendar.describe(sorted(set(map(trade_calendar.trade_date_of, due))))
    )
    recipes |= outdated(recipes_of(step.history(workspace, due)))

    def publish(pending: dict[Place, pa.Table]) -> None:
        pruned.refuse_thinned(store, step.name, read)  # Again, in case a prune came while it was building.
        _publish(step, workspace, pending, recipes, inputs, outcome)

    def build(keys: list[Partition]) -> None:
        pending: dict[Place, pa.Table] = {}
        view = step.view(workspace, (span for key in keys for span in read[key]))
        for key, tables in step.build(view, keys):
            if key in keys:  # Not a day of history.
                counter.advance()
            pending |= {(table, key): table.conform(rows) for table, rows in tables.items() if (table, key) in recipes}
            if sum(map(len, pending.values())) >= _ROWS_PER_VALIDATION:
                publish(pending)
                if step.sequential and outcome.failed:  # Nothing that follows a failure could be published.
                    return
                pending = {}
                progress.log.info("%s: done to %s", step.name, key)
        publish(pending)

    try:
        for keys in _between_changes(lineage, read):
            if not (step.sequential and outcome.failed):
                build(keys)
    finally:
        if not workspace.in_memory:
            catalog.refresh(workspace.home)
    progress.log.info("%s: %.1f s", step.name, time.perf_counter() - started)


def _between_changes(lineage: Lineage, read: Mapping[Partition, Iterable[Span]]) -> list[list[Partition]]:
    """The partitions in stretches within which no standing table changes. A build then sees one version of each thing."""
    stretches: list[list[Partition]] = []
    seen: dict[Table, str] = {}
    for key, spans in read.items():
        versions = lineage.versions(spans)
        if not stretches or any(seen.get(table, digest) != digest for table, digest in versions.items()):
            stretches.append([])
            seen = {}
        stretches[-1].append(key)
        seen |= versions
    return stretches


def _publish(
    step: Step,
    workspace: Workspace,
    pending: dict[Place, pa.Table],
    recipes: dict[Place, Recipe],
    inputs: dict[Place, list[Span]],
    outcome: Outcome,
) -> None:
    store, failures = workspace.store, expectations.failures if workspace.in_memory else suites.failures

    @cache
    def failed() -> set[str]:
        for table in dict.fromkeys(table for table, _ in pending):
            for place, broken in failures(table, {at: rows for at, rows in pending.items() if at[0] is table}).items():
                outcome.note_failure(workspace, place, pending[place], broken)
        return {str(key) for _, key in outcome.failed}

    def with_new_state(place: Place) -> Recipe:
        """State that this run itself made has a digest only now that it is written."""
        carried = [span for span in inputs[place] if span.carried]
        if not any(span.table in step.tables and str(span.first) in written for span in carried):
            return recipes[place]
        return recipes[place] | {"carried": [span.as_entry(store.digest(span.table, [span.first])) for span in carried]}

    written = {str(key) for _, key in outcome.published}
    for key, group in groupby(pending, lambda place: place[1]):
        places = list(group)
        with store.batch() as batch:
            for place in places:
                batch.write(*place, pending[place], with_new_state(place))
            # The suites run only now, while other threads write the files under their temporary names.
            if str(key) in failed() or (step.sequential and any(earlier < str(key) for earlier in failed())):
                batch.discarded = True
                continue
        outcome.published.update(places)
        written.add(str(key))
