"""A file's overrides meet the same limits as one made by hand, and are stated back as that is."""

from collections.abc import Iterator

import pyarrow as pa

from flexramp.operations import limits
from flexramp.operations.elements import elements
from flexramp.operations.periods import Quarter, stated
from flexramp.operations.registered import STANDING, registered
from flexramp.settings import Settings
from flexramp.storage.base import Readable, by_trade_date
from flexramp.storage.home import Home
from flexramp.storage.staged import StagedStore
from flexramp.tables.operations import OVERRIDES
from flexramp.vocabulary.errors import FlexrampError, InputError

_SHOWN = 10
_LATEST_DAYS = 31  # Of stored overrides, when limits come or change.


def require_within_limits(after: Readable, rows: pa.Table, file: str, settings: Settings) -> None:
    """`after` is the store with the file in it."""
    for day, own in by_trade_date(rows.sort_by("trade_date")):
        stored, columns = after.frame(OVERRIDES, day), [*OVERRIDES.key, "override_mw"]
        entered = stored.merge(own.select(columns).to_pandas())  # Less any that a later file has replaced.
        for fault in limits.faults(registered(after, day), stored, entered, settings.overrides):
            raise InputError(file, fault)


def stated_back(after: Readable, rows: pa.Table) -> list[str]:
    """What now holds in the quarter hours that the rows name. A limit is given beside the registered one."""
    quarters = []
    for day, own in by_trade_date(rows.sort_by("trade_date")):
        frames = registered(after, day)
        now = after.read(OVERRIDES, day).join(own.select(OVERRIDES.key), list(OVERRIDES.key), join_type="left semi")
        standing = {
            kind: elements(frames, kind).get("standing_mw", {}) for kind in now["override_type"].unique().to_pylist()
        }
        for row in now.to_pylist():
            element, kind = row["element"], row["override_type"]
            quarters.append(
                Quarter(element, kind, row["interval_start"], row["override_mw"], standing[kind].get(element))
            )
    return _first(stated(quarters), "periods, which marts.overrides lists")


def left_outside_limits(after: StagedStore, home: Home) -> list[str]:
    """Notices of stored overrides that limits which have just come or changed would refuse. They still apply."""
    if not any(table in after.changes for table in STANDING):
        return []
    try:
        rules = home.settings().overrides
    except FlexrampError:  # A fault in the settings must not turn a sound file away from the inbox.
        return []

    def faults(store: Readable, key: str) -> Iterator[str]:
        rows = after.frame(OVERRIDES, key).dropna(subset="override_mw")
        if len(rows):
            yield from limits.faults(registered(store, rows["trade_date"].iloc[0]), rows, rows, rules)

    notices = []
    for key in after.base.partitions(OVERRIDES)[-_LATEST_DAYS:]:
        if found := list(faults(after, key)):
            before = set(faults(after.base, key))
            notices += [f"A stored override is outside its limits: {each}" for each in found if each not in before]
    return _first(notices, "such overrides")


def _first(lines: list[str], others: str) -> list[str]:
    return lines[:_SHOWN] + ([f"and {len(lines) - _SHOWN:,} more {others}"] if len(lines) > _SHOWN else [])
