"""Which solver searches for a commitment, and what is kept of its work."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from flexramp.settings import Settings
from flexramp.vocabulary.errors import FlexrampError

WriteLog = Callable[[str], None]


@dataclass(frozen=True)
class Solver:
    """A pass's files are named `prefix`, then the pass, in `folder`."""

    name: str = "highs"
    keep_log: bool = False
    write_mps: bool = False
    folder: Path = Path()
    prefix: str = ""

    @classmethod
    def of(cls, settings: Settings, folder: Path) -> "Solver":
        return cls(settings.solver.name, settings.solver.keep_log, settings.solver.write_mps, folder)

    def at(self, prefix: str) -> "Solver":
        return replace(self, prefix=prefix)

    @contextmanager
    def file(self, run: str, suffix: str) -> Iterator[Path]:
        path = self.folder / f"{self.prefix}{run}{suffix}"
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            yield path
        except OSError as error:
            raise FlexrampError(f"{path} cannot be written: {error.strerror or error}") from error

    @contextmanager
    def log(self, run: str) -> Iterator[WriteLog | None]:
        """It is written line by line, so that it can be followed, and is there if the pass fails."""
        if not self.keep_log:
            yield None
            return
        with self.file(run, ".log") as path, path.open("w", buffering=1, encoding="utf-8") as stream:
            yield lambda text: print(text, end="", file=stream)
