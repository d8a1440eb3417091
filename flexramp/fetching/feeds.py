"""The public reports that the readers can use, and how a range of dates is cut into requests."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from flexramp.vocabulary.trade_calendar import day_start

_MONTH = 30  # Not OASIS's 31, which the autumn's extra hour would exceed.
_WEEK = 7  # Of every area's sub-hourly load. A month of it invites a time-out.


@dataclass(frozen=True)
class Feed:
    """One market run of one report."""

    query: str
    market_run: str
    days_at_once: int
    days_ahead: int = 0  # How far past today it is published.
    execution_type: str = ""
    version: int = 1

    @property
    def name(self) -> str:
        return f"{self.query} {self.execution_type or self.market_run}"


FEEDS = {
    "day-ahead": (
        Feed("SLD_FCST", "DAM", _MONTH, days_ahead=1),
        Feed("SLD_REN_FCST", "DAM", _MONTH, days_ahead=1),
        Feed("SLD_FCST", "ACTUAL", _MONTH),
        Feed("SLD_REN_FCST", "ACTUAL", _MONTH),
        Feed("SLD_FCST", "2DA", _MONTH, days_ahead=2),
        Feed("SLD_FCST", "7DA", _MONTH, days_ahead=7),
    ),
    "real-time": (
        *(Feed("SLD_FCST", "RTM", _WEEK, execution_type=run) for run in ("RTPD", "RTD")),
        *(Feed("SLD_ADV_FCST", run, _WEEK, version=4) for run in ("RTPD", "RTD")),
        *(Feed("SLD_REN_FCST", run, 1) for run in ("HASP", "RTPD", "RTD")),
    ),
}
FEEDS["all"] = FEEDS["day-ahead"] + FEEDS["real-time"]


@dataclass(frozen=True)
class Chunk:
    """Consecutive trade dates of a feed, asked for in one request."""

    feed: Feed
    days: tuple[date, ...]

    def __str__(self) -> str:
        return f"{self.feed.name} {self.days[0]}" + (f" to {self.days[-1]}" if len(self.days) > 1 else "")

    @property
    def file_name(self) -> str:
        return f"{self.days[0]:%Y%m%d}_{self.days[-1] + timedelta(1):%Y%m%d}_{self.feed.name.replace(' ', '_')}.zip"

    @property
    def parameters(self) -> dict[str, str]:
        feed = self.feed
        return {
            "queryname": feed.query,
            "startdatetime": f"{day_start(self.days[0]):%Y%m%dT%H:%M}-0000",
            "enddatetime": f"{day_start(self.days[-1] + timedelta(1)):%Y%m%dT%H:%M}-0000",
            "version": str(feed.version),
            "market_run_id": feed.market_run,
            "resultformat": "6",
        } | ({"execution_type": feed.execution_type} if feed.execution_type else {})

    def halves(self) -> list["Chunk"]:
        middle = len(self.days) // 2
        return [Chunk(self.feed, self.days[:middle]), Chunk(self.feed, self.days[middle:])]


def chunks(feed: Feed, days: Iterable[date]) -> list[Chunk]:
    """As few as cover `days`, which are in order, and no other date."""
    groups: list[list[date]] = []
    for day in days:
        if groups and groups[-1][-1] + timedelta(1) == day and len(groups[-1]) < feed.days_at_once:
            groups[-1].append(day)
        else:
            groups.append([day])
    return [Chunk(feed, tuple(group)) for group in groups]
