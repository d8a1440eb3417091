"""Findings as sentences, for whoever is shown a result that rests on them."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Any

import pyarrow as pa

from flexramp.stages import STAGES
from flexramp.storage.base import Readable
from flexramp.tables.findings import HISTORY_FINDINGS, MART
from flexramp.tables.samples import RETENTION_WINDOW
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import counted, pacific, some

_MOST_NOTES = 12
_MOST_TIMES = 3  # Named in one note.
_OUTCOMES = {
    ("impossible", "left_out"): "Impossible, and left out",
    ("impossible", "kept"): "Impossible",
    ("suspect", "left_out"): "Suspect, and left out",
    ("suspect", "kept"): "Suspect",
}


def behind(store: Readable, stages: Iterable[str], first: date, last: date) -> pa.Table:
    """The findings of these stages on the trade dates, and on the other days that their requirements read."""
    days = trade_calendar.days(first, last)
    found = [HISTORY_FINDINGS.empty]
    for table in (table for stage in stages for table in STAGES[stage].tables if table.mart == MART):
        read = set(days)
        if table is HISTORY_FINDINGS:
            read.update(store.read(RETENTION_WINDOW, *days)["history_date"].unique().to_pylist())
        found.append(store.read(table, *sorted(read)))
    return pa.concat_tables(found)


def notes(findings: pa.Table) -> list[str]:
    """A sentence for each subject and kind of finding, the impossible first."""
    groups: dict[tuple[str, ...], list[dict[str, Any]]] = defaultdict(list)
    for row in findings.sort_by("interval_start").to_pylist():
        kind = row["severity"], row["action"], row["table_name"], row["subject"], row["series"] or "", row["finding"]
        groups[kind].append(row)
    return [_note(groups[kind]) for kind in sorted(groups)]


def summary(findings: pa.Table) -> list[str]:
    """The first notes, and where the rest are."""
    found = notes(findings)
    if not found:
        return []
    more = f"{counted(len(found) - _MOST_NOTES, 'more finding')}: " if len(found) > _MOST_NOTES else ""
    return [*found[:_MOST_NOTES], f"{more}marts.{MART} lists every row."]


def _note(rows: list[dict[str, Any]]) -> str:
    first = rows[0]
    what = " ".join(filter(None, (first["subject"], first["series"])))
    times = list(dict.fromkeys(pacific(row["interval_start"]) for row in rows if row["interval_start"]))
    if len(times) > _MOST_TIMES:
        when = f", {counted(len(times), 'row')} from {times[0]} to {times[-1]}"
    else:
        when = f" at {some(times)}" if times else ""
    example = "the first: " if len({row["detail"] for row in rows}) > 1 else ""
    outcome = _OUTCOMES[first["severity"], first["action"]]
    return f"{outcome}: {what} in {first['table_name']}{when} ({example}{first['detail']})."
