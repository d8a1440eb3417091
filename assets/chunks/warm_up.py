"""Clearing the days before a chunk aside, and starting the chunk's first day from the state that they leave.

A warm-up begins with no state, whatever is stored, and only its final state is kept. So no chunk reads or replaces
the results of the same market in another, and it cannot matter which finishes first.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from assets import expectations
from assets.steps import Built, Outcome, Step, View, Workspace, log, refresh
from flexramp.stages.seams import OrderedMarket
from flexramp.storage.base import Partition, Provenance, Readable, digest_of
from flexramp.storage.declared import DeclaredStore
from flexramp.storage.lineage import is_same, spans_of
from flexramp.storage.memory import MemoryStore
from flexramp.storage.spans import Span
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import DamagedError, FlexrampError


@dataclass(frozen=True)
class WarmUp:
    """For one market. `stands_for` maps each table that it carries over midnight to the warm-up's table of those rows.

    Any other table that it carries is left empty: the solver's last basis, say, which only saves time.
    """

    market: OrderedMarket
    step: Step
    stands_for: Mapping[Table, Table]
    module: str  # Where the warm-up's code version starts from.

    def refresh_chunk(self, workspace: Workspace, keys: Sequence[Partition], days: int) -> Outcome:
        """As `refresh`, except that the first day starts from a warm-up of so many days if it has to be cleared."""
        seam, outcome = trade_calendar.trade_date_of(keys[0]), Outcome()
        hours = len(self.market.partitions(seam))
        if self._was_cleared_in_order(workspace, keys[0]):
            # The chunk before may be changing the state that it started from. The backfill sees to that afterwards.
            stages = [*((follower, keys[:1]) for follower in self.step.then), (self.step, keys[1:])]
        else:
            stages = [
                (self._warm_up_step(days), [seam]),
                (self._seam_step(seam), keys[:hours]),
                (self.step, keys[hours:]),
            ]
        for step, partitions in stages:
            if partitions and not outcome.failed:
                outcome.add(refresh(step, workspace, partitions))
        return outcome

    def _was_cleared_in_order(self, workspace: Workspace, key: Partition) -> bool:
        """Whether it started from a stored day, and its own inputs are as they were. A seam would only make it worse."""
        step, store, lineage = self.step, workspace.store, workspace.lineage()
        for table in step.tables:
            try:
                store.verify(table, key)
            except DamagedError:
                return False
            if not (stored := store.provenance(table, key)):
                return False
            had_state = any(span.carried and digest != digest_of({}) for span, digest in spans_of(stored.recipe))
            own = self._own_spans(workspace, key)
            wanted = lineage.recipe(own, step.sections(table), step.version(table), step.module)
            if not (had_state and is_same(stored.recipe | {"carried": []}, wanted)):
                return False
        return True

    def _own_spans(self, view: Any, key: Partition) -> list[Span]:
        """All that a partition reads, but for the state that it starts from."""
        return [span for span in self.step.inputs(view, self.step.tables[0], key) if not span.carried]

    def _carried(self, view: Any, key: Partition) -> list[Span]:
        return [span for span in self.step.inputs(view, self.step.tables[0], key) if span.carried]

    def _warm_up_step(self, days: int) -> Step:
        def inputs(workspace: Workspace, table: Table, seam: date) -> list[Span]:
            """Like a stored day before, they count as they stand: only a change in their rows matters."""
            keys = (key for day in days_before(seam, days) for key in self.market.partitions(day))
            spans = dict.fromkeys(span for key in keys for span in self._own_spans(workspace, key))
            return [replace(span, carried=True) for span in spans]

        return Step(
            f"{self.market.stage.replace('-', '_')}_warm_up",
            self.market.warm_up_tables,
            inputs=inputs,
            sections=lambda table: self.step.sections(self.market.commitments),
            build=partial(self._build, days=days),
            alike=True,
            module=self.module,
        )

    def _build(self, view: View, seams: list[date], days: int) -> Iterator[Built]:
        for seam in seams:
            state, last = MemoryStore(), dict[Table, pa.Table]()
            for day in days_before(seam, days):
                log.info("Warming up for %s on %s, whose results are not kept", seam, day)
                try:
                    last = self._clear(view, day, state)
                except FlexrampError as error:
                    raise FlexrampError(f"the warm-up day {day} cannot be cleared: {error}") from error
            kept = {own: last[carried] for carried, own in self.stands_for.items()}
            ending = last_interval(last[self.market.commitments], self.market.market_run)
            kept[self.market.warm_ups] = ending.append_column("warm_up_days", pa.repeat(days, len(ending)))
            yield seam, {table: _dated(rows, seam) for table, rows in kept.items()}

    def _clear(self, view: View, day: date, state: MemoryStore) -> dict[Table, pa.Table]:
        """The rows of the day's last partition. What the next day needs of them goes into `state`."""
        keys = self.market.partitions(day)
        carried = {span.table for span in self._carried(view, keys[0])}
        spans = (span for key in keys for span in (*self._own_spans(view, key), *self._carried(view, key)))
        store = DeclaredStore(_WithState(view.store, state, carried), spans)
        for key, built in self.step.build(replace(view, store=store), keys):
            tables = {table: table.conform(rows) for table, rows in built.items()}
            _require_audited(tables, key)
        with state.batch() as batch:
            for table in carried:
                batch.write(table, keys[-1], tables[table])
        return tables

    def _seam_step(self, seam: date) -> Step:
        first = self.market.partitions(seam)[0]

        def inputs(workspace: Workspace, table: Table, key: Partition) -> list[Span]:
            if key != first:
                return list(self.step.inputs(workspace, table, key))
            return [*self._own_spans(workspace, key), *(Span(own, seam) for own in self.market.warm_up_tables)]

        def build(view: View, keys: list[Partition]) -> Iterator[Built]:
            if keys[0] == first:
                state, carried = MemoryStore(), self._carried(view, first)
                with state.batch() as batch:
                    for span in (span for span in carried if span.table in self.stands_for):
                        batch.write(span.table, span.first, view.store.read(self.stands_for[span.table], seam))
                view = replace(view, store=_WithState(view.store, state, {span.table for span in carried}))
            return self.step.build(view, keys)

        return replace(self.step, inputs=inputs, build=build, needs=(*self.step.needs, *self.market.warm_up_tables))


