with days as (
    select * from {{ source('run', 'days') }}
),

records as (
    select
        trade_date,
        resource,
        market_run
    from {{ source('store', 'reported_awards') }}
    union distinct
    select
        trade_date,
        resource,
        'meter' as market_run
    from {{ source('store', 'meter_readings') }}
),

active as (
    select
        days.trade_date,
        days.day_start,
        records.resource,
        bool_or(records.market_run = 'ifm') as has_day_ahead_awards
    from records
    inner join days using (trade_date)
    group by all
),

registered as (
    select
        active.*,
        resources.sc,
        priced.baa,
        priced.is_in_host,
        resources.resource_type as kind,
        {{ guide_type('resources.resource_type') }} as guide_type,
        coalesce(nullif(resources.ramp_mw_per_min, 0), 9999) as ramp_mw_per_min,
        resources.ramp_down_mw_per_min,
        {{ output_range() }}
    from active
    left join {{ source('store', 'resources') }} as resources using (resource)
    left join {{ ref('int_priced_resources') }} as priced using (resource)
)

-- A BAA that `baas` does not list is in the day-ahead market if it is the host, or has awards there.
select
    registered.* exclude (guide_type),
    if(registered.kind is null, null, registered.guide_type) as resource_type,
    if(
        baas.baa is null,
        registered.is_in_host
        or bool_or(registered.has_day_ahead_awards) over (partition by registered.trade_date, registered.baa),
        registered.is_in_host or coalesce(baas.dam_join_date <= registered.trade_date, false)
    ) as in_day_ahead_market
from registered
left join {{ source('store', 'baas') }} as baas using (baa)
