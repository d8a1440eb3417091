"""Tables and steps as Dagster assets, with their suites and dbt's tests as blocking checks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache, partial
from graphlib import TopologicalSorter
from typing import Any

import dagster as dg

from assets import events, pipeline, suites
from assets.chunks.steps import refresh_in_chunk
from assets.dbt.project import ModelError
from assets.dbt.specs import tests_of
from assets.events import SUITE, Verdict
from assets.partitions import HOURS, TRADE_DATES, partitions_of
from assets.resources import HomeResource
from assets.specs import table_spec
from assets.steps import Outcome, Step, Workspace, refresh, rehearse
from flexramp.stages import chunks
from flexramp.storage.base import Partition
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError

__all__ = ["PLANNED_TAG", "SUITE", "catch_up", "input_assets", "step_assets", "table_spec", "work_assets"]

PLANNED_TAG = "flexramp/planned"  # On the runs of `flexramp run`, which has run the earlier jobs itself.
Work = Callable[[Workspace, list[Partition]], Outcome]


def step_assets(step: Step, group: str, specs: Iterable[dg.AssetSpec]) -> dg.AssetsDefinition:
    versions = {table.name: each.version(table) for each in (step, *step.then) for table in each.tables}
    specs = [spec.replace_attributes(code_version=versions[spec.key.path[-1]]) for spec in specs]
    return work_assets(step.name, group, specs, lambda workspace, dates: refresh(step, workspace, dates), step)


def input_assets(name: str, specs: list[dg.AssetSpec], group: str = "inputs") -> dg.AssetsDefinition:
    """Something else writes these, as a rule `flexramp ingest`. Materialising one validates it, and records what a date sees."""
    tables = [TABLES[spec.key.path[-1]] for spec in specs]
    return work_assets(name, group, specs, lambda workspace, dates: _validate_stored(workspace, tables, dates))


def work_assets(
    name: str, group: str, specs: list[dg.AssetSpec], work: Work, step: Step | None = None
) -> dg.AssetsDefinition:
    own = {spec.key.path[-1] for spec in specs}
    graph = {
        spec.key.path[-1]: [dep.asset_key.path[-1] for dep in spec.deps if dep.asset_key != spec.key] for spec in specs
    }
    tables = [TABLES[node] for node in TopologicalSorter(graph).static_order() if node in own]
    hourly = any(table.hourly for table in tables)
    partitions = HOURS if hourly else TRADE_DATES
    checks = [(SUITE, table, "Runs before a partition is published") for table in tables]
    checks += [(test, table, "A dbt test, run in every build") for test, table in tests_of(tables).items() if step]
    check_specs = [
        dg.AssetCheckSpec(check, asset=table.name, blocking=True, description=words, partitions_def=partitions)
        for check, table, words in checks
    ]

    @dg.multi_asset(
        name=name,
        specs=[spec.replace_attributes(group_name=group, partitions_def=partitions) for spec in specs],
        check_specs=check_specs,
        backfill_policy=dg.BackfillPolicy.single_run(),
        # The step runs whole however few of its assets are chosen. Without this Dagster refuses some asset backfills.
        can_subset=True,
    )
    def assets(context: dg.AssetExecutionContext, home: HomeResource) -> Iterator[Any]:
        chosen = {key.path[-1] for key in context.selected_asset_keys}
        try:
            run = _Run(
                context,
                Workspace.of(home.open()),
                step,
                list(partitions_of(context, hourly)),
                [table for table in tables if table.name in chosen],
                [spec for spec in check_specs if spec.key in context.selected_asset_check_keys],
            )
            yield from run.materialise(work) if chosen else run.check_alone()
        except (FlexrampError, OSError) as error:
            raise dg.Failure(str(error), allow_retries=False) from error

    return assets


def catch_up(context: dg.AssetExecutionContext, workspace: Workspace, tasks: Iterable[pipeline.Task]) -> Iterator[Any]:
    """Run what `flexramp run` would have run first, so that the UI, a schedule and the command all give one result."""
    done = _done_in(context.run.run_id)
    for step, partitions in () if PLANNED_TAG in context.run.tags else tasks:
        if (key := (step.name, partitions[0], partitions[-1])) not in done:
            outcome = refresh(step, workspace, partitions)
            yield from events.on_the_side(context.instance, workspace, outcome, {*outcome.published, *outcome.failed})
            if outcome.failed:
                raise FlexrampError(outcome.failure())
            done.add(key)


@lru_cache(4)
def _done_in(run_id: str) -> set[tuple[str, Partition, Partition]]:
    """The steps that a run has brought up to date. Its steps share a process."""
    return set()


def _validate_stored(workspace: Workspace, tables: Sequence[Table], keys: Sequence[Partition]) -> Outcome:
    outcome, store = Outcome(), Store(workspace.home)
    for table in tables:
        for key, broken in suites.stored_failures(store, table, keys if table.partitioned else keys[:1]).items():
            outcome.note_failure(workspace, (table, key), store.read(table, key), broken)
            outcome.failed |= {(table, other): broken for other in keys if not table.partitioned}
    return outcome


@dataclass
class _Run:
    """One execution of a multi-asset, for the assets and checks that were chosen."""

    context: dg.AssetExecutionContext
    workspace: Workspace
    step: Step | None
    dates: list[Partition]
    tables: list[Table]
    checks: list[dg.AssetCheckSpec]
    outcome: Outcome = field(default_factory=Outcome)

    def materialise(self, work: Work) -> Iterator[Any]:
        if not self.dates:
            raise FlexrampError("these assets are partitioned; choose a trade date, an hour or a range of them")
        if self.step and PLANNED_TAG not in self.context.run.tags:
            earlier = pipeline.tasks_before(self.workspace, self.step, self.dates)
            yield from catch_up(self.context, self.workspace, earlier)
        elif self.step and (chunk := chunks.read_tags(self.context.run.tags)):
            work = partial(refresh_in_chunk, self.step, *chunk)
        try:
            self.outcome = outcome = work(self.workspace, self.dates)
        except ModelError as error:
            for spec in (spec for spec in self.checks if spec.name == error.node):
                yield from events.check_events(
                    self.context.instance, spec, dict.fromkeys(self.dates, Verdict(False, error.cause))
                )
            raise
        asked = {(table, key) for table in self.tables for key in self.dates}
        yield from events.on_the_side(
            self.context.instance, self.workspace, outcome, {*outcome.published, *outcome.failed} - asked
        )
        judged = {key for _, key in (*outcome.published, *outcome.failed)} if outcome.failed else set(self.dates)
        for table in self.tables:
            yield from self._materialisations(table)
        for spec in self.checks:
            yield from events.check_events(
                self.context.instance, spec, {key: self._verdict(spec, key) for key in self.dates if key in judged}
            )
        if outcome.failed:
            raise FlexrampError(outcome.failure())
        if self.step:
            _done_in(self.context.run.run_id).add((self.step.name, self.dates[0], self.dates[-1]))

    def _materialisations(self, table: Table) -> Iterator[Any]:
        """Dagster skips every later step unless the asset has an output, which a failed run must not give."""
        outcome, places = self.outcome, [(table, key) for key in self.dates]
        if not outcome.failed and len(places) == 1:
            metadata, version = events.described(self.workspace, outcome, places[0])
            yield dg.MaterializeResult(asset_key=table.name, metadata=metadata, data_version=dg.DataVersion(version))
            return
        if not outcome.failed:
            yield events.silent_output(self.context.output_for_asset_key(dg.AssetKey(table.name)))
        kept = [place for place in places if place in outcome.published or not outcome.failed]
        yield from (events.materialisation(self.workspace, outcome, place) for place in kept)

    def _verdict(self, spec: dg.AssetCheckSpec, key: Partition) -> Verdict:
        """A partition is stored only once dbt's tests have passed."""
        table = TABLES[spec.asset_key.path[-1]]
        return events.suite_verdict(self.outcome, (table, key)) if spec.name == SUITE else Verdict(True)

    def check_alone(self) -> Iterator[Any]:
        """The Execute button. It judges what is stored, by default the latest partition, and builds nothing."""
        failed_test = lru_cache(self._failed_test)
        for spec in self.checks:
            table, verdicts = TABLES[spec.asset_key.path[-1]], dict[Partition, Verdict]()
            keys = self.dates or [self._latest(table)]
            stored = [key for key in keys if self.workspace.store.provenance(table, key)]
            if spec.name == SUITE:
                outcome = _validate_stored(self.workspace, [table], stored)
                verdicts = {key: events.suite_verdict(outcome, (table, key)) for key in stored}
            elif stored:
                error = failed_test(tuple(stored))
                if error and error.node not in {each.name for each in self.checks}:
                    raise error
                verdict = Verdict(False, error.cause) if error and error.node == spec.name else Verdict(True)
                verdicts = dict.fromkeys(stored, verdict)
            absent = Verdict(False, f"{table.name} has nothing stored for this partition.", warning=True)
            yield from events.check_events(
                self.context.instance, spec, {key: verdicts.get(key, absent) for key in keys}
            )

    def _failed_test(self, keys: tuple[Partition, ...]) -> ModelError | None:
        try:
            if self.step:
                rehearse(self.step, self.workspace, keys)
        except ModelError as error:
            return error
        return None

    def _latest(self, table: Table) -> Partition:
        today, keys = trade_calendar.today(), self.workspace.store.partitions(table) if table.partitioned else []
        if table.hourly:
            return keys[-1] if keys else trade_calendar.hour_keys(today)[0]
        return date.fromisoformat(keys[-1]) if keys else today
