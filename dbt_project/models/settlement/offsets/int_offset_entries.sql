select
    trade_date,
    'energy_congestion_transfer' as charge,
    'DAM_AREA' as pool,
    'MARKET_OPERATOR' as sc,
    baa,
    '' as resource,
    interval_start,
    -congestion_usd as exact_usd
from {{ ref('day_ahead_offsets') }}
where congestion_usd <> 0
