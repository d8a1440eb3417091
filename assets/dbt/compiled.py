"""The project's SQL as dbt has compiled it, run straight on DuckDB. Starting dbt would take seconds of each call."""

import json
import re
import tempfile
from collections.abc import Iterable
from graphlib import TopologicalSorter
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection
from filelock import FileLock

from assets.dbt import project
from assets.dbt.project import ModelError
from flexramp.storage.files import write_atomically
from flexramp.tables import sql
from flexramp.tables.schema import Table

_statements: dict[str, str] = {}  # The query of each model and data test that has been compiled, by node.


def _compile(nodes: Iterable[str]) -> None:
    """Those that no process has compiled yet. No model looks at the database to compile, so one copy serves all."""
    wanted = {node for node in nodes if not node.startswith("source.")}
    if wanted <= _statements.keys():
        return
    file = project.folder() / "compiled.json"
    with FileLock(file.with_suffix(".lock")):
        if file.exists():
            _statements.update(json.loads(file.read_bytes()))
        if missing := wanted - _statements.keys():
            with tempfile.TemporaryDirectory() as work:
                part = project.only(project.above(missing))
                results = project.run(Path(work), "compile", "--no-introspect", "--no-populate-cache", parsed=part)
            _statements.update({each.node.unique_id: each.node.compiled_code for each in results})
            write_atomically(file, json.dumps(_statements))


def build(connection: DuckDBPyConnection, tables: list[Table]) -> None:
    """What `dbt build` does: the models of `tables` and those above them, then their data tests."""
    models, tests = _in_order(project.above(map(project.node_of, tables))), project.data_tests(tables)
    _compile([*models, *tests])
    for model in models:
        _create(connection, model)
    for test in tests:
        [(found,)] = _execute(connection, test, f"select count(*) from ({_statements[test]}\n)")
        if found:
            raise ModelError(project.manifest()["nodes"][test]["name"], f"the test found {found:,} rows")


def create_for(connection: DuckDBPyConnection, query: str, created: set[str]) -> None:
    """The models that a query selects from, and those above them. `created` has those that are there, and gains these."""
    named = {f"model.flexramp.{name}" for name in re.findall(r"\bfrom (\w+)", query)}
    models = _in_order(project.above(named & project.manifest()["nodes"].keys()))
    _compile(models)
    for model in models:
        if model not in created:
            _create(connection, model)
            created.add(model)


def create_what_can_be(connection: DuckDBPyConnection) -> list[ModelError]:
    """Every model. Returns the errors of those that failed, without those that only lack a model above them."""
    parents, failed, errors = project.manifest()["parent_map"], set[str](), []
    models = _in_order(parents)
    _compile(models)
    for model in models:
        try:
            if failed.isdisjoint(parents[model]):
                _create(connection, model)
                continue
        except ModelError as error:
            errors.append(error)
        failed.add(model)
    return errors


def _in_order(nodes: Iterable[str]) -> list[str]:
    """The models among `nodes`, each after those that it reads."""
    parents = project.manifest()["parent_map"]
    ordered = TopologicalSorter({node: parents[node] for node in sorted(nodes)}).static_order()
    return [node for node in ordered if node.startswith("model.")]


def _create(connection: DuckDBPyConnection, node: str) -> None:
    model = project.manifest()["nodes"][node]
    kind, name = model["config"]["materialized"], sql.identifier(model["name"])
    _execute(connection, node, f"create {kind} {name} as (\n{_statements[node]}\n)")


def _execute(connection: DuckDBPyConnection, node: str, statement: str) -> list[tuple[int]]:
    try:
        return connection.execute(statement).fetchall()
    except duckdb.Error as error:
        raise ModelError(project.manifest()["nodes"][node]["name"], str(error), statement) from error
