"""Helpers that several test modules share."""

import subprocess
import sys
from dataclasses import replace
from datetime import date

import pandas as pd
import pytest

import flexramp
from assets.requirements.evaluation import EVALUATION
from assets.requirements.models import MODELS
from assets.requirements.samples import SAMPLES
from assets.steps import Workspace, refresh
from flexramp.ingestion.ingest import ingest

proves = pytest.mark.proves


def frpre(*numbers):
    return [f"FRPRE-BRQ{number:03}" for number in numbers]


def frpdy(*numbers):
    return [f"FRPDY-BRQ{number:03}" for number in numbers]


def dame(*numbers):
    return [f"DAME-BRQ-{number:05}" for number in numbers]


def put(home, name, content, **options):
    """Write text, bytes or a frame beside the home, and ingest it."""
    path = home.path.parent / name
    if isinstance(content, pd.DataFrame):
        (content.to_parquet if name.endswith(".parquet") else content.to_csv)(path, index=False)
    else:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return ingest(home, [path], **options)


def frame(home, query, *parameters):
    with flexramp.connect(home.path) as connection:
        return connection.execute(query, parameters).df()


def rows(home, query, *parameters):
    with flexramp.connect(home.path) as connection:
        return connection.execute(query, parameters).fetchall()


def workspace_of(home, *, tools=False):
    """Without `tools`, the same SQL, data tests and expectations run as in the library, which saves seconds of dbt and
    Great Expectations in each step. The demo and every test of a command go through those."""
    return replace(Workspace.of(home), in_memory=not tools)


def run_steps(home, steps, *days, tools=False):
    """Steps without Dagster around them. Returns what each published."""
    dates = [date.fromisoformat(day) for day in days]
    outcomes = [refresh(step, workspace_of(home, tools=tools), dates) for step in steps]
    assert not any(outcome.failed for outcome in outcomes), [outcome.failed for outcome in outcomes]
    return [outcome.published for outcome in outcomes]


def run_requirements(home, *days, tools=False):
    return run_steps(home, (SAMPLES, MODELS, EVALUATION), *days, tools=tools)


def command(*arguments, cwd=None):
    return subprocess.run(
        [sys.executable, "-m", "orchestration.cli", *map(str, arguments)], capture_output=True, text=True, cwd=cwd
    )
