"""`flexramp run` and `home.run`: a stage over a range, in order or in chunks, and then the report on its seams."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from functools import partial
from itertools import zip_longest
from typing import Protocol

from flexramp.stages import SEAM_REPORTS, plan, seams
from flexramp.stages.chunks import MARKET_OF_JOB, Chunk, Division, divide
from flexramp.stages.plan import JobRun
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.seams import SEAMS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import counted
from orchestration import runner
from orchestration.chunks.processes import processes
from orchestration.instance import on_cluster

log = logging.getLogger("flexramp")


class Workers(Protocol):
    """This machine's processes, or a cluster's."""

    def side_by_side(self, chunks: Sequence[Chunk]) -> dict[Chunk, str]:
        """Returns why those that failed did."""

    def alone(self, run: JobRun) -> None: ...


def backfill(home: Home, job: str, first: date, last: date, division: Division) -> str:
    """As `runner.run_job`, which does the work unless there are several chunks."""
    if division.chunks == 1:
        stage = runner.run_job(home, job, first, last)
        _report_on_seams(home, first, last, partial(runner.execute, home))
        return stage
    stage = plan.stage_named(job)
    plan.check_range(first, last)
    home.settings()  # A bad setting should fail once, and before the slow imports.
    with _workers(home) as workers:
        for run in plan.plan(Store(home), stage, first, last):
            _in_chunks(home, run, division, workers)
        _report_on_seams(home, first, last, workers.alone)
    return stage


@contextmanager
def _workers(home: Home) -> Iterator[Workers]:
    if on_cluster(home.dagster):
        from orchestration.cluster.chunks import ClusterWorkers

        yield ClusterWorkers(home)
    else:
        with processes(home) as local:
            yield local


def _in_chunks(home: Home, run: JobRun, division: Division, workers: Workers) -> None:
    """Every chunk of a job ends before the next job begins."""
    chunks = divide(run, division)
    log.info("%s", _announcement(run, chunks, division))
    # A long chunk of hours is several runs, of which only the first has a warm-up.
    in_parts = [
        [Chunk(chunk.number, part, chunk.warm_up_days if part.first == chunk.run.first else 0) for part in parts]
        for chunk, parts in ((chunk, runner.parts_of(chunk.run)) for chunk in chunks)
    ]
    for together in zip_longest(*in_parts):
        if failures := workers.side_by_side([part for part in together if part]):
            earliest, more = min(failures), len(failures) - 1
            others = f" ({more} more of the {len(chunks)} chunks failed too)" if more else ""
            raise FlexrampError(f"{earliest}: {failures[earliest]}{others}")
    if overtaken := _first_overtaken(home, run, chunks):
        log.info("%s followed a day that has now changed, so the days from there run in order", overtaken)
        for part in runner.parts_of(JobRun(run.job, overtaken, run.last)):
            workers.alone(part)


def _announcement(run: JobRun, chunks: list[Chunk], division: Division) -> str:
    words = f"{run.job.replace('_', '-')}: {counted(len(chunks), 'chunk')}"
    if len(chunks) > 1:
        words += f", from {', '.join(str(chunk.run.first) for chunk in chunks)}"
    if len(chunks) < division.chunks:
        days = counted(len(trade_calendar.days(run.first, run.last)), "day")
        words += f"; {'a month is settled whole' if run.job == 'settle' else f'there is no work for more in {days}'}"
    return words


def _first_overtaken(home: Home, run: JobRun, chunks: list[Chunk]) -> date | None:
    """A chunk keeps a first day that had been cleared in order. The chunk before may since have changed its start."""
    if (market := MARKET_OF_JOB.get(run.job)) is None:
        return None
    store = Store(home)
    lineage = Lineage(store, home.settings())
    starts = {
        *(chunk.run.first for chunk in chunks[1:]),
        *market.seams(store, trade_calendar.days(run.first, run.last)),
    }
    return next(
        (day for day in sorted(starts) if lineage.is_stale(market.commitments, market.partitions(day)[0])), None
    )


def _report_on_seams(home: Home, first: date, last: date, execute: Callable[[JobRun], None]) -> None:
    """It costs nothing in a home that has none."""
    store, days = Store(home), trade_calendar.days(first, last)
    unused = [
        (market, day)
        for market in seams.MARKETS
        for day in market.warmed_up(store, days)
        if market.has_begun(store, day) and not market.is_seam(store, day)
    ]
    for market, day in unused:
        log.info("%s for %s is no longer a seam: it was cleared again, from the stored day before", market.stage, day)
    seams.forget_warm_ups(store, unused)
    lineage = Lineage(store, home.settings())
    if due := [day for day in seams.seam_dates(store) if not store.holds(SEAMS, day) or lineage.is_stale(SEAMS, day)]:
        execute(JobRun(SEAM_REPORTS.name, due[0], due[-1]))
