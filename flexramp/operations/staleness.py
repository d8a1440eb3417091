"""Which stored results a change has left to run again."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from flexramp.stages import STAGES, mending
from flexramp.stages.staleness import stale_after
from flexramp.stages.watch import Watch
from flexramp.storage.base import WHOLE
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar

LATEST_CHECKED = 7  # Besides the dates that a change reaches. Tracing every date of a large home takes minutes.


@dataclass(frozen=True)
class Aftermath:
    behind: dict[str, set[date]]  # Every stale stage, in order, with its dates.
    unchecked: int  # Dates with results that were not looked at.


def aftermath(watch: Watch, changed_input: str, days: Iterable[date] = ()) -> Aftermath:
    """`days` are those of an override. The runs of the evening before see it, and so does the next day's first test."""
    if changed_input == "overrides":
        near = {day + timedelta(apart) for day in days for apart in (-1, 0, 1)}
    else:
        reached = stale_after(watch.home, {changed_input: [WHOLE]}) if changed_input in TABLES else []
        near = set(trade_calendar.days(reached[0], reached[-1]) if reached else [])
    month_ends = {trade_calendar.month_of(day)[-1] for day in near}  # Their settlement reads the whole month.
    store = Store(watch.home)
    keys = (key for stage in STAGES.values() for key in store.partitions(stage.witnesses[0]))
    stored = set(map(trade_calendar.trade_date_of, keys))
    checked = stored & {*near, *month_ends, *sorted(stored)[-LATEST_CHECKED:]}
    return Aftermath(watch.stale_stages(sorted(checked)), len(stored - checked))


def stale_days(home: Home, changed_input: str, days: Iterable[date] = ()) -> dict[str, list[date]]:
    """By the job that brings every stale stage of those days up to date."""
    return mending.jobs(Store(home), aftermath(Watch(home), changed_input, days).behind)


def commands(job: str, days: list[date]) -> list[str]:
    """One for each unbroken range, so that no other day is run."""
    return [mending.command(job, first, last) for first, last in trade_calendar.stretches(days)]
