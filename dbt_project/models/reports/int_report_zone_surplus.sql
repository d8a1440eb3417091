-- DAME-BRQ-10260A
with procurement as (
    select * from {{ source('store', 'day_ahead_zone_procurement') }}
    where market_run = 'ifm'
    union all by name
    select * from {{ source('store', 'advisory_zone_procurement') }}
)

select
    trade_date,
    market_run,
    {{ oasis_times('interval_start', 60) }},
    baa as baa_grp_id,
    surplus_zone,
    upper(product) as product,
    surplus_zone || '_SURPLUS' as apnode,
    requirement_mw,
    surplus_mw
from procurement
