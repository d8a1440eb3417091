"""The runs that bring every stale stage up to date, so that following the advice leaves nothing behind."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date, timedelta

from flexramp.stages import DAY_AHEAD_MARKET, PUBLICATION, REAL_TIME_MARKET, STAGES, Stage
from flexramp.stages.plan import stages_run_by
from flexramp.storage.base import Readable
from flexramp.vocabulary import trade_calendar

Behind = Mapping[str, Collection[date]]  # By stage, its stale trade dates.


def jobs(store: Readable, behind: Behind) -> dict[str, list[date]]:
    """The dates of each job to run. A date gets its last stale stage, which runs the earlier ones too.

    A market starts from its own day before, so running it again can leave the stored days that follow stale. They are
    included, as far as each has been run. A run skips those that turn out to be unchanged.
    """
    stages_on: dict[date, set[str]] = defaultdict(set)
    for stage, days in behind.items():
        for day in days:
            stages_on[day].add(stage)
    for market in (DAY_AHEAD_MARKET, REAL_TIME_MARKET):
        for day in _following(store, market, behind.get(market.name, ())):
            stages_on[day] |= {name for name, stage in STAGES.items() if has_run(store, stage, day)}
    found = defaultdict(list)
    for day in sorted(stages_on):
        for job in _covering(store, stages_on[day], day):
            found[job].append(day)
    return dict(found)


def runs(store: Readable, behind: Behind) -> list[str]:
    """The commands, earliest date first. There is one unless the dates have gaps or have been run to other stages."""
    ranges = [(*ends, job) for job, days in jobs(store, behind).items() for ends in trade_calendar.stretches(days)]
    return [command(job, first, last) for first, last, job in sorted(ranges, key=lambda each: each[0])]


def command(job: str, first: date, last: date) -> str:
    return f"flexramp run {job} --date {first}" + (f" --to {last}" if last > first else "")


def has_run(store: Readable, stage: Stage, day: date) -> bool:
    table = stage.witnesses[0]
    return store.holds(table, trade_calendar.hour_keys(day)[0] if table.hourly else day)


def _following(store: Readable, market: Stage, stale: Collection[date]) -> Iterator[date]:
    for _, last in trade_calendar.stretches(stale):
        day = last + timedelta(1)
        while day not in stale and has_run(store, market, day):
            yield day
            day += timedelta(1)


def _covering(store: Readable, stale: set[str], day: date) -> list[str]:
    if PUBLICATION.name in stale:
        return ["all"]
    chosen, left = list[str](), set(stale)
    for name in reversed(STAGES):
        if name in left:
            chosen.insert(0, name)
            left.remove(name)
            if left:
                left -= set(stages_run_by(store, name, day))
    return chosen
