"""Which jobs a stage takes on each trade date, given what the store holds."""

from collections.abc import Callable, Hashable, Iterator
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple, TypeVar

from flexramp import stages
from flexramp.stages import JOBS, STAGES
from flexramp.storage.base import Partition, Readable
from flexramp.tables.dated import in_force
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.market_results import DAY_AHEAD, REAL_TIME
from flexramp.tables.network import BUSES
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS
from flexramp.tables.settlement.participant import REPORTED_AWARDS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError

Kind = TypeVar("Kind", bound=Hashable)


class JobRun(NamedTuple):
    job: str
    first: date
    last: date

    @property
    def partitions(self) -> list[Partition]:
        keys = trade_calendar.hour_keys if JOBS[self.job].hourly else trade_calendar.days
        return list(keys(self.first, self.last))

    @property
    def ends(self) -> tuple[str, str]:
        """Its first and last partitions, as Dagster names them."""
        if JOBS[self.job].hourly:
            return f"{self.first}-00:00", f"{self.last}-23:00"
        return str(self.first), str(self.last)


def check_range(first: date, last: date) -> None:
    latest = trade_calendar.today() + timedelta(trade_calendar.DAYS_AHEAD)
    if last < first:
        raise FlexrampError(f"--to {last} is before --date {first}")
    if first < trade_calendar.FIRST_TRADE_DATE or last > latest:
        raise FlexrampError(f"trade dates run from {trade_calendar.FIRST_TRADE_DATE} to {latest}")


def stage_named(name: str) -> str:
    """`all` is `publish`, which first runs what each date has inputs for."""
    if name not in {*STAGES, "all"}:
        raise FlexrampError(f"there is no job {name!r}; choose from {', '.join(STAGES)} or all")
    return "publish" if name == "all" else name


def plan(store: Readable, stage: str, first: date, last: date) -> list[JobRun]:
    """In order, ending with the stage's own jobs."""
    before: list[tuple[str, date, date]] = []
    if stage == "publish":
        before = stages_before_publishing(store, first, last)
    elif stage == "settle":  # A date with no market settles from the user's own determinants.
        ranges = _ranges(first, last, lambda day: has_real_time(store, day))
        before = [("real-time", start, end) for has_market, start, end in ranges if has_market]
    elif stage == "sufficiency":  # It runs no market, but reads one that has run, which must then be up to date.
        ranges = _ranges(first, last, lambda day: has_day_ahead(store, day))
        before = [("day-ahead" if has_run else "requirements", start, end) for has_run, start, end in ranges]
    elif stage == "real-time" and last > trade_calendar.today():
        raise FlexrampError(f"the real-time market cannot run for {last}, which has not begun")
    earlier = [run for each in before for run in plan(store, *each)]
    return earlier + [JobRun(job.name, first, last) for job in STAGES[stage].jobs]


def stages_run_by(store: Readable, stage: str, day: date) -> tuple[str, ...]:
    """A stage brings the earlier ones up to date too, unless it settles a date that has no market."""
    if stage == "sufficiency" and has_day_ahead(store, day):
        return (*stages.up_to("day-ahead"), stage)
    return (stage,) if stage == "settle" and not has_real_time(store, day) else stages.up_to(stage)


def stages_before_publishing(store: Readable, first: date, last: date) -> list[tuple[str, date, date]]:
    """Each stage that `all` runs, with its first and last trade date."""
    ranges = _ranges(first, last, lambda day: furthest_stages(store, day))
    return [(stage, start, end) for furthest, start, end in ranges for stage in furthest]


def has_network(store: Readable, day: date | None = None) -> bool:
    """On a trade date, or on any."""
    return bool(len(in_force(BUSES, store.read(BUSES), day)) if day else store.partitions(BUSES))


def has_day_ahead(store: Readable, day: date) -> bool:
    return store.holds(DAY_AHEAD["awards"], day)


def has_real_time(store: Readable, day: date) -> bool:
    """It has begun, and has real-time forecasts or the user has run real time on its day-ahead ones."""
    if not has_network(store, day) or day > trade_calendar.today():
        return False
    has_run = store.holds(REAL_TIME["market_runs"], trade_calendar.hour_keys(day)[0])
    return has_run or "rtd_binding" in store.read(FORECASTS, day)["run"].unique().to_pylist()


def has_determinants(store: Readable, day: date) -> bool:
    """The user's own, or the awards that they follow from."""
    return any(store.holds(table, day) for table in (BILL_DETERMINANTS, REPORTED_AWARDS))


def furthest_stages(store: Readable, day: date) -> tuple[str, ...]:
    """With the sufficiency tests, on a date that has had them."""
    furthest = _furthest_in_order(store, day)
    if not any(store.holds(table, day) for table in stages.SUFFICIENCY.results):
        return furthest
    return (*(stage for stage in furthest if stage != "requirements"), "sufficiency")  # It runs those first.


def _furthest_in_order(store: Readable, day: date) -> tuple[str, ...]:
    if has_real_time(store, day):
        return ("settle",)
    if not has_determinants(store, day):
        return ("day-ahead" if has_network(store, day) else "requirements",)
    # A user's own determinants need no other stage, but what one has left is published, so must be up to date.
    for stage in (stages.DAY_AHEAD_MARKET, stages.REQUIREMENTS):
        if any(store.holds(table, day) for table in stage.results):
            return (stage.name, "settle")
    return ("settle",)


def _ranges(first: date, last: date, kind_of: Callable[[date], Kind]) -> Iterator[tuple[Kind, date, date]]:
    """Each stretch of dates that are of one kind."""
    for kind, group in groupby(trade_calendar.days(first, last), kind_of):
        days = list(group)
        yield kind, days[0], days[-1]
