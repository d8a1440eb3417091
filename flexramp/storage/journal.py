"""Renaming several files as one: the list is written first, so whoever comes after a kill can finish it."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import InputError

Staged = list[tuple[Path | None, Path]]  # Each temporary file and its name to be. With None, the named file is removed.


def rename_together(home: Home, staged: Staged) -> None:
    """Takes the files out of `staged` once they are promised. The caller deletes any that are left."""
    with between_batches(home):
        pairs = [[path and path.relative_to(home.path).as_posix() for path in pair] for pair in staged]
        write_atomically(_file(home), json.dumps(pairs))
        staged.clear()
        _finish(home)


@contextmanager
def between_batches(home: Home) -> Iterator[None]:
    """Within the block the store holds whole batches only, and does not change."""
    with home.lock("catalog"):
        _finish(home)
        yield


def recover(home: Home) -> None:
    """Finish a batch whose process was killed. It costs nothing if there is none."""
    if _file(home).exists():
        with between_batches(home):
            pass


def _file(home: Home) -> Path:
    return home.path / "journal.json"


def _finish(home: Home) -> None:
    try:
        listed = json.loads(_file(home).read_bytes())
        pairs = [(None if source is None else home.path / source, home.path / target) for source, target in listed]
    except FileNotFoundError:
        return
    except (ValueError, TypeError) as error:
        raise InputError(str(_file(home)), "it is damaged; delete it, and run the last command again") from error
    named = (Path(os.path.normpath(path)) for pair in pairs for path in pair if path)
    if outside := [path for path in named if not any(map(path.is_relative_to, (home.tables, home.originals)))]:
        raise InputError(
            str(_file(home)), f"it names {outside[0]}, which is not among the tables or originals; delete it"
        )
    for source, target in pairs:
        with suppress(FileNotFoundError):  # Done before the kill.
            if source:
                os.replace(source, target)
            else:
                target.unlink()
    _file(home).unlink()
