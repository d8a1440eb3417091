{{ config(materialized='view') }}
with neutrality as (
    select
        totals.trade_date,
        'neutrality' as charge,
        totals.product,
        totals.pool,
        'MARKET_OPERATOR' as sc,
        '' as baa,
        '' as resource,
        days.day_start as interval_start,
        totals.rounding_usd as amount_usd
    from {{ ref('int_pool_totals') }} as totals
    inner join {{ source('run', 'days') }} as days using (trade_date)
),

-- An uncertainty award keeps its line when it nets to nothing, to show that it was settled.
lines as (
    select * exclude (exact_usd) from {{ ref('int_entries') }}
    where amount_usd <> 0 or charge in ('ramp_up_uncertainty', 'ramp_down_uncertainty')
    union all by name
    select * from neutrality
    where amount_usd <> 0
)

select
    lines.*,
    charges.charge_code
from lines
inner join {{ ref('int_charges') }} as charges using (trade_date, charge)
