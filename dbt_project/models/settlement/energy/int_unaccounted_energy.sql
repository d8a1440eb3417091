with resources as (
    select * from {{ ref('int_energy_resources') }}
    where is_in_whole_market
),

outflows as (
    {{ determinants(['rtd_transfer', 'rtd_losses'], 60, by=['baa']) }}
),

meters as (
    select
        intervals.trade_date,
        resources.baa,
        {{ start_of('intervals.interval_start', 60) }} as interval_start,
        sum(intervals.metered_mwh) as metered_mwh
    from {{ ref('int_energy_intervals') }} as intervals
    inner join resources using (trade_date, resource)
    group by all
)

select
    trade_date,
    baa,
    interval_start,
    cast(
        coalesce(meters.metered_mwh, 0.0)
        - {{ scaled('coalesce(outflows.rtd_transfer, 0.0) + coalesce(outflows.rtd_losses, 0.0)', 1, 12) }}
        as decimal(18, 9)
    ) as unaccounted_mwh
from meters
full join outflows using (trade_date, baa, interval_start)
