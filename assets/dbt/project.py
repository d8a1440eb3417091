"""The dbt project, parsed once per version and run in this process.

A copy is parsed in the user's cache folder, since dbt writes beside a project and an installed package may be
read-only.
"""

import copy
import hashlib
import json
import os
import shutil
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from filelock import FileLock

from flexramp.storage.cache import cache_folder
from flexramp.storage.code import ROOT
from flexramp.tables import TABLES
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError

SOURCE = ROOT / "dbt_project"
_PARTS = ("dbt_project.yml", "profiles.yml", "macros/**/*", "models/**/*", "tests/**/*")
_one_at_a_time = threading.Lock()  # dbt keeps its state in globals.


class ModelError(FlexrampError):
    """A model that could not be built, or a data test that found rows."""

    def __init__(self, node: str, cause: str, compiled_sql: str = "") -> None:
        super().__init__(f"dbt failed: {node}: {cause}")
        self.node, self.cause, self.compiled_sql = node, cause, compiled_sql


def of_the_base(table: Table) -> str:
    """The run source that shows a table as a scenario's base has it."""
    return f"base_side_{table.name}"


@cache
def folder() -> Path:
    """The copy, with its manifest in `target`."""
    files = sorted(file for part in _PARTS for file in SOURCE.glob(part) if file.suffix in {".sql", ".yml"})
    contents = {file.relative_to(SOURCE): file.read_bytes() for file in files}
    digest = hashlib.sha256((metadata.version("dbt-core") + metadata.version("dbt-duckdb")).encode())
    for name, content in contents.items():
        digest.update(name.as_posix().encode() + content)
    project = cache_folder() / f"dbt-{digest.hexdigest()[:16]}"
    with FileLock(project.with_suffix(".lock")):
        if not (project / "complete").exists():
            shutil.rmtree(project, ignore_errors=True)
            for name, content in contents.items():
                (project / name).parent.mkdir(parents=True, exist_ok=True)
                (project / name).write_bytes(content)
            _results(invoke(project, project, ["parse", "--log-level", "none", "--log-level-file", "none"]))
            (project / "complete").touch()
    return project


@cache
def manifest() -> dict[str, Any]:
    parsed: dict[str, Any] = json.loads((folder() / "target" / "manifest.json").read_text())
    return parsed


def node_of(table: Table) -> str:
    return f"model.flexramp.{table.name}"


def above(nodes: Iterable[str]) -> set[str]:
    """The nodes, with every model and source that they read, directly or through other models."""
    parents, seen = manifest()["parent_map"], set(nodes)
    while more := {parent for node in seen for parent in parents[node]} - seen:
        seen |= more
    return seen


@cache
def stored_sources(tables: tuple[Table, ...]) -> list[Table]:
    """The stored tables that the models of `tables` read."""
    nodes = above(map(node_of, tables))
    return [table for table in TABLES.values() if f"source.flexramp.store.{table.name}" in nodes]


def data_tests(tables: Iterable[Table]) -> list[str]:
    """The tests that run when `tables` are built: those that read nothing else."""
    built, parents = above(map(node_of, tables)), manifest()["parent_map"]
    return sorted(node for node in parents if node.startswith("test.") and set(parents[node]) <= built)


def run(work: Path, *arguments: str, parsed: Any = None) -> list[Any]:
    """Run dbt on the database that is open in `work`. Returns its results, or raises on the first that failed.

    A failure leaves its log there. dbt's own log file would format every debugging line before it dropped it.
    """
    quiet, events = ["--no-write-json", "--log-level", "none", "--log-level-file", "none"], list[Any]()
    outcome = invoke(folder(), work, [*arguments, *quiet], parsed=parsed or parsed_project(), listener=events.append)
    if not outcome.success:
        logged = (event.info for event in events if event.info.level != "debug")
        with suppress(OSError):
            lines = (f"{info.ts.ToJsonString()} [{info.level}] {info.msg}\n" for info in logged)
            (work / "dbt.log").write_text("".join(lines), "utf-8")
    return _results(outcome)


