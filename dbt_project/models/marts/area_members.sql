-- FRPRE-BRQ010, 013 and 024; DAME-BRQ-02012. Membership is as of the trade date, so a BAA brings
-- its whole history into the area on the day that it joins.
with trade_dates as (
    select * from {{ source('run', 'trade_dates') }}
),

markets as (
    select * from {{ source('run', 'markets') }}
),

baas as (
    select * from {{ source('store', 'baas') }}
),

windows as (
    select * from {{ ref('retention_window') }}
),

days_with_errors as (
    select
        trade_date,
        market,
        baa,
        count(distinct hour_ending) as hours
    from {{ ref('forecast_errors') }}
    where demand_error_mw is not null
    group by trade_date, market, baa
),

joined as (
    select
        trade_dates.trade_date,
        markets.market,
        baas.baa
    from trade_dates
    cross join markets
    cross join baas
    where
        if(markets.area = 'EIM_AREA', baas.eim_join_date, baas.dam_join_date)
        <= trade_dates.trade_date
),

-- With no BAA table, the members are the BAAs with a forecast and a realised series. The area needs every member in
-- every sample, so a few stray values make no member: it takes a whole day of them, or half as many as any BAA has.
inferred as (
    select
        windows.trade_date,
        windows.market,
        days_with_errors.baa
    from windows
    inner join days_with_errors
        on windows.history_date = days_with_errors.trade_date and windows.market = days_with_errors.market
    where not exists (select 1 from baas)
    group by windows.trade_date, windows.market, days_with_errors.baa
    qualify
        sum(days_with_errors.hours) >= 23
        or 2 * sum(days_with_errors.hours)
        >= max(sum(days_with_errors.hours)) over (partition by windows.trade_date, windows.market)
),

members as (
    select * from joined
    union all
    select * from inferred
)

select
    members.trade_date,
    members.market,
    markets.area,
    members.baa
from members
inner join markets on members.market = markets.market
