"""Whether the results on a page are stale, for the banner that base.html draws.

A page needs to do nothing: each mart that it queries is judged, on the dates that it queries. One that reads the store
or a file itself names what it shows, before it reads: `page.shows("publish")` or `page.shows(TABLE, days=...)`.

The first look at a month of market days takes seconds. A page does not wait for that: it names the dates that are not
checked yet, and portal.js asks for it again with `check=all`, which does wait.
"""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from flexramp.stages import STAGES, mending
from flexramp.stages.watch import Allowance, Watch
from flexramp.storage.lineage import OTHER_CODE, Cause
from flexramp.storage.store import Store
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import spans

CHECK = "check"  # The parameter that makes a page wait for every date.
PARTITIONS_WAITED_FOR = 300  # On a page of several dates. It is about a third of a market day.
STAGE_OF = {table: name for name, stage in STAGES.items() for table in stage.tables if table.partitioned}
STAGE_WORDS = {
    "requirements": "requirements",
    "day-ahead": "the day-ahead market",
    "sufficiency": "the sufficiency tests",
    "real-time": "the real-time market",
    "settle": "settlement",
    "publish": "publication",
}


@dataclass(frozen=True)
class Advice:
    stages: str  # Every stage that is behind, with its dates, in words.
    commands: list[str]


def advice(watch: Watch, behind: mending.Behind) -> Advice:
    alike = defaultdict(list)
    for stage in (name for name in STAGES if name in behind):
        alike[spans(behind[stage])].append(STAGE_WORDS[stage])
    words = "; ".join(f"{_listed(stages)} for {dates}" for dates, stages in alike.items())
    return Advice(words, mending.runs(Store(watch.home), behind))


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


class Freshness:
    """One request's. A table is judged before it is read, so a run that ends meanwhile cannot vouch for older rows."""

    def __init__(self, watch: Watch, waits: bool = True) -> None:
        self._watch = watch
        self._allowance = None if waits else Allowance(PARTITIONS_WAITED_FOR)
        self._judged: set[tuple[Table, date]] = set()
        self._mended_by: dict[Table, str] = {}
        self.stale: dict[tuple[Table, date], Cause] = {}
        self.is_unknown = False

    def queried(self, tables: Iterable[Table], days: Sequence[date]) -> None:
        """Findings are notes on the inputs, which any override outdates. They count only where a page names them."""
        self.judge((table for table in tables if table.mart != "input_findings"), days)

    def judge(self, tables: Iterable[Table], days: Sequence[date], mended_by: str | None = None) -> None:
        """A table that no stage builds is passed over, unless `mended_by` gives the command that does."""
        if mended_by:
            tables = list(tables)
            self._mended_by |= dict.fromkeys(tables, mended_by)
        built = (table for table in tables if table in STAGE_OF or table in self._mended_by)
        if new := [table for table in built if any((table, day) not in self._judged for day in days)]:
            self._judged |= {(table, day) for table in new for day in days}
            try:
                self.stale |= self._watch.stale(new, days, self._allowance_for(days))
            except FlexrampError as error:
                self._cannot_tell(error)

    def wait(self) -> None:
        """Check the dates that were left unchecked, and leave none from now on."""
        left, self._allowance = self._allowance, None
        if left and left.unchecked:
            skipped = {(table, day) for table, day in self._judged if day in left.unchecked}
            self._judged -= skipped
            for day in sorted(left.unchecked):
                self.judge([table for table, its_day in skipped if its_day == day], [day])

    def banner(self) -> Advice | None:
        """If anything shown is stale: every stage that is behind on those dates, whether it is shown or not."""
        if not self.stale:
            return None
        behind: dict[str, set[date]] = defaultdict(set)
        studies: dict[str, set[date]] = defaultdict(set)
        for table, day in self.stale:
            (behind[STAGE_OF[table]] if table in STAGE_OF else studies[self._mended_by[table]]).add(day)
        try:
            stale_days = sorted({day for _, day in self.stale})
            for stage, days in self._watch.stale_stages(stale_days, self._allowance_for(stale_days)).items():
                behind[stage] |= days
            found = advice(self._watch, behind)
        except FlexrampError as error:
            self._cannot_tell(error)
            return None
        words = [found.stages, *(f"this study for {spans(days)}" for days in studies.values())]
        return Advice("; ".join(filter(None, words)), [*found.commands, *studies])

    @property
    def unchecked(self) -> str:
        """The dates that the page did not wait for, in words. Ask after `banner`, which may add to them."""
        return spans(self._allowance.unchecked) if self._allowance else ""

    @property
    def cause(self) -> str:
        """As a sentence."""
        if set(self.stale.values()) == {OTHER_CODE}:
            return "Another version of flexramp built them."
        return "Inputs or settings have changed since they were built."

    def _allowance_for(self, days: Sequence[date]) -> Allowance | None:
        """A single date is always waited for."""
        return self._allowance if len(days) > 1 else None

    def _cannot_tell(self, error: FlexrampError) -> None:
        logging.getLogger("flexramp").error("%s", error)  # It names the server's files, so it is for the log alone.
        self.is_unknown = True
