"""What an ingest or a withdrawal did, in words."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import NamedTuple

from flexramp.ingestion.originals import Original, Receipt
from flexramp.ingestion.revisions import EMPTY, REMOVED
from flexramp.storage.staged import StagedStore
from flexramp.storage.store import Partition
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import counted, some

_SHOWN = 5
_SHOWN_IN_A_DRY_RUN = 50  # It leaves no receipt to list the rest.


@dataclass
class IngestReport:
    taken: list[Original] = field(default_factory=list)
    already_taken: list[Path] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    changed: dict[str, list[Partition]] = field(default_factory=dict)
    details: dict[str, list[str]] = field(default_factory=dict)  # By table, more about what came.
    undated: list[str] = field(default_factory=list)  # The standing tables that it changes for all past days.
    preview: StagedStore | None = None  # In a dry run, the store as it would be.

    @property
    def dry_run(self) -> bool:
        return self.preview is not None

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> list[str]:
        lines = [*self.notices]
        if self.already_taken:
            which = self.already_taken[0] if len(self.already_taken) == 1 else counted(len(self.already_taken), "file")
            lines.append(f"Already ingested, so skipped: {which}")
        if not self.taken:
            return lines
        lines.append(f"{'Would take' if self.dry_run else 'Took'} {counted(len(self.taken), 'file')}:")
        verb, stored = ("would change", "would be stored") if self.dry_run else ("changed", "stored")
        for name, count in sum((Counter(source.rows) for source in self.taken), Counter[str]()).items():
            changed = self.changed.get(name, [])
            dates = [day for day in changed if isinstance(day, date)]
            effect = f"{verb} {trade_calendar.describe(dates)}" if dates else stored if changed else "no change"
            lines.append(f"  {name}: {counted(count, 'row')} read; {effect}")
            lines += [f"    {detail}" for detail in self.details.get(name, [])]
        if self.undated:
            lines.append(
                f"With no effective_date, the change to {some(dict.fromkeys(self.undated))} holds on past days too. "
                "To make it from a date, give --effective-date"
                + ("." if self.dry_run else ", once the file is withdrawn.")
            )
        for source in (source for source in self.taken if source.revisions):
            lines.append(f"{source.path} {verb} {len(source.revisions):,} earlier values:")
            losses_first = sorted(source.revisions, key=lambda revision: revision.new not in (EMPTY, REMOVED))
            lines += [f"  {revision}" for revision in losses_first[: _SHOWN_IN_A_DRY_RUN if self.dry_run else _SHOWN]]
            if self.dry_run and len(source.revisions) > _SHOWN_IN_A_DRY_RUN:
                lines.append(f"  and {len(source.revisions) - _SHOWN_IN_A_DRY_RUN:,} more")
            elif not self.dry_run and len(source.revisions) > _SHOWN:
                lines.append(f"  all are listed in the home's originals/{source.key}/receipt.json")
        return lines


class Effect(NamedTuple):
    """Of a withdrawal on one table. Rows are brought back where the file had replaced a whole thing."""

    table: str
    rows_removed: int
    rows_brought_back: int
    rows_reverted: int
    first_date: date | None
    last_date: date | None

    def __str__(self) -> str:
        counts = {"removed": self.rows_removed, "brought back": self.rows_brought_back}
        counts["back to earlier values"] = self.rows_reverted
        words = ", ".join(f"{counted(count, 'row')} {what}" for what, count in counts.items() if count)
        dates = " to ".join(dict.fromkeys(str(day) for day in (self.first_date, self.last_date) if day))
        return f"{self.table}: {words}" + (f"; {dates}" if dates else "")


@dataclass
class WithdrawalReport:
    withdrawn: list[Receipt]
    changed: dict[str, list[Partition]]
    effects: list[Effect]
    notices: list[str]
    preview: StagedStore | None = None  # In a dry run, the store as it would be.

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> list[str]:
        files = some(f"{receipt.name} ({receipt.id})" for receipt in self.withdrawn)
        lines = [*self.notices, f"{'Would withdraw' if self.preview else 'Withdrew'} {files}:"]
        lines += [f"  {effect}" for effect in self.effects]
        if not self.effects:
            lines.append("  no change, as other files give the same rows or have replaced them")
        if not self.preview:
            kept = self.withdrawn[0].file if len(self.withdrawn) == 1 else self.withdrawn[0].path.parents[1]
            lines.append(f"Kept, and can be ingested again: {kept}")
        return lines
