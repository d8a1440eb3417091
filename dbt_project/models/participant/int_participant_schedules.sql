with resources as (
    select * from {{ ref('int_participant_resources') }}
    where kind is not null
),

given as (
    select
        trade_date,
        interval_start,
        resource,
        true as in_day_ahead_market,
        award_mw as schedule_mw
    from {{ ref('int_participant_awards') }}
    where market_run = 'ifm' and product = 'energy'
    union all
    select
        trade_date,
        {{ start_of('interval_start', 60) }} as interval_start,
        resource,
        false as in_day_ahead_market,
        round({{ exact_sum('schedule_mw') }} / count(*), 6) as schedule_mw
    from {{ source('store', 'base_schedules') }}
    group by all
),

known_days as (
    select
        trade_date,
        resource
    from given
    union distinct
    select
        trade_date,
        resource
    from {{ ref('int_participant_awards') }}
),

hours as (
    select
        resources.*,
        hours.interval_start,
        {{ start_of('hours.interval_start', 60, -60) }} as hour_before,
        hours.interval_start > resources.day_start or known_days.resource is not null as is_hour_before_known
    from resources
    inner join {{ source('run', 'hours') }} as hours using (trade_date)
    left join known_days
        on resources.trade_date - 1 = known_days.trade_date and resources.resource = known_days.resource
)

-- DAME-BRQ-07320. With nothing known of the day before, the first hour does not move.
select
    hours.trade_date,
    hours.interval_start,
    hours.resource,
    hours.ramp_mw_per_min,
    hours.ramp_down_mw_per_min,
    this_hour.schedule_mw as schedule,
    coalesce(this_hour.schedule_mw, 0) as schedule_mw,
    if(
        hours.is_hour_before_known, round(coalesce(this_hour.schedule_mw, 0) - coalesce(last_hour.schedule_mw, 0), 6), 0
    ) as movement_mw
from hours
left join given as this_hour using (interval_start, resource, in_day_ahead_market)
left join given as last_hour
    on
        hours.hour_before = last_hour.interval_start and hours.resource = last_hour.resource
        and hours.in_day_ahead_market = last_hour.in_day_ahead_market
