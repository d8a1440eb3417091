"""The members of an archive, read in memory. A member's name is only a label, and links are never followed."""

import gzip
import io
import stat
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

from flexramp.readers import file_kinds, limits
from flexramp.vocabulary.errors import InputError

DAMAGE = (OSError, EOFError, RuntimeError, ValueError, zlib.error, zipfile.BadZipFile, tarfile.TarError)
_CHUNK = 1 << 22


@dataclass
class Allowance:
    """What a file may expand to, through all its levels. Sizes are charged before anything is held."""

    name: str
    most_bytes: int
    used_bytes: int = 0
    used_members: int = 0

    def charge(self, size: int = 0, members: int = 0) -> None:
        self.used_bytes += max(size, 0)
        self.used_members += members
        if self.used_bytes > self.most_bytes:
            raise InputError(self.name, f"it expands to more than {limits.size(self.most_bytes)}; split it")
        if self.used_members > limits.MEMBERS:
            raise InputError(self.name, f"it has more than {limits.MEMBERS:,} members; split it")


def members(name: str, data: bytes, allowance: Allowance) -> list[tuple[str, bytes]]:
    """Each file's name and content, in name order."""
    try:
        if file_kinds.is_gzip(data):
            return [(name, _gunzipped(data, allowance))]
        found = _zipped(data, allowance) if file_kinds.is_zip(data) else _tarred(data, allowance)
        return [(f"{name}:{member}", content) for member, content in found]
    except DAMAGE as error:
        raise InputError(name, f"the archive is damaged, incomplete or locked ({error})") from error


def open_zip(data: bytes, allowance: Allowance) -> zipfile.ZipFile:
    """A zip whose declared sizes are allowed. A member that is larger than it declares fails its checksum."""
    if (entries := file_kinds.zip_entries(data)) > limits.MEMBERS:
        allowance.charge(members=entries)
    zipped = zipfile.ZipFile(io.BytesIO(data))
    for entry in zipped.infolist():
        allowance.charge(entry.file_size, 1)
        if entry.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:  # Others inflate without a bound.
            raise InputError(allowance.name, f"{entry.filename} is not compressed in zip's usual way; unpack it")
    return zipped


def hidden(name: str) -> bool:
    parts = (part for part in name.split("/") if part not in {".", ".."})
    return any(part.startswith((".", "~$", "__MACOSX")) for part in parts)


def _gunzipped(data: bytes, allowance: Allowance) -> bytes:
    """Gzip declares no size that can be trusted, so it is measured first."""
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        while chunk := stream.read(_CHUNK):
            allowance.charge(len(chunk))
        size = stream.tell()
        stream.seek(0)
        return stream.read(size)


def _zipped(data: bytes, allowance: Allowance) -> Iterator[tuple[str, bytes]]:
    with open_zip(data, allowance) as zipped:
        for entry in sorted(zipped.infolist(), key=lambda entry: entry.filename):
            if not (entry.filename.endswith("/") or hidden(entry.filename) or stat.S_ISLNK(entry.external_attr >> 16)):
                with zipped.open(entry) as stream:
                    yield entry.filename, stream.read(entry.file_size + 1)


def _tarred(data: bytes, allowance: Allowance) -> Iterator[tuple[str, bytes]]:
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
        for entry in tar:
            allowance.charge(entry.size, 1)
        if not data.startswith(bytes(tarfile.BLOCKSIZE), tar.offset):  # tarfile takes a cut or a bad header as the end.
            raise tarfile.ReadError("it has no end mark")
        for entry in sorted(tar.getmembers(), key=lambda entry: entry.name):
            if entry.isfile() and not hidden(entry.name) and (stream := tar.extractfile(entry)):
                yield entry.name, stream.read()
