{%- set markets = ['ifm', 'ruc', 'real_time'] -%}
with suppliers as (
    select * from {{ ref('int_operating_modes') }}
),

commitments as (
    select
        {% for market in markets %}
            if(market = '{{ market }}', nullif(start_up_cost_usd, 0), null) as {{ market }}_start_up_cost,
            if(market = '{{ market }}', nullif(min_load_cost_usd, 0), null) as {{ market }}_min_load_cost,
        {% endfor %}
        trade_date,
        interval_start,
        resource
    from {{ ref('commitment_costs') }}
),

day_ahead as (
    select
        *,
        nullif(energy_mw, 0) as ifm_bid_energy,
        nullif(cost_usd, 0) as ifm_energy_cost
    from {{ ref('int_day_ahead_bid_energy') }}
),

real_time as (
    select
        *,
        nullif(fmm_increment_mw, 0) as fmm_bid_energy,
        nullif(rtd_increment_mw, 0) as rtd_bid_energy
    from {{ ref('int_real_time_bid_energy') }}
),

real_time_hours as (
    select
        trade_date,
        hour_start as interval_start,
        resource,
        nullif(round({{ exact_sum('cost_usd') }}, 6), 0) as real_time_energy_cost,
        if(bool_or(is_dispatchable), null, 1) as not_dispatchable
    from real_time
    group by all
),

supplied_services as (
    select amounts.* from {{ ref('int_service_costs') }} as amounts
    semi join suppliers using (trade_date, resource)
),

services as (
    select
        {% for market in ['ifm', 'real_time'] %}
            if(market = '{{ market }}', nullif(cost_usd, 0), null) as {{ market }}_service_cost,
        {% endfor %}
        trade_date,
        interval_start,
        resource
    from supplied_services
),

mitigated as (
    select
        interval_start,
        resource,
        product,
        min(mitigated_price) as mitigated_price
    from {{ source('store', 'day_ahead_mitigated_bids') }}
    group by all
),

capacity as (
    select
        awards.trade_date,
        awards.interval_start,
        awards.resource,
        directions.direction,
        least(coalesce(bids.price, 0), mitigated.mitigated_price) as bid_price,
        if(awards.market_run = 'ifm', bid_price, null) as reserve_bid_price,
        if(awards.market_run = 'ruc', bid_price, null) as reliability_bid_price
    from {{ ref('int_settled_awards') }} as awards
    inner join {{ directions() }} on awards.product in ('ir' || directions.letter, 'rc' || directions.letter)
    semi join suppliers using (trade_date, resource)
    left join {{ source('store', 'clean_bids') }} as bids using (interval_start, resource, product)
    left join mitigated using (interval_start, resource, product)
)

{% for market in markets %}
    {{ as_determinants('commitments', [market ~ '_start_up_cost', market ~ '_min_load_cost']) }}
    union all
{% endfor %}
{{ as_determinants('day_ahead', ['ifm_bid_energy', 'ifm_energy_cost']) }}
union all
{{ as_determinants('real_time', ['fmm_bid_energy', 'rtd_bid_energy']) }}
union all
{{ as_determinants('real_time_hours', ['real_time_energy_cost', 'not_dispatchable']) }}
union all
{{ as_determinants('services', ['ifm_service_cost', 'real_time_service_cost']) }}
union all
{{ as_determinants('capacity', ['reserve_bid_price', 'reliability_bid_price'], 'direction') }}
