-- Each series comes from the best run that has it. A longer interval's value holds through it, except that a day-ahead
-- hour slopes as the lesser of the changes into and out of it. That keeps the hour's mean, and at dawn it keeps solar
-- near the values that the hour's model was fitted to, which a line between the hours' middles would not.
{% set all_series = ['demand', 'solar', 'wind'] %}
with usable_runs as (
    select * from {{ source('run', 'usable_runs') }}
    where market <> 'dam'
),

forecasts as (
    select * from {{ ref('int_forecasts') }}
    where
        trade_date in (select trade_dates.trade_date from {{ source('run', 'trade_dates') }} as trade_dates)
        and run in (select usable_runs.run from usable_runs)
),

with_neighbours as (
    select
        *,
        {% for series in all_series %}
            if(
                lag(start_minute) over in_order = start_minute - 60,
                {{ series }}_mw - lag({{ series }}_mw) over in_order,
                null
            ) as {{ series }}_into_mw,
            if(
                lead(start_minute) over in_order = start_minute + 60,
                lead({{ series }}_mw) over in_order - {{ series }}_mw,
                null
            ) as {{ series }}_out_of_mw,
        {% endfor %}
        -- OASIS gives HASP's forecast for the hour, at its first quarter.
        run = 'hasp' and max(start_minute % 60) over (partition by baa, run, start_minute // 60) = 0 as is_whole_hour
    from forecasts
    window in_order as (partition by trade_date, baa, run order by start_minute)
),

sloped as (
    select
        with_neighbours.*,
        {% for series in all_series %}
            if(
                usable_runs.run_minutes = 60 and {{ series }}_into_mw * {{ series }}_out_of_mw > 0,
                sign({{ series }}_into_mw) * least(abs({{ series }}_into_mw), abs({{ series }}_out_of_mw)),
                0
            ) as {{ series }}_mw_per_hour,
        {% endfor %}
        usable_runs.market,
        usable_runs.preference,
        usable_runs.interval_minutes,
        if(with_neighbours.is_whole_hour, 60, usable_runs.run_minutes) as run_minutes
    from with_neighbours
    inner join usable_runs on with_neighbours.run = usable_runs.run
),

by_interval as (
    select
        *,
        unnest(range(0, run_minutes, interval_minutes)) as minutes_in
    from sloped
)

select
    trade_date,
    market,
    baa,
    {% for series in all_series %}
        arg_min(
            {{ series }}_mw + {{ series }}_mw_per_hour * (minutes_in + interval_minutes / 2 - 30) / 60, preference
        ) filter (where {{ series }}_mw is not null) as {{ series }}_mw,
        min(preference) filter (where {{ series }}_mw is not null) as {{ series }}_preference,
    {% endfor %}
    make_timestamptz((start_minute + minutes_in) * 60000000) as interval_start
from by_interval
group by trade_date, market, baa, start_minute + minutes_in
