-- DAME-BRQ-11420. A correction counts as congestion in the node's own BAA, as in settlement.
with prices as (
    select * from {{ ref('int_report_prices') }}
    where (market_run = 'ifm' and product like 'ir_') or (market_run = 'ruc' and product like 'rc_')
),

components as (
    select
        trade_date,
        interval_start,
        node,
        product,
        data_version,
        unnest(['TOTAL', 'CAPACITY', 'LOSS']) as component,
        '' as baa,
        unnest([price, energy_component, loss_component]) as price
    from prices
    union all
    select
        prices.trade_date,
        prices.interval_start,
        prices.node,
        prices.product,
        prices.data_version,
        'CONGESTION' as component,
        by_baa.baa,
        by_baa.congestion_component as price
    from prices
    inner join {{ source('store', 'day_ahead_congestion_by_baa') }} as by_baa
        using (market_run, interval_start, node, product)
    union all
    select
        prices.trade_date,
        prices.interval_start,
        prices.node,
        prices.product,
        prices.data_version,
        'CONGESTION' as component,
        prices.baa,
        corrections.price - corrections.original_price as price
    from prices
    inner join {{ source('store', 'corrected_prices') }} as corrections
        using (market_run, interval_start, node, product)
    where prices.data_version = 'corrected'
)

select
    trade_date,
    {{ oasis_times('interval_start', 60) }},
    node,
    upper(product) as product,
    component,
    baa,
    data_version,
    round({{ exact_sum('price') }}, 6) + 0.0 as price
from components
group by all
