-- Each resource's prices in our own markets. Where a price cannot be known it has no row: it is never zero.
with resources as (
    select * from {{ ref('int_priced_resources') }}
),

days as (
    select * from {{ ref('int_resources') }}
),

prices as (
    select * from {{ source('store', 'day_ahead_prices') }}
    union all by name
    select * from {{ source('store', 'real_time_prices') }}
),

awards as (
    select * from {{ source('store', 'day_ahead_awards') }}
    union all by name
    select * from {{ source('store', 'real_time_awards') }}
),

regions as (
    select
        resource,
        unnest([baa, 'SYSTEM']) as node
    from resources
    union distinct
    select
        resources.resource,
        regions.region as node
    from resources
    inner join {{ source('store', 'reserve_regions') }} as regions on resources.node = regions.bus
),

-- An award has the resource's own price, with terms that its node lacks. A region's price includes those of the
-- regions around it, so the highest is that of the smallest which holds the resource.
candidates as (
    select
        awards.trade_date,
        awards.market_run,
        awards.interval_start,
        awards.resource,
        awards.product,
        resources.node as priced_at,
        awards.price,
        1 as preference
    from awards
    inner join resources using (resource)
    where awards.price is not null
    union all
    select
        prices.trade_date,
        prices.market_run,
        prices.interval_start,
        resources.resource,
        prices.product,
        prices.node as priced_at,
        prices.price,
        2 as preference
    from prices
    inner join resources using (node)
    where prices.node_type <> 'region'
    union all
    select
        prices.trade_date,
        prices.market_run,
        prices.interval_start,
        regions.resource,
        prices.product,
        prices.node as priced_at,
        prices.price,
        2 as preference
    from prices
    inner join regions using (node)
    where prices.node_type = 'region'
)

-- A BAA outside the day-ahead market has prices there only to find its base schedules, and nothing settles at them.
select candidates.* exclude (preference)
from candidates
inner join days using (trade_date, resource)
where candidates.market_run <> 'ifm' or days.in_day_ahead_market
qualify row_number() over (
    partition by candidates.market_run, candidates.interval_start, candidates.resource, candidates.product
    order by candidates.preference asc, candidates.price desc, candidates.priced_at asc
) = 1
