"""Listing the files that a home has taken, and taking one back."""

import hashlib
import os
from collections.abc import Sequence
from contextlib import nullcontext
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from flexramp.ingestion import name_notices
from flexramp.ingestion.files import files_in
from flexramp.ingestion.originals import Receipt, receipts
from flexramp.ingestion.report import Effect, WithdrawalReport
from flexramp.ingestion.staging import write
from flexramp.ingestion.undo import stage_without
from flexramp.operations import log
from flexramp.readers.hints import NO_HINTS
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.storage.staged import StagedStore
from flexramp.storage.store import Store
from flexramp.tables import sql
from flexramp.tables.forecasts import REPORTED_SERIES
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import did_you_mean, pacific, some

LISTED = ("id", "file", "ingested_at", "status", "withdrawn_at", "tables", "rows", "first_date", "last_date")
_SHORTEST_ID = 6


def listing(home: Home) -> list[dict[str, Any]]:
    """A row for each file, oldest first, with the columns of LISTED."""
    rows = []
    for receipt in receipts(home):
        dates = [day for ends in (receipt.dates or {}).values() for day in ends]
        values = (
            *(receipt.id, receipt.name, receipt.ingested_at.replace(microsecond=0)),
            "withdrawn" if receipt.withdrawn_at else "ingested",
            receipt.withdrawn_at and receipt.withdrawn_at.replace(microsecond=0),
            *(", ".join(receipt.rows), sum(receipt.rows.values()), min(dates, default=None), max(dates, default=None)),
        )
        rows.append(dict(zip(LISTED, values, strict=True)))
    return rows


def withdraw(home: Home, files: Sequence[str | os.PathLike[str]], *, dry_run: bool = False) -> WithdrawalReport:
    """Each file is a name, a path or an ID. The tables, the receipts and the log change together, or not at all."""
    if not files:
        raise FlexrampError("say which file to withdraw; `flexramp inputs list` shows them")
    if home.is_of_a_scenario:
        raise FlexrampError("a scenario has a copy of its base's inputs; withdraw the file there, and run it again")
    with nullcontext() if dry_run else home.lock("ingest"):
        store = Store(home)
        taken, after = receipts(home), StagedStore(store)
        chosen = {receipt.id for file in files for receipt in _find(home, taken, os.fspath(file))}
        going = [receipt for receipt in taken if receipt.id in chosen]
        stage_without(after, going, [each for each in taken if not each.withdrawn_at and each.id not in chosen])
        report = WithdrawalReport(
            going,
            {table.name: list(keys) for table, keys in after.changes.items()},
            [_effect(after, table) for table in after.changes if table is not REPORTED_SERIES],
            name_notices.of_stored_rows(after, home),
            after if dry_run else None,
        )
        if dry_run:
            return report
        with store.batch() as batch:
            write(batch, after, "flexramp inputs withdraw", [log.withdrawal(each.name, each.id) for each in going])
            for receipt in going:
                batch.write_file(receipt.path, receipt.as_withdrawn(datetime.now(UTC)))
    catalog.refresh(home)
    return report


def _find(home: Home, taken: list[Receipt], asked: str) -> list[Receipt]:
    """A file's content tells best which is meant, unless a bare name is shared: it may since have been mended."""
    path = Path(asked).expanduser()
    named = [receipt for receipt in taken if receipt.name == path.name]
    by_id = [each for each in taken if len(asked) >= _SHORTEST_ID and each.path.parent.name.startswith(asked.lower())]
    found = named or by_id
    if os.path.exists(path) and (path.name != asked or not named):
        digests = {hashlib.sha256(document.data).hexdigest() for _, document, _ in files_in([path], NO_HINTS, home)}
        if same := [receipt for receipt in taken if receipt.sha256 in digests]:
            if path.is_dir() and (standing := [receipt for receipt in same if not receipt.withdrawn_at]):
                return standing
            found = same
    if not found:
        hint = did_you_mean(path.name, {receipt.name for receipt in taken if not receipt.withdrawn_at}).rstrip(".")
        raise FlexrampError(f"no file {asked!r} was ingested{hint or '; `flexramp inputs list` shows those that were'}")
    standing = [receipt for receipt in found if not receipt.withdrawn_at]
    if not standing:
        last = max(receipt.withdrawn_at for receipt in found if receipt.withdrawn_at)
        raise FlexrampError(f"{asked} was withdrawn already, at {pacific(last)}")
    if len(standing) > 1:
        choices = some(f"{each.id} (ingested {pacific(each.ingested_at)})" for each in reversed(standing))
        raise FlexrampError(f"{asked!r} could be any of {len(standing)} files; give the ID of one: {choices}")
    return standing


def _effect(after: StagedStore, table: Table) -> Effect:
    keys, same_key = list(after.changes[table]), sql.same("earlier", "later", table.key)
    with sql.cursor() as connection:
        connection.register("earlier", after.base.read(table, *keys))
        connection.register("later", after.read(table, *keys))
        [(removed, brought_back, reverted)] = connection.sql(f"""
            select
                (select count(*) from earlier anti join later on {same_key}),
                (select count(*) from later anti join earlier on {same_key}),
                (select count(*) from (from later semi join earlier on {same_key} except from earlier))
        """).fetchall()
    dates = [day for day in keys if isinstance(day, date)]
    return Effect(table.name, removed, brought_back, reverted, min(dates, default=None), max(dates, default=None))
