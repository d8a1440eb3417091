with terms as (
    select
        trade_date,
        resource,
        bool_or(term in ('fmm_energy', 'rtd_energy', 'fmm_instructed', 'rtd_instructed')) as is_dispatched
    from {{ ref('int_determinants') }}
    where
        term in (
            'day_ahead_energy', 'schedule', 'fmm_energy', 'rtd_energy', 'fmm_instructed', 'rtd_instructed',
            'metered_energy', 'uninstructed_energy', 'operational_adjustment', 'service_award', 'fmm_service_award',
            'max_output'
        )
    group by all
),

ranges as (
    {{ determinants(['max_output', 'min_output']) }}
),

baas as (
    {{ determinants(['host_baa', 'day_ahead_baa'], by=['baa']) }}
),

day_ahead_days as (
    select distinct trade_date from {{ ref('int_determinants') }}
    where term in ('day_ahead_system_price', 'day_ahead_energy')
)

select
    resources.trade_date,
    resources.resource,
    resources.sc,
    resources.baa,
    resources.resource_type,
    ranges.max_output,
    ranges.min_output,
    greatest(ranges.max_output, -ranges.min_output) as size_mw,
    -- They stand in too on a date whose market ran with no day ahead.
    baas.day_ahead_baa = 0 or (priced.trade_date is not null and day_ahead_days.trade_date is null)
        as has_base_schedules,
    if(baas.day_ahead_baa = 0 and coalesce(baas.host_baa, 0) = 0, 'eim_', '') as charge_prefix,
    coalesce(resources.resource_type in ('VSUP', 'VDEM'), false) as is_virtual,
    coalesce(resources.resource_type = 'LOAD', false) and not terms.is_dispatched as is_load,
    priced.trade_date is not null as is_in_whole_market,
    -- A whole market's energy is billed with its offsets or not at all, or its pools would not balance.
    priced.trade_date is not null or whole.trade_date is null as is_billed
from {{ ref('int_settled_resources') }} as resources
inner join terms using (trade_date, resource)
left join ranges using (trade_date, resource)
left join baas using (trade_date, baa)
left join day_ahead_days using (trade_date)
left join {{ ref('int_priced_market_days') }} as priced using (trade_date)
left join {{ ref('int_whole_market_days') }} as whole using (trade_date)
