"""What an ingest did, in words."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from flexramp.ingestion.originals import Original
from flexramp.storage.store import Partition
from flexramp.vocabulary import trade_calendar

_SHOWN = 5


@dataclass
class IngestReport:
    taken: list[Original] = field(default_factory=list)
    already_taken: list[Path] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    changed: dict[str, list[Partition]] = field(default_factory=dict)
    details: dict[str, list[str]] = field(default_factory=dict)  # By table, more about what came.

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> list[str]:
        lines = [*self.notices]
        if self.already_taken:
            which = self.already_taken[0] if len(self.already_taken) == 1 else _files(len(self.already_taken))
            lines.append(f"Taken before, so left alone: {which}")
        if not self.taken:
            return lines
        lines.append(f"Took {_files(len(self.taken))}:")
        for name, count in sum((Counter(source.rows) for source in self.taken), Counter[str]()).items():
            changed = self.changed.get(name, [])
            dates = [day for day in changed if isinstance(day, date)]
            effect = f"changed {trade_calendar.describe(dates)}" if dates else "stored" if changed else "no change"
            lines.append(f"  {name}: {count:,} rows read; {effect}")
            lines += [f"    {detail}" for detail in self.details.get(name, [])]
        for source in (source for source in self.taken if source.revisions):
            lines.append(f"{source.path} changed {len(source.revisions):,} earlier values:")
            lines += [f"  {r.table} {r.key}: {r.column} {r.old} -> {r.new}" for r in source.revisions[:_SHOWN]]
            if len(source.revisions) > _SHOWN:
                lines.append(f"  all are listed in the home's originals/{source.sha256[:32]}/receipt.json")
        return lines


def _files(count: int) -> str:
    return "1 file" if count == 1 else f"{count:,} files"
