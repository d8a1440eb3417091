"""Dagster's Celery run launcher, made to notice a dead worker. A cluster home's dagster.yaml names this module."""

from pathlib import Path
from typing import Any

import dagster as dg
from dagster._core.launcher import LaunchRunContext, ResumeRunContext
from dagster._grpc.types import ExecuteRunArgs, ResumeRunArgs
from dagster._serdes import pack_value
from dagster_celery.config import TASK_EXECUTE_JOB_NAME, TASK_RESUME_JOB_NAME
from dagster_celery.launcher import CeleryRunLauncher

from flexramp.storage.code import code_version
from flexramp.storage.home import Home
from orchestration.cluster import presence, servers
from orchestration.starting import BEFORE_THE_START, has_failed_to_start

QUEUE_TAG, CODE_TAG, WORKER_TAG = "flexramp/queue", "flexramp/code", "flexramp/worker"
PROGRESS = "flexramp_progress"  # Marks the events that `flexramp run` prints.
_Status = dg.DagsterRunStatus


class Launcher(CeleryRunLauncher):
    """A whole run is one task, so a worker pays for its imports once and a run's steps share a process."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.celery.backend_cls = self.app_args()["backend"]  # CELERY_RESULT_BACKEND does not override this.

    @property
    def home(self) -> Home:
        return Home(Path(self._instance.root_directory).parent.resolve())

    def app_args(self) -> dict[str, Any]:
        """Every Celery connection, of a sender or a worker, is made from these."""
        broker, backend = servers.verifying(self.broker or ""), servers.verifying(self.backend or "disabled")
        addresses = {
            "broker_read_url": broker,
            "broker_write_url": broker,
        }  # CELERY_BROKER_URL does not override these.
        arguments = {"broker": broker, "backend": backend, "config_source": self.config_source | addresses}
        return super().app_args() | arguments

    def launch_run(self, context: LaunchRunContext) -> None:
        tags = {QUEUE_TAG: self.default_queue, CODE_TAG: code_version()}
        self._instance.add_run_tags(context.dagster_run.run_id, tags)
        self._send(context.dagster_run, resume=False)

    def resume_run(self, context: ResumeRunContext) -> None:
        self._send(context.dagster_run, resume=True)

    def _send(self, run: dg.DagsterRun, *, resume: bool) -> None:
        """The stock methods register their task anew each time, and the one that resumes misnames its argument."""
        task, request = (TASK_RESUME_JOB_NAME, ResumeRunArgs) if resume else (TASK_EXECUTE_JOB_NAME, ExecuteRunArgs)
        assert run.job_code_origin
        packed = pack_value(request(job_origin=run.job_code_origin, run_id=run.run_id, instance_ref=None))
        self._launch_celery_task_run(run, self.celery.signature(task, kwargs={f"{task}_args_packed": packed}), task)

    @property
    def supports_check_run_worker_health(self) -> bool:
        """Celery reports a killed worker's task as running for ever. The workers call `resend_lost_runs` instead."""
        return False

    def terminate(self, run_id: str) -> bool:
        """The worker that holds the run sees its status and stops."""
        run = self._instance.get_run_by_id(run_id)
        if run is None or run.is_finished:
            return False
        self._instance.report_run_canceling(run)
        if not presence.is_held(self.home, presence.RUNS, run_id):
            self._instance.report_run_canceled(run)
        return True

    def unfinished_runs(self) -> list[dg.DagsterRun]:
        statuses = [_Status.STARTING, _Status.STARTED, _Status.CANCELING]
        wanted = dg.RunsFilter(statuses=statuses, tags={QUEUE_TAG: self.default_queue})
        return list(self._instance.get_runs(wanted, ascending=True))

    def end_abandoned_runs(self) -> None:
        """Those that no worker will take up: one was killed while cancelling it, or its sender before sending it."""
        for record in self._instance.get_run_records(dg.RunsFilter(statuses=BEFORE_THE_START)):
            if QUEUE_TAG not in record.dagster_run.tags and has_failed_to_start(record):
                self._instance.report_run_failed(
                    record.dagster_run, "the command that started it was killed before it reached the queue"
                )
        cancelling = dg.RunsFilter(statuses=[_Status.CANCELING])
        for listed in self._instance.get_runs(cancelling):
            if not presence.is_held(self.home, presence.RUNS, listed.run_id):
                run = self._instance.get_run_by_id(listed.run_id)  # It may have ended since it was listed.
                if run and run.status == _Status.CANCELING:
                    self._instance.report_run_canceled(run)

    def resend_lost_runs(self) -> None:
        """With nothing queued, an unfinished run that no worker holds was lost, by a worker or by the broker.

        One that is between the queue and its worker is sent twice, which is harmless.
        """
        self.end_abandoned_runs()
        with self.celery.connection_for_write() as broker:
            if broker.default_channel.queue_declare(self.default_queue).message_count:
                return
        for listed in self.unfinished_runs():
            if presence.is_held(self.home, presence.RUNS, listed.run_id):
                continue
            run = self._instance.get_run_by_id(listed.run_id)  # It may have ended since it was listed.
            if run and run.status in {_Status.STARTING, _Status.STARTED}:
                self._send(run, resume=run.status == _Status.STARTED)


def launcher_of(instance: dg.DagsterInstance) -> Launcher:
    launcher = instance.run_launcher
    assert isinstance(launcher, Launcher)
    return launcher
