-- Each resource's published prices. Where a price cannot be known it has no row: it is never zero.
with prices as (
    select * from {{ source('store', 'published_prices') }}
),

resources as (
    select * from {{ ref('int_priced_resources') }}
),

regions as (
    select * from {{ ref('int_service_regions') }}
),

nodes as (
    select
        resource,
        node,
        1 as preference
    from resources
    union all
    select
        resources.resource,
        aliases.published_node as node,
        2 as preference
    from resources
    inner join {{ source('store', 'node_aliases') }} as aliases using (node)
),

-- Two aliases that disagree in one interval give no price.
at_nodes as (
    select
        prices.trade_date,
        prices.market_run,
        prices.interval_start,
        nodes.resource,
        prices.product,
        nodes.preference,
        min(prices.node) as priced_at,
        min(prices.price) as price,
        min(prices.ghg_component) as ghg_component
    from prices
    inner join nodes using (node)
    group by all
    having min(prices.price) = max(prices.price)
),

regional as (
    select * from prices
    where product in {{ services() }}
),

regions_of_the_day as (
    select
        regional.trade_date,
        regional.market_run,
        regions.resource,
        regional.product,
        count(distinct regional.node) as regions
    from regional
    inner join regions on regional.node = regions.region
    group by all
),

-- While a part of the ISO has a price of its own, a resource that is in no known part has none.
parted as (
    select distinct
        market_run,
        interval_start,
        product
    from regional
    where regexp_matches(node, '^AS_[NS]P') and price <> 0
),

placed as (
    select distinct resource from regions
    where not starts_with(region, 'AS_CAISO')
),

added as (
    select
        regional.trade_date,
        regional.market_run,
        regional.interval_start,
        regions.resource,
        regional.product,
        3 as preference,
        string_agg(regional.node, ' + ' order by regional.node) as priced_at,
        {{ exact_sum('regional.price') }} as price,
        count(*) as regions
    from regional
    inner join regions on regional.node = regions.region
    group by all
),

-- A region that lacks an interval which the others have would make the sum too low.
in_regions as (
    select added.* exclude (regions)
    from added
    semi join regions_of_the_day using (trade_date, market_run, resource, product, regions)
    left join parted using (market_run, interval_start, product)
    left join placed using (resource)
    where parted.product is null or placed.resource is not null
),

candidates as (
    select * from at_nodes
    union all by name
    select * from in_regions
)

select * exclude (preference) from candidates
qualify preference = min(preference) over (partition by market_run, interval_start, resource, product)
