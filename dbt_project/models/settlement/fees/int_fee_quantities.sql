-- DAME-BRQ-09240. Proxy RCU, flexible ramp and forecasted movement (FRPDY-BRQ122) have no part in any quantity.
with hourly as (
    {{ determinants(
        ['bid_segments', 'day_ahead_energy', 'ancillary_award', 'reserve_award', 'reliability_award'], 60
    ) }}
),

five_minutes as (
    {{ determinants(['schedule', 'fmm_energy', 'rtd_energy', 'metered_energy'], 5) }}
),

-- Load and virtual awards have a schedule too, but real time does not dispatch them.
dispatched as (
    select distinct
        trade_date,
        resource
    from {{ ref('int_determinants') }}
    where term in ('fmm_energy', 'rtd_energy') or (term = 'schedule' and resource_type in ('GEN', 'ITIE', 'ETIE'))
),

flows as (
    select
        five_minutes.trade_date,
        five_minutes.resource,
        {{ start_of('five_minutes.interval_start', 60) }} as interval_start,
        sum(
            abs(coalesce(five_minutes.fmm_energy, 0.0) - coalesce(five_minutes.schedule, 0.0))
            + abs(coalesce(five_minutes.rtd_energy, 0.0) - coalesce(five_minutes.fmm_energy, 0.0))
        ) filter (where dispatched.resource is not null) as instructed_mw,
        sum(abs(five_minutes.metered_energy)) as metered_mwh,
        sum(abs(12 * coalesce(five_minutes.metered_energy, 0.0) - coalesce(five_minutes.schedule, 0.0))) as imbalance_mw
    from five_minutes
    left join dispatched using (trade_date, resource)
    group by all
)

select
    trade_date,
    resource,
    interval_start,
    coalesce(hourly.bid_segments, 0.0) as bid_segments,
    coalesce(abs(hourly.day_ahead_energy), 0) as day_ahead_mwh,
    {{ scaled('coalesce(flows.instructed_mw, 0.0)', 1, 12) }} as real_time_mwh,
    coalesce(hourly.ancillary_award, 0.0) + coalesce(hourly.reserve_award, 0.0)
    + coalesce(hourly.reliability_award, 0.0) as capacity_mwh,
    coalesce(flows.metered_mwh, 0.0) as metered_mwh,
    {{ scaled('coalesce(flows.imbalance_mw, 0.0)', 1, 12) }} as imbalance_mwh
from hourly
full join flows using (trade_date, resource, interval_start)
