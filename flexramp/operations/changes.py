"""Changing an input by hand. `baa` or `sc` confines a change to what is theirs; None is an operator's."""

import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from typing import Any

import pandas as pd
import pyarrow as pa

from flexramp.operations import limits, log, periods
from flexramp.operations.elections import pairs
from flexramp.operations.elements import elements, flow_limits
from flexramp.operations.registered import registered
from flexramp.operations.submitted import Submissions
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.storage.store import WHOLE, Partition, Store
from flexramp.tables.dated import ALWAYS
from flexramp.tables.network import CONSTRAINT_SWITCHES
from flexramp.tables.operations import OVERRIDE_TYPES, OVERRIDES
from flexramp.tables.schema import Table
from flexramp.tables.settlement.adequacy import TRUE_UP_ELECTIONS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import pacific

MOST_DAYS = 31  # In one change, so that a slip in a year cannot write thousands of partitions.


class Change:
    """Rows put into an input or taken out of it. `number` is its place in the log once saved; None if nothing changed."""

    def __init__(self, store: Store, table: Table) -> None:
        self.store, self.table = store, table
        self.partitions: dict[Partition, pa.Table] = {}
        self.entries: list[log.Entry] = []
        self.number: int | None = None

    def put(self, partition: Partition, rows: list[dict[str, Any]]) -> pa.Table:
        """Replace the stored rows with these rows' keys; one with no value goes. Returns the partition as it would be."""
        old = self.store.read(self.table, partition)
        new = log.with_rows(self.table, old, rows)
        if entries := log.differences(self.table, old, new):
            self.partitions[partition] = new
            self.entries += entries
        return new


@contextmanager
def _changing(home: Home, table: Table, who: str) -> Iterator[Change]:
    with home.lock("ingest"):
        change = Change(Store(home), table)
        yield change
        with change.store.batch() as batch:
            # The log goes first: a crash between the renames can leave no change that it lacks.
            change.number = log.record(batch, who, change.entries)
            for partition, rows in change.partitions.items():
                batch.write(table, partition, rows)
    catalog.refresh(home)


def override(
    home: Home,
    who: str,
    element: str,
    values: dict[str, float | None],
    start: datetime,
    end: datetime,
    *,
    baa: str | None = None,
) -> int | None:
    """Set each type of override in `values` from `start` up to `end`, or withdraw it for None."""
    quarters, rules = _quarters(start, end), home.settings().overrides
    with _changing(home, OVERRIDES, who) as change:
        for day, starts in quarters.groupby(trade_calendar.trade_dates(quarters).dt.date):
            given, rows = Submissions(change.store, day), []
            submitted: dict[tuple[str, datetime], float] = {}
            for override_type, mw in values.items():
                _require_own(given, override_type, element, baa)
                if mw is not None and not math.isfinite(mw):
                    raise FlexrampError(f"{mw} is not a number of MW")
                place = {"trade_date": day, "override_type": override_type, "element": element}
                rows += [place | {"interval_start": at.to_pydatetime(), "override_mw": mw} for at in starts]
                found = given.values(override_type)
                for row in found.submitted_mw[found.elements.index == element]:
                    submitted |= {
                        (override_type, at): x for at, x in zip(given.quarters, row, strict=True) if not math.isnan(x)
                    }
            after, entered = change.put(day, rows).to_pandas(), pa.Table.from_pylist(rows, OVERRIDES.arrow).to_pandas()
            for fault in limits.faults(given.frames, after, entered, rules):
                raise FlexrampError(fault)
            for entry in change.entries:
                if (mw := submitted.get((entry["setting"], entry["interval_start"]))) is not None:
                    entry["submitted_mw"] = mw
    for sentence in periods.stated(map(periods.Quarter.of_entry, change.entries)):
        logging.getLogger("flexramp").info("%s", sentence)
    return change.number


