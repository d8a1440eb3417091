{{ config(materialized='view') }}
select
    trade_date,
    charge,
    baa as pool,
    sc,
    baa,
    resource,
    interval_start,
    exact_usd
from {{ ref('service_settlement') }}
