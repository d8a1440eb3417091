"""The digests of pruned partitions. What was built from them stays fresh, but cannot be built again without them."""

import json
import shutil
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache

from flexramp.storage.base import Partition, Writable
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.storage.spans import Span
from flexramp.storage.store import Store
from flexramp.tables import INGESTED, TABLES
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import trade_date_of
from flexramp.vocabulary.words import spans


def digests(home: Home, table: str) -> dict[str, str]:
    """By partition."""
    return Store(home).pruned(TABLES[table]) if table in TABLES else {}


def record(home: Home, table: str, pruned: Mapping[str, str]) -> None:
    write_atomically(home.pruned / f"{table}.json", json.dumps({**digests(home, table), **pruned}, sort_keys=True))


def pruned_dates(home: Home) -> set[date]:
    keys = {key for file in home.pruned.glob("*.json") for key in digests(home, file.stem)}
    return set(map(trade_date_of, keys))


def copy(source: Home, target: Home) -> None:
    if source.pruned.exists():
        shutil.copytree(source.pruned, target.pruned, dirs_exist_ok=True)


def forget(home: Home, *, regardless: bool = False) -> None:
    """Refuses if a pruned input has not come back as it was. An older record holds the file's checksum."""
    store = Store(home)
    lost = {
        trade_date_of(key)
        for table in (() if regardless else INGESTED)
        for key, digest in digests(home, table.name).items()
        if not (found := store.provenance(table, key)) or digest not in {found.digest, found.checksum}
    }
    if lost:
        raise FlexrampError(
            f"the inputs of {spans(lost)} have not come back as they were, so results built now would differ; "
            "ingest them, or add --yes to accept that"
        )
    if home.pruned.exists():
        shutil.rmtree(home.pruned)


def refuse_thinned(store: Writable, step: str, inputs: Mapping[Partition, Iterable[Span]]) -> None:
    """Building on what is left would give other numbers, with nothing to show for it."""
    gone = cache(lambda table: sorted(store.pruned(table)))
    for partition, spans_read in inputs.items():
        for span in spans_read:
            if lost := span.among(gone(span.table)):
                raise FlexrampError(
                    f"{step} for {trade_date_of(partition)} cannot be built: it reads {span.table.name} up to "
                    f"{trade_date_of(lost[-1])}, which was pruned. Its stored results stand. To build it, bring the "
                    "inputs back with `flexramp ingest --again` on the home's originals folder, then run "
                    "`flexramp prune --forget`"
                )
