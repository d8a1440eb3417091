-- FRPRE-BRQ007 and 025; DAME-BRQ-02005, 02011 and 02050
with trade_dates as (
    select * from {{ source('run', 'trade_dates') }}
),

markets as (
    select * from {{ source('run', 'markets') }}
),

day_types as (
    select * from {{ ref('int_day_types') }}
),

windows as (
    select
        trade_dates.trade_date,
        markets.market,
        markets.by_day_type,
        day_types.day_type,
        trade_dates.trade_date - cast(markets.lag_days as integer) as newest_date,
        if(markets.sampling = 'rolling', markets.retention_days, markets.days_backward)
            as days_backward,
        if(markets.sampling = 'rolling', 0, markets.days_forward) as days_forward,
        cast(trade_dates.trade_date - interval 1 year as date) as year_earlier
    from trade_dates
    cross join markets
    inner join day_types on trade_dates.trade_date = day_types.calendar_date
)

select
    windows.trade_date,
    windows.market,
    past.calendar_date as history_date,
    if(windows.by_day_type, windows.day_type, 'weekday') as day_type
from windows
inner join day_types as past on windows.newest_date >= past.calendar_date
where
    (past.day_type = windows.day_type or not windows.by_day_type)
    and (
        windows.newest_date - past.calendar_date < windows.days_backward
        or past.calendar_date - windows.year_earlier between 0 and windows.days_forward - 1
    )
