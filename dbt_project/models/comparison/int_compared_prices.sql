-- Our prices as last corrected, for each node and product that has a published price on that date.
with published as (
    select * from {{ source('store', 'published_prices') }}
)

select
    prices.trade_date,
    prices.market_run,
    prices.interval_start,
    prices.node,
    prices.product,
    coalesce(min(prices.baa), prices.node) as baa,
    arg_min(prices.price, prices.data_version) as price
from {{ ref('int_report_prices') }} as prices
semi join published using (trade_date, market_run, node, product)
group by prices.trade_date, prices.market_run, prices.interval_start, prices.node, prices.product
