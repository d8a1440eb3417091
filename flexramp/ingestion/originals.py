"""The files that a home has taken, kept as they came, each with a receipt."""

import hashlib
import json
import shutil
from dataclasses import asdict, dataclass, field
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.ingestion.revisions import Revision
from flexramp.readers.hints import Hints
from flexramp.storage.files import replacing
from flexramp.storage.home import Home
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import InputError

Dates = dict[str, tuple[date, date]]  # By table, the first and last trade date of a file's rows.
_ID_LENGTH = 12


@dataclass
class Original:
    path: Path
    sha256: str
    hints: Hints
    rows: dict[str, int] = field(default_factory=dict)
    revisions: list[Revision] = field(default_factory=list)
    dates: Dates = field(default_factory=dict)

    @property
    def key(self) -> str:
        """Its folder's name. A file that is given for two effective dates counts as two files."""
        since = self.hints.effective_date
        return (hashlib.sha256(f"{self.sha256} {since}".encode()).hexdigest() if since else self.sha256)[:32]

    @property
    def id(self) -> str:
        return self.key[:_ID_LENGTH]

    def add(self, table: Table, rows: pa.Table) -> None:
        self.rows[table.name] = self.rows.get(table.name, 0) + len(rows)
        if table.partitioned:
            ends = [*pc.min_max(rows["trade_date"]).as_py().values(), *self.dates.get(table.name, ())]
            self.dates[table.name] = min(ends), max(ends)

    def folder(self, home: Home) -> Path:
        return home.originals / self.key

    def receipt_file(self, home: Home) -> Path:
        return self.folder(home) / "receipt.json"

    def earlier(self, home: Home) -> "Receipt | None":
        """Its receipt, if it was taken before and has not been withdrawn since."""
        receipt = Receipt.read(self.receipt_file(home)) if self.receipt_file(home).exists() else None
        return receipt if receipt and not receipt.withdrawn_at else None

    def is_taken(self, home: Home) -> bool:
        return self.earlier(home) is not None

    def keep(self, home: Home, copy: Path) -> None:
        with replacing(self.folder(home) / "file" / self.path.name) as temporary:
            shutil.move(copy, temporary)

    def receipt(self, command_at: datetime, position: int) -> bytes:
        """`position` is its place among the files of one command."""
        receipt = {
            "name": self.path.name,
            "sha256": self.sha256,
            "ingested_at": (command_at + timedelta(microseconds=position)).isoformat(timespec="microseconds"),
            "command_at": command_at.isoformat(timespec="microseconds"),
            "hints": {name: value for name, value in asdict(self.hints).items() if value},
            "rows": self.rows,
            "dates": self.dates,
            "reads_ac_data": True,
            "revisions": [
                {name: value for name, value in asdict(revision).items() if name != "file_number"}
                for revision in self.revisions
            ],
        }
        return json.dumps(receipt, indent=1, default=str).encode()


def original(path: Path, data: bytes, hints: Hints) -> Original:
    return Original(path, hashlib.sha256(data).hexdigest(), hints)


@dataclass(frozen=True)
class Receipt:
    """What a home knows of a file that it took. A format 1 receipt has no `command_at` and no `dates`."""

    path: Path
    name: str
    sha256: str
    ingested_at: datetime
    command_at: datetime | None  # The same for the files that came together.
    withdrawn_at: datetime | None
    hints: Hints
    rows: dict[str, int]
    dates: Dates | None
    reads_ac_data: bool = False  # Whether the release that took the file did.

    @classmethod
    def read(cls, path: Path) -> "Receipt":
        try:
            held: dict[str, Any] = json.loads(path.read_bytes())
            command_at, withdrawn_at = (
                datetime.fromisoformat(held[name]) if name in held else None for name in ("command_at", "withdrawn_at")
            )
            dates = {t: (date.fromisoformat(a), date.fromisoformat(b)) for t, (a, b) in held.get("dates", {}).items()}
            return cls(
                path,
                Path(held["name"]).name,
                str(held["sha256"]),
                datetime.fromisoformat(held["ingested_at"]),
                command_at,
                withdrawn_at,
                Hints(**held.get("hints", {})),
                dict(held["rows"]),
                dates if "dates" in held else None,
                bool(held.get("reads_ac_data")),
            )
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise _damaged(path.parent) from error

    @property
    def id(self) -> str:
        return self.path.parent.name[:_ID_LENGTH]

    @property
    def file(self) -> Path:
        return self.path.parent / "file" / self.name

    def is_of_the_same_reading(self, source: Original) -> bool:
        """Format 1 noted no dates, so its receipts can only show that a reading differs."""
        return (self.hints, self.rows) == (source.hints, source.rows) and self.dates in (None, source.dates)

    def intact_file(self) -> Path:
        try:
            with self.file.open("rb") as file:
                if hashlib.file_digest(file, "sha256").hexdigest() == self.sha256:
                    return self.file
        except OSError:
            pass
        raise _damaged(self.path.parent)

    def as_withdrawn(self, at: datetime) -> bytes:
        held = json.loads(self.path.read_bytes()) | {"withdrawn_at": at.isoformat(timespec="microseconds")}
        return json.dumps(held, indent=1).encode()


def receipts(home: Home) -> list[Receipt]:
    """In the order that the files were taken, those that were withdrawn included."""
    found = map(Receipt.read, home.originals.glob("*/receipt.json"))
    return sorted(found, key=lambda receipt: (receipt.ingested_at, receipt.name))


def in_order(home: Home) -> list[tuple[Path, Hints]]:
    """The files that stand, in the order that they were taken, each with the hints that it was read with."""
    return [(receipt.intact_file(), receipt.hints) for receipt in receipts(home) if not receipt.withdrawn_at]


def _damaged(folder: Path) -> InputError:
    return InputError(str(folder), "this original is damaged; restore it, or delete the folder")
