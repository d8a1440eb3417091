-- FRPRE-BRQ026 and 027; DAME-BRQ-02070. An area has its own factor, from its members' totals.
with members as (
    select * from {{ ref('int_model_members') }}
),

windows as (
    select * from {{ ref('retention_window') }}
),

capacity as (
    select * from {{ ref('int_ver_capacity') }}
),

totals as (
    select
        members.trade_date,
        members.market,
        members.baa,
        windows.history_date,
        {{ exact_sum('coalesce(present.solar_capacity_mw, 0)') }} as solar_capacity_mw,
        {{ exact_sum('coalesce(past.solar_capacity_mw, 0)') }} as past_solar_capacity_mw,
        {{ exact_sum('coalesce(present.wind_capacity_mw, 0)') }} as wind_capacity_mw,
        {{ exact_sum('coalesce(past.wind_capacity_mw, 0)') }} as past_wind_capacity_mw
    from members
    inner join windows on members.trade_date = windows.trade_date and members.market = windows.market
    left join capacity as present on members.member = present.baa and members.trade_date = present.calendar_date
    left join capacity as past on members.member = past.baa and windows.history_date = past.calendar_date
    group by members.trade_date, members.market, members.baa, windows.history_date
)

select
    *,
    coalesce(solar_capacity_mw / nullif(past_solar_capacity_mw, 0), 1) as solar_factor,
    coalesce(wind_capacity_mw / nullif(past_wind_capacity_mw, 0), 1) as wind_factor
from totals
