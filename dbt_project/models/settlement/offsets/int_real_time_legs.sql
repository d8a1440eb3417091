-- A load's line is spread over the FMM and RTD intervals whose prices make up its own, and a virtual award's over its
-- four FMM intervals.
with lines as (
    select
        settled.*,
        resources.is_load
    from {{ ref('energy_settlement') }} as settled
    inner join {{ ref('int_energy_resources') }} as resources using (trade_date, resource)
    where
        resources.is_in_whole_market
        and settled.charge not in ('day_ahead_energy', 'virtual_energy', 'fmm_attribution', 'rtd_attribution')
),

load_hours as (
    select
        resource,
        {{ start_of('interval_start', 60) }} as hour_start,
        sum(quantity_mwh) as quantity_mwh
    from lines
    where is_load
    group by all
)

select
    resource,
    baa,
    if(ends_with(charge, 'fmm_energy'), 'fmm', 'rtd') as run,
    interval_start,
    quantity_mwh,
    not ends_with(charge, 'uninstructed_energy') as is_instructed
from lines
where not is_load and charge <> 'virtual_reversal'
union all
select
    resource,
    baa,
    'fmm' as run,
    {{ start_of('interval_start', 60, 'steps.minutes') }} as interval_start,
    {{ scaled('quantity_mwh', 1, 4) }} as quantity_mwh,
    true as is_instructed
from lines
cross join range(0, 60, 15) as steps (minutes)
where charge = 'virtual_reversal'
union all
select
    weights.resource,
    weights.baa,
    weights.run,
    if(weights.run = 'fmm', {{ start_of('weights.interval_start', 15) }}, weights.interval_start) as interval_start,
    cast(weights.share * load_hours.quantity_mwh as decimal(18, 9)) as quantity_mwh,
    false as is_instructed
from {{ ref('int_load_weights') }} as weights
inner join load_hours using (resource, hour_start)
