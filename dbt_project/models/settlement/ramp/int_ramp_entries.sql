{{ config(materialized='view') }}
with uncertainty as (
    select * from {{ ref('ramp_uncertainty') }}
),

movement as (
    select * from {{ ref('ramp_movement') }}
)

select
    trade_date,
    'ramp_' || direction || '_uncertainty' as charge,
    pool,
    sc,
    baa,
    resource,
    interval_start,
    total_usd as exact_usd,
    {{ cents('total_usd') }} as amount_usd
from uncertainty
where has_line
union all
select
    trade_date,
    'movement_up' as charge,
    up_pool as pool,
    sc,
    baa,
    resource,
    interval_start,
    up_usd as exact_usd,
    {{ cents('up_usd') }} as amount_usd
from movement
where up_usd <> 0
union all
select
    trade_date,
    'movement_down' as charge,
    down_pool as pool,
    sc,
    baa,
    resource,
    interval_start,
    down_usd as exact_usd,
    {{ cents('up_usd + down_usd') }} - {{ cents('up_usd') }} as amount_usd
from movement
where down_usd <> 0
