"""Which stored days a change has left to run again."""

from collections.abc import Iterable
from datetime import date, timedelta

from flexramp import stages
from flexramp.stages.staleness import stale_after
from flexramp.storage.base import WHOLE
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar

# The stages that an operator's change reaches first, the latest first. Elections are settlement's.
_READ_BY = {
    "overrides": (stages.REAL_TIME_MARKET,),
    "constraint_switches": (stages.REAL_TIME_MARKET, stages.DAY_AHEAD_MARKET),
}


def stale_days(home: Home, changed_input: str, days: Iterable[date] = ()) -> dict[str, list[date]]:
    """By the job that runs them. `days` are those of an override.

    The runs of the evening before see one too, and so does the next day's first sufficiency test.
    """
    if changed_input == "overrides":
        near = [day + timedelta(apart) for day in days for apart in (-1, 0, 1)]
    else:
        reached = stale_after(home, {changed_input: [WHOLE]}) if changed_input in TABLES else []
        near = trade_calendar.days(reached[0], reached[-1]) if reached else []
    wanted = _READ_BY.get(changed_input, (stages.SETTLEMENT,))
    lineage, found, covered = Lineage(Store(home), home.settings()), {}, set[date]()
    for stage in wanted:  # A stage's command brings the earlier ones up to date too.
        stale = {day for table in stage.witnesses for day in lineage.stale_dates(table, near)} - covered
        found[stage.name], covered = sorted(stale), covered | stale
    return {job: dates for job, dates in found.items() if dates}


def commands(job: str, days: list[date]) -> list[str]:
    """One for each unbroken range, so that no other day is run."""
    return [
        f"flexramp run {job} --date {first}" + (f" --to {last}" if last > first else "")
        for first, last in trade_calendar.stretches(days)
    ]
