{# A resource with no rtm bid keeps its dam one. #}
{% macro real_time_submitted_bids(with_hourly) %}
with real_time as (
    {{ submitted_bids('rtm', with_hourly) }}
),

day_ahead as (
    select * from {{ ref('int_submitted_bids') }}
    where product in ('energy', 'self_schedule', 'ghg')
)

select * from real_time
union all
select * from day_ahead
where not exists (
    select 1 from real_time
    where
        real_time.interval_start = day_ahead.interval_start
        and real_time.resource = day_ahead.resource
        and (real_time.product = 'ghg') = (day_ahead.product = 'ghg')
)
{% endmacro %}
