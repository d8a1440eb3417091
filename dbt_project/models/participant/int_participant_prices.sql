with published as (
    select * from {{ ref('int_published_resource_prices') }}
    semi join {{ ref('int_participant_resources') }} using (trade_date, resource)
),

corrections as (
    select * rename (node as priced_at) from {{ source('store', 'price_corrections') }}
),

prices as (
    select
        published.* replace (
            coalesce(corrections.corrected_price, published.price) as price,
            published.priced_at || if(corrections.corrected_price is null, '', ', as in price_corrections') as priced_at
        )
    from published
    left join corrections using (market_run, interval_start, priced_at, product)
),

awarded as (
    select distinct
        trade_date,
        resource,
        product
    from {{ ref('int_participant_awards') }}
),

-- Until the enhancements, a node outside the regulated area shows the greenhouse gas price as a negative component.
greenhouse_gas as (
    select prices.* replace ('ghg' as product, -prices.ghg_component as price)
    from prices
    cross join {{ source('run', 'settlement_settings') }} as settings
    where prices.product = 'energy' and prices.ghg_component <= 0 and prices.trade_date < settings.enhancements_from
),

own_greenhouse_gas as (
    select * from prices
    where product = 'ghg'
),

every_price as (
    select * from prices
    union all
    select * from greenhouse_gas
    anti join own_greenhouse_gas using (market_run, interval_start, resource)
)

-- Movement and no-pay need the ramp prices of a resource with no ramp award.
select every_price.* from every_price
left join awarded using (trade_date, resource, product)
where awarded.product is not null or every_price.product in ('energy', 'fru', 'frd')