def build(work: Path, tables: list[Table]) -> None:
    """`dbt build` of the tables' models and those above them, with their data tests."""
    wanted = above(map(node_of, tables)).union(data_tests(tables))
    run(work, "build", "--no-populate-cache", parsed=only(wanted))


def only(wanted: set[str]) -> Any:
    """The parsed project with just these nodes. To link all of it and select from that took longer than a small build."""
    part = copy.copy(_parsed_once())
    part.nodes = {name: copy.copy(node) for name, node in part.nodes.items() if name in wanted}
    part.sources = {name: source for name, source in part.sources.items() if name in wanted}
    part.unit_tests = {}
    return part


@cache
def _parsed_once() -> Any:
    return parsed_project()


def parsed_project() -> Any:
    """dbt would parse again for each new database path, so it is handed the parsed project."""
    with _own_environment({}):
        from dbt.contracts.graph.manifest import Manifest
        from dbt.parser.manifest import extended_mashumuro_decoder

    packed = (folder() / "target" / "partial_parse.msgpack").read_bytes()
    parsed = Manifest.from_msgpack(packed, decoder=extended_mashumuro_decoder)
    parsed.build_flat_graph()
    return parsed


def invoke(
    project: Path,
    work: Path,
    arguments: list[str],
    output: Path | None = None,
    parsed: Any = None,
    listener: Callable[[Any], None] | None = None,
) -> Any:
    """Returns dbt's own outcome. `listener` is given each of its events.

    `output` takes dbt's target folder and its log; by default `work` does.
    """
    places = {
        "FLEXRAMP_DBT_FOLDER": work,
        "DBT_PROJECT_DIR": project,
        "DBT_PROFILES_DIR": project,
        "DBT_TARGET_PATH": (output or work) / "target",
        "DBT_LOG_PATH": output or work,
    }
    with _own_environment({name: str(path) for name, path in places.items()}):
        from dbt.adapters.duckdb.connections import DuckDBConnectionManager
        from dbt.cli.main import dbtRunner

        _name_flags_quickly()
        try:
            outcome = dbtRunner(parsed, [listener] if listener else []).invoke(arguments)
        finally:
            DuckDBConnectionManager.close_all_connections()
    if outcome.exception and not isinstance(outcome.exception, Exception):
        raise outcome.exception  # An interrupt, which dbt hands back as if a model had failed.
    return outcome


def _name_flags_quickly() -> None:
    """At each invocation dbt reads the source of every frame on the stack, once for each of its behaviour flags.

    That only names a module for a warning that we never show, and took longer than a small build.
    """
    with suppress(ImportError, AttributeError):
        import_module("dbt_common.behavior_flags").BehaviorFlagRendered._default_source = staticmethod(lambda: "dbt")


def _results(outcome: Any) -> list[Any]:
    results = list(getattr(outcome.result, "results", []))
    for result in (result for result in results if result.status in {"error", "fail"}):
        raise ModelError(result.node.name, result.message, getattr(result.node, "compiled_code", None) or "")
    if not outcome.success:
        raise FlexrampError(f"dbt failed: {outcome.exception}")
    return results


@contextmanager
def _own_environment(variables: dict[str, str]) -> Iterator[None]:
    """The user's DBT_ variables are for their own projects. One such as DBT_EMPTY would change our results."""
    variables = variables | {"DBT_SEND_ANONYMOUS_USAGE_STATS": "false"}
    with _one_at_a_time:
        theirs = {
            name: os.environ.pop(name) for name in list(os.environ) if name.startswith("DBT_") or name in variables
        }
        os.environ.update(variables)
        try:
            yield
        finally:
            for name in variables:
                os.environ.pop(name, None)
            os.environ.update(theirs)
