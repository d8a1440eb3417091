"""The public reports that the readers can use, and how a range of dates is cut into requests."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from flexramp.vocabulary.trade_calendar import day_start, hour_keys, hour_start
from flexramp.vocabulary.words import pacific, some

_MONTH = 30  # Not OASIS's 31, which the autumn's extra hour would exceed.
_WEEK = 7  # Of every area's sub-hourly load. A month of it invites a time-out.
_NODES_AT_ONCE = 10


@dataclass(frozen=True)
class Feed:
    """One market run of one report."""

    query: str
    market_run: str
    days_at_once: int
    days_ahead: int = 0  # How far past today it is published.
    execution_type: str = ""
    version: int = 1
    takes_nodes: bool = False  # A request names its nodes.
    is_group: bool = False  # `query` is a groupid, and a reply holds every node.
    by_the_hour: bool = False  # OASIS gives no more than an hour at a time.
    optional: bool = False  # A service may lack it.
    since: date = date.min
    filters: tuple[str, ...] = ()  # Parameters that must be given, as ALL.

    @property
    def name(self) -> str:
        return f"{self.query} {self.execution_type or self.market_run}".strip()

    @property
    def is_nodal(self) -> bool:
        return self.takes_nodes or self.is_group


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

_REGIONS = ("anc_type", "anc_region")
_NODAL_RAMP = Feed("", "", 1, version=14, is_group=True, by_the_hour=True, optional=True, since=date(2023, 2, 1))
PRICE_FEEDS = {
    "day-ahead": (
        Feed("PRC_LMP", "DAM", _MONTH, days_ahead=1, version=12, takes_nodes=True),
        Feed("PRC_AS", "DAM", _MONTH, days_ahead=1, version=12, optional=True, filters=_REGIONS),
        Feed("DAM_CAP_PRC_GRP", "", 1, days_ahead=1, is_group=True, optional=True, since=date(2026, 5, 1)),
    ),
    "real-time": (
        Feed("PRC_RTPD_LMP", "RTPD", _WEEK, version=3, takes_nodes=True),
        Feed("PRC_INTVL_LMP", "RTM", _WEEK, version=3, takes_nodes=True),
        Feed("PRC_INTVL_AS", "RTM", 1, by_the_hour=True, optional=True, filters=_REGIONS),
        *(replace(_NODAL_RAMP, query=f"{run}_FLEX_RAMP_NODAL_PRC_GRP") for run in ("RTPD", "RTD")),
    ),
}
# The LMPs come first: they take few requests, and matter most.
PRICE_FEEDS["all"] = tuple(sorted(PRICE_FEEDS["day-ahead"] + PRICE_FEEDS["real-time"], key=lambda feed: feed.optional))


@dataclass(frozen=True)
class Chunk:
    """Consecutive trade dates of a feed, or one hour of a date, asked for in one request."""

    feed: Feed
    days: tuple[date, ...]
    nodes: tuple[str, ...] = ()
    hour: datetime | None = None

    def __str__(self) -> str:
        dates = f"{self.days[0]}" + (f" to {self.days[-1]}" if len(self.days) > 1 else "")
        where = f" at {some(self.nodes, 1)}" if self.feed.takes_nodes else ""
        return f"{self.feed.name} {pacific(self.hour) if self.hour else dates}{where}"

    @property
    def file_name(self) -> str:
        words = [f"{self.days[0]:%Y%m%d}", f"{self.days[-1] + timedelta(1):%Y%m%d}", *self.feed.name.split()]
        if self.hour:
            words.append(f"{self.hour:%dT%H}Z")
        if self.nodes:
            words.append(hashlib.sha256(",".join(self.nodes).encode()).hexdigest()[:8])
        return f"{'_'.join(words)}.zip"

    @property
    def parameters(self) -> dict[str, str]:
        feed = self.feed
        start, end = day_start(self.days[0]), day_start(self.days[-1] + timedelta(1))
        if self.hour:
            start, end = self.hour, self.hour + timedelta(hours=1)
        parameters = {
            "groupid" if feed.is_group else "queryname": feed.query,
            "startdatetime": f"{start:%Y%m%dT%H:%M}-0000",
            "enddatetime": f"{end:%Y%m%dT%H:%M}-0000",
            "version": str(feed.version),
            "market_run_id": feed.market_run,
            "resultformat": "6",
            "execution_type": feed.execution_type,
            "node": ",".join(self.nodes) if feed.takes_nodes else "",
            **dict.fromkeys(feed.filters, "ALL"),
        }
        return {name: value for name, value in parameters.items() if value}

    def halves(self) -> list["Chunk"]:
        middle = len(self.days) // 2
        return [replace(self, days=self.days[:middle]), replace(self, days=self.days[middle:])]


def chunks(feed: Feed, days: Iterable[date], nodes: Sequence[str] = ()) -> list[Chunk]:
    """As few as cover `days`, which are in order, and no other date."""
    if feed.by_the_hour:
        return [Chunk(feed, (day,), tuple(nodes), hour_start(key)) for day in days for key in hour_keys(day)]
    groups: list[list[date]] = []
    for day in days:
        if groups and groups[-1][-1] + timedelta(1) == day and len(groups[-1]) < feed.days_at_once:
            groups[-1].append(day)
        else:
            groups.append([day])
    tens = [nodes[first : first + _NODES_AT_ONCE] for first in range(0, len(nodes), _NODES_AT_ONCE)]
    batches = tens if feed.takes_nodes else [nodes]
    return [Chunk(feed, tuple(group), tuple(batch)) for group in groups for batch in batches]
