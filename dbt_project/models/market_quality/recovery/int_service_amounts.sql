{%- set services = "('reg_up', 'reg_down', 'spin', 'non_spin')" -%}
with awards as (
    select
        *,
        {{ start_of('interval_start', 60) }} as hour_start
    from {{ ref('int_settled_awards') }}
    where product = 'ghg' or (product in {{ services }} and market_run <> 'rtd')
),

day_ahead as (
    select * from awards
    where market_run = 'ifm'
),

-- Day-ahead services stay, so the FMM sells only what it adds to them.
services as (
    select
        awards.*,
        greatest(awards.award_mw - coalesce(day_ahead.award_mw, 0), 0) / 4 as mwh
    from awards
    left join day_ahead using (hour_start, resource, product)
    where awards.market_run = 'fmm' and awards.product <> 'ghg'
),

attributed as (
    select
        awards.* replace ({{ start_of('awards.interval_start', 5, 'steps.minutes') }} as interval_start)
    from awards
    inner join (values (0), (5), (10)) as steps (minutes) on awards.market_run = 'fmm' or steps.minutes = 0
    where awards.product = 'ghg'
),

rtd_ghg_prices as (
    select * from {{ source('store', 'real_time_shadow_prices') }}
    where market_run = 'rtd' and constraint_name = 'ghg_requirement'
),

-- Greenhouse gas attribution earns the FMM's price, and RTD's on the change. RTD's is the resource's own where it has
-- an award there, and otherwise the requirement's shadow price.
greenhouse_gas as (
    select
        attributed.trade_date,
        attributed.hour_start,
        attributed.resource,
        attributed.product,
        if(attributed.market_run = 'rtd', attributed.award_mw / 12, 0) as mwh,
        attributed.award_mw / 12 * (
            attributed.price - if(attributed.market_run = 'fmm', coalesce(own.price, prices.shadow_price, 0), 0)
        ) as revenue_usd
    from attributed
    left join attributed as own
        on
            attributed.interval_start = own.interval_start and attributed.resource = own.resource
            and own.market_run = 'rtd'
    left join rtd_ghg_prices as prices on attributed.interval_start = prices.interval_start
),

sold as (
    select *, award_mw as mwh, award_mw * price as revenue_usd from day_ahead  -- noqa: LT09
    union all by name
    select *, mwh * price as revenue_usd from services  -- noqa: LT09
    union all by name
    select * from greenhouse_gas
),

bids as (
    select
        interval_start as hour_start,
        resource,
        product,
        price
    from {{ source('store', 'clean_bids') }}
    where product in {{ services }}
    union all
    select
        interval_start as hour_start,
        resource,
        product,
        price
    from {{ source('store', 'real_time_bids') }}
    where product = 'ghg'
)

select
    sold.trade_date,
    sold.hour_start as interval_start,
    sold.resource,
    if(sold.market_run = 'ifm', 'ifm', 'real_time') as market,
    round({{ exact_sum('sold.revenue_usd') }}, 6) as revenue_usd,
    round({{ exact_sum('sold.mwh * coalesce(bids.price, 0)') }}, 6) as cost_usd
from sold
left join bids using (hour_start, resource, product)
group by all
