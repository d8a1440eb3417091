"""Partitions are Pacific trade dates, or their hours."""

from datetime import UTC, date, timedelta

import dagster as dg

from flexramp import trade_calendar
from flexramp.store import Partition

TRADE_DATES = dg.DailyPartitionsDefinition(
    start_date=trade_calendar.FIRST_TRADE_DATE.isoformat(),
    timezone=trade_calendar.ZONE,
    end_offset=trade_calendar.DAYS_AHEAD + 1,
)


HOURS = dg.HourlyPartitionsDefinition(
    start_date=f"{trade_calendar.FIRST_TRADE_DATE}-00:00", timezone=trade_calendar.ZONE, end_offset=24
)


def partitions_of(context: dg.AssetExecutionContext, hourly: bool) -> dict[Partition, str]:
    """A run's partitions, which may be one or a range, by the store's names and with Dagster's."""
    if not hourly:
        return {date.fromisoformat(key): key for key in context.partition_keys}
    start = context.partition_time_window.start.astimezone(UTC)
    return {f"{start + timedelta(hours=n):%Y-%m-%dT%H}": key for n, key in enumerate(context.partition_keys)}
