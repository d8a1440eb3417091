"""Finding a folder in RTS-GMLC's format on disk, and packing it as one file that a home can keep."""

import io
import os
import posixpath
import zipfile
from pathlib import Path

from flexramp.readers.documents import Document, files_under, load
from flexramp.readers.rts_gmlc.source import BESIDE, MARKER, pointed_files
from flexramp.vocabulary.errors import InputError


def roots(files: list[Path]) -> list[Path]:
    """The folders that hold a system: that of its timeseries_pointers.csv, or the one above if its series are there."""
    found = list(dict.fromkeys(_root(file) for file in files if _is_marker(file)))
    return [root for root in found if not any(other in root.parents for other in found)]


def pack(root: Path) -> Document:
    """The system's files as one archive, which has the same bytes whenever the files do."""
    under = [file for file in files_under(root) if file.suffix.lower() == ".csv"]
    files = []
    for marker in (file for file in under if _is_marker(file) and _root(file) == root):
        folder = marker.parent.relative_to(root)
        pointed = {posixpath.normpath(f"{folder.as_posix()}/{name}").lower() for name in _pointed(marker)}
        files += [file for file in under if file.parent == marker.parent]
        files += [file for file in under if file.relative_to(root).as_posix().lower() in pointed]
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for file in dict.fromkeys(files):
            entry = zipfile.ZipInfo(file.relative_to(root).as_posix())
            archive.writestr(entry, load(file).data, zipfile.ZIP_DEFLATED, 1)
    return Document(str(root), buffer.getvalue())


def _is_marker(file: Path) -> bool:
    return file.name.lower() == MARKER and any(other.name.lower() in BESIDE for other in file.parent.iterdir())


def _pointed(marker: Path) -> list[str]:
    try:
        return pointed_files(load(marker))
    except InputError:
        return []  # Reading the archive names the fault.


def _root(marker: Path) -> Path:
    reaches_up = any(name.startswith("../") for name in _pointed(marker))
    return Path(os.path.normpath(marker.parent / "..")) if reaches_up else marker.parent
