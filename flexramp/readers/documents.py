"""The files within paths, folders and archives, held in memory. Nothing is unpacked to disk."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from flexramp.readers import archives, file_kinds, limits
from flexramp.readers.hints import NO_HINTS, Hints
from flexramp.vocabulary.errors import InputError


@dataclass(frozen=True)
class Document:
    """`name` is for messages; for a member of an archive it includes the archive's."""

    name: str
    data: bytes
    hints: Hints = NO_HINTS


def files_under(path: Path) -> list[Path]:
    """A file itself, or a folder's files in name order, leaving out hidden ones."""
    if not path.exists():
        raise InputError(str(path), "there is no such file or folder")
    if not path.is_dir():
        return [path]
    return sorted(f for f in path.rglob("*") if f.is_file() and not archives.hidden(f.relative_to(path).as_posix()))


def load(path: Path, hints: Hints = NO_HINTS) -> Document:
    try:
        if path.stat().st_size <= limits.FILE_BYTES:
            with path.open("rb") as file:  # A pipe has no size to check beforehand.
                data = file.read() if path.is_file() else file.read(limits.FILE_BYTES + 1)
            if len(data) <= limits.FILE_BYTES:
                return Document(str(path), data, hints)
    except OSError as error:
        raise InputError(str(path), f"it cannot be read: {error.strerror}") from error
    raise InputError(str(path), f"it is larger than {limits.size(limits.FILE_BYTES)}; split it")


def expand(document: Document, most_bytes: int | None = None) -> Iterator[Document]:
    """The document itself, or the members of a zip, gzip or tar archive."""
    allowance = archives.Allowance(document.name, most_bytes or limits.FILE_BYTES)
    pending = [(document, 0)]
    while pending:
        current, depth = pending.pop()
        if not file_kinds.is_archive(current.data):
            yield current
        elif depth == limits.NESTING:
            raise InputError(current.name, f"archives are nested more than {limits.NESTING} deep")
        else:
            found = archives.members(current.name, current.data, allowance)
            pending += [(Document(name, data, document.hints), depth + 1) for name, data in reversed(found)]
