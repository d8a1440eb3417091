"""Each LSE-resource pair's true-up elections as they stand, with no need for a settlement run.

The dbt model true_up_flags settles by the same rule, and both are tested on the same cases.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date, timedelta

import pyarrow as pa
from dateutil.relativedelta import relativedelta

from flexramp.settings import Settings
from flexramp.storage.base import Readable
from flexramp.tables.dated import in_force
from flexramp.tables.resources import RESOURCES
from flexramp.tables.settlement.adequacy import RA_SHOWINGS, TRUE_UP_ELECTIONS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import some

SIDES = ("resource", "lse")
OTHER_SIDE = {"resource": "the LSE", "lse": "the resource"}


@dataclass(frozen=True)
class Pair:
    resource: str
    lse: str
    coordinators: dict[str, str]  # By side.
    submitted: dict[str, dict[date, str]] = field(default_factory=lambda: {side: {} for side in SIDES})

    def latest(self, side: str, by: date = date.max) -> str | None:
        days = [day for day in self.submitted[side] if day <= by]
        return self.submitted[side][max(days)] if days else None

    def waits(self, side: str) -> bool:
        """Whether this side has opted in and the other has not."""
        return self.latest(side) == "opt_in" and any(self.latest(each) != "opt_in" for each in SIDES)

    def standings(self, settings: Settings) -> list[tuple[date, bool]]:
        """For each day with a submission, in order: when the two sides' choices count from, and whether both opt in."""
        rules, found = settings.settlement, []
        for day in sorted({day for side in SIDES for day in self.submitted[side]}):
            choices, since = {self.latest(side, day) for side in SIDES}, (day - rules.enhancements_from).days
            reaches_back = since < 0 or (len(choices) == 1 and since <= rules.true_up_retroactive_days)
            start = rules.enhancements_from if reaches_back else trade_calendar.month_of(day)[-1] + timedelta(1)
            found.append((start, choices == {"opt_in"}))
        return found

    def opted_in(self, day: date, settings: Settings) -> bool:
        """DAME-BRQ-13013 and 13015."""
        counting = [both for start, both in self.standings(settings) if start <= day]
        ends = settings.settlement.enhancements_from + relativedelta(years=settings.settlement.true_up_years)
        return bool(counting) and counting[-1] and day < ends

    def next_change(self, day: date, settings: Settings) -> date | None:
        """The first later day on which the elections so far turn the flag over."""
        now, starts = self.opted_in(day, settings), sorted(start for start, _ in self.standings(settings))
        return next((start for start in starts if start > day and self.opted_in(start, settings) != now), None)


def pairs(store: Readable, today: date, sc: str | None = None) -> list[Pair]:
    """Those with any showing or election, where `sc` is the LSE or either side's coordinator.

    An LSE's coordinator is that of its latest showing.
    """
    owners = {row["resource"]: row["sc"] for row in in_force(RESOURCES, store.read(RESOURCES), today).to_pylist()}
    showings = store.read(RA_SHOWINGS).to_pylist()
    # A showing for a month to come counts only where there is no other.
    showings.sort(key=lambda row: (row["month"] <= today, -abs((row["month"] - today).days)))
    shown = {(row["resource"], row["lse"]): row["lse_sc"] or row["lse"] for row in showings}
    of_lse = {row["lse"]: row["lse_sc"] or row["lse"] for row in showings}
    elections = store.read(TRUE_UP_ELECTIONS).to_pylist()
    found = {
        (resource, lse): Pair(
            resource,
            lse,
            {"resource": owners.get(resource, ""), "lse": shown.get((resource, lse), of_lse.get(lse, lse))},
        )
        for resource, lse in sorted({*shown, *((row["resource"], row["lse"]) for row in elections)})
    }
    for row in elections:
        found[row["resource"], row["lse"]].submitted[row["submitted_by"]][row["submitted_date"]] = row["election"]
    return [pair for pair in found.values() if sc is None or sc in (*pair.coordinators.values(), pair.lse)]


def stated(store: Readable, sides: Collection[tuple[str, str, str]], today: date, settings: Settings) -> list[str]:
    """Where each election stands, for sides given as (resource, LSE, side)."""
    return [
        _sentence(pair, side, today, settings)
        for pair in pairs(store, today)
        for side in SIDES
        if (pair.resource, pair.lse, side) in sides and pair.latest(side)
    ]


def waiting(store: Readable, rows: pa.Table) -> list[str]:
    """Which of the sides in some rows of true_up_elections now wait for the other, in a line or none."""
    sides = {(row["resource"], row["lse"], row["submitted_by"]) for row in rows.to_pylist()}
    found = [
        f"{pair.resource} with {pair.lse} (for {OTHER_SIDE[side]})"
        for pair in pairs(store, trade_calendar.today())
        for side in SIDES
        if (pair.resource, pair.lse, side) in sides and pair.waits(side)
    ]
    return [f"Waiting for the other side to opt in: {some(found)}"] if found else []


def _sentence(pair: Pair, side: str, today: date, settings: Settings) -> str:
    own, other = (pair.resource, pair.lse) if side == "resource" else (pair.lse, pair.resource)
    words = f"{own} has opted {'in' if pair.latest(side) == 'opt_in' else 'out'} with {other}."
    if pair.waits(side):
        words += f" This waits for the other side, and takes effect only once {other} opts in too."
    is_in, changes_on = pair.opted_in(today, settings), pair.next_change(today, settings)
    words += f" The pair is opted {'in' if is_in else 'out'} today"
    return words + (f", and opted {'out' if is_in else 'in'} from {changes_on}." if changes_on else ".")
