-- FRPRE-BRQ008 and 009
with trade_dates as (
    select * from {{ source('run', 'trade_dates') }}
),

markets as (
    select * from {{ source('run', 'markets') }}
),

holidays as (
    select * from {{ source('store', 'holidays') }}
),

calendar as (
    select
        cast(unnest(generate_series(
            min(trade_dates.trade_date) - cast(max(markets.reach_days) as integer),
            max(trade_dates.trade_date),
            interval 1 day
        )) as date) as calendar_date
    from trade_dates
    cross join markets
),

parts as (
    select
        calendar_date,
        isodow(calendar_date) as weekday,
        month(calendar_date) * 100 + day(calendar_date) as month_day
    from calendar
),

flagged as (
    select
        parts.calendar_date,
        parts.weekday,
        if(
            year(parts.calendar_date) in (select year(holidays.holiday_date) from holidays),
            parts.calendar_date in (select holidays.holiday_date from holidays),
            -- NERC: three fixed days, which move from a Sunday to the Monday; then Memorial Day,
            -- Labor Day and Thanksgiving.
            parts.month_day in (101, 704, 1225)
            or (parts.weekday = 1 and parts.month_day in (102, 705, 1226))
            or (parts.weekday = 1 and parts.month_day between 525 and 531)
            or (parts.weekday = 1 and parts.month_day between 901 and 907)
            or (parts.weekday = 4 and parts.month_day between 1122 and 1128)
        ) as is_holiday
    from parts
)

select
    calendar_date,
    if(is_holiday or weekday >= 6, 'weekend_holiday', 'weekday') as day_type
from flagged
