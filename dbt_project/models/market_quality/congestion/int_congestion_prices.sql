with injections as (
    select * from {{ ref('int_day_ahead_injections') }}
),

prices as (
    select * from {{ ref('int_settled_prices') }}
    where market_run = 'ifm'
),

by_baa as (
    select * from {{ source('store', 'day_ahead_congestion_by_baa') }}
    where market_run = 'ifm'
),

-- A correction, and whatever a resource's own price has that its node's lacks, count as its own BAA's congestion.
components as (
    select
        injections.*,
        by_baa.baa as cause,
        by_baa.congestion_component
    from injections
    inner join by_baa using (interval_start, node, product)
    union all
    select
        injections.*,
        injections.baa as cause,
        coalesce(injections.own_price, prices.price) - prices.price + prices.correction as congestion_component
    from injections
    inner join prices using (interval_start, node, product)
    -- Less than this is the rounding of published prices.
    where abs(coalesce(injections.own_price, prices.price) - prices.price + prices.correction) > 5e-6
),

-- A load may have bid at one node and taken the forecast at another.
totals as (
    select
        interval_start,
        resource,
        product,
        sum(injection_mw) as injection_mw
    from injections
    group by all
),

weighted as (
    select
        components.trade_date,
        components.interval_start,
        components.baa,
        components.resource,
        components.surplus_zone,
        components.product,
        components.cause,
        {{ exact_sum('components.congestion_component * coalesce(components.injection_mw / totals.injection_mw, 1)') }}
            as congestion_price
    from components
    left join totals using (interval_start, resource, product)
    group by all
)

select * from weighted
where congestion_price <> 0
