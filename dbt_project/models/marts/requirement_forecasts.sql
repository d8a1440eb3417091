-- DAME-BRQ-02310, 04150 and 04155. D+2 and D+3 use the newest run that exists when D+1 is due.
with members as (
    select * from {{ ref('int_model_members') }}
),

markets as (
    select * from {{ source('run', 'markets') }}
),

forecasts as (
    select * from {{ ref('int_forecasts') }}
),

usable_runs as (
    select
        market,
        1 as days_ahead,
        forecast_run as run,
        1 as age
    from markets
    union all
    select * from (
        values
        ('dam', 2, '2da', 2),
        ('dam', 2, '3da', 3),
        ('dam', 2, '7da', 7),
        ('dam', 3, '3da', 3),
        ('dam', 3, '7da', 7)
    )
),

member_forecasts as (
    select
        members.*,
        usable_runs.days_ahead,
        usable_runs.age,
        forecasts.* exclude (trade_date, baa) replace ({{ with_zero_fuels('members', 'forecasts', ['_mw']) }})
    from members
    inner join usable_runs on members.market = usable_runs.market
    inner join forecasts
        on
            members.member = forecasts.baa
            and usable_runs.run = forecasts.run
            and members.trade_date + usable_runs.days_ahead - 1 = forecasts.trade_date
),

newest as (
    select * from member_forecasts
    where demand_mw + solar_mw + wind_mw is not null
    qualify row_number() over (partition by trade_date, market, baa, member, interval_start order by age) = 1
)

select
    trade_date,
    market,
    baa,
    days_ahead,
    interval_start,
    {{ hour_ending('interval_start') }} as hour_ending,
    arg_max(run, age) as run,
    {{ exact_sum('demand_mw') }} as demand_mw,
    {{ exact_sum('solar_mw') }} as solar_mw,
    {{ exact_sum('wind_mw') }} as wind_mw
from newest
group by trade_date, market, baa, days_ahead, interval_start
having count(*) = max(members)