def _quarters(start: datetime, end: datetime) -> pd.Series:
    if start.tzinfo is None or end.tzinfo is None:
        raise FlexrampError("the start and the end each need a time zone")
    if start.timestamp() % 900 or end.timestamp() % 900:
        raise FlexrampError("the start and the end must each be on a quarter hour, like 13:00 or 13:15")
    first, last = (pd.Timestamp(moment).tz_convert("UTC") for moment in (start, end))
    if last <= first:
        raise FlexrampError(f"the end, {pacific(last)}, must be after the start, {pacific(first)}")
    first_clock, last_clock = (moment.tz_convert(trade_calendar.ZONE).tz_localize(None) for moment in (first, last))
    if last_clock - first_clock > timedelta(MOST_DAYS):  # By the clock, so that a 25-hour day counts as one.
        raise FlexrampError(f"one change covers at most {MOST_DAYS} days")
    return pd.Series(pd.date_range(first, last, freq="15min", inclusive="left", unit="us"))


def _require_own(given: Submissions, override_type: str, element: str, baa: str | None) -> None:
    if override_type not in OVERRIDE_TYPES:
        raise FlexrampError(f"{override_type!r} is not a type of override")
    owners = elements(given.frames, override_type)["baas"].get(element, ())
    if not owners or (baa is not None and baa not in owners):  # One message, so that it tells nothing of others' names.
        raise FlexrampError(f"{element!r} is not {OVERRIDE_TYPES[override_type]}{f' of {baa}' if baa else ''}")


def switch(home: Home, who: str, name: str, settings: dict[str, bool | None]) -> int | None:
    """Enforce a constraint or group in each scenario of `settings` or not; None leaves it to its group or the default.

    Where a file has given the switch versions, it is today's that changes.
    """
    with _changing(home, CONSTRAINT_SWITCHES, who) as change:
        frames = registered(change.store)
        known = flow_limits(frames)
        removable = set(frames["constraint_switches"]["constraint_name"]) if set(settings.values()) == {None} else set()
        if name not in {*known.index, *known["constraint_group"].dropna(), *removable}:
            raise FlexrampError(f"{name!r} is not a flowgate, a branch with a limit or a constraint group")
        for scenario in settings:
            _require_choice(CONSTRAINT_SWITCHES, "scenario", scenario)
        stored, today = change.store.read(CONSTRAINT_SWITCHES).to_pylist(), trade_calendar.today()
        own = [row for row in stored if row["constraint_name"] == name and row["effective_date"] <= today]
        since = {row["scenario"]: row["effective_date"] for row in own}  # In key order, so the latest is left.
        change.put(WHOLE, [log.switch_row(name, each, since.get(each, ALWAYS), on) for each, on in settings.items()])
    return change.number


def elect(
    home: Home, who: str, resource: str, lse: str, side: str, election: str, today: date, *, sc: str | None = None
) -> int | None:
    """Submit one side's true-up election. Earlier days' stay, because they date the flag."""
    _require_choice(TRUE_UP_ELECTIONS, "submitted_by", side)
    _require_choice(TRUE_UP_ELECTIONS, "election", election)
    with _changing(home, TRUE_UP_ELECTIONS, who) as change:
        pair = next((x for x in pairs(change.store, today, sc) if (x.resource, x.lse) == (resource, lse)), None)
        if pair is None:
            raise FlexrampError(
                f"{resource!r} and {lse!r} are not a pair{f' of {sc}' if sc else ''} with a showing or an election"
            )
        if sc is not None and pair.coordinators[side] != sc:
            raise FlexrampError(
                f"only the coordinator of the {'LSE' if side == 'lse' else side} may submit its election"
            )
        if pair.latest(side) != election:
            row = {
                "resource": resource,
                "lse": lse,
                "submitted_by": side,
                "submitted_date": today,
                "election": election,
            }
            change.put(WHOLE, [row])
    return change.number


def _require_choice(table: Table, name: str, value: str) -> None:
    choices = table.columns[table.names.index(name)].choices
    if value not in choices:
        raise FlexrampError(f"{name} is {value!r}, but must be {' or '.join(choices)}")
