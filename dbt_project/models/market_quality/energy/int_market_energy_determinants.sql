with resources as (
    select * from {{ ref('int_market_resources') }}
),

-- A load that is dispatched keeps its zeros, which tell it from one that is not.
awards as (
    select
        awards.*,
        if(resources.resource_type = 'LOAD', awards.award_mw, nullif(awards.award_mw, 0)) as kept_mw,
        if(awards.market_run = 'fmm', kept_mw, null) as fmm_energy,
        if(awards.market_run = 'rtd', kept_mw, null) as rtd_energy
    from {{ ref('int_settled_awards') }} as awards
    inner join resources using (trade_date, resource)
    where awards.product = 'energy'
),

schedules as (
    select
        *,
        nullif(day_ahead_mw, 0) as day_ahead_energy
    from {{ ref('int_schedules') }}
),

prices as (
    select
        *,
        if(market_run = 'ifm', price, null) as day_ahead_energy_price,
        if(market_run = 'fmm', price, null) as fmm_energy_price,
        if(market_run = 'rtd', price, null) as rtd_energy_price
    from {{ ref('int_energy_prices') }}
),

ranges as (
    select
        days.trade_date,
        days.day_start as interval_start,
        registered.resource,
        {{ output_range() }}
    from {{ source('store', 'resources') }} as registered
    cross join {{ source('run', 'days') }} as days
    semi join resources using (trade_date, resource)
)

{{ as_determinants('schedules', ['day_ahead_energy']) }}
union all
{{ as_determinants('awards', ['fmm_energy', 'rtd_energy']) }}
union all
{{ as_determinants('prices', ['day_ahead_energy_price', 'fmm_energy_price', 'rtd_energy_price']) }}
union all
{{ as_determinants('ranges', ['max_output', 'min_output']) }}
