with resources as (
    select * from {{ ref('int_market_resources') }}
),

readings as (
    {{ usable_readings() }}
),

read_that_day as (
    select distinct
        trade_date,
        resource
    from {{ source('store', 'meter_readings') }}
),

schedules as (
    select * from {{ ref('int_schedules') }}
),

tags as (
    select * from {{ ref('int_intertie_tags') }}
),

dispatched as (
    select
        meters.trade_date,
        meters.interval_start,
        meters.resource,
        meters.dispatched_mwh as expected_mwh,
        coalesce(tags.sign * tags.energy_profile_mw / 12, meters.metered_mwh) as unread_mwh,
        if(tags.resource is null, 'simulated', 'tagged') as unread_source
    from {{ source('store', 'meters') }} as meters
    left join tags
        on meters.resource = tags.resource and {{ start_of('meters.interval_start', 60) }} = tags.interval_start
),

scheduled_loads as (
    select
        balances.trade_date,
        balances.interval_start,
        balances.baa,
        balances.price_taking_demand_mw,
        resources.resource,
        resources.pmax_mw,
        coalesce(schedules.schedule_mw, 0) as schedule_mw
    from {{ source('store', 'real_time_baa_balances') }} as balances
    inner join resources using (trade_date, baa)
    left join schedules
        on
            resources.resource = schedules.resource
            and {{ start_of('balances.interval_start', 60) }} = schedules.interval_start
    where balances.market_run = 'rtd' and resources.kind = 'load'
),

-- A load with no readings takes its share of the demand that RTD served.
loads as (
    select
        trade_date,
        interval_start,
        resource,
        schedule_mw / 12 as expected_mwh,
        -price_taking_demand_mw / 12 * coalesce(
            schedule_mw / nullif(sum(schedule_mw) over together, 0), pmax_mw / nullif(sum(pmax_mw) over together, 0), 0
        ) as unread_mwh,
        'simulated' as unread_source
    from scheduled_loads
    window together as (partition by interval_start, baa)
),

metered as (
    select
        expected.trade_date,
        expected.interval_start,
        expected.resource,
        round(expected.expected_mwh, 6) as expected_mwh,
        case
            when readings.metered_mwh is not null then 'supplied'
            when read_that_day.resource is not null then 'estimated'
            else expected.unread_source
        end as source,
        round(
            coalesce(readings.metered_mwh, if(source = 'estimated', expected.expected_mwh, expected.unread_mwh)), 6
        ) as metered_mwh
    from (
        select * from dispatched
        union all
        select * from loads
    ) as expected
    left join readings using (trade_date, interval_start, resource)
    left join read_that_day using (trade_date, resource)
)

select
    metered.*,
    resources.sc,
    resources.baa,
    if(resources.resource_type in ('ITIE', 'ETIE'), 0, round(metered.metered_mwh - metered.expected_mwh, 6))
        as uninstructed_mwh,
    round(metered.metered_mwh - metered.expected_mwh - uninstructed_mwh, 6) as operational_adjustment_mwh,
    round(coalesce(movement.uncertainty_movement_mwh, 0), 6) as uncertainty_movement_mwh
from metered
inner join resources using (trade_date, resource)
left join {{ ref('int_uncertainty_movement') }} as movement using (trade_date, interval_start, resource)
