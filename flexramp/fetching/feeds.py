"""The public reports that the readers can use, and how a range of dates is cut into requests."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from flexramp.tables.reports.groups import RAMP_GROUP_VERSION, RAMP_MARKETS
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
    is_group: bool = False  # `query` is a groupid. A reply of prices holds every node.
    by_the_hour: bool = False  # OASIS gives no more than an hour at a time.
    optional: bool = False  # A service may lack it.
    unfamiliar: bool = False  # We have not met a real file of it, so one that is not understood is kept for later.
    since: date = date.min
    until: date = date.max
    filters: tuple[str, ...] = ()  # Parameters that must be given, as ALL.

    @property
    def name(self) -> str:
        return f"{self.query} {self.execution_type or self.market_run}".strip()

    @property
    def is_nodal(self) -> bool:
        return self.takes_nodes or (self.is_group and not self.unfamiliar)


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

# Then the ramp groups began, and ENE_FLEX_RAMP_REQT ended.
_NODAL_RAMP_BEGAN = date(2023, 2, 1)
_RESERVES_BEGAN = date(2026, 5, 1)
_UNFAMILIAR = Feed("", "", 1, optional=True, unfamiliar=True, since=_NODAL_RAMP_BEGAN)


def _ramp_groups(*names: str, days_ahead: int = 0) -> tuple[Feed, ...]:
    group = replace(_UNFAMILIAR, version=RAMP_GROUP_VERSION, is_group=True, days_ahead=days_ahead)
    return tuple(replace(group, query=f"{market}_{name}_GRP") for name in names for market in RAMP_MARKETS)


# Binding and advisory demand, solar and wind.
RAMP_FORECAST_FEEDS = _ramp_groups("FLEX_RAMP_FCST")
_BY_BAA = replace(_UNFAMILIAR, filters=("baa_grp_id",), since=date.min)
REQUIREMENT_FEEDS = {
    "day-ahead": tuple(
        replace(_UNFAMILIAR, query=f"{market}_CAP_REQ_AWRD_GRP", is_group=True, days_ahead=ahead, since=_RESERVES_BEGAN)
        for ahead, market in enumerate(("DAM", "2DA", "3DA"), 1)
    ),
    "real-time": (
        *RAMP_FORECAST_FEEDS,
        *_ramp_groups("FLEX_RAMP_REQ_INP_HSG", "FLEX_RAMP_REQ_INP_POLYNOMIALS", "FLEX_RAMP_REQ_THRESH", days_ahead=1),
        *_ramp_groups("FLEX_RAMP_TEST_RESULT_GROUP"),
        replace(
            _UNFAMILIAR,
            query="ENE_EIM_FLEX_RAMP_INPUT",
            market_run="RTM",
            version=15,
            filters=("baa_grp_id", "snapshot_indicator"),
        ),
        replace(
            _BY_BAA, query="ENE_FLEX_RAMP_REQT", market_run="RTPD", version=4, until=_NODAL_RAMP_BEGAN - timedelta(1)
        ),
        *(replace(_BY_BAA, query="PRC_FLEX_RAMP", market_run=market, version=2) for market in RAMP_MARKETS),
        *(replace(_BY_BAA, query="ENE_FLEX_RAMP_DC", market_run=market, version=4) for market in RAMP_MARKETS),
    ),
}
REQUIREMENT_FEEDS["all"] = REQUIREMENT_FEEDS["day-ahead"] + REQUIREMENT_FEEDS["real-time"]

_REGIONS = ("anc_type", "anc_region")
_NODAL_RAMP = Feed(
    "", "", 1, version=RAMP_GROUP_VERSION, is_group=True, by_the_hour=True, optional=True, since=_NODAL_RAMP_BEGAN
)
PRICE_FEEDS = {
    "day-ahead": (
        Feed("PRC_LMP", "DAM", _MONTH, days_ahead=1, version=12, takes_nodes=True),
        Feed("PRC_AS", "DAM", _MONTH, days_ahead=1, version=12, optional=True, filters=_REGIONS),
        Feed("DAM_CAP_PRC_GRP", "", 1, days_ahead=1, is_group=True, optional=True, since=_RESERVES_BEGAN),
    ),
    "real-time": (
        Feed("PRC_RTPD_LMP", "RTPD", _WEEK, version=3, takes_nodes=True),
        Feed("PRC_INTVL_LMP", "RTM", _WEEK, version=3, takes_nodes=True),
        Feed("PRC_INTVL_AS", "RTM", 1, by_the_hour=True, optional=True, filters=_REGIONS),
        *(replace(_NODAL_RAMP, query=f"{run}_FLEX_RAMP_NODAL_PRC_GRP") for run in RAMP_MARKETS),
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
