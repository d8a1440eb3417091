{{ config(materialized='view') }}
select
    trade_date,
    charge,
    if(charge in ('day_ahead_energy', 'virtual_energy'), 'DAM_AREA', 'EIM_AREA') as pool,
    sc,
    baa,
    resource,
    interval_start,
    exact_usd
from {{ ref('energy_settlement') }}
