"""Findings as sentences, for whoever is shown a result that rests on them."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

import pyarrow as pa

from flexramp.plausibility.checks import left_out
from flexramp.stages import STAGES
from flexramp.stages.plan import stages_run_by
from flexramp.storage.base import Readable
from flexramp.tables.findings import HISTORY_FINDINGS, MART, OUTLOOK_FINDINGS
from flexramp.tables.market_results import DAY_AHEAD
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
        elif table is OUTLOOK_FINDINGS:
            read = set(trade_calendar.days(first + timedelta(1), last + timedelta(2)))
        found.append(store.read(table, *sorted(read)))
    return pa.concat_tables(found)


def after_run(store: Readable, stage: str, first: date, last: date) -> list[str]:
    """On the inputs of a stage, and of those that it ran first."""
    days = trade_calendar.days(first, last)
    ran = {name for day in days for name in stages_run_by(store, stage, day)}
    found = summary(behind(store, ran, first, last))
    cleared = [day for day in days if "day-ahead" in ran and store.provenance(DAY_AHEAD["awards"], day)]
    if len(left_out(store.read(HISTORY_FINDINGS, *cleared))):
        found.insert(-1, "Forecasts that are left out of the requirements were still used by the markets.")
    return found


def notes(findings: pa.Table) -> list[str]:
    """A sentence for each subject and kind of finding, the impossible first."""
    groups: dict[tuple[str, ...], list[dict[str, Any]]] = defaultdict(list)
    for row in findings.sort_by("interval_start").to_pylist():
        kind = row["severity"], row["action"], row["table_name"], row["subject"], row["series"] or "", row["finding"]
        groups[kind].append(row)
    return [_note(groups[kind]) for kind in sorted(groups)]


def first_notes(findings: pa.Table) -> list[str]:
    """As many as a reader will take in, and how many more there are."""
    found = notes(findings)
    more = [f"There are {counted(len(found) - _MOST_NOTES, 'more finding')}."] if len(found) > _MOST_NOTES else []
    return [*found[:_MOST_NOTES], *more]


def summary(findings: pa.Table) -> list[str]:
    """The first notes, and where the rows are."""
    return [*first_notes(findings), f"marts.{MART} lists each of these rows."] if len(findings) else []


def refusal(impossible: pa.Table) -> str:
    """The first of some values that are beyond their resources' sizes."""
    first = impossible.sort_by([("finding", "ascending"), ("interval_start", "ascending")]).slice(0, 1).to_pylist()[0]
    others = f", and {counted(len(impossible) - 1, 'more row')} cannot be true" if len(impossible) > 1 else ""
    unit = "MWh in five minutes" if first["series"].endswith("_mwh") else "MW"
    return (
        f"{first['table_name']} gives {first['subject']} an impossible {first['detail']} at "
        f"{pacific(first['interval_start'])}{others}; {first['series'].split()[-1]} is in {unit}"
    )


def _note(rows: list[dict[str, Any]]) -> str:
    first = rows[0]
    what = " ".join(filter(None, (first["subject"], first["series"])))
    times = list(dict.fromkeys(pacific(row["interval_start"]) for row in rows if row["interval_start"]))
    if len(times) > _MOST_TIMES:
        when = f", {counted(len(times), 'row')} from {times[0]} to {times[-1]}"
    else:
        when = f" at {some(times)}" if times else ""
    largest = max(rows, key=lambda row: abs(row["value_mw"] or 0))
    example = "for one, " if len({row["detail"] for row in rows}) > 1 else ""
    outcome = _OUTCOMES[first["severity"], first["action"]]
    return f"{outcome}: {what} in {first['table_name']}{when} ({example}{largest['detail']})."
