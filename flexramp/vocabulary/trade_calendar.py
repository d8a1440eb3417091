"""Trade dates are Pacific; instants are UTC. A trade day has 23, 24 or 25 hours."""

from __future__ import annotations

from calendar import monthrange
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

if TYPE_CHECKING:
    import pandas as pd

ZONE = "America/Los_Angeles"
PACIFIC = ZoneInfo(ZONE)
FIRST_TRADE_DATE = date(2014, 1, 1)
DAYS_AHEAD = 7  # The furthest forecast, and so the last trade date that can be run.


def today() -> date:
    return datetime.now(PACIFIC).date()


def days(first: date, last: date) -> list[date]:
    """Every date from `first` to `last`, both included."""
    return [first + timedelta(n) for n in range((last - first).days + 1)]


def stretches(dates: Iterable[date]) -> list[tuple[date, date]]:
    """The first and last date of each unbroken range among them."""
    given, day = set(dates), timedelta(1)
    firsts, lasts = (sorted(each for each in given if each + step not in given) for step in (-day, day))
    return list(zip(firsts, lasts, strict=True))


def month_of(day: date) -> list[date]:
    return days(day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1]))


def day_start(trade_date: date) -> datetime:
    return datetime.combine(trade_date, time(), PACIFIC).astimezone(UTC)


def intervals(first: date, minutes: int, last: date | None = None) -> pd.DatetimeIndex:
    """The start of every interval of one trade date, or of a range of them."""
    import pandas as pd

    end = day_start((last or first) + timedelta(1))
    return pd.date_range(day_start(first), end, freq=f"{minutes}min", inclusive="left", unit="us")


def like_hours(hours: pd.DatetimeIndex, others: pd.DatetimeIndex) -> list[int]:
    """For each of `others`, the position among one date's `hours` of the same hour on the clock, or else of the next."""
    clock = hours.tz_convert(ZONE).hour
    return [int(clock.searchsorted(hour)) for hour in others.tz_convert(ZONE).hour]


def hour_keys(first: date, last: date | None = None) -> list[str]:
    """The store's names for the hours of trade dates."""
    start, end = day_start(first), day_start((last or first) + timedelta(1))
    return [hour_key(start + timedelta(hours=n)) for n in range((end - start) // timedelta(hours=1))]


def hour_key(start: datetime) -> str:
    return f"{start.astimezone(UTC):%Y-%m-%dT%H}"


def hour_start(key: str) -> datetime:
    return datetime.fromisoformat(f"{key}:00Z")


def trade_date_of(partition: date | str) -> date:
    """The trade date of a daily partition or an hourly one."""
    if isinstance(partition, date):
        return partition
    return hour_start(partition).astimezone(PACIFIC).date() if "T" in partition else date.fromisoformat(partition)


def trade_dates(instants: pd.Series) -> pd.Series:
    """The trade date of each instant, as a midnight with no zone."""
    return instants.dt.tz_convert(ZONE).dt.tz_localize(None).dt.normalize()


def describe(dates: list[date]) -> str:
    """Sorted dates in a few words."""
    if len(dates) == 1:
        return str(dates[0])
    return f"{len(dates):,} days from {dates[0]} to {dates[-1]}"
