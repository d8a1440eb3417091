"""The change log. Its entries go into the same batch as the change, whose maker holds the ingest lock."""

from collections.abc import Iterable
from datetime import UTC, date, datetime
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.storage.store import WHOLE, Batch
from flexramp.tables.dated import ALWAYS
from flexramp.tables.network import CONSTRAINT_SWITCHES
from flexramp.tables.operations import CHANGE_LOG, OVERRIDES
from flexramp.tables.schema import Table
from flexramp.tables.settlement.adequacy import TRUE_UP_ELECTIONS
from flexramp.vocabulary import trade_calendar

Entry = dict[str, Any]

# The columns that hold each logged table's element, setting and value.
LOGGED = {
    OVERRIDES: ("element", "override_type", "override_mw"),
    CONSTRAINT_SWITCHES: ("constraint_name", "scenario", "enforced"),
    TRUE_UP_ELECTIONS: ("resource", "submitted_by", "election"),
}


def differences(table: Table, old: pa.Table, new: pa.Table) -> list[Entry]:
    """An entry for each value that differs. There are none for a table that is not logged."""
    if table not in LOGGED:
        return []
    element, setting, value = LOGGED[table]
    before, after = ({tuple(row[name] for name in table.key): row for row in rows.to_pylist()} for rows in (old, new))
    entries = []
    for key in sorted(before | after):
        was, now = (None if row.get("retired") else row.get(value) for row in (before.get(key, {}), after.get(key, {})))
        if was == now:
            continue
        if table is TRUE_UP_ELECTIONS and was is None:  # It succeeds that side's last one.
            earlier = [other for other in after if other[:-1] == key[:-1] and other < key]
            was = after[max(earlier)][value] if earlier else None
        row = after.get(key) or before[key]
        since = row.get("effective_date", ALWAYS)
        start = row.get("interval_start") if since == ALWAYS else trade_calendar.day_start(since)
        entries.append(
            {"input": table.name, "element": row[element], "setting": row[setting]}
            | {"lse": row.get("lse"), "interval_start": start}
            | {"old_value": _written(was), "new_value": _written(now)}
        )
    return entries


def record(batch: Batch, who: str, entries: Iterable[Entry]) -> int | None:
    """Add one change to the log, and return its number. None if it has no entries."""
    stored = batch.store.read(CHANGE_LOG)
    change = (pc.max(stored["change"]).as_py() or 0) + 1
    stamp = {"change": change, "changed_at": datetime.now(UTC), "changed_by": who}
    rows = [entry | stamp | {"entry": number} for number, entry in enumerate(entries, 1)]
    if not rows:
        return None
    batch.write(CHANGE_LOG, WHOLE, pa.concat_tables([stored, pa.Table.from_pylist(rows, CHANGE_LOG.arrow)]))
    return change


def withdrawal(name: str, file_id: str) -> Entry:
    return {"input": "files", "element": name, "setting": file_id, "old_value": "ingested", "new_value": "withdrawn"}


def is_by_hand(entry: Entry) -> bool:
    """The commands sign with their names, which have a space in them, as no account's can."""
    return not entry["changed_by"].startswith("flexramp ")


def with_rows(table: Table, stored: pa.Table, rows: list[dict[str, Any]]) -> pa.Table:
    """`stored` once a change by hand has replaced the rows with these rows' keys. One with no value goes."""
    latest = {tuple(row[name] for name in table.key): row for row in stored.to_pylist() + rows}
    kept = {key: row for key, row in latest.items() if row[LOGGED[table][2]] is not None}
    return pa.Table.from_pylist([kept[key] for key in sorted(kept)], table.arrow)


def switch_row(name: str, scenario: str, since: date, enforced: bool | None) -> dict[str, Any]:
    """None takes the switch away. A later version is retired instead, or the one before it would hold again."""
    retired = enforced is None and since != ALWAYS
    row = {"constraint_name": name, "scenario": scenario, "effective_date": since}
    return row | {"enforced": True if retired else enforced, "retired": retired}


def row_of(entry: Entry) -> dict[str, Any]:
    """The row that a logged change by hand put into its table."""
    start, value = entry["interval_start"], entry["new_value"]
    day = (start or entry["changed_at"]).astimezone(trade_calendar.PACIFIC).date()
    if entry["input"] == CONSTRAINT_SWITCHES.name:
        enforced = None if value is None else value == _written(True)
        return switch_row(entry["element"], entry["setting"], day if start else ALWAYS, enforced)
    if entry["input"] == OVERRIDES.name:
        row = {"trade_date": day, "interval_start": start, "override_type": entry["setting"]}
        return row | {"element": entry["element"], "override_mw": None if value is None else float(value)}
    row = {"resource": entry["element"], "lse": entry["lse"], "submitted_by": entry["setting"]}
    return row | {"submitted_date": day, "election": value}


def _written(value: float | bool | str | None) -> str | None:
    if isinstance(value, bool):
        return "enforced" if value else "off"
    return repr(value).removesuffix(".0") if isinstance(value, float) else value
