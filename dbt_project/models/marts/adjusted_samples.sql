{{ config(materialized='view') }}

with samples as (
    select * from {{ ref('int_samples') }}
),

chosen_days as (
    select * from {{ ref('int_chosen_days') }}
)

select
    chosen_days.trade_date,
    samples.* exclude (trade_date, history_date)
from chosen_days
inner join samples
    on
        chosen_days.sampled_on = samples.trade_date
        and chosen_days.history_date = samples.history_date
        and chosen_days.market = samples.market
        and chosen_days.baa = samples.baa
        and chosen_days.basis = samples.basis
