-- DAME-BRQ-02310, 04150 and 04155. D+2 and D+3 use the newest complete run that exists when D+1 is due.
with members as (
    select * from {{ ref('int_model_members') }}
),

usable_runs as (
    select * from {{ source('run', 'usable_runs') }}
),

forecasts as (
    select * from {{ ref('int_forecasts') }}
),

ramp_forecasts as (
    select * from {{ ref('int_ramp_forecasts') }}
),

reserve_forecasts as (
    select
        members.*,
        usable_runs.days_ahead,
        usable_runs.preference,
        forecasts.* exclude (trade_date, baa, run, start_minute)
        replace ({{ with_zero_fuels('members', 'forecasts', ['_mw']) }})
    from members
    inner join usable_runs on members.market = usable_runs.market
    inner join forecasts
        on
            members.member = forecasts.baa
            and usable_runs.run = forecasts.run
            and members.trade_date + cast(usable_runs.days_ahead as integer) - 1 = forecasts.trade_date
    where members.market = 'dam'
),

member_forecasts as (
    select * from reserve_forecasts
    where demand_mw + solar_mw + wind_mw is not null
    qualify row_number() over (partition by trade_date, baa, member, interval_start order by preference) = 1
    union all by name
    select
        members.*,
        1 as days_ahead,
        ramp_forecasts.interval_start,
        ramp_forecasts.demand_mw,
        {{ with_zero_fuels('members', 'ramp_forecasts', ['_mw']) }},
        greatest(
            ramp_forecasts.demand_preference,
            if(members.reports_solar, ramp_forecasts.solar_preference, null),
            if(members.reports_wind, ramp_forecasts.wind_preference, null)
        ) as preference
    from members
    inner join ramp_forecasts
        on
            members.trade_date = ramp_forecasts.trade_date
            and members.market = ramp_forecasts.market
            and members.member = ramp_forecasts.baa
),

summed as (
    select
        trade_date,
        market,
        baa,
        days_ahead,
        interval_start,
        max(preference) as preference,
        {{ exact_sum('demand_mw') }} as demand_mw,
        {{ exact_sum('solar_mw') }} as solar_mw,
        {{ exact_sum('wind_mw') }} as wind_mw
    from member_forecasts
    where member_forecasts.demand_mw + member_forecasts.solar_mw + member_forecasts.wind_mw is not null
    group by trade_date, market, baa, days_ahead, interval_start
    having count(*) = max(members)
)

select
    summed.* exclude (preference),
    {{ hour_ending('summed.interval_start') }} as hour_ending,
    usable_runs.run
from summed
inner join usable_runs using (market, days_ahead, preference)
