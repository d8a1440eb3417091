"""The home's inbox: a folder where other programs drop files to be ingested."""

import shutil
import time
from pathlib import Path

from flexramp.ingestion.ingest import ingest
from flexramp.readers.documents import files_under
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import FlexrampError

SETTLED_SECONDS = 10  # A file that changed more recently may still be arriving.
_PARTIAL = {".part", ".crdownload", ".tmp"}


def waiting(home: Home) -> dict[Path, int]:
    """The settled files, oldest first, each with the time that it came or last changed."""
    found = {}
    for file in files_under(home.inbox) if home.inbox.exists() else ():
        if home.inbox / "rejected" in file.parents or file.suffix in _PARTIAL:
            continue
        try:
            status = file.stat()
        except FileNotFoundError:  # A run has just taken it.
            continue
        if time.time() - status.st_mtime >= SETTLED_SECONDS:
            found[file] = (status.st_mtime_ns, status.st_ctime_ns)
    return {file: max(found[file]) for file in sorted(found, key=lambda file: found[file][0])}


def take(home: Home) -> tuple[list[str], list[str]]:
    """Ingest each waiting file alone, so that a bad one holds up no other. Returns news and faults."""
    news, faults = [], []
    with home.lock("inbox"):
        for file in waiting(home):
            try:
                news += ingest(home, [file]).lines()
            except FlexrampError as error:
                faults.append(str(error))
                rejected = home.inbox / "rejected" / f"{time.time_ns()}-{file.name}"
                write_atomically(rejected.with_name(f"{rejected.name}.reason.txt"), f"{error}\n")
                shutil.move(file, rejected)
            else:
                file.unlink()  # The home has kept the original.
    return news, faults
