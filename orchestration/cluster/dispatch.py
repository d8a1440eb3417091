"""Sending a job's range to the workers, and following it to its end."""

import logging
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import dagster as dg
from dagster._core.code_pointer import ModuleCodePointer
from dagster._core.origin import JobPythonOrigin, RepositoryPythonOrigin
from dagster_postgres.utils import DagsterPostgresException
from kombu.exceptions import OperationalError as BrokerError
from sqlalchemy.exc import OperationalError as DatabaseError

from flexramp.stages import JOBS, with_included
from flexramp.stages.chunks import Chunk
from flexramp.storage.home import Home
from flexramp.vocabulary import progress, trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from orchestration import jobs
from orchestration.cluster import presence, servers
from orchestration.cluster.launcher import PROGRESS, launcher_of

log = logging.getLogger("flexramp")
GRACE_SECONDS = 30.0  # For a worker or a server to start again.
_POLL_SECONDS = 1.0
_OUTAGES = (BrokerError, DatabaseError, DagsterPostgresException)
_CODE = RepositoryPythonOrigin("python", ModuleCodePointer("orchestration.definitions", "defs", None))


class Part(NamedTuple):
    """A job, with its first and last partitions."""

    job: str
    first: str
    last: str

    def __str__(self) -> str:
        return f"{self.job.replace('_', '-')} {' to '.join(dict.fromkeys((self.first[:10], self.last[:10])))}"


def plan(job: str, first: str, last: str) -> list[list[Part]]:
    """Rounds of runs. Those of a round are independent, and a round starts when the one before has succeeded.

    The markets start from the day before, a month is settled together and a back-test scores its whole range,
    so each of those is one run.
    """

    def daily(name: str) -> list[Part]:
        days = trade_calendar.days(date.fromisoformat(first), date.fromisoformat(last))
        return [Part(name, str(day), str(day)) for day in days]

    if JOBS[job].by_date:
        return [daily(job)]
    ahead = [daily(name) for name in with_included(job) if JOBS[name].by_date and first != last]
    return [*ahead, [Part(job, first, last)]]


@dataclass
class _Sent:
    part: Part
    label: str
    cursor: str | None = None  # How far its events have been shown.


def execute(home: Home, instance: dg.DagsterInstance, job: str, first: str, last: str) -> None:
    for parts in plan(job, first, last):
        if failures := side_by_side(home, instance, parts):
            earliest, more = min(failures), len(failures) - 1
            others = f" ({more} more of the {len(parts)} dates failed too)" if more else ""
            raise FlexrampError(f"{earliest}: {failures[earliest]}{others}")


def side_by_side(
    home: Home, instance: dg.DagsterInstance, parts: list[Part], chunks: Mapping[Part, Chunk] | None = None
) -> dict[Part, str]:
    """Runs of one job, which may be a backfill's `chunks`. Returns why those that failed did."""
    _await_cluster(home)
    sent: dict[str, _Sent] = {}
    try:
        _send(instance, parts, sent, chunks)
        return _follow(home, instance, sent)
    except BaseException as error:  # Ctrl-C too: nothing should run later that nobody waits for.
        with suppress(*_OUTAGES):
            for run_id in reversed(sent):
                launcher_of(instance).terminate(run_id)
        if isinstance(error, _OUTAGES):
            servers.check()
            raise FlexrampError("the connection to Redis or PostgreSQL broke; run the command again") from error
        raise


def _send(
    instance: dg.DagsterInstance, parts: list[Part], sent: dict[str, _Sent], chunks: Mapping[Part, Chunk] | None = None
) -> None:
    name = parts[0][0]
    definition = jobs.definitions(name).resolve_job_def(name)
    for part in parts:
        (_, first, last), chunk = part, (chunks or {}).get(part)
        run = instance.create_run_for_job(
            definition,
            run_config=jobs.QUIET,
            tags=jobs.range_tags(first, last) | (chunk.tags if chunk else {}),
            job_code_origin=JobPythonOrigin(name, _CODE),
        )
        sent[run.run_id] = _Sent(part, str(chunk or part))
        instance.launch_run(run.run_id, None)  # type: ignore[arg-type]


def _follow(home: Home, instance: dg.DagsterInstance, sent: dict[str, _Sent]) -> dict[Part, str]:
    """Takes each run from `sent` as it ends, and returns why those that failed did."""
    failures, total = {}, len(sent)
    with progress.counting("On the cluster", total, "runs") as counter:
        while sent:
            time.sleep(_POLL_SECONDS)
            _await_cluster(home)
            runs = instance.get_runs(dg.RunsFilter(run_ids=list(sent)), ascending=True)
            if len(runs) < len(sent):
                raise FlexrampError("a run was deleted before it ended; run the command again")
            for run in runs:
                if run.status != dg.DagsterRunStatus.STARTING:
                    _show_progress(instance, run.run_id, sent[run.run_id])
                if run.is_finished:
                    ended, outcome = sent.pop(run.run_id), "done" if run.is_success else "failed"
                    log.info("%s: %s (%d of %d)", ended.label, outcome, total - len(sent), total)
                    counter.advance()
                    if not run.is_success:
                        failures[ended.part] = _cause(instance, run)
    return failures


def _show_progress(instance: dg.DagsterInstance, run_id: str, sent: _Sent) -> None:
    found = instance.get_records_for_run(run_id, sent.cursor, dg.DagsterEventType.ENGINE_EVENT)
    sent.cursor = found.cursor
    for event in (record.event_log_entry.get_dagster_event() for record in found.records):
        if PROGRESS in event.engine_event_data.metadata:
            log.info("%s: %s", sent.label, event.message)


def _cause(instance: dg.DagsterInstance, run: dg.DagsterRun) -> str:
    for entry in instance.all_logs(run.run_id, dg.DagsterEventType.RUN_FAILURE):
        event = entry.get_dagster_event()
        if step := getattr(event.event_specific_data, "first_step_failure_event", None):
            return jobs.step_failure(step, run.run_id)
        return f"{(event.message or 'it failed').rstrip('.')} (`flexramp ui` shows run {run.run_id[:8]})"
    return "the run was cancelled"


def _await_cluster(home: Home) -> None:
    deadline = None
    while True:
        try:
            servers.check()
            if presence.live_workers(home):
                return
            raise FlexrampError(presence.no_worker(home))
        except FlexrampError as error:
            if deadline is None:
                log.info("Waiting up to %.0f s: %s", GRACE_SECONDS, error)
                deadline = time.monotonic() + GRACE_SECONDS
            if time.monotonic() >= deadline:
                raise
        time.sleep(_POLL_SECONDS)
