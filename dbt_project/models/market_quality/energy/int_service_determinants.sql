with awards as (
    select * from {{ ref('int_settled_awards') }}
),

services as (
    select
        *,
        if(market_run = 'ifm', award_mw, null) as service_award,
        if(market_run = 'ifm', price, null) as service_price,
        if(market_run = 'fmm', award_mw, null) as fmm_service_award,
        if(market_run = 'fmm', price, null) as fmm_service_price
    from awards
    where product in {{ services() }}
),

in_the_fmm as (
    select
        *,
        award_mw as fmm_attribution,
        price as fmm_attribution_price
    from awards
    where product = 'ghg' and market_run = 'fmm'
),

fmm_intervals as (
    select
        trade_date,
        resource,
        {{ start_of('interval_start', 15, 'steps.minutes') }} as interval_start
    from in_the_fmm
    cross join range(0, 15, 5) as steps (minutes)
),

rtd_awards as (
    select * from awards
    where product = 'ghg' and market_run = 'rtd'
),

shadow_prices as (
    select * from {{ source('store', 'real_time_shadow_prices') }}
    where market_run = 'rtd' and constraint_name = 'ghg_requirement'
),

-- Where RTD attributes nothing, the FMM's attribution is bought back at the requirement's shadow price.
in_rtd as (
    select
        attributed.*,
        coalesce(attributed.own_price, shadow_prices.shadow_price, 0) as rtd_attribution_price
    from (
        select
            trade_date,
            resource,
            interval_start,
            rtd_awards.award_mw as rtd_attribution,
            rtd_awards.price as own_price
        from fmm_intervals
        full join rtd_awards using (trade_date, resource, interval_start)
    ) as attributed
    left join shadow_prices using (interval_start)
)

{{ as_determinants(
    'services', ['service_award', 'service_price', 'fmm_service_award', 'fmm_service_price'], 'product'
) }}
union all
{{ as_determinants('in_the_fmm', ['fmm_attribution', 'fmm_attribution_price']) }}
union all
{{ as_determinants('in_rtd', ['rtd_attribution', 'rtd_attribution_price']) }}
