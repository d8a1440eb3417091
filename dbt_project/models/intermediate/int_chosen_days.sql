{{ config(materialized='view') }}

with window_days as (
    select * from {{ ref('int_window_days') }}
),

chosen as (
    select distinct
        trade_date,
        market,
        baa,
        basis
    from {{ ref('int_sample_counts') }}
)

select
    window_days.*,
    chosen.basis
from window_days
inner join chosen using (trade_date, market, baa)
