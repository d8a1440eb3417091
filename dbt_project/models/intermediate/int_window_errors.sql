{{ config(materialized='view') }}

-- FRPRE-BRQ024. An area has a realised interval only if every member has all its values.
with members as (
    select * from {{ ref('int_model_members') }}
),

windows as (
    select * from {{ ref('int_window_days') }}
    where trade_date = sampled_on
),

errors as (
    select * from {{ ref('forecast_errors') }}
),

member_errors as (
    select
        members.trade_date,
        windows.history_date,
        members.baa,
        members.members,
        errors.* exclude (trade_date, baa) replace ({{ with_zero_fuels('members', 'errors', ['_mw', '_error_mw']) }})
    from members
    inner join windows
        on members.trade_date = windows.trade_date and members.market = windows.market and members.baa = windows.baa
    inner join errors
        on
            windows.history_date = errors.trade_date
            and members.market = errors.market
            and members.member = errors.baa
)

select
    trade_date,
    history_date,
    market,
    baa,
    basis,
    hour_ending,
    interval_start,
    realised_start,
    {{ exact_sum('demand_mw') }} as demand_mw,
    {{ exact_sum('solar_mw') }} as solar_mw,
    {{ exact_sum('wind_mw') }} as wind_mw,
    {{ exact_sum('demand_error_mw') }} as demand_error_mw,
    {{ exact_sum('solar_error_mw') }} as solar_error_mw,
    {{ exact_sum('wind_error_mw') }} as wind_error_mw
from member_errors
where member_errors.demand_error_mw + member_errors.solar_error_mw + member_errors.wind_error_mw is not null
group by trade_date, history_date, market, baa, basis, hour_ending, interval_start, realised_start
having count(*) = max(members)
