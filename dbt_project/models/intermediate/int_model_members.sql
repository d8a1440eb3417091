-- A BAA is a model of one member, so that BAAs and areas share all the SQL that follows.
with trade_dates as (
    select * from {{ source('run', 'trade_dates') }}
),

markets as (
    select * from {{ source('run', 'markets') }}
),

fuels as (
    select * from {{ ref('int_reported_fuels') }}
),

baas as (
    select
        trade_dates.trade_date,
        listed.baa
    from trade_dates
    cross join {{ source('store', 'baas') }} as listed
    union distinct
    select
        trade_date,
        baa
    from fuels
),

area_members as (
    select * from {{ ref('area_members') }}
),

members as (
    select
        baas.trade_date,
        markets.market,
        baas.baa,
        baas.baa as member,
        1 as members
    from baas
    cross join markets
    union all
    select
        trade_date,
        market,
        area as baa,
        area_members.baa as member,
        count(*) over (partition by trade_date, market) as members
    from area_members
)

select
    members.*,
    coalesce(fuels.reports_solar, false) as reports_solar,
    coalesce(fuels.reports_wind, false) as reports_wind
from members
left join fuels on members.trade_date = fuels.trade_date and members.member = fuels.baa
