with baas as (
    select * from {{ ref('int_market_baas') }}
),

listed as (
    select * from {{ source('store', 'transfers') }}
),

-- With no path listed, the markets join each pair of BAAs.
paths as (
    select
        transfer,
        from_baa,
        to_baa,
        transfer_type = 'base' as is_base
    from listed
    union
    select
        senders.baa || '_' || receivers.baa as transfer,
        senders.baa as from_baa,
        receivers.baa as to_baa,
        false as is_base
    from baas as senders
    inner join baas as receivers on senders.trade_date = receivers.trade_date and senders.baa <> receivers.baa
    where not exists (select 1 from listed)
),

schedules as (
    select * from {{ source('store', 'day_ahead_transfer_schedules') }}
    union all
    select * from {{ source('store', 'real_time_transfer_schedules') }}
)

-- The day-ahead market has no base transfers, so one between two of its BAAs is all real-time energy.
select
    schedules.trade_date,
    schedules.market_run,
    schedules.interval_start,
    schedules.transfer,
    unnest([paths.from_baa, paths.to_baa]) as baa,
    unnest([schedules.schedule_mw, -schedules.schedule_mw]) as export_mw,
    paths.is_base and not (senders.has_day_ahead_schedules and receivers.has_day_ahead_schedules)
        as is_in_base_schedules
from schedules
inner join paths using (transfer)
inner join baas as senders on schedules.trade_date = senders.trade_date and paths.from_baa = senders.baa
inner join baas as receivers on schedules.trade_date = receivers.trade_date and paths.to_baa = receivers.baa
where schedules.scenario = 'base' and schedules.market_run in ('ifm', 'fmm', 'rtd')
