-- What was realised on the trade date is not known when its models are due.
{% set all_series = ['demand', 'solar', 'wind'] %}
with trade_dates as (
    select * from {{ source('run', 'trade_dates') }}
),

reach as (
    select cast(max(reach_days) as integer) as days from {{ source('run', 'markets') }}
),

daily as (
    select
        trade_date,
        baa,
        {% for series in all_series %}
            count({{ series }}_mw) as {{ series }}_values,
            count({{ series }}_mw) filter (where start_minute % 60 = 0) as {{ series }}_hours,
            max(abs({{ series }}_mw)) as largest_{{ series }}_mw,
        {% endfor %}
        run
    from {{ ref('stg_forecasts') }}
    group by trade_date, baa, run
)

select
    trade_dates.trade_date,
    daily.baa,
    {% for series in all_series %}
        sum(daily.{{ series }}_values) > 0 as has_{{ series }},
        sum(daily.{{ series }}_hours) as {{ series }}_hours,
        max(daily.largest_{{ series }}_mw) as largest_{{ series }}_mw,
    {% endfor %}
    daily.run
from trade_dates
cross join reach
inner join daily on daily.trade_date between trade_dates.trade_date - reach.days and trade_dates.trade_date
where
    daily.trade_date < trade_dates.trade_date
    or daily.run not in (select comparisons.realised_run from {{ ref('int_comparisons') }} as comparisons)
group by trade_dates.trade_date, daily.baa, daily.run
