"""The Celery tasks of a worker. Its spawned process imports this module, and finds its home in the environment."""

import logging
import os
from functools import partial
from types import SimpleNamespace
from typing import Any

from celery import Task, shared_task
from dagster._serdes import unpack_value
from dagster_celery.config import TASK_RESUME_JOB_NAME
from dagster_celery.tasks import create_execute_job_task, create_resume_job_task

import assets  # noqa: F401 - switches usage statistics off.
from flexramp.storage.code import code_version
from flexramp.storage.home import Home
from orchestration.cluster.worker import NAME_VARIABLE, take
from orchestration.event_log import open_instance

code_version()  # Of the code that is being loaded, whatever is installed later.
logging.getLogger("flexramp").setLevel(logging.INFO)  # The steps' progress, which goes to whoever sent the run.


class Guarded(Task):  # type: ignore[misc]
    """Dagster's own task, run only if no other worker has the run."""

    def __call__(self, **arguments: Any) -> None:
        (packed,) = arguments.values()
        request: Any = unpack_value(packed)
        resuming, execute = self.name == TASK_RESUME_JOB_NAME, partial(self.run, **arguments)
        with open_instance(Home.open().dagster) as instance:
            take(instance, request.run_id, os.environ[NAME_VARIABLE], resuming, execute)


# Shared tasks join whichever app the process has, and a spawned process makes its own.
for create in (create_execute_job_task, create_resume_job_task):
    create(SimpleNamespace(task=shared_task), base=Guarded)  # type: ignore[arg-type]
