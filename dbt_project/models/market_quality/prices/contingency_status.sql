-- 2018EIM-BRQ0026, 0031, 0037. RTD has the status of the five minutes in which its run started.
with declared as (
    select * from {{ source('store', 'baa_contingencies') }}
),

corrections as (
    select * from {{ source('store', 'contingency_corrections') }}
),

intervals as (
    select
        balances.trade_date,
        balances.interval_start,
        balances.baa,
        baas.is_host,
        balances.interval_start - to_minutes(cast(5 * ceil(settings.rtd_lead_minutes / 5) as integer)) as known_at,
        exists(
            select 1 from declared
            where
                declared.baa = balances.baa and declared.contingency_start <= known_at
                and declared.contingency_end > known_at
        ) as original
    from {{ source('store', 'real_time_baa_balances') }} as balances
    cross join {{ source('run', 'settlement_settings') }} as settings
    inner join {{ ref('int_market_baas') }} as baas using (trade_date, baa)
    where balances.market_run = 'rtd'
)

select
    intervals.trade_date,
    intervals.interval_start,
    intervals.baa,
    intervals.original,
    if(
        bool_or(intervals.is_host and intervals.original) over (partition by intervals.interval_start),
        intervals.original,
        coalesce(corrections.in_contingency, intervals.original)
    ) as in_contingency
from intervals
left join corrections using (interval_start, baa)
