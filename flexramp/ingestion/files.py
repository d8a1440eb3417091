"""Reading files, folders and archives into numbered rows. Nothing here looks at a home's tables."""

import io
import logging
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from flexramp.ingestion import dating
from flexramp.ingestion.merge import Incoming, file_number, numbered
from flexramp.ingestion.originals import Original, original
from flexramp.ingestion.report import IngestReport
from flexramp.readers import documents, formats, recognise, rts_gmlc
from flexramp.readers.hints import Hints
from flexramp.readers.prices import is_uncorrected
from flexramp.storage.files import write_durably
from flexramp.storage.home import Home
from flexramp.vocabulary import progress
from flexramp.vocabulary.errors import FlexrampError, InputError
from flexramp.vocabulary.words import some

log = logging.getLogger(__name__)

Files = Iterable[tuple[Path, documents.Document, bool]]  # Each with whether it was named, and not found in a folder.


def files_in(paths: list[Path], hints: Hints, home: Home | None = None) -> Files:
    """The paths' files, except that the many files of RTS-GMLC come as one archive."""
    for path in paths:
        files = documents.files_under(path)
        if home and path.is_dir() and home.path not in path.resolve().parents:
            # A home inside the folder holds copies and results, not new inputs.
            files = [file for file in files if home.path not in file.resolve().parents]
        elif not home and path.is_dir():
            homes = {file.parent for file in files if file.name == "format.json" and (file.parent / "tables").is_dir()}
            files = [file for file in files if not homes.intersection(file.parents)]
        for root in rts_gmlc.roots(files):
            packed = replace(rts_gmlc.pack(root), hints=hints)
            _warn_of_the_rest(root, packed, files)
            yield root.resolve().with_suffix(".zip"), packed, not path.is_dir()
            files = [file for file in files if root not in file.parents]
        files.sort(key=lambda file: not is_uncorrected(file.name))  # So that corrections win.
        for file in progress.each(files, f"Reading {path.name}", "files"):
            yield file, documents.load(file, hints), not path.is_dir()


def _warn_of_the_rest(root: Path, packed: documents.Document, files: list[Path]) -> None:
    """A system's folder may hold other tools' results, so only the system is read from it."""
    with zipfile.ZipFile(io.BytesIO(packed.data)) as archive:
        members = {root / name for name in archive.namelist()}
    tables = (file for file in files if root in file.parents and file.suffix.lower() in {".csv", ".parquet", ".xlsx"})
    if rest := [file.relative_to(root) for file in tables if file not in members]:
        log.warning("%s: not part of the system, so left out unless you name them: %s", root, some(rest, 5))


def read_all(
    files: Files,
    report: IngestReport,
    is_taken: Callable[[Original], bool] = lambda source: False,
    waiting: Path | None = None,
) -> Incoming:
    """Each file that gave rows is copied to `waiting`, under its digest, so that memory need not hold them all."""
    incoming: Incoming = defaultdict(list)
    digests = set()
    for file, document, by_name in files:
        source = original(file, document.data, document.hints)
        if source.key in digests or is_taken(source):
            report.already_taken.append(file)
        elif _read(document, source, incoming, report, named=by_name):
            digests.add(source.key)
            if waiting:
                write_durably(waiting / source.key, document.data)
        del document  # Before the next is loaded.
    report.notices = list(dict.fromkeys(report.notices))
    return incoming


def nothing_in(named: str, report: IngestReport) -> FlexrampError:
    details = "".join(f"\n  {notice}" for notice in report.notices[:10])
    return FlexrampError(f"nothing to ingest in {named or 'no path at all'}{details}")


def _read(file: documents.Document, source: Original, incoming: Incoming, report: IngestReport, named: bool) -> bool:
    """Add a file's rows to `incoming`. False if it has none."""
    members = list(documents.expand(file))
    whole = rts_gmlc.is_among(members)
    for member, document in enumerate([file] if whole else members):
        readings = [rts_gmlc.read(members)] if whole else recognise.read(document)
        if not readings:
            unread = formats.why_unread(document.data)
            if named and document.name == file.name:
                cause = unread or "its layout is not that of any input; docs/reference/inputs.md lists their columns"
                raise InputError(file.name, cause)
            report.notices.append(f"Skipped {document.name}: {unread or 'not an input'}")
        for sheet, reading in enumerate(readings):
            report.notices += reading.notices
            for table, frame in reading.rows:
                if len(frame):
                    rows = dating.with_the_date_given(table, table.conform(frame), document.name, file.hints)
                    incoming[table.name].append(numbered(rows, file_number(len(report.taken), member, sheet)))
                    source.add(table, rows)
            if reading.rows and not any(len(rows) for _, rows in reading.rows):
                report.notices.append(f"Skipped {document.name}: it has no rows to take")
    if source.rows:
        report.taken.append(source)
        if len(report.taken) % 50 == 0:
            progress.log.info("Read %d files", len(report.taken))
    return bool(source.rows)
