{{ config(materialized='view') }}
select * from {{ ref('int_ramp_movement') }}
where not (lacks_up_fmm_price or lacks_up_rtd_price or lacks_down_fmm_price or lacks_down_rtd_price)
