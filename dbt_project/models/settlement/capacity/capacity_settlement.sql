{{ config(materialized='view') }}
select * from {{ ref('int_capacity_settlement') }}
where not lacks_price and lacks_ramp_price_at is null
