"""The digests of pruned partitions. What was built from them stays fresh, but cannot be built again without them."""

import json
import shutil
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from datetime import date
from pathlib import Path

from flexramp.billing.words import spans
from flexramp.errors import FlexrampError, InputError
from flexramp.files import write_atomically
from flexramp.home import Home
from flexramp.schema import Table
from flexramp.store import Partition, Recipe, Store
from flexramp.tables import INGESTED
from flexramp.trade_calendar import trade_date_of


def folder(home: Home) -> Path:
    return home.path / "pruned"


def digests(home: Home, table: str) -> dict[str, str]:
    """By partition."""
    file = folder(home) / f"{table}.json"
    try:
        return dict(json.loads(file.read_bytes()))
    except FileNotFoundError:
        return {}
    except (ValueError, TypeError) as error:
        raise InputError(str(file), "this record of what was pruned is damaged; restore it") from error


def record(home: Home, table: str, pruned: Mapping[str, str]) -> None:
    write_atomically(folder(home) / f"{table}.json", json.dumps({**digests(home, table), **pruned}, sort_keys=True))


def pruned_dates(home: Home) -> set[date]:
    keys = {key for file in folder(home).glob("*.json") for key in digests(home, file.stem)}
    return set(map(trade_date_of, keys))


def copy(source: Home, target: Home) -> None:
    if folder(source).exists():
        shutil.copytree(folder(source), folder(target), dirs_exist_ok=True)


def forget(home: Home, *, regardless: bool = False) -> None:
    """Refuses if a pruned input has not come back as it was."""
    store = Store(home)
    lost = {
        trade_date_of(key)
        for table in (() if regardless else INGESTED)
        for key, digest in digests(home, table.name).items()
        if not (found := store.provenance(table, key)) or found.digest != digest
    }
    if lost:
        raise FlexrampError(
            f"the inputs of {spans(lost)} have not come back as they were, so results built now would differ; "
            "ingest them, or add --yes to accept that"
        )
    if folder(home).exists():
        shutil.rmtree(folder(home))


def refuse_thinned(home: Home, step: str, recipes: Mapping[tuple[Table, Partition], Recipe]) -> None:
    """Building on what is left would give other numbers, with nothing to show for it."""
    if not folder(home).exists():
        return
    gone: dict[str, list[str]] = {}
    for (_, partition), recipe in recipes.items():
        for table, first, last, _ in (*recipe.get("inputs", ()), *recipe.get("carried", ())):
            if table not in gone:
                gone[table] = sorted(digests(home, table))
            if lost := gone[table][bisect_left(gone[table], first) : bisect_right(gone[table], last)]:
                raise FlexrampError(
                    f"{step} for {trade_date_of(partition)} cannot be built: it reads {table} up to "
                    f"{trade_date_of(lost[-1])}, which was pruned. Its stored results stand. To build it, bring the "
                    f"inputs back with `flexramp ingest --again {home.originals}`, then run `flexramp prune --forget`"
                )