def days_before(seam: date, days: int) -> list[date]:
    return trade_calendar.days(seam - timedelta(days), seam - timedelta(1))


def last_interval(commitments: pa.Table, market_run: str) -> pa.Table:
    rows = commitments.filter(pc.equal(commitments["market_run"], market_run))
    return rows.filter(pc.equal(rows["interval_start"], pc.max(rows["interval_start"])))


def _dated(rows: pa.Table, day: date) -> pa.Table:
    return rows.set_column(rows.column_names.index("trade_date"), "trade_date", pa.repeat(day, len(rows)))


def _require_audited(tables: Mapping[Table, pa.Table], key: Partition) -> None:
    """A stored day must pass the audit, and so must one that a stored day starts from."""
    for table in (table for table in tables if table.mart == "market_audit"):
        if broken := expectations.failures(table, {key: tables[table]}).get(key):
            raise FlexrampError(f"expected that {'; '.join(broken)}")


class _WithState(Readable):
    """A store whose `carried` tables are those of another."""

    def __init__(self, store: Readable, state: Readable, carried: Collection[Table]) -> None:
        self._holder: Callable[[Table], Readable] = lambda table: state if table in carried else store

    def partitions(self, table: Table) -> list[str]:
        return self._holder(table).partitions(table)

    def between(self, table: Table, first: str, last: str) -> list[str]:
        return self._holder(table).between(table, first, last)

    def read(self, table: Table, *partitions: Partition) -> pa.Table:
        return self._holder(table).read(table, *partitions)

    def provenance(self, table: Table, partition: Partition) -> Provenance | None:
        return self._holder(table).provenance(table, partition)
