-- A BAA is a model of one member, so that BAAs and areas share all the SQL that follows.
with trade_dates as (
    select * from {{ source('run', 'trade_dates') }}
),

markets as (
    select * from {{ source('run', 'markets') }}
),

baas as (
    select baa from {{ source('store', 'baas') }}
    union distinct
    select baa from {{ ref('int_reported_fuels') }}
),

area_members as (
    select * from {{ ref('area_members') }}
)

select
    trade_dates.trade_date,
    markets.market,
    baas.baa,
    baas.baa as member,
    1 as members
from trade_dates
cross join markets
cross join baas
union all
select
    trade_date,
    market,
    area as baa,
    area_members.baa as member,
    count(*) over (partition by trade_date, market) as members
from area_members
