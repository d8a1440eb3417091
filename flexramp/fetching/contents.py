"""Which of the dates that a request asked for its reply holds. OASIS leaves some out without a word."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.fetching.feeds import Chunk
from flexramp.vocabulary import trade_calendar

_HOURS_OFTEN_MISSING = 2  # A day with no row at all in more of its hours than this has come only in part.


@dataclass
class Contents:
    """The hours, and the nodes, that have a row on each trade date."""

    hours: dict[date, set[str]] = field(default_factory=lambda: defaultdict(set))
    nodes: dict[date, set[str]] = field(default_factory=lambda: defaultdict(set))
    notices: list[str] = field(default_factory=list)  # What the reader of an unfamiliar report said of it.

    @classmethod
    def of(cls, tables: Iterable[pa.Table]) -> "Contents":
        contents = cls()
        for rows in tables:
            for start in pc.unique(pc.floor_temporal(rows["interval_start"], unit="hour")).to_pylist():
                hour = trade_calendar.hour_key(start)
                contents.hours[trade_calendar.trade_date_of(hour)].add(hour)
            if "node" in rows.column_names:
                for row in rows.group_by(["trade_date", "node"]).aggregate([]).to_pylist():
                    contents.nodes[row["trade_date"]].add(row["node"])
        return contents

    def has_any(self, day: date) -> bool:
        return bool(self.hours[day])

    def is_whole(self, chunk: Chunk, day: date) -> bool:
        """Whether it has the date, or the hour of it that was asked for."""
        if chunk.hour:
            return trade_calendar.hour_key(chunk.hour) in self.hours[day]
        return len(trade_calendar.hour_keys(day)) - len(self.hours[day]) <= _HOURS_OFTEN_MISSING

    def answers(self, chunk: Chunk, day: date, node: str) -> bool:
        """A group's reply has every node that there is, so one that it lacks would not come another time."""
        return self.is_whole(chunk, day) and (not chunk.feed.takes_nodes or node in self.nodes[day])
