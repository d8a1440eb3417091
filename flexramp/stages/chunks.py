"""Dividing a job's range of trade dates into chunks that run side by side."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from flexramp.stages.plan import JobRun
from flexramp.stages.seams import DAY_AHEAD_SEAMS, REAL_TIME_SEAMS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError

# The jobs that clear a market in order. Their chunks need warm-ups.
MARKET_OF_JOB = {"day_ahead": DAY_AHEAD_SEAMS, "real_time_day": DAY_AHEAD_SEAMS, "real_time": REAL_TIME_SEAMS}
_NUMBER_TAG, _WARM_UP_TAG = "flexramp/chunk", "flexramp/warm_up_days"


@dataclass(frozen=True)
class Division:
    """How a user asks for a range to be divided."""

    chunks: int = 1
    warm_up_days: int = 1

    def __post_init__(self) -> None:
        for name, value in (("chunks", self.chunks), ("warm-up days", self.warm_up_days)):
            if isinstance(value, bool) or not hasattr(value, "__index__") or value < 1:
                raise FlexrampError(f"the number of {name} must be a whole number, 1 or more, and not {value!r}")


class Chunk(NamedTuple):
    number: int  # From 1.
    run: JobRun  # The dates that it owns.
    warm_up_days: int = 0  # How many days before those it clears first.

    @property
    def tags(self) -> dict[str, str]:
        """Of its Dagster run, wherever that executes."""
        return {_NUMBER_TAG: str(self.number), _WARM_UP_TAG: str(self.warm_up_days)}

    def __str__(self) -> str:
        dates = " to ".join(dict.fromkeys(map(str, (self.run.first, self.run.last))))
        return f"chunk {self.number} ({dates})"


def read_tags(tags: Mapping[str, str]) -> tuple[int, int] | None:
    """A chunk's number and warm-up days; None for a run that is no chunk."""
    return (int(tags[_NUMBER_TAG]), int(tags[_WARM_UP_TAG])) if _NUMBER_TAG in tags else None


def divide(run: JobRun, division: Division) -> list[Chunk]:
    """In order of date. A short range gives fewer chunks than were asked for. They depend on the arguments alone."""
    days = trade_calendar.days(run.first, run.last)
    warm_up_days = int(division.warm_up_days) if run.job in MARKET_OF_JOB else 0
    if run.job == "settle":
        parts = _in_whole_months(days, division.chunks)
    else:
        parts = _in_equal_work(days, division.chunks, warm_up_days)
    return [
        Chunk(number, JobRun(run.job, part[0], part[-1]), warm_up_days if number > 1 else 0)
        for number, part in enumerate(parts, 1)
    ]


def _in_equal_work(days: list[date], most: int, warm_up_days: int) -> list[list[date]]:
    """Each chunk clears as many days as any other, give or take one, counting its warm-up.

    29 days in two chunks with one warm-up day are 15, and 1 + 14. Every chunk owns a day at least, which also keeps
    every warm-up within the range.
    """
    count = max(min(most, len(days) - warm_up_days), 1)
    cleared, spare = divmod(len(days) + (count - 1) * warm_up_days, count)
    owned = [cleared + (number < spare) - (warm_up_days if number else 0) for number in range(count)]
    return [days[start:end] for start, end in pairwise(accumulate(owned, initial=0))]


def _in_whole_months(days: list[date], most: int) -> list[list[date]]:
    """A month is re-allocated as a whole, so no two chunks may settle days of the same one."""
    months = [day for day, _ in groupby(days, lambda day: day.replace(day=1))]
    return [[day for day in days if day.replace(day=1) in part] for part in _in_equal_work(months, most, 0)]
