{{ config(materialized='view') }}

with samples as (
    select * from {{ ref('int_samples') }}
),

chosen as (
    select distinct
        trade_date,
        market,
        baa,
        basis
    from {{ ref('int_sample_counts') }}
)

select samples.*
from samples
inner join chosen
    on
        samples.trade_date = chosen.trade_date
        and samples.market = chosen.market
        and samples.baa = chosen.baa
        and samples.basis = chosen.basis
