with day_ahead as (
    select * from {{ source('store', 'day_ahead_awards') }}
    where market_run = 'ifm' and product = 'energy'
),

submitted as (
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

-- Where there are no day-ahead schedules, loads with no base schedule share what balances the BAA's others.
unscheduled as (
    select
        hours.trade_date,
        hours.interval_start,
        loads.baa,
        loads.resource,
        loads.pmax_mw
    from loads
    inner join {{ source('run', 'hours') }} as hours using (trade_date)
    inner join {{ ref('int_market_baas') }} as baas using (trade_date, baa)
    anti join submitted using (interval_start, resource)
    where not baas.has_day_ahead_schedules
),

net_supply as (
    select
        interval_start,
        baa,
        {{ exact_sum('supply_mw') }} as supply_mw
    from (
        select
            submitted.interval_start,
            resources.baa,
            submitted.schedule_mw as supply_mw
        from submitted
        inner join {{ ref('int_market_resources') }} as resources using (trade_date, resource)
        union all
        select
            interval_start,
            baa,
            -base_transfer as supply_mw
        from {{ ref('int_base_transfers') }}
    ) as parts
    group by all
),

base as (
    select * from submitted
    union all
    select
        unscheduled.trade_date,
        unscheduled.interval_start,
        unscheduled.resource,
        round(
            -net_supply.supply_mw * unscheduled.pmax_mw
            / sum(unscheduled.pmax_mw) over (partition by unscheduled.interval_start, unscheduled.baa), 6
        ) as schedule_mw
    from unscheduled
    inner join net_supply using (interval_start, baa)
    where net_supply.supply_mw > 0 and unscheduled.pmax_mw > 0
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
