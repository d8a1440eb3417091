"""The folder that holds everything: settings, inputs, tables and Dagster's state."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock

from flexramp.storage.files import write_atomically
from flexramp.vocabulary.errors import FlexrampError, InputError

if TYPE_CHECKING:
    from flexramp.settings import Settings

FORMAT_VERSION = 2
_MARKER = "format.json"


@dataclass(frozen=True)
class Home:
    path: Path

    @staticmethod
    def locate(path: str | os.PathLike[str] | None = None) -> Path:
        return Path(path or os.environ.get("FLEXRAMP_HOME") or "flexramp-home").expanduser().resolve()

    @classmethod
    def open(cls, path: str | os.PathLike[str] | None = None, *, create: bool = False) -> Home:
        """The home at `path`, else at FLEXRAMP_HOME, else ./flexramp-home."""
        home = cls(cls.locate(path))
        if any("\\" in name for name in home.path.parts[1:]):
            raise FlexrampError(f"{home.path} has a backslash, which DuckDB takes for a slash; choose another path")
        marker = home.path / _MARKER
        if not marker.exists():
            if not create:
                raise FlexrampError(
                    f"{home.path} is not a flexramp home yet; start one with "
                    "`flexramp ingest` or `flexramp demo`, or name another with --home"
                )
            home._create()
        try:
            version = int(json.loads(marker.read_text())["format_version"])
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(str(marker), "it does not hold a format version") from error
        if version > FORMAT_VERSION:
            raise FlexrampError(
                f"{home.path} has format version {version} and this flexramp reads up to "
                f"{FORMAT_VERSION}; upgrade flexramp"
            )
        if version < FORMAT_VERSION and os.access(home.path, os.W_OK):
            home._mark()
        return home

    @classmethod
    def to_look_at(cls, path: str | os.PathLike[str] | None = None) -> Home:
        """The same, except that a home which is not there is not made, and reads as empty."""
        return cls.open(path) if (cls.locate(path) / _MARKER).exists() else cls(cls.locate(path))

    def _create(self) -> None:
        from flexramp.settings import template

        self.inbox.mkdir(parents=True, exist_ok=True)
        if not self.settings_file.exists():
            write_atomically(self.settings_file, template())
        self._mark()

    def _mark(self) -> None:
        """This is all that a format 1 home needs. Its rows read as undated, and its receipts as they are.

        The mark keeps out earlier releases, which would take each version of a resource for another resource.
        """
        write_atomically(self.path / _MARKER, json.dumps({"format_version": FORMAT_VERSION}) + "\n")

    def settings(self) -> Settings:
        from flexramp.settings import load

        return load(self.settings_file)

    def lock(self, name: str) -> FileLock:
        """A lock across processes. The system frees it if its holder dies."""
        return FileLock(self.path / "locks" / name)

    @property
    def holds_sample(self) -> bool:
        """Whether `flexramp demo` has put its synthetic system here."""
        return (self.path / "sample").exists()

    @property
    def is_of_a_scenario(self) -> bool:
        """Whether it is a what-if scenario, or the copy of the base within one."""
        return any((folder / "scenario.json").exists() for folder in (self.path, self.path.parent))

    @property
    def settings_file(self) -> Path:
        return self.path / "flexramp.toml"

    @property
    def database(self) -> Path:
        return self.path / "flexramp.duckdb"

    @property
    def inbox(self) -> Path:
        return self.path / "inbox"

    @property
    def originals(self) -> Path:
        return self.path / "originals"

    @property
    def unread(self) -> Path:
        """Downloads whose columns were not understood."""
        return self.path / "unread"

    @property
    def tables(self) -> Path:
        return self.path / "tables"

    @property
    def extracts(self) -> Path:
        return self.path / "extracts"

    @property
    def snapshots(self) -> Path:
        return self.path / "snapshots"

    @property
    def scenarios(self) -> Path:
        return self.path / "scenarios"

    @property
    def pruned(self) -> Path:
        return self.path / "pruned"

    @property
    def data_docs(self) -> Path:
        return self.path / "data_docs"

    @property
    def dbt(self) -> Path:
        return self.path / "dbt"

    @property
    def dagster(self) -> Path:
        return self.path / "dagster"

    @property
    def scratch(self) -> Path:
        path = self.path / "scratch"
        path.mkdir(exist_ok=True)
        return path
