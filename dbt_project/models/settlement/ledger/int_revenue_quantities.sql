-- Energy counts as the last of the meter, RTD, the FMM and the schedule that is known. Under a base schedule only the
-- imbalance is paid for here, so there is no quantity to set the revenue against.
with levels as (
    select
        intervals.trade_date,
        intervals.resource,
        coalesce(resources.resource_type in ('LOAD', 'ETIE'), false) as is_demand,
        coalesce(12 * intervals.metered_mwh, intervals.rtd_mw, intervals.fmm_mw, intervals.schedule_mw) as level_mw
    from {{ ref('int_energy_intervals') }} as intervals
    inner join {{ ref('int_energy_resources') }} as resources using (trade_date, resource)
    where not resources.is_virtual and resources.has_base_schedules is not true
),

parts as (
    select
        trade_date,
        resource,
        'energy' as product,
        {{ scaled('sum(if(is_demand, least(level_mw, 0), greatest(level_mw, 0)))', 1, 12) }} as quantity_mwh
    from levels
    group by trade_date, resource
    union all
    select
        trade_date,
        resource,
        'ghg' as product,
        quantity_mwh
    from {{ ref('energy_settlement') }}
    where ends_with(charge, '_attribution')
    union all
    select
        trade_date,
        resource,
        service as product,
        quantity_mwh
    from {{ ref('service_settlement') }}
    union all
    select
        trade_date,
        resource,
        product,
        award_mw - no_pay_mw as quantity_mwh
    from {{ ref('capacity_settlement') }}
)

select
    trade_date,
    resource,
    product,
    cast(round(sum(quantity_mwh), 6) as decimal(18, 9)) as quantity_mwh
from parts
group by all
