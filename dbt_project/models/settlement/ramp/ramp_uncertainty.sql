{{ config(materialized='view') }}
select * from {{ ref('int_ramp_uncertainty') }}
where not (lacks_fmm_price or lacks_rtd_price)
