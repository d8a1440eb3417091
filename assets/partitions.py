"""Partitions are Pacific trade dates."""

from datetime import date

import dagster as dg

from flexramp import trade_calendar

TRADE_DATES = dg.DailyPartitionsDefinition(
    start_date=trade_calendar.FIRST_TRADE_DATE.isoformat(),
    timezone=trade_calendar.ZONE,
    end_offset=trade_calendar.DAYS_AHEAD + 1,
)


def dates_of(context: dg.AssetExecutionContext) -> list[date]:
    """The trade dates of a run, which may be one or a range."""
    keys = context.partition_key_range
    return trade_calendar.days(date.fromisoformat(keys.start), date.fromisoformat(keys.end))
