"""The version of the code that decides a table's rows.

It covers the step's module, every module of ours that it imports in turn, the table's dbt model with the models and
macros above it, and the releases of the solvers among those imports. Comments, docstrings and layout do not count.
The files are read and never imported, so whatever shows results can ask.
"""

import ast
import hashlib
import json
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from flexramp.storage.cache import cache_folder
from flexramp.storage.files import write_atomically

ROOT = Path(__file__).parents[2]
_PACKAGES = ("assets", "flexramp", "solvers")
# These keep, check and list rows, or print words. The front door and the list of all tables would bring in everything.
_UNINVOLVED = re.compile(
    r"flexramp(\.tables|\.stages.*|\.storage.*|\.vocabulary\.(errors|words))?|assets\.(suites|data_docs|expectations)"
)
_SOLVERS = ("highspy", "ortools", "statsmodels")  # Another release may choose differently among equal optima.
# Quoted text and dbt's `-- depends_on` lines are kept. Other comments and all spacing are not.
_SQL_PIECES = re.compile(
    r"""('(?:[^']|'')*'|"[^"]*")|(?:\{#.*?#\}|--(?!\s*depends_on:)[^\n]*|/\*.*?\*/|\s)+""", re.DOTALL
)


class _File(NamedTuple):
    digest: str
    uses: list[str]  # The modules that it imports, and the models and macros that it may name.


@cache
def code_version(module: str = "", table: str = "") -> str:
    """Of a table that the step in `module` builds. With no arguments, of all that decides any result."""
    python, sql = _sources()
    if module:
        read_by_name = python[module].uses if module in python else []
        modules, models = _closure([module], python, _involved), _closure([table, *read_by_name], sql, bool)
    else:
        modules, models = set(filter(_involved, python)), set(sql)
    imported = {name.partition(".")[0] for own in modules for name in python[own].uses}
    parts = [*(python[name].digest for name in modules), *(sql[name].digest for name in models)]
    parts += [f"{name} {_release(name)}" for name in _SOLVERS if name in imported]
    return _digest(" ".join(sorted(parts)))


def models_above(table: str) -> set[str]:
    """The models and macros that count towards a table's version."""
    return _closure([table], _sources()[1], bool)


def _involved(module: str) -> bool:
    return not _UNINVOLVED.fullmatch(module)


def _closure(roots: list[str], files: dict[str, _File], counts: Callable[[str], bool]) -> set[str]:
    found: set[str] = set()
    while roots:
        name = roots.pop()
        if name in files and name not in found and counts(name):
            found.add(name)
            roots += files[name].uses
    return found


@cache
def _release(name: str) -> str:
    return metadata.version(name)


@cache
def _sources() -> tuple[dict[str, _File], dict[str, _File]]:
    """Python by module, and SQL by model or macro. Parsing takes a second, so the outcome is kept between commands."""
    python = sorted(file for package in _PACKAGES for file in (ROOT / package).rglob("*.py"))
    sql = sorted(file for folder in ("models", "macros") for file in (ROOT / "dbt_project" / folder).rglob("*.sql"))
    contents = {file: file.read_text("utf-8") for file in (*python, *sql)}
    whole = _digest(json.dumps([[file.relative_to(ROOT).as_posix(), text] for file, text in contents.items()]))
    kept = cache_folder() / f"code-{whole}.json"
    try:
        parsed = json.loads(kept.read_bytes())
    except (OSError, ValueError):
        parsed = [
            dict(_python(file, contents[file]) for file in python),
            {name: each for file in sql for name, each in _sql(file, contents[file])},
        ]
        with suppress(OSError):
            write_atomically(kept, json.dumps(parsed))
    modules, models = ({name: _File(*each) for name, each in part.items()} for part in parsed)
    return modules, models


def _python(file: Path, text: str) -> tuple[str, _File]:
    tree, uses = ast.parse(text), []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            uses += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            uses += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            # A step may query a throw-away model, or name a model that it builds for itself by dbt's ID.
            uses += re.findall(r"\bfrom (int_\w+)", node.value) + re.findall(r"^model\.flexramp\.(\w+)$", node.value)
    module = ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    return module, _File(_digest(_tokens(tree)), sorted(set(uses)))


def _tokens(node: object) -> str:
    """Unlike `ast.dump`, the same in every Python: the fields that later versions added are empty."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # A docstring.
        return ""
    if isinstance(node, ast.AST):
        fields = [f"{name} {inside} " for name in node._fields if (inside := _tokens(getattr(node, name, None)))]
        return f"{type(node).__name__}( {''.join(fields)})"
    if isinstance(node, list):
        return " ".join(filter(None, ["None" if item is None else _tokens(item) for item in node]))
    return "" if node is None else repr(node)


def _sql(file: Path, text: str) -> Iterable[tuple[str, _File]]:
    """A model is named in quotes, by `ref` or in a list for it. A source has a model's name, but is read as stored."""
    text = _SQL_PIECES.sub(lambda piece: piece[1] or " ", text).strip()
    without_sources = re.sub(r"source\([^()]*\)", "", text)
    uses = {*re.findall(r"(\w+)\s*\(", without_sources), *re.findall(r"ref\('(\w+)'\)", without_sources)}
    for jinja in re.findall(r"\{%.*?%\}|\{\{.*?\}\}", without_sources) if re.search(r"stacked\(|ref\(\w", text) else ():
        uses |= set(re.findall(r"'(\w+)'", jinja))
    each = _File(_digest(text), sorted(uses))
    return [(name, each) for name in re.findall(r"\{%-? ?macro (\w+)", text) or [file.stem]]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
