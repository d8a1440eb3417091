"""The files within paths, folders and archives, held in memory. Nothing is unpacked to disk."""

import gzip
import io
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from flexramp.errors import InputError

LARGEST_BYTES = 2 * 1024**3  # Of one file, and of all that one archive expands to.
DEEPEST_NESTING = 4


@dataclass(frozen=True)
class Document:
    """`name` is for messages; for a member of an archive it includes the archive's."""

    name: str
    data: bytes


def files_under(path: Path) -> list[Path]:
    """A file itself, or a folder's files in name order, leaving out hidden ones."""
    if not path.exists():
        raise InputError(str(path), "there is no such file or folder")
    if not path.is_dir():
        return [path]
    return sorted(f for f in path.rglob("*") if f.is_file() and not _hidden(f.relative_to(path).as_posix()))


def load(path: Path) -> Document:
    try:
        if path.stat().st_size > LARGEST_BYTES:
            raise InputError(str(path), f"it is larger than {LARGEST_BYTES // 1024**2:,} MB; split it")
        return Document(str(path), path.read_bytes())
    except OSError as error:
        raise InputError(str(path), f"it cannot be read: {error.strerror}") from error


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK") and b"xl/workbook.xml" in data


def expand(document: Document) -> Iterator[Document]:
    """The document itself, or the members of a zip, gzip or tar archive."""
    room = LARGEST_BYTES
    pending = [(document, 0)]
    while pending:
        current, depth = pending.pop()
        if not _is_archive(current.data):
            yield current
            continue
        if depth == DEEPEST_NESTING:
            raise InputError(current.name, f"archives are nested more than {DEEPEST_NESTING} deep")
        members = []
        try:
            for name, stream in _members(current):
                members.append((Document(name, stream.read(room + 1)), depth + 1))
                room -= len(members[-1][0].data)
                if room < 0:
                    raise InputError(document.name, f"it expands to more than {LARGEST_BYTES // 1024**2:,} MB")
        except (OSError, EOFError, RuntimeError, zlib.error, zipfile.BadZipFile, tarfile.TarError) as error:
            raise InputError(current.name, f"the archive is damaged, incomplete or locked ({error})") from error
        pending += reversed(members)


def _hidden(name: str) -> bool:
    parts = (part for part in name.split("/") if part not in {".", ".."})
    return any(part.startswith((".", "~$", "__MACOSX")) for part in parts)


def _is_tar(data: bytes) -> bool:
    return data[257:263] in {b"ustar\0", b"ustar "} and data[99] == 0


def _is_archive(data: bytes) -> bool:
    if data.startswith(b"PK\x03\x04"):
        return not (is_workbook(data) and _lists_a_workbook(data))
    return data.startswith(b"\x1f\x8b") or _is_tar(data)


def _lists_a_workbook(data: bytes) -> bool:
    try:
        return "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()
    except zipfile.BadZipFile:
        return False


def _members(archive: Document) -> Iterator[tuple[str, IO[bytes] | gzip.GzipFile]]:
    source = io.BytesIO(archive.data)
    if archive.data.startswith(b"\x1f\x8b"):
        yield archive.name, gzip.GzipFile(fileobj=source)
    elif archive.data.startswith(b"PK"):
        with zipfile.ZipFile(source) as zipped:
            for name in sorted(zipped.namelist()):
                if not name.endswith("/") and not _hidden(name):
                    yield f"{archive.name}:{name}", zipped.open(name)
    else:
        with tarfile.open(fileobj=source) as tar:
            for member in sorted(tar.getmembers(), key=lambda member: member.name):
                stream = tar.extractfile(member) if member.isfile() and not _hidden(member.name) else None
                if stream:
                    yield f"{archive.name}:{member.name}", stream
