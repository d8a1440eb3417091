-- DAME-BRQ-07320
with hours as (
    select
        *,
        {{ start_of('interval_start', 60, -60) }} as hour_before
    from {{ source('run', 'hours') }}
),

-- Load is not dispatched, so the real-time market gives it no movement to compare this with.
resources as (
    select
        registered.*,
        baas.is_host or baas.in_day_ahead_market as in_day_ahead_market
    from {{ ref('int_market_resources') }} as registered
    inner join {{ ref('int_market_baas') }} as baas using (trade_date, baa)
    where registered.kind <> 'load'
),

cleared_hours as (
    select distinct interval_start from {{ source('store', 'day_ahead_awards') }}
),

-- A BAA in the day-ahead market moves by its day-ahead schedules, and any other by its base schedules. So does the
-- first in an hour for which no day-ahead market was run.
schedules as (
    select
        schedules.interval_start,
        schedules.resource,
        schedules.schedule_mw as base_mw,
        if(cleared_hours.interval_start is null, schedules.schedule_mw, schedules.day_ahead_mw) as day_ahead_mw
    from {{ ref('int_schedules') }} as schedules
    left join cleared_hours using (interval_start)
),

chosen as (
    select
        hours.trade_date,
        hours.interval_start,
        resources.resource,
        if(resources.in_day_ahead_market, this_hour.day_ahead_mw, this_hour.base_mw) as this_mw,
        if(resources.in_day_ahead_market, last_hour.day_ahead_mw, last_hour.base_mw) as last_mw,
        cleared_hours.interval_start is not null as last_was_cleared
    from hours
    inner join resources using (trade_date)
    left join schedules as this_hour using (interval_start, resource)
    left join schedules as last_hour
        on hours.hour_before = last_hour.interval_start and resources.resource = last_hour.resource
    left join cleared_hours on hours.hour_before = cleared_hours.interval_start
),

paired as (
    select
        *,
        coalesce(this_mw, 0) as schedule_mw,
        coalesce(last_mw, if(last_was_cleared, 0, this_mw), 0) as before_mw
    from chosen
)

select
    trade_date,
    interval_start,
    resource,
    schedule_mw,
    round(schedule_mw - before_mw, 6) as movement_mw
from paired
qualify bool_or(schedule_mw <> 0 or before_mw <> 0) over (partition by trade_date, resource)
