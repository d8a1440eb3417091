"""The change log. Its entries go into the same batch as the change, whose maker holds the ingest lock."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.storage.store import WHOLE, Batch
from flexramp.tables.network import CONSTRAINT_SWITCHES
from flexramp.tables.operations import CHANGE_LOG, OVERRIDES
from flexramp.tables.schema import Table
from flexramp.tables.settlement.adequacy import TRUE_UP_ELECTIONS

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
        was, now = (rows.get(key, {}).get(value) for rows in (before, after))
        if was == now:
            continue
        if table is TRUE_UP_ELECTIONS and was is None:  # It succeeds that side's last one.
            earlier = [other for other in after if other[:-1] == key[:-1] and other < key]
            was = after[max(earlier)][value] if earlier else None
        row = after.get(key) or before[key]
        entries.append(
            {"input": table.name, "element": row[element], "setting": row[setting]}
            | {"lse": row.get("lse"), "interval_start": row.get("interval_start")}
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


def _written(value: float | bool | str | None) -> str | None:
    if isinstance(value, bool):
        return "enforced" if value else "off"
    return repr(value).removesuffix(".0") if isinstance(value, float) else value
