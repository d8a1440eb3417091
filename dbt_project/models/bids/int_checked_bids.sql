{{ config(materialized='view') }}

select * from {{ ref('int_energy_bids') }}
union all by name
select * from {{ ref('int_capacity_bids') }}
