select
    trade_date,
    product || '_payment' as charge,
    baa as pool,
    sc,
    baa,
    resource,
    interval_start,
    total_usd as exact_usd
from {{ ref('capacity_settlement') }}
union all
select
    trade_date,
    product || '_area_transfer' as charge,
    pool,
    'MARKET_OPERATOR' as sc,
    pool as baa,
    '' as resource,
    interval_start,
    -area_usd as exact_usd
from {{ ref('capacity_costs') }}
where area_usd <> 0
