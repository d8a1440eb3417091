with schedules as (
    select
        energy.trade_date,
        energy.interval_start,
        resources.sc,
        resources.baa,
        -sum(energy.schedule_mw) filter (where resources.resource_type in ('LOAD', 'ETIE')) as demand_mw,
        -sum(energy.schedule_mw) filter (where resources.resource_type in ('VSUP', 'VDEM')) as virtual_demand_mw,
        sum(greatest(energy.schedule_mw - energy.bid_mw, 0))
        filter (where resources.resource_type in ('GEN', 'ITIE') and energy.schedule_mw > 0) as self_scheduled_mw,
        sum(greatest(energy.bid_mw, 0)) as chosen_mw
    from {{ ref('int_day_ahead_energy') }} as energy
    inner join {{ ref('int_settled_resources') }} as resources using (trade_date, resource)
    group by all
)

select
    trade_date,
    sc,
    baa,
    '' as resource,
    sum(greatest(coalesce(demand_mw, 0) + greatest(virtual_demand_mw, 0) - coalesce(self_scheduled_mw, 0), 0))
        as weight,
    sum(chosen_mw) as chosen_mwh
from schedules
group by all
