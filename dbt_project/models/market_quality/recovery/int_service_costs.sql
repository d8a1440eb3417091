with awards as (
    select
        *,
        {{ start_of('interval_start', 60) }} as hour_start
    from {{ ref('int_settled_awards') }}
),

day_ahead as (
    select * from awards
    where market_run = 'ifm' and product in {{ services() }}
),

sold as (
    select
        *,
        award_mw as mwh
    from day_ahead
    union all by name
    -- Day-ahead services stay, so the FMM sells only what it adds to them.
    select
        awards.*,
        greatest(awards.award_mw - coalesce(day_ahead.award_mw, 0), 0) / 4 as mwh
    from awards
    left join day_ahead using (hour_start, resource, product)
    where awards.market_run = 'fmm' and awards.product in {{ services() }}
    union all by name
    select
        *,
        award_mw / 12 as mwh
    from awards
    where market_run = 'rtd' and product = 'ghg'
),

bids as (
    select
        interval_start as hour_start,
        resource,
        product,
        price
    from {{ source('store', 'clean_bids') }}
    where product in {{ services() }}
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
    round({{ exact_sum('sold.mwh * coalesce(bids.price, 0)') }}, 6) as cost_usd
from sold
left join bids using (hour_start, resource, product)
group by all
