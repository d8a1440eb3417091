"""What an ingest did, in words."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from flexramp.ingestion.originals import Original
from flexramp.ingestion.revisions import EMPTY, REMOVED
from flexramp.storage.store import Partition
from flexramp.vocabulary import trade_calendar

_SHOWN = 5
_SHOWN_IN_A_DRY_RUN = 50  # It leaves no receipt to list the rest.


@dataclass
class IngestReport:
    taken: list[Original] = field(default_factory=list)
    already_taken: list[Path] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    changed: dict[str, list[Partition]] = field(default_factory=dict)
    details: dict[str, list[str]] = field(default_factory=dict)  # By table, more about what came.
    dry_run: bool = False

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> list[str]:
        lines = [*self.notices]
        if self.already_taken:
            which = self.already_taken[0] if len(self.already_taken) == 1 else _files(len(self.already_taken))
            lines.append(f"Taken before, so left alone: {which}")
        if not self.taken:
            return lines
        lines.append(f"{'Would take' if self.dry_run else 'Took'} {_files(len(self.taken))}:")
        verb, stored = ("would change", "would be stored") if self.dry_run else ("changed", "stored")
        for name, count in sum((Counter(source.rows) for source in self.taken), Counter[str]()).items():
            changed = self.changed.get(name, [])
            dates = [day for day in changed if isinstance(day, date)]
            effect = f"{verb} {trade_calendar.describe(dates)}" if dates else stored if changed else "no change"
            lines.append(f"  {name}: {count:,} rows read; {effect}")
            lines += [f"    {detail}" for detail in self.details.get(name, [])]
        for source in (source for source in self.taken if source.revisions):
            lines.append(f"{source.path} {verb} {len(source.revisions):,} earlier values:")
            losses_first = sorted(source.revisions, key=lambda revision: revision.new not in (EMPTY, REMOVED))
            lines += [f"  {revision}" for revision in losses_first[: _SHOWN_IN_A_DRY_RUN if self.dry_run else _SHOWN]]
            if self.dry_run and len(source.revisions) > _SHOWN_IN_A_DRY_RUN:
                lines.append(f"  and {len(source.revisions) - _SHOWN_IN_A_DRY_RUN:,} more")
            elif not self.dry_run and len(source.revisions) > _SHOWN:
                lines.append(f"  all are listed in the home's originals/{source.sha256[:32]}/receipt.json")
        return lines


def _files(count: int) -> str:
    return "1 file" if count == 1 else f"{count:,} files"
