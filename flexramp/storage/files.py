"""Writing files so that a reader, or a crash, never meets half of one."""

import hashlib
import os
import re
import shutil
import uuid
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def temporary_name(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path.with_name(f".{uuid.uuid4().hex}.tmp")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path to write to, renamed to `path` if the block succeeds."""
    temporary = temporary_name(path)
    try:
        yield temporary
        os.replace(temporary, path)
    finally:
        temporary.unlink(missing_ok=True)


def link_or_copy(file: str | Path, to: str | Path) -> None:
    try:
        os.link(file, to)
    except OSError:  # The file system has no hard links.
        shutil.copy2(file, to)


def remove_whole(path: Path) -> None:
    """A folder is renamed first, so that no reader meets half of it."""
    with suppress(FileNotFoundError):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path.rename(temporary_name(path)))
        else:
            path.unlink()


def plain_names(names: Collection[str]) -> dict[str, str]:
    """A file name for each. One that had to change, or differs from another only in case, gets a digest."""
    folded, plain = [name.lower() for name in names], {}
    for name in names:
        plain[name] = re.sub(r"[^A-Za-z0-9_-]", "_", name)[:80]
        if plain[name] != name or folded.count(name.lower()) > 1:
            plain[name] += "-" + hashlib.sha256(name.encode()).hexdigest()[:8]
    return plain


def write_durably(path: Path, data: bytes) -> None:
    try:
        with path.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:  # A failed write, unlike a failed open, names no file.
        raise OSError(error.errno, error.strerror, error.filename or str(path.parent)) from error


def write_atomically(path: Path, data: bytes | str) -> None:
    with replacing(path) as temporary:
        write_durably(temporary, data.encode() if isinstance(data, str) else data)
