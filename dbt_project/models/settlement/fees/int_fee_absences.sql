-- In a participant's own bill, a fee is not levied on an hour for which one of its quantities is unknown.
with hours as (
    select
        intervals.trade_date,
        intervals.resource,
        {{ start_of('intervals.interval_start', 60) }} as interval_start,
        case
            when bool_or(resources.is_load) then null
            when count(intervals.fmm_mw) < 12 then 'fmm_energy'
            when count(intervals.rtd_mw) < 12 then 'rtd_energy'
        end as dispatch_term,
        if(count(intervals.metered_mwh) < 12, 'metered_energy', null) as meter_term,
        any_value(resources.charge_prefix) = 'eim_' as is_eim_only,
        any_value(resources.baa) as baa
    from {{ ref('int_energy_intervals') }} as intervals
    inner join {{ ref('int_energy_resources') }} as resources using (trade_date, resource)
    semi join {{ ref('int_reported_resources') }} using (trade_date, resource)
    where not resources.is_virtual
    group by all
)

select
    hours.trade_date,
    rates.charge,
    hours.resource,
    hours.interval_start,
    case
        when rates.charge = 'market_services_fee' then hours.dispatch_term
        when rates.charge = 'baa_services_fee' then if(baas.is_host, hours.meter_term, null)
        when rates.charge <> 'bid_fee' and hours.is_eim_only = (rates.charge = 'eim_system_operations_fee')
            then hours.meter_term
    end as term,
    '' as direction
from hours
inner join {{ ref('int_fee_rates') }} as rates using (trade_date)
left join {{ ref('int_settled_baas') }} as baas using (trade_date, baa)
where term is not null
