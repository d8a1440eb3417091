"""The home's `extracts/<trade date>/`: every report's files by audience, and a manifest."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import date
from itertools import product
from pathlib import Path
from typing import Literal

from flexramp.publication import archives
from flexramp.publication.rows import by_reader, is_corrected
from flexramp.storage.files import plain_names, write_durably
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.reports import REPORTS
from flexramp.tables.reports.report import AUDIENCES, Audience, Report
from flexramp.vocabulary.errors import FlexrampError, InputError

MANIFEST = "manifest.json"
REPORTS_STEP = "reports"  # The step that builds the reports' tables.
Viewer = Audience | Literal["operator"]
_MAY_READ: dict[Viewer, tuple[Audience, ...]] = {
    "public": ("public",),
    "participant": ("public", "participant"),
    "coordinator": ("public", "participant", "coordinator"),
    "regulator": ("public", "participant", "regulator"),
    "operator": AUDIENCES,
}


@dataclass(frozen=True)
class Extract:
    """A line of the manifest."""

    path: str  # Within the trade date's folder.
    report: str
    audience: Audience
    sc: str | None
    format: archives.Format
    original: bool  # Whether it shows the data from before a correction.
    rows: int
    bytes: int
    sha256: str
    source: str = ""  # For a public report, the digest of the partition that it shows.

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]


def reports_for(viewer: Viewer) -> list[Report]:
    return [report for report in REPORTS.values() if report.audience in _MAY_READ[viewer]]


def published_dates(home: Home) -> list[date]:
    return sorted(date.fromisoformat(file.parent.name) for file in home.extracts.glob(f"????-??-??/{MANIFEST}"))


def list_extracts(home: Home, day: date, viewer: Viewer, sc: str | None = None) -> list[Extract]:
    """The files of a trade date that `viewer` may have. A coordinator gets only those of `sc`."""
    with home.lock("extracts"):
        return _listed(home, day, viewer, sc)


def read_extract(home: Home, day: date, path: str, viewer: Viewer, sc: str | None = None) -> bytes | None:
    """One of those files by its `path`. None alike if there is no such file, or it is someone else's."""
    with home.lock("extracts"):
        found = next((extract for extract in _listed(home, day, viewer, sc) if extract.path == path), None)
        if found is None:
            return None
        file = home.extracts / str(day) / found.path
        data = file.read_bytes() if file.is_file() else b""
    if hashlib.sha256(data).hexdigest() != found.sha256:
        raise FlexrampError(f"{found.name} is missing or was changed; run `flexramp run publish --date {day}` again")
    return data


def stored_copy(store: Store, report: Report, day: date, name: str) -> bytes | None:
    """A public report's file of that name, if it is intact and shows the day's rows as they are now."""
    source = store.digest(report.table, [day])
    with suppress(FlexrampError):
        for extract in list_extracts(store.home, day, "public"):
            if (extract.name, extract.source) == (name, source):
                return read_extract(store.home, day, extract.path, "public")
    return None


def write_extracts(home: Home, day: date) -> list[Extract]:
    """Write the day's folder beside the old one, then put it in its place."""
    target, staged, old = (home.extracts / name for name in (str(day), f".{day}.new", f".{day}.old"))
    with home.lock(f"extracts-{day}"):
        if old.exists() and not target.exists():  # A run died between the two renames.
            os.replace(old, target)
        for leftover in (staged, old):
            shutil.rmtree(leftover, ignore_errors=True)
        try:
            extracts = _write(Store(home), day, staged)
            with home.lock("extracts"):
                if target.exists():
                    os.replace(target, old)
                if extracts:
                    os.replace(staged, target)
            shutil.rmtree(old, ignore_errors=True)
        finally:
            shutil.rmtree(staged, ignore_errors=True)
    return extracts


def _listed(home: Home, day: date, viewer: Viewer, sc: str | None) -> list[Extract]:
    manifest = home.extracts / str(day) / MANIFEST
    try:
        extracts = [Extract(**line) for line in json.loads(manifest.read_bytes())["files"]]
    except FileNotFoundError:
        return []
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(str(manifest), f"it is damaged; run `flexramp run publish --date {day}` again") from error
    return [
        extract
        for extract in extracts
        if extract.audience in _MAY_READ[viewer] and (viewer == "operator" or extract.sc in {None, sc})
    ]


def _write(store: Store, day: date, folder: Path) -> list[Extract]:
    extracts = []
    for extract, data in _rendered(store, day):
        (folder / extract.path).parent.mkdir(parents=True, exist_ok=True)
        write_durably(folder / extract.path, data)
        extracts.append(extract)
    if extracts:
        manifest = {"trade_date": str(day), "files": [asdict(extract) for extract in extracts]}
        write_durably(folder / MANIFEST, (json.dumps(manifest, indent=1) + "\n").encode())
    return extracts


def _rendered(store: Store, day: date) -> Iterator[tuple[Extract, bytes]]:
    # Taken before the rows are read, so that a partition replaced meanwhile matches none of these files.
    sources = {report: store.digest(report.table, [day]) for report in reports_for("public")}
    parts = {report: by_reader(report, store.read(report.table, day)) for report in REPORTS.values()}
    folders = plain_names({sc for readers in parts.values() for sc in readers if sc is not None})
    for report, readers in parts.items():
        for sc, rows in readers.items():
            folder = report.audience if sc is None else f"{report.audience}/{folders[sc]}"
            versions = (False, True) if is_corrected(report, rows) else (False,)
            for original, file_format in product(versions, archives.FORMATS):
                member = archives.member(report, rows, file_format, original=original)
                path, data = f"{folder}/{archives.zip_name(member.name)}", archives.zipped(member)
                facts = member.rows, len(data), hashlib.sha256(data).hexdigest(), sources.get(report, "")
                yield Extract(path, report.query, report.audience, sc, file_format, original, *facts), data
