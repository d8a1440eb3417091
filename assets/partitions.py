"""Partitions are Pacific trade dates, or their hours."""

from datetime import UTC, date, timedelta

import dagster as dg

from flexramp.storage.base import Partition
from flexramp.vocabulary import trade_calendar

TRADE_DATES = dg.DailyPartitionsDefinition(
    start_date=trade_calendar.FIRST_TRADE_DATE.isoformat(),
    timezone=trade_calendar.ZONE,
    end_offset=trade_calendar.DAYS_AHEAD + 1,
)


# The longest day has 25 hours, and each of them is a partition from the moment that the day begins.
HOURS = dg.HourlyPartitionsDefinition(
    start_date=f"{trade_calendar.FIRST_TRADE_DATE}-00:00", timezone=trade_calendar.ZONE, end_offset=25
)


def partitions_of(context: dg.AssetExecutionContext, hourly: bool) -> dict[Partition, str]:
    """A run's partitions, which may be none, one or a range, by the store's names and with Dagster's."""
    if not (context.has_partition_key or context.has_partition_key_range):
        return {}
    ends = context.partition_key_range
    if not hourly:
        return {day: str(day) for day in trade_calendar.days(*map(date.fromisoformat, (ends.start, ends.end)))}
    first, last = (HOURS.start_time_for_partition_key(key).astimezone(UTC) for key in (ends.start, ends.end))
    starts = (first + timedelta(hours=n) for n in range((last - first) // timedelta(hours=1) + 1))
    return {key: dagster_key(key) for key in map(trade_calendar.hour_key, starts)}


def dagster_key(partition: Partition) -> str:
    """Dagster names an hour by the Pacific clock, and adds the offset to the one that comes twice."""
    if isinstance(partition, date) or "T" not in partition:
        return str(partition)
    start = trade_calendar.hour_start(partition).astimezone(trade_calendar.PACIFIC)
    return f"{start:%Y-%m-%d-%H:%M%z}" if start.fold else f"{start:%Y-%m-%d-%H:%M}"
