{%- set costs = [
    'ifm_start_up_cost', 'ifm_min_load_cost', 'ifm_energy_cost', 'ifm_service_cost',
    'ruc_start_up_cost', 'ruc_min_load_cost',
    'real_time_start_up_cost', 'real_time_min_load_cost', 'real_time_energy_cost', 'real_time_service_cost',
] -%}
{%- set sales = ['ifm_service_revenue', 'real_time_service_revenue'] -%}
{%- set bids = ['ifm_bid_energy', 'fmm_bid_energy', 'rtd_bid_energy', 'reserve_bid_price', 'reliability_bid_price'] -%}
with costed as (
    select distinct
        trade_date,
        resource
    from {{ ref('int_determinants') }}
    where term in ('{{ (costs + bids) | join("', '") }}')  -- noqa: LT05
),

eligible as (
    select resources.* from {{ ref('int_settled_resources') }} as resources
    semi join costed using (trade_date, resource)
    where coalesce(resources.resource_type, 'GEN') in ('GEN', 'ITIE')
),

given as (
    {{ determinants(costs + sales + ['not_dispatchable'], 60) }}
)

select
    eligible.trade_date,
    eligible.resource,
    hours.interval_start,
    eligible.sc,
    eligible.baa,
    energy.bid_revenue_usd as day_ahead_energy_usd,
    energy.bid_mw <> 0 and energy.price is null as lacks_day_ahead_price,
    {% for term in sales %}
        coalesce(given.{{ term }}, services.{{ term }}, 0) as {{ term }},
    {% endfor %}
    {% for term in costs %}
        coalesce(given.{{ term }}, 0) as {{ term }},
    {% endfor %}
    coalesce(given.not_dispatchable, 0) = 0 as is_dispatchable
from eligible
inner join {{ source('run', 'hours') }} as hours using (trade_date)
left join given using (trade_date, resource, interval_start)
left join {{ ref('int_day_ahead_energy') }} as energy using (trade_date, resource, interval_start)
left join {{ ref('int_recovery_services') }} as services using (resource, interval_start)
