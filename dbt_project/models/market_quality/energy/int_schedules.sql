with day_ahead as (
    select * from {{ source('store', 'day_ahead_awards') }}
    where market_run = 'ifm' and product = 'energy'
),

base as (
    select
        trade_date,
        {{ start_of('interval_start', 60) }} as interval_start,
        resource,
        avg(schedule_mw) as schedule_mw
    from {{ source('store', 'base_schedules') }}
    group by all
),

loads as (
    select
        *,
        pmax_mw / nullif(sum(pmax_mw) over (partition by trade_date, baa), 0) as share
    from {{ ref('int_market_resources') }}
    where kind = 'load'
),

-- Demand that took the forecast has no award. Its BAA's loads share it.
price_taking as (
    select
        balances.trade_date,
        balances.interval_start,
        loads.resource,
        -balances.price_taking_demand_mw * coalesce(loads.share, 0) as award_mw
    from {{ source('store', 'day_ahead_baa_balances') }} as balances
    inner join loads using (trade_date, baa)
    where balances.market_run = 'ifm'
),

cleared as (
    select
        trade_date,
        interval_start,
        resource,
        round({{ exact_sum('award_mw') }}, 6) as day_ahead_mw
    from (
        select * from day_ahead
        union all by name
        select * from price_taking
    ) as parts
    group by all
)

select
    trade_date,
    interval_start,
    resource,
    coalesce(cleared.day_ahead_mw, 0) as day_ahead_mw,
    coalesce(base.schedule_mw, cleared.day_ahead_mw) as schedule_mw
from cleared
full join base using (trade_date, interval_start, resource)
