"""The dbt project, completed from the declared schemas and parsed once per version.

The completed copy lives in the user's cache folder, since dbt writes beside a project and an
installed package may be read-only.
"""

import hashlib
import json
import os
import shutil
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import metadata, resources
from pathlib import Path
from typing import Any

from filelock import FileLock
from platformdirs import user_cache_path

from flexramp.errors import FlexrampError
from flexramp.schema import SQL_TYPES, Table
from flexramp.tables import TABLES
from flexramp.tables.scenarios import COMPARED


def of_the_base(table: Table) -> str:
    """The run source that shows a table as a scenario's base has it."""
    return f"base_side_{table.name}"


# What a run passes to its models. They are tables, not vars, so that dbt need not parse again.
RUN_SOURCES = {
    "trade_dates": "The trade dates to build.",
    "hours": "The hours of those dates.",
    "bid_settings": "The settings for bids, in one row.",
    "markets": "Each market's parameters and settings.",
    "percentiles": "Each market's percentiles that size and bound its requirements.",
    "date_range": "The first and last trade dates of a back-test, in one row.",
    "days": "The trade dates to build, with the instant at which each starts.",
    "settlement_settings": "The settings for settlement, in one row.",
    "charges": "Each charge on each trade date: its default code, and whether it is in force.",
    "determinant_names": "The term, direction and interval length of each bill determinant.",
    "stored_settlement_lines": "The trade dates' lines as last settled.",
    "stored_settlement_changes": "Their changes so far.",
    "stored_settlement_versions": "Their versions so far.",
    "other_uncertainty_bases": "For each month that a trade date ends, the bases of its days that are not being built.",
    "other_settlement_versions": "The versions of those days.",
    "measures": "Each measure of a what-if comparison: its unit, and whether it is a mean.",
    **{of_the_base(t): f"{t.name} in a scenario's base." for tables in COMPARED.values() for t in tables},
}
_one_at_a_time = threading.Lock()  # dbt keeps its state in globals.


def _source() -> Path:
    return Path(str(resources.files("dbt_project")))


def _generated_properties() -> str:
    def described(table: Table) -> dict[str, Any]:
        columns = [
            {"name": c.name, "description": c.description, "data_type": SQL_TYPES[c.kind]} for c in table.columns
        ]
        return {"name": table.name, "description": table.description, "columns": columns}

    models = {file.stem for file in (_source() / "models").rglob("*.sql")}
    sources = [
        {"name": "store", "tables": [described(table) for table in TABLES.values()]},
        {"name": "run", "tables": [{"name": name, "description": words} for name, words in RUN_SOURCES.items()]},
    ]
    return json.dumps({"sources": sources, "models": [described(t) for t in TABLES.values() if t.name in models]})


@cache
def folder() -> Path:
    """The completed project, with its manifest in `target`."""
    properties = _generated_properties()
    digest = hashlib.sha256((properties + metadata.version("dbt-core") + metadata.version("dbt-duckdb")).encode())
    for file in sorted(_source().rglob("*")):
        if file.suffix in {".sql", ".yml", ".csv"}:
            digest.update(file.relative_to(_source()).as_posix().encode() + file.read_bytes())
    project = _cache_folder() / f"dbt-{digest.hexdigest()[:16]}"
    with FileLock(project.with_suffix(".lock")):
        if not (project / "complete").exists():
            shutil.rmtree(project, ignore_errors=True)
            shutil.copytree(_source(), project, ignore=shutil.ignore_patterns("__*"), copy_function=shutil.copyfile)
            (project / "models" / "_schemas.yml").write_text(properties)
            _invoke(project, project, ["parse"])
            (project / "complete").touch()
    return project


def _cache_folder() -> Path:
    try:
        path = user_cache_path("flexramp", ensure_exists=True)
        if os.access(path, os.W_OK):
            return path
    except OSError:
        pass
    return Path(tempfile.mkdtemp(prefix="flexramp-"))


@cache
def manifest() -> dict[str, Any]:
    parsed: dict[str, Any] = json.loads((folder() / "target" / "manifest.json").read_text())
    return parsed


@cache
def stored_sources(tables: tuple[Table, ...]) -> list[Table]:
    """The stored tables that the models of `tables` read, directly or through other models."""
    parents, seen = manifest()["parent_map"], {f"model.flexramp.{table.name}" for table in tables}
    while above := {parent for node in seen for parent in parents[node]} - seen:
        seen |= above
    return [table for table in TABLES.values() if f"source.flexramp.store.{table.name}" in seen]


def run(work: Path, *arguments: str) -> list[Any]:
    """Run dbt on the database that is open in `work`. Returns its results, or raises on the first that failed."""
    from dbt.contracts.graph.manifest import Manifest
    from dbt.parser.manifest import extended_mashumuro_decoder

    # dbt would parse again for each new database path, so it is handed the parsed project.
    packed = (folder() / "target" / "partial_parse.msgpack").read_bytes()
    parsed = Manifest.from_msgpack(packed, decoder=extended_mashumuro_decoder)
    parsed.build_flat_graph()
    return _invoke(folder(), work, [*arguments, "--no-write-json"], parsed)


def _invoke(project: Path, work: Path, arguments: list[str], parsed: Any = None) -> list[Any]:
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    places = {"project-dir": project, "profiles-dir": project, "target-path": work / "target", "log-path": work}
    options = [part for name, path in places.items() for part in (f"--{name}", str(path))]
    with _one_at_a_time, _environment("FLEXRAMP_DBT_FOLDER", str(work)):
        try:
            outcome = dbtRunner(parsed).invoke(
                [*arguments, *options, "--log-level", "none", "--log-level-file", "none"]
            )
        finally:
            DuckDBConnectionManager.close_all_connections()
    results = list(getattr(outcome.result, "results", []))
    if not outcome.success:
        faults = [f"{r.node.name}: {r.message}" for r in results if r.status in {"error", "fail"}]
        raise FlexrampError(f"dbt failed: {faults[0] if faults else outcome.exception}")
    return results


@contextmanager
def _environment(name: str, value: str) -> Iterator[None]:
    os.environ[name] = value
    try:
        yield
    finally:
        del os.environ[name]
