{{ config(materialized='view') }}
select * from {{ ref('int_hasp_reversals') }}
where day_ahead_energy_price is not null and fmm_energy_price is not null
