-- DAME-IR-bid-cost-recovery, DAME-RC-bid-cost-recovery
{% set costs = [
    'start_up_cost_usd', 'min_load_cost_usd', 'energy_cost_usd', 'capacity_cost_usd', 'service_cost_usd'
] %}
{%- set revenues = [
    'day_ahead_energy_usd', 'fmm_energy_usd', 'rtd_energy_usd',
    'capacity_revenue_usd', 'service_revenue_usd', 'ramp_revenue_usd'
] %}
{% set sales = ['energy_cost', 'service_cost', 'service_revenue'] %}
with inputs as (
    select * from {{ ref('int_recovery_inputs') }}
),

capacity as (
    select
        resource,
        interval_start,
        market,
        sum(cost_usd) as capacity_cost_usd,
        sum(revenue_usd) as capacity_revenue_usd
    from {{ ref('int_recovery_capacity') }}
    group by all
),

by_market as (
    {% for market in ('ifm', 'ruc', 'real_time') %}
        select
            inputs.trade_date,
            inputs.resource,
            inputs.interval_start,
            inputs.sc,
            inputs.baa,
            {% if market == 'ifm' %}
                inputs.day_ahead_energy_usd,
            {% elif market == 'real_time' %}
                real_time.fmm_energy_usd,
                real_time.rtd_energy_usd,
                if(inputs.is_dispatchable, real_time.ramp_revenue_usd, 0) as ramp_revenue_usd,
            {% endif %}
            {% for item in ['start_up_cost', 'min_load_cost'] + ([] if market == 'ruc' else sales) %}
                inputs.{{ market }}_{{ item }} as {{ item }}_usd,
            {% endfor %}
            '{{ market }}' as market
        from inputs
        {% if market == 'real_time' %}
            left join {{ ref('int_recovery_real_time') }} as real_time using (resource, interval_start)
        {% else %}
            union all by name
        {% endif %}
    {% endfor %}
),

amounts as (
    select
        by_market.trade_date,
        by_market.resource,
        by_market.market,
        by_market.interval_start,
        by_market.sc,
        by_market.baa,
        {% for amount in costs + revenues %}
            cast(coalesce({{ amount }}, 0) as decimal(18, 9)) as {{ amount }},
        {% endfor %}
        if(by_market.market = 'ifm', 'ifm_recovery', 'real_time_recovery') as product
    from by_market
    left join capacity using (resource, interval_start, market)
)

select
    *,
    cast({{ costs | join(' + ') }} - {{ revenues | join(' - ') }} as decimal(18, 9)) as shortfall_usd
from amounts
where {{ (costs + revenues) | join(' <> 0 or ') }} <> 0
