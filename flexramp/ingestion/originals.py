"""The files that a home has taken, kept as they came, each with a receipt."""

import hashlib
import json
import shutil
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from flexramp.ingestion.merge import Revision
from flexramp.readers.hints import Hints
from flexramp.storage.files import replacing, write_atomically
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import InputError


@dataclass
class Original:
    path: Path
    sha256: str
    hints: Hints
    rows: dict[str, int] = field(default_factory=dict)
    revisions: list[Revision] = field(default_factory=list)

    def folder(self, home: Home) -> Path:
        return home.originals / self.sha256[:32]

    def is_taken(self, home: Home) -> bool:
        return (self.folder(home) / "receipt.json").exists()

    def keep(self, home: Home, copy: Path) -> None:
        with replacing(self.folder(home) / "file" / self.path.name) as temporary:
            shutil.move(copy, temporary)

    def write_receipt(self, home: Home) -> None:
        """Written last: an ingest that stops before this is simply done again."""
        receipt = {
            "name": self.path.name,
            "sha256": self.sha256,
            "ingested_at": datetime.now(UTC).isoformat(timespec="microseconds"),
            "hints": {name: value for name, value in asdict(self.hints).items() if value},
            "rows": self.rows,
            "revisions": [
                {name: value for name, value in asdict(revision).items() if name != "file_number"}
                for revision in self.revisions
            ],
        }
        write_atomically(self.folder(home) / "receipt.json", json.dumps(receipt, indent=1))


def original(path: Path, data: bytes, hints: Hints) -> Original:
    return Original(path, hashlib.sha256(data).hexdigest(), hints)


def in_order(home: Home) -> list[tuple[Path, Hints]]:
    """The kept files, in the order that they were taken, each with the hints that it was read with."""
    found = []
    for receipt in home.originals.glob("*/receipt.json"):
        try:
            held = json.loads(receipt.read_bytes())
            file = receipt.parent / "file" / held["name"]
            found.append((datetime.fromisoformat(held["ingested_at"]), file.name, file, Hints(**held.get("hints", {}))))
            intact = hashlib.sha256(file.read_bytes()).hexdigest() == held["sha256"]
        except (OSError, ValueError, KeyError, TypeError):
            intact = False
        if not intact:
            raise InputError(str(receipt.parent), "this original is damaged; restore it, or delete the folder")
    return [(file, hints) for *_, file, hints in sorted(found)]
