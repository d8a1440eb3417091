-- DAME-BRQ-10160, with the components that OASIS's group has: imbalance reserve bears no losses, so its loss price is
-- empty, and reliability capacity has all three, though the requirement asks only for its total.
with prices as (
    select * from {{ ref('int_report_prices') }}
)

select
    trade_date,
    {{ oasis_times('interval_start', 60) }},
    node,
    upper(product) as product,
    data_version,
    price as marginal_clearing_price,
    energy_component as capacity_price,
    congestion_component as congestion_price,
    case when market_run = 'ruc' then loss_component end as loss_price
from prices
where (market_run = 'ifm' and product in ('iru', 'ird')) or (market_run = 'ruc' and product in ('rcu', 'rcd'))
