with balances as (
    select
        trade_date,
        baa,
        bool_or(price_taking_demand_mw > 0) as has_demand
    from {{ source('store', 'real_time_baa_balances') }}
    group by trade_date, baa
),

cleared_days as (
    select distinct trade_date from {{ source('store', 'day_ahead_baa_balances') }}
)

select
    balances.*,
    days.day_start,
    balances.baa = settings.host_baa as is_host,
    baas.baa is null or coalesce(baas.dam_join_date <= balances.trade_date, false) as in_day_ahead_market,
    in_day_ahead_market and cleared_days.trade_date is not null as has_day_ahead_schedules,
    coalesce(entities.entity_sc, balances.baa) as entity_sc
from balances
cross join {{ source('run', 'settlement_settings') }} as settings
inner join {{ source('run', 'days') }} as days using (trade_date)
left join cleared_days using (trade_date)
left join {{ source('store', 'baas') }} as baas using (baa)
left join {{ source('store', 'baa_entities') }} as entities using (baa)
