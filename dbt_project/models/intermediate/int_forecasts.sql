{{ config(materialized='view') }}

{% set all_series = ['demand', 'solar', 'wind'] %}
with forecasts as (
    select * from {{ ref('stg_forecasts') }}
),

left_out as (
    select
        subject as baa,
        split_part(series, ' ', 1) as run,
        interval_start,
        list(split_part(series, ' ', 2)) as names
    from {{ source('run', 'findings') }}
    where table_name = 'forecasts' and action = 'left_out'
    group by all
)

select
    forecasts.trade_date,
    {% for series in all_series %}
        if(list_contains(left_out.names, '{{ series }}_mw'), null, forecasts.{{ series }}_mw) as {{ series }}_mw,
    {% endfor %}
    forecasts.interval_start,
    forecasts.start_minute,
    forecasts.baa,
    forecasts.run
from forecasts
left join left_out
    on
        forecasts.interval_start = left_out.interval_start
        and forecasts.baa = left_out.baa
        and forecasts.run = left_out.run
