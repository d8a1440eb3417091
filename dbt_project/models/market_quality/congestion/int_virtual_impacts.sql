with resources as (
    select * from {{ ref('int_market_resources') }}
    semi join {{ source('store', 'crrs') }} using (sc)
),

host as (
    select * from {{ ref('int_market_baas') }}
    where is_host
),

schedules as (
    select
        schedules.*,
        resources.sc,
        resources.baa,
        resources.node,
        resources.resource_type
    from {{ ref('int_schedules') }} as schedules
    inner join resources using (trade_date, resource)
),

-- An implicit virtual is the part of a day-ahead import or export at the host's ties that HASP did not keep.
virtuals as (
    select
        interval_start as hour_start,
        sc,
        node,
        day_ahead_mw as virtual_mw
    from schedules
    where resource_type in ('VSUP', 'VDEM')
    union all
    select
        schedules.interval_start as hour_start,
        schedules.sc,
        schedules.node,
        tags.sign * greatest(abs(schedules.day_ahead_mw) - tags.hasp_mw, 0) as virtual_mw
    from schedules
    semi join host using (trade_date, baa)
    inner join {{ ref('int_intertie_tags') }} as tags using (interval_start, resource)
),

factors as (
    select
        *,
        {{ start_of('interval_start', 60) }} as hour_start
    from {{ ref('int_host_factors') }}
)

select
    factors.market_run,
    factors.interval_start,
    factors.element,
    factors.scenario,
    virtuals.sc,
    round({{ exact_sum('virtuals.virtual_mw * factors.shift_factor') }}, 6) as impact_mw
from virtuals
inner join factors using (hour_start, node)
group by all
