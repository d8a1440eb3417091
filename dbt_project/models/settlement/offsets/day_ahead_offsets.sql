{%- set amounts = ['energy_usd', 'congestion_usd', 'transfer_value_usd', 'transfer_revenue_usd'] -%}
with parts as (
    select
        trade_date,
        interval_start,
        baa,
        exact_usd as energy_usd
    from {{ ref('int_energy_entries') }}
    where pool = 'DAM_AREA'
    union all by name
    select
        trade_date,
        interval_start,
        baa,
        revenue_usd as congestion_usd
    from {{ ref('congestion_revenue') }}
    where product = 'energy'
    union all by name
    select * from {{ ref('int_transfer_values') }}
    where market = 'day_ahead'
),

totals as (
    select
        {% for amount in amounts %}
            cast(coalesce(sum({{ amount }}), 0) as decimal(18, 9)) as {{ amount }},
        {% endfor %}
        trade_date,
        interval_start,
        baa
    from parts
    semi join {{ ref('int_priced_market_days') }} using (trade_date)
    group by all
)

select
    *,
    cast(energy_usd - congestion_usd + transfer_value_usd as decimal(18, 9)) as loss_surplus_usd
from totals
