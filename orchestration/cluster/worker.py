"""A Celery worker that executes one run at a time, and takes up the runs of workers that died."""

import logging
import os
import signal
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import billiard
import dagster as dg
from celery import bootsteps, signals
from dagster._core.events import EngineEventData

from flexramp.storage.code import code_version
from flexramp.storage.home import Home
from orchestration.cluster import presence
from orchestration.cluster.launcher import CODE_TAG, PROGRESS, WORKER_TAG, launcher_of
from orchestration.event_log import open_instance
from orchestration.instance import plainly_named

log = logging.getLogger("flexramp")
ATTEMPTS = 4  # A run that exhausts memory would otherwise kill workers for ever.
ATTEMPT_TAG = "flexramp/attempt"
NAME_VARIABLE = "FLEXRAMP_WORKER"
_WATCH_SECONDS = 3.0
_INTERRUPT_SECONDS = 1.5
_START_SECONDS = 120.0  # A spawned process imports everything anew.


def serve(home: Home, drain: bool = False) -> None:
    """Until Ctrl-C or SIGTERM, which leave its run to another worker. With `drain`, SIGTERM lets it finish the run."""
    for theirs in [name for name in os.environ if name.startswith("CELERY_")]:  # They are for other applications.
        del os.environ[theirs]
    os.environ |= {"FLEXRAMP_HOME": str(home.path), "DAGSTER_HOME": str(plainly_named(home.dagster))}
    with home.lock("dagster"):
        instance = open_instance(home.dagster)
    launcher, name = launcher_of(instance), f"{socket.gethostname()}-{os.getpid()}"
    # The process that executes runs is spawned on every system, as macOS needs. It inherits only the environment.
    os.environ |= {NAME_VARIABLE: name, "FORKED_BY_MULTIPROCESSING": "1"}
    billiard.set_start_method("spawn", force=True)

    def watch() -> None:
        try:
            launcher.resend_lost_runs()
        except Exception as error:  # A server that is down may come back.
            log.warning("Could not look for lost runs: %s", error)

    class Watch(bootsteps.StartStopStep):  # type: ignore[misc]
        requires = ("celery.worker.components:Timer",)

        def start(self, worker: Any) -> None:
            worker.timer.call_repeatedly(_WATCH_SECONDS, watch)

    @signals.worker_shutting_down.connect(weak=False)
    def stop(sig: str, **_: Any) -> None:
        if not (drain and sig == "SIGTERM"):
            threading.Thread(target=_interrupt_the_run, daemon=True).start()

    app = launcher.celery
    app.conf.update(
        imports=["orchestration.cluster.tasks"],
        worker_proc_alive_timeout=_START_SECONDS,
        task_acks_late=True,  # With it, a busy worker reserves no second run.
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_redirect_stdouts=False,
    )
    app.steps["worker"].add(Watch)
    options = ["--concurrency=1", "--loglevel=WARNING", "--without-gossip", "--without-mingle", "--without-heartbeat"]
    with presence.holding(home, presence.WORKERS, name):
        log.info("Worker %s serves %s (Ctrl-C stops it)", name, home.path)
        try:
            app.worker_main(["--quiet", "worker", f"--hostname={name}", f"--queues={launcher.default_queue}", *options])
        finally:
            presence.forget(home, presence.WORKERS, name)


def _interrupt_the_run() -> None:
    """Celery would wait for it to end. It is repeated, since the process ignores it until the run has begun."""
    while True:
        time.sleep(_INTERRUPT_SECONDS)  # A terminal signals that process too, which should tidy up undisturbed.
        for process in billiard.active_children():
            with suppress(ProcessLookupError):
                os.kill(process.pid, signal.SIGINT)


def take(instance: dg.DagsterInstance, run_id: str, worker: str, resuming: bool, execute: Callable[[], Any]) -> None:
    """Executes a run, unless another worker has it or the request is out of date."""
    home = launcher_of(instance).home
    with presence.holding(home, presence.RUNS, run_id) as ours:
        run = instance.get_run_by_id(run_id)
        if ours and run and run.status == (dg.DagsterRunStatus.STARTED if resuming else dg.DagsterRunStatus.STARTING):
            _attempt(instance, run, worker, execute)
            run = instance.get_run_by_id(run_id)
    if run is None or run.is_finished:
        presence.forget(home, presence.RUNS, run_id)


def _attempt(instance: dg.DagsterInstance, run: dg.DagsterRun, worker: str, execute: Callable[[], Any]) -> None:
    attempt, before = int(run.tags.get(ATTEMPT_TAG, 0)) + 1, run.tags.get(WORKER_TAG)
    if attempt > ATTEMPTS:
        cause = f"its worker died {ATTEMPTS} times, the last being {before}; it may need more memory"
        instance.report_run_failed(run, cause)
    elif run.tags.get(CODE_TAG) != code_version():
        cause = f"worker {worker} has another version of flexramp; install the same one everywhere and restart it"
        instance.report_run_failed(run, cause)
    else:
        instance.add_run_tags(run.run_id, {ATTEMPT_TAG: str(attempt), WORKER_TAG: worker})
        with _relaying_progress(instance, run), _cancellable(instance, run):
            log.info(f"worker {before} was lost; {worker} takes over" if before else f"started on worker {worker}")
            execute()
        if (after := instance.get_run_by_id(run.run_id)) and after.status == dg.DagsterRunStatus.STARTED:
            instance.add_run_tags(run.run_id, {ATTEMPT_TAG: str(attempt - 1)})  # It was stopped, and did not die.


@contextmanager
def _relaying_progress(instance: dg.DagsterInstance, run: dg.DagsterRun) -> Iterator[None]:
    class Relay(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            instance.report_engine_event(record.getMessage(), run, EngineEventData({PROGRESS: True}))

    log.addHandler(relay := Relay())
    try:
        yield
    finally:
        log.removeHandler(relay)


@contextmanager
def _cancellable(instance: dg.DagsterInstance, run: dg.DagsterRun) -> Iterator[None]:
    # Celery turns SIGTERM into an exception, which would fail the run. Dying leaves it to another worker.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    try:
        from dagster._core.execution.run_cancellation_thread import start_run_cancellation_thread
        from dagster._utils.interrupts import capture_interrupts
    except ImportError:  # They are private names.
        log.warning("With this version of Dagster, a cancelled run goes on to its end")
        yield
        return
    with capture_interrupts():
        thread, done = start_run_cancellation_thread(instance, run.run_id)
        try:
            yield
        finally:
            done.set()
            thread.join()
