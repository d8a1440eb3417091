-- Windows overlap. A past day gives the same samples to every trade date that has the same members, fuels and capacity
-- factors, so they are formed once, for the first of those dates: `sampled_on`.
with members as (
    select * from {{ ref('int_model_members') }}
),

factors as (
    select * from {{ ref('capacity_factors') }}
),

with_errors as (
    select distinct market from {{ ref('forecast_errors') }}
),

memberships as (
    select
        trade_date,
        market,
        baa,
        list((member, reports_solar, reports_wind) order by member) as membership
    from members
    semi join with_errors using (market)
    group by trade_date, market, baa
),

numbered as (
    select
        * exclude (membership),
        dense_rank() over (order by membership) as membership
    from memberships
)

select
    trade_date,
    market,
    baa,
    factors.history_date,
    min(trade_date) over (
        partition by market, baa, factors.history_date, numbered.membership, factors.solar_factor, factors.wind_factor
    ) as sampled_on
from factors
inner join numbered using (trade_date, market, baa)
