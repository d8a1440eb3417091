"""Any dbt command, on the tables that a trade date's steps read."""

import logging
import tempfile
from datetime import date
from pathlib import Path

from assets import pipeline
from assets.dbt import compiled, database, project
from assets.dbt.sources import every_parameter
from assets.steps import Workspace
from flexramp import stages
from flexramp.storage.declared import DeclaredStore
from flexramp.storage.home import Home
from flexramp.storage.spans import Span
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError

log = logging.getLogger("flexramp")
_COMMANDS = ("build", "compile", "debug", "docs", "list", "ls", "parse", "run", "run-operation", "show", "test")
_NEED_NO_MODELS = ("compile", "debug", "list", "ls", "parse")


def latest_date(home: Home) -> date:
    store = Store(home)
    keys = (store.partitions(stage.witnesses[0])[-1:] for stage in reversed(stages.STAGES.values()))
    return next((trade_calendar.trade_date_of(key) for last in keys for key in last), trade_calendar.today())


def run(home: Home, day: date, arguments: list[str]) -> bool:
    """Returns whether it succeeded. dbt prints as it goes, and leaves its log and target folder in the home."""
    command = next((word for word in arguments if word in _COMMANDS), None)
    if command is None and not {"--help", "--version"} & set(arguments):
        raise FlexrampError(f"name one of these dbt commands after --: {', '.join(_COMMANDS)}")
    workspace = Workspace.of(home)
    spans = [Span.on(table, day) for table in TABLES.values()]
    for step in (step for job, steps in pipeline.STEPS.items() if not stages.JOBS[job].hourly for step in steps):
        spans += [span for table in step.tables if _is_model(table.name) for span in step.inputs(workspace, table, day)]
    sources, store = dict.fromkeys(TABLES.values()), DeclaredStore(workspace.store, spans)
    with (
        tempfile.TemporaryDirectory(dir=home.scratch, prefix="dbt-") as work,
        database.with_sources(Path(work), store, sources, every_parameter(workspace, [day])) as connection,
    ):
        if command and command not in _NEED_NO_MODELS and "serve" not in arguments:
            # The database is new, so what a selection reads or a test checks must be built first.
            for error in compiled.create_what_can_be(connection):
                log.warning("%s could not be built beforehand: %s", error.node, error.cause.splitlines()[0])
        parsed = None if command == "parse" else project.parsed_project()
        outcome = project.invoke(project.folder(), Path(work), arguments, home.dbt, parsed)
    if outcome.exception:
        raise FlexrampError(f"dbt failed: {outcome.exception}")
    return bool(outcome.success)


def _is_model(name: str) -> bool:
    return f"model.flexramp.{name}" in project.manifest()["nodes"]
