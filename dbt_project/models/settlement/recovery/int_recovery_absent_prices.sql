with inputs as (
    select * from {{ ref('int_recovery_inputs') }}
)

select
    'day_ahead_energy_price' as term,
    '' as direction,
    resource as subject,
    interval_start
from inputs
where lacks_day_ahead_price
union all
select
    if(market = 'ifm', 'reserve_bid_price', 'reliability_bid_price') as term,
    direction,
    resource as subject,
    interval_start
from {{ ref('int_recovery_capacity') }}
where lacks_bid_price
{% for run in ('fmm', 'rtd') %}
    union all
    select
        '{{ run }}_energy_price' as term,
        '' as direction,
        resource as subject,
        lacks_{{ run }}_price_at as interval_start
    from {{ ref('int_recovery_real_time') }}
    semi join inputs using (resource, interval_start)
    where lacks_{{ run }}_price_at is not null
{% endfor %}
