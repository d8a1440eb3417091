-- DAME-BRQ-10800, 10810
with cleared_days as (
    select distinct trade_date from {{ source('store', 'day_ahead_market_runs') }}
),

movement as (
    select
        moved.trade_date,
        moved.interval_start,
        resources.sc,
        case
            when resources.resource_type like 'virtual%' then 'VIRTUAL'
            when cleared_days.trade_date is null or not resources.in_day_ahead_market then 'BASE'
            else 'DAY_AHEAD'
        end as schedule_type,
        resources.node,
        if(resources.resource_type like 'virtual%', '', moved.resource) as resource,
        round({{ exact_sum('moved.movement_mw') }}, 6) + 0.0 as movement_mw
    from {{ source('store', 'schedule_movement') }} as moved
    inner join {{ ref('int_report_resources') }} as resources using (trade_date, resource)
    left join cleared_days on moved.trade_date = cleared_days.trade_date
    group by all
)

select
    * exclude (interval_start),
    {{ oasis_times('interval_start', 60) }}
from movement
